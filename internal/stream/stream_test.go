package stream

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func eachWidth(t *testing.T, test func(*testing.T)) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, workers := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(workers)
		t.Run(fmt.Sprint(workers), test)
	}
}

func TestForVisitsEachIndexOnce(t *testing.T) {
	eachWidth(t, func(t *testing.T) {
		for _, n := range []int{0, 1, 9, 100} {
			visits := make([]int, n)
			var spaces atomic.Int32
			err := ForWith(t.Context(), n, 3, func() int32 { return spaces.Add(1) }, func(_ int32, lo, hi int) error {
				for i := lo; i < hi; i++ {
					visits[i]++
				}
				return nil
			})
			if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, n)) || int(spaces.Load()) > Workers() {
				t.Errorf("visits %v with %d spaces, and error %v", visits, spaces.Load(), err)
			}
		}
	})
}

func TestTheFirstErrorWins(t *testing.T) {
	failFrom5 := func(i int) error {
		runtime.Gosched()
		if i >= 5 {
			return fmt.Errorf("item %d", i)
		}
		return nil
	}
	eachWidth(t, func(t *testing.T) {
		for _, err := range []error{
			For(t.Context(), 50, 1, func(lo, _ int) error { return failFrom5(lo) }),
			Ordered(t.Context(), 50, 0, func(i int) (int, error) { return i, failFrom5(i) }, func(_, _ int) error { return nil }),
			Ordered(t.Context(), 50, 0, func(i int) (int, error) { return i, nil }, func(i, _ int) error { return failFrom5(i) }),
		} {
			if fmt.Sprint(err) != "item 5" {
				t.Errorf("got %v, want item 5", err)
			}
		}
	})
}

func TestCancellationAndPanicsReachTheCaller(t *testing.T) {
	loops := map[string]func(context.Context, func()) error{
		"For": func(ctx context.Context, work func()) error {
			return For(ctx, 1000, 1, func(_, _ int) error { work(); return nil })
		},
		"Ordered": func(ctx context.Context, work func()) error {
			return Ordered(ctx, 1000, 0, func(int) (int, error) { work(); return 0, nil }, func(_, _ int) error { return nil })
		},
	}
	eachWidth(t, func(t *testing.T) {
		for name, loop := range loops {
			ctx, cancel := context.WithCancel(t.Context())
			var calls atomic.Int32
			if err := loop(ctx, func() { cancel(); calls.Add(1) }); !errors.Is(err, context.Canceled) || int(calls.Load()) > Workers() {
				t.Errorf("%s gave %v after %d calls", name, err, calls.Load())
			}
			func() {
				defer func() {
					if value := recover(); !strings.Contains(fmt.Sprint(value), "broken") {
						t.Errorf("%s raised %v", name, value)
					}
				}()
				_ = loop(t.Context(), func() { panic("broken") })
			}()
		}
	})
}

func TestOrderedKeepsOrderWithinItsBound(t *testing.T) {
	eachWidth(t, func(t *testing.T) {
		buffers := make([]int, 3)
		var got []int
		err := Ordered(t.Context(), 100, len(buffers), func(i int) (*int, error) {
			buffers[i%3] = i
			return &buffers[i%3], nil
		}, func(_ int, item *int) error {
			runtime.Gosched()
			got = append(got, *item)
			return nil
		})
		if err != nil || len(got) != 100 || !slices.IsSorted(got) || len(slices.Compact(got)) != 100 {
			t.Errorf("got %v and %v", got, err)
		}
	})
}

func TestOffsetsGiveEachItemItsPart(t *testing.T) {
	eachWidth(t, func(t *testing.T) {
		offsets, err := Offsets(t.Context(), 5, 2, func(i int) int { return i % 3 })
		if err != nil || !slices.Equal(offsets, []int{0, 0, 1, 3, 3, 4}) {
			t.Errorf("got %v and %v", offsets, err)
		}
	})
}

func TestWindowKeepsItsOverlapIntact(t *testing.T) {
	samples := make([]byte, 2*23)
	for i := range samples {
		samples[i] = byte(i / 2)
	}
	for _, step := range []int{1, 2, 5, 30} {
		for overlap := range 4 {
			w := Window[byte]{Planes: 23, PlaneSize: 2, Step: step, Overlap: overlap, Read: FromReader[byte](bytes.NewReader(samples), 2)}
			next := 0
			err := w.Slide(t.Context(), func(s Slab[byte]) error {
				runtime.Gosched() // lets the next read overwrite whatever it is going to
				if s.Shared != min(overlap, next) || s.First+s.Shared != next {
					return fmt.Errorf("after plane %d, a slab from %d shares %d", next, s.First, s.Shared)
				}
				next = s.First + len(s.Planes)
				if got := slices.Concat(s.Planes...); !bytes.Equal(got, samples[2*s.First:2*next]) {
					return fmt.Errorf("the slab from %d is %v", s.First, got)
				}
				return nil
			})
			if err != nil || next != 23 {
				t.Errorf("step %d, overlap %d: %v, after %d planes", step, overlap, err, next)
			}
		}
	}
}

func TestWindowReportsShortInput(t *testing.T) {
	w := Window[uint16]{Planes: 9, PlaneSize: 2, Step: 4, Read: FromReader[uint16](bytes.NewReader(make([]byte, 25)), 2)}
	ignore := func(Slab[uint16]) error { return nil }
	if err := w.Slide(t.Context(), ignore); !errors.Is(err, io.ErrUnexpectedEOF) || !strings.Contains(err.Error(), "plane 6") {
		t.Errorf("a short reader gave %v", err)
	}
	w.Read = func(_, _ int, _ []uint16) ([]uint16, error) { return make([]uint16, 3), nil }
	if err := w.Slide(t.Context(), ignore); err == nil || !strings.Contains(err.Error(), "3 samples, not 8") {
		t.Errorf("a short read gave %v", err)
	}
}

func TestAllocatedSamplesAreZero(t *testing.T) {
	for _, n := range []int{0, 5, hugePage/8 + 1} {
		if !slices.Equal(Allocate[float64](n), make([]float64, n)) {
			t.Errorf("%d samples are not all zero", n)
		}
	}
}
