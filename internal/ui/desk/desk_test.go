package desk

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
)

// listener stands in for a viewer.
type listener struct{ events []viewer.Event }

func (l *listener) Send(e viewer.Event)                     { l.events = append(l.events, e) }
func (*listener) YAML(context.Context) ([]byte, error)      { return []byte("title: a\n"), nil }
func (*listener) WriteSVG(context.Context, io.Writer) error { return errors.New("no picture") }
func (*listener) WritePNG(_ context.Context, w io.Writer) error {
	_, err := io.WriteString(w, "png")
	return err
}

// everything is an update with each kind of widget.
func everything() viewer.Update {
	axes := func(n int) []web.Axis { return slices.Repeat([]web.Axis{{Count: 11, Index: 2}}, n) }
	var names []string
	for i := range 500 {
		names = append(names, fmt.Sprint("Station ", i))
	}
	return viewer.Update{
		Title: "Synthetic", Player: &viewer.Player{Widget: "time", Speed: 10},
		Derivation: "sea\n  type             (time -> tos)\n  display          (T -> R1)\n                     a colour\n",
		Widgets: []web.Widget{
			{ID: "depth", Kind: web.Slider, Group: web.GroupSelectors, Label: "depth", Text: "20 m", Axes: axes(1)},
			{ID: "pad", Kind: web.Pad, Group: web.GroupSelectors, Label: "location", Text: "[2, 2]", Axes: axes(2)},
			{ID: "cube", Kind: web.Sliders, Group: web.GroupSelectors, Label: "position", Text: "[2, 2, 2]", Axes: axes(3)},
			{ID: "station", Kind: web.Menu, Group: web.GroupSelectors, Label: "station", Text: names[0], Axes: []web.Axis{{Count: 500, Options: names}}},
			{ID: "time", Kind: web.Slider, Group: web.GroupTime, Label: "time", Text: "2001-03-16", Axes: axes(1)},
			{ID: "level", Kind: web.Level, Group: web.GroupColour, Label: "level", Text: "30", Max: 100, Values: []float64{30}},
			{ID: "range", Kind: web.Range, Group: web.GroupColour, Label: "range", Text: "20 to 80", Max: 100, Values: []float64{20, 80}},
			{ID: "colours", Kind: web.Choice, Group: web.GroupColour, Label: "colours", Text: "viridis", Options: []string{"viridis", "magma"}},
			{ID: "sea", Kind: web.Checkbox, Group: web.GroupObjects, Label: "sea", On: true},
			{ID: "map", Kind: web.Choice, Group: web.GroupMapping, Label: "tos", Text: "R1", Options: []string{"none", "PX", "R1"}},
		},
	}
}

// bench is a desk with a user at it.
type bench struct {
	*Desk
	*listener
	t testing.TB
}

func newBench(t testing.TB) bench {
	l := &listener{}
	b := bench{New(l, t.TempDir(), func() {}), l, t}
	b.Resize(900, 760, 1)
	b.Show(everything())
	return b
}

// over moves to fractions of a control's width and height.
func (b bench) over(id string, x, y float64) {
	b.t.Helper()
	r, ok := b.Where(id)
	if !ok {
		b.t.Fatalf("there is no control %q", id)
	}
	b.Move(r.Left+x*width(r), r.Top+y*height(r))
}

func (b bench) drag(id string, from, to float64) {
	b.over(id, from, 0.5)
	b.Press(false)
	b.over(id, to, 0.5)
	b.Release()
}

func (b bench) click(id string) { b.drag(id, 0.5, 0.5) }

// write types text, in which a newline is Enter.
func (b bench) write(text string) {
	for _, r := range text {
		if r == '\n' {
			b.Key(Enter, false)
		} else {
			b.Type(r)
		}
	}
}

func (b bench) picture() *image.RGBA {
	b.t.Helper()
	p, _, err := b.Draw(context.Background())
	if err != nil {
		b.t.Fatal(err)
	}
	return p
}

