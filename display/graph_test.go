package display

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/mapping"
)

const graphed = `
REAL x, y, z, t, k, wave, floor, tilt, density
STATES x = 0 .. 9 COUNT 20
STATES y = 0 .. 9 COUNT 20
STATES z = 0 .. 9 COUNT 20
STATES t = [0, 1, 2, 3]
STATES k = [1, 2]
DATA moving (t -> (x -> (y -> wave))) = sin(x + t) * cos(y)
DATA still (x -> (y -> floor)) = x * y
DATA chosen (k -> (x -> (y -> tilt))) = k * x - y
DATA ball (t -> (x -> (y -> (z -> density)))) = t / 9 + sqrt((x - 4) * (x - 4) + (y - 4) * (y - 4) + (z - 4) * (z - 4))
`

const (
	overlay = "size: 300x240\nshow: [moving, still, chosen]\nmap: {x: PX, y: PY, t: T, k: S1, wave: R1, floor: R2, tilt: R3}\n" +
		"display: {R1: {as: contour}, R2: {as: color}, R3: {as: contour}}\n"
	shells = "size: 300x240\nshow: [ball, still]\nmap: {x: PX, y: PY, z: PZ, t: T, density: R1, floor: R2}\n" +
		"display: {R1: {as: contour, levels: [2, 3]}}\n"
)

// fires draws a state, and checks how many more times that fires some kinds of node.
func fires(t *testing.T, d *Display, s State, why string, want map[string]int) {
	t.Helper()
	before := map[string]int{}
	for kind := range want {
		before[kind] = d.graph.Firings(kind)
	}
	must(d.Draw(t.Context(), s))(t)
	for kind, n := range want {
		if got := d.graph.Firings(kind) - before[kind]; got != n {
			t.Errorf("%s fires %s %d times, not %d", why, kind, got, n)
		}
	}
}

func countReads(set dataset) *atomic.Int64 {
	reads := new(atomic.Int64)
	for _, o := range set.objects {
		n := o.Root
		for n.Range != nil {
			n = n.Range
		}
		n.Fields[0].Source = countedSource{n.Fields[0].Source, reads}
	}
	return reads
}

func TestTurningExtractsNothing(t *testing.T) {
	d := load(t, graphed, nil).display(t, shells)
	s := d.Start()
	fires(t, d, s, "the first picture", map[string]int{readNode: 1, extractNode: 2, indexNode: 0})
	for _, g := range []Gesture{{Kind: Drag, At: [2]float64{190, 90}}, {Kind: Wheel, Notches: 2}} {
		g.From = [2]float64{120, 120}
		turned := must(d.Apply(t.Context(), s, g))(t)
		fires(t, d, turned, "a camera", map[string]int{readNode: 0, surveyNode: 0, encodeNode: 0, extractNode: 0})
		if bytes.Equal(draw(t, d, s).Pix, draw(t, d, turned).Pix) {
			t.Errorf("%+v changes nothing", g)
		}
	}
	s.Width, s.Views[0].Turn = 400, 0.3
	fires(t, d, s, "a turntable of another size", map[string]int{extractNode: 0})
}

func TestANewLevelReadsNothing(t *testing.T) {
	for _, yaml := range []string{overlay, shells} {
		set := load(t, graphed, nil)
		reads, d := countReads(set), set.display(t, yaml)
		d.SetBudget(1 << 26)
		s := d.Start()
		setLevel := func(level float64) {
			s.Views[0].Change(mapping.R(1), func(a *Adjustment) { a.Levels = []float64{level} })
		}
		setLevel(0.3) // several have a longer legend, which leaves the panel another size
		draw(t, d, s)
		before, indexes := reads.Load(), d.graph.Firings(indexNode)
		for _, level := range []float64{0.5, 0.7} {
			setLevel(level)
			fires(t, d, s, "a level", map[string]int{readNode: 0, indexNode: 0, extractNode: 1, paintNode: 0})
		}
		if before == 0 || indexes == 0 || reads.Load() != before {
			t.Errorf("%d reads became %d, with %d indexes", before, reads.Load(), indexes)
		}
	}
}

func TestOnlyWhatMovesIsExtractedAgain(t *testing.T) {
	for _, yaml := range []string{overlay, shells} {
		d := load(t, graphed, nil).display(t, yaml)
		draw(t, d, d.Start())
		for i := 1; i < d.Frames(); i++ {
			fires(t, d, d.Step(i), "a step", map[string]int{readNode: 1, surveyNode: 0, encodeNode: 0, extractNode: 1, paintNode: 0})
		}
		fires(t, d, d.Step(3), "the same state", map[string]int{readNode: 0, extractNode: 0, tessellateNode: 0})
		fires(t, d, d.Step(1), "with no budget, an earlier step", map[string]int{readNode: 1, extractNode: 1})
		d.SetBudget(1 << 26)
		draw(t, d, d.Step(2))
		fires(t, d, d.Step(1), "with a budget, an earlier step", map[string]int{readNode: 0, extractNode: 0, tessellateNode: 0})
	}
}

func TestAZoomTracesNothing(t *testing.T) {
	d := load(t, graphed, nil).display(t, overlay)
	x, y := must(d.Panels(t.Context(), d.Start()))(t)[0].ToPicture([2]float64{4, 4})
	zoomed := must(d.Apply(t.Context(), d.Start(), Gesture{Kind: Wheel, From: [2]float64{x, y}, At: [2]float64{x, y}, Notches: 1}))(t)
	draw(t, d, d.Start())
	fires(t, d, zoomed, "a zoom", map[string]int{readNode: 0, extractNode: 0, paintNode: 1, tessellateNode: 1})
}

