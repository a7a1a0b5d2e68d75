package raster3d

import "math"

// maxVeils bounds the translucent layers at one sample. The nearest are kept.
const maxVeils = 64

// fragment is a primitive at one sample: its nearness in the high half, and its id in the low one.
// Of two fragments, the greater is in front, so the order of drawing does not matter.
type fragment int64

// background is behind all else, and has the id 0.
var background = fragmentOf(-math.MaxFloat32, 0)

func fragmentOf(nearness float32, id uint32) fragment {
	return fragment(ordered(int32(math.Float32bits(nearness))))<<32 | fragment(id)
}

func (f fragment) nearness() float32 { return math.Float32frombits(uint32(ordered(int32(f >> 32)))) }
func (f fragment) id() uint32        { return uint32(f) }

// ordered turns the bits of a float into an integer that sorts as the float does, and back.
func ordered(bits int32) int32 { return bits ^ int32(uint32(bits>>31)>>1) }

// veil is a translucent fragment, in a list that runs towards the eye.
type veil struct {
	fragment
	next uint32 // zero at the end
}

// tile holds what covers the samples of a square of pixels, row of samples by row of samples.
type tile struct {
	pattern       *pattern
	left, top     int32 // its first pixel
	width, height int32

	opaque  [8 * tileSize * tileSize]fragment
	heads   [8 * tileSize * tileSize]uint32 // the farthest veil
	depths  [8 * tileSize * tileSize]uint8  // the number of veils
	veils   []veil                          // the first is not used
	stacked [1 + maxVeils]fragment
	queue   queue
	horizon horizon
	fog     fog
	shades  shades
}

// cover finds what covers the samples of tile i. It reports whether any primitive came near.
func (t *tile) cover(p *pass, i int) (touched bool) {
	t.pattern = p.pattern
	t.left, t.top = int32(i%p.columns*tileSize), int32(i/p.columns*tileSize)
	t.width, t.height = min(tileSize, int32(p.area.Dx())-t.left), min(tileSize, int32(p.area.Dy())-t.top)
	samples := t.height * tileSize << p.pattern.bits
	for s := range t.opaque[:samples] {
		t.opaque[s] = background
	}
	clear(t.heads[:samples])
	clear(t.depths[:samples])
	t.veils = append(t.veils[:0], veil{})

	t.queue.fill(p, i)
	t.horizon.reset()
	// Opaque primitives go first, so that no veil is kept behind them, and from front to back, so that
	// most of the hidden ones are never looked at.
	sinceSurvey := 0
	for rank, jobs := range t.queue.ranks {
		if sinceSurvey > worthASurvey && len(jobs) > 0 {
			t.horizon.survey(t)
			sinceSurvey = 0
		}
		for _, j := range jobs {
			if !t.horizon.hides(j.footprint) {
				t.coverPrimitive(&p.parts[j.part], int(j.primitive), rank >= opaqueRanks)
				if rank < opaqueRanks {
					sinceSurvey++
				}
			}
		}
		touched = touched || len(jobs) > 0
	}
	return touched
}

func (t *tile) coverPrimitive(pt *part, i int, translucent bool) {
	id := pt.firstID + uint32(i)
	if pt.mesh != nil {
		c := pt.mesh.Corners[3*i : 3*i+3]
		t.triangle(&pt.points[c[0]], &pt.points[c[1]], &pt.points[c[2]], id, translucent)
	} else {
		a, b := pt.ends(i)
		t.capsule(pt.points[a], pt.points[b], pt.radius(i), id, translucent)
	}
}

// rows returns the first and last row of the tile's samples between two heights in fixed point.
func (t *tile) rows(top, bottom int32) (first, last int32) {
	first, last = t.pattern.rows(top-t.top*unit, bottom-t.top*unit)
	return max(first, 0), min(last, t.height<<(t.pattern.bits&3)-1)
}

// put enters a fragment at a sample, unless something opaque hides it.
func (t *tile) put(sample int32, f fragment, translucent bool) {
	if f > t.opaque[sample] {
		if translucent {
			t.addVeil(sample, f)
		} else {
			t.opaque[sample] = f
		}
	}
}

// addVeil sorts a fragment into a sample's list. They come roughly from front to back, so most go first.
func (t *tile) addVeil(sample int32, f fragment) {
	link := &t.heads[sample]
	at := uint32(len(t.veils))
	switch {
	case t.depths[sample] < maxVeils:
		t.depths[sample]++
		t.veils = append(t.veils, veil{})
	case f < t.veils[*link].fragment:
		return
	default: // the farthest gives up its place
		at, *link = *link, t.veils[*link].next
	}
	for *link != 0 && t.veils[*link].fragment < f {
		link = &t.veils[*link].next
	}
	t.veils[at] = veil{f, *link}
	*link = at
}

// stack lists the fragments at a sample from the back to the front: the opaque one, and then the veils.
// The list lasts until the next call.
func (t *tile) stack(sample int32) []fragment {
	all := append(t.stacked[:0], t.opaque[sample])
	for v := t.heads[sample]; v != 0; v = t.veils[v].next {
		all = append(all, t.veils[v].fragment)
	}
	return all
}

// capsule covers the samples within a radius of a segment, as the front of a rod with round ends.
func (t *tile) capsule(a, b point, radius float32, id uint32, translucent bool) {
	reach := int32(radius*unit) + 1
	firstRow, lastRow := t.rows(min(a.y, b.y)-reach, max(a.y, b.y)+reach)
	ax, ay := float64(a.x-t.left*unit), float64(a.y-t.top*unit)
	dx, dy, r := float64(b.x-a.x), float64(b.y-a.y), float64(radius)*unit
	perLength := 1 / max(dx*dx+dy*dy, 1)
	for row := firstRow; row <= lastRow; row++ {
		y := float64(t.pattern.y(row)) - ay
		offset := t.pattern.offset(row)
		// Only the stretch of the segment within the radius of this row can reach it.
		from, to := 0.0, dx
		if dy != 0 {
			from, to = dx*clamp((y-r)/dy, 0, 1), dx*clamp((y+r)/dy, 0, 1)
		}
		first := max((int32(ax+min(from, to))-reach-offset+unit-2)>>fraction, 0)
		last := min((int32(ax+max(from, to))+reach-offset+1)>>fraction, t.width-1)
		for column := first; column <= last; column++ {
			x := float64(column*unit+offset) - ax
			along := clamp((x*dx+y*dy)*perLength, 0, 1)
			offX, offY := x-along*dx, y-along*dy
			if bulge := r*r - offX*offX - offY*offY; bulge > 0 {
				nearness := a.nearness + float32(along)*(b.nearness-a.nearness) + float32(math.Sqrt(bulge))/unit
				t.put(row*tileSize+column, fragmentOf(nearness, id), translucent)
			}
		}
	}
}

// clamp limits v, and gives low for NaN. It is cheaper than the built-in min and max of floats.
func clamp[T float32 | float64](v, low, high T) T {
	if v > high {
		return high
	}
	if v > low {
		return v
	}
	return low
}
