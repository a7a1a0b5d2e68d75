package contour_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"io"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/testfiles"
	"github.com/avid/avid/isosurface/contour"
)

var nan, inf = math.NaN(), math.Inf(1)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func linesOf[T contour.Number](samples []T, grid contour.Grid, method contour.Method, levels ...float64) []contour.Lines {
	return must(must(contour.NewField(samples, grid)).Lines(context.Background(), contour.Options{Levels: levels, Method: method}))
}

func TestOneCell(t *testing.T) {
	for _, c := range []struct {
		name    string
		samples []float64
		level   float64
		method  contour.Method
		want    []float64
	}{
		{"corner", []float64{4, 0, 0, 0}, 1, contour.Bilinear, []float64{0.75, 0, 0, 0.75}},
		{"a tie is outside", []float64{4, 0, 0, 0}, 4, contour.Bilinear, nil},
		{"a tie keeps its empty segment", []float64{0, 4, 4, 4}, 0, contour.Bilinear, []float64{0, 0, 0, 0}},
		{"NaN", []float64{4, 0, 0, nan}, 1, contour.Bilinear, nil},
		{"saddle above", []float64{4, 0, 0, 4}, 1, contour.Bilinear, []float64{0.75, 0, 1, 0.25, 0.25, 1, 0, 0.75}},
		{"saddle on the level", []float64{4, 0, 0, 4}, 2, contour.Bilinear, []float64{0.5, 0, 0, 0.5, 0.5, 1, 1, 0.5}},
		{"classic saddle", []float64{4, 0, 0, 4}, 1, contour.Classic, []float64{0.75, 0, 0, 0.75, 0.25, 1, 1, 0.25}},
		{"tiny saddle", []float64{0x4p-900, 0, 0, 0x4p-900}, 0x1p-900, contour.Bilinear, []float64{0.75, 0, 1, 0.25, 0.25, 1, 0, 0.75}},
		{"infinite sample", []float64{inf, 0, 0, 0}, 1, contour.Bilinear, []float64{1, 0, 0, 1}},
		{"infinite samples", []float64{inf, -inf, inf, -inf}, 1, contour.Bilinear, []float64{0.5, 0, 0.5, 1}},
		{"overflow", []float64{0x1p1023, -0x1p1023, 0x1p1023, -0x1p1023}, 0x1p1022, contour.Bilinear, []float64{0.25, 0, 0.25, 1}},
	} {
		if got := linesOf(c.samples, contour.Grid{Size: [2]int{2, 2}}, c.method, c.level)[0].XY; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestLinesMatchPlainTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 150 {
		p, method := randomField(r, true), contour.Method(trial%2)
		for _, lines := range linesOf(p.samples, p.grid(), method, 7, 2.25, -1, 4, 4.5, 9, 0, 4, inf) {
			if !maps.Equal(addSegments(map[segment]int{}, lines.Paths), p.segments(lines.Level, method)) {
				t.Fatalf("trial %d, level %g: the segments differ", trial, lines.Level)
			}
			if lines.Level != math.Round(lines.Level) {
				checkJoined(t, lines)
			}
		}
	}
}

// checkJoined holds, for a level without ties, that no point is on two lines, or twice on one.
func checkJoined(t *testing.T, lines contour.Lines) {
	t.Helper()
	seen := map[point]bool{}
	for k := range lines.Len() {
		path := points(lines.Path(k))
		if lines.Closed[k] != (path[0] == path[len(path)-1]) {
			t.Fatalf("line %d: Closed is %v, but it runs from %v to %v", k, lines.Closed[k], path[0], path[len(path)-1])
		}
		if lines.Closed[k] {
			path = path[1:]
		}
		for _, p := range path {
			if seen[p] {
				t.Fatalf("level %g passes %v twice", lines.Level, p)
			}
			seen[p] = true
		}
	}
}

func TestEveryRouteGivesTheSameLines(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	r, ctx := rand.New(rand.NewPCG(2, 2)), t.Context()
	for trial := range 80 {
		p := randomField(r, true)
		opts := contour.Options{Levels: []float64{9 * r.Float64(), float64(r.IntN(10))}}
		field := must(contour.NewField(p.samples, p.grid()))
		want := must(field.Lines(ctx, opts))
		runtime.GOMAXPROCS(1 + trial%3)
		order := []binary.ByteOrder{binary.LittleEndian, binary.BigEndian}[trial%2]
		reader := func() io.Reader { return bytes.NewReader(must(binary.Append(nil, order, p.samples))) }
		for name, got := range map[string][]contour.Lines{
			"threads": must(field.Lines(ctx, opts)),
			"index":   must(must(field.Indexed(ctx)).Lines(ctx, opts)),
			"reader":  must(contour.ReadLines[float64](ctx, reader(), order, p.grid(), opts)),
		} {
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("trial %d: %s changes the result", trial, name)
			}
		}
		for _, pieces := range []iter.Seq2[contour.Lines, error]{field.Pieces(ctx, opts), contour.ReadPieces[float64](ctx, reader(), order, p.grid(), opts)} {
			got := map[segment]int{}
			for piece, err := range pieces {
				addSegments(got, must(piece, err).Paths)
			}
			if !maps.Equal(got, addSegments(addSegments(map[segment]int{}, want[0].Paths), want[1].Paths)) {
				t.Fatalf("trial %d: the pieces do not add up to the lines", trial)
			}
		}
	}
}

