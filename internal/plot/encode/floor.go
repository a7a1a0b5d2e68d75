package encode

import (
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/earth"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/transforms"
)

// Floor gives the coastlines and borders of a box that stands on longitude and latitude, or nil. They lie at
// the low end of Z, which for depths is the top, or else at the greatest pressure of the air.
func (e *Encoding) Floor() *transforms.Layer {
	const points = 500 // about the length of a box's edge
	if !e.overGlobe() || e.Axes[0].Scale.Kind == scale.Category || e.Axes[1].Scale.Kind == scale.Category {
		return nil
	}
	east := slices.IndexFunc(e.Axes[:], func(a *Axis) bool { return a.Role == data.Longitude })
	lon, lat := e.Axes[east].Scale, e.Axes[1-east].Scale
	m := atlas.Plate(e.earthSettings(), atlas.Box{{lon.Min, lon.Max}, {lat.Min, lat.Max}})
	view := m.View(m.Grain(points, points))
	cutter := m.Cutter(geo.LonLat, view.Grain)
	var at [2][]float64
	l := &transforms.Layer{Object: "coastlines", Joined: []bool{true}, Runs: []int{0}}
	for f, wanted := range [...]bool{earth.Land: m.Coastlines, earth.Lakes: m.Coastlines, earth.Borders: m.Borders} {
		if !wanted {
			continue
		}
		for xy := range view.Lines(earth.Feature(f)) {
			cutter.Line(xy, func(line []geo.Vertex) {
				for _, part := range m.Clip(line) {
					for _, v := range part {
						at = [2][]float64{append(at[0], v.X), append(at[1], v.Y)}
					}
					l.Runs = append(l.Runs, len(at[0]))
				}
			})
		}
	}
	if at[0] == nil {
		return nil
	}
	l.Shape = []int{len(at[0])}
	l.Space[east], l.Space[1-east] = []data.Column{data.NewColumn(at[0])}, []data.Column{data.NewColumn(at[1])}
	if z := e.Axes[2]; z.Role == data.Downward && z.Unit != "" && !strings.HasPrefix(z.Unit, "d") { // decibars are the ocean's
		if _, _, pressure := units.Convert(z.Unit, "Pa"); pressure {
			l.Space[2] = []data.Column{data.Constant(z.Scale.Max, l.Shape...)}
		}
	}
	return l
}
