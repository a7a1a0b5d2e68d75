package partition

import (
	"context"
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
)

// boxes gives each leaf a slot for the greatest size that it ever has, and each branch a box around its
// children. Slots never move, and one scale serves all frames, so growth shows.
type boxes struct {
	*Frame
	area  scene.Rect
	cells []scene.Rect // from the corner of the parent until they are placed
	heads []float64    // the width of a branch's heading, or zero for none

	gap    float64    // between leaves
	shapes [2]float64 // the width to height that branches aim for: those of leaves, and the rest
	height float64    // of a leaf of size 1
}

const (
	leafShape  = 1.4 // width to height: a name fits better than in a square
	headHeight = 17
)

// Boxes is the Layout whose leaves have sizes of their own, which their branches wrap.
func Boxes(ctx context.Context, f *Frame, area scene.Rect) (*Figure, error) {
	w, h := size(area)
	first, end := f.span(f.Top, f.Depth())
	b := &boxes{Frame: f, area: area, cells: make([]scene.Rect, f.Len()), heads: make([]float64, f.Len()-f.Leaves())}
	b.gap = min(math.Sqrt(w*h/float64(end-first+1))/12, 2)
	if b.gap >= 1 {
		b.gap = math.Floor(b.gap)
	}
	b.head()
	total := math.SmallestNonzeroFloat64
	for n := first; n < end; n++ {
		total += b.slot(n)
	}
	most := math.Sqrt(w*h/leafShape) / math.Sqrt(total)
	if err := b.enlarge(ctx, most); err != nil {
		return nil, err
	}
	if b.height < most/4 { // the trimmings have crowded out the leaves
		clear(b.heads)
		b.gap = 0
		if err := b.enlarge(ctx, most); err != nil {
			return nil, err
		}
	}
	b.cells[f.Top] = area
	return &Figure{f, b}, f.Down(ctx, f.Top, b.place)
}

// slot is the size that a leaf has room for. A frame may exceed a census that was of a sample.
func (b *boxes) slot(n int) float64 { return max(b.peak[n], b.Sizes[n]) }

// head gives headings to as many levels as leave most of the area to the leaves.
func (b *boxes) head() {
	const widest, cost = 110, 4 * 70 * headHeight
	w, h := size(b.area)
	room := w * h
	for level := b.Level(b.Top) + 1; level < b.Depth(); level++ {
		first, end := b.span(b.Top, level)
		room -= cost * float64(end-first)
		if room < 0 {
			return
		}
		for n := first; n < end; n++ {
			b.heads[n] = min(font.Width(b.Words(n)[0], headFont)+1, widest)
		}
	}
}

// enlarge measures the boxes at the largest scale that it finds to fit, trying many shapes of branch.
func (b *boxes) enlarge(ctx context.Context, most float64) error {
	const step, halvings = 1.02, 7
	best := 0.0
	bestShapes := [2]float64{1, 1}
	for b.shapes = range b.choices {
		low, high := max(best*step, most/64), most
		if !b.fits(ctx, low) {
			continue
		}
		for range halvings {
			if middle := (low + high) / 2; b.fits(ctx, middle) {
				low = middle
			} else {
				high = middle
			}
		}
		best = low
		bestShapes = b.shapes
	}
	b.shapes = bestShapes
	b.height = best
	return b.Up(ctx, b.Top, b.wrap)
}

// choices yields the shapes to try, the most pleasing first. Many small leaves pack well in any.
func (b *boxes) choices(yield func([2]float64) bool) {
	inner := []float64{1.4, 2, 1, 2.8, 0.7, 4, 1.7, 1.2, 2.4, 0.85, 3.4, 0.6, 0.5, 5, 6.5, 8, 12}
	if b.Leaves() > 5000 {
		inner = inner[:5]
	}
	outer := inner[:1]
	if b.Depth()-b.Level(b.Top) > 2 {
		outer = inner
	}
	for _, o := range outer {
		for _, i := range inner {
			if !yield([2]float64{i, o}) {
				return
			}
		}
	}
}

// fits measures the boxes at one scale. Nothing fits once the context has ended.
func (b *boxes) fits(ctx context.Context, height float64) bool {
	b.height = height
	err := b.Up(ctx, b.Top, b.wrap)
	w, h := size(b.cells[b.Top])
	return err == nil && w <= b.area.Right-b.area.Left && h <= b.area.Bottom-b.area.Top
}

// spacing gives the room between a branch's children, and that around them.
func (b *boxes) spacing(n int) (gap, pad float64) {
	gap = b.gap
	if b.Level(n) < b.Depth()-1 {
		gap *= 3
	}
	if n == b.Top {
		return gap, 0
	}
	return gap, 2.5 * b.gap
}

