package chunk

import "slices"

// patch is the overlap of a box and a chunk, in bytes: a run inside loops, innermost first.
type patch struct {
	to, from, run int
	loops         []loop
	whole         bool // it is all of the chunk that lies inside the array
}

type loop struct{ count, to, from int }

func newPatch(a *Array, start, count, index []int) patch {
	p := patch{run: a.Size, whole: true}
	toStride, fromStride := a.Size, a.Size
	for axis, length := range slices.Backward(a.Chunk) {
		origin := index[axis] * length
		lo, hi := max(origin, start[axis]), min(origin+length, start[axis]+count[axis])
		p.to, p.from = p.to+(lo-start[axis])*toStride, p.from+(lo-origin)*fromStride
		p.whole = p.whole && lo == origin && hi == min(origin+length, a.Shape[axis])
		if p.run == toStride && p.run == fromStride {
			p.run *= hi - lo
		} else if hi-lo > 1 {
			p.loops = append(p.loops, loop{hi - lo, toStride, fromStride})
		}
		toStride, fromStride = toStride*count[axis], fromStride*length
	}
	return p
}

func (p patch) runs(visit func(to, from, n int)) {
	if len(p.loops) == 0 {
		visit(p.to, p.from, p.run)
		return
	}
	outer := p.loops[len(p.loops)-1]
	p.loops = p.loops[:len(p.loops)-1]
	to, from := p.to, p.from
	for i := range outer.count {
		p.to, p.from = to+i*outer.to, from+i*outer.from
		p.runs(visit)
	}
}

// paste copies the overlap from a chunk's bytes, of which the first few may have been left off.
func (p patch) paste(dst, decoded []byte, leftOff int, fill []byte) {
	if decoded != nil {
		p.runs(func(to, from, n int) { copy(dst[to:to+n], decoded[from-leftOff:]) })
	} else if slices.ContainsFunc(fill, func(b byte) bool { return b != 0 }) {
		p.runs(func(to, _, n int) { repeat(dst[to:to+n], fill) })
	} else {
		p.runs(func(to, _, n int) { clear(dst[to : to+n]) })
	}
}

// end gives the offset in the chunk just after the overlap.
func (p patch) end() int {
	end := p.from + p.run
	for _, l := range p.loops {
		end += (l.count - 1) * l.from
	}
	return end
}

// repeat fills dst with copies of an element.
func repeat(dst, element []byte) {
	for n := copy(dst, element); n > 0 && n < len(dst); n *= 2 {
		copy(dst[n:], dst[:n])
	}
}
