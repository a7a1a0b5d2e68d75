package font

import (
	"math"
	"sync"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationsansregular"

	"github.com/avid/avid/internal/scene"
)

func TestWidthsAreThoseOfHelvetica(t *testing.T) {
	for _, c := range []struct {
		text string
		bold bool
		want float64
	}{{"", false, 0}, {"0", false, 556}, {"Him", false, 722 + 222 + 833}, {"Him", true, 722 + 278 + 889}} {
		if got := Width(c.text, scene.Font{Size: 1000, Bold: c.bold}); math.Abs(got-c.want) > 1 {
			t.Errorf("Width(%q, bold %v) = %v, want %v", c.text, c.bold, got, c.want)
		}
	}
}

func TestKerning(t *testing.T) {
	f := scene.Font{Size: 10}
	if pair, apart := Width("AV", f), Width("A", f)+Width("V", f); pair >= apart {
		t.Errorf("AV is %v wide, and its letters %v", pair, apart)
	}
}

func TestEquivalentSpellings(t *testing.T) {
	f := scene.Font{Size: 10}
	for a, b := range map[string]string{"e\u0301": "é", "℃": "°C", "1\t2": "1 2", "a\ufe0f": "a"} {
		if Width(a, f) != Width(b, f) {
			t.Errorf("%q is %v wide, and %q %v", a, Width(a, f), b, Width(b, f))
		}
	}
}

func TestRepertoire(t *testing.T) {
	for _, f := range []scene.Font{{Size: 1}, {Size: 1, Bold: true}} {
		for _, r := range "Åéłőαβμσ∆ΩЖяї°×−±·⋅≤≥≈∞√∂∇‰′″…→⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺₀₂₉₋∗∼⟨⟩∣∘⋯‑" {
			if glyphs, _ := Layout(string(r), f); len(glyphs) != 1 || glyphs[0].Glyph == faceOf(f).box {
				t.Errorf("no glyph for %c in %+v", r, f)
			}
		}
		if glyphs, _ := Layout("水", f); len(glyphs) != 1 || glyphs[0].Glyph != faceOf(f).box {
			t.Errorf("a missing character does not show as a box in %+v", f)
		}
	}
}

func TestVerticalPlaces(t *testing.T) {
	f := scene.Font{Size: 1}
	extent := func(text string) (top, bottom float64) {
		glyphs, _ := Layout(text, f)
		top, bottom = 9, -9
		for _, p := range glyphs[0].Glyph.Rings[0] {
			top, bottom = min(top, float64(p.Y)), max(bottom, float64(p.Y))
		}
		return top, bottom
	}
	if top, bottom := extent("H"); math.Abs(top+CapHeight(f)) > 0.001 || bottom != 0 {
		t.Errorf("H spans %v to %v", top, bottom)
	}
	if _, bottom := extent("⁹"); bottom > -0.3 {
		t.Errorf("a superscript ends at %v", bottom)
	}
	if _, bottom := extent("₂"); bottom < 0.1 {
		t.Errorf("a subscript ends at %v", bottom)
	}
}

func TestEveryCharacterConcurrently(t *testing.T) {
	var group sync.WaitGroup
	for worker := range 4 {
		group.Go(func() {
			for r := rune(worker / 2); r < 0x3400; r += 2 {
				if w := Width(string(r), scene.Font{Size: 1, Bold: worker%2 == 0}); w < 0 || w > 8 {
					t.Errorf("%U is %v ems wide", r, w)
				}
			}
		})
	}
	group.Wait()
}

func BenchmarkFirstUse(b *testing.B) {
	for b.Loop() {
		parse(liberationsansregular.TTF).set("Air temperature (K), longitude 0123456789", func(*Glyph, float64) {})
	}
}
