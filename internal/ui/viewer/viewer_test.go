package viewer_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image/png"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
)

func number(text string) float64 {
	return must(strconv.ParseFloat(strings.ReplaceAll(strings.Fields(text)[0], "−", "-"), 64))
}

func TestSelectorsHaveWidgetsByClass(t *testing.T) {
	v := open(t, "show: [many, table]\nmap: {x: PX, level: PY, place: S1, position: S2, name: S3}\n")
	for id, kind := range map[string]string{"select:place": web.Pad, "select:position": web.Sliders, "select:name": web.Menu} {
		if w := v.widget(id); w.Kind != kind {
			t.Errorf("%s is a %s, not a %s", id, w.Kind, kind)
		}
	}
	u := v.do(viewer.Event{Kind: viewer.Set, Widget: "select:position", Index: []int{1, 0, 99}}, choose("select:name", "oak"))
	if position, name := v.widget("select:position"), v.widget("select:name"); position.Text != "[1, 0, 3]" || position.Axes[2].Index != 3 ||
		name.Axes[0].Options[name.Axes[0].Index] != "oak" {
		t.Errorf("got %+v and %+v", position, name)
	}
	must(json.Marshal(u))
	if u := v.try(choose("select:name", "oaks")); !strings.Contains(u.Mistake, `"oak"`) || u.Image == nil {
		t.Errorf("a misspelt state gives the mistake %q", u.Mistake)
	}
}

func TestThePlayerStepsAndWraps(t *testing.T) {
	v := open(t, flat)
	first := v.do()
	v.do(viewer.Event{Kind: viewer.Step, Delta: -1})
	if v.widget(first.Player.Widget).Text != "3 s" {
		t.Errorf("a step back from the start leads to %s", v.widget(first.Player.Widget).Text)
	}
	if !same(first, v.do(viewer.Event{Kind: viewer.Step, Delta: 1})) {
		t.Error("a step forth does not undo a step back")
	}
	v.try(viewer.Event{Kind: viewer.Speed, Values: []float64{50}}, viewer.Event{Kind: viewer.Toggle})
	seen := map[string]bool{}
	v.until(func(u *viewer.Update) bool { seen[u.Widgets[0].Text] = true; return len(seen) == 4 })
	if u := v.do(viewer.Event{Kind: viewer.Toggle}); *u.Player != (viewer.Player{Widget: "select:t", Speed: 50}) {
		t.Errorf("the player is left as %+v", u.Player)
	}
	if u := v.do(viewer.Event{Kind: viewer.Play}, choose("select:t", "1")); u.Player.Playing || v.widget("select:t").Text != "1 s" {
		t.Error("T plays on while it is scrubbed")
	}
}

func TestAnUpdateTellsWhichEventsItAnswers(t *testing.T) {
	v := open(t, flat)
	for i, e := range []viewer.Event{choose("select:t", "2"), choose("select:t", "2"), set("range:R1", 5, 1), choose("no such widget", "")} {
		e.Number = i + 1
		if v.try(e, viewer.Event{Kind: viewer.Leave}).Answered != e.Number {
			t.Errorf("%+v is not answered", e)
		}
	}
}

func TestMappedAtomsAreListedFirstAndStay(t *testing.T) {
	v := open(t, marks)
	listed := func(events ...viewer.Event) (labels []string) {
		for _, w := range v.do(events...).Widgets {
			if w.Group == web.GroupMapping {
				labels = append(labels, w.Label)
			}
		}
		return labels
	}
	if before := listed(); !slices.Equal(before[:4], []string{"k", "level", "name", "x"}) || !slices.Equal(before, listed(choose("map:name", "none"))) {
		t.Errorf("%v became %v", before, listed())
	}
}

func TestHoverNamesComponentsAndKeepsEveryDigitOfACount(t *testing.T) {
	v := open(t, marks)
	v.write("wind.csv", "x,y,u,v,n\n0,0,1,2,7274901\n0,1,1,2,7274901\n1,0,1,2,7274901\n1,1,1,2,7274901\n")
	v.write("wind.avid", "REAL x, y, u, v, n\nDATA u (x -> (y -> (u, v, n))) FROM \"wind.csv\"")
	v.write("map.yaml", "data: wind.avid\nsize: 400x300\nmap: {x: PX, y: PY, n: R1, u: R2.x, v: R2.y}\n")
	v.source.Changed()
	if got := v.read(150, 100); got["u, v"] != "[1, 2]" || got["n"] != "7274901" {
		t.Errorf("read %v", got)
	}
}