// reads reports whether some text is drawn.
func (b bench) reads(text string) bool {
	b.picture()
	var has func(item scene.Item) bool
	has = func(item scene.Item) bool {
		if g, ok := item.(*scene.Group); ok {
			return slices.ContainsFunc(g.Items, has)
		}
		t, ok := item.(*scene.Text)
		return ok && strings.Contains(t.Text, text)
	}
	return slices.ContainsFunc(b.screen.items, has)
}

func TestInputBecomesEvents(t *testing.T) {
	type event = viewer.Event
	index := func(id string, i ...int) event { return event{Kind: viewer.Set, Widget: id, Index: i} }
	values := func(id string, v ...float64) event { return event{Kind: viewer.Set, Widget: id, Values: v} }
	text := func(id, text string) event { return event{Kind: viewer.Set, Widget: id, Text: text} }
	for name, c := range map[string]struct {
		act  func(bench)
		last event
	}{
		"slider":       {func(b bench) { b.drag("depth", 0.2, 0.5) }, index("depth", 5)},
		"past the end": {func(b bench) { b.drag("depth", 0.2, 3) }, index("depth", 10)},
		"typed state":  {func(b bench) { b.click("depth/value"); b.write("850\n") }, text("depth", "850")},
		"pad":          {func(b bench) { b.over("pad", 0.5, 0.01); b.Press(false); b.Release() }, index("pad", 5, 10)},
		"third slider": {func(b bench) { b.drag("cube/2", 0.2, 0) }, index("cube", 2, 2, 0)},
		"search":       {func(b bench) { b.click("station"); b.write("ION 49"); b.Key(Down, false); b.write("\n") }, index("station", 490)},
		"menu row": {func(b bench) {
			b.click("station")
			b.over("station", 0.5, 4.5)
			b.Wheel(-13)
			b.Press(false)
			b.Release()
		}, index("station", 29)},
		"scrub": {func(b bench) { b.drag("time", 0.2, 1) }, index("time", 10)},
		"level": {func(b bench) { b.drag("level", 0.3, 0.5) }, values("level", 50)},
		"log level": {func(b bench) {
			u := everything()
			u.Widgets[5].Min, u.Widgets[5].Max, u.Widgets[5].Log = 1, 1e4, true
			b.Show(u)
			b.drag("level", 0.3, 0.5)
		}, values("level", 100)},
		"high end":        {func(b bench) { b.drag("range", 0.7, 0.5) }, values("range", 20, 50)},
		"ends stay apart": {func(b bench) { b.drag("range", 0.3, 1) }, values("range", 79, 80)},
		"typed range":     {func(b bench) { b.click("range/value"); b.write("-5, 1e3\n") }, values("range", -5, 1000)},
		"automatic range": {func(b bench) { b.click("range/value"); b.write("\n") }, values("range")},
		"colour map":      {func(b bench) { b.click("colours"); b.write("mag\n") }, text("colours", "magma")},
		"checkbox":        {func(b bench) { b.click("sea") }, event{Kind: viewer.Set, Widget: "sea"}},
		"space":           {func(b bench) { b.write(" ") }, event{Kind: viewer.Toggle}},
		"play":            {func(b bench) { b.click("play") }, event{Kind: viewer.Toggle}},
		"left":            {func(b bench) { b.Key(Left, false) }, event{Kind: viewer.Step, Delta: -1}},
		"forward":         {func(b bench) { b.click("forward") }, event{Kind: viewer.Step, Delta: 1}},
		"faster":          {func(b bench) { b.write("]") }, event{Kind: viewer.Speed, Values: []float64{15}}},
		"keys pan":        {func(b bench) { b.write("w") }, event{Kind: viewer.Pan, Y: -40}},
		"reset":           {func(b bench) { b.write("R") }, event{Kind: viewer.Reset, On: true}},
		"pan":             {func(b bench) { b.Move(30, 66); b.Press(true) }, event{Kind: viewer.Down, X: 30, Y: 20, On: true}},
		"drag outside":    {func(b bench) { b.Move(30, 66); b.Press(false); b.Move(800, 6); b.Leave(); b.Release() }, event{Kind: viewer.Up, X: 800, Y: -40}},
		"wheel":           {func(b bench) { b.Move(30, 66); b.Wheel(2) }, event{Kind: viewer.Wheel, X: 30, Y: 20, Delta: 2}},
		"leave":           {func(b bench) { b.Move(30, 66); b.Move(30, 6) }, event{Kind: viewer.Leave}},
		"dense screen":    {func(b bench) { b.Resize(2000, 1400, 2); b.picture() }, event{Kind: viewer.Resize, Width: 720, Height: 606, Scale: 2}},
		"keyboard": {func(b bench) {
			for i := 0; b.focus != "pad/1" && i < 99; i++ {
				b.Key(Tab, false)
			}
			b.Key(Up, false)
			b.Key(Up, false)
		}, index("pad", 2, 4)},
	} {
		b := newBench(t)
		c.act(b)
		last := b.events[len(b.events)-1]
		last.Number = 0
		if !reflect.DeepEqual(last, c.last) {
			t.Errorf("%s: the events are %+v, and should end with %+v", name, b.events, c.last)
		}
	}
}

