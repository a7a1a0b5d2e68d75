package bind

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// mostSurveyed bounds the flags that are read at once, to find values that have no meaning.
const mostSurveyed = 1 << 22

// named gives flags their meanings as labels. A value without one is spelt as its number or, in a field
// too large to search, as "unlisted".
func named(f data.Field, meanings []source.Meaning) (data.Field, error) {
	q := data.Quantity{Name: f.Name, Caption: f.Caption, Ordered: true}
	codes := map[float64]float64{}
	code := func(label string) float64 {
		i := slices.Index(q.Labels, label)
		if i < 0 {
			i = len(q.Labels)
			q.Labels = append(q.Labels, label)
		}
		return float64(i)
	}
	for _, m := range meanings {
		codes[m.Value] = code(m.Text)
	}
	others, searched, err := unlisted(f, codes)
	if err != nil {
		return f, err
	}
	for _, x := range others {
		codes[x] = code(spell(data.Quantity{}, x))
	}
	otherwise := math.NaN()
	if !searched {
		otherwise = code("unlisted")
	}
	f.Quantity, f.Source = q, mapped{f.Source, func(x float64) float64 {
		if c, ok := codes[x]; ok {
			return c
		} else if math.IsNaN(x) {
			return x
		}
		return otherwise
	}}
	return f, nil
}

// unlisted gives a field's values that have no code, in order, unless it or they are too many.
func unlisted(f data.Field, codes map[float64]float64) (others []float64, searched bool, err error) {
	const mostOthers = 256
	samples := 1.0
	for _, n := range f.Shape() {
		samples *= float64(n)
	}
	if samples > mostSurveyed {
		return nil, false, nil
	}
	values, err := f.Load()
	if err != nil {
		return nil, false, err
	}
	for _, x := range values.Floats() {
		if _, ok := codes[x]; ok || math.IsNaN(x) {
			continue
		}
		if i, seen := slices.BinarySearch(others, x); !seen {
			others = slices.Insert(others, i, x)
			if len(others) > mostOthers {
				return nil, false, nil
			}
		}
	}
	return others, true, nil
}
