package font

import (
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/avid/avid/internal/scene"
)

type glyphIndex = sfnt.GlyphIndex

// em is the size at which glyphs are read: one step of fixed point for each unit of the face's grid.
const em fixed.Int26_6 = 2048

// face is one weight, with what has been read of it so far.
type face struct {
	mu      sync.Mutex
	file    *sfnt.Font
	buffer  sfnt.Buffer
	glyphs  map[rune]*Glyph
	kerning map[[2]glyphIndex]float64
	box     *Glyph // for characters that the face lacks
}

var (
	regular = sync.OnceValue(func() *face { return parse(liberationsansregular.TTF) })
	bold    = sync.OnceValue(func() *face { return parse(liberationsansbold.TTF) })
)

func faceOf(f scene.Font) *face {
	if f.Bold {
		return bold()
	}
	return regular()
}

func parse(ttf []byte) *face {
	f := &face{file: must(sfnt.Parse(ttf)), glyphs: map[rune]*Glyph{}, kerning: map[[2]glyphIndex]float64{}}
	f.box = f.read(0)
	return f
}

// must is for reading the embedded files, in which a fault is ours.
func must[T any](value T, err error) T {
	if err != nil {
		panic("font: " + err.Error())
	}
	return value
}

func (f *face) glyph(r rune) *Glyph {
	g := f.glyphs[r]
	if g == nil {
		g = f.script(r)
		if g == nil {
			if index := must(f.file.GlyphIndex(&f.buffer, r)); index != 0 {
				g = f.read(index)
			} else {
				g = f.substitute(r)
			}
		}
		f.glyphs[r] = g
	}
	return g
}

func (f *face) kern(left, right glyphIndex) float64 {
	if left == 0 || right == 0 {
		return 0
	}
	pair := [2]glyphIndex{left, right}
	shift, known := f.kerning[pair]
	if !known {
		if units, err := f.file.Kern(&f.buffer, left, right, em, xfont.HintingNone); err == nil {
			shift = float64(units) / float64(em)
		}
		f.kerning[pair] = shift
	}
	return shift
}

func (f *face) read(index glyphIndex) *Glyph {
	advance := must(f.file.GlyphAdvance(&f.buffer, index, em, xfont.HintingNone))
	g := &Glyph{index: index, advance: float64(advance) / float64(em)}
	point := func(p fixed.Point26_6) scene.Point {
		return scene.Point{X: float32(p.X) / float32(em), Y: float32(p.Y) / float32(em)}
	}
	for _, segment := range must(f.file.LoadGlyph(&f.buffer, index, em, nil)) {
		if segment.Op == sfnt.SegmentOpMoveTo {
			g.Rings = append(g.Rings, nil)
		}
		ring := &g.Rings[len(g.Rings)-1]
		if segment.Op == sfnt.SegmentOpQuadTo { // TrueType has no cubics
			*ring = appendCurve(*ring, point(segment.Args[0]), point(segment.Args[1]))
		} else {
			*ring = append(*ring, point(segment.Args[0]))
		}
	}
	return g
}

// appendCurve continues a ring with a quadratic curve, in enough chords to look smooth at any size of title.
func appendCurve(ring []scene.Point, control, end scene.Point) []scene.Point {
	const chords = 6
	start := ring[len(ring)-1]
	for i := range chords {
		t := float32(i+1) / chords
		a, b, c := (1-t)*(1-t), 2*t*(1-t), t*t
		ring = append(ring, scene.Point{X: a*start.X + b*control.X + c*end.X, Y: a*start.Y + b*control.Y + c*end.Y})
	}
	return ring
}
