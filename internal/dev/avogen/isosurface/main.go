// This program writes the assembly of package isosurface. Each kernel has a twin in Go there, which says
// what it computes.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	expand()
	mixedWords()
	scanWords("scanWordsAVX2", newAVX2)
	scanWords("scanWordsAVX512", newAVX512)
	Generate()
}

func load(name string) Register { return Load(Param(name), GP64()) }

func pointer(name string) Mem { return Mem{Base: load(name)} }

func zero() GPVirtual {
	r := GP64()
	XORQ(r, r)
	return r
}

// table makes constant bytes.
func table(name string, content []byte) Mem {
	return ConstData(name, String(content))
}

// The layout of a recipe.
const (
	recipeCounter = 0
	recipeExtra   = 16
	recipeAdvance = 32
	recipeCorners = 40
	recipeShift   = 6
)

// expand keeps the eight counters in one register, and permutes them into the corners of a cell. It
// always stores sixteen, so that it never branches on the case.
func expand() {
	TEXT("expandAVX2", NOSPLIT, "func(dst *uint32, room int, cells *uint8, count int, at *[8]uint32, recipes *byte) (done, corners int)")
	Pragma("noescape")
	Doc("expandAVX2 stops early when there is room for fewer than sixteen corners.")
	dst, room, cells, count, at, recipes := pointer("dst"), load("room"), pointer("cells"), load("count"), pointer("at"), load("recipes")
	done, corners, cursor := zero(), zero(), YMM()
	VMOVDQU(at, cursor)
	SUBQ(U8(16), room)
	Label("cell")
	CMPQ(done, count)
	JGE(LabelRef("end"))
	CMPQ(corners, room)
	JGT(LabelRef("end"))
	index := GP64()
	MOVBQZX(cells.Idx(done, 1), index)
	SHLQ(U8(recipeShift), index)
	ADDQ(recipes, index)
	widened := func(offset int) VecVirtual {
		v := YMM()
		VPMOVZXBD(Mem{Base: index, Disp: offset}, v)
		return v
	}
	for half := range 2 {
		v := widened(recipeCounter + 8*half)
		VPERMD(cursor, v, v)
		VPADDD(widened(recipeExtra+8*half), v, v)
		VMOVDQU(v, dst.Idx(corners, 4).Offset(32*half))
	}
	VPADDD(widened(recipeAdvance), cursor, cursor)
	ADDQ(Mem{Base: index, Disp: recipeCorners}, corners)
	INCQ(done)
	JMP(LabelRef("cell"))
	Label("end")
	VMOVDQU(cursor, at)
	VZEROUPPER()
	Store(done, Return("done"))
	Store(corners, Return("corners"))
	RET()
}

// mixedWords tests four words a turn.
func mixedWords() {
	var places []byte // of the clear bits of each 4-bit number
	for set := range 16 {
		var row [4]byte
		n := 0
		for bit := range row {
			if set>>bit&1 == 0 {
				row[n] = byte(bit)
				n++
			}
		}
		places = append(places, row[:]...)
	}
	clearBits := table("clearBits", places)

	TEXT("mixedWordsAVX2", NOSPLIT, "func(dst *uint32, lower, upper *uint64, lo, hi, stride int) (n int)")
	Pragma("noescape")
	Doc("mixedWordsAVX2 needs hi-lo to be a positive multiple of four.")
	dst, word, end, stride := pointer("dst"), load("lo"), load("hi"), load("stride")
	rows := []Mem{pointer("lower"), pointer("upper"), {Base: GP64()}, {Base: GP64()}}
	LEAQ(rows[0].Idx(stride, 8), rows[2].Base)
	LEAQ(rows[1].Idx(stride, 8), rows[3].Base)
	n, lookup, nothing := zero(), GP64(), YMM()
	LEAQ(clearBits, lookup)
	VPXOR(nothing, nothing, nothing)
	Label("words")
	// The word after counts by its first bit alone, which is spread over the lane.
	combine := func(op func(a, b, c Op)) VecVirtual {
		here, next := YMM(), YMM()
		for i, v := range []VecVirtual{here, next} {
			VMOVDQU(rows[0].Idx(word, 8).Offset(8*i), v)
			for _, row := range rows[1:] {
				op(row.Idx(word, 8).Offset(8*i), v, v)
			}
		}
		VPSLLQ(U8(63), next, next)
		VPCMPGTQ(next, nothing, next)
		op(next, here, here)
		return here
	}
	some, every, even, list, base := combine(VPOR), combine(VPAND), GP64(), XMM(), XMM()
	VPCMPEQQ(some, every, some)
	VMOVMSKPD(some, even.As32())
	VPMOVZXBD(Mem{Base: lookup, Index: even, Scale: 4}, list)
	VMOVQ(word, base)
	VPBROADCASTD(base, base)
	VPADDD(base, list, list)
	VMOVDQU(list, dst.Idx(n, 4))
	POPCNTQ(even, even)
	SUBQ(even, n)
	ADDQ(U8(4), n)
	ADDQ(U8(4), word)
	CMPQ(word, end)
	JLT(LabelRef("words"))
	VZEROUPPER()
	Store(n, Return("n"))
	RET()
}
