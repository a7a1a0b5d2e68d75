package reduce

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/simd"
)

var nan = math.NaN()

func near(a, b float64) bool {
	return a == b || math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= 1e-9*max(1, math.Abs(b))
}

// The wanted numbers are NumPy's.
func TestEachRule(t *testing.T) {
	values := []float64{4, nan, 1, 9, 2, 7}
	with := []float64{0, 1, 2, 3, 5, 9}
	for _, c := range []struct {
		Spec
		want float64
	}{
		{Spec{Rule: Mean}, 4.6}, {Spec{Rule: Sum}, 23}, {Spec{Rule: Count}, 5},
		{Spec{Rule: Min}, 1}, {Spec{Rule: Max}, 9}, {Spec{Rule: First}, 4}, {Spec{Rule: Last}, 7},
		{Spec{Rule: Median}, 4}, {Spec{Rule: "p0"}, 1}, {Spec{Rule: "p10"}, 1.4}, {Spec{Rule: "p97.5"}, 8.8}, {Spec{Rule: "p100"}, 9},
		{Spec{Rule: Std}, 3.361547262794322}, {Spec{Rule: Sem}, 1.5033296378372907}, {Spec{Rule: Slope}, 14.6 / 46.8},
		{Spec{Rule: Mean, Weighted: true}, 102.0 / 19}, {Spec{Rule: Sum, Weighted: true}, 102}, {Spec{Rule: Count, Weighted: true}, 5},
		{Spec{Custom: func(v []float64) float64 { return v[1] }}, 1},
	} {
		if got := Of(c.Spec, values, with); !near(got, c.want) {
			t.Errorf("%s gives %v, not %v", c.Rule, got, c.want)
		}
		if got := Of(c.Spec, []float64{nan}, with); !math.IsNaN(got) && (c.Rule != Count || got != 0) {
			t.Errorf("%s of nothing is %v", c.Rule, got)
		}
	}
	for name, valid := range map[Rule]bool{"p5": true, "p101": false, "p": false, "p05": false, "p1e1": false, "average": false, "": false} {
		if name.Valid() != valid {
			t.Errorf("%q: valid is %v", name, !valid)
		}
	}
}

func TestLargeOffsetsKeepTheirDigits(t *testing.T) {
	values := []float64{1e12 + 1, 1e12 + 2, 1e12 + 3}
	if std, slope := Of(Spec{Rule: Std}, values, nil), Of(Spec{Rule: Slope}, values, values); std != 1 || slope != 1 {
		t.Errorf("std %v, slope %v", std, slope)
	}
}

func TestDirections(t *testing.T) {
	for _, c := range [][3]float64{{350, 10, 0}, {340, 10, 355}, {90, 180, 135}, {-90, 270, 270}, {0, 180, nan}} {
		if got := Of(Spec{Rule: Mean, Turn: 360}, c[:2], nil); !near(got, c[2]) {
			t.Errorf("the mean of %v is %v", c[:2], got)
		}
	}
}

func TestPercentilesAreExactInAnyRoom(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		n, places := random.IntN(400), 1+random.IntN(4)
		scale := []float64{1e-9, 1, 0}[random.IntN(3)]
		values, at := make([]float64, n), make([]int32, n)
		lists := make([][]float64, places)
		for i := range values {
			values[i] = float64(random.IntN(4)-2) + scale*random.NormFloat64()
			at[i] = int32(random.IntN(places))
			lists[at[i]] = append(lists[at[i]], values[i])
		}
		s := Spec{Rule: []Rule{Median, "p0", "p25", "p99", "p100"}[random.IntN(5)], Room: 1 + random.IntN(200), Depth: random.IntN(2) * n}
		tally := New(s, places)
		for tally.Pending() {
			for i := range values {
				if tally.Wants(int(at[i]), int(at[i])) {
					Add(tally, values[i:i+1], To{Places: at[i:]})
				}
			}
			if held := tally.accumulator.(*ranks).held; len(held) > s.Room {
				t.Fatalf("%d values are held in room for %d", len(held), s.Room)
			}
			tally.EndPass()
		}
		for place, got := range tally.Results() {
			want := nan
			if sorted := slices.Sorted(slices.Values(lists[place])); len(sorted) > 0 {
				rank, _ := s.Rule.Percentile()
				i, share := math.Modf(rank / 100 * float64(len(sorted)-1))
				low, high := sorted[int(i)], sorted[min(int(i)+1, len(sorted)-1)]
				want = low + float64(share*(high-low))
			}
			if got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
				t.Fatalf("%+v of %v is %v, not %v", s, lists[place], got, want)
			}
		}
	}
}

