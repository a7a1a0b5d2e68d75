package tiff

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// The description that ImageJ leaves on a file's first page.

// imageJFields are its lines of name=value.
type imageJFields map[string]string

func (f imageJFields) count(name string) int {
	n, _ := strconv.Atoi(f[name]) // 0 if absent
	return max(n, 1)
}

func (f imageJFields) number(name string) float64 {
	x, _ := strconv.ParseFloat(f[name], 64) // 0 if absent
	return x
}

var imageJUnits = map[string]string{
	"micron": "µm", "microns": "µm", "um": "µm", "\xb5m": "µm", "pixel": "", "pixels": "", "sec": "s", "msec": "ms", "Gray Value": "",
}

// unit gives the first of some fields that is there. Letters beyond ASCII are written as in Java.
func (f imageJFields) unit(names ...string) string {
	text := ""
	for _, name := range names {
		text = cmp.Or(text, f[name])
	}
	if usual, ok := imageJUnits[text]; ok {
		return usual
	}
	if plain, err := strconv.Unquote(`"` + text + `"`); err == nil {
		return plain
	}
	return text
}

func imageJStack(d directory, text string) stack {
	f := imageJFields{}
	for line := range strings.Lines(text) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		f[name] = value
	}
	s := stack{continuous: true, calibration: f.calibration()}
	spacing := f.number("spacing")
	if f.unit("unit") != "" {
		spacing = cmp.Or(spacing, 1)
		for i, tag := range []int{tagXResolution, tagYResolution} {
			s.pixel[i] = 1
			if perUnit := d.number(tag); perUnit > 0 {
				s.pixel[i] = 1 / perUnit
			}
		}
		s.units = [2]string{f.unit("unit"), f.unit("yunit", "unit")}
	}
	for i, step := range []float64{s.pixel[0], s.pixel[1], spacing} {
		s.origin[i] -= f.number("xyz"[i:i+1]+"origin") * cmp.Or(step, 1) // the origin is stated in pixels
	}
	s.axes = []lattice.Axis{
		lattice.Channels(f.count("channels"), ""),
		depth(f.count("slices"), spacing, f.unit("zunit", "unit")),
		times(f.count("frames"), f.number("finterval"), cmp.Or(f.unit("tunit"), "s")),
	}
	if s.planes() == 1 {
		s.axes[1].Len = f.count("images")
	}
	return s
}

// calibration turns the levels of an image of 8 or 16 bits into a measurement.
type calibration struct {
	function     string // ImageJ's number for it; "" for none
	coefficients [5]float64
	unit         string
}

func (f imageJFields) calibration() calibration {
	const none = "20"
	c := calibration{unit: f.unit("vunit")}
	if f["cf"] != none {
		c.function = f["cf"]
	}
	for i := range c.coefficients {
		c.coefficients[i] = f.number(fmt.Sprint("c", i))
	}
	return c
}

// curve gives the function, as ImageJ's user guide defines it, or nil if we do not know it.
func (cal calibration) curve() func(x float64) float64 {
	k := cal.coefficients
	a, b, c, d := k[0], k[1], k[2], k[3]
	polynomial := func(x float64) float64 { return a + x*(b+x*(c+x*(d+x*k[4]))) }
	return map[string]func(float64) float64{
		"1": polynomial, "2": polynomial, "3": polynomial,
		"4":  func(x float64) float64 { return a * math.Exp(b*x) },
		"5":  func(x float64) float64 { return a * math.Pow(x, b) },
		"6":  func(x float64) float64 { return a * math.Log(b*cmp.Or(x, 0.5)) },
		"7":  func(x float64) float64 { return d + (a-d)/(1+math.Pow(x/c, b)) },
		"9":  func(x float64) float64 { return a + b*math.Log(x-c) },
		"11": func(x float64) float64 { return a*math.Exp(-b*x) + c },
		"13": func(x float64) float64 { return a*(1-math.Exp(-b*x)) + c },
		"21": func(x float64) float64 { return math.Log10(255 / cmp.Or(x, 0.5)) }, // optical density
	}[cal.function]
}

func (cal calibration) apply(file *source.File, p *page, value *source.Var) {
	const straightLine = "0"
	if cal.function == "" || p.bits > 16 || !p.sample.Whole() || p.samples > 1 {
		value.Unit = cal.unit
		return
	}
	shift := 0.0
	if p.sample.Kind == block.Int16 { // ImageJ holds them unsigned
		shift = 1 << 15
	}
	switch curve := cal.curve(); {
	case cal.function == straightLine:
		slope := cal.coefficients[1]
		offset := cal.coefficients[0] + slope*shift
		value.Source = block.Unpack(value.Source, slope, offset)
		value.Whole = block.IsWhole(slope, offset)
	case curve != nil:
		value.Source = block.Through(value.Source, 1, func(x float64) float64 { return curve(x + shift) })
		value.Whole = false
	default:
		file.Notes = append(file.Notes, fmt.Sprintf("the values are as stored, without ImageJ's calibration function %.20s", cal.function))
		return
	}
	value.Unit = cal.unit
}