func TestSliderStaysUntilItIsAnswered(t *testing.T) {
	b, u := newBench(t), everything()
	b.drag("level", 0.3, 0.5)
	level := func() float64 { return b.widgets(func(w web.Widget) bool { return w.ID == "level" })[0].Values[0] }
	b.Show(u)
	if level() != 50 {
		t.Errorf("an update from before the drag moved the level to %v", level())
	}
	u.Answered = b.events[len(b.events)-1].Number
	b.Show(u)
	if level() != 30 {
		t.Errorf("the level is %v, and not the viewer's answer", level())
	}
}

func TestPopupKeepsInputToItself(t *testing.T) {
	b := newBench(t)
	b.click("range/value")
	before := len(b.events)
	b.write("q 9 1\n")
	b.Key(Right, false)
	if b.popup == nil || !b.popup.refused || b.Closing() {
		t.Error("nonsense was not refused")
	}
	b.click(pictureID)
	if b.popup != nil || len(b.events) > before {
		t.Errorf("the popup is %v after a click beside it, and let through %+v", b.popup, b.events[before:])
	}
}

func TestRemappingShowsTheDerivation(t *testing.T) {
	b := newBench(t)
	hidden := !b.reads("(T -> R1)")
	b.click("map")
	b.write("px\n")
	if !hidden || !b.reads("(T -> R1)") {
		t.Error("the derivation did not appear")
	}
}

func TestSidebarScrolls(t *testing.T) {
	b := newBench(t)
	b.Resize(LeastWidth, LeastHeight, 1)
	b.over("depth", 0.5, 0.5)
	b.Wheel(-99)
	if r, _ := b.Where("map"); r.Bottom > LeastHeight || r.Bottom < LeastHeight-2*margin {
		t.Errorf("the last widget is at %v", r)
	}
}

func TestPictureIsPixelForPixel(t *testing.T) {
	for _, scale := range []float64{1, 1.25, 2} {
		b, u := newBench(t), everything()
		b.Resize(1600, 1000, scale)
		stage, _ := b.Where(pictureID)
		u.Width, u.Height, u.Image = 301, 201, image.NewRGBA(image.Rect(0, 0, int(301*scale), int(201*scale)))
		for i := range u.Image.Pix {
			u.Image.Pix[i] = uint8(i*7) | uint8(i%4/3*0xff)
		}
		b.Show(u)
		got, top := b.picture(), int(stage.Top*scale+0.5)
		for y := range u.Image.Rect.Dy() {
			if row := u.Image.Pix[y*u.Image.Stride:][:u.Image.Stride]; !slices.Equal(got.Pix[got.PixOffset(0, top+y):][:len(row)], row) {
				t.Fatalf("at scale %v, row %d differs", scale, y)
			}
		}
		if _, changed, _ := b.Draw(t.Context()); changed {
			t.Error("an idle desk was drawn again")
		}
	}
}

