package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of an oddWord.
const (
	oddCells = 0
	oddBits  = 8
	oddWhole = 16
	oddStart = 24
	oddFirst = 28
	oddShift = 5
)

// address lets an argument or a result stay on the stack, as there are too few registers for them all.
func address(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func copyOf(from Op) GPVirtual {
	r := GP64()
	MOVQ(from, r)
	return r
}

// lister is the part of a scan that depends on the instruction set.
type lister interface {
	// begin takes the spot of a word's first sample.
	begin(start GPVirtual)
	// addRow takes one of the four rows around the cells: where its word is, and its near and far corners.
	addRow(row int, at Mem, near, far GPVirtual)
	// listSpots adds the set bits to a list.
	listSpots(list string, set GPVirtual)
	// listCases writes those of some cells from dst on, sums their corners, and tells which are ambiguous.
	listCases(dst Mem, cells GPVirtual) (ambiguous GPVirtual)
	// finish stores the sum of the corners.
	finish()
}

// scanWords emits a scan. Prepare runs before its loop.
func scanWords(name string, prepare func() lister) {
	TEXT(name, NOSPLIT, "func(words *uint32, count int, lower, upper *uint64, stride int, shift uint, lastWhole uint64, weights *[256]uint8, "+
		"x, y, z *uint32, cells *uint8, odd *byte) (nx, ny, nz, nCells, nOdd, corners int)")
	Pragma("noescape")
	Doc(name + " scans at least one word, none in the last row. Each list needs room for 64 entries a word.")
	l := prepare()
	for _, name := range []string{"nx", "ny", "nz", "nCells", "nOdd"} {
		MOVQ(U32(0), address(Return(name)))
	}
	done := zero()
	Label("word")
	word := GP64()
	MOVL(pointer("words").Idx(done, 4), word.As32())
	start, whole := locate(word)
	l.begin(start)
	listCells(l, start, cut(l, word, whole), whole)
	INCQ(done)
	CMPQ(done, address(Param("count")))
	JLT(LabelRef("word"))
	l.finish()
	VZEROUPPER()
	RET()
}

// locate returns the spot of a word's first sample, and the cells in it that lie within the row.
func locate(word GPVirtual) (start, whole GPVirtual) {
	stride := load("stride").(GPVirtual)
	MOVL(word.As32(), EAX)
	XORL(EDX, EDX)
	DIVL(stride.As32())
	start, whole = GP64(), GP64()
	SHLXQ(load("shift"), RAX, start)
	next := GP64()
	LEAQ(Mem{Base: RDX, Disp: 1}, next)
	MOVQ(I32(-1), whole)
	CMPQ(next, stride)
	CMOVQEQ(address(Param("lastWhole")), whole)
	SHLQ(U8(6), RDX)
	ORQ(RDX, start)
	return start, whole
}

// cut lists the cut edges of a word, and returns the cells that have any.
func cut(l lister, word, whole GPVirtual) (cells GPVirtual) {
	cells = zero()
	var near [4]GPVirtual
	var alongX GPVirtual
	for row := range near {
		at := pointer([]string{"lower", "upper"}[row/2])
		LEAQ(at.Idx(word, 8), at.Base)
		if row%2 == 1 {
			LEAQ(at.Idx(load("stride"), 8), at.Base)
		}
		near[row] = copyOf(at)
		far := copyOf(near[row])
		SHRQ(U8(1), copyOf(at.Offset(8)), far)
		l.addRow(row, at, near[row], far)
		XORQ(near[row], far)
		ANDQ(whole, far)
		ORQ(far, cells)
		if row == 2 {
			alongX = far
		}
	}
	XORQ(near[0], near[1])
	XORQ(near[2], near[3])
	XORQ(near[2], near[0])
	for _, set := range []GPVirtual{near[0], near[1], near[3]} { // if three sides of a square are uncut, so is the fourth
		ORQ(set, cells)
	}
	l.listSpots("x", alongX)
	l.listSpots("y", near[3])
	l.listSpots("z", near[0])
	return cells
}

// lengthen adds the number of set bits to the length of a list, and returns the length that it had.
func lengthen(length string, set GPVirtual) (before GPVirtual) {
	before = copyOf(address(Return(length)))
	n := GP64()
	POPCNTQ(set, n)
	ADDQ(before, n)
	MOVQ(n, address(Return(length)))
	return before
}

// listCells lists the cases, and notes the word if it has odd cells.
func listCells(l lister, start, cells, whole GPVirtual) {
	first := lengthen("nCells", cells)
	ambiguous := l.listCases(pointer("cells").Idx(first, 1), cells)
	odd, count := GP64(), address(Return("nOdd"))
	ANDNQ(cells, whole, odd)
	ORQ(ambiguous, odd)
	note := Mem{Base: copyOf(count)}
	SHLQ(U8(oddShift), note.Base)
	ADDQ(address(Param("odd")), note.Base)
	MOVQ(cells, note.Offset(oddCells))
	MOVQ(odd, note.Offset(oddBits))
	MOVQ(whole, note.Offset(oddWhole))
	MOVL(start.As32(), note.Offset(oddStart))
	MOVL(first.As32(), note.Offset(oddFirst))
	NEGQ(odd) // sets the carry unless there are none
	ADCQ(U8(0), count)
}
