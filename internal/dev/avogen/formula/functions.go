package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// The functions here reduce their argument to a short interval, and evaluate a polynomial on it. They need
// FMA. No lane branches, so a sample's value does not depend on its neighbours, and NaN passes through.
func functions() {
	function("exp", exp)
	function("log", log)
	function("erf", erf)
	function("erfc", erfc)
	function("nearSin", func(x vector) vector { return nearOnly(x, xor(sine(abs(x), 0), sign(x))) })
	function("nearCos", func(x vector) vector { return nearOnly(x, sine(abs(x), 1)) })
	anyFar()
}

func function(name string, f func(x vector) vector) {
	kernel(name, 1, []int{4, 1}, func() step { return func(in []vector) { in[0] = f(in[0]) } })
}

// shifter, added to a small number, rounds it and leaves the integer in the low bits of the sum.
const shifter = 3 << 51

// What float64 drops of a constant. Go's constant arithmetic is exact.
const (
	ln2Rest     = math.Ln2 - 0x1.62e42fefa39efp-1
	halfPiRest  = math.Pi/2 - 0x1.921fb54442d18p0
	halfPiLeast = halfPiRest - 0x1.1a62633145c07p-54
)

// exp is 2^k e^r, with |r| at most ln(2)/2. The power is applied in halves, so that the result can overflow or be subnormal.
func exp(x vector) vector {
	x = atMost(apply(build.VMAXPD, load(-746), x), 710)
	k := sub(mulAdd(x, load(math.Log2E), number(shifter)), number(shifter))
	r := mulAdd(k, load(-ln2Rest), mulAdd(k, load(-math.Ln2), x))
	half := sub(mulAdd(k, load(0.5), number(shifter)), number(shifter))
	series := polynomial(r, terms(14, func(i int) float64 { return 1 / factorial(i) }))
	return mul(mul(series, twoTo(half)), twoTo(sub(k, half)))
}

func twoTo(k vector) vector { return apply(build.VPSLLQ, add(k, number(shifter+1023)), operand.U8(52)) }

// log splits x into 2^k (1+f), with 1+f within a factor √2 of 1. With s = f/(2+f), log(1+f) is 2 atanh(s), and 2s is f - sf.
func log(x vector) vector {
	tiny, low := compare(x, less, number(0x1p-1022)), math.Float64bits(math.Sqrt2/2)
	word := apply(build.VPADDQ, blend(tiny, mul(x, number(0x1p54)), x), pattern(math.Float64bits(1)-low))
	k := sub(or(apply(build.VPSRLQ, word, operand.U8(52)), number(shifter)), add(and(tiny, number(54)), number(shifter+1023)))
	f := sub(apply(build.VPADDQ, and(word, pattern(1<<52-1)), pattern(low)), number(1))
	s := div(f, add(f, number(2)))
	z := mul(s, s)
	series := polynomial(z, terms(10, func(i int) float64 { return 2 / float64(2*i+3) }))
	small := mulAdd(s, sub(mul(z, series), f), mul(k, number(ln2Rest)))
	y := mulAdd(k, load(math.Ln2), add(f, small))
	y = blend(compare(x, equal, number(math.Inf(1))), x, y)
	y = blend(compare(x, equal, number(0)), load(math.Inf(-1)), y)
	return or(y, compare(x, notAtLeast, number(0)))
}

// far is the size up to which three parts of π/2 reduce an angle accurately. Package formula has the same.
const far = 1 << 30

// nearOnly leaves a far angle as it is. No sine is so large, so the caller can tell.
func nearOnly(x, y vector) vector { return blend(compare(abs(x), greater, number(far)), x, y) }

// sine gives that of x and some quarter turns, from the Taylor series about the nearest multiple of π/2.
func sine(x vector, quarters float64) vector {
	turns := mulAdd(x, load(2/math.Pi), number(shifter+quarters))
	k, r := sub(turns, number(shifter+quarters)), x
	for _, part := range []float64{math.Pi / 2, halfPiRest, halfPiLeast} {
		r = mulAdd(k, load(-part), r)
	}
	z := mul(r, r)
	odd := mulAdd(mul(r, z), polynomial(z, terms(8, func(i int) float64 { return -alternate(i) / factorial(2*i+3) })), r)
	even := polynomial(z, terms(9, func(i int) float64 { return alternate(i) / factorial(2*i) }))
	return xor(blend(apply(build.VPSLLQ, turns, operand.U8(63)), even, odd), sign(apply(build.VPSLLQ, turns, operand.U8(62))))
}

