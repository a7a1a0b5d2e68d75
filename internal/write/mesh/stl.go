package mesh

import (
	"fmt"
	"math"
)

// stl is binary STL, in which each triangle stands alone.
type stl struct{ Options }

func (f stl) header(total counts) []byte {
	text := "made by avid"
	if f.shifted() {
		text += ", origin " + f.spellOrigin()
	}
	return little.AppendUint32(fmt.Appendf(nil, "%-80.80s", text), uint32(total.triangles))
}

func (stl) limit(total counts) error {
	if total.triangles > math.MaxUint32 {
		return fmt.Errorf("the mesh has more than the %d triangles that STL can count; extract a part of the data", uint32(math.MaxUint32))
	}
	return nil
}

func (stl) add(out *output, p *Piece, _ numbering) error {
	const size = 50 // a normal, three positions, and two bytes that mean nothing
	return out.body.records(len(p.Triangles)/3, size, func(dst []byte, first int) {
		for t := 3 * first; len(dst) >= size; dst, t = dst[size:], t+3 {
			var normal [3]float32
			normal[0], normal[1], normal[2] = unit(p.area(t))
			putVector(dst, &normal)
			for n, vertex := range p.Triangles[t : t+3] {
				putVector(dst[12+12*n:], p.position(vertex))
			}
			dst[48], dst[49] = 0, 0
		}
	})
}
