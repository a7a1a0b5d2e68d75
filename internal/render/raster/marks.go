package raster

import (
	"image"
	"math"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/scene"
)

const (
	radiusSteps  = 16 // stamps differ in radius by a pixel over this
	largestStamp = 12 // in radius; a larger mark is shaped where it falls
	smallestMark = 0.6
)

// marker draws marks from stamps, each made when first needed.
type marker struct {
	normals []vector // of a polygon's sides
	apothem float64  // the distance to those sides, for a radius of 1
	outline float64  // its width, or zero
	stamps  [largestStamp*radiusSteps + 1]*[phases * phases]markStamp
}

type markStamp struct{ body, outline *image.Alpha }

func (c canvas) marks(m *scene.Marks) error {
	if len(m.Radii) == 0 || len(m.Colors) == 0 {
		return nil
	}
	err := c.inBands(c.clip.Min.Y, c.clip.Max.Y, 64*len(m.Centres), func(top, bottom int) {
		band := c
		band.clip.Min.Y, band.clip.Max.Y = top, bottom
		band.pressMarks(m)
	})
	if err != nil {
		return err
	}
	return c.ctx.Err()
}

func (c canvas) pressMarks(m *scene.Marks) {
	k := newMarker(m, c.scale)
	outline := pixel.From(m.Outline)
	for i, centre := range m.Centres {
		if i%1024 == 0 && c.ctx.Err() != nil {
			return
		}
		size, colour := m.Mark(i)
		radius := clamp(float64(size)*c.scale, 0, maxSide)
		p := c.place(centre)
		reach := k.reach(radius) + 1
		inView := p.y+reach > float64(c.clip.Min.Y) && p.y-reach < float64(c.clip.Max.Y) &&
			p.x+reach > float64(c.clip.Min.X) && p.x-reach < float64(c.clip.Max.X)
		if !inView || radius == 0 {
			continue
		}
		at, phase := stand(p)
		stamp := k.stamp(radius, phase, c.clip.Sub(at))
		press(c.dst, c.clip, stamp.body, at, pixel.From(colour))
		if stamp.outline != nil {
			press(c.dst, c.clip, stamp.outline, at, outline)
		}
	}
}

func newMarker(m *scene.Marks, scale float64) *marker {
	k := new(marker)
	if m.Outline.A > 0 {
		k.outline = scene.OutlineWidth * scale
	}
	corners := m.Shape.Corners()
	for i, p := range corners { // the shapes are regular, so a side's middle lies along its normal
		q := corners[(i+1)%len(corners)]
		middle := vector{float64(p.X+q.X) / 2, float64(p.Y+q.Y) / 2}
		k.apothem = distance(vector{}, middle)
		k.normals = append(k.normals, vector{middle.x / k.apothem, middle.y / k.apothem})
	}
	return k
}

// reach is how far from its centre a mark can show.
func (k *marker) reach(radius float64) float64 {
	if k.normals == nil {
		return radius + smallestMark + k.outline/2
	}
	return 1.6*(radius+smallestMark) + k.outline
}

// stamp gives a mark's masks, at least as far as they lie in view.
func (k *marker) stamp(radius float64, phase image.Point, view image.Rectangle) markStamp {
	if radius > largestStamp {
		return k.shape(radius, phase, k.bounds(radius).Intersect(view))
	}
	step := max(int(radius*radiusSteps+0.5), 1)
	if k.stamps[step] == nil {
		k.stamps[step] = new([phases * phases]markStamp)
	}
	stamp := &k.stamps[step][phase.Y*phases+phase.X]
	if stamp.body == nil {
		radius = float64(step) / radiusSteps
		*stamp = k.shape(radius, phase, k.bounds(radius))
	}
	return *stamp
}

func (k *marker) bounds(radius float64) image.Rectangle {
	n := nearest(k.reach(radius))
	return image.Rect(-n, -n, n+1, n+1)
}

// shape makes a mark's masks from each pixel's distance to its edge.
func (k *marker) shape(radius float64, phase image.Point, r image.Rectangle) markStamp {
	// A mark that could slip between pixel centres is made fainter instead of smaller.
	strength := 255 * min(radius*radius/(smallestMark*smallestMark), 1)
	radius = max(radius, smallestMark)
	stamp := markStamp{body: image.NewAlpha(r)}
	if k.outline > 0 {
		stamp.outline = image.NewAlpha(r)
	}
	i := 0
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			d := k.outside(vector{float64(x) + 0.5 - float64(phase.X)/phases, float64(y) + 0.5 - float64(phase.Y)/phases}, radius)
			stamp.body.Pix[i] = uint8(clamp(0.5-d, 0, 1)*strength + 0.5)
			if k.outline > 0 {
				stamp.outline.Pix[i] = uint8(clamp(0.5+k.outline/2-math.Abs(d), 0, min(k.outline, 1))*strength + 0.5)
			}
			i++
		}
	}
	return stamp
}

// outside gives how far p is beyond the edge of a mark at the origin.
func (k *marker) outside(p vector, radius float64) float64 {
	if k.normals == nil {
		return distance(vector{}, p) - radius
	}
	d := 0.0
	for _, n := range k.normals {
		d = max(d, n.x*p.x+n.y*p.y)
	}
	return d - k.apothem*radius
}
