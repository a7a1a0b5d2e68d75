package font

import (
	"slices"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/avid/avid/internal/scene"
)

// script makes a superscript or subscript from the plain character, and gives nil for any other.
// The face has only some of them, and an exponent must not mix two designs.
func (f *face) script(r rune) *Glyph {
	const size, raised, lowered = 0.7, -0.34, 0.15
	var shift float32
	switch {
	case r == '¹' || r == '²' || r == '³' || '⁰' <= r && r <= 'ⁿ':
		shift = raised
	case '₀' <= r && r <= 'ₜ':
		shift = lowered
	default:
		return nil
	}
	plain := []rune(norm.NFKC.String(string(r)))[0]
	if plain == r {
		return nil
	}
	g := new(Glyph)
	g.add(f.glyph(plain), size, size, shift)
	return g
}

// lookalikes are characters that the face has under another code.
var lookalikes = map[rune]rune{'⋅': '·', '∗': '*', '∼': '~', '⟨': '‹', '⟩': '›', '∣': '|', '∘': '◦', '⋯': '…', '‑': '-'}

// substitute makes a character that the face lacks out of some that it has, such as ℃ out of ° and C.
func (f *face) substitute(r rune) *Glyph {
	if other, ok := lookalikes[r]; ok {
		return f.glyph(other)
	}
	g := new(Glyph)
	switch parts := norm.NFKC.String(string(r)); {
	case unicode.In(r, unicode.Cf, unicode.Mn): // joiners, selectors and marks take no room
	case r == '∇':
		g.add(f.glyph('∆'), 1, -1, float32(-CapHeight(scene.Font{Size: 1})))
	case parts != string(r):
		for _, part := range parts {
			g.add(f.glyph(part), 1, 1, 0)
		}
	default:
		return f.box
	}
	return g
}

// add extends g by a copy of part, scaled and then moved down by shift.
func (g *Glyph) add(part *Glyph, scaleX, scaleY, shift float32) {
	for _, ring := range part.Rings {
		ring = slices.Clone(ring)
		for i, p := range ring {
			ring[i] = scene.Point{X: float32(g.advance) + p.X*scaleX, Y: p.Y*scaleY + shift}
		}
		g.Rings = append(g.Rings, ring)
	}
	g.advance += part.advance * float64(scaleX)
}
