package display

import (
	"context"
	"io"

	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/write/mesh"
	"github.com/avid/avid/transforms"
)

// writeTriangles writes a frame's surfaces in the format of a file name extension. A file that is a
// *mesh.Part gets only its share. It returns a note if the mesh is empty.
func writeTriangles(ctx context.Context, w io.WriteSeeker, extension, spoolDir string, f *transforms.Frame, e *encode.Encoding) (notes []string, err error) {
	ctx, end := timing.Begin(ctx, timing.Geometry)
	defer end()
	t, err := solid.NewTriangles(ctx, f, e)
	if err != nil {
		return nil, err
	}
	// Colours and normals make a file larger, so it has them only where they say something.
	options := mesh.Options{SpoolDir: spoolDir, Normals: extension == ".glb" && t.Smooth, Colors: t.Colored, Origin: t.Origin}
	t.Notes = append(t.Notes, options.Notes(extension)...)
	pieces := func(yield func(mesh.Piece, error) bool) {
		t.Pieces(ctx, options.Normals)(func(p solid.Piece, err error) bool {
			_, end := timing.Begin(ctx, timing.Write)
			defer end()
			return yield(mesh.Piece{Positions: p.Positions, Normals: p.Normals, Colors: p.Colors, Triangles: p.Triangles, Surface: p.Surface, Shared: p.Shared}, err)
		})
	}
	write := func() error { return mesh.Write(w, extension, pieces, options) }
	part, partial := w.(*mesh.Part)
	if partial {
		t.Keep(part.Share)
		write = func() error { return part.Save(pieces, options) }
	}
	err = write()
	if t.Retry(err) {
		_, err = w.Seek(0, io.SeekStart) // the whole mesh covers the part of it that was written
		if err == nil {
			err = write()
		}
	}
	if why := t.WhyEmpty(); why != "" && err == nil && !partial {
		return append(t.Notes, "the mesh is empty: "+why), nil
	}
	return t.Notes, err
}
