package partition

import (
	"context"

	"github.com/avid/avid/internal/scene"
)

// treemap divides each cell among its children, in rows that keep them near square (Bruls, Huizing and
// van Wijk, "Squarified Treemaps"). The rows are those that suit the typical sizes, and a frame only
// moves the cuts, so a cell keeps its neighbours. Names take no room: areas are in exact proportion.
type treemap struct {
	*Frame
	gapped float64 // the least width of a cell that has a gap beside it
	cells  []scene.Rect
	// Branches alone have these.
	plans [][2]float64 // width and height at the typical sizes
	clips []scene.Rect // what the gaps between branches leave to draw in
}

// Treemap is the Layout whose cells tile the area.
func Treemap(ctx context.Context, f *Frame, area scene.Rect) (*Figure, error) {
	branches := f.Len() - f.Leaves()
	t := &treemap{f, 4, make([]scene.Rect, f.Len()), make([][2]float64, branches), make([]scene.Rect, branches)}
	w, h := size(area)
	if first, end := f.span(f.Top, f.Depth()); w*h < 50*float64(end-first) {
		t.gapped = 8 // or the gaps would outweigh the cells
	}
	t.cells[f.Top] = area
	t.plans[f.Top] = [2]float64{w, h}
	t.clips[f.Top] = area
	return &Figure{f, t}, f.Down(ctx, f.Top, t.divide)
}

// divide cuts one row after another off the longer side of a branch.
func (t *treemap) divide(n int) {
	first, end := t.Children(n)
	rest := t.cells[n]
	plan := t.plans[n]
	left, typicalLeft := t.Sizes[n], sum(t.typical[first:end])
	for first < end {
		long := 0
		if plan[1] > plan[0] {
			long = 1
		}
		next := first + rowLength(t.typical[first:end], typicalLeft, plan[long]/plan[1-long])
		own, typical := sum(t.Sizes[first:next]), sum(t.typical[first:next])
		row := cut(&rest, long, share(own, left))
		rowPlan := plan
		rowPlan[long] *= share(typical, typicalLeft)
		plan[long], left, typicalLeft = plan[long]-rowPlan[long], left-own, typicalLeft-typical
		for ; first < next; first++ {
			t.cells[first] = cut(&row, 1-long, share(t.Sizes[first], own))
			own -= t.Sizes[first]
			if !t.IsLeaf(first) {
				t.plans[first], t.clips[first] = rowPlan, t.clip(first)
				t.plans[first][1-long] *= share(t.typical[first], typical)
			}
		}
	}
}

// rowLength counts the leading sizes, which descend, that make the squarest row across a rectangle.
func rowLength(sizes []float64, total, elongation float64) int {
	sum, best := 0.0, 0.0
	for i, smallest := range sizes {
		sum += smallest
		square := sum * (sum / total) * elongation // the size that would be square in this row
		squareness := min(square/sizes[0], smallest/square)
		if squareness < best && smallest > 0 {
			return i
		}
		best = squareness
	}
	return len(sizes)
}

// cut takes a fraction off the left (side 0) or the top (side 1) of a rectangle.
func cut(r *scene.Rect, side int, fraction float64) scene.Rect {
	part := *r
	if side == 0 {
		r.Left += (r.Right - r.Left) * fraction
		part.Right = r.Left
	} else {
		r.Top += (r.Bottom - r.Top) * fraction
		part.Bottom = r.Top
	}
	return part
}

// clip leaves a gap around a branch. It is wider the more levels that holds, but never takes much of it.
func (t *treemap) clip(n int) scene.Rect {
	r := crisp(t.cells[n])
	w, h := size(r)
	if gap := float64(min(t.Depth()-t.Level(n), 2, int(min(w, h)/(8*t.gapped)))); min(w, h) >= t.gapped {
		r = scene.Rect{Left: r.Left + gap, Top: r.Top + gap, Right: r.Right - gap - 1, Bottom: r.Bottom - gap - 1}
	}
	return intersect(r, t.clips[t.Parent(n)])
}

// face is what shows of a node.
func (t *treemap) face(n int) scene.Rect {
	if !t.IsLeaf(n) {
		return t.clips[n]
	}
	r := t.cells[n]
	if w, h := size(r); min(w, h) >= t.gapped {
		r = crisp(r)
		r.Right, r.Bottom = r.Right-1, r.Bottom-1
	}
	return intersect(r, t.clips[t.Parent(n)])
}

func (t *treemap) draw(p pen, n int) pen {
	if !t.IsLeaf(n) {
		return p
	}
	return p.tile(t.face(n), t.Colors[n], &t.Theme)
}

func (t *treemap) label(l *labels, n int) {
	switch {
	case t.IsLeaf(n):
		l.within(n, t.face(n))
	case n != t.Top:
		l.tab(n, t.face(n))
	}
}

func (t *treemap) contains(n int, x, y float64) bool { return inside(t.cells[n], x, y) }

func (t *treemap) outline(n int) []scene.Point {
	r := crisp(t.cells[n])
	return corners(r)
}
