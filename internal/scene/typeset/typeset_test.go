package typeset

import (
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

func TestShorten(t *testing.T) {
	const text = "Sea surface temperature (K)"
	for width := 0.0; width < 200; width += 7 {
		if got := Shorten(text, Tick, width); font.Width(got, Tick) > width {
			t.Errorf("%q is wider than %g", got, width)
		}
	}
	if got := ShortenCaption(text, Tick, 90); !strings.HasSuffix(got, "… (K)") {
		t.Errorf("%q has lost its unit", got)
	}
	if got := Shorten("two\nlines", Tick, 500); got != "two lines" {
		t.Errorf("got %q", got)
	}
}

func TestWrap(t *testing.T) {
	width := font.Width("one two three", Tick)
	if got, want := Wrap("one two three four five six seven", Tick, width, 2), []string{"one two three", "four five six…"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRoom(t *testing.T) {
	room := NewRoom(scene.Rect{Right: 200, Bottom: 100})
	for _, c := range []struct {
		x, y, angle float64
		want        bool
	}{{30, 50, 0, true}, {60, 52, 0, false}, {60, 70, 0, true}, {190, 20, 0, false}, {190, 90, 90, true}} {
		if got := room.Claim(&scene.Text{Text: "a long label", Font: Label, At: At(c.x, c.y), AlignY: 0.5, Angle: c.angle}); got != c.want {
			t.Errorf("at %g, %g: got %v", c.x, c.y, got)
		}
	}
}
