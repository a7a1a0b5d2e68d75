package partition

import (
	"context"
	"image/color"
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
)

// Frame is a tree with the sizes and looks that it has in one picture.
type Frame struct {
	*Tree
	Top    int           // the branch that fills the picture
	Sizes  []float64     // of each node; see Sum
	Colors []color.NRGBA // of each node
	Theme  palette.Theme
	// Words gives a node's name, and then what else its label should say if there is room.
	Words func(n int) []string
}

// Sum gives each branch the sum of its leaves' values.
func (t *Tree) Sum(ctx context.Context, values []float64) error {
	return t.Up(ctx, Root, func(n int) {
		first, end := t.Children(n)
		values[n] = sum(values[first:end])
	})
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

// Layout is a way to arrange a frame in an area: Boxes, Treemap or Sunburst.
type Layout func(ctx context.Context, f *Frame, area scene.Rect) (*Figure, error)

// Figure is a frame that has been laid out.
type Figure struct {
	*Frame
	rules
}

// rules are what a layout says of one node, once its traversals have run.
type rules interface {
	draw(p pen, n int) pen
	label(l *labels, n int) // after those of the node's ancestors
	contains(n int, x, y float64) bool
	outline(n int) []scene.Point
}

// Mesh gives the shapes of all the nodes. It makes the same few allocations however many they are.
func (f *Figure) Mesh(ctx context.Context) (*scene.Triangles, error) {
	return tessellate(ctx, f.Len(), f.draw)
}

// Labels gives those that fit.
func (f *Figure) Labels() []scene.Item {
	l := &labels{Frame: f.Frame}
	for n := range f.shown {
		f.label(l, n)
	}
	return l.items
}

// shown yields the top and the nodes under it that have a size, level by level.
func (f *Figure) shown(yield func(int) bool) {
	for level := f.Level(f.Top); level <= f.Depth(); level++ {
		for n, end := f.span(f.Top, level); n < end; n++ {
			if f.Sizes[n] > 0 && !yield(n) {
				return
			}
		}
	}
}

// At finds the deepest node at a place.
func (f *Figure) At(x, y float64) (node int, ok bool) {
	for n := range f.shown {
		if f.contains(n, x, y) {
			node = n
			ok = true
		}
	}
	return node, ok
}

// Outlines yields the nodes that are large enough to point at, each after its ancestors.
func (f *Figure) Outlines(yield func(int, []scene.Point) bool) {
	const least = 4 // square points
	for n := range f.shown {
		if points := f.outline(n); enclosed(points) >= least && !yield(n, points) {
			return
		}
	}
}

// enclosed gives the area of a polygon.
func enclosed(points []scene.Point) float64 {
	twice := 0.0
	for i, p := range points {
		q := points[(i+1)%len(points)]
		twice += float64(p.X)*float64(q.Y) - float64(q.X)*float64(p.Y)
	}
	return math.Abs(twice) / 2
}

// Highlight outlines a node, so that it stands out against any colour.
func (f *Figure) Highlight(n int) []scene.Item {
	points := f.outline(n)
	return []scene.Item{
		&scene.Path{Points: points, Closed: true, Stroke: f.Theme.Background, Width: 4},
		&scene.Path{Points: points, Closed: true, Stroke: f.Theme.Ink, Width: 2},
	}
}

// share is part/whole, kept from 0 to 1 whatever rounding has done to them.
func share(part, whole float64) float64 {
	switch {
	case !(part > 0):
		return 0
	case part >= whole:
		return 1
	}
	return part / whole
}