// anyFar emits the test for angles that nearOnly has left. The length must be a multiple of four.
func anyFar() {
	build.TEXT("anyFarAVX2", build.NOSPLIT, "func(a []float64) bool")
	build.Pragma("noescape")
	base, left := build.Load(build.Param("a").Base(), build.GP64()), build.Load(build.Param("a").Len(), build.GP64())
	found, x, lanes, result := load(0), build.YMM(), build.GP32(), build.GP8()
	build.Label("four")
	build.SUBQ(operand.U8(4), left)
	build.JL(operand.LabelRef("done"))
	build.VMOVUPD(operand.Mem{Base: base, Index: left, Scale: 8}, x)
	build.VORPD(compare(abs(x), greater, number(far)), found, found)
	build.JMP(operand.LabelRef("four"))
	build.Label("done")
	build.VMOVMSKPD(found, lanes)
	build.TESTL(lanes, lanes)
	build.SETNE(result)
	build.Store(result, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

// These polynomials, lowest power first, interpolate at the Chebyshev points, and are good to 1e-16.
var (
	// erf(x)/x - 1, in x² from 0 to 1.
	erfTerms = []float64{
		0.12837916709551256, -0.37612638903183543, 0.11283791670945006, -0.02686617064323777, 0.0052239776071164225, -0.0008548325975389692,
		0.00012055294904839707, -1.492473690741966e-05, 1.6447424703317362e-06, -1.6208483801871705e-07, 1.3720064546777686e-08, -7.795898827002142e-10,
	}
	// (exp(t²) erfc(t) (1+2t) - 1) (t+4)/t, in (t-4)/(t+4), for t from 0 to 28.
	tailTerms = []float64{
		0.46599023725110494, -0.74523247093223, 0.7759917751374865, -0.6397976666280794, 0.43771953455456086, -0.2502538645592324,
		0.11759313295351817, -0.04325810184654009, 0.01086263353932078, -0.000798693956123613, -0.0007168515409871026, 0.0003183406152755912,
		-1.710063618668949e-05, -3.170758769289359e-05, 9.268445579786794e-06, 2.1747286955750745e-06, -1.5859712531209012e-06, -9.850048639674517e-08,
		2.3274968729494364e-07, 1.165181416173343e-08, -2.7302233055270577e-08, -5.422751844229338e-09,
	}
)

// tail is erfc(|x|).
func tail(x vector) vector {
	t := atMost(abs(x), 28)
	share := div(t, add(t, number(4)))
	series := evenAndOdd(mulAdd(share, load(2), number(-1)), tailTerms)
	scaled := div(mulAdd(share, series, number(1)), mulAdd(t, load(2), number(1)))
	square := mul(t, t)
	negated := xor(square, pattern(signBit))
	dropped := mulAdd(t, t, negated) // by rounding the square, which exp would magnify
	return mul(exp(negated), sub(scaled, mul(scaled, dropped)))
}

func erfc(x vector) vector {
	y := tail(x)
	return blend(x, sub(load(2), y), y)
}

func erf(x vector) vector {
	z := mul(x, x)
	return blend(compare(z, less, number(1)), mulAdd(x, polynomial(z, erfTerms), x), or(sub(load(1), tail(x)), sign(x)))
}

func polynomial(x vector, coefficients []float64) vector {
	sum := load(coefficients[len(coefficients)-1])
	for _, c := range slices.Backward(coefficients[:len(coefficients)-1]) {
		build.VFMADD213PD(number(c), x, sum)
	}
	return sum
}

// evenAndOdd is polynomial as two chains, which the processor runs side by side.
func evenAndOdd(x vector, coefficients []float64) vector {
	var halves [2][]float64
	for i, c := range coefficients {
		halves[i%2] = append(halves[i%2], c)
	}
	z := mul(x, x)
	return mulAdd(x, polynomial(z, halves[1]), polynomial(z, halves[0]))
}

func terms(n int, term func(i int) float64) []float64 {
	all := make([]float64, n)
	for i := range all {
		all[i] = term(i)
	}
	return all
}

func factorial(n int) float64 {
	product := 1
	for i := range n {
		product *= i + 1
	}
	return float64(product)
}

func alternate(i int) float64 { return float64(1 - i%2*2) }
