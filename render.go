package avid

import (
	"context"
	"image"

	"github.com/avid/avid/internal/export"
)

// Render writes the file that the path's extension stands for: a picture (.png, .svg), an animation
// (.gif, .apng, .mp4), a page (.html), triangles (.ply, .stl, .obj, .glb), contours (.geojson) or numbers (.csv). A
// pattern such as f%04d.png writes one file for each frame, from 0. Nothing is replaced until all is written.
func (f *Figure) Render(ctx context.Context, path string) error {
	target, err := export.NewTarget(path)
	if err != nil {
		return err
	}
	d, err := f.Display(ctx)
	if err != nil {
		return err
	}
	defer func() { f.note(d.Notes()...) }()
	f.note(target.Notes(d)...)
	return target.Write(ctx, d, export.Options{Inputs: f.inputs(), Rate: f.Mapping.Picture.FPS, Progress: f.Progress})
}

// Image draws the selected frame.
func (f *Figure) Image(ctx context.Context) (*image.RGBA, error) {
	d, err := f.Display(ctx)
	if err != nil {
		return nil, err
	}
	defer func() { f.note(d.Notes()...) }()
	d.SetStill()
	return export.Image(ctx, d, d.Start())
}
