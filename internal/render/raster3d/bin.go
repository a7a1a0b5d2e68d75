package raster3d

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/stream"
)

const batchSize = 1 << 14 // primitives

// pattern places the samples of a pixel, one on each of 2^bits evenly spaced rows. That lets a
// single rasteriser serve every quality: it sees a picture with more rows, each shifted sideways.
type pattern struct {
	bits                uint
	leftmost, rightmost int32    // of the offsets
	offsets             [8]int32 // of each row's sample from the pixel's left, in fixed point
}

var (
	centred = pattern{0, unit / 2, unit / 2, [8]int32{unit / 2}}
	// No two samples share a row or a column, so edges at any angle get eight shades.
	rooks = pattern{3, 16, 240, [8]int32{16, 112, 208, 48, 144, 240, 80, 176}}
)

// rows returns the first and last row of samples between two heights in fixed point.
func (p *pattern) rows(top, bottom int32) (first, last int32) {
	shift := (fraction - p.bits) & 31
	half := int32(1) << shift >> 1
	return (top + half - 1) >> shift, (bottom - half) >> shift
}

// y is the height of a row of samples, in fixed point.
func (p *pattern) y(row int32) int32 { return (2*row + 1) << ((fraction - 1 - p.bits) & 31) }

// offset is that of a row's samples from the left of their pixels, in fixed point.
func (p *pattern) offset(row int32) int32 { return p.offsets[row&(1<<(p.bits&3)-1)&7] }

// batch is a run of one part's primitives, sorted into tiles.
type batch struct {
	part   int
	lo, hi int
	tiles  [][]footprint // for each tile, the primitives that may touch it
}

// bin sorts all the primitives into tiles.
func (p *pass) bin(ctx context.Context) error {
	p.batches = p.batches[:0]
	for i := range p.parts {
		for lo := 0; lo < p.parts[i].count; lo += batchSize {
			p.batches = slices.Grow(p.batches, 1)[:len(p.batches)+1] // with the lists of an earlier pass
			b := &p.batches[len(p.batches)-1]
			b.part, b.lo, b.hi = i, lo, min(lo+batchSize, p.parts[i].count)
		}
	}
	return stream.For(ctx, len(p.batches), 1, func(i, _ int) error {
		b := &p.batches[i]
		b.tiles = stream.Resize(b.tiles, p.columns*p.rows)
		for t := range b.tiles {
			b.tiles[t] = b.tiles[t][:0]
		}
		if pt := &p.parts[b.part]; pt.mesh != nil {
			p.binTriangles(b, pt)
		} else {
			p.binRound(b, pt)
		}
		return nil
	})
}

func (p *pass) binTriangles(b *batch, pt *part) {
	points := pt.points
	corners := pt.mesh.Corners[3*b.lo : 3*b.hi]
	for i := 0; len(corners) >= 3; i, corners = i+1, corners[3:] {
		u, v, w := &points[corners[0]], &points[corners[1]], &points[corners[2]]
		left, right := min(u.x, v.x, w.x), max(u.x, v.x, w.x)
		top, bottom := min(u.y, v.y, w.y), max(u.y, v.y, w.y)
		// Many triangles of a fine mesh fall between the centres of pixels.
		if p.pattern.bits == 0 && ((right-unit/2)>>fraction-(left+unit/2-1)>>fraction)|((bottom-unit/2)>>fraction-(top+unit/2-1)>>fraction) < 0 {
			continue
		}
		if left != nowhere {
			p.place(b, i, left, top, right, bottom, nearest(u, v, w))
		}
	}
}

func (p *pass) binRound(b *batch, pt *part) {
	for i := b.lo; i < b.hi; i++ {
		from, to := pt.ends(i)
		u := pt.points[from]
		v := pt.points[to]
		radius := pt.radius(i) * unit
		if u.x != nowhere && v.x != nowhere && radius > 0 && radius < farthest {
			r := int32(radius) + 1
			p.place(b, i-b.lo, min(u.x, v.x)-r, min(u.y, v.y)-r, max(u.x, v.x)+r, max(u.y, v.y)+r, nearest(&u, &v, &v)+radius/unit)
		}
	}
}

// nearest returns a nearness that no interpolation between three points exceeds, even with its rounding.
func nearest(a, b, c *point) float32 {
	n := max(fragmentOf(a.nearness, 0), fragmentOf(b.nearness, 0), fragmentOf(c.nearness, 0)).nearness()
	return n + 0.05 + absolute(n)*1e-5
}

// place adds a primitive to the tiles under a rectangle in fixed point.
func (p *pass) place(b *batch, i int, left, top, right, bottom int32, nearest float32) {
	const side = tileSize * unit
	if right|bottom < 0 {
		return
	}
	lastColumn, lastRow := min(right/side, int32(p.columns-1)), min(bottom/side, int32(p.rows-1))
	for row := max(top, 0) / side; row <= lastRow; row++ {
		for column := max(left, 0) / side; column <= lastColumn; column++ {
			x := column * side
			y := row * side
			list := &b.tiles[int(row)*p.columns+int(column)]
			*list = append(*list, footprint{nearest, patchOf(left-x, top-y, right-x, bottom-y), uint16(i)})
		}
	}
}
