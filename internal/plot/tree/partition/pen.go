package partition

import (
	"context"
	"image/color"
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/internal/stream"
)

// pen draws shapes as quadrilaterals. Each call gives the pen to go on with. A node is drawn twice:
// first by a pen without a mesh, which only counts, and then into the part of the mesh that is its own.
type pen struct {
	mesh  *scene.Triangles
	quads int // before the next one
}

// tessellate draws n nodes into one mesh, in order, by staged allocation.
func tessellate(ctx context.Context, n int, draw func(p pen, node int) pen) (*scene.Triangles, error) {
	offsets, err := stream.Offsets(ctx, n, grain, func(node int) int { return draw(pen{}, node).quads })
	if err != nil {
		return nil, err
	}
	quads := offsets[n]
	mesh := &scene.Triangles{Points: make([]scene.Point, 4*quads), Colors: make([]color.NRGBA, 4*quads), Corners: make([]uint32, 6*quads)}
	return mesh, stream.For(ctx, n, grain, func(lo, hi int) error {
		for node := lo; node < hi; node++ {
			if offsets[node] < offsets[node+1] {
				draw(pen{mesh, offsets[node]}, node)
			}
		}
		return nil
	})
}

func (p pen) quad(a, b, c, d scene.Point, fill color.NRGBA) pen {
	if p.mesh != nil {
		i := uint32(4 * p.quads)
		*(*[4]scene.Point)(p.mesh.Points[i:]) = [4]scene.Point{a, b, c, d}
		*(*[4]color.NRGBA)(p.mesh.Colors[i:]) = [4]color.NRGBA{fill, fill, fill, fill}
		*(*[6]uint32)(p.mesh.Corners[6*p.quads:]) = [6]uint32{i, i + 1, i + 2, i, i + 2, i + 3}
	}
	p.quads++
	return p
}

func (p pen) rect(r scene.Rect, fill color.NRGBA) pen {
	if empty(r) {
		return p
	}
	return p.quad(typeset.At(r.Left, r.Top), typeset.At(r.Right, r.Top), typeset.At(r.Right, r.Bottom), typeset.At(r.Left, r.Bottom), fill)
}

// tile is rect, with an edge if the colour would be lost against the page.
func (p pen) tile(r scene.Rect, fill color.NRGBA, theme *palette.Theme) pen {
	if w, h := size(r); w < 6 || h < 6 || fill.A < 255 || math.Abs(palette.Lightness(fill)-palette.Lightness(theme.Background)) > 0.12 {
		return p.rect(r, fill)
	}
	return p.rect(r, palette.Mix(fill, theme.Ink, 0.16)).rect(inset(r, 1), fill)
}

func (p pen) sector(s sector, fill color.NRGBA) pen {
	steps := s.steps()
	if p.mesh == nil {
		p.quads += steps
		return p
	}
	inner, outer := s.rung(0)
	for i := 1; i <= steps; i++ {
		nextInner, nextOuter := s.rung(float64(i) / float64(steps))
		p = p.quad(inner, outer, nextOuter, nextInner, fill)
		inner = nextInner
		outer = nextOuter
	}
	return p
}

// sector is part of a ring. Angles are in radians, clockwise from the top.
type sector struct {
	x, y         float64
	from, to     float64
	inner, outer float64
	trim         float64 // points taken off each straight side
}

// steps counts the chords that keep within a twentieth of a point of the outer arc.
func (s sector) steps() int {
	if !(s.to > s.from && s.outer > s.inner) {
		return 0
	}
	return int(math.Ceil((s.to - s.from) * math.Sqrt(max(s.outer, 4)/0.4)))
}

// rung gives the points on the two arcs at some fraction of the way along them.
func (s sector) rung(fraction float64) (inner, outer scene.Point) {
	on := func(radius float64) scene.Point {
		trim := min(s.trim/max(radius, 1), (s.to-s.from)/2)
		return typeset.At(s.at(s.from+trim+fraction*(s.to-s.from-2*trim), radius))
	}
	return on(s.inner), on(s.outer)
}

func (s sector) at(angle, radius float64) (x, y float64) {
	sin, cos := math.Sincos(angle)
	return s.x + radius*sin, s.y - radius*cos
}

func (s sector) contains(x, y float64) bool {
	angle, radius := math.Atan2(x-s.x, s.y-y), math.Hypot(x-s.x, y-s.y)
	if angle < 0 {
		angle += 2 * math.Pi
	}
	return s.from <= angle && angle < s.to && s.inner <= radius && radius < s.outer
}

func size(r scene.Rect) (w, h float64) { return r.Right - r.Left, r.Bottom - r.Top }

func empty(r scene.Rect) bool { return !(r.Left < r.Right && r.Top < r.Bottom) }

func inside(r scene.Rect, x, y float64) bool {
	return r.Left <= x && x < r.Right && r.Top <= y && y < r.Bottom
}

func inset(r scene.Rect, by float64) scene.Rect {
	return scene.Rect{Left: r.Left + by, Top: r.Top + by, Right: r.Right - by, Bottom: r.Bottom - by}
}

func intersect(a, b scene.Rect) scene.Rect {
	return scene.Rect{Left: max(a.Left, b.Left), Top: max(a.Top, b.Top), Right: min(a.Right, b.Right), Bottom: min(a.Bottom, b.Bottom)}
}

// crisp moves the sides of a rectangle to whole points, unless it is so small that it would show.
func crisp(r scene.Rect) scene.Rect {
	if w, h := size(r); w < 4 || h < 4 {
		return r
	}
	return scene.Rect{Left: math.Round(r.Left), Top: math.Round(r.Top), Right: math.Round(r.Right), Bottom: math.Round(r.Bottom)}
}

func corners(r scene.Rect) []scene.Point {
	return []scene.Point{typeset.At(r.Left, r.Top), typeset.At(r.Right, r.Top), typeset.At(r.Right, r.Bottom), typeset.At(r.Left, r.Bottom)}
}
