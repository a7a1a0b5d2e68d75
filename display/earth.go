package display

// What is particular to maps.

import (
	"cmp"
	"context"
	"math"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/request"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// isBall reports whether the view is a map that turns.
func (v *view) isBall() bool {
	dimensions := encode.Dimensions(v.Dimensions)
	return dimensions.OnEarth() && atlas.Turns(dimensions.Earth().Projection)
}

// mapLook is zero but for a map, and the camera of worlds is theirs.
func (st *stage) mapLook() atlas.Look {
	if st.view.worlds != nil || !encode.Dimensions(st.view.Dimensions).OnEarth() {
		return atlas.Look{}
	}
	return atlas.LookOf(st.state.Camera, st.state.Turn)
}

// memo keeps what a map's frames and panels have in common. A probe may ask after the picture is done.
func (p *flatPanels) memo(ctx context.Context, panel int) func(string, any, func() (any, int, error)) (any, error) {
	type kept struct {
		value any
		bytes int
	}
	return func(name string, key any, build func() (any, int, error)) (any, error) {
		k, err := dataflow.Node[kept]{
			Kind: mapNode, Site: site{view: p.view, panel: panel, object: name, coarse: p.coarse}, Inputs: key,
			Fire: func(kept) (k kept, err error) {
				k.value, k.bytes, err = build()
				return k, err
			},
			Bytes: func(k kept) int64 { return int64(k.bytes) },
		}.Output(context.WithoutCancel(ctx), p.view.graph)
		return k.value, err
	}
}

// moveMap zooms and pans a projected map by its camera, or turns a ball, and so every view that is drawn alike.
func (p *flatPanels) moveMap(panel int, s *State, g Gesture) {
	if g.Kind == Click {
		return
	}
	m, area := p.encoding.Map, p.layout.Areas[panel]
	camera := p.state.Camera
	if g.Kind == Drag && m.Turns && !g.Shift {
		perPoint := m.Window.Size(1) / m.Page.PerDegree() / (area.Bottom - area.Top)
		camera.Azimuth = new(geo.Near(m.Centre[0]+geo.Turn*p.state.Turn-(g.At[0]-g.From[0])*perPoint, 0))
		camera.Elevation = new(min(max(m.Centre[1]+(g.At[1]-g.From[1])*perPoint, -90), 90))
	} else {
		g.Shift = true
		move(&camera, g, area, 0, 0)
	}
	for i, v := range p.display.views {
		if i == p.index || !p.display.isInset(i) && !p.display.isInset(p.index) && sameMap(v, p.view) {
			s.Views[i].Camera = camera
		}
	}
}

func sameMap(a, b *view) bool {
	one, other := encode.Dimensions(a.Dimensions), encode.Dimensions(b.Dimensions)
	return one.OnEarth() && a.worlds == nil && linked(one.Along(0), other.Along(0)) && one.Earth().Projection == other.Earth().Projection
}

// placeReadings gives where a sample of a projected map is: on its own plane, and on the earth.
func placeReadings(e *encode.Encoding, s encode.Sample) (all []Reading) {
	var place [2]float64
	var names [2]string
	plane := e.PlaneOf(s.Layer)
	for side, axis := range e.Plane() {
		if s.Place[axis] == nil {
			return nil
		}
		span := encode.Span(s.Place[axis])
		place[side] = (span[0] + span[1]) / 2
		own := &transforms.Dimension{Quantity: s.Layer.Quantity(axis)}
		names[side] = cmp.Or(own.Name, mapping.Axis(axis).String())
		if d := e.Along(side); len(d.Names) == 1 {
			names[side] = d.Names[0]
		}
		if !plane.Geographic() {
			text := scale.Digits(place[side], 8)
			all = append(all, Reading{names[side], text + unitText(own, text)})
			names[side] = [2]string{"longitude", "latitude"}[side]
		}
	}
	place[0], place[1] = plane.Inverse(place[0], place[1])
	for side, role := range [2]data.Role{data.Longitude, data.Latitude} {
		if !math.IsNaN(place[side]) {
			all = append(all, Reading{names[side], valueText(&scale.Scale{Role: role}, place[side])})
		}
	}
	return all
}

// consumeMapCamera refuses what a projected map cannot take from its camera.
func (st *stage) consumeMapCamera(l request.Ledger, camera request.Owner) {
	if st.encoding.Projected() && st.view.worlds == nil {
		l.Refuse(camera, "a map's is PXY.projection", "projection")
		l.Require(st.encoding.Map.Turns, camera, "only an orthographic map or the globe turns", "azimuth", "elevation", "turntable")
	}
}

// onMap reports whether an inset and its host are both maps, and either is projected.
func (st *stage) onMap() bool {
	own, host := st.encoding, st.host.encoding
	return own.Map != nil && host.Map != nil && (own.Projected() || host.Projected()) && st.view.worlds == nil && st.host.view.worlds == nil
}

// locates reports whether an inset shows more of the earth than its host.
func (st *stage) locates() bool {
	own, host := st.encoding.Map.Places, st.host.encoding.Map.Places
	return own.Size(0)*own.Size(1) > host.Size(0)*host.Size(1)
}

// locator outlines the host on such an inset.
func (st *stage) locator() []scene.Item {
	if st.host == nil || !st.onMap() || !st.locates() {
		return nil
	}
	return []scene.Item{st.plot(st.layout.Areas[0]).Locate(st.host.plot(st.host.layout.Areas[0]), nil)}
}

// floor gives the coastlines of a box, or nil. Worlds, which hold many small boxes, have none.
func (p *solidPanels) floor(ctx context.Context, setting solid.Setting, rank int) (*solid.Geometry, error) {
	if p.view.worlds != nil || p.encoding.Axes[0].Role == data.Plain {
		return nil, nil
	}
	return dataflow.Node[*solid.Geometry]{
		Kind: mapNode, Site: site{view: p.view}, Inputs: inputs{encoding: p.encoding, box: setting, rank: rank},
		Fire: func(*solid.Geometry) (*solid.Geometry, error) {
			if l := p.encoding.Floor(); l != nil {
				return setting.Extract(ctx, l, rank, p.encoding, nil)
			}
			return nil, nil
		},
	}.Output(ctx, p.view.graph)
}
