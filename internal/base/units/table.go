package units

import (
	"strings"
	"sync"
)

// definition gives a unit in terms of earlier ones. Symbols keep their case; names take any, and a plural.
type definition struct {
	symbols, names string
	means          string // empty for a base unit
	prefixed       bool
	offset         float64
	shown          string // in captions, in place of any spelling
}

var definitions = []definition{
	{symbols: "m", names: "meter metre", prefixed: true},
	{symbols: "g", names: "gram gramme", prefixed: true},
	{symbols: "s", names: "second sec", prefixed: true},
	{symbols: "A", names: "ampere amp", prefixed: true},
	{symbols: "K", names: "kelvin", prefixed: true},
	{symbols: "mol", names: "mole", prefixed: true},
	{symbols: "cd", names: "candela"},
	{symbols: "rad", names: "radian", prefixed: true},
	{symbols: "sr", names: "steradian", means: "rad2"},

	{symbols: "min", names: "minute min", means: "60 s"},
	{symbols: "h", names: "hour hr", means: "3600 s"},
	{symbols: "d", names: "day", means: "86400 s"},
	{names: "week", means: "7 d"},
	{symbols: "a", names: "year yr", means: "31556925.9747 s"}, // tropical, as in UDUNITS
	{symbols: "ka kyr", means: "1000 year"},
	{symbols: "Ma Myr", means: "1e6 year"},
	{names: "month mon", means: "year/12"},
	{names: "decade", means: "10 year"},

	{symbols: "in", names: "inch inches", means: "0.0254 m"},
	{symbols: "ft", names: "foot feet", means: "0.3048 m"},
	{symbols: "ftUS", names: "us_survey_foot us_survey_feet", means: "1200 m/3937"},
	{symbols: "yd", names: "yard", means: "3 ft"},
	{names: "fathom", means: "6 ft"},
	{symbols: "mi", names: "mile", means: "5280 ft"},
	{symbols: "nmi", names: "nautical_mile nmile", means: "1852 m"},
	{symbols: "Å", names: "angstrom ångström", means: "1e-10 m"},
	{names: "micron", means: "1e-6 m"},
	{symbols: "gpm", means: "m"},
	{symbols: "au", means: "149597870700 m"},
	{symbols: "ha", names: "hectare", means: "1e4 m2"},
	{names: "acre", means: "43560 ft2"},
	{symbols: "L l", names: "liter litre", means: "1e-3 m3", prefixed: true},
	{symbols: "cc", means: "cm3"},
	{symbols: "kt kts kn", names: "knot", means: "nmi/h"},
	{symbols: "mph", means: "mi/h"},
	{symbols: "kph kmh", means: "km/h"},
	{symbols: "Sv", names: "sverdrup", means: "1e6 m3/s"},
	{symbols: "cfs", means: "ft3/s"},
	{symbols: "t", names: "tonne", means: "1000 kg"},
	{symbols: "Mt", means: "1e6 t"},
	{symbols: "Gt", means: "1e9 t"},
	{symbols: "lb lbs", names: "pound", means: "0.45359237 kg"},
	{symbols: "oz", names: "ounce", means: "lb/16"},

	{symbols: "Hz", names: "hertz", means: "1/s", prefixed: true},
	{symbols: "N", names: "newton", means: "kg m/s2", prefixed: true},
	{names: "dyne dyn", means: "1e-5 N"},
	{symbols: "Pa", names: "pascal", means: "N/m2", prefixed: true},
	{symbols: "bar", names: "bar", means: "1e5 Pa", prefixed: true},
	{symbols: "mb", means: "mbar"},
	{symbols: "PA", means: "Pa"}, // not the petaampere
	{symbols: "atm", names: "atmosphere", means: "101325 Pa"},
	{names: "torr", means: "atm/760"},
	{symbols: "mmHg", means: "133.322387415 Pa"},
	{symbols: "inHg", means: "25.4 mmHg"},
	{symbols: "psi", means: "9.80665 m/s2 lb/in2"},
	{symbols: "J", names: "joule", means: "N m", prefixed: true},
	{symbols: "cal", names: "calorie", means: "4.1868 J", prefixed: true},
	{names: "erg", means: "1e-7 J"},
	{symbols: "eV", means: "1.602176634e-19 J", prefixed: true},
	{symbols: "W", names: "watt", means: "J/s", prefixed: true},
	{symbols: "Wh", means: "W h", prefixed: true},
	{names: "coulomb", means: "A s"},
	{names: "farad", means: "A2 s2/J"},
	{symbols: "V", names: "volt", means: "W/A", prefixed: true},
	{symbols: "Ω", names: "ohm", means: "V/A", prefixed: true},
	{symbols: "S", names: "siemens", means: "A/V", prefixed: true},
	{symbols: "T", names: "tesla", means: "V s/m2", prefixed: true},
	{names: "gauss", means: "1e-4 T"},

	// In data files, C and F are temperatures.
	{symbols: "degC C ℃", names: "celsius centigrade", means: "K", offset: 273.15, shown: "°C"},
	{symbols: "degF F ℉", names: "fahrenheit", means: "5 K/9", offset: 459.67 * 5 / 9, shown: "°F"},
	{symbols: "degK", means: "K", shown: "K"},
	{symbols: "°", names: "degree deg arc_degree", means: "0.017453292519943295 rad", shown: "°"},
	{symbols: "degE", means: "°", shown: "°E"},
	{symbols: "degN", means: "°", shown: "°N"},
	{symbols: "degW", means: "-1 °", shown: "°W"},
	{symbols: "degS", means: "-1 °", shown: "°S"},
	{symbols: "degT", means: "°", shown: "°"},
	{names: "arcmin arcminute", means: "°/60"},
	{names: "arcsec arcsecond", means: "°/3600"},

	{names: "dimensionless unitless nondimensional none fraction", means: "1", shown: "1"},
	{symbols: "%", names: "percent", means: "0.01", shown: "%"},
	{symbols: "‰", names: "permil permille", means: "0.001", shown: "‰"},
	{symbols: "ppm ppmv", means: "1e-6"},
	{symbols: "ppb ppbv", means: "1e-9"},
	{symbols: "psu", means: "0.001"},
}

