package flat

import (
	"context"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/mapping"
)

// filling gives the channel that colours the area of a field, or nil.
func (s *canvas) filling(f *Figure) *encode.Channel {
	for _, c := range s.All(f.Layer, encode.Paints...) {
		if c.Fills() {
			return c
		}
	}
	return nil
}

// fill colours the area of a grid, if anything calls for that.
func (s *canvas) fill(ctx context.Context, f *Figure) error {
	by := s.filling(f)
	marked := s.Find(f.Layer, mapping.Size) != nil && !s.series(f).Crowded
	switch {
	case !f.form.Field() || marked: // marks carry the colour themselves
		return nil
	case by == nil && s.Find(f.Layer, mapping.Contour, mapping.Vector, mapping.Streamline, mapping.Label, mapping.Edges) != nil:
		if c := s.Find(f.Layer, mapping.Opacity); c == nil || len(c.As) > 1 {
			return nil
		}
	}
	banded := slices.IndexFunc(f.Traces, func(t Trace) bool { return by != nil && t.Atom == by.Atom && t.filled() })
	if banded < 0 { // as when no four neighbours have values
		return s.tiles(ctx, f, by)
	}
	if s.ground != nil { // it learns the colours of bands from the cells, which are then dropped
		drawn := len(s.areas)
		if err := s.tiles(ctx, f, by); err != nil {
			return err
		}
		s.areas = s.areas[:drawn]
	}
	s.bands(by, f.Traces[banded].Bands)
	return nil
}

func (s *canvas) tiles(ctx context.Context, f *Figure, by *encode.Channel) error {
	if f.facets != nil {
		return s.elements(ctx, f, by)
	}
	if f.form == encode.Mesh && f.table == nil {
		return s.mesh(f, by)
	}
	return s.cells(ctx, f, by)
}

// run is the cells of a grid that are in view along one side, in the order of their coordinates.
type run struct {
	cells  []int     // the index of each in the grid, or -1 for a gap
	starts []int     // drawn cell i merges cells[starts[i]:starts[i+1]]
	edges  []float64 // of the drawn cells, in the picture
}

// runAlong crops a grid to the view, rolls it round the globe, and merges cells much finer than a pixel.
func (p *Plot) runAlong(f *Figure, side int, merge bool) (r run) {
	ends := p.cellEnds(f, side)
	ruler := &p.rulers[side]
	if ends == nil {
		return r
	}
	// Work in a direction in which the edges ascend.
	outer := []float64{ends[0][0], ends[len(ends)-1][1]}
	sign := math.Copysign(1, outer[1]-outer[0])
	low, high := min(sign*ruler.start, sign*ruler.end), max(sign*ruler.start, sign*ruler.end)
	span := encode.Span(outer)
	shifts := ruler.turns(span[0], span[1])
	if sign < 0 {
		slices.Reverse(shifts)
	}
	var at []float64
	for _, shift := range shifts {
		for i, cell := range ends {
			from, to := max(sign*(cell[0]+shift), low), min(sign*(cell[1]+shift), high)
			switch {
			case to <= from || at != nil && to <= at[len(at)-1]+1e-9:
				continue
			case at == nil:
				at = append(at, from)
			case from > at[len(at)-1]+0.05:
				r.cells = append(r.cells, -1)
				at = append(at, from)
			}
			r.cells = append(r.cells, i)
			at = append(at, to)
		}
	}
	last := math.Inf(-1)
	for i, edge := range at {
		if !merge || i == len(at)-1 || at[i+1]-last > 1/p.Detail {
			r.starts = append(r.starts, i)
			r.edges = append(r.edges, sign*edge)
			last = edge
		}
	}
	return r
}

func (r run) len() int { return max(len(r.edges)-1, 0) }

// span gives the stretch of the grid that holds the cells in view.
func (r run) span() (first, count int) {
	first, last := math.MaxInt, -1
	for _, i := range r.cells {
		if i >= 0 {
			first, last = min(first, i), max(last, i)
		}
	}
	return first, last - first + 1
}

