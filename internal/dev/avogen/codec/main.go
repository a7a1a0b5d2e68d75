// This program writes the assembly of package codec.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	unshuffle()
	unshufflePairs()
	adler()
	Generate()
}

// unshuffle interleaves four planes of n bytes, 32 elements a block.
func unshuffle() {
	TEXT("unshuffleAVX2", NOSPLIT, "func(dst, src *byte, n, blocks int)")
	Pragma("noescape")
	dst, src := Load(Param("dst"), GP64()), Load(Param("src"), GP64())
	n, blocks := Load(Param("n"), GP64()), Load(Param("blocks"), GP64())
	third := GP64()
	LEAQ(Mem{Base: n, Index: n, Scale: 2}, third)

	Label("block")
	var planes, pairs, words [4]reg.VecVirtual
	for i, from := range []Mem{{Base: src}, {Base: src, Index: n, Scale: 1}, {Base: src, Index: n, Scale: 2}, {Base: src, Index: third, Scale: 1}} {
		planes[i], pairs[i], words[i] = YMM(), YMM(), YMM()
		VMOVDQU(from, planes[i])
	}
	for i := range 2 {
		VPUNPCKLBW(planes[2*i+1], planes[2*i], pairs[i])
		VPUNPCKHBW(planes[2*i+1], planes[2*i], pairs[2+i])
	}
	for i := range 2 {
		VPUNPCKLWD(pairs[2*i+1], pairs[2*i], words[2*i])
		VPUNPCKHWD(pairs[2*i+1], pairs[2*i], words[2*i+1])
	}
	for half, lanes := range []U8{0x20, 0x31} { // unpacking works within each half of a register
		for i := range 2 {
			out := YMM()
			VPERM2I128(lanes, words[2*i+1], words[2*i], out)
			VMOVDQU(out, Mem{Base: dst, Disp: 64*half + 32*i})
		}
	}
	ADDQ(U8(32), src)
	ADDQ(U32(128), dst)
	DECQ(blocks)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	RET()
}

// unshufflePairs interleaves two planes of n bytes, 32 elements a block.
func unshufflePairs() {
	TEXT("unshufflePairsAVX2", NOSPLIT, "func(dst, src *byte, n, blocks int)")
	Pragma("noescape")
	dst, src := Load(Param("dst"), GP64()), Load(Param("src"), GP64())
	n, blocks := Load(Param("n"), GP64()), Load(Param("blocks"), GP64())

	Label("block")
	first, second, low, high := YMM(), YMM(), YMM(), YMM()
	VMOVDQU(Mem{Base: src}, first)
	VMOVDQU(Mem{Base: src, Index: n, Scale: 1}, second)
	VPUNPCKLBW(second, first, low)
	VPUNPCKHBW(second, first, high)
	for half, lanes := range []U8{0x20, 0x31} {
		VPERM2I128(lanes, high, low, first)
		VMOVDQU(first, Mem{Base: dst, Disp: 32 * half})
	}
	ADDQ(U8(32), src)
	ADDQ(U8(64), dst)
	DECQ(blocks)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	RET()
}

// adler sums blocks of 32 bytes, in eight lanes of three sums: of the bytes, of the bytes of the blocks
// before each block, and of the bytes weighted by their distance from their block's end.
func adler() {
	weights := GLOBL("weights", RODATA|NOPTR)
	for i := range 32 {
		DATA(i, U8(32-i))
	}
	TEXT("adlerAVX2", NOSPLIT, "func(sums *[3][8]uint32, src *byte, blocks int)")
	Pragma("noescape")
	out, src, blocks := Load(Param("sums"), GP64()), Load(Param("src"), GP64()), Load(Param("blocks"), GP64())
	plain, earlier, weighted, zero, ones, bytes, part := YMM(), YMM(), YMM(), YMM(), YMM(), YMM(), YMM()
	for _, r := range []reg.VecVirtual{plain, earlier, weighted, zero} {
		VPXOR(r, r, r)
	}
	VPCMPEQW(zero, zero, ones)
	VPSRLW(U8(15), ones, ones)

	Label("block")
	VMOVDQU(Mem{Base: src}, bytes)
	VPADDD(plain, earlier, earlier)
	VPSADBW(zero, bytes, part)
	VPADDD(part, plain, plain)
	VPMADDUBSW(weights, bytes, part)
	VPMADDWD(ones, part, part)
	VPADDD(part, weighted, weighted)
	ADDQ(U8(32), src)
	DECQ(blocks)
	JNZ(LabelRef("block"))
	for i, sum := range []reg.VecVirtual{plain, earlier, weighted} {
		VMOVDQU(sum, Mem{Base: out, Disp: 32 * i})
	}
	VZEROUPPER()
	RET()
}
