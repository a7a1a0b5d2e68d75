package partition_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/plot/tree/partition"
	"github.com/avid/avid/internal/plot/tree/treetest"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

var (
	layouts = map[string]partition.Layout{"box": partition.Boxes, "treemap": partition.Treemap, "sunburst": partition.Sunburst}
	page    = scene.Rect{Left: 10, Top: 20, Right: 810, Bottom: 620}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func area(r scene.Rect) float64 { return max(r.Right-r.Left, 0) * max(r.Bottom-r.Top, 0) }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)) }

// forFigures lays out seeded random trees, of one to four levels, whole or zoomed in.
func forFigures(t *testing.T, layout partition.Layout, check func(t *testing.T, f *partition.Figure, bounds scene.Rect)) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		branches := []int{1 + random.IntN(6), 1 + random.IntN(4), 1 + random.IntN(3)}[:seed%4]
		series := treetest.New(random, 1+random.IntN(120), branches, 3, 0.3*float64(seed%3))
		frame := must(series.Frame(t.Context(), 1))
		if seed%5 == 0 && len(branches) > 0 && frame.Leaves() > 0 {
			frame.Top = frame.Parent(frame.Len() - 1)
		}
		bounds := scene.Rect{Left: 5, Top: 9, Right: float64(30 + random.IntN(900)), Bottom: float64(30 + random.IntN(700))}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, must(layout(t.Context(), frame, bounds)), bounds) })
	}
}

func TestSiblingsDoNotOverlap(t *testing.T) {
	for _, layout := range layouts {
		forFigures(t, layout, func(t *testing.T, f *partition.Figure, _ scene.Rect) {
			for _, n := range f.Shown() {
				for a, end := f.Children(n); a < end; a++ {
					for b := a + 1; b < end; b++ {
						if common := area(partition.Intersect(f.Cell(a), f.Cell(b))); !near(common, 0) {
							t.Fatalf("%v and %v overlap", f.Cell(a), f.Cell(b))
						}
					}
				}
			}
		})
	}
}

// Cells that lie in their parent, do not overlap, and have their share of its area, tile it.
func TestTreemapCellsTileTheirParentInProportion(t *testing.T) {
	forFigures(t, partition.Treemap, func(t *testing.T, f *partition.Figure, bounds scene.Rect) {
		for _, n := range f.Shown() {
			want := area(bounds) * f.Sizes[n] / f.Sizes[f.Top]
			if !near(area(f.Cell(n)), want) || n != f.Top && !near(area(partition.Intersect(f.Cell(n), f.Cell(f.Parent(n)))), want) {
				t.Fatalf("node %d has %v, in %v; want an area of %g", n, f.Cell(n), f.Cell(f.Parent(n)), want)
			}
		}
	})
}

func TestSunburstAnglesTileTheirParentInProportion(t *testing.T) {
	forFigures(t, partition.Sunburst, func(t *testing.T, f *partition.Figure, _ scene.Rect) {
		for _, n := range f.Shown() {
			c, parent := f.Cell(n), f.Cell(f.Parent(n))
			if want := 2 * math.Pi * f.Sizes[n] / f.Sizes[f.Top]; !near(c.Right-c.Left, want) {
				t.Fatalf("node %d has %v; want an angle of %g", n, c, want)
			}
			if n != f.Top && (c.Left < parent.Left-1e-9 || c.Right > parent.Right+1e-9 || c.Top != parent.Bottom) {
				t.Fatalf("%v is not on the rim of %v", c, parent)
			}
		}
	})
}

func TestBoxesLieInTheirParentInProportion(t *testing.T) {
	forFigures(t, partition.Boxes, func(t *testing.T, f *partition.Figure, _ scene.Rect) {
		unit := 0.0
		for _, n := range f.Shown() {
			if n != f.Top && !near(area(partition.Intersect(f.Cell(n), f.Cell(f.Parent(n)))), area(f.Cell(n))) {
				t.Fatalf("%v is not in %v", f.Cell(n), f.Cell(f.Parent(n)))
			}
			if !f.IsLeaf(n) {
				continue
			}
			if own := area(f.Filled(n)) / f.Sizes[n]; own == 0 || unit != 0 && !near(own, unit) {
				t.Fatalf("leaf %d has %g square points for each unit, and the one before %g", n, own, unit)
			} else {
				unit = own
			}
		}
	})
}

func TestWhatIsDrawnIsWhatIsFound(t *testing.T) {
	for _, layout := range layouts {
		forFigures(t, layout, func(t *testing.T, f *partition.Figure, bounds scene.Rect) {
			mesh, drawn := must(f.Mesh(t.Context())), map[int]bool{}
			for i := 0; i < len(mesh.Points); i += 4 {
				q, n := mesh.Points[i:i+4], treetest.Node(mesh.Colors[i])
				if slices.ContainsFunc(q, func(p scene.Point) bool { return !bounds.Contains(p) }) {
					t.Fatalf("%v is outside %v", q, bounds)
				}
				if n >= f.Len() || !f.IsLeaf(n) || length(q[0], q[1]) < 2 || length(q[1], q[2]) < 2 {
					continue
				}
				drawn[n] = true
				if found, _ := f.At(float64(q[0].X+q[1].X+q[2].X+q[3].X)/4, float64(q[0].Y+q[1].Y+q[2].Y+q[3].Y)/4); found != n {
					t.Fatalf("leaf %d is drawn where %d is found", n, found)
				}
			}
			for _, n := range f.Shown() {
				if f.IsLeaf(n) && f.Sizes[n] > f.Sizes[f.Top]/10 && min(bounds.Right, bounds.Bottom) > 300 && !drawn[n] {
					t.Fatalf("the large leaf %d is not drawn", n)
				}
			}
		})
	}
}

