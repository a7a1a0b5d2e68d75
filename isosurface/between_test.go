package isosurface

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/stream"
)

func TestRunsOfLayersWeldIntoTheWhole(t *testing.T) {
	random := seeded(11)
	for round := range 24 {
		size := [3]int{2 + random.IntN(70), 2 + random.IntN(9), 2 + random.IntN(12)}
		samples, plane := convert[float32](awkward(random, size, float64(round%3)*0.03).samples), size[0]*size[1]
		grid := Regular(size, geom.Vec{1, 2, 3}, geom.Vec{0.5, 1, -2})
		if round%4 == 3 {
			grid = Grid{Size: size, Point: func(i, j, k int) [3]float64 { return geom.Vec{float64(i + k*k), float64(-j), float64(k)} }}
		}
		options := Options{Levels: []float64{99, 50}, Normals: round%2 == 1, Values: StreamOrder()}
		want := extract(t, grid, Slice(samples), options)
		index, err := Indexed(t.Context(), size, samples)
		if err != nil {
			t.Fatal(err)
		}
		got, count := []Mesh{{Level: 99}, {Level: 50}}, 1+random.IntN(size[2]+1)
		for number := 1; number <= count; number++ {
			first, last := stream.Share{Number: number, Count: count}.Of(size[2] - 1)
			source := []Samples{index, Reader[float32](bytes.NewReader(stream.Bytes(samples)), binary.NativeEndian),
				Planes(func(from, n int, _ []float32) ([]float32, error) {
					if from < first-1 || from+n-1 > last+1 {
						t.Errorf("%d planes from %d were read for those from %d to %d", n, from, first, last)
					}
					return samples[from*plane:][:n*plane], nil
				})}[random.IntN(3)]
			for p, err := range PiecesBetween(t.Context(), grid, source, options, first, last) {
				if err == nil {
					err = got[p.Surface].weld(p)
				}
				if err != nil {
					t.Fatal(err)
				}
			}
		}
		if !slices.EqualFunc(got, want, sameMesh) {
			t.Fatalf("round %d, size %v in %d runs: the meshes differ", round, size, count)
		}
	}
}

func TestPlanesOutsideTheGridAreRefused(t *testing.T) {
	for _, planes := range [][2]int{{-1, 1}, {1, 0}, {0, 2}} {
		var failure error
		for _, err := range PiecesBetween(t.Context(), Grid{Size: [3]int{2, 2, 2}}, Slice(make([]uint8, 8)), Options{Levels: []float64{1}}, planes[0], planes[1]) {
			failure = err
		}
		if failure == nil {
			t.Errorf("the planes %v were accepted", planes)
		}
	}
}
