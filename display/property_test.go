package display

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
)

// scalarsOf lists the atoms of the synthetic objects that the random mappings use.
var scalarsOf = [][]string{
	{"hills", "x", "y", "height"},
	{"waves", "phase", "x", "y", "signal"},
	{"flow", "x", "y", "wind.x", "wind.y"},
	{"fan", "east", "north", "score", "radius"},
	{"tones", "phase", "t", "signal"},
	{"bound", "t", "low", "high"},
	{"stations", "x", "y", "mass", "kind", "name"},
	{"totals", "kind", "group", "amount"},
	{"lakes", "place.x", "place.y", "name", "score"},
	{"links", "place.x", "place.y", "mass"},
	{"plots", "place.x", "place.y", "kind"},
}

func randomMapping(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var shown, entries []string
	mapped := map[string]bool{}
	for range 1 + random.IntN(3)/2 {
		object := scalarsOf[random.IntN(len(scalarsOf))]
		if mapped[object[0]] {
			continue
		}
		shown, mapped[object[0]] = append(shown, object[0]), true
		for i, atom := range object[1:] {
			to := pick("PX", "PY", "R1", "R1", "R2", "T", "S1", "none")
			if i < 2 && random.IntN(3) > 0 {
				to = []string{"PX", "PY"}[i]
			}
			if !mapped[atom] {
				entries, mapped[atom] = append(entries, atom+": "+to), true
			}
		}
	}
	axis := func() string {
		return pick("", "", "", "scale: log", "scale: symlog", "reverse: true", "states: 5", "range: frame", "range: robust", "range: [1, 2]", "scan: false")
	}
	value := func() string {
		return "as: " + pick("color", "color", "opacity", "size", "label", "contour", "bands", "slices", "[color, contour]", "[bands, contour]", "[color, size, label]") +
			pick("", "", ", scale: log", ", range: frame", ", levels: 1", ", level: 2", ", colormap: RdBu", ", composite: count", ", range: [0.5, null]", ", opacity: 0.5")
	}
	return fmt.Sprintf("show: [%s]\nmap: {%s}\nsize: %s\ndisplay: {PX: {%s}, PY: {%s}, R1: {%s}, R2: {%s}, S1: {as: %s}}",
		strings.Join(shown, ", "), strings.Join(entries, ", "), pick("800x600", "800x600", "500x400", "1200x400", "40x30"),
		axis(), axis(), value(), value(), pick("slider", "slider", "panels"))
}

// Any mapping either is refused with a reason or gives a picture that holds still, and whose texts lie on
// the page and apart.
func TestRandomMappings(t *testing.T) {
	set, random, drawn := synthetic(t), rand.New(rand.NewPCG(7, 8)), 0
	const tries = 300
	for range tries {
		yaml := randomMapping(random)
		d, err := set.open(t, yaml)
		var picture *Picture
		if err == nil {
			picture, err = d.Draw(t.Context(), d.Start())
		}
		if err != nil {
			if _, ok := errors.AsType[*diag.Error](err); !ok {
				t.Errorf("%s\nfails without a reason: %v", yaml, err)
			}
			continue
		}
		drawn++
		first := sealed.Open(picture)
		panels, last := must(d.Panels(t.Context(), d.Start()))(t), must(d.Panels(t.Context(), d.Step(d.Frames()-1)))(t)
		if panels[0].Area != last[0].Area {
			t.Errorf("%s\nmoves from %v to %v", yaml, panels[0].Area, last[0].Area)
		}
		if fault := checkTexts(first); fault != "" && first.Width > 100 && len(panels) <= 12 {
			t.Errorf("%s\n%s", yaml, fault)
		}
	}
	if drawn < tries/3 {
		t.Errorf("only %d of %d mappings drew anything", drawn, tries)
	}
}

func checkTexts(s *scene.Scene) string {
	texts := itemsOf[*scene.Text](s.Items)
	for i, text := range texts {
		b := typeset.Inflate(typeset.Bounds(text), -1.5)
		if !(b.Left >= 0 && b.Top >= 0 && b.Right <= float64(s.Width) && b.Bottom <= float64(s.Height)) {
			return fmt.Sprintf("%q is off the page, at %v", text.Text, b)
		}
		for _, other := range texts[:i] {
			level := math.Mod(text.Angle, 90) == 0 && math.Mod(other.Angle, 90) == 0
			if level && typeset.Overlap(b, typeset.Inflate(typeset.Bounds(other), -1.5)) {
				return fmt.Sprintf("%q covers %q", text.Text, other.Text)
			}
		}
	}
	return ""
}
