// This program writes the assembly of package classify. It has a module of its own, which keeps avo out
// of the dependencies of avid.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Predicates of the floating-point comparisons, which raise no exception.
const (
	less      = 0x11
	unordered = 0x03
)

const compareSignature = "func(mask *uint64, samples *byte, words int, limit, bias uint64) (missing bool)"

func main() {
	ConstraintExpr("!purego")
	for _, size := range []int{1, 2, 4} {
		name := fmt.Sprint("aboveInt", 8*size)
		compare(name+"AVX2", size, YMM, integersAVX2)
		compare(name+"AVX512", size, ZMM, integersAVX512)
	}
	for _, size := range []int{4, 8} {
		name := fmt.Sprint("Float", 8*size)
		compare("above"+name+"AVX2", size, YMM, floatsAVX2(less))
		compare("above"+name+"AVX512", size, ZMM, floatsAVX512)
		compare("missing"+name+"AVX2", size, YMM, floatsAVX2(unordered))
	}
	widen("Int8", VPMINSB, VPMAXSB)
	widen("Uint8", VPMINUB, VPMAXUB)
	widen("Int16", VPMINSW, VPMAXSW)
	widen("Uint16", VPMINUW, VPMAXUW)
	widen("Int32", VPMINSD, VPMAXSD)
	widen("Uint32", VPMINUD, VPMAXUD)
	widen("Float32", VMINPS, VMAXPS)
	widen("Float64", VMINPD, VMAXPD)
	Generate()
}

// word is the state of the loop that compares 64 samples a turn.
type word struct {
	size          int // of a sample
	mask, samples Mem
	limit, bias   VecVirtual
	missing       GPVirtual // not zero once a NaN has been seen
}

// compare emits a function whose loop has the given body.
func compare(name string, size int, vector func() VecVirtual, body func(word)) {
	TEXT(name, NOSPLIT, compareSignature)
	Pragma("noescape")
	w := word{size: size, mask: pointer("mask"), samples: pointer("samples"), limit: vector(), bias: vector(), missing: GP32()}
	words := Load(Param("words"), GP64())
	for i, name := range []string{"limit", "bias"} {
		lanes := []VecVirtual{w.limit, w.bias}[i]
		VMOVQ(Load(Param(name), GP64()), lanes.AsX())
		VPBROADCASTQ(lanes.AsX(), lanes)
	}
	XORL(w.missing, w.missing)
	Label("word")
	body(w)
	ADDQ(U32(64*size), w.samples.Base)
	ADDQ(U8(8), w.mask.Base)
	DECQ(words)
	JNZ(LabelRef("word"))
	VZEROUPPER()
	found := GP8()
	TESTL(w.missing, w.missing)
	SETNE(found)
	Store(found, Return("missing"))
	RET()
}

