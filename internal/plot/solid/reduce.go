package solid

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/loan"
	"github.com/avid/avid/transforms"
)

// resident returns a 3-D grid in memory: whole if it fits, and else reduced.
func (b *builder) resident(l *transforms.Layer) (*transforms.Layer, error) {
	switch whole, err := fits(l); {
	case err != nil:
		return nil, err
	case whole:
		return loaded(l)
	}
	// Half the bound, because the collector lets the heap grow while the planes stream past.
	return b.reduced(l, memoryBound()/2/4/len(l.Values))
}

// longestSide returns the greatest length to which a shape's axes may be cut to leave at most so many samples.
func longestSide(shape []int, most int) int {
	side := slices.Max(shape)
	for ; side > 2; side -= 1 + side/64 {
		n := 1
		for _, length := range shape {
			n *= min(length, side)
		}
		if n <= most {
			break
		}
	}
	return max(side, 2)
}

// reduced streams a 3-D grid into one of at most so many samples. Each stands for those that are
// nearest to it: it is their mean, or their greatest in a maximum-intensity projection.
func (b *builder) reduced(l *transforms.Layer, most int) (*transforms.Layer, error) {
	picks := thinned(l.Shape, longestSide(l.Shape, most))
	small := skeleton(l, picks)
	centre(small, l, picks)
	b.note(l, "its %d × %d × %d samples are drawn as %d × %d × %d, to bound memory; narrow the range of an axis to see them all",
		l.Shape[2], l.Shape[1], l.Shape[0], small.Shape[2], small.Shape[1], small.Shape[0])
	for _, v := range l.Values {
		c := b.enc.Channel(v.Atom)
		pooled, err := b.pool(v.Source, l.Shape, picks, c != nil && c.Settings.Maximum)
		if err != nil {
			return nil, err
		}
		small.Values = append(small.Values, transforms.Value{Atom: v.Atom, Source: data.NewColumn(pooled, small.Shape...)})
	}
	return small, nil
}

// centre moves the states of a reduced grid to the middle of those that they stand for.
func centre(small, l *transforms.Layer, picks [][]int) {
	for index, r := range encode.Runners(l) {
		tallies := make([]tally, len(picks[index]))
		poolRuns(tallies, r.States, runsOf(len(r.States), picks[index]), false)
		states := make([]float64, len(tallies))
		from := []int{-1, -1, -1}
		for i, t := range tallies {
			states[i] = t.value / t.count
		}
		from[index] = 0
		small.Space[r.Axis][0] = data.NewColumn(states).Arrange(from, small.Shape)
	}
}

// nearestPick tells, for each of n indices, which of the picks is nearest.
func nearestPick(n int, picks []int) []int {
	nearest := make([]int, n)
	k := 0
	for i := range nearest {
		if k+1 < len(picks) && picks[k+1]-i < i-picks[k] {
			k++
		}
		nearest[i] = k
	}
	return nearest
}

// tally gathers the samples that pool into one.
type tally struct{ value, count float64 }

func (b *builder) pool(source data.Source, shape []int, picks [][]int, greatest bool) ([]float32, error) {
	toZ, rows, columns := nearestPick(shape[0], picks[0]), runsOf(shape[1], picks[1]), runsOf(shape[2], picks[2])
	width := len(picks[2])
	tallies := make([]tally, len(picks[1])*width)
	pooled := make([]float32, 0, len(picks[0])*len(tallies))
	var memory [2]loan.Loan
	read := func(z int) (data.Column, error) {
		return memory[z%len(memory)].Read(source, []int{z, 0, 0}, []int{1, shape[1], shape[2]})
	}
	err := stream.Ahead(b.ctx, shape[0], len(memory), read, func(z int, plane data.Column) error {
		const grain = 1 << 17 // samples
		err := stream.For(b.ctx, len(picks[1]), 1+grain*len(picks[1])/plane.Len(), func(lo, hi int) error {
			for j := lo; j < hi; j++ {
				poolRows(tallies[j*width:], plane.Slice([]int{0, rows[j], 0}, []int{1, rows[j+1] - rows[j], shape[2]}), columns, greatest)
			}
			return nil
		})
		if z+1 == shape[0] || toZ[z+1] != toZ[z] {
			for _, t := range tallies {
				pooled = append(pooled, float32(t.value/t.count))
			}
			clear(tallies)
		}
		return err
	})
	return pooled, err
}

// runsOf cuts n indices by the pick that is nearest: pick k has those from runs[k] up to runs[k+1].
func runsOf(n int, picks []int) (runs []int) {
	runs = make([]int, len(picks)+1)
	for i, k := range nearestPick(n, picks) {
		runs[k+1] = i + 1
	}
	return runs
}

// poolRows adds each run of each row to its tally.
func poolRows(tallies []tally, rows data.Column, runs []int, greatest bool) {
	switch samples := rows.Native().(type) {
	case []uint8:
		poolRuns(tallies, samples, runs, greatest)
	case []int16:
		poolRuns(tallies, samples, runs, greatest)
	case []uint16:
		poolRuns(tallies, samples, runs, greatest)
	case []float32:
		poolRuns(tallies, samples, runs, greatest)
	default:
		poolRuns(tallies, rows.Floats(), runs, greatest)
	}
}

func poolRuns[T data.Number](tallies []tally, samples []T, runs []int, greatest bool) {
	for row := range slices.Chunk(samples, runs[len(runs)-1]) {
		for k, end := range runs[1:] {
			t := tallies[k] // in registers
			for _, sample := range row[runs[k]:end] {
				switch v := float64(sample); {
				case math.IsNaN(v):
				case !greatest:
					t.value, t.count = t.value+v, t.count+1
				case t.count == 0 || v > t.value:
					t = tally{v, 1}
				}
			}
			tallies[k] = t
		}
	}
}
