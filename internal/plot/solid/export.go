package solid

import (
	"context"
	"errors"
	"image/color"
	"io"
	"iter"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/write/mesh"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// NeedsRanges reports whether the triangles of a frame depend on more of its encoding than the
// levels. Those of plain isosurfaces do not.
func NeedsRanges(f *transforms.Frame, e *encode.Encoding) bool {
	return slices.ContainsFunc(f.Layers, func(l *transforms.Layer) bool {
		return len(l.Shape) != 3 || joins(l) != 3 || slices.Contains(l.Shape, 1) || e.Find(l, mapping.Contour) == nil ||
			e.Find(l, mapping.Slices) != nil || secondChannel(e, l) != nil
	})
}

// WriteMesh writes the triangles of a frame in data coordinates, whole and unclipped, in the format of
// a file name extension. Isosurfaces go from their source to the file a slab at a time. A file that is
// a *mesh.Part gets only its share. It returns a note if the mesh is empty.
func WriteMesh(ctx context.Context, w io.WriteSeeker, extension, spoolDir string, f *transforms.Frame, e *encode.Encoding) (notes []string, err error) {
	ctx, end := timing.Begin(ctx, timing.Geometry)
	defer end()
	b := &builder{ctx: ctx, enc: e, Geometry: &Geometry{}, exact: true}
	if err := b.frame(f); err != nil {
		return nil, err
	}
	if !b.surfaced && b.Objects == nil && len(f.Layers) > 0 {
		return nil, NoTriangles()
	}
	// Colours and normals make a file larger, so it has them only where they say something.
	options := mesh.Options{SpoolDir: spoolDir, Normals: extension == ".glb" && b.Objects == nil}
	options.Colors = len(b.Objects)+len(b.sets) > 1 || slices.ContainsFunc(b.sets, func(s *levelSet) bool {
		return len(s.channel.Levels) > 1 || s.second != nil || s.channel.Settings.ByOrder
	}) || b.Objects != nil && slices.ContainsFunc(f.Layers, func(l *transforms.Layer) bool { return b.filling(l) != nil })
	write := func() error { return mesh.Write(w, extension, b.pieces(options, true, true), options) }
	if part, ok := w.(*mesh.Part); ok {
		leads := b.keep(part.Share)
		write = func() error { return part.Save(b.pieces(options, leads, false), options) }
	}
	err = write()
	if errors.Is(err, errMixedTypes) {
		// The whole mesh covers the part of it that was written.
		_, err = w.Seek(0, io.SeekStart)
		if err == nil {
			b.wide = true
			err = write()
		}
	}
	return b.Notes, err
}

// keep narrows the isosurfaces to a share of their layers, counted through one grid after another, and
// reports whether it is the share that has the other meshes too.
func (b *builder) keep(share stream.Share) bool {
	layers := 0
	for _, s := range b.sets {
		layers += s.between[1]
	}
	lo, hi := share.Of(layers)
	for _, s := range b.sets {
		n := s.between[1]
		s.between = [2]int{min(max(lo, 0), n), min(max(hi, 0), n)}
		lo, hi = lo-n, hi-n
	}
	return share.Number == 1
}

// pieces yields the meshes, if asked to, and then the isosurfaces. If they are the whole frame, it takes
// note if they have no triangle.
func (b *builder) pieces(o mesh.Options, meshes, whole bool) iter.Seq2[mesh.Piece, error] {
	return func(write func(mesh.Piece, error) bool) {
		yield := func(p mesh.Piece, err error) bool {
			_, end := timing.Begin(b.ctx, timing.Write)
			defer end()
			return write(p, err)
		}
		for i, object := range b.Objects {
			if meshes && !yield(packed(object.Solid.(*scene.Mesh), i, o.Colors), nil) {
				return
			}
		}
		first := len(b.Objects)
		found := b.Objects != nil
		var colors []uint8
		for _, s := range b.sets {
			for p, err := range s.pieces(b, o.Normals) {
				colors = colors[:0]
				if o.Colors && err == nil {
					colors = s.appendColors(colors, p.Surface, p.Values, len(p.Positions)/3)
				}
				found = found || len(p.Triangles) > 0
				piece := mesh.Piece{Positions: p.Positions, Normals: p.Normals, Colors: colors, Triangles: p.Triangles, Surface: first + p.Surface, Shared: p.Shared}
				if !yield(piece, err) || err != nil {
					return
				}
			}
			first += len(s.channel.Levels)
		}
		if whole && !found {
			b.Notes = append(b.Notes, "the mesh is empty: "+b.whyEmpty())
		}
	}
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

// packed returns a mesh without the points that no triangle uses, such as MISSING ones.
func packed(m *scene.Mesh, surface int, colored bool) mesh.Piece {
	p := mesh.Piece{Surface: surface}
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

func (b *builder) whyEmpty() string {
	if b.sets == nil {
		return "the frame has no surface"
	}
	c := b.sets[0].channel
	levels := make([]string, len(c.Levels))
	for i, level := range c.Levels {
		levels[i] = c.Text(level)
	}
	return c.Name() + " does not cross " + diag.List(levels)
}

// NoTriangles is the error of a frame that has no surface to write.
func NoTriangles() error {
	return diag.Errorf(diag.Pos{}, "the frame has no triangles to write as a mesh").
		Fix("use all of PX, PY and PZ: for a height surface, or for a 3-D grid with as: contour (--set R1.as=contour)")
}
