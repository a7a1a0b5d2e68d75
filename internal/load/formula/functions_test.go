package formula

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// roundings is the distance between two numbers, in units of the second's last place.
func roundings(got, want float64) float64 {
	switch {
	case identical(got, want):
		return 0
	case !isFinite(got) || !isFinite(want) || got == want:
		return math.Inf(1)
	}
	return math.Abs(got-want) / (math.Nextafter(math.Abs(want), math.Inf(1)) - math.Abs(want))
}

// agrees reports whether a kernel's result is as near its primitive's as it should be. Both erfc are up to
// four roundings from the true value, and the other functions under two.
func agrees(o op, got, want float64) bool {
	if o == opErfc {
		return roundings(got, want) <= 8
	}
	return identical(got, want) || o.approximate() && roundings(got, want) <= 4
}

func TestFunctionsAreAccurate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var xs []float64
	for range 20_000 {
		xs = append(xs, random.NormFloat64(), 10*random.NormFloat64(), 1+random.NormFloat64()/1000,
			1456*random.Float64()-745, math.Ldexp(random.NormFloat64(), random.IntN(2090)-1070))
	}
	for o := opSin; o.approximate(); o++ {
		got := slices.Clone(xs)
		kernels[o](got, got, nil, nil)
		for i, x := range xs {
			want := primitives[o].apply(x, 0, 0)
			// Near its zeros, the library's sine is only good to a share of the angle.
			nearZero := o <= opCos && math.Abs(got[i]-want) < 1e-29*math.Abs(x) && math.Abs(x) < 1e10
			if !agrees(o, got[i], want) && !nearZero || !identical(got[i], applyOnce(o, [3]float64{x})) {
				t.Fatalf("%s(%v) is %v in a block and %v alone, want %v", primitives[o].name, x, got[i], applyOnce(o, [3]float64{x}), want)
			}
		}
	}
}

// These values decide comparisons, contours and the domains of other functions.
func TestFunctionsAreExactWhereItShows(t *testing.T) {
	for _, c := range []struct {
		op      op
		x, want float64
	}{
		{opSin, 0, 0}, {opSin, math.Pi / 2, 1}, {opSin, -math.Pi / 2, -1}, {opCos, 0, 1}, {opCos, math.Pi, -1}, {opCos, 2 * math.Pi, 1},
		{opExp, 0, 1}, {opExp, -800, 0}, {opExp, 710, math.Inf(1)}, {opLog, 1, 0}, {opLog, math.E, 1}, {opLog, 2, math.Ln2},
		{opErf, 0, 0}, {opErf, 7, 1}, {opErf, -7, -1}, {opErfc, 0, 1}, {opErfc, -7, 2}, {opErfc, 30, 0},
	} {
		if got := applyOnce(c.op, [3]float64{c.x}); !identical(got, c.want) {
			t.Errorf("%s(%v) is %v, want %v", primitives[c.op].name, c.x, got, c.want)
		}
	}
}

func TestCommonLogarithmIsWholeAtPowersOfTen(t *testing.T) {
	for k := -30; k <= 30; k++ {
		if got := commonLogarithm(math.Pow10(k)); got != float64(k) {
			t.Errorf("log10(1e%d) is %v", k, got)
		}
	}
}

// approximate reports whether an op's kernel may differ from its primitive by a few rounding errors.
// The others agree to the last bit.
func (o op) approximate() bool { return opSin <= o && o <= opErfc }
