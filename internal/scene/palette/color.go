// Package palette holds the colours of pictures: colour maps, colours for categories, and themes.
package palette

import (
	"encoding/hex"
	"image/color"
	"math"
	"strings"

	"golang.org/x/image/colornames"

	"github.com/avid/avid/internal/base/diag"
)

// ParseColor reads a CSS colour name, or #rgb, #rgba, #rrggbb or #rrggbbaa.
func ParseColor(text string, pos diag.Pos) (color.NRGBA, error) {
	name := strings.ToLower(strings.TrimSpace(text))
	if c, ok := colornames.Map[name]; ok {
		return color.NRGBA(c), nil
	}
	if name == "transparent" {
		return color.NRGBA{}, nil
	}
	digits, isHex := strings.CutPrefix(name, "#")
	if !isHex {
		return color.NRGBA{}, diag.Errorf(pos, "no colour named %q", text).Suggest(name, colornames.Names)
	}
	c, ok := fromHex(digits)
	if !ok {
		return c, diag.Errorf(pos, "%q is not a colour", text).Fix(`write 3, 4, 6 or 8 hexadecimal digits, as in "#0072b2"`)
	}
	return c, nil
}

func fromHex(digits string) (color.NRGBA, bool) {
	if len(digits) <= 4 {
		var doubled []byte
		for _, d := range []byte(digits) {
			doubled = append(doubled, d, d)
		}
		digits = string(doubled)
	}
	b, err := hex.DecodeString(digits)
	if err != nil || len(b) < 3 || len(b) > 4 {
		return color.NRGBA{}, false
	}
	b = append(b, 0xff)
	return color.NRGBA{b[0], b[1], b[2], b[3]}, true
}

// colors reads one of this package's own lists.
func colors(list string) []color.NRGBA {
	var all []color.NRGBA
	for digits := range strings.FieldsSeq(list) {
		c, ok := fromHex(digits)
		if !ok {
			panic("palette: bad colour " + digits)
		}
		all = append(all, c)
	}
	return all
}

// Mix goes the fraction t of the way from a to b.
func Mix(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(p, q uint8) uint8 { return uint8(float64(p) + (float64(q)-float64(p))*t + 0.5) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), mix(a.A, b.A)}
}

// Fade multiplies a colour's opacity by alpha, from 0 to 1.
func Fade(c color.NRGBA, alpha float64) color.NRGBA {
	c.A = uint8(float64(c.A)*alpha + 0.5)
	return c
}

// Lightness is how bright a colour looks, from 0 for black to 1 for white.
func Lightness(c color.NRGBA) float64 {
	r, g, b := float64(c.R), float64(c.G), float64(c.B)
	return math.Sqrt(0.2126*r*r+0.7152*g*g+0.0722*b*b) / 255
}

// Contrast is near black or white, whichever is easier to read on a colour.
func Contrast(under color.NRGBA) color.NRGBA {
	if Lightness(under) > 0.5 {
		return Light.Ink
	}
	return Light.Background
}

// categories begins with the colours of Masataka Okabe and Kei Ito, and goes on with some of Paul Tol's.
// Both sets stay apart under the common kinds of colour blindness.
var categories = colors("0072b2 e69f00 009e73 d55e00 cc79a7 56b4e9 882255 999933 6f5bd0 ddcc77 117733 888888")

// Category gives the colour of the i-th category. After the first twelve, hues advance by the golden
// angle and lightness cycles, so that neighbours always differ.
func Category(i int) color.NRGBA {
	if i < len(categories) {
		return categories[i]
	}
	const goldenAngle = 2.399963229728653
	return oklch([...]float64{0.58, 0.8, 0.69}[i%3], 0.115, goldenAngle*float64(i))
}

// oklch converts from the polar form of Björn Ottosson's Oklab, and clips to sRGB.
func oklch(lightness, chroma, hue float64) color.NRGBA {
	a, b := chroma*math.Cos(hue), chroma*math.Sin(hue)
	cube := func(v float64) float64 { return v * v * v }
	l := cube(lightness + 0.3963377774*a + 0.2158037573*b)
	m := cube(lightness - 0.1055613458*a - 0.0638541728*b)
	s := cube(lightness - 0.0894841775*a - 1.2914855480*b)
	encode := func(linear float64) uint8 { return uint8(255*math.Pow(min(max(linear, 0), 1), 1/2.2) + 0.5) }
	return color.NRGBA{
		encode(4.0767416621*l - 3.3077115913*m + 0.2309699292*s),
		encode(-1.2684380046*l + 2.6097574011*m - 0.3413193965*s),
		encode(-0.0041960863*l - 0.7034186147*m + 1.7076147010*s),
		0xff,
	}
}

// Theme has the colours of everything that is not data.
type Theme struct {
	Dark       bool
	Background color.NRGBA
	Ink        color.NRGBA // titles, captions and outlines
	Muted      color.NRGBA // subtitles, axes and their labels
	Grid       color.NRGBA // lines behind the data
	Wall       color.NRGBA // areas behind the data
}

// The themes.
var (
	Light = theme(false, "ffffff 1a1d21 4a5058 e4e6ea f5f6f8")
	Dark  = theme(true, "15171b eceef1 aeb4bd 30343b 1e2126")
)

func theme(dark bool, list string) Theme {
	c := colors(list)
	return Theme{Dark: dark, Background: c[0], Ink: c[1], Muted: c[2], Grid: c[3], Wall: c[4]}
}

// Category gives the colour of the i-th category, lightened where the theme would swallow it.
func (t Theme) Category(i int) color.NRGBA {
	c := Category(i)
	if t.Dark && Lightness(c) < 0.45 {
		return Mix(c, t.Ink, 0.25)
	}
	return c
}
