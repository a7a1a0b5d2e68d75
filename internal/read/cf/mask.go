package cf

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/stream/loan"
)

var defaultFills = map[block.Kind]float64{
	block.Int8: -127, block.Uint8: 255, block.Int16: -32767, block.Uint16: 65535,
	block.Int32: -2147483647, block.Uint32: 4294967295,
	block.Int64: -9223372036854775806, block.Uint64: 18446744073709551614,
	block.Float32: 0x1.ep122, block.Float64: 0x1.ep122,
}

// DefaultFill gives what NetCDF stores where no sample of a kind has been written.
func DefaultFill(kind block.Kind) float64 { return defaultFills[kind] }

// otherSign pairs the integers of each size.
var otherSign = map[block.Kind]block.Kind{
	block.Int8: block.Uint8, block.Int16: block.Uint16, block.Int32: block.Uint32, block.Int64: block.Uint64,
	block.Uint8: block.Int8, block.Uint16: block.Int16, block.Uint32: block.Int32, block.Uint64: block.Int64,
}

// unpack gives a variable of numbers its source.
func unpack(v variable) {
	a := v.array
	scale, offset := packing(v)
	m := &mask{stored: a.Stored, kind: a.Kind, low: math.Inf(-1), high: math.Inf(1)}
	unsigned := strings.ToLower(a.Attributes.Text("_Unsigned"))
	if a.Kind.Whole() && unsigned == strconv.FormatBool(a.Kind.Signed()) {
		m.kind = otherSign[a.Kind]
		m.recast = true
	}
	m.add(a.Attributes.Numbers("_FillValue")...)
	n := len(a.Dims)
	colours := a.Kind == block.Uint8 && n >= 3 && (a.Dims[n-1].Len == 3 || a.Dims[n-1].Len == 4) // where 255 is the brightest
	if fill, ok := defaultFills[a.Kind]; ok && !colours && a.Prefilled && len(m.missing) == 0 && !m.recast {
		m.add(fill)
	}
	m.add(slices.Concat(a.Attributes.Numbers("missing_value"), a.Fill)...)
	m.missing = slices.DeleteFunc(m.missing, math.IsNaN)
	m.limit(v, scale, offset)

	v.Source = a.Stored
	if m.recast || len(m.missing) > 0 || m.limited() {
		v.Source = m
	}
	v.Source = block.Unpack(v.Source, scale, offset)
	v.Bytes = m.kind == block.Uint8 && scale == 1 && offset == 0
	v.Whole = a.Kind.Whole() && block.IsWhole(scale, offset)
}

// span gives the lowest value of a kind of integer, and how many values it has.
func span(k block.Kind) (lowest, count float64) {
	count = math.Ldexp(1, 8*k.Size())
	if k.Signed() {
		return -count / 2, count
	}
	return 0, count
}

// mask is a source that turns marked samples into NaN. A box with none keeps its native type.
type mask struct {
	stored    data.Source
	kind      block.Kind // that the samples are meant as
	recast    bool       // they are stored with the other sign
	missing   []float64
	low, high float64
	memory    *loan.Loan
}

func (m *mask) With(l *loan.Loan) data.Source {
	borrower := *m
	borrower.stored = loan.Offer(m.stored, l)
	borrower.memory = l
	return &borrower
}

// sample gives the sample that an attribute's number stands for, if any.
func (m *mask) sample(x float64) (float64, bool) {
	switch m.kind {
	case block.Float64:
		return x, true
	case block.Float32, block.Float16:
		return float64(float32(x)), true
	}
	lowest, count := span(m.kind)
	if m.recast && x < lowest && x >= -count/2 {
		x += count
	} else if m.recast && x >= lowest+count && x < count {
		x -= count
	}
	return x, x == math.Trunc(x) && x >= lowest && x <= lowest+count-1
}

func (m *mask) add(numbers ...float64) {
	const most = 64 // each costs a comparison for every sample
	for _, x := range numbers {
		if x, ok := m.sample(x); ok && len(m.missing) < most && !slices.Contains(m.missing, x) {
			m.missing = append(m.missing, x)
		}
	}
}

func (m *mask) limited() bool { return m.low > math.Inf(-1) || m.high < math.Inf(1) }

func (m *mask) Read(start, count []int) (data.Column, error) {
	stored, err := m.stored.Read(start, count)
	if err != nil {
		return stored, err
	}
	switch samples := stored.Native().(type) {
	case []int8:
		return maskWhole[float32, uint8](m, samples, count), nil
	case []uint8:
		return maskWhole[float32, int8](m, samples, count), nil
	case []int16:
		return maskWhole[float32, uint16](m, samples, count), nil
	case []uint16:
		return maskWhole[float32, int16](m, samples, count), nil
	case []int32:
		return maskWhole[float64, uint32](m, samples, count), nil
	case []uint32:
		return maskWhole[float64, int32](m, samples, count), nil
	case []int64:
		return maskWhole[float64, uint64](m, samples, count), nil
	case []uint64:
		return maskWhole[float64, int64](m, samples, count), nil
	case []float32:
		return maskFloats(m, samples, count), nil
	}
	return maskFloats(m, stored.Floats(), count), nil
}

// maskWhole masks integers. F is the float that holds them, and Other the integer of the other sign.
func maskWhole[F float32 | float64, Other, T data.Number](m *mask, samples []T, shape []int) data.Column {
	if m.recast {
		return widenIfMarked[F](m, convert[Other](m.memory, samples), shape)
	}
	return widenIfMarked[F](m, samples, shape)
}

func widenIfMarked[F float32 | float64, T data.Number](m *mask, samples []T, shape []int) data.Column {
	marked := m.limited() && (float64(slices.Min(samples)) < m.low || float64(slices.Max(samples)) > m.high)
	for _, missing := range m.missing {
		if math.Abs(missing) < 1<<53 {
			marked = marked || block.Contains(samples, T(missing))
		} else { // it has been rounded, as the samples will be
			marked = marked || slices.ContainsFunc(samples, func(x T) bool { return float64(x) == missing })
		}
	}
	if marked {
		return maskFloats(m, convert[F](m.memory, samples), shape)
	}
	return data.NewColumn(samples, shape...)
}

// maskFloats works in place.
func maskFloats[F float32 | float64](m *mask, samples []F, shape []int) data.Column {
	nan := F(math.NaN())
	for _, missing := range m.missing {
		mark := F(missing)
		for i, x := range samples {
			if x == mark {
				samples[i] = nan
			}
		}
	}
	if m.limited() {
		low, high := F(m.low), F(m.high)
		for i, x := range samples {
			if x < low || x > high {
				samples[i] = nan
			}
		}
	}
	return data.NewColumn(samples, shape...)
}

func convert[To, From data.Number](memory *loan.Loan, from []From) []To {
	to := loan.Take[To](memory, len(from))
	for i, x := range from {
		to[i] = To(x)
	}
	return to
}
