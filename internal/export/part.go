package export

import (
	"context"
	"io"
	"path/filepath"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/atomicfile"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/write/mesh"
	"github.com/avid/avid/internal/write/movie"
)

// CheckDivisible fails unless the target can be written in parts.
func (t Target) CheckDivisible() error {
	if t.isSequence() || t.NeedsJoining() {
		return nil
	}
	return diag.Errorf(diag.Pos{File: t.path}, "one %s file cannot be written in parts", t.extension).
		Fix("write numbered frames such as f%%04d.png, an animation (.gif, .apng, .mp4) or a mesh")
}

// NeedsJoining reports whether the target is one file that Join makes from its parts. The parts of a
// sequence are its files themselves.
func (t Target) NeedsJoining() bool { return t.format.joins && !t.isSequence() }

// Survey has the display find the ranges that the target depends on, and writes nothing.
func (t Target) Survey(ctx context.Context, d *display.Display) (err error) {
	switch t.extension {
	case ".csv":
		return nil
	case ".geojson":
		return d.WriteGeoJSON(ctx, io.Discard, d.Step(0))
	}
	if mesh.Supports(t.extension) {
		return d.WriteMesh(ctx, &mesh.Part{}, t.extension, d.Start()) // the empty share
	}
	_, err = d.Colors(ctx, d.Start())
	return err
}

// WritePart writes one share of the target, and lists the files: some of a sequence, or else the one at
// path, for Join.
func (t Target) WritePart(ctx context.Context, d *display.Display, options Options, share stream.Share, path string) (files []string, err error) {
	var batch atomicfile.Batch
	defer batch.Discard()
	if t.isSequence() {
		lo, hi := share.Of(d.Frames())
		for i := lo; i < hi; i++ {
			files = append(files, t.pathOf(i))
		}
		err = t.writeFrames(ctx, &batch, d, options, lo, hi)
	} else {
		files = []string{path}
		err = t.writeFile(ctx, &batch, path, output{Options: options, display: d, state: d.Start(), share: &share})
	}
	if err != nil {
		return nil, err
	}
	return files, batch.Commit()
}

// Join writes a target that needs joining, from all its parts read end to end, and returns any notes.
func (t Target) Join(ctx context.Context, parts io.Reader) (notes []string, err error) {
	var batch atomicfile.Batch
	defer batch.Discard()
	err = batch.WriteSeekable(ctx, t.path, func(w io.WriteSeeker) error {
		if !mesh.Supports(t.extension) {
			return movie.Join(ctx, w, movie.Format(t.extension), parts)
		}
		empty, err := mesh.Join(w, t.extension, parts, filepath.Dir(t.path))
		if empty {
			notes = []string{"the mesh is empty: no part has a triangle"}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return notes, batch.Commit()
}
