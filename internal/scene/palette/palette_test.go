package palette

import (
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/diag"
)

func TestPublishedEnds(t *testing.T) {
	m := Named("Viridis")
	if low, high := m.At(0), m.At(1); low != (color.NRGBA{0x44, 0x01, 0x54, 0xff}) || high != (color.NRGBA{0xfd, 0xe7, 0x25, 0xff}) {
		t.Errorf("viridis runs from %v to %v", low, high)
	}
	if m.At(-3) != m.At(0) || m.At(math.Inf(1)) != m.At(1) || m.At(math.NaN()).A != 0 {
		t.Error("values off the map do not take its ends, or NaN has a colour")
	}
}

func TestEveryMapReverses(t *testing.T) {
	for _, name := range Names() {
		if m, r := Named(name), Named(name+"_r"); m.At(0) != r.At(1) || m.Table[40] != r.Table[Steps-41] {
			t.Errorf("%s_r is not the reverse of %s", name, name)
		}
	}
}

func TestUniformMapsGrowLighter(t *testing.T) {
	for _, name := range []string{"viridis", "magma", "inferno", "plasma", "cividis", "gray"} {
		m := Named(name)
		for i := 16; i < Steps; i += 16 {
			if Lightness(m.Table[i]) <= Lightness(m.Table[i-16]) {
				t.Errorf("%s darkens at step %d", name, i)
			}
		}
	}
}

func TestListedColors(t *testing.T) {
	m, err := Parse([]string{"#00f", "White", "#ff000080"}, diag.Pos{})
	if err != nil {
		t.Fatal(err)
	}
	if m.At(0) != (color.NRGBA{0, 0, 255, 255}) || m.At(1) != (color.NRGBA{255, 0, 0, 128}) || Lightness(m.At(0.5)) < 0.99 {
		t.Errorf("got %v, %v and %v", m.At(0), m.At(0.5), m.At(1))
	}
}

func TestMistakes(t *testing.T) {
	for setting, want := range map[string]string{
		"virdis":     `the closest name is "viridis"`,
		"magna_r":    `the closest name is "magma"`,
		"red purpel": `the closest name is "purple"`,
		"#12345":     "hexadecimal digits",
		"":           "has no colours",
	} {
		if _, err := Parse(strings.Fields(setting), diag.Pos{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", setting, err, want)
		}
	}
}

func TestCategoriesDiffer(t *testing.T) {
	seen := map[color.NRGBA]int{}
	for i := range 200 {
		if j, ok := seen[Category(i)]; ok {
			t.Errorf("categories %d and %d have one colour", j, i)
		}
		seen[Category(i)] = i
	}
}

func FuzzParseColor(f *testing.F) {
	f.Add("#0072b2")
	f.Add("teal")
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := ParseColor(text, diag.Pos{}); err != nil && c != (color.NRGBA{}) {
			t.Errorf("%q gives both %v and %v", text, c, err)
		}
	})
}
