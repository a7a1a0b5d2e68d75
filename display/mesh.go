package display

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/plot/solid"
)

// WriteMesh writes the triangles of the first view's frame, in data coordinates, from the start of an
// empty file. The format is "ply", "stl", "obj" or "glb", with or without a dot. Isosurfaces stream: neither the volume
// nor the mesh is held, and if the levels were given the volume is read only once. Formats that need a
// temporary file put it beside one that has a Name, as an *os.File does.
func (d *Display) WriteMesh(ctx context.Context, file io.WriteSeeker, format string, s State) error {
	if d.views[0].kind != layout.Solid {
		return solid.NoTriangles()
	}
	frame, e, err := d.geometry(ctx, s)
	if err != nil {
		return err
	}
	if solid.NeedsRanges(frame, e) {
		st, err := d.newStage(ctx, s, 0, 0)
		if err != nil {
			return err
		}
		e = st.encoding
	}
	e = sliced(e, d.through(d.views[0], s))
	d.noteUnheard("a mesh holds whole surfaces", e, "as", "levels", "method", "colormap", "range", "scale", "colorby", "planes")
	var folder string
	if named, ok := file.(interface{ Name() string }); ok {
		folder = filepath.Dir(named.Name())
	}
	extension := "." + strings.ToLower(strings.TrimPrefix(format, "."))
	notes, err := writeTriangles(ctx, file, extension, folder, without(frame, s.Views[0].Hidden), e)
	d.note(notes...)
	return err
}