// cells draws a rectilinear grid.
func (s *canvas) cells(ctx context.Context, f *Figure, by *encode.Channel) (err error) {
	var drawn *scene.Cells
	if paint := func() (*scene.Cells, error) { return s.paintCells(ctx, f, by) }; s.Keep != nil {
		drawn, err = s.Keep(f.source, paint)
	} else {
		drawn, err = paint()
	}
	if err != nil || drawn == nil {
		s.anything = true // but out of view
		return err
	}
	s.anything = s.anything || slices.ContainsFunc(drawn.Colors, func(c color.NRGBA) bool { return c != color.NRGBA{} })
	s.areas = append(s.areas, drawn)
	s.ground.coverCells(drawn)
	return nil
}

// paintCells gives nil if none is in view. It paints a few rows at a time, so that a huge grid needs little memory.
func (s *canvas) paintCells(ctx context.Context, f *Figure, by *encode.Channel) (*scene.Cells, error) {
	const dense, batch = 1 << 20, 1 << 14 // cells
	if f.facets != nil {
		return s.paintElements(ctx, f, by)
	}
	if f.table != nil {
		return s.paintTable(ctx, f, by)
	}
	merge := encode.Samples(f.Layer) > dense
	columns, rows := s.runAlong(f, 0, merge), s.runAlong(f, 1, merge)
	if columns.len() == 0 || rows.len() == 0 {
		return nil, nil
	}
	left, width := columns.span()
	drawn := &scene.Cells{X: columns.edges, Y: rows.edges, Colors: make([]color.NRGBA, columns.len()*rows.len())}
	paint := func(first, count int) ([]color.NRGBA, error) {
		part, err := encode.Rework(f.Layer, func(c data.Column) data.Column { return c.Slice([]int{first, left}, []int{count, width}) })
		if err != nil {
			return nil, err
		}
		return s.PaintBy(part, by)
	}
	grain := max(1, batch*rows.len()/len(rows.cells)/width)
	err := stream.For(ctx, rows.len(), grain, func(lo, hi int) error {
		var sums []colorSum
		top, height := run{cells: rows.cells[rows.starts[lo]:rows.starts[hi]]}.span()
		if s.Coarse && hi == lo+1 {
			height = min(height, 1)
		}
		if height <= 0 || top == math.MaxInt {
			return nil
		}
		colors, err := paint(top, height)
		for j := lo; j < hi && err == nil; j++ {
			var lines [][]color.NRGBA
			for _, row := range rows.cells[rows.starts[j]:rows.starts[j+1]] {
				if row >= top && row < top+height {
					lines = append(lines, colors[(row-top)*width:][:width])
				}
			}
			sums = columns.gather(drawn.Colors[j*columns.len():][:columns.len()], lines, left, sums)
		}
		return err
	})
	return drawn, err
}

// colorSum adds up colours, each weighted by its opacity.
type colorSum struct{ r, g, b, a uint64 }

// gather fills one drawn row from the painted lines that it merges, which start at the cell left.
func (r run) gather(dst []color.NRGBA, lines [][]color.NRGBA, left int, sums []colorSum) []colorSum {
	if len(lines) == 1 && len(dst) == len(r.cells) {
		for i, cell := range r.cells {
			if cell >= 0 {
				dst[i] = lines[0][cell-left]
			}
		}
		return sums
	}
	sums = stream.Resize(sums, len(dst))
	clear(sums)
	for _, line := range lines {
		for i := range sums {
			sum := sums[i]
			for _, cell := range r.cells[r.starts[i]:r.starts[i+1]] {
				if cell >= 0 {
					c := line[cell-left]
					a := uint64(c.A)
					sum = colorSum{sum.r + a*uint64(c.R), sum.g + a*uint64(c.G), sum.b + a*uint64(c.B), sum.a + a}
				}
			}
			sums[i] = sum
		}
	}
	for i, sum := range sums {
		if sum.a > 0 {
			n, half := uint64(len(lines)*(r.starts[i+1]-r.starts[i])), sum.a/2
			dst[i] = color.NRGBA{uint8((sum.r + half) / sum.a), uint8((sum.g + half) / sum.a), uint8((sum.b + half) / sum.a), uint8(sum.a / n)}
		}
	}
	return sums
}
