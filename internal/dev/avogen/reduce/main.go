// This program writes the assembly of package reduce. Each kernel takes blocks of 16 samples, as four
// vectors of float64, and has a form for each type of float.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	vectors   = 4
	unordered = U8(3) // comparisons
	ordered   = U8(7)
)

// float is the bits in a sample.
type float int

func main() {
	ConstraintExpr("!purego")
	for _, f := range []float{32, 64} {
		f.fold()
		f.zip()
		f.mark()
		f.bin()
	}
	Generate()
}

// begin opens a kernel. Its run calls body on each vector of each block.
func (f float) begin(name, parameters, results string) (run func(body func(k int, samples reg.VecVirtual), step func())) {
	TEXT(fmt.Sprint(name, int(f)), NOSPLIT, fmt.Sprintf("func(samples *float%d, blocks int, %s) %s", f, parameters, results))
	Pragma("noescape")
	src, blocks := Load(Param("samples"), GP64()), Load(Param("blocks"), GP64())
	return func(body func(int, reg.VecVirtual), step func()) {
		Label("block")
		for k := range vectors {
			v := YMM()
			if f == 32 {
				VCVTPS2PD(Mem{Base: src, Disp: 16 * k}, v)
			} else {
				VMOVUPD(Mem{Base: src, Disp: 32 * k}, v)
			}
			body(k, v)
		}
		step()
		ADDQ(U32(vectors*int(f)/2), src)
		DECQ(blocks)
		JNZ(LabelRef("block"))
	}
}

func end() {
	VZEROUPPER()
	RET()
}

func zero() reg.VecVirtual {
	v := YMM()
	VXORPD(v, v, v)
	return v
}

func broadcast(parameter string) reg.VecVirtual {
	v := YMM()
	VBROADCASTSD(Load(Param(parameter), XMM()), v)
	return v
}

// fold sums each lane's samples that are present, and counts them.
func (f float) fold() {
	run := f.begin("fold", "sums *[16]float64, counts *[4]int64", "")
	var sums [vectors]reg.VecVirtual
	for k := range sums {
		sums[k] = zero()
	}
	counts := zero()
	run(func(k int, v reg.VecVirtual) {
		present := YMM()
		VCMPPD(ordered, v, v, present)
		VANDPD(present, v, v)
		VADDPD(v, sums[k], sums[k])
		VPSUBQ(present, counts, counts)
	}, func() {})
	out := Load(Param("sums"), GP64())
	for k, sum := range sums {
		VMOVUPD(sum, Mem{Base: out, Disp: 32 * k})
	}
	VMOVDQU(counts, Mem{Base: Load(Param("counts"), GP64())})
	end()
}

// zip adds each sample that is present, times a weight, to its total. Gaps is not zero if some are MISSING.
func (f float) zip() {
	run := f.begin("zip", "totals *float64, weight float64", "(gaps uint32)")
	totals, weight, gaps := Load(Param("totals"), GP64()), broadcast("weight"), zero()
	run(func(k int, v reg.VecVirtual) {
		missing := YMM()
		VCMPPD(unordered, v, v, missing)
		VORPD(missing, gaps, gaps)
		VMULPD(weight, v, v)
		VANDNPD(v, missing, v)
		VADDPD(Mem{Base: totals, Disp: 32 * k}, v, v)
		VMOVUPD(v, Mem{Base: totals, Disp: 32 * k})
	}, func() { ADDQ(U32(32*vectors), totals) })
	mask := GP32()
	VMOVMSKPD(gaps, mask)
	Store(mask, ReturnIndex(0))
	end()
}

// mark adds a weight for each sample that is present.
func (f float) mark() {
	run := f.begin("mark", "weights *float64, weight float64", "")
	weights, weight := Load(Param("weights"), GP64()), broadcast("weight")
	run(func(k int, v reg.VecVirtual) {
		VCMPPD(ordered, v, v, v)
		VANDPD(weight, v, v)
		VADDPD(Mem{Base: weights, Disp: 32 * k}, v, v)
		VMOVUPD(v, Mem{Base: weights, Disp: 32 * k})
	}, func() { ADDQ(U32(32*vectors), weights) })
	end()
}

// bin writes floor(sample·perUnit + shift) − first, which is negative for NaN, and widens each lane's least
// and greatest of those.
func (f float) bin() {
	run := f.begin("bin", "places *int32, perUnit, shift, first float64, ends *[2][4]float64", "")
	places, ends := Load(Param("places"), GP64()), Load(Param("ends"), GP64())
	perUnit, shift, first := broadcast("perUnit"), broadcast("shift"), broadcast("first")
	low, high := YMM(), YMM()
	VMOVUPD(Mem{Base: ends}, low)
	VMOVUPD(Mem{Base: ends, Disp: 32}, high)
	run(func(k int, v reg.VecVirtual) {
		const down = U8(9)
		VMULPD(perUnit, v, v)
		VADDPD(shift, v, v)
		VROUNDPD(down, v, v)
		VSUBPD(first, v, v)
		VMINPD(low, v, low) // beside NaN, these give their first operand
		VMAXPD(high, v, high)
		whole := XMM()
		VCVTTPD2DQY(v, whole)
		VMOVDQU(whole, Mem{Base: places, Disp: 16 * k})
	}, func() { ADDQ(U32(16*vectors), places) })
	VMOVUPD(low, Mem{Base: ends})
	VMOVUPD(high, Mem{Base: ends, Disp: 32})
	end()
}
