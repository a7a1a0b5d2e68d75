package dataflow

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
)

func pull[T any](t *testing.T, g *Graph, n Node[T]) T {
	t.Helper()
	value, err := n.Output(t.Context(), g)
	if err != nil {
		t.Error(err)
	}
	return value
}

// square is a node whose outputs weigh a megabyte.
func square(site, x int) Node[int] {
	return Node[int]{
		Kind: "square", Site: site, Inputs: x,
		Fire: func(int) (int, error) { return x * x, nil }, Bytes: func(int) int64 { return 1e6 },
	}
}

func TestAnEqualOutputStopsTheChange(t *testing.T) {
	var g Graph
	for _, x := range []int{10, 11, 19, 20} {
		tens := pull(t, &g, Node[*int]{
			Kind: "tens", Inputs: x,
			Fire: func(*int) (*int, error) { return new(x / 10), nil }, Equal: func(a, b *int) bool { return *a == *b },
		})
		if got := pull(t, &g, Node[int]{Kind: "round", Inputs: tens, Fire: func(int) (int, error) { return *tens * 10, nil }}); got != x-x%10 {
			t.Errorf("%d rounds down to %d", x, got)
		}
	}
	if g.Firings("tens") != 4 || g.Firings("round") != 2 {
		t.Errorf("fired %v", g.firings)
	}
}

func TestFollowedByCarriesState(t *testing.T) {
	var g Graph
	var sums []int
	for _, x := range []int{1, 2, 2, 3} {
		sums = append(sums, pull(t, &g, Node[int]{Kind: "sum", Inputs: x, Fire: func(last int) (int, error) { return last + x, nil }}))
	}
	if !slices.Equal(sums, []int{1, 3, 3, 6}) {
		t.Errorf("got %v", sums)
	}
}

func TestEqualNodesAreShared(t *testing.T) {
	var g Graph
	for _, n := range []Node[int]{square(1, 3), square(2, 3), square(1, 4), square(2, 3)} {
		pull(t, &g, n)
	}
	if g.Firings("square") != 2 {
		t.Errorf("fired %v", g.firings)
	}
}

func TestTheBudgetDropsTheLeastRecentlyUsed(t *testing.T) {
	var g Graph
	g.SetBudget(3.5e6)
	known := func() (xs []int) {
		for x := range 6 {
			if square(0, x).Known(&g) {
				xs = append(xs, x)
			}
		}
		return xs
	}
	for _, x := range []int{1, 2, 3, 1, 4} {
		pull(t, &g, square(0, x))
	}
	if !slices.Equal(known(), []int{1, 3, 4}) {
		t.Errorf("kept %v", known())
	}
	g.SetBudget(0)
	if !slices.Equal(known(), []int{4}) {
		t.Errorf("with no budget, kept %v", known())
	}
}

func TestWaitersShareAFiringAndOutliveItsCancellation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var g Graph
		ctx, cancel := context.WithCancel(t.Context())
		stale := square(0, 5)
		stale.Fire = func(int) (int, error) { <-ctx.Done(); return 0, ctx.Err() }
		go func() {
			if _, err := stale.Output(ctx, &g); !errors.Is(err, context.Canceled) {
				t.Errorf("the cancelled firing gave %v", err)
			}
		}()
		synctest.Wait()
		answers := make(chan int, 3)
		for range cap(answers) {
			go func() { answers <- pull(t, &g, square(0, 5)) }()
		}
		synctest.Wait()
		if len(answers) > 0 {
			t.Error("a second firing did not wait for the first")
		}
		cancel()
		if sum := <-answers + <-answers + <-answers; sum != 75 || g.Firings("square") != 2 {
			t.Errorf("got a sum of %d from %v", sum, g.firings)
		}
	})
}

func TestAConstantKeepsItsFirstValueButNoFailure(t *testing.T) {
	var c Constant[int]
	var got []int
	for i, err := range []error{context.Canceled, nil, nil} {
		value, _ := c.Output(func() (int, error) { return i, err })
		got = append(got, value)
	}
	if !slices.Equal(got, []int{0, 1, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestBytesFollowsPointersOnce(t *testing.T) {
	type mesh struct{ points [][3]float32 }
	shared := &mesh{make([][3]float32, 10, 1000)}
	if got := Bytes([]any{shared, shared, nil}); got < 12_000 || got > 12_200 {
		t.Errorf("got %d", got)
	}
}

func TestOutputsDoNotPileUpUnderAnyBudget(t *testing.T) {
	var g Graph
	g.SetBudget(1 << 40)
	for i := range mostOlder + 2 {
		pull(t, &g, square(0, i))
	}
	if square(0, 0).Known(&g) || !square(0, 1).Known(&g) {
		t.Error("the oldest output is kept, or the next is not")
	}
}
