package worlds

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
)

// Handle is a button that an inner world shows under the pointer.
type Handle uint8

// The handles.
const (
	NoHandle Handle = iota
	Duplicate
	Turn
	Resize
	Remove
)

// Hint tells how to use a handle.
func (h Handle) Hint() (gesture, effect string) {
	return [...]string{"drag", "click", "drag", "drag", "click"}[h], [...]string{"to move", "to copy", "to turn", "to scale", "to remove"}[h]
}

const handleRadius = 8 // in points

// handles lists those of a world. A flat one has no use for turning.
func (l *Layout) handles(w *World) []Handle {
	if w.outer == nil {
		return nil
	}
	return slices.DeleteFunc([]Handle{Duplicate, Turn, Resize, Remove}, func(h Handle) bool {
		return h == Turn && l.shapes[w.depth].flat() || h == Remove && !l.arranged.levels[w.outer.depth].canSpare(w.copy)
	})
}

// HandleCentre tells where a world has one of its handles: in a row along its top, or above it where
// they would hide too much.
func (l *Layout) HandleCentre(w *World, h Handle) [2]float64 {
	const pitch = 2*handleRadius + 2
	r := l.bounds(w)
	all := l.handles(w)
	y := r.Top + pitch/2 + 1
	if w.Leaf < 0 || r.Bottom-r.Top < 3*pitch {
		y = r.Top - handleRadius
	}
	return [2]float64{(r.Left+r.Right)/2 + pitch*(float64(slices.Index(all, h))-float64(len(all)-1)/2), max(y, l.Main.Top+pitch/2)}
}

func (l *Layout) handleAt(w *World, at [2]float64) Handle {
	if !holds(typeset.Inflate(l.bounds(w), 6*handleRadius), at) {
		return NoHandle
	}
	for _, h := range l.handles(w) {
		if c := l.HandleCentre(w, h); max(math.Abs(c[0]-at[0]), math.Abs(c[1]-at[1])) <= handleRadius+1 {
			return h
		}
	}
	return NoHandle
}

// icons has the strokes of each handle's sign, as x and y in turn, in points from its centre.
var icons = [...][][]float64{
	Duplicate: {{-4, 0, 4, 0}, {0, -4, 0, 4}},
	Turn:      {{3.8, 1.2, 2.4, 3.2, 0, 4, -2.4, 3.2, -3.8, 1.2, -3.8, -1.2, -2.4, -3.2, 0, -4, 2.4, -3.2, 3.8, -1.4}, {3.8, -4.4, 3.8, -1.4, 0.8, -1.4}},
	Resize:    {{-3.5, 3.5, 3.5, -3.5}, {0, -3.5, 3.5, -3.5, 3.5, 0}, {0, 3.5, -3.5, 3.5, -3.5, 0}},
	Remove:    {{-3, -3, 3, 3}, {-3, 3, 3, -3}},
}

// drawHandles draws those of a world, with the one under the pointer picked out.
func (l *Layout) drawHandles(w *World, pointed Handle) (items []scene.Item) {
	for _, h := range l.handles(w) {
		c := l.HandleCentre(w, h)
		fill := l.Encoding.Theme.Background
		ink := guideColor
		if h == pointed {
			fill, ink = ink, fill
		}
		sign := &scene.Path{Stroke: ink, Width: 1.3, Starts: []int{0}}
		for _, stroke := range icons[h] {
			for p := range slices.Chunk(stroke, 2) {
				sign.Points = append(sign.Points, typeset.At(c[0]+p[0], c[1]+p[1]))
			}
			sign.Starts = append(sign.Starts, len(sign.Points))
		}
		disc := &scene.Marks{Centres: []scene.Point{typeset.At(c[0], c[1])}, Radii: []float32{handleRadius}, Outline: guideColor}
		disc.Colors = append(disc.Colors, fill)
		items = append(items, disc, sign)
	}
	return items
}