func pointer(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

// integersAVX2 has only signed comparisons, so the bias flips the top bit of unsigned samples.
func integersAVX2(w word) {
	above := func(n int) VecVirtual {
		v := YMM()
		VPXOR(w.samples.Offset(32*n), w.bias, v)
		bySize(w.size, VPCMPGTB, VPCMPGTW, VPCMPGTD, nil)(w.limit, v, v)
		return v
	}
	if w.size == 4 {
		for n := range 8 {
			storeSigns(w.mask.Offset(n), above(n))
		}
		return
	}
	for half := range 2 {
		v, bits := above(half*w.size), GP32()
		if w.size == 2 {
			VPACKSSWB(above(2*half+1), v, v)
			VPERMQ(U8(0b11011000), v, v) // packing interleaves the two halves
		}
		VPMOVMSKB(v, bits)
		MOVL(bits, w.mask.Offset(4*half))
	}
}

// storeSigns writes those of eight 32-bit lanes as a byte.
func storeSigns(dst Mem, v VecVirtual) {
	bits := GP32()
	VMOVMSKPS(v, bits)
	MOVB(bits.As8(), dst)
}

func integersAVX512(w word) {
	for n := range w.size {
		v, k := ZMM(), K()
		VPXORQ(w.samples.Offset(64*n), w.bias, v)
		bySize(w.size, VPCMPGTB, VPCMPGTW, VPCMPGTD, nil)(w.limit, v, k)
		storeMask(w, n, k)
	}
}

// storeMask writes the bits of the nth vector of a word.
func storeMask(w word, n int, k OpmaskVirtual) {
	bySize(w.size, KMOVQ, KMOVD, KMOVW, KMOVB)(k, w.mask.Offset(8*n/w.size))
}

// bySize chooses for samples of 1, 2, 4 or 8 bytes.
func bySize[T any](size int, one, two, four, eight T) T {
	return map[int]T{1: one, 2: two, 4: four, 8: eight}[size]
}

func floatsAVX2(predicate uint8) func(word) {
	return func(w word) {
		test, gaps := bySize(w.size, nil, nil, VCMPPS, VCMPPD), YMM()
		for pair := range w.size {
			a, b := YMM(), YMM()
			VMOVUPS(w.samples.Offset(64*pair), a)
			VMOVUPS(w.samples.Offset(64*pair+32), b)
			if pair == 0 {
				test(U8(unordered), a, b, gaps)
			} else {
				more := YMM()
				test(U8(unordered), a, b, more)
				VORPS(more, gaps, gaps)
			}
			test(U8(predicate), a, w.limit, a)
			test(U8(predicate), b, w.limit, b)
			if w.size == 4 {
				storeSigns(w.mask.Offset(2*pair), a)
				storeSigns(w.mask.Offset(2*pair+1), b)
				continue
			}
			VSHUFPS(U8(0b10001000), b, a, a) // half of each 64-bit answer is enough
			VPERMPD(U8(0b11011000), a, a)
			storeSigns(w.mask.Offset(pair), a)
		}
		bits := GP32()
		VMOVMSKPS(gaps, bits)
		ORL(bits, w.missing)
	}
}

func floatsAVX512(w word) {
	test, gaps := bySize(w.size, nil, nil, VCMPPS, VCMPPD), K()
	KXORW(gaps, gaps, gaps)
	for n := 0; n < w.size; n += 2 {
		pair, k := []VecVirtual{ZMM(), ZMM()}, K()
		for i, v := range pair {
			VMOVUPS(w.samples.Offset(64*(n+i)), v)
			test(U8(less), v, w.limit, k)
			storeMask(w, n+i, k)
		}
		test(U8(unordered), pair[0], pair[1], k)
		KORW(k, gaps, gaps)
	}
	bits := GP32()
	KMOVW(gaps, bits)
	ORL(bits, w.missing)
}

// widen emits the column-wise minimum and maximum of rows of at least 32 bytes. Lengths are in bytes.
func widen(sample string, least, greatest func(...Op)) {
	TEXT("widen"+sample+"AVX2", NOSPLIT, "func(low, high, rows *byte, width, length int)")
	Pragma("noescape")
	low, high, rows := pointer("low"), pointer("high"), pointer("rows")
	width, length := Load(Param("width"), GP64()), Load(Param("length"), GP64())
	column, last, at := GP64(), GP64(), GP64()
	lows, highs, v := YMM(), YMM(), YMM()
	XORQ(column, column)
	LEAQ(Mem{Base: width, Disp: -32}, last)
	Label("column")
	Comment("The last vector may overlap the one before, which does no harm.")
	CMPQ(column, last)
	CMOVQGT(last, column)
	VMOVDQU(low.Idx(column, 1), lows)
	VMOVDQU(high.Idx(column, 1), highs)
	MOVQ(column, at)
	Label("row")
	VMOVDQU(rows.Idx(at, 1), v)
	least(lows, v, lows) // in this order, a NaN loses
	greatest(highs, v, highs)
	ADDQ(width, at)
	CMPQ(at, length)
	JLT(LabelRef("row"))
	VMOVDQU(lows, low.Idx(column, 1))
	VMOVDQU(highs, high.Idx(column, 1))
	ADDQ(U8(32), column)
	CMPQ(column, width)
	JLT(LabelRef("column"))
	VZEROUPPER()
	RET()
}