func TestHoverReadsCellsAndHighlightsThem(t *testing.T) {
	v := open(t, flat)
	plain := v.do(choose("select:t", "2"))
	if got := v.read(150, 120); number(got["height"]) != number(got["x"])+10*number(got["y"])+200 || !strings.HasSuffix(got["height"], " K") {
		t.Errorf("read %v", got)
	}
	if same(plain, v.do(viewer.Event{Kind: viewer.Move, X: 150, Y: 120})) || !same(plain, v.do(viewer.Event{Kind: viewer.Move, X: 2, Y: 2})) {
		t.Error("the highlight does not come and go")
	}
}

func TestHoverFindsEachMark(t *testing.T) {
	v, found := open(t, marks), map[string]string{}
	for x := 0.0; x < 400; x += 12 {
		for y := 0.0; y < 300; y += 12 {
			if got := v.read(x, y); len(got) > 0 {
				found[got["name"]] = got["k"] + " " + got["level"]
			}
		}
	}
	if want := map[string]string{"ash": "0 0", "elm": "5 5", "oak": "10 10"}; !maps.Equal(found, want) {
		t.Errorf("found %v", found)
	}
}

func TestHoverReadsAnIsosurface(t *testing.T) {
	v := open(t, solid)
	for _, level := range []float64{4, 3} {
		v.do(set("level:R1", level))
		got := v.read(190, 140)
		x, y, z := number(got["x"])-5, number(got["y"])-5, number(got["z"])-5
		if math.Abs(number(got["density"])-level) > 0.1 || math.Abs(math.Sqrt(x*x+y*y+z*z)-level) > 0.15 || y > 0 {
			t.Errorf("on the near side of the level %v, read %v", level, got)
		}
	}
}

func TestZoomAndPanKeepWhatIsUnderThePointer(t *testing.T) {
	v := open(t, flat)
	start, before, beside := v.do(), v.read(150, 120), v.read(200, 120)
	v.do(viewer.Event{Kind: viewer.Wheel, X: 150, Y: 120, Delta: 4})
	if !maps.Equal(v.read(150, 120), before) || number(v.read(200, 120)["x"]) >= number(beside["x"]) {
		t.Errorf("after a zoom %v lies where %v did, and %v where %v did", v.read(150, 120), before, v.read(200, 120), beside)
	}
	v.do(drag(150, 120, 220, 180, false)...)
	if !maps.Equal(v.read(220, 180), before) {
		t.Errorf("%v was dragged, and %v arrived", before, v.read(220, 180))
	}
	if !same(start, v.do(viewer.Event{Kind: viewer.Reset})) {
		t.Error("reset does not restore the picture")
	}
}

const linked = "show: field\nmap: {x: PX, height: R1}\nviews: [{map: {y: PY, t: T}}, {map: {t: PY}}]\n"

func TestViewsAreLinked(t *testing.T) {
	v := open(t, linked)
	v.do(viewer.Event{Kind: viewer.Resize, Width: 800, Height: 300})
	x, y := 560.0, 300.0
	for v.read(x, y)["t"] != "2 s" && y > 0 {
		y -= 10
	}
	v.do(viewer.Event{Kind: viewer.Down, X: x, Y: y}, viewer.Event{Kind: viewer.Up, X: x, Y: y})
	if v.widget("select:t").Text != "2 s" {
		t.Errorf("a click on t = 2 selects %s", v.widget("select:t").Text)
	}
	v.do(viewer.Event{Kind: viewer.Wheel, X: x, Y: y, Delta: 3})
	if saved := string(must(v.YAML(v.context()))); strings.Count(saved, "PX: {range") != 2 || strings.Count(saved, "PY: {range") != 1 {
		t.Errorf("only x is shared, but a zoom gives\n%s", saved)
	}
}

