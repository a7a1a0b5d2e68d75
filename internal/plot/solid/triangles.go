package solid

import (
	"context"
	"errors"
	"image/color"
	"iter"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// NeedsRanges reports whether the triangles of a frame depend on more of its encoding than the
// levels. Those of plain isosurfaces do not.
func NeedsRanges(f *transforms.Frame, e *encode.Encoding) bool {
	return slices.ContainsFunc(f.Layers, func(l *transforms.Layer) bool {
		return e.FormOf(l) != encode.Block || encode.Joins(l) != 3 || e.Find(l, mapping.Contour) == nil ||
			e.Find(l, mapping.Slices) != nil || secondChannel(e, l) != nil
	})
}

// Triangles are those of a frame in data coordinates, whole and unclipped, for a file of meshes.
type Triangles struct {
	// Colored tells that colours say something of them, and Smooth that they all have normals to give.
	Colored, Smooth bool
	Notes           []string
	Origin          [3]float64 // that their positions are counted from, so that float32 keeps those far from zero

	meshes []*scene.Mesh
	sets   []*levelSet // extracted only as they are asked for
	found  bool        // some piece has had a triangle
}

// Piece is a part of one surface, with a red, a green and a blue for each vertex if it is Colored.
type Piece struct {
	isosurface.Piece
	Colors []uint8
}

// NewTriangles builds a frame's surfaces, and leaves its isosurfaces to be streamed.
func NewTriangles(ctx context.Context, f *transforms.Frame, e *encode.Encoding) (*Triangles, error) {
	t := &Triangles{Origin: originOf(f)}
	b := &builder{ctx: ctx, enc: e, Geometry: &Geometry{}, exact: true, origin: t.Origin}
	b.through = chosenPlanes(e)
	for _, l := range f.Layers {
		if err := b.layer(l); err != nil {
			return nil, err
		}
		for _, c := range e.All(l, mapping.Contour) {
			block := e.FormOf(l) == encode.Block
			b.surfaced = b.surfaced || block
			if block && len(c.Levels) > 0 {
				t.sets = append(t.sets, b.levelSet(l, c))
			}
		}
	}
	if !b.surfaced && b.Objects == nil && len(f.Layers) > 0 {
		return nil, NoTriangles()
	}
	for _, o := range b.Objects {
		t.meshes = append(t.meshes, o.Solid.(*scene.Mesh))
	}
	t.Notes = b.Notes
	t.Smooth = t.meshes == nil
	t.Colored = len(t.meshes)+len(t.sets) > 1 || slices.ContainsFunc(t.sets, func(s *levelSet) bool {
		return len(s.channel.Levels) > 1 || s.second != nil || s.channel.Settings.ByOrder
	}) || t.meshes != nil && slices.ContainsFunc(f.Layers, func(l *transforms.Layer) bool { return b.filling(l) != nil })
	return t, nil
}

// Keep narrows the isosurfaces to a share of their layers, counted through one grid after another. The
// first share has the other meshes too.
func (t *Triangles) Keep(share stream.Share) {
	layers := 0
	for _, s := range t.sets {
		layers += s.between[1]
	}
	lo, hi := share.Of(layers)
	for _, s := range t.sets {
		n := s.between[1]
		s.between = [2]int{min(max(lo, 0), n), min(max(hi, 0), n)}
		lo, hi = lo-n, hi-n
	}
	if share.Number > 1 {
		clear(t.meshes) // they still count, so that the surfaces keep their numbers
	}
}

// Pieces yields the meshes, and then the isosurfaces a slab at a time.
func (t *Triangles) Pieces(ctx context.Context, normals bool) iter.Seq2[Piece, error] {
	return func(yield func(Piece, error) bool) {
		for i, m := range t.meshes {
			if m != nil && !yield(packed(m, i, t.Colored), nil) {
				return
			}
		}
		first := len(t.meshes)
		var colors []uint8
		for _, s := range t.sets {
			for p, err := range s.pieces(ctx, normals) {
				colors = colors[:0]
				if t.Colored && err == nil {
					colors = s.appendColors(colors, p.Surface, p.Values, len(p.Positions)/3)
				}
				t.found = t.found || len(p.Triangles) > 0
				p.Surface += first
				if !yield(Piece{p, colors}, err) || err != nil {
					return
				}
			}
			first += len(s.channel.Levels)
		}
	}
}

// Retry reports whether an error of Pieces is mended by asking for them again from the start.
func (t *Triangles) Retry(err error) bool {
	for _, s := range t.sets {
		s.wide = true
	}
	return errors.Is(err, errMixedTypes)
}

// WhyEmpty says why Pieces gave no triangle, or gives "" if it gave some.
func (t *Triangles) WhyEmpty() string {
	switch {
	case t.found || t.meshes != nil:
		return ""
	case t.sets == nil:
		return "the frame has no surface"
	}
	c := t.sets[0].channel
	levels := make([]string, len(c.Levels))
	for i, level := range c.Levels {
		levels[i] = c.Text(level)
	}
	return c.Name() + " does not cross " + diag.List(levels)
}

// packed returns a mesh without the points that no triangle uses, such as MISSING ones.
func packed(m *scene.Mesh, surface int, colored bool) Piece {
	p := Piece{Piece: isosurface.Piece{Surface: surface}}
	p.Positions = slices.Grow(p.Positions, 3*len(m.Points))
	p.Triangles = slices.Grow(p.Triangles, len(m.Corners))
	numbers := make([]uint32, len(m.Points)) // from 1
	for _, i := range m.Corners {
		if numbers[i] == 0 {
			p.Positions = append(p.Positions, m.Points[i][:]...)
			numbers[i] = uint32(len(p.Positions) / 3)
			if colored {
				p.Colors = appendRGB(p.Colors, m.Colors[i])
			}
		}
		p.Triangles = append(p.Triangles, numbers[i]-1)
	}
	return p
}

func (s *levelSet) appendColors(colors []uint8, level int, values []float32, vertices int) []uint8 {
	c := s.channel.LevelColor(level)
	for i := range vertices {
		if len(values) > 0 {
			c = s.color(values[i])
		}
		colors = appendRGB(colors, c)
	}
	return colors
}

func appendRGB(colors []uint8, c color.NRGBA) []uint8 { return append(colors, c.R, c.G, c.B) }

// NoTriangles is the error of a frame that has no surface to write.
func NoTriangles() error {
	return diag.Errorf(diag.Pos{}, "the frame has no triangles to write as a mesh").
		Fix("use all of PX, PY and PZ: for a height surface, or for a 3-D grid with as: contour (--set R1.as=contour)")
}
