package export

import (
	"context"
	"image"
	"io"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/export/html"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/write/mesh"
	"github.com/avid/avid/internal/write/movie"
	"github.com/avid/avid/internal/write/png"
	"github.com/avid/avid/internal/write/svg"
)

// format is a kind of output. It has one of write and seek.
type format struct {
	write    func(output, context.Context, io.Writer) error
	seek     func(output, context.Context, io.WriteSeeker) error
	animated bool // it holds every frame
	joins    bool // it can be written in parts
}

var formats = map[string]format{
	".png":     {write: output.png},
	".svg":     {write: output.svg},
	".gif":     {write: output.movie, animated: true, joins: true},
	".apng":    {write: output.movie, animated: true, joins: true},
	".mp4":     {write: output.movie, animated: true, joins: true},
	".html":    {write: output.html, animated: true},
	".ply":     {seek: output.mesh, joins: true},
	".stl":     {seek: output.mesh, joins: true},
	".obj":     {seek: output.mesh, joins: true},
	".glb":     {seek: output.mesh, joins: true},
	".geojson": {write: output.geoJSON},
	".csv":     {write: output.csv},
}

// output is one file in the making.
type output struct {
	Options
	display   *display.Display
	state     display.State
	extension string
	share     *stream.Share // nil unless the file is a part
}

// Image draws a state of a display.
func Image(ctx context.Context, d *display.Display, state display.State) (*image.RGBA, error) {
	if err := checkPixels(state, 1); err != nil {
		return nil, err
	}
	picture, err := d.Draw(ctx, state)
	if err != nil {
		return nil, err
	}
	return picture.Image(ctx)
}

func (o output) png(ctx context.Context, w io.Writer) error {
	picture, err := Image(ctx, o.display, o.state)
	if err != nil {
		return err
	}
	return png.Write(ctx, w, picture, o.state.Scale)
}

func (o output) svg(ctx context.Context, w io.Writer) error {
	picture, err := o.display.Draw(ctx, o.state)
	if err != nil {
		return err
	}
	return svg.Write(ctx, w, sealed.Open(picture), o.state.Scale)
}

func (o output) movie(ctx context.Context, w io.Writer) error {
	if err := checkPixels(o.state, 2); err != nil { // a frame is encoded against the one before
		return err
	}
	frame := func(i int) (*scene.Scene, error) {
		picture, err := o.display.Draw(ctx, o.display.Step(i))
		if err != nil {
			return nil, err
		}
		return sealed.Open(picture), nil
	}
	colors, err := o.display.Colors(ctx, o.state)
	if err != nil {
		return err
	}
	options := movie.Options{Colors: colors, Scale: o.state.Scale, Rate: o.Rate, Progress: o.Progress, Share: o.share}
	options.AtOnce, err = framesAtOnce(ctx, o.display, o.state)
	if err != nil {
		return err
	}
	return movie.Write(ctx, w, movie.Format(o.extension), o.display.Frames(), frame, options)
}

func (o output) html(ctx context.Context, w io.Writer) error {
	atOnce, err := framesAtOnce(ctx, o.display, o.state)
	if err != nil {
		return err
	}
	return html.Write(ctx, w, o.display, html.Options{AtOnce: atOnce, Rate: o.Rate, Progress: o.Progress})
}

func (o output) mesh(ctx context.Context, w io.WriteSeeker) error {
	if o.share != nil {
		w = &mesh.Part{WriteSeeker: w, Share: *o.share}
	}
	return o.display.WriteMesh(ctx, w, o.extension, o.state)
}

func (o output) geoJSON(ctx context.Context, w io.Writer) error {
	return o.display.WriteGeoJSON(ctx, w, o.state)
}

func (o output) csv(ctx context.Context, w io.Writer) error {
	return o.display.WriteCSV(ctx, w, o.state)
}
