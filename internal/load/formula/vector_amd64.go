//go:build !purego

package formula

import (
	"math"

	"golang.org/x/sys/cpu"
)

func vectorise(all []kernel, fill func([]float64, float64)) ([]kernel, func([]float64, float64)) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return all, fill
	}
	for o, k := range map[op]kernel{
		opAdd: addAVX2, opSub: subAVX2, opMul: mulAVX2, opDiv: divAVX2, opNeg: negAVX2, opAbs: absAVX2, opSqrt: sqrtAVX2,
		opMin: minAVX2, opMax: maxAVX2, opFloor: floorAVX2, opCeil: ceilAVX2, opSelect: selectAVX2, opFinite: finiteAVX2,
		opLess: lessAVX2, opLessEqual: lessEqualAVX2, opEqual: equalAVX2, opUnequal: unequalAVX2,
		opExp: expAVX2, opLog: logAVX2, opErf: erfAVX2, opErfc: erfcAVX2,
		opSin: anyAngle(nearSinAVX2, math.Sin), opCos: anyAngle(nearCosAVX2, math.Cos),
	} {
		all[o] = k
	}
	return all, fillAVX2
}

// farAngle is the size beyond which the assembly returns an angle as it is.
const farAngle = 1 << 30

// anyAngle completes such a kernel with the library's function.
func anyAngle(near kernel, f func(float64) float64) kernel {
	return func(dst, a, _, _ []float64) {
		near(dst, a, nil, nil)
		if whole := len(dst) &^ 3; !anyFarAVX2(dst[:whole]) {
			dst = dst[whole:]
		}
		for i, x := range dst {
			if math.Abs(x) > farAngle {
				dst[i] = f(x)
			}
		}
	}
}