func length(a, b scene.Point) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }

func TestLabelsLieInTheirLeaves(t *testing.T) {
	for name, layout := range layouts {
		checked := 0
		forFigures(t, layout, func(t *testing.T, f *partition.Figure, _ scene.Rect) {
			for _, item := range f.Labels() {
				text, ok := item.(*scene.Text)
				if !ok || text.AlignX == 0 { // a branch's heading
					continue
				}
				x, y, half := float64(text.At.X), float64(text.At.Y), font.Width(text.Text, text.Font)/2
				sin, cos := math.Sincos(text.Angle * math.Pi / 180)
				n, _ := f.At(x, y)
				start, _ := f.At(x-half*cos, y+half*sin)
				end, _ := f.At(x+half*cos, y-half*sin)
				if start != n || end != n || !strings.Contains(strings.Join(f.Words(n), " "), strings.TrimSuffix(text.Text, "…")) {
					t.Fatalf("%s: %q runs over the nodes %d, %d and %d", name, text.Text, start, n, end)
				}
				checked++
			}
		})
		if checked < 200 {
			t.Errorf("%s has only %d lines of labels", name, checked)
		}
	}
}

func TestTreemapCellsAreNearSquare(t *testing.T) {
	series := treetest.New(rand.New(rand.NewPCG(1, 2)), 500, []int{7}, 1, 0)
	f := must(partition.Treemap(t.Context(), must(series.Frame(t.Context(), 0)), page))
	sum := 0.0
	for n := f.Len() - f.Leaves(); n < f.Len(); n++ {
		c := f.Cell(n)
		shape := (c.Right - c.Left) / (c.Bottom - c.Top)
		sum += max(shape, 1/shape)
	}
	if mean := sum / float64(f.Leaves()); mean > 1.3 {
		t.Errorf("the mean cell is %.2f times as long as it is wide", mean)
	}
}

// Sizes change by a tenth from frame to frame, so that many leaves change rank.
func TestCellsKeepTheirPlaces(t *testing.T) {
	series := treetest.New(rand.New(rand.NewPCG(3, 4)), 300, []int{5}, 6, 0)
	for name, most := range map[string]float64{"box": 0, "treemap": 30, "sunburst": 0.1} {
		var last *partition.Figure
		for frame := range series.Sizes {
			f := must(layouts[name](t.Context(), must(series.Frame(t.Context(), frame)), page))
			for n := 0; last != nil && n < f.Len(); n++ {
				if a, b := last.Cell(n), f.Cell(n); math.Hypot(a.Left-b.Left, a.Top-b.Top) > most {
					t.Fatalf("%s: node %d jumps from %v to %v", name, n, a, b)
				}
			}
			last = f
		}
	}
}

func TestExtremeSizes(t *testing.T) {
	for _, sizes := range [][]float64{{0, 0, 0}, {1e298, 1, 1e-300}, {5e-324, 5e-324, 0}, {1e298, 1e298, 1e298}} {
		series := treetest.Series{States: [][]int{{0, 0, 1}, {0, 1, 2}}, Sizes: [][]float64{sizes}}
		census := partition.NewCensus(2)
		census.Add(series.States, sizes)
		series.Tree = census.Tree(func(int) partition.Order { return partition.ByShare })
		for name, layout := range layouts {
			f := must(layout(t.Context(), must(series.Frame(t.Context(), 0)), page))
			points := must(f.Mesh(t.Context())).Points
			if len(points) == 0 != (sizes[0] == 0) || len(f.Labels()) == 0 != (sizes[0] == 0) || slices.ContainsFunc(points, func(p scene.Point) bool { return !page.Contains(p) }) {
				t.Errorf("%s of %v has the points %v", name, sizes, points)
			}
		}
	}
}

func large(t testing.TB, leaves int) *partition.Frame {
	return must(treetest.New(rand.New(rand.NewPCG(5, 6)), leaves, []int{20, 50}, 2, 0).Frame(t.Context(), 0))
}

func draw(ctx context.Context, layout partition.Layout, f *partition.Frame) *scene.Triangles {
	if err := f.Sum(ctx, f.Sizes); err != nil {
		panic(err)
	}
	return must(must(layout(ctx, f, page)).Mesh(ctx))
}

func TestAllocationsDoNotGrowWithTheLeaves(t *testing.T) {
	few, many := large(t, 1000), large(t, 100_000)
	for _, layout := range []partition.Layout{partition.Treemap, partition.Sunburst} {
		count := func(f *partition.Frame) float64 {
			return testing.AllocsPerRun(3, func() { draw(t.Context(), layout, f) })
		}
		if a, b := count(few), count(many); a != b || b > 80 {
			t.Errorf("%v allocations for a thousand leaves, and %v for 100,000", a, b)
		}
	}
}

func TestMeshIsTheSameOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	f := large(t, 20_000)
	for name, layout := range layouts {
		runtime.GOMAXPROCS(1)
		want := draw(t.Context(), layout, f)
		runtime.GOMAXPROCS(5)
		if got := draw(t.Context(), layout, f); len(got.Points) < 20_000 || !reflect.DeepEqual(got, want) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestLayoutsStopWithTheirContext(t *testing.T) {
	f := large(t, 100)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, layout := range layouts {
		if _, err := layout(ctx, f, page); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func BenchmarkLayoutAndMesh(b *testing.B) {
	f := large(b, 100_000)
	for _, name := range []string{"treemap", "sunburst", "box"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				draw(b.Context(), layouts[name], f)
			}
		})
	}
}
