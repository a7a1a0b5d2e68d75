package scene

import (
	"image/color"
	"iter"
	"math"
)

// What follows is the reading of a scene that the renderers must agree on.

// OutlineWidth is the width of the line around a mark.
const OutlineWidth = 0.75

// Finite tells whether p can be drawn. One that cannot breaks its line, and hides its mark or triangle.
func (p Point) Finite() bool { return p.X-p.X == 0 && p.Y-p.Y == 0 }

// Contains tells whether p is in the rectangle or on its edge.
func (r Rect) Contains(p Point) bool {
	x, y := float64(p.X), float64(p.Y)
	return r.Left <= x && x <= r.Right && r.Top <= y && y <= r.Bottom
}

// Polylines yields the bounds in Points of each polyline that is not empty.
func (p *Path) Polylines() iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		start := 0
		for i, end := range p.Starts {
			if i > 0 && start < end && !yield(start, end) {
				return
			}
			start = end
		}
		if start < len(p.Points) {
			yield(start, len(p.Points))
		}
	}
}

// Stroked tells whether the path has a visible line.
func (p *Path) Stroked() bool { return p.Width > 0 && (p.Stroke.A > 0 || len(p.Colors) > 0) }

// Dashes gives the lengths to draw and to skip in turn, or nil for a solid line. Lines have round
// ends, so each dash is shortened by what those add.
func (p *Path) Dashes() []float64 {
	var dashes []float64
	period := 0.0
	for i := 0; i < len(p.Dash)*(1+len(p.Dash)%2); i += 2 {
		on, off := max(p.Dash[i%len(p.Dash)], 0), max(p.Dash[(i+1)%len(p.Dash)], 0)
		ends := min(on, p.Width*math.Pi/4)
		dashes = append(dashes, on-ends, off+ends)
		period = period + on + off
	}
	if period >= 0.5 && period < math.MaxFloat32 {
		return dashes
	}
	return nil
}

// Tiling counts the leading items that are filled paths with no line. Where the paths of such a run
// abut, as bands do, no background shows between them.
func Tiling(items []Item) int {
	for i, item := range items {
		if p, ok := item.(*Path); !ok || p.Stroked() {
			return i
		}
	}
	return len(items)
}

// Mark gives the radius and colour of mark i.
func (m *Marks) Mark(i int) (float32, color.NRGBA) {
	return m.Radii[min(i, len(m.Radii)-1)], m.Colors[min(i, len(m.Colors)-1)]
}

// Corners gives the shape, clockwise about its centre, for a radius of 1. A circle has none.
func (s Shape) Corners() []Point {
	switch s {
	case Square:
		return []Point{{-0.8862, -0.8862}, {0.8862, -0.8862}, {0.8862, 0.8862}, {-0.8862, 0.8862}}
	case Triangle:
		return []Point{{0, -1.5551}, {1.3468, 0.7776}, {-1.3468, 0.7776}}
	case Diamond:
		return []Point{{0, -1.2533}, {1.2533, 0}, {0, 1.2533}, {-1.2533, 0}}
	}
	return nil
}

// Silhouette yields, in order, the indices of the points that decide how a solid polyline looks at a
// scale. Of a run of points within a quarter of a pixel in x, those are the first, the highest, the
// lowest and the last, so a series of millions of samples takes a few thousand.
func Silhouette(points []Point, scale float64) iter.Seq[int] {
	near := float32(0.25 / scale)
	return func(yield func(int) bool) {
		for first := 0; first < len(points); {
			high, low, last := first, first, first
			for points[first].Finite() && last+1 < len(points) {
				p := points[last+1]
				if dx := p.X - points[first].X; dx < -near || dx > near || !p.Finite() {
					break
				}
				last++
				if p.Y < points[high].Y {
					high = last
				} else if p.Y > points[low].Y {
					low = last
				}
			}
			for _, i := range [4]int{first, min(high, low), max(high, low), last} {
				if i >= first {
					first = i + 1
					if !yield(i) {
						return
					}
				}
			}
		}
	}
}