func TestSavedStateRendersAlike(t *testing.T) {
	wheel := viewer.Event{Kind: viewer.Wheel, X: 130, Y: 140, Delta: 2}
	for name, c := range map[string]struct {
		yaml   string
		events []viewer.Event
	}{
		"flat":     {flat, append(drag(150, 120, 170, 100, false), wheel, choose("select:t", "2"), set("level:R1", 250), set("range:R1", 100, 300), choose("colormap:R1", "magma"))},
		"solid":    {solid, slices.Concat(drag(150, 120, 220, 100, false), drag(150, 120, 160, 130, true), []viewer.Event{wheel, set("level:R1", 3.3)})},
		"hidden":   {"show: [field, table]\nmap: {x: PX, y: PY, height: R1, k: PX, level: PY}\n", []viewer.Event{{Kind: viewer.Set, Widget: "show:field"}}},
		"remapped": {flat + "at: {t: 1}\n", []viewer.Event{choose("map:y", "S1"), choose("map:t", "PY"), choose("select:y", "4")}},
		"views":    {linked, []viewer.Event{choose("select:t", "3"), wheel, set("range:R1@2", 0, 200), choose("map:x@2", "none")}},
		"inferred": {"show: field\n", []viewer.Event{{Kind: viewer.Step, Delta: 1}, choose("colormap:R1", "magma")}},
		"binned":   {"show: field\nmap: {x: PX, y: PY, height: R1}\ndisplay: {PX: {states: 4}, PY: {reverse: true}}\n", []viewer.Event{wheel}},
		"restyled": {flat, []viewer.Event{choose("as:R1", "bands + contour"), choose("scale:R1", "log")}},
		"sliced":   {solid, []viewer.Event{choose("as:R1", "slices")}},
		"dark":     {solid, []viewer.Event{choose("theme", "dark")}},
		"resized":  {marks, []viewer.Event{{Kind: viewer.Resize, Width: 333, Height: 222, Scale: 1.5}, {Kind: viewer.Zoom, Delta: -1}}},
	} {
		t.Run(name, func(t *testing.T) {
			v := open(t, c.yaml)
			start := v.do()
			end := v.do(append(c.events, viewer.Event{Kind: viewer.Leave})...)
			saved := string(must(v.YAML(v.context())))
			v.write("saved.yaml", saved)
			f := must(avid.Open(filepath.Join(v.dir, "saved.yaml")))
			defer func() { _ = f.Close() }()
			if same(start, end) || !bytes.Equal(must(f.Image(t.Context())).Pix, end.Image.Pix) {
				t.Errorf("the events changed nothing (%v), or this renders differently:\n%s", same(start, end), saved)
			}
		})
	}
}

func TestPicturesAreSaved(t *testing.T) {
	v := open(t, flat)
	v.Send(viewer.Event{Kind: viewer.Resize, Width: 200, Height: 150, Scale: 2})
	v.Send(choose("select:t", "3"))
	var pixels, vectors bytes.Buffer
	if err := errors.Join(v.WritePNG(v.context(), &pixels), v.WriteSVG(v.context(), &vectors)); err != nil {
		t.Fatal(err)
	}
	if width := must(png.DecodeConfig(&pixels)).Width; width != 400 || !strings.Contains(vectors.String(), "t = 3 s") {
		t.Errorf("the PNG is %d wide, or the SVG is of another state", width)
	}
}

func TestAFailedRemapShowsOverTheLastPicture(t *testing.T) {
	v := open(t, marks)
	start := v.do()
	u := v.try(choose("map:k", "P3"))
	if u.Mistake == "" || !same(start, u) || v.widget("map:k").Text != "P3" {
		t.Errorf("got the mistake %q, with k on %s", u.Mistake, v.widget("map:k").Text)
	}
	u = v.do(choose("map:k", "PY"), choose("map:level", "PX"))
	if !strings.Contains(u.Derivation, "(PY, PX)") {
		t.Errorf("after a swap, the derivation is\n%s", u.Derivation)
	}
	if !same(start, v.do(viewer.Event{Kind: viewer.Reset, On: true})) {
		t.Error("a full reset keeps the remapping")
	}
}

func TestAnAtomJoinsItsLikeAndReplacesOthers(t *testing.T) {
	const pair = "data: pair.avid\n"
	for name, c := range map[string]struct{ yaml, atom, to, other, want string }{
		"the same unit":             {pair + "map: {k: PX, low: PY}\n", "high", "PY", "low", "PY"},
		"another unit":              {pair + "map: {k: PX, low: PY}\n", "age", "PY", "low", "none"},
		"a domain of the same grid": {flat, "t", "PY", "y", "none"},
		"text on a number":          {"data: table.csv\nmap: {k: PX, level: PY}\n", "name", "PX", "k", "none"},
	} {
		v := open(t, marks)
		v.write("pair.avid", "REAL k, low [m], high [km], age [s]\nSTATES k = [1, 2]\nDATA d (k -> (low, high, age)) = (k, k, k)")
		v.mapBy(c.yaml)
		v.source.Changed()
		v.do(choose("map:"+c.atom, c.to))
		if v.widget("map:"+c.atom).Text != c.to || v.widget("map:"+c.other).Text != c.want {
			t.Errorf("%s leaves %s on %s", name, c.other, v.widget("map:"+c.other).Text)
		}
	}
}

func TestAComponentIsRemappedAlone(t *testing.T) {
	v := open(t, "show: many\nmap: {position: P3, level: R1}\n")
	if u := v.do(choose("map:position.z", "T")); u.Player == nil || u.Solid || v.widget("map:position.y").Text != "PY" {
		t.Errorf("the derivation is\n%s", u.Derivation)
	}
}

func TestADesignedMappingIsRemapped(t *testing.T) {
	v := open(t, "")
	designed := v.do()
	for name, to := range map[string]string{"k": "PX", "level": "PY", "name": "R5"} {
		v.try(choose("map:"+name, to))
	}
	if u := v.try(); strings.Contains(designed.Derivation, "table\n") || v.widget("show:table").ID == "" {
		t.Errorf("the derivation was\n%s\nand became\n%s%s", designed.Derivation, u.Derivation, u.Mistake)
	}
}

