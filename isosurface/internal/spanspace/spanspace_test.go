package spanspace

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCutFindsExactlyTheSpansAroundTheLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 2, 50, 1000} {
		spans := make([]Span, n)
		for i := range spans {
			low := random.IntN(20)
			spans[i] = NewSpan(int32(low), int32(low+random.IntN(6)), i)
		}
		index := New(slices.Clone(spans))
		for level := -1.0; level < 27; level += 0.5 {
			var want []int
			for _, s := range spans {
				if s.Low <= level && level < s.High {
					want = append(want, s.Block)
				}
			}
			if got := slices.Sorted(index.Cut(level)); !slices.Equal(got, want) {
				t.Fatalf("%d spans at %v: got %v, want %v", n, level, got, want)
			}
		}
	}
}

func TestLongIntegersAreNotLostToRounding(t *testing.T) {
	index := New([]Span{NewSpan[int64](1<<60, 1<<60+1, 7)})
	if got := slices.Collect(index.Cut(1 << 60)); !slices.Equal(got, []int{7}) {
		t.Errorf("got %v, want block 7", got)
	}
}
