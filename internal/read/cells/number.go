package cells

import (
	"math"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/textfile"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// plainNumber reads a number as a program writes it, but with the given decimal mark. Up to 15 digits and
// their power of ten are exact in a float64, so one division rounds them correctly.
func plainNumber(s string, mark byte) (float64, bool) {
	digits := 0
	whole := uint64(0)
	at := 0
	if s != "" && (s[0] == '-' || s[0] == '+') {
		at++
	}
	point := -1
	overflowed := false
	for ; at < len(s); at++ {
		if d := s[at] - '0'; d <= 9 {
			whole, digits, overflowed = whole*10+uint64(d), digits+1, overflowed || whole >= 1e18
		} else if s[at] == mark && point < 0 {
			for point = digits; at+9 <= len(s) && whole < 1e10; at, digits = at+8, digits+8 {
				eight, ok := eightDigits(textfile.Word(s[at+1:]))
				if !ok {
					break
				}
				whole = whole*1e8 + eight
			}
		} else {
			break
		}
	}
	places := 0
	if point >= 0 {
		places = digits - point
	}
	var x float64
	switch {
	case at < len(s) || digits == 0 || overflowed || places >= len(powersOfFive):
		return longNumber(s, mark, at, digits)
	case digits < len(powersOfTen):
		x = float64(whole) / powersOfTen[places]
	case whole > 0:
		x = quotient(whole, places)
	}
	if s[0] == '-' {
		x = -x
	}
	return x, true
}

// eightDigits reads the digits in a word, by joining them in pairs, fours and then all eight.
func eightDigits(word uint64) (uint64, bool) {
	const each = 0x0101010101010101
	d := word - '0'*each
	ok := (d|(word+(0x7f-'9')*each))&(0x80*each) == 0
	d = (10*d + d>>8) & 0x00ff00ff00ff00ff
	d = (100*d + d>>16) & 0x0000ffff0000ffff
	return (10000*d + d>>32) & 0xffffffff, ok
}

var powersOfFive = func() (powers [27]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 5 * powers[i-1]
	}
	return powers
}()

// quotient gives whole / 10^places, correctly rounded, where whole has more digits than a float64 holds. It
// divides by the fives in integers, to over 60 bits. A remainder sets the last, which then breaks any tie.
func quotient(whole uint64, places int) float64 {
	up, down := bits.LeadingZeros64(whole), bits.LeadingZeros64(powersOfFive[places])
	whole <<= up
	q, remainder := bits.Div64(whole>>2, whole<<62, powersOfFive[places]<<down)
	twos := down - up - 62 - places
	return float64(int64(q|min(remainder, 1))) * math.Float64frombits(uint64(1023+twos)<<52)
}

