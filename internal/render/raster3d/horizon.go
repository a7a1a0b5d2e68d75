package raster3d

import "math"

const (
	patchSize        = 4 // pixels
	patchesAside     = tileSize / patchSize
	opaqueRanks      = 8
	translucentRanks = 32
	// worthASurvey is the number of primitives that take about as long to draw as a survey of the horizon.
	worthASurvey = 150
)

// footprint bounds a primitive within a tile.
type footprint struct {
	nearest float32
	patch   uint16 // the one at its top left, or the last of a horizon if it spans more than two by two
	index   uint16 // in its batch
}

// job is a primitive to draw in a tile.
type job struct {
	footprint
	part, primitive int32
}

// queue has a tile's opaque primitives in ranks from front to back, and then its translucent ones likewise.
type queue struct {
	ranks [opaqueRanks + translucentRanks][]job
}

func (q *queue) fill(p *pass, tile int) {
	for i := range q.ranks {
		q.ranks[i] = q.ranks[i][:0]
	}
	// A sample of the primitives is enough to tell the range of depths.
	near, far := float32(-math.MaxFloat32), float32(math.MaxFloat32)
	for b := range p.batches {
		list := p.batches[b].tiles[tile]
		for i := 0; i < len(list); i += 16 {
			near, far = max(near, list[i].nearest), min(far, list[i].nearest)
		}
	}
	perDepth := 1 / (near - far + 1)
	for b := range p.batches {
		batch := &p.batches[b]
		pt := &p.parts[batch.part]
		for _, f := range batch.tiles[tile] {
			j := job{f, int32(batch.part), int32(batch.lo) + int32(f.index)}
			depth := clamp((near-f.nearest)*perDepth, 0, 0.999)
			rank := int(depth * opaqueRanks)
			if pt.sheer && pt.translucent(int(j.primitive)) {
				rank = opaqueRanks + int(depth*translucentRanks)
			}
			q.ranks[rank] = append(q.ranks[rank], j)
		}
	}
}

// horizon has, for each square of two by two patches of a tile, a nearness behind which nothing there
// can show. Its last entry is for the whole tile.
type horizon [patchesAside*patchesAside + 1]float32

func (h *horizon) reset() {
	for i := range h {
		h[i] = -math.MaxFloat32
	}
}

func (h *horizon) hides(f footprint) bool { return f.nearest < h[f.patch] }

// survey brings the horizon up to date with the tile's opaque samples.
func (h *horizon) survey(t *tile) {
	var farthest [patchesAside + 1][patchesAside + 1]fragment
	for y := range farthest {
		for x := range farthest[y] {
			farthest[y][x] = math.MaxInt64
		}
	}
	for row := range t.height << t.pattern.bits {
		patches := &farthest[row>>t.pattern.bits/patchSize]
		samples := (*[tileSize]fragment)(t.opaque[row*tileSize:])
		for x := range patchesAside {
			patches[x] = min(patches[x], samples[patchSize*x], samples[patchSize*x+1], samples[patchSize*x+2], samples[patchSize*x+3])
		}
	}
	whole := fragment(math.MaxInt64)
	for y := range patchesAside {
		for x := range patchesAside {
			square := min(farthest[y][x], farthest[y][x+1], farthest[y+1][x], farthest[y+1][x+1])
			h[y*patchesAside+x] = square.nearness()
			whole = min(whole, square)
		}
	}
	h[len(h)-1] = whole.nearness()
}

// patchOf returns the entry of a horizon that covers a rectangle, in fixed point from the tile's corner.
func patchOf(left, top, right, bottom int32) uint16 {
	const side = patchSize * unit
	x, y := uint32(max(left, 0))/side, uint32(max(top, 0))/side
	if max(min(uint32(right)/side, patchesAside-1)-x, min(uint32(bottom)/side, patchesAside-1)-y) > 1 {
		return patchesAside * patchesAside
	}
	return uint16(y*patchesAside + x)
}
