package raster3d

import (
	"context"
	"image/color"
	"math"
	"slices"
	"sort"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
)

// Positions in the picture are in fixed point.
const (
	fraction = 8 // bits
	unit     = 1 << fraction
	farthest = 1 << 29 // keeps the products of differences within 64 bits
	nowhere  = math.MinInt32
)

// point is a projected position. Its x is nowhere if it cannot be drawn.
type point struct {
	x, y     int32
	nearness float32
}

// pixels returns the position in pixels.
func (p point) pixels() (x, y float32) { return float32(p.x) / unit, float32(p.y) / unit }

// part is an object of triangles, segments or balls, as one pass sees it. One of mesh, lines and balls is set.
type part struct {
	mesh  *scene.Mesh
	lines *scene.Lines
	balls *scene.Balls

	object    int
	firstID   uint32 // primitives are numbered through the whole world, from 1
	count     int
	positions [][3]float32
	points    []point
	colors    []color.NRGBA
	toEye     geom.Matrix
	normals   [3]vec // the rows of the map from the solid's normals to eye space
	lift      float32
	scale     float32 // pixels for each point
	sheer     bool    // some of it is translucent
}

// gather lists the world's objects as parts and clouds, and gives each part its room for points.
func (p *pass) gather(w *scene.World) {
	nextID := uint32(1)
	points := 0
	for i, o := range w.Objects {
		pt := part{object: i, firstID: nextID, toEye: p.lens.Eye.After(o.Model), lift: float32(o.Lift * p.scale), scale: float32(p.scale)}
		switch s := o.Solid.(type) {
		case *scene.Mesh:
			pt.mesh = s
			pt.positions = s.Points
			pt.colors = s.Colors
			pt.count = len(s.Corners) / 3
			pt.sheer = s.Texture != nil && !s.Texture.Opaque()
			pt.normals = normalRows(&pt.toEye)
		case *scene.Lines:
			pt.lines = s
			pt.positions = s.Points
			pt.colors = s.Colors
			pt.count = len(s.Ends) / 2
		case *scene.Balls:
			pt.balls = s
			pt.positions = s.Centres
			pt.colors = s.Colors
			pt.count = len(s.Centres)
		case *scene.Volume:
			if c := newCloud(p.lens, s, i, &pt.toEye, w.Quality, p.clouds); c != nil {
				p.clouds = append(p.clouds, c)
			}
		}
		if pt.count > 0 {
			pt.sheer = pt.sheer || slices.ContainsFunc(pt.colors, func(c color.NRGBA) bool { return c.A < 255 })
			p.parts = append(p.parts, pt)
			nextID += uint32(pt.count)
			points += len(pt.positions)
		}
	}
	p.points = stream.Resize(p.points, points)
	rest := p.points
	for i := range p.parts {
		n := len(p.parts[i].positions)
		p.parts[i].points, rest = rest[:n], rest[n:]
	}
}

// normalRows gives the map of normals, scaled so that float32 can hold its results.
func normalRows(toEye *geom.Matrix) (rows [3]vec) {
	m := toEye.Normals()
	k := 1 / max(m.Row(0).Len(), m.Row(1).Len(), m.Row(2).Len())
	for i := range rows {
		rows[i] = vecOf(m.Row(i).Times(k).Narrow())
	}
	return rows
}

func (p *pass) partOf(id uint32) *part {
	if len(p.parts) == 1 {
		return &p.parts[0]
	}
	return &p.parts[sort.Search(len(p.parts), func(i int) bool { return p.parts[i].firstID > id })-1]
}

func (p *pass) project(ctx context.Context) error {
	for i := range p.parts {
		pt := &p.parts[i]
		err := stream.For(ctx, len(pt.points), 1<<14, func(lo, hi int) error {
			pt.project(p.lens, lo, hi)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (pt *part) project(l *scene.Lens, lo, hi int) {
	m := &pt.toEye
	points := pt.points[lo:hi]
	positions := pt.positions[lo:hi]
	for i := range positions {
		a, b, c := float64(positions[i][0]), float64(positions[i][1]), float64(positions[i][2])
		x, y, nearness := l.Flatten(
			m[0][0]*a+m[0][1]*b+m[0][2]*c+m[0][3],
			m[1][0]*a+m[1][1]*b+m[1][2]*c+m[1][3],
			m[2][0]*a+m[2][1]*b+m[2][2]*c+m[2][3])
		if math.Abs(x) < farthest/unit && math.Abs(y) < farthest/unit {
			// The offset makes truncation round to the nearest.
			points[i] = point{int32(x*unit+(farthest+0.5)) - farthest, int32(y*unit+(farthest+0.5)) - farthest, float32(nearness) + pt.lift}
		} else {
			points[i] = point{x: nowhere}
		}
	}
}

// radius is half the width of segment or ball i, in pixels.
func (pt *part) radius(i int) float32 {
	if pt.lines != nil {
		return float32(pt.lines.Width) * pt.scale / 2
	}
	return entry(pt.balls.Radii, i) * pt.scale
}

// ends returns the two ends of segment i, or the centre of ball i twice.
func (pt *part) ends(i int) (a, b uint32) {
	if pt.lines != nil {
		return pt.lines.Ends[2*i], pt.lines.Ends[2*i+1]
	}
	return uint32(i), uint32(i)
}

// translucent reports whether something may show through primitive i.
func (pt *part) translucent(i int) bool {
	switch {
	case !pt.sheer || len(pt.colors) <= 1:
		return pt.sheer
	case pt.mesh != nil:
		c := pt.mesh.Corners[3*i:]
		return pt.colors[c[0]].A&pt.colors[c[1]].A&pt.colors[c[2]].A < 255
	}
	a, b := pt.ends(i)
	return pt.colors[a].A&pt.colors[b].A < 255
}

// entry reads a list that has one entry for all, or one for each.
func entry[T any](list []T, i int) T { return list[min(i, len(list)-1)] }
