package cells

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// Matrix presents rows of numbers as a grid without names. It is nil if the options do not suit one.
func Matrix(path string, samples data.Source, width, height int, options source.Options) *source.Grid {
	options.Missing = nil // the cells have been marked
	file, err := lattice.Plain(width, height).File(path, options, source.Var{Source: samples})
	if err != nil {
		return nil
	}
	return file.Grid
}

// isMatrix reports whether a table without a header is one quantity throughout: it has many columns of
// numbers, and nearly all overlap their neighbours in range, as columns of different things would not.
func isMatrix(t *source.Table) bool {
	const fewest = 8
	if min(t.Rows, len(t.Columns)) < fewest {
		return false
	}
	apart := 0
	lastLow := math.Inf(-1)
	lastHigh := math.Inf(1)
	for _, c := range t.Columns {
		if c.Labels != nil || c.Calendar != "" {
			return false
		}
		values := slices.DeleteFunc(c.Values.AppendFloats(nil), math.IsNaN)
		if len(values) == 0 {
			continue
		}
		low, high := slices.Min(values), slices.Max(values)
		if low > lastHigh || high < lastLow {
			apart++
		}
		lastLow, lastHigh = low, high
	}
	return 10*apart < len(t.Columns)
}

// sideBySide is a source over rows and columns.
type sideBySide []*source.Column

func (s sideBySide) Read(start, count []int) (data.Column, error) {
	box := make([]float64, count[0]*count[1])
	for x, c := range s[start[1]:][:count[1]] {
		for y, v := range c.Values.Floats()[start[0]:][:count[0]] {
			box[y*count[1]+x] = v
		}
	}
	return data.NewColumn(box, count...), nil
}
