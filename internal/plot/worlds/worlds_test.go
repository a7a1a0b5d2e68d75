package worlds

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

// The selectors have states of every kind that is awkward to spell or to place.
const declarations = `REAL x, y, v, even, uneven, day, lone
REAL2D p
STRING name
STATES x = [0, 1]
STATES y = [0, 1]
STATES even = 0 .. 1 COUNT 31
STATES uneven = [1e-9, 1.00000001, 1.00000002, 500, 1e12]
STATES day = ["2001-01-01", "2001-01-01T06:00", "2001-03-01"]
STATES lone = [5]
STATES name = ["007", "7", "@0", "null"]
STATES p = [[0, 1, 2], [5, 6]]
DATA f (p -> (name -> (lone -> (day -> (uneven -> (even -> (y -> (x -> v)))))))) = x * y * even`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// stage has all that lays out one mapping.
type stage struct {
	*transforms.View
	mapping *mapping.Mapping
	setting Setting
}

func newStage(t *testing.T, value, worlds string) stage {
	file := must(typelang.Parse("f.avid", []byte(declarations)))
	m := must(mapping.Parse("f.yaml", []byte("map: {x: PX, y: PY, v: "+value+", even: S1, uneven: S2, day: S3, lone: S4, name: S5, p: S6}\nworlds: "+worlds)))
	if err := m.Check(file.Atoms); err != nil {
		t.Fatal(err)
	}
	view := must(transforms.NewView(t.Context(), []*data.Object{must(formula.Objects(file, nil))["f"]}, m))
	frame := must(view.Frame(t.Context(), view.Start))
	s := Setting{Area: scene.Rect{Right: 800, Bottom: 600}}
	s.Encoding = must(encode.New(view.Dimensions, encode.Cast{}.Add(view.Dimensions, frame), nil, encode.Style{}))
	if s.Encoding.Solid() {
		s.Solid = must(solid.Extract(t.Context(), frame, s.Encoding, nil))
	}
	return stage{view, m, s}
}

func TestEveryStateSurvivesSaving(t *testing.T) {
	s := newStage(t, "R1", "[[even, uneven, day], [lone, name], [p]]")
	for _, a := range must(New(s.View, s.mapping.Worlds)).axes() {
		for state := range a.states {
			saved := &mapping.Mapping{Worlds: []mapping.World{{Axes: []mapping.Name{{Text: "a"}}, Copies: []mapping.Copy{{At: []mapping.Value{a.value(state)}}}}}}
			read := must(mapping.Parse("saved.yaml", saved.YAML())).Worlds[0].Copies[0].At[0]
			if found, err := a.find(read); found != state || err != nil || a.nearest(a.place(state)) != state {
				t.Errorf("state %d of %s comes back as %d (%v) from %s", state, a.name, found, err, saved.YAML())
			}
		}
	}
}

func TestTicks(t *testing.T) {
	for worlds, want := range map[string]string{
		"even":                  "[0.0 0.5 1.0]",
		"{axes: even, grid: 4}": "[0 0.33333 0.66667 1]",
		"day":                   "[2001-01-01 2001-01-01 06:00:00 2001-03-01]",
		"{axes: day, grid: 2}":  "[2001-01-01 2001-03-01]",
		"name":                  "[007 7 @0 null]",
		"lone":                  "[5]",
	} {
		s := newStage(t, "R1", worlds)
		r := ruler{must(New(s.View, s.mapping.Worlds)).axes()[0], 0.25, 0.75}
		var labels []string
		for _, tick := range r.ticks(300, 80, func(scale.Tick) float64 { return 20 }).Major {
			labels = append(labels, tick.Label)
			if tick.Value < 0.25 || tick.Value > 0.75 {
				t.Errorf("%s has a tick at %v, where there are no states", worlds, tick.Value)
			}
		}
		if got := fmt.Sprint(labels); got != want {
			t.Errorf("%s has the ticks %s, want %s", worlds, got, want)
		}
	}
}

// Whatever the pointer does, the result is a valid arrangement, the same widgets still matter, and the camera holds still.
func TestRandomGestures(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	point := func() [2]float64 { return [2]float64{800 * random.Float64(), 600 * random.Float64()} }
	for _, value := range []string{"R1", "PZ"} {
		for _, worlds := range []string{"[even, uneven, day]", "{axes: [p, name], grid: [2, 2, 1]}", "[{axes: [lone, even], grid: 2}, [name, day]]"} {
			s, edits := newStage(t, value, worlds), 0
			first := must(New(s.View, s.mapping.Worlds)).Lay(s.Start, s.setting)
			for l, try := first, 0; try < 150; try++ {
				edit := l.Drag(point(), point(), try%3 == 0, func(int) bool { return true })
				if edit == nil {
					edit = l.Click(point())
				}
				if edit == nil {
					continue
				}
				edits++
				l = must(New(s.View, edit.Worlds)).Lay(edit.Selection, s.setting)
				for i := range s.Selectors {
					if l.arranged.Fixes(i) != first.arranged.Fixes(i) || l.Camera != first.Camera {
						t.Fatalf("%s: the camera or the widgets changed with\n%s", worlds, (&mapping.Mapping{Worlds: edit.Worlds}).YAML())
					}
				}
				if !slices.EqualFunc(l.Leaves, l.arranged.Selections(edit.Selection), func(w *World, s transforms.Selection) bool { return slices.Equal(w.Selection, s) }) {
					t.Fatalf("%s: the leaves are not those whose frames are read", worlds)
				}
			}
			if edits < 10 {
				t.Errorf("%s: only %d gestures did anything", worlds, edits)
			}
		}
	}
}
