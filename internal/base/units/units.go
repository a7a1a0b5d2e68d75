// Package units converts and prints units of measure, as UDUNITS spells them and as real files do.
//
// A word that it does not know is a dimension of its own, so people/km2 converts to people/m2.
package units

import (
	"maps"
	"math"
	"strconv"
	"strings"
)

// unit is scale·x + offset in base units.
type unit struct {
	scale, offset float64
	powers        map[string]int // of each base unit
}

// times multiplies by a power of v. In a product, a temperature is a difference and has no offset.
func (u unit) times(v unit, power int) unit {
	product := unit{scale: u.scale * math.Pow(v.scale, float64(power)), powers: map[string]int{}}
	maps.Copy(product.powers, u.powers)
	for base, n := range v.powers {
		product.powers[base] += n * power
		if product.powers[base] == 0 {
			delete(product.powers, base)
		}
	}
	return product
}

// Convert gives the rule to = from·scale + offset, if the units measure the same thing. The empty unit
// is unknown, not dimensionless. Any text converts to itself.
func Convert(from, to string) (scale, offset float64, ok bool) {
	if strings.TrimSpace(from) == strings.TrimSpace(to) {
		return 1, 0, true
	}
	a, _, okA := parse(from, known())
	b, _, okB := parse(to, known())
	if !okA || !okB || !sameDimension(a, b) {
		return 0, 0, false
	}
	scale = a.scale / b.scale
	if scale == 0 || math.IsInf(scale, 0) {
		return 0, 0, false
	}
	return tidy(scale), tidy((a.offset - b.offset) / b.scale), true
}

func sameDimension(a, b unit) bool { return maps.Equal(a.powers, b.powers) }

// tidy removes the rounding error from a number that is meant to be a short decimal.
func tidy(x float64) float64 {
	short, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 10, 64), 64)
	if err == nil && math.Abs(short-x) <= 1e-14*math.Abs(x) {
		return short
	}
	return x
}

// Same reports whether two spellings mean one unit. Degrees east and north do.
func Same(a, b string) bool {
	scale, offset, ok := Convert(a, b)
	return ok && scale == 1 && offset == 0
}

// Pretty spells a unit for a caption: "m s⁻¹", "°C", "°N", and "" for "1". It leaves other text as it is.
func Pretty(text string) string {
	if text == "" { // spares a run without units the making of the vocabulary
		return ""
	}
	_, pretty, ok := parse(text, known())
	switch {
	case !ok:
		return strings.TrimSpace(text)
	case pretty == "1":
		return ""
	}
	return pretty
}

// Known reports whether text is a unit made only of words that this package knows.
func Known(text string) bool {
	u, _, ok := parse(text, known())
	for base := range u.powers {
		ok = ok && !strings.HasPrefix(base, "?")
	}
	return ok
}
