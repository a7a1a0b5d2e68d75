package isosurface

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/geom"
)

func sameMesh(a, b Mesh) bool {
	return a.Level == b.Level && slices.Equal(a.Triangles, b.Triangles) && slices.Equal(a.Positions, b.Positions) &&
		slices.Equal(a.Normals, b.Normals) && slices.Equal(a.Values, b.Values)
}

// refilled reads planes into the spare buffer, as a file would.
func refilled[T Number](t *testing.T, samples []T, planeSize int) Samples {
	next := 0
	return Planes(func(first, count int, spare []T) ([]T, error) {
		if first != next {
			t.Errorf("plane %d was read when %d was next", first, next)
		}
		next = first + count
		return append(spare[:0], samples[first*planeSize:][:count*planeSize]...), nil
	})
}

// inSlabs welds the pieces of a sweep whose slabs have a given depth.
func inSlabs(t *testing.T, grid Grid, samples Samples, options Options, step int) []Mesh {
	s, err := newSweep(grid, samples, options)
	if err != nil {
		t.Fatal(err)
	}
	defer s.release()
	s.step = step
	meshes := make([]Mesh, len(options.Levels))
	for i, level := range options.Levels {
		meshes[i].Level = level
	}
	err = s.stream(t.Context(), func(p Piece) error {
		if len(p.Triangles) > 0 && int(slices.Max(p.Triangles)) >= len(p.Positions)/3 {
			t.Error("a piece uses a vertex that it does not have")
		}
		previous := meshes[p.Surface].Positions
		if !slices.Equal(p.Positions[:3*p.Shared], previous[len(previous)-3*p.Shared:]) {
			t.Error("shared vertices differ from those of the previous piece")
		}
		return meshes[p.Surface].weld(p)
	})
	if err != nil {
		t.Fatal(err)
	}
	return meshes
}

func TestSameBytesForAnySlabsThreadsAndIndex(t *testing.T) { eachPath(t, testSameBytes) }

func testSameBytes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	random := seeded(6)
	for round := range 15 {
		size := [3]int{[]int{5, 64, 65, 150, 192}[round%5], 2 + random.IntN(18), 2 + random.IntN(24)}
		v := awkward(random, size, float64(round%3/2)*0.01)
		samples, second := convert[float32](v.samples), convert[uint8](awkward(random, size, 0).samples)
		grid, plane := Regular(size, geom.Vec{1, 2, 3}, geom.Vec{0.5, float64(round%2*2 - 1), 2}), size[0]*size[1]
		options := Options{Levels: []float64{99, 50, 200}, Normals: round%4 < 2, Values: Slice(second)}
		runtime.GOMAXPROCS(1)
		want := extract(t, grid, Slice(samples), options)
		check := func(name string, got []Mesh) {
			if !slices.EqualFunc(got, want, sameMesh) {
				t.Fatalf("size %v, %s: the meshes differ", size, name)
			}
		}
		runtime.GOMAXPROCS(1 + round%5)
		check("threads", extract(t, grid, Slice(samples), options))
		index, err := Indexed(t.Context(), size, samples)
		if err != nil {
			t.Fatal(err)
		}
		check("indexed", extract(t, grid, index, options))
		check("indexed slabs", inSlabs(t, grid, index, options, 3))
		for _, step := range []int{1, 2, 7} {
			options.Values = refilled(t, second, plane)
			check("slabs", inSlabs(t, grid, refilled(t, samples, plane), options, step))
		}
	}
}

func TestIndexFindsLoneSamplesAtTheEdgesOfBlocks(t *testing.T) {
	size, random := [3]int{193, 25, 25}, seeded(7)
	for range 100 {
		samples := make([]uint8, size[0]*size[1]*size[2])
		for range 3 {
			edge := func(block, n int) int { return max(0, min(n-1, block*random.IntN(4)+random.IntN(3)-1)) }
			samples[edge(64, size[0])+size[0]*(edge(blockSide, size[1])+size[1]*edge(blockSide, size[2]))] = 9
		}
		index, err := Indexed(t.Context(), size, samples)
		if err != nil {
			t.Fatal(err)
		}
		options := Options{Levels: []float64{0}}
		if !sameMesh(extract(t, Grid{Size: size}, index, options)[0], extract(t, Grid{Size: size}, Slice(samples), options)[0]) {
			t.Fatal("the meshes differ")
		}
		words := 0
		for _, spans := range index.(*indexed).cover(0).scanned {
			for _, s := range spans {
				words += s.hi - s.lo
			}
		}
		if words > 3*8*blockSide { // a sample touches at most eight blocks
			t.Fatalf("%d words are scanned for three samples", words)
		}
	}
}

