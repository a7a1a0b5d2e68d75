package main

import (
	"fmt"
	"runtime"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/stream"
)

func init() {
	register("formula/worlds", innerWorlds)
	register("formula/respecialise", respecialise)
}

// sixVariables are functions for worlds: a, b and c place an inner world, and x, y and z span it.
// The n-Vision paper names none of those that it timed. It says that they generally fell below 20%, and
// that unbalanced ones gain nothing. So these span the range: the first is like its one worked example,
// whose inner loop is left with products and a sum; in the last, the costly terms depend on all six.
var sixVariables = []struct{ name, text string }{
	{"product", "sin(a * b) * cos(c) * x * y * z + exp(a - b * c)"},
	{"damped wave", "exp(-a * hypot(x, y)) * sin(6 * b * x + c) * cos(6 * c * y) + tanh(a * z - b) * erf(x * z)"},
	{"Black-Scholes", "let d = (log(x / a) + (b - c + z^2 / 2) * y) / (z * sqrt(y)), N(t) = erfc(-t / sqrt(2)) / 2 in " +
		"x * exp(-c * y) * N(d) - a * exp(-b * y) * N(d - z * sqrt(y))"},
}

func ofSixVariables(text string) string {
	source := "REAL a, b, c, x, y, z, v\nDATA f (a -> (b -> (c -> (z -> (y -> (x -> v)))))) = " + text
	for i, name := range "abcxyz" {
		source += fmt.Sprintf("\nSTATES %c = 0.1 .. 1 COUNT %d", name, []int{3, 16}[i/3])
	}
	return source
}

// innerWorlds times the frames of a viewer, which evaluate 27 worlds by one read each. The paper timed the
// innermost loop alone; this also counts the hoisted tables and the memory of the results.
func innerWorlds(b *bench) error {
	const frames = 200
	// In an empty heap, the collector would run every few frames, and cost more than they do.
	for _, heap := range []struct {
		name  string
		bytes int
	}{{"beside 64 MB of other data", 64 << 20}, {"in an empty heap", 0}} {
		others := make([]byte, heap.bytes)
		for _, f := range sixVariables {
			source, err := computed(ofSixVariables(f.text))
			if err != nil {
				return err
			}
			worlds := func(s data.Source) side {
				return timed(func() error {
					for range frames {
						if err := b.readWorlds(s); err != nil {
							return err
						}
					}
					return nil
				})
			}
			costs, err := b.measure(worlds(source), worlds(formula.Unspecialised(source)), worlds(stored(make([]float64, 16*16*16))))
			if err != nil {
				return err
			}
			work := fmt.Sprintf("27 inner worlds of 16³, %s, %s", f.name, heap.name)
			fmt.Print(row{work: work, peer: "avid, unspecialised", target: 5, ours: costs[0] / frames, limit: costs[2] / frames, theirs: costs[1] / frames})
		}
		runtime.KeepAlive(others)
	}
	return nil
}

// stored is the limit of a computed source: it computes nothing, and only copies its samples to a new column.
type stored []float64

func (s stored) Read(_, count []int) (data.Column, error) {
	samples := stream.Allocate[float64](len(s))
	copy(samples, s)
	return data.NewColumn(samples, count...), nil
}

func (b *bench) readWorlds(s data.Source) error {
	return stream.For(b.ctx, 27, 9, func(lo, hi int) (err error) {
		for i := lo; i < hi && err == nil; i++ {
			_, err = s.Read([]int{i / 9, i / 3 % 3, i % 3, 0, 0, 0}, []int{1, 1, 1, 16, 16, 16})
		}
		return err
	})
}

// respecialise goes from a formula's text to the first frame of a mapping, which is more than a remap needs.
func respecialise(b *bench) error {
	f := sixVariables[2]
	costs, err := b.measure(timed(func() error {
		source, err := computed(ofSixVariables(f.text))
		if err == nil {
			_, err = source.Read(make([]int, 6), []int{3, 1, 1, 16, 1, 16})
		}
		return err
	}))
	if err == nil {
		fmt.Print(row{work: "Parse and specialise " + f.name + " for a new mapping", peer: "10 ms", target: 1, ours: costs[0], theirs: 0.01})
	}
	return err
}