func TestSavingOverwritesNothing(t *testing.T) {
	b := newBench(t)
	for range 2 {
		b.write("p")
	}
	b.click("save yaml")
	b.Close()
	b.click("save svg")
	b.Close()
	var got []string
	entries, _ := os.ReadDir(b.saver.folder)
	for _, e := range entries {
		content, _ := os.ReadFile(filepath.Join(b.saver.folder, e.Name()))
		got = append(got, e.Name()+" "+string(content))
	}
	if want := []string{"avid-1.png png", "avid-1.yaml title: a\n", "avid-2.png png"}; !slices.Equal(got, want) || !b.reads("Nothing was saved: no picture") {
		t.Errorf("the folder has %q, and the message is %v", got, b.message)
	}
}

const misspelt = "a.avid:2:11: no atom or type named \"hieght\"\n    TYPE p (z -> hieght)\n                 ^~~~~~\n    the closest name is \"height\""

func TestCaretsBecomeAnUnderline(t *testing.T) {
	lines := mistakeLines(misspelt, 500)
	if len(lines) != 3 || lines[1].from != font.Width("TYPE p (z -> ", plain) || lines[1].to != font.Width("TYPE p (z -> hieght", plain) {
		t.Errorf("got %+v", lines)
	}
}

func TestLooks(t *testing.T) {
	b, u := newBench(t), everything()
	u.Mistake, u.Hover = misspelt, &viewer.Hover{X: 300, Y: 200, Lines: []viewer.Reading{{Name: "lon", Text: "30 °E"}, {Name: "tos", Text: "287.5 K"}}}
	b.Show(u)
	b.write("e")
	b.over(pictureID, 0.5, 0.5)
	golden.Check(t, "light", b.picture())

	u = everything()
	u.Image, u.Width, u.Height = image.NewRGBA(image.Rect(0, 0, 1, 1)), 620, 666
	u.Image.Set(0, 0, color.Gray{Y: 0x16})
	b.Show(u)
	b.click("station")
	b.write("12")
	golden.Check(t, "dark", b.picture())
}

// No order of input and updates may panic, or give a widget a state that it does not have.
func TestRandomInput(t *testing.T) {
	b, random := newBench(t), rand.New(rand.NewPCG(3, 4))
	for i := range 5000 {
		switch random.IntN(9) {
		case 0, 1:
			b.Move(random.Float64()*b.width, random.Float64()*b.height)
		case 2:
			b.Press(false)
		case 3:
			b.Release()
		case 4:
			b.Wheel(random.NormFloat64())
		case 5:
			b.Type([]rune("1é ?e]")[random.IntN(6)])
		case 6, 7:
			b.Key(Key(1+random.IntN(int(Backspace))), random.IntN(4) == 0)
		case 8:
			u := everything()
			u.Widgets = u.Widgets[:random.IntN(len(u.Widgets)+1)]
			b.Show(u)
		}
		if i%250 == 0 {
			b.Resize(1+random.IntN(1000), 1+random.IntN(800), 1)
			b.picture()
		}
	}
	for _, e := range b.events {
		if slices.ContainsFunc(e.Index, func(i int) bool { return i < 0 || i > 10 && e.Widget != "station" || i >= 500 }) {
			t.Fatalf("sent %+v", e)
		}
	}
}

func BenchmarkDraw(b *testing.B) {
	for _, scale := range []int{1, 2} {
		b.Run(fmt.Sprint("scale=", scale), func(b *testing.B) {
			d, u := newBench(b), everything()
			d.Resize(1080*scale, 694*scale, float64(scale))
			u.Width, u.Height, u.Image = 800, 600, image.NewRGBA(image.Rect(0, 0, 800*scale, 600*scale))
			u.Image.Pix = slices.Repeat([]uint8{0xff}, len(u.Image.Pix))
			for b.Loop() {
				d.Show(u)
				d.picture()
			}
		})
	}
}
