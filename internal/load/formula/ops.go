package formula

import (
	"math"
	"slices"
)

// op is a primitive on numbers. NaN is MISSING, and every op but opSelect and opIsMissing passes it on.
type op uint8

const (
	opAdd op = iota
	opSub
	opMul
	opDiv
	opMod
	opPow
	opLess
	opLessEqual
	opEqual
	opUnequal
	opNeg
	opSelect
	opFinite
	opMin
	opMax
	opAbs
	opSqrt
	opFloor
	opCeil
	opIsMissing
	opSin
	opCos
	opExp
	opLog
	opErf
	opErfc
)

// opAll joins any number of tests with `and`. It is no primitive, and becomes opSelects in the graph.
const opAll op = math.MaxUint8

func (o op) compares() bool { return o >= opLess && o <= opUnequal }

// is reports whether an op is one of some functions.
func (o op) is(names ...string) bool { return slices.Contains(names, primitives[o].name) }

// primitive defines an op.
type primitive struct {
	name  string
	arity int
	apply func(a, b, c float64) float64
}

func unary(name string, f func(float64) float64) primitive {
	return primitive{name, 1, func(a, _, _ float64) float64 { return f(a) }}
}

// binary gives MISSING if either operand is.
func binary(name string, f func(a, b float64) float64) primitive {
	return primitive{name, 2, func(a, b, _ float64) float64 {
		if math.IsNaN(a) || math.IsNaN(b) {
			return math.NaN()
		}
		return f(a, b)
	}}
}

// primitives is indexed by op. From opMin on, each is a function of the language under its name.
var primitives = append([]primitive{
	opAdd:       binary("+", func(a, b float64) float64 { return a + b }),
	opSub:       binary("-", func(a, b float64) float64 { return a - b }),
	opMul:       binary("*", func(a, b float64) float64 { return a * b }),
	opDiv:       binary("/", func(a, b float64) float64 { return a / b }),
	opMod:       binary("%", modulo),
	opPow:       binary("^", power),
	opLess:      binary("<", func(a, b float64) float64 { return choose(a < b, 1, 0) }),
	opLessEqual: binary("<=", func(a, b float64) float64 { return choose(a <= b, 1, 0) }),
	opEqual:     binary("==", func(a, b float64) float64 { return choose(a == b, 1, 0) }),
	opUnequal:   binary("!=", func(a, b float64) float64 { return choose(a != b, 1, 0) }),
	opNeg:       unary("-", func(a float64) float64 { return -a }),
	opSelect:    {"where", 3, func(a, b, c float64) float64 { return choose(math.IsNaN(a), a, choose(a != 0, b, c)) }},
	opFinite:    unary("finite", func(a float64) float64 { return choose(isFinite(a), a, math.NaN()) }),
	opMin:       binary("min", func(a, b float64) float64 { return choose(a < b, a, b) }),
	opMax:       binary("max", func(a, b float64) float64 { return choose(a > b, a, b) }),
	opAbs:       unary("abs", math.Abs),
	opSqrt:      unary("sqrt", math.Sqrt),
	opFloor:     unary("floor", math.Floor),
	opCeil:      unary("ceil", math.Ceil),
	opIsMissing: unary("ismissing", func(a float64) float64 { return choose(isFinite(a), 0, 1) }),
	opSin:       unary("sin", math.Sin),
	opCos:       unary("cos", math.Cos),
	opExp:       unary("exp", exponential),
	opLog:       unary("log", logarithm),
	opErf:       unary("erf", math.Erf),
	opErfc:      unary("erfc", math.Erfc),
},
	unary("tan", math.Tan), unary("asin", math.Asin), unary("acos", math.Acos), unary("atan", math.Atan), binary("atan2", math.Atan2),
	unary("sinh", math.Sinh), unary("cosh", math.Cosh), unary("tanh", math.Tanh),
	unary("asinh", math.Asinh), unary("acosh", math.Acosh), unary("atanh", math.Atanh),
	unary("expm1", math.Expm1), unary("cbrt", math.Cbrt),
	unary("log2", math.Log2), unary("log10", commonLogarithm), unary("log1p", math.Log1p),
	unary("erfinv", math.Erfinv), unary("gamma", math.Gamma),
	unary("lgamma", func(a float64) float64 { size, _ := math.Lgamma(a); return size }),
	unary("j0", math.J0), unary("j1", math.J1), unary("round", math.Round), unary("trunc", math.Trunc),
	unary("sign", func(a float64) float64 { return choose(a > 0, 1, choose(a < 0, -1, a)) }),
)

func choose(condition bool, yes, no float64) float64 {
	if condition {
		return yes
	}
	return no
}

func isFinite(a float64) bool { return math.Abs(a) <= math.MaxFloat64 }

// exponential and logarithm keep the library from the ends of the range, where its amd64 assembly is wrong.
func exponential(a float64) float64 {
	if a > 709 {
		return math.Exp(a-1) * math.E
	}
	return math.Exp(a)
}

func logarithm(a float64) float64 {
	if a < 0x1p-1022 {
		return math.Log(a*0x1p54) - 54*math.Ln2
	}
	return math.Log(a)
}

// commonLogarithm is exact at powers of ten, so that floor(log10(x)) is the decade of x.
func commonLogarithm(a float64) float64 {
	y := logarithm(a) * math.Log10E
	if whole := math.Round(y); math.Abs(y-whole) < 1e-12 && math.Pow10(int(whole)) == a {
		return whole
	}
	return y
}

// modulo has the sign of the divisor, so that lon % 360 is never negative.
func modulo(a, b float64) float64 {
	r := math.Mod(a, b)
	return choose(r != 0 && (r < 0) != (b < 0), r+b, r)
}

// power treats small whole exponents and square roots exactly as the specialiser does when it knows them.
func power(a, b float64) float64 {
	switch {
	case isSmallWhole(b):
		return raise(a, int(b), func(x, y float64) float64 { return x * y })
	case isSmallWhole(-b):
		return 1 / power(a, -b)
	case b == 0.5:
		return math.Sqrt(a)
	}
	return math.Pow(a, b)
}

func isSmallWhole(b float64) bool { return b >= 1 && b <= 16 && b == math.Trunc(b) }

// raise gives the nth power by repeated squaring.
func raise[T any](base T, n int, times func(a, b T) T) T {
	if n == 1 {
		return base
	}
	half := raise(base, n/2, times)
	if n%2 == 0 {
		return times(half, half)
	}
	return times(times(half, half), base)
}
