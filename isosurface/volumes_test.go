package isosurface

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/testfiles"
)

// published has the triangle corners at level 20 in Table 1 of the paper
// "Fine-grained Visualization Pipelines and Lazy Functional Languages" (2006).
var published = []struct {
	file    string
	size    [3]int
	corners int
}{
	{"silicium.raw.gz", [3]int{98, 34, 34}, 103020},
	{"neghip.raw", [3]int{64, 64, 64}, 131634},
	{"hydrogenAtom.raw.gz", [3]int{128, 128, 128}, 134952},
	{"engine.raw.gz", [3]int{256, 256, 128}, 1785720},
	{"aneurysm.raw.gz", [3]int{256, 256, 256}, 1102164}, // by vtkFlyingEdges3D on this file; the table has 1,098,582
}

func readVolume(t testing.TB, name string) []uint8 {
	file, err := os.Open(testfiles.Path(t, "volumes/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	var r io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		r, err = gzip.NewReader(file)
		if err != nil {
			t.Fatal(err)
		}
	}
	samples, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return samples
}

func TestPublishedCounts(t *testing.T) {
	for _, v := range published {
		m := extract(t, Grid{Size: v.size}, Slice(readVolume(t, v.file)), Options{Levels: []float64{20}, Method: Classic})[0]
		if len(m.Triangles) != v.corners {
			t.Errorf("%s: %d corners, want %d", v.file, len(m.Triangles), v.corners)
		}
	}
}

func benchmark(b *testing.B, size [3]int, samples []uint8, level float64) {
	index, err := Indexed(b.Context(), size, samples)
	if err != nil {
		b.Fatal(err)
	}
	run := func(name string, samples Samples, options Options) {
		options.Levels = []float64{level}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				extract(b, Grid{Size: size}, samples, options)
			}
		})
	}
	run("classic", Slice(samples), Options{Method: Classic})
	run("mc33", Slice(samples), Options{})
	run("normals", Slice(samples), Options{Normals: true})
	run("indexed", index, Options{})
	b.Run("indexing", func(b *testing.B) {
		for b.Loop() {
			if _, err := Indexed(b.Context(), size, samples); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkVolumes(b *testing.B) {
	for _, v := range published[2:] {
		b.Run(v.file, func(b *testing.B) { benchmark(b, v.size, readVolume(b, v.file), 20) })
	}
}

func BenchmarkNoise(b *testing.B) {
	random := seeded(1)
	v := newVolume([3]int{64, 64, 64}, func(_, _, _ int) float64 { return float64(random.IntN(256)) })
	benchmark(b, v.size, convert[uint8](v.samples), 127.5)
}

// A ball of one size in ever larger volumes shows what the index saves.
func BenchmarkBall(b *testing.B) {
	for _, side := range []int{128, 512} {
		samples := make([]uint8, side*side*side)
		eachIndex([3]int{100, 100, 100}, func(at [3]int) {
			i, j, k := at[0]-50, at[1]-50, at[2]-50
			samples[at[0]+side*(at[1]+side*at[2])] = uint8(max(0, 250-(i*i+j*j+k*k)/10))
		})
		b.Run(fmt.Sprint(side), func(b *testing.B) { benchmark(b, [3]int{side, side, side}, samples, 100) })
	}
}
