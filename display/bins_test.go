package display

import (
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
)

func TestOuterBinsAreWhole(t *testing.T) {
	set := load(t, "LIST row\nREAL x, v\n"+`DATA p (row -> (x, v)) FROM "p.json"`, map[string]string{"p.json": "[[0, 1], [0.1, 1], [1, 1], [4, 1]]"})
	p := set.picture(t, "map: {x: PX, v: {to: PY, composite: count}}\ndisplay: {PX: {states: 3}}").panels[0]
	if low, high := p.ToData(float64(p.Area.Min.X), 0)[0], p.ToData(float64(p.Area.Max.X), 0)[0]; math.Abs(low+1) > 0.01 || math.Abs(high-5) > 0.01 {
		t.Errorf("the bins at 0, 2 and 4 are drawn from %g to %g, want -1 to 5", low, high)
	}
}

func TestSamplesOfARealDomainAreCounted(t *testing.T) {
	const look = "composite: count}}"
	set := grid(t, "t -> (x, v)", "[[0, 1], [0.1, 1], [1, 1], [0.2, 1]]")
	for yaml, caption := range map[string]string{
		"map: {x: PX}\ndisplay: {PX: {states: [0, 1]}, TWO: {" + look:       "|count|",
		"map: {x: PX, v: R1}\ndisplay: {PX: {states: [0, 1]}, R1: {" + look: "|count of v|",
	} {
		p, viridis := set.picture(t, yaml), palette.Named("viridis")
		three, one := p.count(color.RGBA(viridis.At(1))), p.count(color.RGBA(viridis.At(0)))
		if three < 1000 || one < 1000 || !strings.Contains(p.words(), caption) || !strings.Contains(p.words(), "|3.0|") && !strings.Contains(p.words(), "|3|") {
			t.Errorf("%s: %d pixels show three samples and %d one, and the words are %s", yaml, three, one, p.words())
		}
	}
}

func TestSizedMarksOfADenseGridAreThinned(t *testing.T) {
	set := load(t, "REAL x, y, v\nSTATES x = 0 .. 1 COUNT 200\nSTATES y = 0 .. 1 COUNT 200\nDATA f (y -> (x -> v)) = x + y", nil)
	centres := itemsOf[*scene.Marks](set.picture(t, asImage+"display: {R1: {as: size}}").scene.Items)[0].Centres
	if len(centres) < 400 || len(centres) > 2000 {
		t.Errorf("there are %d marks", len(centres))
	}
}

func TestReflectancesAboveOneAreNotBlack(t *testing.T) {
	set := load(t, "REAL x, y\nREAL3D c\nSTATES x = [0, 1]\nSTATES y = [0, 1]\nDATA f (y -> (x -> c)) = (1.5 + 0 * y, 1.5 * x, 1.5 * x)", nil)
	if got := set.picture(t, "map: {x: PX, y: PY, c: R1}\ndisplay: {R1: {as: rgb}}").colorAt(0, 0); got != (color.RGBA{255, 0, 0, 255}) {
		t.Errorf("the colour is %v, want red", got)
	}
}

func TestLoneSamplesShowInThreeDimensions(t *testing.T) {
	set := grid(t, "t -> (y -> (x -> v))", "[[[4, null], [null, null]], [[null, null], [null, null]]]")
	for _, yaml := range []string{"map: {x: PX, y: PY, v: PZ, t: T}", "map: {x: PX, y: PY, t: PZ, v: R1}"} {
		objects := itemsOf[*scene.World](set.picture(t, yaml).scene.Items)[0].Objects
		if len(objects) != 1 {
			t.Fatalf("%s: %d objects", yaml, len(objects))
		}
		if balls, ok := objects[0].Solid.(*scene.Balls); !ok || len(balls.Centres) != 1 {
			t.Errorf("%s: drawn as %T, want one mark", yaml, objects[0].Solid)
		}
	}
}
