package tree

import (
	"context"
	"image/color"
	"maps"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/tree/partition"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Frame is the tree at one selection, with the values at each node. It is not changed once read.
//
// A branch has the sum of its leaves' sizes. Of another range it has their mean, weighted by size, or
// the category that they all share.
type Frame struct {
	*Hierarchy
	tree    *partition.Tree
	ways    [][]mapping.As
	sizes   []float64
	values  [][]float64 // for each range
	extents transforms.Extents
}

// Frame reads the leaves of a selection, without those of some objects. The first call surveys all frames.
func (h *Hierarchy) Frame(ctx context.Context, selection transforms.Selection, hidden []string) (*Frame, error) {
	s, err := h.surveyed(ctx)
	if err != nil {
		return nil, err
	}
	l, err := h.read(ctx, selection, hidden)
	if err != nil {
		return nil, err
	}
	tree, err := h.treeFor(ctx, s, selection, l)
	if err != nil {
		return nil, err
	}
	f := &Frame{Hierarchy: h, tree: tree, ways: s.ways, sizes: make([]float64, tree.Len()), extents: transforms.Extents{}}
	for i, d := range h.ranges {
		if d.Settings.RangeMode == mapping.PerFrame {
			f.extents[d.Atom] = transforms.ExtentOf(l.values[i])
		}
		f.values = append(f.values, slices.Repeat([]float64{math.NaN()}, tree.Len()))
	}
	for leaf, size := range l.sizes(wayIndex(s.ways, mapping.Size)) {
		if node, ok := tree.Find(l.states, leaf); ok {
			f.sizes[node] = size
			for i, values := range l.values {
				f.values[i][node] = values[leaf]
			}
		}
	}
	if err := tree.Sum(ctx, f.sizes); err != nil {
		return nil, err
	}
	return f, tree.Up(ctx, partition.Root, f.summarize)
}

// Bytes is the memory that the frame does not share with others.
func (f *Frame) Bytes() int64 { return 8 * int64(len(f.sizes)) * int64(1+len(f.values)) }

func (f *Frame) summarize(n int) {
	for i, values := range f.values {
		mean, weight := math.NaN(), 0.0
		for child, end := f.tree.Children(n); child < end; child++ {
			v, size := values[child], f.sizes[child]
			switch {
			case size == 0:
			case weight == 0 && (!math.IsNaN(v) || !isAmount(f.ranges[i])):
				mean, weight = v, size
			case !isAmount(f.ranges[i]):
				if v != mean {
					mean = math.NaN()
				}
			case !math.IsNaN(v):
				weight += size
				mean += (v - mean) * (size / weight)
			}
		}
		values[n] = mean
	}
}

// Extents gives those of ranges over all frames, or over a sample of them.
func (h *Hierarchy) Extents(ctx context.Context, atoms ...mapping.Atom) (transforms.Extents, error) {
	s, err := h.surveyed(ctx)
	if err != nil {
		return nil, err
	}
	extents := maps.Clone(s.extents)
	maps.DeleteFunc(extents, func(a mapping.Atom, _ transforms.Extent) bool { return !slices.Contains(atoms, a) })
	return extents, nil
}

// Extents gives those of the ranges that follow each frame, in this one.
func (f *Frame) Extents(context.Context, ...mapping.Atom) (transforms.Extents, error) {
	return f.extents, nil
}

// Cast gives those of a view's dimensions that are drawn, each with its ways, and the part that has them.
func (f *Frame) Cast(dimensions encode.Dimensions) (drawn encode.Dimensions, part encode.Part) {
	part = encode.Part{Form: encode.Shapes, Samples: f.whole.tree.Leaves()}
	for i, original := range f.ranges {
		d := *dimensions.Of(original.Atom)
		d.Settings.As = f.ways[i]
		drawn = append(drawn, &d)
		part.Atoms = append(part.Atoms, d.Atom)
	}
	return drawn, part
}

// Notes tells what the layout leaves out, in any frame.
func (f *Frame) Notes() []string { return f.whole.notes }

// paint colours each node. Without a range for that, a node has the colour of its outermost branch.
func (f *Frame) paint(e *encode.Encoding) []color.NRGBA {
	colors := make([]color.NRGBA, f.tree.Len())
	if i := wayIndex(f.ways, mapping.Color); i >= 0 {
		e.Channels[i].Colors(colors, f.values[i])
		grey := palette.Mix(e.Theme.Grid, e.Theme.Muted, 0.35)
		for n, c := range colors {
			if c == (color.NRGBA{}) {
				colors[n] = grey
			}
		}
	} else {
		f.paintBranches(colors, e.Theme)
	}
	for i, c := range e.Channels {
		if c.Translucent() {
			for n, v := range f.values[i] {
				colors[n] = palette.Fade(colors[n], c.Alpha(v))
			}
		}
	}
	return colors
}

func (f *Frame) paintBranches(colors []color.NRGBA, theme palette.Theme) {
	const paler = 0.22 // each ring of a sunburst, than the one inside it
	for n := 1; n < len(colors); n++ {
		switch parent := f.tree.Parent(n); {
		case f.tree.Depth() == 1:
			colors[n] = theme.Category(0) // the labels tell them apart
		case parent == partition.Root:
			colors[n] = theme.Category(f.tree.State(n))
		case f.As == mapping.Sunburst:
			colors[n] = palette.Mix(colors[parent], theme.Background, paler)
		default:
			colors[n] = colors[parent]
		}
	}
}
