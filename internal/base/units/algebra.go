package units

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Times spells the unit of a product. Like Per and Power, it gives "" if a unit is unknown.
func Times(a, b string) string { return combine(a, b, 1) }

// Per spells the unit of a quotient.
func Per(a, b string) string { return combine(a, b, -1) }

// Power spells the unit of a power or a root, if every exponent in it is whole.
func Power(a string, exponent float64) string {
	factors := factorsOf(a)
	for i := range factors {
		factors[i].power *= exponent
	}
	return spell(factors)
}

func combine(a, b string, sign float64) string {
	factors, more := factorsOf(a), factorsOf(b)
	if factors == nil || more == nil {
		return ""
	}
	for _, f := range more {
		f.power *= sign
		if i := slices.IndexFunc(factors, func(old factor) bool { return old.word == f.word }); i >= 0 {
			factors[i].power += f.power
		} else {
			factors = append(factors, f)
		}
	}
	return spell(factors)
}

// factor is a word of a unit as the user would read it, not its base units: km stays km.
type factor struct {
	word  string
	power float64
}

var factorForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(/?) *([^ /⁻` + superscripts + `]+)([⁻` + superscripts + `]*)`)
})

// factorsOf takes a unit apart. One that is more than a plain product is a single factor in brackets.
func factorsOf(text string) (factors []factor) {
	whole, pretty, ok := parse(text, known())
	if text == "" || !ok {
		return nil
	}
	for _, match := range factorForm().FindAllStringSubmatch(pretty, -1) {
		power, _ := strconv.ParseFloat(cmp.Or(lowered.Replace(match[3]), "1"), 64)
		if match[1] != "" {
			power = -power
		}
		factors = append(factors, factor{match[2], power})
	}
	again, _, ok := parse(spell(factors), known())
	if !ok || strings.Contains(pretty, "(") || again.scale != whole.scale || !sameDimension(again, whole) {
		return []factor{{"(" + pretty + ")", 1}}
	}
	return factors
}

func spell(factors []factor) string {
	if factors == nil {
		return ""
	}
	var words []string
	for _, f := range factors {
		switch {
		case f.power == 0 || f.word == "1":
		case f.power != math.Trunc(f.power) || math.Abs(f.power) > 99:
			return ""
		case f.power == 1:
			words = append(words, f.word)
		default:
			words = append(words, f.word+superscript(int(f.power)))
		}
	}
	return cmp.Or(strings.Join(words, " "), "1")
}
