package flat

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/typeset"
)

var arrowGaps = [2]float64{closestArrows, closestArrows}

// stride is the number of steps that make at least a gap.
func stride(step, gap float64) int { return int(min(max(math.Ceil(gap/step), 1), 1e9)) }

// pitch is the mean distance between a rectilinear grid's samples along one side, in points.
func (s *canvas) pitch(f *Figure, side int) float64 {
	if f.table != nil {
		return 0
	}
	r := &s.rulers[side]
	centres := f.centres[side]
	if len(centres) < 2 {
		return math.Inf(1)
	}
	return math.Abs(r.at(centres[len(centres)-1])-r.at(centres[0])) / float64(len(centres)-1)
}

// thin keeps every so many columns and rows of a rectilinear grid, so that they are some gaps apart.
func (s *canvas) thin(f *Figure, gaps [2]float64) (*Figure, error) {
	if f.table != nil {
		return s.thinTable(f, gaps)
	}
	var kept [2][]int
	if f.form != encode.Cells {
		return f, nil
	}
	for side, centres := range f.centres {
		if centres == nil {
			kept[side] = []int{0}
			continue
		}
		first := 0
		if step := s.pitch(f, side); step > 0 {
			first = (len(centres) - 1) % stride(step, gaps[side]) / 2
		}
		for i, last := first, math.NaN(); i < len(centres); i++ {
			if at := s.rulers[side].at(centres[i]); !(math.Abs(at-last) < gaps[side]) {
				kept[side] = append(kept[side], i)
				last = at
			}
		}
	}
	l, err := encode.Rework(f.Layer, func(c data.Column) data.Column { return c.Take(0, kept[1]).Take(1, kept[0]) })
	return &Figure{Layer: l, form: f.form}, err
}

// thinLabels thins a grid whose cells are too small for most of a channel's labels, so that those still stand in rows.
func (s *canvas) thinLabels(f *Figure, c *encode.Channel) (*Figure, error) {
	const measured = 300
	values, err := encode.Scalars(f.Layer, c)
	if err != nil || f.form != encode.Cells {
		return f, err
	}
	widths := []float64{0}
	for i := 0; i < len(values); i += len(values)/measured + 1 {
		if !math.IsNaN(values[i]) {
			widths = append(widths, font.Width(c.Text(values[i]), typeset.Label))
		}
	}
	slices.Sort(widths)
	width, height := widths[len(widths)*9/10], font.LineHeight(typeset.Label)
	if s.pitch(f, 0) >= width+2 && s.pitch(f, 1) >= height {
		return f, nil
	}
	return s.thin(f, [2]float64{width + height, 1.6 * height})
}
