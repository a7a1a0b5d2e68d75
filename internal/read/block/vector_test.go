package block

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/simd"
)

func TestPackedShortsWithEveryKernel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 70; n++ {
		samples, want := make([]int16, n), make([]float64, n)
		for i := range samples {
			samples[i] = int16(random.Uint32())
			want[i] = float64(float64(samples[i])*0.003) + 271.5
		}
		simd.Each(func(set simd.Set) {
			got, err := data.Load(Unpack(data.NewColumn(samples), 0.003, 271.5), []int{n})
			if err != nil || !slices.Equal(got.Floats(), want) {
				t.Errorf("%v unpacks %v as %v", set, samples, got.Floats())
			}
			for _, wanted := range []int16{samples[random.IntN(n)], int16(random.Uint32())} {
				if Contains(samples, wanted) != slices.Contains(samples, wanted) {
					t.Errorf("%v is wrong about %d in %v", set, wanted, samples)
				}
			}
		})
	}
}