func TestQuickSumsAgreeWithPlainOnes(t *testing.T) {
	quickSums[float32](t)
	quickSums[float64](t)
	quickSums[int16](t)
}

func quickSums[T data.Number](t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		n := 1 + random.IntN(400)
		values, weights, at := make([]T, n), make([]float64, n), make([]int32, n)
		kinds := 2 + random.IntN(2)
		for i := range values {
			values[i] = T([]float64{9 * random.Float64(), -9 * random.Float64(), nan}[random.IntN(kinds)])
			weights[i] = []float64{random.Float64(), 1, nan}[random.IntN(3)]
			at[i] = int32(random.IntN(4) - 1)
		}
		to := []To{{Places: at}, {First: 1}, {First: 1, Step: 1}}[random.IntN(3)]
		to.With = []Factor{{1, nil}, {0.3, nil}, {2, weights}}[random.IntN(3)]
		s := Spec{Rule: []Rule{Mean, Sum, Count}[random.IntN(3)], Weighted: random.IntN(2) == 0}
		results := func(add func(*Tally, []T, To)) []float64 {
			tally := New(s, 3+to.Step*n)
			add(tally, values, to)
			add(tally, values, to)
			return tally.Results()
		}
		if !s.Weighted || s.Rule == Count {
			to.With = Factor{Common: 1}
		}
		want, best := results(addPlainly), results(Add)
		simd.Each(func(set simd.Set) {
			got := results(Add)
			if !slices.EqualFunc(got, want, near) || slices.Compare(got, best) != 0 {
				t.Fatalf("with %v, %v to %+v gives %v, not %v", set, values, to, got, want)
			}
		})
	}
}

func TestBinWithEveryKernel(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		b := EvenBins{PerUnit: 4, Shift: 0.5, First: -float64(random.IntN(30)), N: 1 + random.IntN(60)}
		values, want := make([]float32, random.IntN(80)), []int32{}
		span := Nothing
		for i := range values {
			values[i] = float32(random.NormFloat64())
			if random.IntN(60) < 2 {
				values[i] = float32([]float64{nan, nan, math.Inf(1), -1e30}[random.IntN(4)])
			}
			k := math.Floor(float64(values[i])*4 + 0.5)
			want = append(want, -1)
			if k >= b.First && k < b.First+float64(b.N) {
				want[i] = int32(k - b.First)
			}
			if math.Abs(k) < math.MaxFloat64 {
				span = span.With(k)
			}
		}
		simd.Each(func(set simd.Set) {
			places := make([]int32, len(values))
			met := Bin(places, values, b)
			if met != span || !slices.EqualFunc(places, want, func(got, want int32) bool { return max(got, -1) == want }) {
				t.Fatalf("with %v, %v in %+v are at %v within %v", set, values, b, places, met)
			}
		})
	}
}

func TestWeights(t *testing.T) {
	for _, c := range []struct {
		q            data.Quantity
		states, want []float64
	}{
		{data.Quantity{}, []float64{4, 0, nan, 1}, []float64{3, 1, 0, 2}},
		{data.Quantity{}, []float64{7}, []float64{1}},
		{data.Quantity{Bounds: [][2]float64{{0, 5}, {6, 5}}}, []float64{1, 5.5}, []float64{5, 1}},
		{data.Quantity{Role: data.Latitude}, []float64{60, 0}, []float64{30, 60}},
	} {
		if got := Weights(c.q, c.states); !slices.EqualFunc(got, c.want, near) {
			t.Errorf("the weights of %v are %v", c.states, got)
		}
	}
	areas := Areas([2]data.Role{data.Longitude, data.Latitude}, [2][]float64{{359, 1, 359, 1}, {0, 0, 60, 60}}, 2, 2)
	if !slices.EqualFunc(areas, []float64{120, 120, 60, 60}, near) {
		t.Errorf("the areas are %v", areas)
	}
	if days := SlopeUnit(data.Quantity{Calendar: "360_day"}) / 86400; days != 360 {
		t.Errorf("a year has %v days", days)
	}
}
