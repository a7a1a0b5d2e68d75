package worlds

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
)

// Lengths of a key, in points.
const (
	keyWidth   = 220
	keyHeight  = 200
	legibleKey = 160 // one much smaller has no room for labels on every edge
	keyHeading = 18
	keyGap     = 10
	labelRoom  = 90 // above and below a world together
)

// key is an empty world beside the picture. It labels the axes of all the worlds at one depth, which
// are too many or too small to be labelled where they stand.
type key struct {
	depth int
	area  scene.Rect
}

// labelledInPlace reports whether the worlds at some depth are few and large, and so need no key.
func (l *Layout) labelledInPlace(depth int) bool { return depth == 1 && !l.arranged.levels[0].gridded }

// view is the setting's, with the angles filled in.
func (l *Layout) view() solid.View {
	v := l.View
	azimuth, elevation := l.Angles()
	v.Camera.Azimuth, v.Camera.Elevation = &azimuth, &elevation
	if l.FaceOn() {
		v.Camera.Orthographic = true
		v.Camera.Turntable = 0
		v.Turn = 0
		v.Steady = false
	}
	return v
}

// aim sets the camera, with the keys beside the worlds or below them, whichever leaves the worlds larger.
func (l *Layout) aim() {
	var depths []int
	for depth := 1; depth < len(l.shapes); depth++ {
		if !l.labelledInPlace(depth) && (depth < len(l.arranged.levels) || l.Encoding.Plane() != [2]int{-1, -1}) {
			depths = append(depths, depth)
		}
	}
	// The choice ignores the camera's angles, so that the keys hold still while it moves.
	sides := l.shapes[0].sides
	a := l.Area
	shape := (sides[2] + 0.55*sides[1]) / (sides[0] + 0.35*sides[1])
	width, height := a.Right-a.Left, a.Bottom-a.Top
	share := func(space, most float64) float64 { return min(most, max(0.3*space, min(legibleKey, 0.45*space))) }
	w, h, n := share(width, keyWidth), share(height, keyHeight), float64(len(depths))
	beside := min(width-w, height/shape) >= min(width, (height-h)/shape)
	if spare := height - h - width*shape - labelRoom; l.FaceOn() && !beside && spare > 0 {
		a.Top, a.Bottom = a.Top+spare/2, a.Bottom-spare/2 // keeps the keys close to a wide world
	}
	l.Main = a
	for i, depth := range depths {
		var r scene.Rect
		if beside {
			h = min(keyHeight, height/n)
			r.Left, r.Top, l.Main.Left = a.Left, (a.Top+a.Bottom-n*h)/2+float64(i)*h, a.Left+w+2*keyGap
		} else {
			w = min(keyWidth*1.15, width/n)
			r.Left, r.Top, l.Main.Bottom = (a.Left+a.Right-n*w)/2+float64(i)*w, a.Bottom-h, a.Bottom-h-keyGap
		}
		r.Right, r.Bottom = r.Left+w, r.Top+h
		l.keys = append(l.keys, key{depth, r})
	}
	l.Camera = l.cage(0, l.root.Model).Frame(l.view(), l.Main)
}

func (l *Layout) drawKey(k key) []scene.Item {
	area := k.area
	area.Top, area.Bottom = area.Top+keyHeading, area.Bottom-keyGap
	if area.Bottom-area.Top < 60 || area.Right-area.Left < 90 {
		return nil // its labels would be all that showed
	}
	var items []scene.Item
	var top float64
	middle := (area.Left + area.Right) / 2
	heading := "each inner world"
	if k.depth < len(l.arranged.levels) {
		heading = "each middle world"
	}
	if k.depth == len(l.arranged.levels) && l.flat() {
		card := l.keyCard(area)
		items = l.cardAxes(card, area)
		top = card.Top - 4
		middle = (card.Left + card.Right) / 2
	} else {
		items, top = l.cageKey(k.depth, area)
	}
	return append(items, &scene.Text{
		Text: heading, Font: typeset.Tick, Color: l.Encoding.Theme.Muted, AlignX: 0.5, AlignY: 1,
		At: typeset.At(middle, max(top, area.Top)-6),
	})
}

// cageKey draws an empty box from the same side as the worlds are seen, and tells where its top is.
func (l *Layout) cageKey(depth int, area scene.Rect) (items []scene.Item, top float64) {
	v := l.view()
	v.Camera.Zoom = 0
	v.Camera.Pan = [2]float64{}
	v.Camera.Orthographic = true
	s := l.shapes[depth]
	for edge, side := range s.sides {
		if edge != 1 || !s.flat() {
			s.sides[edge] = max(side, 0.6*slices.Max(l.shapes[depth].sides[:])) // a short edge has no room for labels
		}
	}
	cage := l.cage(depth, centred(s.sides))
	camera := cage.Frame(v, area)
	items = l.backdrop(cage, camera)
	top = math.Inf(1)
	for _, item := range items {
		for _, p := range item.(*scene.Path).Points {
			top = min(top, float64(p.Y))
		}
	}
	texts, _ := cage.Labels(camera, area)
	for _, t := range texts {
		items = append(items, t)
		top = min(top, typeset.Bounds(t).Top)
	}
	return items, top
}

// keyCard places an empty plot, with room for its labels.
func (l *Layout) keyCard(area scene.Rect) scene.Rect {
	laid := layout.Lay(layout.Request{Encoding: l.Encoding, Bounds: area, NoLegend: true})
	card := laid.Areas[0]
	sides := l.shapes[len(l.arranged.levels)].sides
	width, height := card.Right-card.Left, card.Bottom-card.Top
	size := min(width/sides[0], height/sides[2])
	x, y := math.Floor((width-size*sides[0])/2), math.Floor((height-size*sides[2])/2)
	return scene.Rect{Left: card.Left + x, Top: card.Top + y, Right: card.Right - x, Bottom: card.Bottom - y}
}

// cardAxes gives the outline of a flat display, with ticks, labels and captions.
func (l *Layout) cardAxes(card, room scene.Rect) []scene.Item {
	axes := flat.NewAxes(l.Encoding, card.Right-card.Left, card.Bottom-card.Top)
	return append(axes.Around(flat.NewPlot(l.Encoding, card), [2]bool{true, true}), axes.Captions(card, room, axes.Margins)...)
}
