package cube

import (
	"math"
	"math/bits"
	"sync/atomic"
)

// passage is what the interior test finds: none, or 1 + 2·diagonal + kind. Diagonal 0 joins the
// z edges at corners 0 and 3, diagonal 1 those at 1 and 2; kind is 1 if it runs through the inside.
type passage uint8

const passages = 5

// variants has the tilings of one ambiguous case, by joined faces and passage, as they are derived.
type variants struct {
	faces   uint8
	tilings [1 << len(faces)][passages]atomic.Pointer[Tiling]
}

var derived [256]atomic.Pointer[variants]

// classic stands in the table for a tiling that is the classic one.
var classic Tiling

// Trilinear tiles a cell with the topology of its trilinear interpolant, given the samples less the
// level. It returns nil if that is the classic tiling. A saddle exactly on the level is outside.
// The result is shared, and must not be changed.
func (c Case) Trilinear(values *[8]float64) *Tiling {
	v := derived[c].Load()
	if v == nil {
		derived[c].CompareAndSwap(nil, &variants{faces: c.ambiguousFaces()})
		v = derived[c].Load()
	}
	var joined uint8
	for rest := v.faces; rest != 0; rest &= rest - 1 {
		if f := bits.TrailingZeros8(rest); c.joins(&faces[f], values) {
			joined |= 1 << f
		}
	}
	// The commonest ambiguous cells have just the two corners on a face's diagonal, and never a tunnel.
	var through passage
	if n := bits.OnesCount8(uint8(c)); v.faces == 0 || n != 2 && n != 6 {
		through = interior(*values)
	}
	slot := &v.tilings[joined][through]
	t := slot.Load()
	if t == nil {
		t = c.derive(joined, through)
		slot.Store(t)
	}
	if t == &classic {
		return nil
	}
	return t
}

func (c Case) derive(joined uint8, through passage) *Tiling {
	if through != 0 {
		diagonal := int(through-1) / 2
		inside := (through-1)%2 == 1
		// On a z edge, the part of one kind reaches the corner of that kind.
		end := func(corner int) int {
			if c.inside(corner) != inside {
				return corner + 4
			}
			return corner
		}
		p, q := end(diagonal), end(3-diagonal)
		if c.inside(p) == inside && c.inside(q) == inside {
			if t, ok := c.tunnel(joined, p, q); ok {
				return &t
			}
		}
	}
	if joined == 0 {
		return &classic
	}
	t := c.discs(c.loops(joined))
	return &t
}

// joins is the asymptotic decider: the inside corners of an ambiguous face connect if its saddle is
// inside. It looks at that face alone, and not at its direction, so both cells decide alike.
func (c Case) joins(face *[4]int, values *[8]float64) bool {
	v := [4]float64{values[face[0]], values[face[1]], values[face[2]], values[face[3]]}
	moderate(v[:])
	if c.inside(face[0]) {
		return v[0]*v[2] > v[1]*v[3]
	}
	return v[1]*v[3] > v[0]*v[2]
}

// interior looks for a connection through the cell.
//
// Each slice across z is bilinear, and every part of it reaches one of its corners. So all connections
// are along the faces or across the saddle of a slice, which the sign of q(z) = v0·v3 − v1·v2 decides.
// Where the slices begin or cease to be ambiguous, the faces make the same connections as they do. A new
// one can thus appear only at the extremum of q, and that one slice is all that needs a test.
//
// Nothing is divided, so small whole numbers, where ties are common, are judged exactly.
func interior(v [8]float64) passage {
	moderate(v[:])
	d := [4]float64{v[4] - v[0], v[5] - v[1], v[6] - v[2], v[7] - v[3]}
	a := cross(d[0], d[3], d[1], d[2]) // q = a·z² + b·z + c
	b := cross(v[0], d[3], v[1], d[2]) + cross(v[3], d[0], v[2], d[1])
	above, below := -b, 2*a // the extremum is at z = above/below
	if a < 0 {
		above, below = b, -2*a
	}
	if above <= 0 || above >= below {
		return 0
	}
	inside := func(corner int) bool { return v[corner]*below > -d[corner]*above }
	first := inside(0)
	if inside(3) != first || inside(1) == first || inside(2) == first {
		return 0
	}
	c := cross(v[0], v[3], v[1], v[2])
	q := cross(4*a, c, b, b) * math.Copysign(1, a) // has the sign of q there
	switch {
	case first && q > 0:
		return 2
	case first:
		return 3
	case q < 0:
		return 4
	}
	return 1
}

// cross is p·q − r·s. The conversions forbid fused operations, which would break ties.
func cross(p, q, r, s float64) float64 { return float64(p*q) - float64(r*s) }

// moderate scales extreme values by a power of two, so that products of four of them stay in range.
func moderate(values []float64) {
	var size float64
	for _, v := range values {
		size += math.Abs(v)
	}
	if size > 0x1p-100 && size < 0x1p100 {
		return
	}
	_, exponent := math.Frexp(min(size, math.MaxFloat64))
	for i, v := range values {
		values[i] = math.Ldexp(max(-math.MaxFloat64, min(v, math.MaxFloat64)), -exponent)
	}
}
