package viewer_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/mapping"
)

// Each digit of v is one of the variables.
const digits = `
REAL x, y, a, b, c, v
STATES x = 0 .. 4 COUNT 5
STATES y = 0 .. 4 COUNT 5
STATES a = 0 .. 8 COUNT 9
STATES b = 0 .. 8 COUNT 9
STATES c = 0 .. 8 COUNT 9
DATA f (c -> (b -> (a -> (y -> (x -> v))))) = 10000 * x + 1000 * y + 100 * a + 10 * b + c
`

const (
	heights = "map: {x: PX, y: PY, v: PZ, a: S1, b: S2, c: S3}\n"
	images  = "map: {x: PX, y: PY, v: R1, a: S1, b: S2, c: S3}\n"
)

func openWorlds(t *testing.T, yaml string) *tab {
	v := open(t, flat)
	v.write("digits.avid", digits)
	v.write("map.yaml", "data: digits.avid\nsize: 480x360\ntitle: Digits\n"+yaml)
	v.source.Changed()
	v.until(func(u *viewer.Update) bool { return u.Title == "Digits" || u.Mistake != "" })
	v.do()
	return v
}

// find gives the middle of the topmost patch at which the pointer reads all of some values, written as name=text.
func (v *tab) find(wanted ...string) (x, y float64) {
	v.t.Helper()
	const step = 11
	var found [][2]float64
	for shift := 0.0; shift < step && found == nil; shift += step / 3.0 { // a patch may be smaller than a step
		for y := 30 + shift; y < 360 && (found == nil || y < found[len(found)-1][1]+2*step); y += step {
			for x := 10 + shift; x < 480; x += step {
				hover := v.do(viewer.Event{Kind: viewer.Move, X: x, Y: y}).Hover
				if hover != nil && !slices.ContainsFunc(wanted, func(want string) bool {
					return !slices.ContainsFunc(hover.Lines, func(r viewer.Reading) bool { return r.Name+"="+r.Text == want })
				}) {
					found = append(found, [2]float64{x, y})
				}
			}
		}
	}
	v.do(viewer.Event{Kind: viewer.Leave})
	if found == nil {
		v.t.Fatalf("the pointer nowhere reads %v", wanted)
	}
	return found[len(found)/2][0], found[len(found)/2][1]
}

func click(x, y float64) []viewer.Event {
	return []viewer.Event{{Kind: viewer.Down, X: x, Y: y}, {Kind: viewer.Up, X: x, Y: y}, {Kind: viewer.Leave}}
}

// saved gives the mapping that the viewer saves, having checked that it renders as the viewer's picture.
func (v *tab) saved() *mapping.Mapping {
	v.t.Helper()
	text := string(must(v.YAML(v.context())))
	v.write("saved.yaml", text)
	f := must(avid.Open(filepath.Join(v.dir, "saved.yaml")))
	defer func() { _ = f.Close() }()
	if !bytes.Equal(must(f.Image(v.context())).Pix, v.do().Image.Pix) {
		v.t.Errorf("this renders differently:\n%s", text)
	}
	return f.Mapping
}

// copies spells those of one of the saved worlds.
func (v *tab) copies(depth int) string {
	v.t.Helper()
	var all []string
	for _, c := range v.saved().Worlds[depth].Copies {
		text := ""
		for _, state := range c.At {
			text += state.Text
		}
		if c.Scale != 0 || c.Turn != 0 {
			text += fmt.Sprintf("(×%v %v°)", c.Scale, c.Turn)
		}
		all = append(all, text)
	}
	return strings.Join(all, " ")
}

func (v *tab) wantCopies(depth int, want string) {
	v.t.Helper()
	if got := v.copies(depth); got != want {
		v.t.Errorf("the copies are %s, not %s", got, want)
	}
}

func TestTheProbeReadsInnerWorlds(t *testing.T) {
	for _, inner := range []string{heights, images} {
		v := openWorlds(t, inner+"worlds: {axes: [a, b], grid: 2}\nat: {c: 7}")
		if got := v.read(v.find("x=2", "y=1", "a=8", "b=0"))["v"]; strings.ReplaceAll(got, ",", "") != "21807" {
			t.Errorf("with %s the probe reads %s", inner, got)
		}
	}
}

