// This program writes the assembly of package formula.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type vector = reg.VecVirtual

// step emits the instructions for four samples, and leaves the result in its first operand.
type step func(in []vector)

// The predicates of VCMPPD, none of them signalling.
const (
	equal      = operand.U8(0x00)
	unordered  = operand.U8(0x03)
	unequal    = operand.U8(0x04)
	less       = operand.U8(0x11)
	lessEqual  = operand.U8(0x12)
	notAtLeast = operand.U8(0x19)
	greater    = operand.U8(0x1e)
)

const signBit = 1 << 63

// unrolled is the widths of the loops of a cheap op.
var unrolled = []int{16, 4, 1}

func main() {
	build.ConstraintExpr("amd64,!purego")
	kernel("add", 2, unrolled, arithmetic(build.VADDPD))
	kernel("sub", 2, unrolled, arithmetic(build.VSUBPD))
	kernel("mul", 2, unrolled, arithmetic(build.VMULPD))
	kernel("div", 2, unrolled, arithmetic(build.VDIVPD))
	kernel("min", 2, unrolled, keepingNaN(arithmetic(build.VMINPD)))
	kernel("max", 2, unrolled, keepingNaN(arithmetic(build.VMAXPD)))
	kernel("less", 2, unrolled, keepingNaN(comparison(less)))
	kernel("lessEqual", 2, unrolled, keepingNaN(comparison(lessEqual)))
	kernel("equal", 2, unrolled, keepingNaN(comparison(equal)))
	kernel("unequal", 2, unrolled, keepingNaN(comparison(unequal)))
	kernel("neg", 1, unrolled, bitwise(build.VXORPD, signBit))
	kernel("abs", 1, unrolled, bitwise(build.VANDPD, signBit-1))
	kernel("sqrt", 1, unrolled, func() step { return func(in []vector) { build.VSQRTPD(in[0], in[0]) } })
	kernel("floor", 1, unrolled, rounding(1))
	kernel("ceil", 1, unrolled, rounding(2))
	kernel("select", 3, unrolled, selection)
	kernel("finite", 1, unrolled, finite)
	fill()
	functions()
	build.Generate()
}

func arithmetic(instruction func(...operand.Op)) func() step {
	return func() step { return func(in []vector) { instruction(in[1], in[0], in[0]) } }
}

func bitwise(instruction func(...operand.Op), bits uint64) func() step {
	return func() step {
		mask := constant(bits)
		return func(in []vector) { instruction(mask, in[0], in[0]) }
	}
}

func rounding(mode operand.U8) func() step {
	return func() step { return func(in []vector) { build.VROUNDPD(mode, in[0], in[0]) } }
}

func comparison(predicate operand.U8) func() step {
	return func() step {
		one := constant(math.Float64bits(1))
		return func(in []vector) {
			build.VCMPPD(predicate, in[1], in[0], in[0])
			build.VANDPD(one, in[0], in[0])
		}
	}
}

// keepingNaN sets every bit of the result, which makes it NaN, where either operand is NaN.
func keepingNaN(prepare func() step) func() step {
	return func() step {
		plain := prepare()
		return func(in []vector) {
			missing := build.YMM()
			build.VCMPPD(unordered, in[1], in[0], missing)
			plain(in)
			build.VORPD(missing, in[0], in[0])
		}
	}
}

func selection() step {
	zero := constant(0)
	return func(in []vector) {
		missing := build.YMM()
		build.VCMPPD(unordered, in[0], in[0], missing)
		build.VCMPPD(unequal, zero, in[0], in[0])
		build.VBLENDVPD(in[0], in[1], in[2], in[0])
		build.VORPD(missing, in[0], in[0])
	}
}

// finite relies on x - x being NaN exactly where x is NaN or infinite.
func finite() step {
	nan := constant(math.Float64bits(math.NaN()))
	return func(in []vector) {
		bad := build.YMM()
		build.VSUBPD(in[0], in[0], bad)
		build.VCMPPD(unordered, bad, bad, bad)
		build.VBLENDVPD(bad, nan, in[0], in[0])
	}
}

func constant(bits uint64) vector { return load(math.Float64frombits(bits)) }

// kernel emits one function. prepare runs before its loops, to load constants.
func kernel(name string, arity int, widths []int, prepare func() step) {
	build.TEXT(name+"AVX2", build.NOSPLIT, "func(dst, a, b, c []float64)")
	build.Pragma("noescape")
	var bases []reg.Register
	for _, parameter := range []string{"a", "b", "c"}[:arity] {
		bases = append(bases, build.Load(build.Param(parameter).Base(), build.GP64()))
	}
	compute := prepare()
	loops(widths, func(load func(base reg.Register) vector) vector {
		var in []vector
		for _, base := range bases {
			in = append(in, load(base))
		}
		compute(in)
		return in[0]
	})
}

func fill() {
	build.TEXT("fillAVX2", build.NOSPLIT, "func(dst []float64, value float64)")
	build.Pragma("noescape")
	all := build.YMM()
	build.Load(build.Param("value"), all.AsX())
	build.VBROADCASTSD(all.AsX(), all)
	loops(unrolled, func(func(reg.Register) vector) vector { return all })
}

// loops fills dst in steps of each width in turn. A single sample is broadcast to all
// lanes, so that the same instructions serve it.
func loops(widths []int, result func(load func(base reg.Register) vector) vector) {
	dst := build.Load(build.Param("dst").Base(), build.GP64())
	left := build.Load(build.Param("dst").Len(), build.GP64())
	index := build.GP64()
	build.XORQ(index, index)
	for _, width := range widths {
		name := map[int]string{16: "sixteen", 4: "four", 1: "one"}[width]
		build.Label(name)
		build.CMPQ(left, operand.U8(width))
		build.JL(operand.LabelRef(name + "Done"))
		for lane := 0; lane < width; lane += 4 {
			at := func(base reg.Register) operand.Mem {
				return operand.Mem{Base: base, Index: index, Scale: 8, Disp: 8 * lane}
			}
			out := result(func(base reg.Register) vector {
				v := build.YMM()
				if width == 1 {
					build.VBROADCASTSD(at(base), v)
				} else {
					build.VMOVUPD(at(base), v)
				}
				return v
			})
			if width == 1 {
				build.VMOVSD(out.AsX(), at(dst))
			} else {
				build.VMOVUPD(out, at(dst))
			}
		}
		build.ADDQ(operand.U8(width), index)
		build.SUBQ(operand.U8(width), left)
		build.JMP(operand.LabelRef(name))
		build.Label(name + "Done")
	}
	build.VZEROUPPER()
	build.RET()
}
