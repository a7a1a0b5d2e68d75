// This program writes the assembly of package block. Each kernel takes blocks of 16 samples.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

func main() {
	ConstraintExpr("!purego")
	unpack()
	contains()
	Generate()
}

// unpack writes sample·scale + offset.
func unpack() {
	TEXT("unpackAVX2", NOSPLIT, "func(dst *float64, src *int16, blocks int, scale, offset float64)")
	Pragma("noescape")
	dst, src, blocks := Load(Param("dst"), GP64()), Load(Param("src"), GP64()), Load(Param("blocks"), GP64())
	scale, offset := YMM(), YMM()
	VBROADCASTSD(Load(Param("scale"), XMM()), scale)
	VBROADCASTSD(Load(Param("offset"), XMM()), offset)

	Label("block")
	for k := range 4 {
		whole, v := XMM(), YMM()
		VPMOVSXWD(Mem{Base: src, Disp: 8 * k}, whole)
		VCVTDQ2PD(whole, v)
		VMULPD(scale, v, v)
		VADDPD(offset, v, v)
		VMOVUPD(v, Mem{Base: dst, Disp: 32 * k})
	}
	ADDQ(U8(32), src)
	ADDQ(U32(128), dst)
	DECQ(blocks)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	RET()
}

// contains gives a result other than zero if some sample equals the one wanted.
func contains() {
	TEXT("containsAVX2", NOSPLIT, "func(src *int16, blocks int, wanted *int16) uint32")
	Pragma("noescape")
	src, blocks := Load(Param("src"), GP64()), Load(Param("blocks"), GP64())
	wanted, equal, found := YMM(), YMM(), YMM()
	VPBROADCASTW(Mem{Base: Load(Param("wanted"), GP64())}, wanted)
	VPXOR(found, found, found)

	Label("block")
	VPCMPEQW(Mem{Base: src}, wanted, equal)
	VPOR(equal, found, found)
	ADDQ(U8(32), src)
	DECQ(blocks)
	JNZ(LabelRef("block"))
	mask := GP32()
	VPMOVMSKB(found, mask)
	Store(mask, ReturnIndex(0))
	VZEROUPPER()
	RET()
}
