// Package raster draws a scene into an image.
//
// Large items are drawn in parallel bands of rows. No pixel depends on where the bands divide, so the
// image is the same for any number of threads. What lies out of view costs nothing, however far it is.
package raster

import (
	"context"
	"fmt"
	"image"
	"math"
	"sync"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/render/raster3d"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
)

// The limits of an image.
const (
	maxSide   = 1 << 15
	maxPixels = 1 << 27
)

// Size gives the pixels that a scene takes at a scale, or an error if there are none or too many.
func Size(s *scene.Scene, scale float64) (image.Point, error) {
	w, h := math.Round(float64(s.Width)*scale), math.Round(float64(s.Height)*scale)
	if scale > 0 && min(w, h) >= 1 && max(w, h) <= maxSide && w*h <= maxPixels {
		return image.Pt(int(w), int(h)), nil
	}
	return image.Point{}, diag.Errorf(diag.Pos{}, "cannot draw a picture of %.0f by %.0f pixels", w, h).
		Fix("choose a size and scale that give 1 to %d pixels a side, and at most %d million in all", maxSide, maxPixels/1_000_000)
}

// Draw renders a scene, with scale pixels to a point.
func Draw(ctx context.Context, s *scene.Scene, scale float64) (*image.RGBA, error) {
	return Redraw(ctx, nil, s, scale)
}

// Redraw is Draw into the memory of spare, an earlier result, if that is not nil and has the right size.
func Redraw(ctx context.Context, spare *image.RGBA, s *scene.Scene, scale float64) (*image.RGBA, error) {
	ctx, end := timing.Begin(ctx, timing.Raster)
	defer end()
	size, err := Size(s, scale)
	if err != nil {
		return nil, err
	}
	whole := image.Rectangle{Max: size}
	if spare == nil || spare.Rect != whole {
		spare = image.NewRGBA(whole)
	}
	work, _ := scratches.Get().(*scratch)
	if work == nil || work.size != size {
		work = &scratch{size: size}
	}
	c := canvas{ctx: ctx, dst: spare, scale: scale, clip: whole, scratch: work}
	err = c.inBands(0, size.Y, size.X*size.Y, func(top, bottom int) {
		for y := top; y < bottom; y++ {
			pixel.Fill(pixel.Row(c.dst, y), pixel.From(s.Background))
		}
	})
	if err == nil {
		err = c.items(s.Items)
	}
	if err != nil {
		return nil, err
	}
	scratches.Put(work) // only a drawing that ran to its end leaves it clean
	return spare, nil
}

// canvas is an image being drawn. Its methods take points; everything below them is in pixels.
type canvas struct {
	ctx   context.Context
	dst   *image.RGBA
	scale float64
	clip  image.Rectangle
	*scratch
}

// scratch is working memory for images of one size. Each part is made when first needed.
type scratch struct {
	size     image.Point
	lines    *coverage
	areas    *areas
	seams    *seams
	segments []segment
	bins     [][]uint32
}

var scratches sync.Pool

func (c canvas) items(items []scene.Item) error {
	for len(items) > 0 && !c.clip.Empty() {
		err := c.ctx.Err()
		if err != nil {
			return err
		}
		n := max(scene.Tiling(items), 1)
		if n > 1 {
			err = c.tiling(items[:n])
		} else {
			err = c.item(items[0])
		}
		if err != nil {
			return err
		}
		items = items[n:]
	}
	return nil
}

func (c canvas) item(item scene.Item) error {
	switch item := item.(type) {
	case *scene.Group:
		c.clip = c.clip.Intersect(Pixels(item.Clip, c.scale))
		return c.items(item.Items)
	case *scene.Path:
		if err := c.fill(item, nil); err != nil {
			return err
		}
		return c.stroke(item)
	case *scene.Marks:
		return c.marks(item)
	case *scene.Text:
		c.text(item)
		return nil
	case *scene.Cells:
		return c.cells(item)
	case *scene.Picture:
		return c.picture(item)
	case *scene.Triangles:
		return c.triangles(item)
	case *scene.World:
		return raster3d.Draw(c.ctx, c.dst.SubImage(c.clip).(*image.RGBA), item, c.scale)
	}
	return fmt.Errorf("cannot draw a %T", item)
}

// Pixels gives the pixels whose centres a rectangle covers.
func Pixels(r scene.Rect, scale float64) image.Rectangle {
	return image.Rect(nearest(r.Left*scale), nearest(r.Top*scale), nearest(r.Right*scale), nearest(r.Bottom*scale))
}

// nearest rounds a coordinate, and brings one that is huge or NaN to a safe distance outside any image.
func nearest(v float64) int {
	const far = 1 << 24
	if v > -far {
		return int(math.Floor(min(v, far) + 0.5))
	}
	return -far
}

// inBands calls draw on bands that make up the rows from top to bottom: one for each worker, if the
// cost, roughly in pixels, pays for waking them.
func (c canvas) inBands(top, bottom, cost int, draw func(top, bottom int)) error {
	const worthWaking = 1 << 16
	bands := min(stream.Workers(), cost/worthWaking)
	if bands <= 1 || bottom <= top {
		draw(top, bottom)
		return nil
	}
	return stream.For(c.ctx, bottom-top, (bottom-top+bands-1)/bands, func(lo, hi int) error {
		draw(top+lo, top+hi)
		return nil
	})
}
