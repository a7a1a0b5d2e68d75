package units

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// maxLength bounds the work, and the depth of parentheses.
const maxLength = 256

var patterns = sync.OnceValue(func() (p struct{ degrees, number, exponent, separator *regexp.Regexp }) {
	p.degrees = regexp.MustCompile(`^(?i:(?:deg(?:ree)?s?\.?|[°º])[ _]?(celsius|centigrade|fahrenheit|kelvin|east|north|west|south|true|[cfk])\b)|` +
		`^(?:(?i:deg(?:ree)?s?)[ _]?|[°º])([ENWST])\b`)
	p.number = regexp.MustCompile(`^-?(?:\d+(?:\.\d+)?|\.\d+)(?:\.?[eE][-+]?\d+)?`)
	p.exponent = regexp.MustCompile(`^(?: *(\^|\*\*) *[({]([-+]?\d{1,2})[)}]| *(\^|\*\*) *([-+]?\d{1,2})|()([-+]?\d{1,2}))`)
	p.separator = regexp.MustCompile(`^(?: *(/) *| +((?i:per)) +| *[*.·⋅] *| +)`)
	return p
})

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

var (
	lowered = strings.NewReplacer("⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
	phrases = map[string]string{"(0 - 1)": "1", "(0-1)": "1", "0-1": "1", "-": "1", "~": "1", "nautical miles": "nmi", "US survey foot": "ftUS"}
)

// parser reads a unit from left to right, and writes its pretty spelling as it goes.
type parser struct {
	rest     string
	words    *vocabulary
	pretty   strings.Builder
	shouting bool // a word has shown that capitals mean nothing here, so S is the second
	capitals bool // the text has no small letters
}

func parse(text string, words *vocabulary) (u unit, pretty string, ok bool) {
	text = strings.TrimSpace(text)
	if phrase, found := phrases[text]; found {
		text = phrase
	}
	if len(text) > maxLength || strings.Contains(text, " since ") {
		return unit{}, "", false
	}
	p := parser{rest: text, words: words, capitals: text == strings.ToUpper(text)}
	u, ok = p.product()
	return u, p.pretty.String(), ok && p.rest == "" && u.scale != 0 && !math.IsInf(u.scale, 0) && !math.IsNaN(u.scale)
}

func (p *parser) product() (unit, bool) {
	u := unit{scale: 1}
	ok := true
	if !strings.HasPrefix(p.rest, "/") {
		u, ok = p.power()
	}
	for ok && p.rest != "" && p.rest[0] != ')' {
		sign := 1
		switch match := patterns().separator.FindStringSubmatch(p.rest); {
		case match == nil && !unicode.IsLetter(rune(p.rest[0])):
			return u, false
		case match == nil:
		case match[1] != "" || match[2] != "":
			sign = -1
			p.consume(len(match[0]), match[0])
		default:
			p.consume(len(match[0]), " ")
		}
		var v unit
		v, ok = p.power()
		u = u.times(v, sign)
	}
	return u, ok
}

func (p *parser) consume(n int, shown string) {
	p.pretty.WriteString(shown)
	p.rest = p.rest[n:]
}

func (p *parser) power() (unit, bool) {
	u, isNumber, ok := p.base()
	if !ok {
		return u, false
	}
	if raised := strings.TrimLeft(p.rest, superscripts+"⁻"); raised != p.rest {
		p.rest = "^" + lowered.Replace(p.rest[:len(p.rest)-len(raised)]) + raised
	} else if rest, found := strings.CutPrefix(p.rest, "−"); found {
		p.rest = "-" + rest
	}
	match := patterns().exponent.FindStringSubmatch(p.rest)
	if match == nil {
		return u, true
	}
	// A bare exponent on a number is a power of ten, as in 10-3, or else a span such as 1-12.
	if isNumber && match[6] != "" && u.scale != 10 {
		return u, false
	}
	n, _ := strconv.Atoi(match[2] + match[4] + match[6])
	p.consume(len(match[0]), superscript(n))
	return unit{scale: 1}.times(u, n), true
}

func superscript(n int) string {
	return strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return []rune(superscripts)[r-'0']
	}, strconv.Itoa(n))
}

func (p *parser) base() (u unit, isNumber, ok bool) {
	if strings.HasPrefix(p.rest, "(") {
		p.consume(1, "(")
		u, ok = p.product()
		if !ok || p.rest == "" {
			return u, false, false
		}
		p.consume(1, ")")
		return u, false, true
	}
	if digits := patterns().number.FindString(p.rest); digits != "" {
		scale, err := strconv.ParseFloat(digits, 64)
		p.consume(len(digits), digits)
		return unit{scale: scale}, true, err == nil
	}
	u, ok = p.word()
	return u, false, ok
}

func inWord(r rune) bool { return unicode.IsLetter(r) || strings.ContainsRune("_%‰°℃℉", r) }

func (p *parser) word() (unit, bool) {
	n := len(p.rest) - len(strings.TrimLeftFunc(p.rest, inWord))
	text := p.rest[:n]
	if match := patterns().degrees.FindStringSubmatch(p.rest); match != nil {
		n = len(match[0])
		text = "deg" + strings.ToUpper((match[1] + match[2])[:1])
	}
	w, ok := p.words.find(text)
	if usual, found := recase(text); found && (!ok || p.shouting) {
		text = usual
		p.shouting = p.capitals
		w, ok = p.words.find(text)
	}
	if !ok { // digits belong to an unknown word, as in CO2
		n = len(p.rest) - len(strings.TrimLeftFunc(p.rest, func(r rune) bool { return inWord(r) || unicode.IsDigit(r) }))
		text = p.rest[:n]
		w.unit = unit{scale: 1, powers: map[string]int{"?" + text: 1}}
	}
	// Among other words, as in "g C m-2", a bare letter may be an element.
	if w.shown != "" && (len(text) > 1 || p.pretty.Len() == 0) {
		text = w.shown
	}
	p.consume(n, text)
	return w.unit, n > 0
}
