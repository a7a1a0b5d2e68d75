package grib

// Complex packing (templates 5.2 and 5.3). The integers, or their first or second differences, are cut into
// groups, each with a reference and a width of its own. The stream has the first integers and the least
// difference; the references, the widths and the lengths, each list padded to an octet; and then the groups.

import (
	"math"

	"github.com/avid/avid/internal/read/codec"
)

// unpackGroups gives the integers, with NaN for those that are marked as missing.
func unpackGroups(values []float64, packed []byte, p packing, header *section) bool {
	order, width := 0, 0
	if p.method == differenced {
		order, width = header.code(48), header.code(49)
	}
	groups, marks := header.count(32, 35), header.code(23)
	if order > 2 || width > 7 || groups > len(values) || marks > 2 {
		return false
	}
	var firsts []float64 // and then the least difference
	start := &section{octets: packed}
	for i := 0; order > 0 && i <= order; i++ {
		firsts = append(firsts, 0)
		if width > 0 && i < order {
			firsts[i] = float64(start.count(i*width+1, (i+1)*width))
		} else if width > 0 {
			firsts[i] = float64(start.signed(i*width+1, (i+1)*width))
		}
	}
	rest := packed[min(len(firsts)*width, len(packed)):]
	list := func(bits int) *codec.Bits {
		n := (groups*bits + 7) / 8
		start.short = start.short || n > len(rest) || bits > 32
		own := rest[:min(n, len(rest))]
		rest = rest[len(own):]
		return &codec.Bits{Src: own}
	}
	widthBits, lengthBits := header.code(37), header.code(47)
	references, widths, lengths := list(p.bits), list(widthBits), list(lengthBits)
	if start.short {
		return false
	}
	input := &codec.Bits{Src: rest}
	leastWidth, leastLength, lengthStep := header.code(36), header.count(38, 41), header.code(42)
	left := values
	for g := range groups {
		bits := leastWidth + int(widths.Take(widthBits))
		n := leastLength + lengthStep*int(lengths.Take(lengthBits))
		if g == groups-1 {
			n = header.count(43, 46)
		}
		if n > len(left) || bits > 32 {
			return false
		}
		input.Fill(left[:n], bits)
		addReference(left[:n], float64(references.Take(p.bits)), bits, p.bits, marks)
		left = left[n:]
	}
	if order > 0 {
		sumDifferences(values, firsts[:order], firsts[order])
	}
	return len(left) == 0 && !input.Short()
}

// addReference completes a group. The last one or two numbers of its width are marks of missing values;
// a group of no width is marked by its reference.
func addReference(group []float64, reference float64, bits, referenceBits, marks int) {
	firstMark := float64(int(1)<<bits - marks)
	if bits == 0 {
		firstMark = float64(int(1)<<referenceBits-marks) - reference
	}
	if marks == 0 {
		firstMark = math.Inf(1)
	}
	for i, x := range group {
		if x >= firstMark {
			x = math.NaN()
		}
		group[i] = x + reference
	}
}

// sumDifferences undoes differences of the first or second order, which pass over missing values.
func sumDifferences(values, firsts []float64, least float64) {
	second := len(firsts) == 2
	var last, slope float64
	for i, x := range values {
		switch {
		case math.IsNaN(x):
			continue
		case len(firsts) > 0:
			slope = firsts[0] - last
			firsts = firsts[1:]
		case second:
			slope += x + least
		default:
			slope = x + least
		}
		last += slope
		values[i] = last
	}
}
