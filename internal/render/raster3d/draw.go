// Package raster3d draws a scene.World with a tiled depth buffer.
//
// Points are projected once, and primitives are sorted into the tiles that they touch. Each tile
// then finds, on its own and in cache, the nearest opaque primitive at each sample and the
// translucent ones before it. Only what shows is shaded, once for each pixel and primitive, and
// is blended in the order of depth with the rays cast through volumes.
//
// Coverage is decided in fixed point, so a sample on an edge belongs to exactly one of the
// triangles that share it. At equal depths the later primitive wins. The result depends on
// neither the order of drawing nor the number of threads.
package raster3d

import (
	"context"
	"image"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
)

const tileSize = 64 // pixels

// pass is the state of one drawing. Its buffers are kept from one to the next.
type pass struct {
	lens          *scene.Lens
	scale         float64         // pixels for each point
	area          image.Rectangle // the pixels to draw
	pattern       *pattern
	columns, rows int // of tiles

	parts   []part
	clouds  []*cloud
	points  []point
	batches []batch
}

var (
	passes = sync.Pool{New: func() any { return new(pass) }}
	tiles  = sync.Pool{New: func() any { return new(tile) }}
)

// Draw paints a world over what is in dst, at scale pixels for each point.
func Draw(ctx context.Context, dst *image.RGBA, w *scene.World, scale float64) error {
	pixel := func(v float64) int { return int(math.Round(v * scale)) }
	clip := image.Rect(pixel(w.Rect.Left), pixel(w.Rect.Top), pixel(w.Rect.Right), pixel(w.Rect.Bottom)).Intersect(dst.Rect)
	if clip.Empty() {
		return nil
	}
	out := canvas{image: dst, clip: clip, block: 1}
	if w.Quality == scene.Coarse {
		out.block = 2
	}
	area := image.Rectangle{clip.Min.Div(out.block), clip.Max.Add(image.Pt(out.block-1, out.block-1)).Div(out.block)}

	p := passes.Get().(*pass)
	defer p.release()
	if err := p.prepare(ctx, w, area, scale/float64(out.block)); err != nil {
		return err
	}
	return stream.For(ctx, p.columns*p.rows, 1, func(i, _ int) error {
		t := tiles.Get().(*tile)
		defer tiles.Put(t)
		if t.cover(p, i) || len(p.clouds) > 0 {
			t.paint(p, out)
		}
		return nil
	})
}

// Hit is what shows at a point of the picture.
type Hit struct {
	Object    int      // its index in the world
	Primitive int      // the triangle, segment or ball; zero in a volume
	At        geom.Vec // in the solid's own coordinates
}

// Pick finds the nearest surface under a point of the scene. In a volume, that is the place where
// the ray becomes half opaque, or meets its maximum. The result is nil if nothing is there.
func Pick(ctx context.Context, w *scene.World, x, y float64) (*Hit, error) {
	// The world is moved to put that point at the centre of the only pixel.
	moved := *w
	moved.Quality = scene.Plain
	moved.Camera.Centre.X += float32(0.5 - x)
	moved.Camera.Centre.Y += float32(0.5 - y)
	p := passes.Get().(*pass)
	defer p.release()
	if err := p.prepare(ctx, &moved, image.Rect(0, 0, 1, 1), 1); err != nil {
		return nil, err
	}
	t := tiles.Get().(*tile)
	defer tiles.Put(t)
	t.cover(p, 0)
	front := slices.Max(t.stack(0))
	var hit *Hit
	nearness := front.nearness()
	if front.id() != 0 {
		part := p.partOf(front.id())
		hit = &Hit{Object: part.object, Primitive: int(front.id() - part.firstID)}
		nearness -= part.lift
	}
	for _, c := range p.clouds {
		t.fog.cast(p.lens, []*cloud{c}, 0.5, 0.5, nearness)
		if nearer, ok := t.fog.surface(c.Maximum); ok {
			hit = &Hit{Object: c.object}
			nearness = nearer
		}
	}
	if hit != nil {
		toSolid := w.Objects[hit.Object].Model.Inverse()
		hit.At = toSolid.Apply(p.lens.Unproject(0.5, 0.5, float64(nearness)))
	}
	return hit, nil
}

// prepare does all that comes before the tiles.
func (p *pass) prepare(ctx context.Context, w *scene.World, area image.Rectangle, scale float64) error {
	p.lens = scene.NewPixelLens(w.Camera, scale, area.Min)
	p.scale = scale
	p.area = area
	p.pattern = &centred
	// Pixels count from the area's corner.
	if w.Quality == scene.Smooth {
		p.pattern = &rooks
	}
	p.columns = (area.Dx() + tileSize - 1) / tileSize
	p.rows = (area.Dy() + tileSize - 1) / tileSize
	p.gather(w)
	if err := p.project(ctx); err != nil {
		return err
	}
	return p.bin(ctx)
}

// release returns the buffers to the pool, without the scene that they point to.
func (p *pass) release() {
	p.parts = nil
	p.clouds = nil
	passes.Put(p)
}