func TestReaderTakesEitherByteOrderAndNamesTheMissingPlane(t *testing.T) {
	v := awkward(seeded(8), [3]int{9, 8, 7}, 0)
	samples, grid, options := convert[int16](v.samples), Grid{Size: v.size}, Options{Levels: []float64{50}}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		raw, _ := binary.Append(nil, order, samples)
		if !sameMesh(extract(t, grid, Reader[int16](bytes.NewReader(raw), order), options)[0], v.mesh(t, 50, MC33)) {
			t.Errorf("%v: the mesh differs", order)
		}
		_, err := Extract(t.Context(), grid, Reader[int16](bytes.NewReader(raw[:2*72*5+3]), order), options)
		if !errors.Is(err, io.ErrUnexpectedEOF) || !strings.Contains(err.Error(), "plane 5") {
			t.Errorf("a short stream gave %v", err)
		}
	}
}

func TestPiecesStop(t *testing.T) {
	v := awkward(seeded(9), [3]int{40, 40, 40}, 0)
	grid, options := Grid{Size: v.size}, Options{Levels: []float64{50}, Values: StreamOrder()}
	for _, err := range Pieces(t.Context(), grid, Slice(v.samples), options) {
		if err != nil {
			t.Error(err)
		}
		break // a sequence that went on would panic
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range Pieces(ctx, grid, Slice(v.samples), options) {
		errs = append(errs, err)
		cancel()
	}
	if !slices.Equal(errs, []error{nil, context.Canceled}) {
		t.Errorf("got %v, want one piece and then the cancellation", errs)
	}
	if _, err := Extract(ctx, grid, Slice(v.samples), Options{Levels: []float64{50}}); !errors.Is(err, context.Canceled) {
		t.Errorf("Extract gave %v", err)
	}
	if _, err := Indexed(ctx, v.size, v.samples); !errors.Is(err, context.Canceled) {
		t.Errorf("Indexed gave %v", err)
	}
	options.Values = Planes(func(int, int, []uint8) ([]uint8, error) { return nil, io.ErrClosedPipe })
	if _, err := Extract(t.Context(), grid, Slice(v.samples), options); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failing second field gave %v", err)
	}
}

func TestMemoryDoesNotFollowDepth(t *testing.T) {
	plane := convert[uint8](awkward(seeded(10), [3]int{256, 256, 1}, 0).samples)
	for i := range plane[256:] {
		plane[256+i] = plane[i]
	}
	allocated := func(depth int) uint64 {
		var before, after runtime.MemStats
		runtime.GC() // twice, to empty the pool
		runtime.GC()
		runtime.ReadMemStats(&before)
		samples := Planes(func(_, count int, spare []uint8) ([]uint8, error) {
			if spare == nil {
				spare = bytes.Repeat(plane, count)
			}
			return spare[:count*len(plane)], nil
		})
		for _, err := range Pieces(t.Context(), Grid{Size: [3]int{256, 256, depth}}, samples, Options{Levels: []float64{50}}) {
			if err != nil {
				t.Fatal(err)
			}
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if shallow, deep := allocated(128), allocated(1280); deep > 2*shallow {
		t.Errorf("%d bytes for 128 planes, but %d for 1280", shallow, deep)
	}
}

func TestBadArgumentsAreNamed(t *testing.T) {
	size, samples, level := [3]int{2, 2, 2}, Slice(make([]uint8, 8)), Options{Levels: []float64{0}}
	index, _ := Indexed(t.Context(), [3]int{2, 2, 4}, make([]uint8, 16))
	for want, c := range map[string]struct {
		grid    Grid
		samples Samples
		options Options
	}{
		"no samples":        {Grid{Size: size}, nil, level},
		"8 samples":         {Grid{Size: [3]int{2, 2, 3}}, samples, level},
		"1 samples":         {Grid{Size: size}, samples, Options{Levels: level.Levels, Values: Slice([]int8{1})}},
		"negative":          {Grid{Size: [3]int{-2, -2, 2}}, samples, level},
		"too large":         {Grid{Size: [3]int{1 << 20, 1 << 20, 2}}, StreamOrder(), level},
		"no level":          {Grid{Size: size}, samples, Options{}},
		"level NaN":         {Grid{Size: size}, samples, Options{Levels: []float64{math.NaN()}}},
		"no method 7":       {Grid{Size: size}, samples, Options{Levels: level.Levels, Method: 7}},
		"axis 1 has 3":      {Grid{Size: size, Axes: [3][]float64{1: {1, 2, 3}}}, samples, level},
		"axis 2 must":       {Grid{Size: size, Axes: [3][]float64{2: {1, 1}}}, samples, level},
		"singular":          {Grid{Size: size, Transform: &[3][4]float64{}}, samples, level},
		"indexed for the s": {Grid{Size: [3]int{4, 2, 2}}, index, level},
	} {
		if _, err := Extract(t.Context(), c.grid, c.samples, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestGridWithoutCellsHasNoSurface(t *testing.T) {
	for _, size := range [][3]int{{}, {0, 3, 3}, {1, 3, 3}, {3, 1, 3}, {3, 3, 1}} {
		v := newVolume(size, func(i, j, k int) float64 { return float64(i + j + k) })
		if m := v.mesh(t, 0.5, MC33); len(m.Positions)+len(m.Triangles) != 0 {
			t.Errorf("size %v has a surface", size)
		}
	}
}
