// Package typeset has the type styles of a picture, and fits text into the room that there is.
package typeset

import (
	"sort"
	"strings"
	"unicode"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

// The type styles.
var (
	Title   = scene.Font{Size: 17, Bold: true}
	Caption = scene.Font{Size: 13.5}
	Tick    = scene.Font{Size: 12}
	Label   = scene.Font{Size: 11}
)

// At makes a point.
func At(x, y float64) scene.Point { return scene.Point{X: float32(x), Y: float32(y)} }

// Shorten makes text one line no wider than width, with an ellipsis for whatever it has to drop.
func Shorten(text string, f scene.Font, width float64) string {
	const most = 1000 // characters: more than any line holds
	var letters []rune
	for _, r := range text {
		if unicode.IsControl(r) {
			r = ' '
		}
		letters = append(letters, r)
		if len(letters) == most {
			break
		}
	}
	if line := string(letters); font.Width(line, f) <= width {
		return line
	}
	cut := func(n int) string { return strings.TrimRight(string(letters[:n]), " ") + "…" }
	n := sort.Search(len(letters), func(n int) bool { return font.Width(cut(n), f) > width })
	if n == 0 {
		return ""
	}
	return cut(n - 1)
}

// Wrap breaks text between words into at most so many lines, and shortens any that is still too wide.
func Wrap(text string, f scene.Font, width float64, most int) []string {
	var lines []string
	for words := strings.Fields(text); len(words) > 0; {
		n := 1
		for n < len(words) && (len(lines) == most-1 || font.Width(strings.Join(words[:n+1], " "), f) <= width) {
			n++
		}
		lines, words = append(lines, Shorten(strings.Join(words[:n], " "), f, width)), words[n:]
	}
	return lines
}

// Widest is the width of the widest of some lines.
func Widest(lines []string, f scene.Font) (width float64) {
	for _, line := range lines {
		width = max(width, font.Width(line, f))
	}
	return width
}

// ShortenCaption is Shorten for a caption, whose unit and what follows it are the last to go.
func ShortenCaption(text string, f scene.Font, width float64) string {
	if i := strings.LastIndex(text, " ("); i > 0 {
		if unit := font.Width(text[i:], f); unit < width/2 {
			return Shorten(text[:i], f, width-unit) + Shorten(text[i:], f, width)
		}
	}
	return Shorten(text, f, width)
}
