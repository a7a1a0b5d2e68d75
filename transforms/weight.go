package transforms

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
)

// cellWeights gives the factors of a sample's extent over the unmapped domains around a site.
func cellWeights(origin *site) ([]series, error) {
	var factors []series
	for _, array := range origin.scope() {
		for _, c := range array.slots {
			if c.to.Kind != mapping.Unmapped || array.isList() || c.isText() {
				continue
			}
			if c.Role == data.Latitude {
				factors = append(factors, c.then(func(degrees float64) float64 { return max(0, math.Cos(degrees*math.Pi/180)) }))
			}
			var extent series
			var err error
			switch {
			case c.ownAxis() != nil:
				extent, err = c.widths()
			case c.part == 0 && len(array.axes) == 2 && len(array.slots) == 2:
				extent, err = array.areas()
			default:
				continue
			}
			if err != nil {
				return nil, err
			}
			factors = append(factors, extent)
		}
	}
	return factors, nil
}

// widths gives the width of each state's cell. A state on its own has width 1.
func (c *slot) widths() (series, error) {
	sets, err := c.states()
	if err != nil {
		return series{}, err
	}
	widths := make([]float64, len(sets.values))
	for k := range len(sets.ends) - 1 {
		set := sets.array(k)
		for i := range set.n {
			width := set.cell(i).width()
			if set.n == 1 && width == 0 {
				width = 1
			}
			widths[set.index(i)] = width
		}
	}
	axes := append(slices.Clone(sets.outer), c.ownAxis())
	return series{axes: axes, source: data.NewColumn(widths, fullIndex(axes).shape()...)}, nil
}

// areas gives the area of each cell of a curvilinear grid, from the differences between neighbours.
func (s *site) areas() (series, error) {
	x := fullIndex(s.axes)
	rows, columns := s.axes[0].Len, s.axes[1].Len
	var slopes [2]func(i, j, di, dj int) float64
	for k, c := range s.slots {
		values, err := x.floats(c.series)
		if err != nil {
			return series{}, err
		}
		slopes[k] = func(i, j, di, dj int) float64 {
			i0, j0, i1, j1 := max(i-di, 0), max(j-dj, 0), min(i+di, rows-1), min(j+dj, columns-1)
			rise := values[i1*columns+j1] - values[i0*columns+j0]
			if c.Role == data.Longitude {
				rise = math.Remainder(rise, 360)
			}
			return rise / float64(max(1, i1-i0+j1-j0))
		}
	}
	areas := make([]float64, 0, rows*columns)
	for i := range rows {
		for j := range columns {
			areas = append(areas, math.Abs(slopes[0](i, j, 1, 0)*slopes[1](i, j, 0, 1)-slopes[0](i, j, 0, 1)*slopes[1](i, j, 1, 0)))
		}
	}
	return series{axes: s.axes, source: data.NewColumn(areas, rows, columns)}, nil
}
