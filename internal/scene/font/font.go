// Package font measures and outlines text in the embedded typeface, Liberation Sans (SIL Open Font
// License 1.1). It has the metrics of Arial and Helvetica, so a layout holds in any SVG viewer.
//
// It covers Latin, Greek and Cyrillic, set left to right with kerning; other characters show as a box.
// Glyphs are read on first use. Everything here is safe for concurrent use.
package font

import (
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/avid/avid/internal/scene"
)

// Family names the typeface and its metric equals, as CSS lists them.
const Family = "'Liberation Sans', Arial, Helvetica, sans-serif"

// CapHeight is the height of capitals and digits above the baseline.
func CapHeight(f scene.Font) float64 { return 0.688 * f.Size }

// Descent is how far letters such as g reach below the baseline.
func Descent(f scene.Font) float64 { return 0.212 * f.Size }

// LineHeight is the distance between the baselines of consecutive lines.
func LineHeight(f scene.Font) float64 { return 1.2 * f.Size }

// Width is the length of one line of text, in points.
func Width(text string, f scene.Font) float64 {
	return faceOf(f).set(text, func(*Glyph, float64) {}) * f.Size
}

// Covers reports whether the typeface can show all of a text.
func Covers(text string, f scene.Font) bool {
	face := faceOf(f)
	covered := true
	face.set(text, func(g *Glyph, _ float64) { covered = covered && g != face.box })
	return covered
}

// Glyph is the shape of a character, in ems from the start of its baseline, with y down.
// It is shared, so its address identifies it and it must not be changed.
type Glyph struct {
	Rings [][]scene.Point // filled by the non-zero rule

	advance float64
	index   glyphIndex // zero if it does not kern
}

// Placed is a glyph in a line.
type Placed struct {
	Glyph *Glyph
	X     float64 // points from the start of the line
}

// Layout gives the visible glyphs of one line of text, and its Width.
func Layout(text string, f scene.Font) (glyphs []Placed, width float64) {
	glyphs = make([]Placed, 0, len(text))
	ems := faceOf(f).set(text, func(g *Glyph, x float64) {
		if len(g.Rings) > 0 {
			glyphs = append(glyphs, Placed{g, x * f.Size})
		}
	})
	return glyphs, ems * f.Size
}

// Origin gives the start of a text's baseline relative to its anchor, before it is turned.
func Origin(t *scene.Text, width float64) (dx, dy float64) {
	return -t.AlignX * width, (1 - t.AlignY) * CapHeight(t.Font)
}

// HaloWidth is how far a text's halo reaches beyond its letters.
func HaloWidth(f scene.Font) float64 { return 0.14 * f.Size }

// set places each glyph of a line, and returns its length. Both are in ems.
func (f *face) set(text string, place func(g *Glyph, x float64)) (x float64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	var last *Glyph
	for _, r := range norm.NFC.String(text) {
		if unicode.IsControl(r) {
			r = ' '
		}
		g := f.glyph(r)
		if last != nil {
			x += f.kern(last.index, g.index)
		}
		place(g, x)
		x += g.advance
		last = g
	}
	return x
}
