package data

import "slices"

// store is a slice of one native type. Its methods choose the type once, then loop.
type store interface {
	at(i int) float64
	native() any
	floats(dst []float64, offset, stride int)
	pack(view Column) store
	take(view Column, axis int, indices []int) store
	concat(parts []Column, blocks int) (store, bool)
}

type slice[T Number] []T

func (s slice[T]) at(i int) float64 { return float64(s[i]) }

func (s slice[T]) native() any { return []T(s) }

func (s slice[T]) floats(dst []float64, offset, stride int) {
	if stride == 1 {
		for i, v := range s[offset:][:len(dst)] {
			dst[i] = float64(v)
		}
		return
	}
	for i := range dst {
		dst[i] = float64(s[offset+i*stride])
	}
}

func (s slice[T]) pack(view Column) store {
	n := view.Len()
	if view.dense() {
		return s[view.offset : view.offset+n : view.offset+n]
	}
	packed := make(slice[T], 0, n)
	view.rows(func(offset, stride, n int) {
		if stride == 1 {
			packed = append(packed, s[offset:offset+n]...)
			return
		}
		if stride == 0 {
			packed = append(packed, slices.Repeat(s[offset:offset+1], n)...)
			return
		}
		for i := range n {
			packed = append(packed, s[offset+i*stride])
		}
	})
	return packed
}

func (s slice[T]) take(view Column, axis int, indices []int) store {
	src := s.pack(view).(slice[T])
	outer, length, inner := size(view.shape[:axis]), view.shape[axis], size(view.shape[axis+1:])
	taken := make(slice[T], 0, outer*len(indices)*inner)
	for o := range outer {
		block := src[o*length*inner:]
		for _, i := range indices {
			if inner == 1 {
				taken = append(taken, block[i])
			} else {
				taken = append(taken, block[i*inner:][:inner]...)
			}
		}
	}
	return taken
}

// concat interleaves the parts, each cut into the same number of blocks.
func (slice[T]) concat(parts []Column, blocks int) (store, bool) {
	packed := make([]slice[T], len(parts))
	total := 0
	for i, p := range parts {
		if _, alike := p.store.(slice[T]); !alike {
			return nil, false
		}
		packed[i] = p.packed().(slice[T])
		total += len(packed[i])
	}
	joined := make(slice[T], 0, total)
	for b := range blocks {
		for _, p := range packed {
			n := len(p) / blocks
			joined = append(joined, p[b*n:][:n]...)
		}
	}
	return joined, true
}
