package encode

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Part sums up one layer. Defaults follow from the parts of a typical frame, so that they hold still
// over all frames.
type Part struct {
	Object, Series string
	Form           Form
	Atoms          []mapping.Atom // of its values
	Samples, Paths int
	Still          bool // it is the same in every frame
	Crowded        bool
	Block          bool // it has several samples along each of three index axes
	Outlines       bool // its paths are all closed
	BarSide        int  // of Bars: the side of the page along which they stand
	// Spans has its least and greatest coordinates across the page and up it, and Cells those of its
	// cells. Both are NaN where it has none. Pitch is a rectilinear grid's mean spacing.
	Spans, Cells [2][2]float64
	Pitch        [2]float64
}

// Cast has the parts of a display.
type Cast []Part

// Add returns the cast with those layers of a frame that it lacks.
func (c Cast) Add(ds Dimensions, f *transforms.Frame) Cast {
	known := c
	for _, l := range f.Layers {
		if !slices.ContainsFunc(known, func(p Part) bool { return p.Object == l.Object && p.Series == l.Series }) {
			c = append(c, ds.partOf(l))
		}
	}
	return c
}

// Has reports whether an object has a part.
func (c Cast) Has(object string) bool {
	return slices.ContainsFunc(c, func(p Part) bool { return p.Object == object })
}

// Completed returns the cast in the order of some objects, with a part of unknown form for each that has none.
func (c Cast) Completed(objects []string) Cast {
	var all Cast
	for _, object := range objects {
		for _, p := range c {
			if p.Object == object {
				all = append(all, p)
			}
		}
		if !c.Has(object) {
			all = append(all, Part{Object: object, Form: Marks, Spans: noSpans, Cells: noSpans})
		}
	}
	return all
}

var noSpans = [2][2]float64{{math.NaN(), math.NaN()}, {math.NaN(), math.NaN()}}

func (c Cast) any(test func(Part) bool) bool { return slices.ContainsFunc(c, test) }

func (ds Dimensions) partOf(l *transforms.Layer) Part {
	p := Part{Object: l.Object, Series: l.Series, Form: ds.FormOf(l), Crowded: l.Crowded, Samples: Samples(l)}
	for _, v := range l.Values {
		p.Atoms = append(p.Atoms, v.Atom.Whole())
	}
	p.Atoms = slices.Compact(p.Atoms)
	p.Block = len(l.Shape) == 3 && slices.Min(l.Shape) > 1
	switch p.Form {
	case Bars:
		p.BarSide = ds.BarSide(l)
	case Lines:
		paths := Paths(l)
		p.Paths = len(paths)
		p.Outlines = !ds.Solid() && ds.closed(l, paths)
	}
	p.Spans, p.Cells = noSpans, noSpans
	if ds.Solid() {
		if ds.overGlobe() && l.Placement == nil {
			p.Spans[0], p.Spans[1] = spanOf(l.Space[0]), spanOf(l.Space[1])
			p.Cells = p.Spans
		}
		return p
	}
	axes, _ := ds.GridAxes(l)
	for side, columns := range ds.Places(l) {
		switch {
		case p.Form == Cells && axes[side] >= 0:
			line := Line(columns[0], axes[side])
			p.Spans[side], p.Cells[side] = Span(line), Span(Edges(line, nil))
			p.Pitch[side] = (p.Cells[side][1] - p.Cells[side][0]) / float64(len(line))
		case ds.Geographic():
			p.Spans[side] = spanOf(columns)
			p.Cells[side] = p.Spans[side]
		}
	}
	return p
}

// spanOf is the Span of some columns. It reads no sample twice that a column only repeats.
func spanOf(columns []data.Column) [2]float64 {
	span := noSpans[0]
	for _, c := range columns {
		count := slices.Clone(c.Shape())
		for axis := range count {
			if !c.Varies(axis) {
				count[axis] = min(count[axis], 1)
			}
		}
		span = union(span, Span(c.Slice(make([]int, len(count)), count).Floats()))
	}
	return span
}

func (ds Dimensions) closed(l *transforms.Layer, paths []Path) bool {
	for _, columns := range ds.Places(l) {
		at := columns[0].Floats()
		if slices.ContainsFunc(paths, func(p Path) bool { return p.Count > 0 && at[p.First] != at[p.First+(p.Count-1)*p.Stride] }) {
			return false
		}
	}
	return true
}

// Sparse reports whether the parts have so few samples that each has room for a long arrow.
func (c Cast) Sparse() bool { return !c.any(func(p Part) bool { return p.Samples > 400 }) }

// Samples counts the samples of a layer.
func Samples(l *transforms.Layer) int {
	n := 1
	for _, length := range l.Shape {
		n *= length
	}
	return n
}

// Span gives the least and greatest of the finite values, or NaN without any.
func Span(values []float64) [2]float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if v < low && v >= -math.MaxFloat64 {
			low = v
		}
		if v > high && v <= math.MaxFloat64 {
			high = v
		}
	}
	if low > high {
		return [2]float64{math.NaN(), math.NaN()}
	}
	return [2]float64{low, high}
}

func union(a, b [2]float64) [2]float64 { return Span([]float64{a[0], a[1], b[0], b[1]}) }

// Edges gives the edges of the cells around ordered centres: halfway between neighbours, and as far
// again at the ends. A lone cell spans lone, or is one unit wide if that is nil.
func Edges(centres []float64, lone []float64) []float64 {
	n := len(centres)
	if n == 1 {
		if lone == nil {
			return []float64{centres[0] - 0.5, centres[0] + 0.5}
		}
		return lone
	}
	edges := make([]float64, n+1)
	for i := 1; i < n; i++ {
		edges[i] = centres[i-1]/2 + centres[i]/2
	}
	edges[0], edges[n] = centres[0]-(edges[1]-centres[0]), centres[n-1]+(centres[n-1]-edges[n-1])
	return edges
}
