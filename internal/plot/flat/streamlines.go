package flat

import (
	"context"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/streamline"
	"github.com/avid/avid/internal/stream/topology"
)

// linesOf gives the lines through a channel's seeds, or else evenly spaced ones.
func (s *canvas) linesOf(ctx context.Context, c *encode.Channel, field streamline.Field, options streamline.Options) ([]streamline.Line, error) {
	if c.Settings.Seeds == "" || s.Frame == nil {
		return streamline.Place(ctx, field, options)
	}
	var seeds []geom.Vec
	for _, l := range c.Seeds(s.Frame) {
		places := s.Places(l)
		if places[0] == nil || places[1] == nil {
			continue
		}
		ys := places[1][0].Floats()
		for i, x := range places[0][0].Floats() {
			y := ys[i]
			if plane := s.PlaneOf(l); s.Projected() && plane != nil {
				x, y = s.Map.Position(plane, x, y)
			}
			seeds = append(seeds, geom.Vec{s.rulers[0].wrap(s.rulers[0].at(x)), s.rulers[1].wrap(s.rulers[1].at(y))})
		}
	}
	lines, remark, err := streamline.Trace(ctx, field, options, seeds)
	if remark != "" {
		s.Note(c.Settings.Seeds + ": " + remark)
	}
	return lines, err
}

// onPolygons interpolates vectors on a mesh, in its own coordinates across the page and up it.
func (s *canvas) onPolygons(f *Figure, round bool, vectors streamline.Vectors) streamline.Field {
	m := encode.MeshOf(f.Layer)
	period := 0.0
	if round {
		period = geo.Turn
	}
	onPage := [3][]float64{m.Positions[s.Plane()[0]], m.Positions[s.Plane()[1]]}
	return streamline.Unstructured(&topology.Mesh{Cells: m.Cells, Positions: onPage, OnCells: m.OnCells}, period, vectors)
}

// meshFlow is flowField for a mesh that is not projected.
func (s *canvas) meshFlow(f *Figure, vectors streamline.Vectors) streamline.Field {
	field := s.onPolygons(f, s.Side(0).Role == data.Longitude, vectors)
	by := s.stretchOf()
	return func(point geom.Vec) (geom.Vec, float64, bool) {
		place := s.onPage([2]float64{point[0], point[1]})
		v, speed, ok := field(geom.Vec{place[0], place[1]})
		return geom.Vec{v[0] * by[0], v[1] * by[1]}, speed, ok
	}
}