var prefixes = []struct {
	symbol, name string
	scale        float64
}{
	{"E", "exa", 1e18}, {"P", "peta", 1e15}, {"T", "tera", 1e12}, {"G", "giga", 1e9}, {"M", "mega", 1e6},
	{"k", "kilo", 1e3}, {"h", "hecto", 1e2}, {"da", "deca", 10}, {"d", "deci", 0.1}, {"c", "centi", 1e-2}, {"m", "milli", 1e-3},
	{"u", "micro", 1e-6}, {"µ", "micro", 1e-6}, {"μ", "micro", 1e-6}, {"n", "nano", 1e-9}, {"p", "pico", 1e-12}, {"f", "femto", 1e-15},
}

// miscased lists the symbols that files write all in capitals, or all in small letters.
const miscased = "m km cm mm s h g kg mg K Pa hPa kPa mb W kW J N Hz ft in kt kts mph gpm ppm ppb psu mol"

type word struct {
	unit
	shown    string
	prefixed bool
}

type vocabulary struct{ symbols, names map[string]word }

var known = sync.OnceValue(func() *vocabulary {
	v := &vocabulary{symbols: map[string]word{}, names: map[string]word{}}
	for _, d := range definitions {
		w := word{shown: d.shown, prefixed: d.prefixed}
		if d.means == "" {
			w.unit = unit{scale: 1, powers: map[string]int{d.symbols: 1}}
		} else {
			w.unit, _, _ = parse(d.means, v)
		}
		w.offset = d.offset
		for symbol := range strings.FieldsSeq(d.symbols) {
			v.symbols[symbol] = w
		}
		for name := range strings.FieldsSeq(d.names) {
			v.names[name], v.names[name+"s"] = w, w
		}
	}
	return v
})

// find looks up a word as it is spelt, with or without a prefix.
func (v *vocabulary) find(text string) (word, bool) {
	lower := strings.ToLower(text)
	if w, ok := v.symbols[text]; ok {
		return w, true
	}
	if w, ok := v.names[lower]; ok {
		return w, true
	}
	for _, p := range prefixes {
		var w word
		if rest, ok := strings.CutPrefix(lower, p.name); ok {
			w = v.names[rest]
		} else if rest, ok := strings.CutPrefix(text, p.symbol); ok {
			w = v.symbols[rest]
			if !w.prefixed {
				w = v.names[rest]
			} else if p.symbol == "u" {
				w.shown = "µ" + rest
			}
		}
		if w.prefixed {
			w.scale *= p.scale
			return w, true
		}
	}
	return word{}, false
}

// recase gives the usual spelling of a word in the wrong case. Mixed case is taken as meant: mM is not mm.
func recase(text string) (string, bool) {
	for symbol := range strings.FieldsSeq(miscased) {
		if text == strings.ToUpper(symbol) || text == strings.ToLower(symbol) {
			return symbol, true
		}
	}
	return "", false
}
