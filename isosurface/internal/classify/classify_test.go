package classify

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/avid/avid/internal/base/simd"
)

// draw makes samples from the whole of T, with its extremes and the neighbours of the levels among them.
func draw[T Number](random *rand.Rand, n int, gaps bool) []T {
	greatest, least := Empty[T]()
	near := 0.1
	special := []T{least, greatest, least + 1, greatest - 1, 0, 1, 99, 100, 101, 127, T(near)}
	samples := make([]T, n)
	for i := range samples {
		switch bits := random.Uint64(); {
		case gaps && IsFloat[T]() && bits%97 == 0:
			samples[i] = T(math.NaN())
		case bits%3 == 0:
			samples[i] = special[random.IntN(len(special))]
		case IsFloat[T]():
			samples[i] = T(200 * random.NormFloat64())
		default:
			samples[i] = T(bits >> random.IntN(64))
		}
	}
	return samples
}

// exceeds compares exactly.
func exceeds[T Number](sample T, level float64) bool {
	switch {
	case IsFloat[T]() || math.IsNaN(level):
		return float64(sample) > level
	case isSigned[T]():
		return new(big.Float).SetInt64(int64(sample)).Cmp(big.NewFloat(level)) > 0
	}
	return new(big.Float).SetUint64(uint64(sample)).Cmp(big.NewFloat(level)) > 0
}

func plainMask[T Number](samples []T, width int, test func(T) bool) (mask []uint64) {
	for row := range slices.Chunk(samples, width) {
		for word := range slices.Chunk(row, 64) {
			var bits uint64
			for i, sample := range word {
				if test(sample) {
					bits |= 1 << i
				}
			}
			mask = append(mask, bits)
		}
	}
	return mask
}

func isNaN[T Number](sample T) bool { return math.IsNaN(float64(sample)) }

func testType[T Number](t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	levels := []float64{100, 99.5, 0, -0.5, -1, 0.1, 127, 128, 255, -128, -129, 32767, 65535, 0x1p31, 0x1p63, -0x1p63, 0x1p64, 1e300, math.Inf(-1), math.NaN()}
	for _, width := range []int{1, 7, 31, 33, 63, 64, 65, 128, 200} {
		for i, level := range levels {
			samples := draw[T](random, 3*width+1, i%2 == 0)[1:] // off any alignment
			want := plainMask(samples, width, func(s T) bool { return exceeds(s, level) })
			simd.Each(func(set simd.Set) {
				name := fmt.Sprintf("%T, %v, width %d, level %v", samples, set, width, level)
				mask := slices.Repeat([]uint64{0xa5a5a5a5a5a5a5a5}, len(want)+1)
				missing := NewLevel[T](level).Rows(mask, samples, width)
				if !slices.Equal(mask, append(want, 0xa5a5a5a5a5a5a5a5)) || missing != slices.ContainsFunc(samples, isNaN) {
					t.Fatalf("%s: got %x and %v, want %x", name, mask, missing, want)
				}
				row := samples[:width]
				if found := Missing(mask, row); !slices.Equal(mask[:Words(width)], plainMask(row, width, isNaN)) || found != slices.ContainsFunc(row, isNaN) {
					t.Fatalf("%s: wrong missing samples", name)
				}
				checkBounds(t, name, samples, width)
			})
		}
	}
}

func checkBounds[T Number](t *testing.T, name string, samples []T, width int) {
	noLow, noHigh := Empty[T]()
	low, high := slices.Repeat([]T{noLow}, width), slices.Repeat([]T{noHigh}, width)
	Widen(low, high, samples)
	for i := range width {
		column := slices.DeleteFunc([]T{samples[i], samples[width+i], samples[2*width+i]}, isNaN)
		if len(column) > 0 && (low[i] != slices.Min(column) || high[i] != slices.Max(column)) {
			t.Fatalf("%s: %v is bounded by %v and %v", name, column, low[i], high[i])
		}
	}
	if least, greatest := Bounds(low, high); least != slices.Min(low) || greatest != slices.Max(high) {
		t.Fatalf("%s: wrong bounds", name)
	}
}

func TestEveryPathMatchesExactComparison(t *testing.T) {
	type celsius float32
	for _, test := range []func(*testing.T){
		testType[int8], testType[uint8], testType[int16], testType[uint16], testType[int32], testType[uint32],
		testType[int64], testType[uint64], testType[float32], testType[float64], testType[celsius],
	} {
		test(t)
	}
}

func benchmarkType[T Number](b *testing.B) {
	samples, mask := draw[T](rand.New(rand.NewPCG(1, 2)), 1<<16, false), make([]uint64, 1<<10)
	simd.Each(func(set simd.Set) {
		b.Run(fmt.Sprintf("%T/%v", samples[0], set), func(b *testing.B) {
			b.SetBytes(int64(len(samples)) * int64(unsafe.Sizeof(samples[0])))
			for b.Loop() {
				NewLevel[T](100).Row(mask, samples)
			}
		})
	})
}

func BenchmarkRow(b *testing.B) {
	benchmarkType[uint8](b)
	benchmarkType[int16](b)
	benchmarkType[float32](b)
	benchmarkType[float64](b)
}
