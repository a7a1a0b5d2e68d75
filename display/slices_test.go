package display

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/load/subset"
	"github.com/avid/avid/internal/read/unstructured"
	"github.com/avid/avid/mapping"
)

// gridOf is the unit cube as a grid of 21 samples a side, with the values of a formula as ball.
func gridOf(t *testing.T, formula string) dataset {
	return load(t, "REAL3D position\nREAL ball\nSTATES position = 0 .. 1 COUNT 21\nDATA cube (position -> ball) = "+formula, nil)
}

const fromMiddle = "sqrt((position.x-0.5)^2 + (position.y-0.5)^2 + (position.z-0.5)^2)"

func TestSlicesLieWhereTheyAreAsked(t *testing.T) {
	const sliced = "map: {position: P3, ball: {to: R1, as: slices"
	for name, set := range map[string]dataset{"grid": gridOf(t, fromMiddle), "mesh": cubeOf(t, "ball")} {
		// A plane at the distance d from the origin makes a cone of volume d/3.
		area, volume := set.measures(t, sliced+"}}\nat: {position.x: 0, position.y: 0, position.z: 0.3712}")
		closeTo(t, name+": the area", area, 3, 1e-5)
		closeTo(t, name+": the height", 3*math.Abs(volume), 0.3712, 1e-5)
		area, _ = set.measures(t, sliced+", planes: [{point: [0.5, 0.5, 0.5], normal: [1, 1, 1]}]}}")
		closeTo(t, name+": the area of the hexagon", area, 3*math.Sqrt(3)/4, 1e-5)
	}
}

func TestSlicesAreSelectors(t *testing.T) {
	const yaml = "size: 300x300\nmap: {position: P3, ball: {to: R1, as: slices}}\n"
	set := gridOf(t, fromMiddle)
	d := set.display(t, yaml)
	s := d.Start()
	if len(s.Selection) != 3 {
		t.Fatalf("%d selectors, want one for each plane", len(s.Selection))
	}
	before := draw(t, d, s)
	s.Selection[2] = must(d.Selectors()[2].Find("0.2"))(t)
	moved := draw(t, d, s)
	m := must(mapping.Parse("test.yaml", []byte(yaml)))(t)
	d.Record(s, m)
	if slices.Equal(moved.Pix, before.Pix) || !slices.Equal(moved.Pix, set.picture(t, string(m.YAML())).Pix) {
		t.Errorf("the slider does not give the picture of\n%s", m.YAML())
	}
}

func (set dataset) where(t *testing.T, condition string) dataset {
	tests, _, err := must(formula.NewCondition(condition, diag.Pos{}))(t).On(set.objects[0])
	set.objects[0] = must(subset.Of(set.objects[0], must(tests, err)(t), inSpace{}))(t).Object
	return set
}

func TestWhereCutsAndCapsAGrid(t *testing.T) {
	const r, h = 0.4, 0.27 // of the ball, and of the part of it that is kept
	const area, volume = 2*math.Pi*r*h + math.Pi*h*(2*r-h), math.Pi * h * h * (3*r - h) / 3
	const below, shell = "position.z < 0.37", "map: {position: P3, ball: {to: R1, as: contour, level: "
	for name, c := range map[string]struct {
		set         dataset
		level       string
		orientation float64 // surfaces face the lower values
	}{
		"high within": {gridOf(t, "0 - "+fromMiddle), "-0.4", 1},
		"low within":  {gridOf(t, fromMiddle), "0.4", -1},
		"mesh":        {onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(21, 0)}, nil), `DATA cube (position -> ball) FROM "cube"`), "-0.4", 1},
	} {
		gotArea, gotVolume := c.set.where(t, below).measures(t, shell+c.level+"}}")
		closeTo(t, name+": the area", gotArea, area, 0.01)
		closeTo(t, name+": the volume", gotVolume, c.orientation*volume, 0.001)
	}
	got, _ := gridOf(t, fromMiddle).where(t, below).measures(t, "map: {position: P3, ball: {to: R1, as: slices}}")
	closeTo(t, "the area of the slices", got, 1+2*0.37, 1e-5)
	rows := gridOf(t, "position.z").where(t, below).numbers(t, shell+"0.1}}")
	top := slices.MaxFunc(rows, func(a, b []float64) int { return slices.Compare(a[2:], b[2:]) })
	closeTo(t, "the last row's distance from the cut", geom.Vec{top[2] - 0.37, top[3] - 0.37}.Len(), 0, 1e-9)
}

func TestStreamlinesOnAMeshAndFromSeeds(t *testing.T) {
	set := onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(7, 0)}, nil), `DATA cube (position -> ramp) FROM "cube"
DATA swirl (position -> moved) = [0.5 - position.y, position.x - 0.5, 0.1 + 0 * cube]
STATES t = 0.6 .. 0.9 COUNT 4
DATA rake (t -> position) = [t, 0.5, 0.5]`)
	golden.Check(t, "mesh-streamlines", set.picture(t, `
size: 1300x330
show: [swirl]
views:
  - map: {position: P3, moved: {to: R1, as: [streamline, color]}}
  - map: {position: P3, moved: {to: R1, as: streamline, seeds: rake}}
  - map: {position.x: PX, position.y: PY, position.z: S1, moved: {to: R1, as: streamline}}
  - map: {position.x: PX, position.y: PY, position.z: none, moved: {to: R1, as: streamline, seeds: rake}}
    at: {position.z: 0.5}
`))
	_, err := set.open(t, "map: {position: P3, moved: {to: R1, as: streamline, seeds: rakes}}")
	if err == nil || !strings.Contains(err.Error(), `"rake"`) {
		t.Errorf("the error of misspelt seeds is %v", err)
	}
}

func TestPointerFindsTheSamplesOfAMesh(t *testing.T) {
	for _, as := range []string{"color", "slices", "contour"} {
		d := cubeOf(t, "ramp").display(t, "size: 300x300\nmap: {position: P3, ramp: {to: R1, legend: false, as: "+as+"}}")
		if must(must(d.Draw(t.Context(), d.Start()))(t).Probe(t.Context(), 150, 140))(t) == nil {
			t.Errorf("as: %s has nothing under the pointer", as)
		}
	}
}