func TestDraggingAWorldMovesItsSliders(t *testing.T) {
	v := openWorlds(t, heights+"worlds: [a, b, c]\nat: {a: 4, b: 4, c: 4}\ncamera: {azimuth: 0, elevation: 30, projection: orthographic}")
	for _, c := range []struct {
		dx, dy float64
		lifted bool
		want   string
	}{{400, 0, false, "844"}, {0, 300, false, "804"}, {0, -300, true, "808"}, {-400, -300, false, "088"}} {
		x, y := v.find("x=2", "y=1")
		v.do(drag(x, y, x+c.dx, y+c.dy, c.lifted)...)
		if got := v.widget("select:a").Text + v.widget("select:b").Text + v.widget("select:c").Text; got != c.want {
			t.Fatalf("a drag by %v, %v leads to %s, not %s", c.dx, c.dy, got, c.want)
		}
	}
	if m := v.saved(); m.Worlds[0].Copies != nil || *m.Camera.Azimuth != 0 {
		t.Errorf("more than the selection changed:\n%s", m.YAML())
	}
}

func TestHandles(t *testing.T) {
	v := openWorlds(t, heights+"worlds: {axes: [a, b], copies: [{at: [0, 8]}]}")
	v.do(click(v.find("click=to copy"))...)
	v.wantCopies(0, "08 38")
	x, y := v.find("a=3", "drag=to turn")
	v.do(drag(x, y, x+40, y, false)...)
	x, y = v.find("a=3", "drag=to scale")
	v.do(drag(x, y, x-100, y, false)...)
	v.wantCopies(0, "08 38(×0.5 30°)")
	v.do(click(v.find("a=0", "click=to remove"))...)
	v.do(click(v.find("a=6", "b=2", "click=for a world here"))...)
	v.wantCopies(0, "38(×0.5 30°) 62")

	v.source.Changed()
	v.do(choose("select:c", "1"), viewer.Event{Kind: viewer.Reset})
	v.wantCopies(0, "38(×0.5 30°) 62")
	v.do(viewer.Event{Kind: viewer.Reset, On: true})
	v.wantCopies(0, "08")
}

func TestACopyMovesInEveryMiddleWorld(t *testing.T) {
	v := openWorlds(t, images+"worlds: [{axes: c, grid: 2}, {axes: [a, b], grid: 2}]\ndisplay: {R1: {legend: false}}")
	x, y := v.find("c=8", "a=0", "b=0", "x=2")
	toX, _ := v.find("c=8", "a=8", "b=0", "x=2")
	v.do(drag(x, y, (x+toX)/2, y, false)...)
	v.wantCopies(1, "40 80 08 88")
	v.find("c=0", "a=4", "b=0")
}

func TestTheCameraOfWorlds(t *testing.T) {
	v := openWorlds(t, images+"worlds: [a, b, c]\nat: {a: 4, b: 4, c: 4}\ncamera: {azimuth: 20}")
	u := v.do(viewer.Event{Kind: viewer.Orbit, X: 10}) // the inner world is in the middle
	x, y := v.find("click=for a world here")
	v.do(drag(x, y, x+50, y, false)...)
	if m := v.saved(); !u.Solid || *m.Camera.Azimuth != -10 || v.widget("select:a").Text != "4" {
		t.Errorf("solid is %v, and the mapping\n%s", u.Solid, m.YAML())
	}
}

func TestAxesOfWorldsAreSwapped(t *testing.T) {
	v := openWorlds(t, images+"worlds: {axes: [a, b], grid: 2}")
	v.do(choose("map:a", "PX"), choose("map:x", "S1"))
	if got := v.read(v.find("x=4", "b=8", "c=0")); strings.ReplaceAll(got["v"], ",", "") != "4"+got["y"]+got["a"]+"80" {
		t.Errorf("the probe reads %s", got)
	}
}