// wrap sets a branch's children on shelves, stacking those that are low enough, and sizes it to hold them.
func (b *boxes) wrap(n int) {
	first, end := b.Children(n)
	gap, pad := b.spacing(n)
	covered, widest := 0.0, b.heads[n]
	for child := first; child < end; child++ {
		if b.IsLeaf(child) {
			h := b.height * math.Sqrt(b.slot(child))
			b.cells[child] = scene.Rect{Right: leafShape * h, Bottom: h}
		}
		w, h := size(b.cells[child])
		covered, widest = covered+(w+gap)*(h+gap), max(widest, w)
	}
	limit, _ := size(b.area)
	if n != b.Top {
		limit = min(limit-2*pad, math.Sqrt(covered*b.shapes[min(b.Depth()-b.Level(n)-1, 1)]))
	}
	top := pad
	if b.heads[n] > 0 {
		top += headHeight
	}
	w, h := shelve(b.cells[first:end], pad, top, max(limit, widest), gap)
	b.cells[n] = scene.Rect{Right: max(w, b.heads[n]) + 2*pad, Bottom: top + h + pad}
}

// shelve moves cells into rows no wider than limit, from a corner on, and gives the room that they take.
// Each piles up under the one before, while the row's first is taller and the pile's first no narrower.
func shelve(cells []scene.Rect, left, top, limit, gap float64) (width, height float64) {
	var shelf float64   // where the row begins
	var pile scene.Rect // the last in the row
	for i, c := range cells {
		w, h := size(c)
		switch {
		case i == 0:
			pile = scene.Rect{Right: w}
		case pile.Bottom+gap+h <= height && pile.Left+w <= pile.Right:
			pile.Top = pile.Bottom + gap
		case pile.Right+gap+w <= limit:
			pile = scene.Rect{Left: pile.Right + gap, Top: shelf, Right: pile.Right + gap + w}
		default:
			shelf = height + gap
			pile = scene.Rect{Top: shelf, Right: w}
		}
		pile.Bottom = pile.Top + h
		cells[i] = moved(scene.Rect{Right: w, Bottom: h}, left+pile.Left, top+pile.Top)
		width, height = max(width, pile.Right), max(height, pile.Bottom)
	}
	return width, height
}

// place moves a branch's children into it. If they are a few branches, it stretches them to line up.
func (b *boxes) place(n int) {
	const few = 100
	first, end := b.Children(n)
	for child := first; child < end; child++ {
		b.cells[child] = moved(b.cells[child], b.cells[n].Left, b.cells[n].Top)
	}
	if gap, pad := b.spacing(n); !b.IsLeaf(first) && end-first <= few {
		stretch(b.cells[first:end], inset(b.cells[n], pad), gap)
	}
}

// stretch extends each cell down, and then each to the right, as far as the others and the bounds allow.
func stretch(cells []scene.Rect, bounds scene.Rect, gap float64) {
	const most = 2 // times its own length, so that a small branch does not look large
	for i, c := range cells {
		cells[i].Bottom = bounds.Bottom
		for _, other := range cells {
			if other.Top > c.Top && (other.Left < c.Right && c.Left < other.Right || other.Top >= c.Bottom && other.Left == cells[0].Left) {
				cells[i].Bottom = min(cells[i].Bottom, other.Top-gap)
			}
		}
		if cells[i].Bottom-c.Bottom > most*(c.Bottom-c.Top) {
			cells[i].Bottom = c.Bottom
		}
	}
	for i, c := range cells {
		cells[i].Right = bounds.Right
		for _, other := range cells {
			if other.Left > c.Left && other.Top < c.Bottom && c.Top < other.Bottom {
				cells[i].Right = min(cells[i].Right, other.Left-gap)
			}
		}
		if cells[i].Right-c.Right > most*(c.Right-c.Left) {
			cells[i].Right = c.Right
		}
	}
}

func moved(r scene.Rect, x, y float64) scene.Rect {
	return scene.Rect{Left: r.Left + x, Top: r.Top + y, Right: r.Right + x, Bottom: r.Bottom + y}
}

// filled is the part of a leaf's slot that its size takes up.
func (b *boxes) filled(n int) scene.Rect {
	r := b.cells[n]
	w, h := size(r)
	side := math.Sqrt(share(b.Sizes[n], b.slot(n)))
	r.Right, r.Top = r.Left+side*w, r.Bottom-side*h
	return r
}

func (b *boxes) draw(p pen, n int) pen {
	slot := crisp(b.cells[n])
	wall := palette.Mix(b.Theme.Wall, b.Theme.Grid, 0.25)
	switch {
	case n == b.Top:
		return p
	case b.IsLeaf(n):
		face := crisp(b.filled(n))
		return p.rect(slot, palette.Mix(b.Theme.Grid, b.Theme.Muted, 0.06)).tile(face, b.Colors[n], &b.Theme)
	case (b.Depth()-b.Level(n))%2 == 0:
		wall = b.Theme.Grid
	}
	return p.rect(slot, wall)
}

func (b *boxes) label(l *labels, n int) {
	switch {
	case b.IsLeaf(n):
		l.within(n, b.filled(n))
	case b.heads[n] > 0:
		_, pad := b.spacing(n)
		r := inset(b.cells[n], pad)
		l.heading(n, r.Left, r.Top+headHeight/2-2, r.Right-r.Left, b.Theme.Ink)
	}
}

func (b *boxes) contains(n int, x, y float64) bool { return inside(b.cells[n], x, y) }

func (b *boxes) outline(n int) []scene.Point {
	r := crisp(b.cells[n])
	return corners(r)
}
