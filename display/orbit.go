package display

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
)

// DegreesPerPoint is how far a drag turns a view of three dimensions.
const DegreesPerPoint = 0.4

func (p *solidPanels) gesture(_ context.Context, panel int, s *State, g Gesture) error {
	if g.Kind == Click {
		return nil
	}
	for i, v := range p.display.views {
		if i == p.index || v.kind == p.view.kind && sameAxes(v, p.view) {
			camera := &s.Views[i].Camera
			azimuth, elevation := solid.NewSetting(p.frames[panel], p.encoding, camera.Aspect).Angles(*camera)
			move(camera, g, p.layout.Areas[panel], azimuth, elevation)
		}
	}
	return nil
}

func sameAxes(a, b *view) bool {
	return !slices.ContainsFunc([]mapping.Atom{mapping.PX, mapping.PY, mapping.PZ}, func(axis mapping.Atom) bool {
		return !overlap(a.Dimension(axis).Names, b.Dimension(axis).Names)
	})
}

// move changes a camera that has some angles, within the limits that a mapping allows.
func move(c *mapping.Camera, g Gesture, area scene.Rect, azimuth, elevation float64) {
	const least, most, farthest = 0.05, 200, 1000
	dx, dy, height := g.At[0]-g.From[0], g.At[1]-g.From[1], max(area.Bottom-area.Top, 1)
	switch {
	case g.Kind == Wheel:
		zoom := cmp.Or(c.Zoom, 1)
		c.Zoom = min(max(zoom*math.Pow(zoomPerNotch, g.Notches), least), most)
		pointer := [2]float64{(g.At[0] - (area.Left+area.Right)/2) / height, ((area.Top+area.Bottom)/2 - g.At[1]) / height}
		for i, at := range pointer {
			c.Pan[i] = at + (c.Pan[i]-at)*c.Zoom/zoom
		}
	case g.Shift:
		c.Pan = [2]float64{c.Pan[0] + dx/height, c.Pan[1] - dy/height}
	default:
		c.Azimuth = new(math.Remainder(azimuth-dx*DegreesPerPoint, 360))
		c.Elevation = new(min(max(elevation+dy*DegreesPerPoint, -90), 90))
		// A turntable's box is framed for every azimuth, and so keeps its size as it turns.
		c.Turntable = max(c.Turntable, 1)
	}
	for i, pan := range c.Pan {
		c.Pan[i] = min(max(pan, -farthest), farthest)
	}
}