func sameAs[T contour.Number](t *testing.T, p plain) {
	samples := make([]T, len(p.samples))
	for k, v := range p.samples {
		samples[k] = T(v)
	}
	opts := contour.Options{Levels: []float64{-300, -0.5, 0, 3.3, 5, 1e30}}
	got := must(must(must(contour.NewField(samples, p.grid())).Indexed(t.Context())).Lines(t.Context(), opts))
	if !reflect.DeepEqual(got, linesOf(p.samples, p.grid(), opts.Method, opts.Levels...)) {
		t.Errorf("%T differs from float64", samples)
	}
}

func TestSampleTypes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 8 {
		p := randomField(r, false)
		for _, check := range []func(*testing.T, plain){
			sameAs[int8], sameAs[uint8], sameAs[int16], sameAs[uint16], sameAs[int32], sameAs[uint32], sameAs[int64], sameAs[uint64], sameAs[float32],
		} {
			check(t, p)
		}
	}
}

func TestIndexOfIntegersThatFloatsRound(t *testing.T) {
	const big = 1 << 60
	field := must(must(contour.NewField([]int64{big, big + 1, big, big + 1}, contour.Grid{Size: [2]int{2, 2}})).Indexed(t.Context()))
	if got := must(field.Lines(t.Context(), contour.Options{Levels: []float64{big}}))[0].XY; !slices.Equal(got, []float64{0, 1, 0, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestGrids(t *testing.T) {
	peak := []uint8{
		0, 0, 0,
		0, 2, 0,
		0, 0, 0,
	}
	for name, c := range map[string]struct {
		grid contour.Grid
		want []point // anticlockwise
	}{
		"plain":      {contour.Grid{}, []point{{1.5, 1}, {1, 1.5}, {0.5, 1}, {1, 0.5}}},
		"mirrored":   {contour.Regular([2]int{3, 3}, [2]float64{10, 0}, [2]float64{2, -4}), []point{{13, -4}, {12, -2}, {11, -4}, {12, -6}}},
		"uneven":     {contour.Grid{Axes: [2][]float64{{9, 1, 0}, {4, 2, -4}}}, []point{{0.5, 2}, {1, -1}, {5, 2}, {1, 3}}},
		"transposed": {contour.Grid{Axes: [2][]float64{{0, 2, 8}}, Transform: &[2][3]float64{{0, 1, 0}, {1, 0, 0}}}, []point{{1, 5}, {0.5, 2}, {1, 1}, {1.5, 2}}},
		"both":       {contour.Grid{Axes: [2][]float64{{8, 2, 0}}, Transform: &[2][3]float64{{0, 1, 0}, {1, 0, 0}}}, []point{{1, 1}, {1.5, 2}, {1, 5}, {0.5, 2}}},
		"oblique":    {contour.Grid{Transform: &[2][3]float64{{2, 2, 1}, {0, -2, 0}}}, []point{{6, -2}, {4, -1}, {4, -2}, {6, -3}}},
		"curvilinear": {
			contour.Grid{Point: func(i, j int) [2]float64 {
				return [][2]float64{{4, 0}, {2, 0}, {0, 0}, {6, 2}, {2, 2}, {0, 4}, {4, 6}, {4, 6}, {0, 6}}[3*j+i]
			}},
			[]point{{1, 3}, {2, 1}, {4, 2}, {3, 4}},
		},
	} {
		c.grid.Size = [2]int{3, 3}
		if got := points(linesOf(peak, c.grid, contour.Bilinear, 1)[0].XY); !slices.Equal(got, append(c.want, c.want[0])) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestBadInput(t *testing.T) {
	for want, grid := range map[string]contour.Grid{
		"do not fit":        {Size: [2]int{2, 2}},
		"outside":           {Size: [2]int{-3, -2}},
		"must be finite":    {Size: [2]int{3, 2}, Transform: &[2][3]float64{{nan}}},
		"Axes[1] has 1":     {Size: [2]int{3, 2}, Axes: [2][]float64{nil, {1}}},
		"ascend or descend": {Size: [2]int{3, 2}, Axes: [2][]float64{{1, 3, 2}}},
	} {
		if _, err := contour.NewField(make([]uint8, 6), grid); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	grid := contour.Grid{Size: [2]int{3, 2}}
	field := must(contour.NewField(make([]uint8, 6), grid))
	if _, err := field.Lines(t.Context(), contour.Options{Levels: []float64{nan}}); err == nil {
		t.Error("a level of NaN was accepted")
	}
	if _, err := field.Bands(t.Context(), contour.Options{Levels: []float64{2, 1}}); err == nil {
		t.Error("descending bands were accepted")
	}
	if _, err := contour.ReadLines[uint8](t.Context(), strings.NewReader("1234"), binary.LittleEndian, grid, contour.Options{}); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a short reader gave %v", err)
	}
}

func TestStopping(t *testing.T) {
	samples := make([]uint8, 2*1000)
	for k := range samples {
		samples[k] = uint8(k % 2)
	}
	field, opts := must(contour.NewField(samples, contour.Grid{Size: [2]int{2, 1000}})), contour.Options{Levels: []float64{0.5, 2}}
	for _, err := range field.Pieces(t.Context(), opts) {
		if err != nil {
			t.Fatal(err)
		}
		break // the runtime panics if anything more is yielded
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, last = range field.Pieces(ctx, opts) {
		cancel()
	}
	_, linesErr := field.Lines(ctx, opts)
	_, bandsErr := field.Bands(ctx, opts)
	_, indexErr := field.Indexed(ctx)
	for k, err := range []error{last, linesErr, bandsErr, indexErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d gave %v", k, err)
		}
	}
}

func readLand(t testing.TB, name string) ([]uint16, contour.Grid) {
	picture := must(png.Decode(bytes.NewReader(must(os.ReadFile(testfiles.Path(t, name)))))).(*image.Gray16)
	grid := contour.Grid{Size: [2]int{picture.Rect.Dx(), picture.Rect.Dy()}}
	samples := make([]uint16, grid.Size[0]*grid.Size[1])
	for k := range samples {
		samples[k] = picture.Gray16At(k%grid.Size[0], k/grid.Size[0]).Y
	}
	return samples, grid
}

// The counts add up to the 5,617 of Damon Wang's "Interactive Isocontours".
func TestPublishedCounts(t *testing.T) {
	samples, grid := readLand(t, "elevation/mich-sml.png")
	want := []int{252, 698, 1109, 1451, 2107}
	for k, lines := range linesOf(samples, grid, contour.Bilinear, 15000, 19175, 23350, 27525, 31700) {
		if got := len(lines.XY)/2 - lines.Len(); got != want[k] {
			t.Errorf("level %g has %d segments, want %d", lines.Level, got, want[k])
		}
	}
}
