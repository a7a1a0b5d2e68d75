package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// Each of these emits an instruction into a new register, so that kernels read as expressions.

func apply(instruction func(...operand.Op), a vector, b operand.Op) vector {
	result := build.YMM()
	instruction(b, a, result)
	return result
}

func add(a vector, b operand.Op) vector { return apply(build.VADDPD, a, b) }
func sub(a vector, b operand.Op) vector { return apply(build.VSUBPD, a, b) }
func mul(a vector, b operand.Op) vector { return apply(build.VMULPD, a, b) }
func div(a vector, b operand.Op) vector { return apply(build.VDIVPD, a, b) }
func and(a vector, b operand.Op) vector { return apply(build.VANDPD, a, b) }
func or(a vector, b operand.Op) vector  { return apply(build.VORPD, a, b) }
func xor(a vector, b operand.Op) vector { return apply(build.VXORPD, a, b) }
func abs(a vector) vector               { return and(a, pattern(signBit-1)) }
func sign(a vector) vector              { return and(a, pattern(signBit)) }

// atMost keeps NaN, since VMINPD then gives its second operand.
func atMost(a vector, limit float64) vector { return apply(build.VMINPD, load(limit), a) }

// mulAdd is ab + c, rounded once.
func mulAdd(a, b vector, c operand.Op) vector {
	result := build.YMM()
	build.VMOVAPD(b, result)
	build.VFMADD213PD(c, a, result)
	return result
}

func compare(a vector, predicate operand.U8, b operand.Op) vector {
	mask := build.YMM()
	build.VCMPPD(predicate, b, a, mask)
	return mask
}

// blend chooses by the sign bit of the mask.
func blend(mask, set, unset vector) vector {
	result := build.YMM()
	build.VBLENDVPD(mask, set, unset, result)
	return result
}

func load(x float64) vector {
	result := build.YMM()
	build.VMOVUPD(number(x), result)
	return result
}

func number(x float64) operand.Mem { return pattern(math.Float64bits(x)) }

var patterns = map[uint64]operand.Mem{}

// pattern is a constant in memory, once for each lane.
func pattern(bits uint64) operand.Mem {
	if _, known := patterns[bits]; !known {
		patterns[bits] = build.GLOBL(fmt.Sprintf("x%016x", bits), build.RODATA|build.NOPTR)
		for lane := range 4 {
			build.DATA(8*lane, operand.U64(bits))
		}
	}
	return patterns[bits]
}
