package scale

import (
	"math"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
)

var (
	minus        = strings.NewReplacer("-", "−")
	superscripts = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
)

// Number writes a value to four significant digits, or to the nearest integer if that is more exact.
func Number(v float64) string { return Digits(v, 4) }

// Digits writes a value to so many significant digits, without trailing zeros. It keeps all the digits
// before the point, and gives very large and very small values a power of ten.
func Digits(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case v == 0:
		return "0"
	case math.IsNaN(v):
		return "missing"
	case math.IsInf(v, 0):
		return minus.Replace(strings.Replace(strconv.FormatFloat(v, 'f', 0, 64), "Inf", "∞", 1))
	case size >= 1e-4 && size < math.Pow10(max(6, digits)):
		return trimZeros(fixed(v, max(0, digits-1-magnitude(size))))
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	n, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	mantissa = trimZeros(minus.Replace(mantissa))
	if sign, one := strings.CutSuffix(mantissa, "1"); one && (sign == "" || sign == "−") {
		return sign + power(n)
	}
	return mantissa + "×" + power(n)
}

// Distinct writes ascending values with as few digits as keep neighbours apart, and at least five.
func Distinct(values []float64) []string {
	labels := make([]string, len(values))
	for digits := 5; ; digits++ {
		apart := true
		for i, v := range values {
			labels[i] = Digits(v, digits)
			apart = apart && (i == 0 || labels[i] != labels[i-1])
		}
		if apart || digits == 17 {
			return labels
		}
	}
}

// magnitude is the exponent of a positive value's leading digit.
func magnitude(v float64) int {
	if !(v > 0) {
		return 0
	}
	return int(min(math.Floor(math.Log10(v)+1e-12), 308))
}

func power(n int) string { return "10" + superscripts.Replace(strconv.Itoa(n)) }

func fixed(v float64, decimals int) string {
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return minus.Replace(text)
}

func trimZeros(text string) string {
	if !strings.Contains(text, ".") {
		return text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

func (s *Scale) compass() bool {
	return s.Kind == Linear && (s.Role == data.Longitude || s.Role == data.Latitude)
}

// bearing writes a longitude or latitude, such as 120°W.
func (s *Scale) bearing(v float64, number func(float64) string) string {
	positive, negative := "N", "S"
	if s.Role == data.Longitude {
		v = geo.Near(v, 0)
		positive = "E"
		negative = "W"
	}
	text := number(math.Abs(v)) + "°"
	switch {
	case v == 0 || math.Abs(v) == 180:
		return text
	case v > 0:
		return text + positive
	}
	return text + negative
}