// longNumber reads what plainNumber stopped at: an exponent, many digits, or infinity.
func longNumber(s string, mark byte, at, digits int) (float64, bool) {
	switch {
	case at == len(s):
	case digits == 0 && s[at]|0x20 != 'i', digits > 0 && s[at]|0x20 != 'e':
		return 0, false
	}
	if mark != '.' {
		s = strings.Replace(s, string(mark), ".", 1)
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil && strings.IndexByte(s[at:], '_') < 0
}

// dressedNumber reads a number as people write it: with grouped digits, other signs, and a unit or a currency.
func dressedNumber(s string, mark byte) (x float64, unit string, ok bool) {
	const longest = 80
	if len(s) > longest {
		return 0, "", false
	}
	s = strings.Map(ordinary, s)
	negative := false
	if len(s) > 2 && s[0] == '(' && s[len(s)-1] == ')' {
		s = s[1 : len(s)-1]
		negative = true
	}
	s, negative = cutMinus(s, negative)
	if r, size := utf8.DecodeRuneInString(s); unicode.Is(unicode.Sc, r) {
		unit = s[:size]
		s, negative = cutMinus(strings.TrimSpace(s[size:]), negative)
	}
	digits, rest := ungroup(strings.TrimPrefix(s, "+"), mark)
	switch {
	case rest == "-" && !negative:
		negative = true
	case rest != "" && unit == "" && isSuffix(rest):
		unit = strings.TrimSpace(rest)
	default:
		digits += rest
	}
	x, ok = plainNumber(digits, mark)
	if !ok || !isDigit(digits[0]) && digits[0] != mark {
		return 0, "", false
	}
	if negative {
		x = -x
	}
	return x, unit, true
}

func cutMinus(s string, negative bool) (string, bool) {
	if negative {
		return s, true
	}
	return strings.CutPrefix(s, "-")
}

// ordinary turns full-width forms and typographic signs and spaces into ASCII.
func ordinary(r rune) rune {
	switch {
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	case r == '−' || r == '–':
		return '-'
	case r == '’':
		return '\''
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

// ungroup cuts the digits and the decimal mark off the front of s, and drops separators between thousands.
func ungroup(s string, mark byte) (digits, rest string) {
	n := countDigits(s)
	digits, rest = s[:n], s[n:]
	if n >= 1 && n <= 3 && s[0] != '0' && rest != "" && rest[0] != mark && strings.IndexByte("., '", rest[0]) >= 0 {
		for separator := rest[0]; rest != "" && rest[0] == separator && countDigits(rest[1:]) == 3; rest = rest[4:] {
			digits += rest[1:4]
		}
	}
	if rest != "" && rest[0] == mark {
		n = 1 + countDigits(rest[1:])
		digits, rest = digits+rest[:n], rest[n:]
	}
	return digits, rest
}

var (
	// fortran leaves out the letter before an exponent of three digits.
	fortran     = regexp.MustCompile(`^([-+]?\d*\.\d+)([-+]\d{3})$`)
	hexadecimal = regexp.MustCompile(`^[-+]?0[xX][[:xdigit:].]+[pP][-+]?\d+$`)
	microsoft   = regexp.MustCompile(`(?i)^([-+]?)(?:1\.#INF0*(?:e\+0+)?|∞)$`)
	notNumber   = regexp.MustCompile(`^[-+]?(?:[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:qnan|snan|ind)0*(?:e\+0+)?)$`)
)

// programNumber reads what only Fortran or C writes.
func programNumber(s string, mark byte) (float64, bool) {
	if mark != '.' {
		if strings.Contains(s, ".") {
			return 0, false
		}
		s = strings.Replace(s, string(mark), ".", 1)
	}
	switch at := strings.IndexAny(s, "dDqQ"); {
	case hexadecimal.MatchString(s):
		x, err := strconv.ParseFloat(s, 64)
		return x, err == nil
	case at > 0 && (strings.Contains(s, ".") || strings.ContainsAny(s[at:], "+-")):
		return plainNumber(s[:at]+"e"+s[at+1:], '.')
	case !strings.ContainsAny(s, "+-#∞"):
		return 0, false
	}
	if m := fortran.FindStringSubmatch(s); m != nil {
		return plainNumber(m[1]+"e"+m[2], '.')
	}
	if m := microsoft.FindStringSubmatch(s); m != nil {
		return plainNumber(m[1]+"inf", '.')
	}
	return 0, false
}

// isSuffix reports whether s could be a unit: one word, which follows a space or starts with a symbol.
func isSuffix(s string) bool {
	word, spaced := strings.CutPrefix(s, " ")
	r, _ := utf8.DecodeRuneInString(word)
	symbol := r == '%' || r == '‰' || unicode.In(r, unicode.Sc, unicode.So)
	return (symbol || spaced && unicode.IsLetter(r)) && !strings.Contains(word, " ") && (calendar.MonthNamed(word) == 0 || word == "mag")
}

func isDigit(b byte) bool { return b-'0' <= 9 }

func countDigits(s string) (n int) {
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

// isIdentifier reports whether a whole number's spelling says more than its value. Two digits may be an hour.
func isIdentifier(s string, x float64) bool {
	return (len(s) > 2 && s[0] == '0' || math.Abs(x) >= 1<<53) && countDigits(s) == len(s)
}

// IsAbsent knows the spellings of a missing number.
func IsAbsent(s string) bool {
	switch s {
	case "", "NA", "-", "--", "---", "–", "—", ".", "..", "...", "…", "?", `\N`:
		return true
	}
	if s[0] == '#' {
		return isSpreadsheetError(s)
	}
	if s[0] == '*' { // as Fortran fills a field that its number does not fit
		return len(s) >= 3 && strings.Trim(s, "*") == ""
	}
	lower := strings.ToLower(s)
	switch lower {
	case "na", "n/a", "n.a.", "n.a", "<na>", "nan", "nat", "null", "(null)", "none", "nil", "missing":
		return true
	}
	return (strings.Contains(lower, "nan") || strings.Contains(lower, "#")) && notNumber.MatchString(lower)
}

func isSpreadsheetError(s string) bool {
	switch s {
	case "#N/A", "#NA", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!":
		return true
	}
	return false
}
