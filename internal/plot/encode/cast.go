package encode

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/stream/reduce"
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
	Axes           int  // the index axes of its grid that have several samples
	Still          bool // it is the same in every frame
	Joins          int  // its joined index axes
	Crowded        bool
	Outlines       bool // its paths are all closed
	Boxed          bool // it is part of a box plot
	IsSpread       bool // it is only the spread about another part
	BarSide        int  // of Bars and boxes: the side of the page along which they stand
	// Spans has its least and greatest coordinates across the page and up it, and Cells those of its
	// cells. Both are NaN where it has none. Pitch is a rectilinear grid's mean spacing.
	Spans, Cells [2][2]float64
	Pitch        [2]float64

	layer       *transforms.Layer // on a map
	spansOutage bool
	irregular   bool // its samples may fill a grid in only some frames
	scattered   bool // they do not in this one, or in another that Settle found
	tidied      bool // its Spans are not those of its stored places
}

// Cast has the parts of a display.
type Cast []Part

// Add returns the cast with those layers of a frame that it lacks.
func (c Cast) Add(ds Dimensions, f *transforms.Frame) Cast {
	known := c
	for _, l := range f.Layers {
		if !known.any(func(p Part) bool { return p.of(l) }) {
			c = append(c, ds.partOf(l))
		}
	}
	return c
}

// Settle looks through a view's frames for a place that holds two bars of one series, or for samples too scattered to
// be its cells, and gives the series that frame's form in them all. Of very many frames, it looks at an even spread.
func (c Cast) Settle(ctx context.Context, v *transforms.View) error {
	const mostFrames = 500
	ds := Dimensions(v.Dimensions)
	for i, p := range c {
		c[i].irregular = !ds.Solid() && !p.Crowded && sealed.Open(v).Irregular(p.Object)
	}
	unsettled := func(p Part) bool {
		if p.Form == Cells {
			return p.irregular
		}
		// A composite on the axis leaves one value at each place.
		return p.Form == Bars && !ds.Solid() && !slices.ContainsFunc(v.Reductions, func(r transforms.Reduction) bool {
			return slices.Contains(r.Names, ds.Along(1 - p.BarSide).Names[0])
		})
	}
	frames := 1.0
	for _, s := range v.Selectors {
		frames *= float64(s.Len())
	}
	for i := 0.0; frames > 1 && i < frames && c.any(unsettled); i += math.Ceil(frames / mostFrames) {
		var selection transforms.Selection
		rest := i
		for _, s := range v.Selectors {
			selection = append(selection, int(math.Mod(rest, float64(s.Len()))))
			rest = math.Floor(rest / float64(s.Len()))
		}
		frame, err := v.Frame(ctx, selection)
		if err != nil {
			return err
		}
		for _, l := range frame.Layers {
			k := slices.IndexFunc(c, func(p Part) bool { return p.of(l) && unsettled(p) })
			if k < 0 {
				continue
			}
			form := ds.classify(l)
			c[k].scattered = c[k].Form == Cells && ds.scatters(l, form)
			if c[k].scattered || c[k].Form == Bars && form == Marks {
				c[k].Form = form
			}
		}
	}
	return nil
}

func (p Part) of(l *transforms.Layer) bool { return p.Object == l.Object && p.Series == l.Series }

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
	p := Part{Object: l.Object, Series: l.Series, Form: ds.classify(l), Crowded: l.Crowded, Samples: Samples(l), Joins: Joins(l)}
	for _, v := range l.Values {
		p.Atoms = append(p.Atoms, v.Atom.Whole())
	}
	p.Atoms = slices.Compact(p.Atoms)
	p.scattered = ds.scatters(l, p.Form)
	p.Axes = len(placesOf(l).Shape)
	p.Boxed = ds.Boxed(l)
	p.IsSpread = l.Spread > 0
	switch {
	case p.Form == Bars || p.Boxed:
		p.BarSide = ds.BarSide(l)
	case p.Form == Lines:
		paths := Paths(l)
		p.Paths = len(paths)
		p.Outlines = !ds.Solid() && ds.closed(l, paths)
	}
	p.Spans, p.Cells = noSpans, noSpans
	if p.Form == Elements {
		p.measure(ds, MeshOf(l))
		if ds.OnEarth() {
			p.layer = l
			p.measureOnEarth(ds.SheetOf(MeshOf(l)))
		}
		return p
	}
	if ds.Solid() {
		p.spansOutage = ds.spansOutage(l)
		if ds.overGlobe() && l.Placement == nil {
			p.Spans[0], p.Spans[1] = spanOf(l.Space[0]), spanOf(l.Space[1])
			p.Cells = p.Spans
		}
		return p
	}
	if tidy, err := ds.Tidy(l, p.Form); err == nil && tidy != l { // drawing reports an error
		l = tidy
		p.tidied = true
	}
	axes, _ := ds.GridAxes(l)
	for side, columns := range ds.Places(l) {
		switch {
		case p.Form == Cells && axes[side] >= 0:
			line := Line(columns[0], axes[side])
			p.Spans[side], p.Cells[side] = Span(line), Span(reduce.Edges(line))
			p.Pitch[side] = (p.Cells[side][1] - p.Cells[side][0]) / float64(len(line))
		case ds.OnEarth():
			p.Spans[side] = spanOf(columns)
			p.Cells[side] = p.Spans[side]
		}
	}
	if ds.OnEarth() {
		p.layer = l
		ds.narrow(&p, l)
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