func TestEveryOfferedStyleIsDrawn(t *testing.T) {
	for _, yaml := range []string{flat, solid, marks, "show: table\nmap: {k: PX, name: PY, level: R1}\n"} {
		v := open(t, yaml)
		for _, w := range v.do().Widgets {
			if !strings.HasPrefix(w.ID, "as:") && !strings.HasPrefix(w.ID, "scale:") {
				continue
			}
			for _, option := range w.Options {
				was, before := v.widget(w.ID).Text, v.do()
				if u := v.do(choose(w.ID, option)); v.widget(w.ID).Text != option || same(before, u) != (option == was) {
					t.Errorf("%s from %s to %s does not change the picture as it should, under\n%s", w.ID, was, option, yaml)
				}
			}
		}
	}
}

func TestFilesAreReloaded(t *testing.T) {
	v := open(t, flat)
	good := v.do(choose("select:t", "2"), set("range:R1", 0, 1000))
	v.mapBy(flat + "titel: New\n")
	if u := v.until(func(u *viewer.Update) bool { return u.Mistake != "" }); !strings.Contains(u.Mistake, "titel") || !same(good, u) {
		t.Errorf("got the mistake %q, or lost the picture", u.Mistake)
	}
	v.mapBy(flat + "title: New\n")
	v.until(func(u *viewer.Update) bool { return u.Title == "New" && u.Mistake == "" })
	if at, span := v.widget("select:t").Text, v.widget("range:R1").Values; at != "2 s" || span[1] != 1000 {
		t.Errorf("the state became %s and %v", at, span)
	}
	v.write("all.avid", strings.Replace(declarations, "100 * t", "1000 * t", 1))
	v.until(func(u *viewer.Update) bool {
		return slices.ContainsFunc(u.Widgets, func(w web.Widget) bool { return w.Max > 3000 })
	})

	v.mapBy(marks + "title: Marks\n")
	v.until(func(u *viewer.Update) bool { return u.Title == "Marks" })
	before := v.do()
	v.write("table.csv", "name,k,level\nash,0,0\nyew,5,1\n")
	v.until(func(u *viewer.Update) bool { return !u.Coarse && !same(before, u) })
}

func TestTabsKeepTheirOwnStates(t *testing.T) {
	v := open(t, flat)
	start := v.do()
	v.do(choose("select:t", "2"), choose("map:y", "none"))
	other := &tab{Viewer: viewer.New(v.source), t: t}
	if !same(start, other.do()) {
		t.Error("a new tab starts in another's state")
	}
	other.Close()
	if _, err := other.Next(t.Context(), 0); !errors.Is(err, viewer.ErrClosed) {
		t.Errorf("a closed viewer gives %v", err)
	}
	v.do(choose("select:t", "1"))
}

func TestAnyEventsLeaveAPictureAndNoGoroutine(t *testing.T) {
	goroutines, random := runtime.NumGoroutine(), rand.New(rand.NewPCG(1, 2))
	kinds := strings.Fields("set set set set play pause toggle step speed down move move up leave wheel orbit pan zoom reset resize other")
	numbers := []float64{0, 1, -1, 3, 120, 150, 200, -900, 1e5, 1e300, math.NaN(), math.Inf(1)}
	some := func() float64 { return numbers[random.IntN(len(numbers))] }
	for i, yaml := range []string{flat, solid, marks, linked} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			v := open(t, yaml)
			for range 60 {
				widgets := v.try().Widgets
				for range 8 {
					w := widgets[random.IntN(len(widgets))]
					e := viewer.Event{
						Kind: viewer.Kind(kinds[random.IntN(len(kinds))]), Widget: w.ID, On: random.IntN(2) == 0, Index: []int{random.IntN(9) - 2},
						X: random.Float64() * 400, Y: random.Float64() * 300, Delta: some(), Values: []float64{some(), some()}[:random.IntN(3)],
						Width: random.IntN(500) - 20, Height: random.IntN(400) - 20,
					}
					if w.Options != nil {
						e.Text = w.Options[random.IntN(len(w.Options))]
					}
					v.Send(e)
				}
				must(json.Marshal(v.try()))
			}
			v.do(viewer.Event{Kind: viewer.Pause}, viewer.Event{Kind: viewer.Reset, On: true}, viewer.Event{Kind: viewer.Resize, Width: 400, Height: 300})
		})
	}
	if now := runtime.NumGoroutine(); now > goroutines+2 {
		t.Errorf("%d goroutines have become %d", goroutines, now)
	}
}