func TestEqualExtentsStopTheChange(t *testing.T) {
	d := load(t, graphed, nil).display(t, "show: [moving, still]\nmap: {x: PX, y: PY, t: T, wave: R1, floor: R2}\ndisplay: {R2: {range: frame}}\n")
	draw(t, d, d.Start())
	fires(t, d, d.Step(1), "a step", map[string]int{surveyNode: 1, encodeNode: 0})
}

func TestViewsShareEqualNodes(t *testing.T) {
	d := load(t, graphed, nil).display(t, shells+"views: [{title: Front}, {camera: {azimuth: 120}}]\n")
	fires(t, d, d.Start(), "two cameras", map[string]int{readNode: 1, extractNode: 2})
	fires(t, d, d.Step(1), "a step", map[string]int{readNode: 1, extractNode: 1})
}

// The graph's plain twin is a new display, which has nothing cached and no index.
func TestTheGraphChangesNoPicture(t *testing.T) {
	set, random := load(t, graphed, nil), rand.New(rand.NewPCG(3, 4))
	for _, yaml := range []string{
		overlay, shells,
		"size: 300x240\nshow: moving\nmap: {x: PX, y: PY, t: T, wave: R1}\ndisplay: {R1: {as: [bands, contour], range: frame}}\n",
		"size: 300x240\nshow: [moving, still]\nmap: {x: PX, y: PY, t: T, wave: R1, floor: PZ}\ndisplay: {R1: {as: [color, contour]}}\n",
	} {
		d := set.display(t, yaml)
		d.SetBudget(1 << 20)
		s := d.Start()
		for range 40 {
			s = s.Clone()
			v, atom, x := &s.Views[0], mapping.R(1+random.IntN(2)), float64(random.IntN(3))
			switch k := random.IntN(len(s.Selection)); random.IntN(10) {
			case 0:
				s.Selection[k] = random.IntN(d.selectors[k].Len())
			case 1:
				v.Change(atom, func(a *Adjustment) { a.Levels = []float64{x / 3, 2 + x} })
			case 2:
				v.Change(atom, func(a *Adjustment) { a.Range = []float64{-x, 1 + 20*x} })
			case 3:
				v.Change(atom, func(a *Adjustment) { a.Colormap = []string{"magma", "gray", "RdBu"}[int(x):][:1] })
			case 4:
				v.Change(mapping.PX, func(a *Adjustment) { a.Range = []float64{x, 7} })
			case 5:
				v.Hidden = d.views[0].Objects[:int(x)%2]
			case 6:
				s.Dark = !s.Dark
			case 7:
				v.Change(atom, func(a *Adjustment) { a.As = []mapping.As{mapping.Color, mapping.Contour, mapping.Bands}[int(x):][:1] })
			case 8:
				v.Change(atom, func(a *Adjustment) { a.Scale = []mapping.Scale{mapping.LinearScale, mapping.Symlog}[int(x)%2] })
			default:
				s.Width = 300 + 40*int(x)
			}
			if !bytes.Equal(draw(t, d, s).Pix, draw(t, set.display(t, yaml), s).Pix) {
				t.Fatalf("a new display draws %+v differently, under\n%s", s, yaml)
			}
		}
	}
}

func TestSketchesLookLikeWhatTheyStandFor(t *testing.T) {
	set := load(t, `
REAL x, y, u, v, w, wave, density
STATES x = 0 .. 9 COUNT 900
STATES y = 9 .. 0 COUNT 500
STATES u = 0 .. 9 COUNT 150
STATES v = 0 .. 9 COUNT 150
STATES w = 0 .. 9 COUNT 150
DATA sheet (x -> (y -> wave)) = sin(x) * y
DATA block (u -> (v -> (w -> density))) = sin(u) + sin(v) + sin(w)`, nil)
	for _, yaml := range []string{
		"show: sheet\nmap: {x: PX, y: PY, wave: R1}\ndisplay: {PX: {range: [2, 8]}}\n",
		"show: block\nmap: {u: PX, v: PY, w: PZ, density: R1}\ndisplay: {R1: {as: contour, level: 0}}\n",
	} {
		d := set.display(t, yaml)
		coarse := d.Start()
		coarse.Coarse = true
		// In three dimensions the first is of a smaller grid, and the last of the fine mesh.
		first, fine, last := draw(t, d, coarse), draw(t, d, d.Start()), draw(t, d, coarse)
		for _, sketch := range []picture{first, last} {
			if n, _ := golden.Difference(sketch.RGBA, fine.RGBA, 40); n > len(fine.Pix)/4/50 || slices.Equal(sketch.Pix, fine.Pix) {
				t.Errorf("%d pixels are far from the fine picture's, or the sketch is none, under\n%s", n, yaml)
			}
		}
		if d.Solid() && slices.Equal(first.Pix, last.Pix) {
			t.Error("the fine mesh was not simplified")
		}
	}
}

func TestHideNamesAShownObject(t *testing.T) {
	set := load(t, graphed, nil)
	if _, err := set.open(t, overlay+"hide: stil\n"); err == nil || !strings.Contains(err.Error(), `"still"`) {
		t.Errorf("got %v", err)
	}
}
