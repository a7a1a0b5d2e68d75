package main

import (
	"encoding/binary"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// turn is how many entries of a list are written between two branches. Those past its end are of no account.
// Most words need one turn, so the branches are foreseen, as those of a loop over single bits are not.
const turn = 4

// avx2 makes the cases of 64 cells at once, by transposing their eight masks of corners, and picks from those.
type avx2 struct {
	cases   Mem           // 64 bytes, and a zero for the place of a bit that an empty word lacks
	order   VecVirtual    // interleaves the 32-bit lanes of two halves
	swaps   [3]VecVirtual // the bits that each step of a transposition moves
	rows    [2]VecVirtual // the word and the next, of an even or odd row, in the lower and the upper plane
	start   GPVirtual
	corners Mem
}

func newAVX2() lister {
	s := &avx2{cases: AllocLocal(72), order: YMM(), rows: [2]VecVirtual{YMM(), YMM()}, corners: address(Return("corners"))}
	MOVQ(U32(0), s.cases.Offset(64))
	MOVQ(U32(0), s.corners)
	VPMOVZXBD(table("interleaving", []byte{0, 4, 1, 5, 2, 6, 3, 7}), s.order)
	for i, bits := range []uint64{0x00aa00aa00aa00aa, 0x0000cccc0000cccc, 0x00000000f0f0f0f0} {
		s.swaps[i] = YMM()
		VPBROADCASTQ(table(fmt.Sprint("swap", i), binary.LittleEndian.AppendUint64(nil, bits)), s.swaps[i])
	}
	return s
}

func (s *avx2) begin(start GPVirtual) { s.start = start }

func (s *avx2) addRow(row int, at Mem, _, _ GPVirtual) {
	if v := s.rows[row%2]; row < 2 {
		VMOVDQU(at, v.AsX())
	} else {
		VINSERTI128(U8(1), at, v, v)
	}
	if row == 3 {
		s.makeCases()
	}
}

// makeCases gathers a byte of each mask into each 64-bit lane, and transposes the bits there.
func (s *avx2) makeCases() {
	near, next, far, even, odd := YMM(), YMM(), YMM(), YMM(), YMM()
	VPUNPCKLQDQ(s.rows[1], s.rows[0], near)
	VPUNPCKHQDQ(s.rows[1], s.rows[0], next)
	VPSRLQ(U8(1), near, far)
	VPSLLQ(U8(63), next, next)
	VPOR(next, far, far)
	VPUNPCKLBW(far, near, even)
	VPUNPCKHBW(far, near, odd)
	for half, unpack := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
		v, moved := YMM(), YMM()
		unpack(odd, even, v)
		VPERMD(v, s.order, v)
		for step, bits := range s.swaps {
			VPSRLQ(U8(7<<step), v, moved)
			VPXOR(v, moved, moved)
			VPAND(bits, moved, moved)
			VPXOR(moved, v, v)
			VPSLLQ(U8(7<<step), moved, moved)
			VPXOR(moved, v, v)
		}
		VMOVDQU(v, s.cases.Offset(32*half))
	}
}

// eachBit empties a set, and has write emit an entry of some size for the place of each bit.
func eachBit(label string, set GPVirtual, list Mem, size int, write func(place GPVirtual, entry Mem)) {
	at := Mem{Base: GP64()}
	LEAQ(list, at.Base)
	Label(label)
	for i := range turn {
		place := GP64()
		TZCNTQ(set, place)
		write(place, at.Offset(size*i))
		if i == turn-1 {
			ADDQ(U8(size*turn), at.Base)
		}
		BLSRQ(set, set)
	}
	JNE(LabelRef(label))
}

func (s *avx2) listSpots(list string, set GPVirtual) {
	eachBit("list_"+list, set, pointer(list).Idx(lengthen("n"+list, set), 4), 4, func(place GPVirtual, entry Mem) {
		ADDQ(s.start, place)
		MOVL(place.As32(), entry)
	})
}

func (s *avx2) listCases(dst Mem, cells GPVirtual) (ambiguous GPVirtual) {
	weights, sum := pointer("weights"), copyOf(s.corners)
	ambiguous = zero()
	eachBit("list_cases", copyOf(cells), dst, 1, func(place GPVirtual, entry Mem) {
		v := GP64()
		MOVBQZX(s.cases.Idx(place, 1), v)
		MOVB(v.As8(), entry)
		MOVBQZX(weights.Idx(v, 1), v)
		ADDQ(v, sum)
		SHRQ(U8(7), v) // the top bit of a weight marks an ambiguous case
		SHLXQ(place, v, v)
		ORQ(v, ambiguous)
	})
	marks := GP64()
	POPCNTQ(ambiguous, marks)
	SHLQ(U8(7), marks)
	SUBQ(marks, sum)
	MOVQ(sum, s.corners)
	return ambiguous
}

func (*avx2) finish() {}
