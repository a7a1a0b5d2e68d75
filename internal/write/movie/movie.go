// Package movie writes a series of scenes as an animation.
//
// Frames are built, drawn and encoded in parallel and written in order. Only a few exist at once, so
// memory does not grow with their number.
package movie

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"image/color"
	"io"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/write/gif"
	"github.com/avid/avid/internal/write/mp4"
	"github.com/avid/avid/internal/write/png"
)

// Format is a kind of animation, named by its extension.
type Format string

// The formats. Only APNG keeps a translucent background; the others lay it on white.
const (
	GIF  Format = ".gif"
	APNG Format = ".apng"
	MP4  Format = ".mp4"
)

// The frame rates, in frames a second.
const (
	defaultRate = 10
	slowestRate = 0.01
	fastestRate = 240
)

// Options are the settings of an animation. The zero value is good.
type Options struct {
	Scale float64 // pixels to a point; 1 by default
	Rate  float64 // frames a second; 10 by default
	// Colors are those that any frame may need, such as a colour map's. A GIF's palette is chosen from
	// these and from a few of the frames.
	Colors []color.NRGBA
	// Progress, unless nil, is called after each frame is written, on the caller's goroutine.
	Progress func(done, total int)
	// AtOnce, unless zero, is the most frames that may be under way together.
	AtOnce int
	// Share, unless nil, is that of the frames to write, as a part for Join.
	Share *stream.Share
}

// encoder is one format's part in the work.
type encoder interface {
	// Encode gives the bytes of frame i, and may append them to buffer. It is called concurrently.
	// The first frame has no previous one.
	Encode(ctx context.Context, buffer []byte, i int, frame, previous *image.RGBA) ([]byte, error)
	// Write takes those bytes in order, and Close ends the file.
	io.WriteCloser
}

// Write animates the scenes 0 to frames-1, which must all have one size. It calls build concurrently,
// in roughly ascending order, after a first call for frame 0 and, for a GIF, a few others.
func Write(ctx context.Context, w io.Writer, format Format, frames int, build func(i int) (*scene.Scene, error), o Options) error {
	lo, hi := 0, frames
	if o.Share != nil {
		lo, hi = o.Share.Of(frames)
		if lo == hi {
			return nil
		}
	}
	o.Scale, o.Rate = cmp.Or(o.Scale, 1), cmp.Or(o.Rate, defaultRate)
	if possible := o.Rate >= slowestRate && o.Rate <= fastestRate; !possible {
		return diag.Errorf(diag.Pos{}, "cannot play %v frames a second", o.Rate).Fix("choose a rate from %v to %v", slowestRate, fastestRate)
	}
	if frames < 1 {
		return diag.Errorf(diag.Pos{}, "there are no frames to animate")
	}
	first, err := build(0)
	if err != nil {
		return err
	}
	f := film{Options: o, frames: frames, lo: lo, hi: hi, first: first, build: build, opaque: format != APNG || first.Background.A == 255}
	f.size, err = raster.Size(first, o.Scale)
	if err != nil {
		return err
	}

	switch format {
	case GIF:
		palette, err := f.palette(ctx)
		if err != nil {
			return err
		}
		return f.play(ctx, &gif.Animation{Writer: w, Palette: palette, Rate: o.Rate})
	case APNG:
		return f.play(ctx, &png.Animation{Writer: w, Frames: frames, Rate: o.Rate, Scale: o.Scale, Alpha: !f.opaque})
	case MP4:
		if o.Share != nil {
			return f.play(ctx, &reel{w, leader{int32(f.size.X), int32(f.size.Y), o.Rate, onWhite(first.Background)}})
		}
		video, err := mp4.Start(ctx, w, f.size, o.Rate, onWhite(first.Background))
		if err != nil {
			return err
		}
		defer video.Discard()
		return f.play(ctx, video)
	}
	return fmt.Errorf("%q is not a format of animation", format)
}

// film is the frames of an animation.
type film struct {
	Options
	frames int
	lo, hi int // the frames that are written
	first  *scene.Scene
	build  func(i int) (*scene.Scene, error)
	size   image.Point
	opaque bool
}

func (f *film) draw(ctx context.Context, spare *image.RGBA, i int) (_ *image.RGBA, err error) {
	s := f.first
	if i > 0 {
		s, err = f.build(i)
		if err != nil {
			return nil, err
		}
	}
	if s.Width != f.first.Width || s.Height != f.first.Height {
		return nil, fmt.Errorf("frame %d is %d by %d, but the first is %d by %d", i, s.Width, s.Height, f.first.Width, f.first.Height)
	}
	shown := *s
	if f.opaque {
		shown.Background = onWhite(s.Background)
	}
	return raster.Redraw(ctx, spare, &shown, f.Scale)
}

func onWhite(c color.NRGBA) color.NRGBA {
	p := pixel.Over(pixel.From(c), 0xffffffff)
	return color.NRGBA{uint8(p), uint8(p >> 8), uint8(p >> 16), 255}
}

// ahead is how many frames may be under way at once: enough to keep the workers busy, if they fit a budget.
func (f *film) ahead() int {
	const budget = 48 << 20 // bytes of images
	return min(cmp.Or(f.AtOnce, 2*stream.Workers()), max(budget/(4*f.size.X*f.size.Y), 2))
}

// palette suits frames from the start to the end. Drawing those twice costs little beside a long
// animation, and a short one can afford it.
func (f *film) palette(ctx context.Context) (*gif.Palette, error) {
	n := min(f.frames, 4)
	census := gif.Census{}
	spares := make([]*image.RGBA, min(f.ahead(), 2))
	err := stream.Ordered(ctx, n, len(spares), func(k int) (*image.RGBA, error) {
		return f.draw(ctx, spares[k%len(spares)], k*(f.frames-1)/max(n-1, 1))
	}, func(k int, frame *image.RGBA) error {
		census.Count(frame)
		spares[k%len(spares)] = frame
		return nil
	})
	if err != nil {
		return nil, err
	}
	census.Expect(f.Colors)
	return census.Palette(), nil
}
