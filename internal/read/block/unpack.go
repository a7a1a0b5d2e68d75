package block

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/loan"
)

//go:generate go run -C ../../dev/avogen ./block -pkg block -out ../../read/block/kernels_amd64.s -stubs ../../read/block/kernels_amd64.go

// Unpack gives stored·scale + offset, and NaN where a stored sample is among the missing values.
// If that changes nothing, it returns the source itself.
func Unpack(stored data.Source, scale, offset float64, missing ...float64) data.Source {
	missing = slices.DeleteFunc(slices.Clone(missing), math.IsNaN)
	if scale == 1 && offset == 0 && len(missing) == 0 {
		return stored
	}
	return &unpacked{stored, scale, offset, missing, nil}
}

// IsWhole reports whether every number is an integer.
func IsWhole(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Trunc(x) })
}

type unpacked struct {
	stored        data.Source
	scale, offset float64
	missing       []float64
	memory        *loan.Loan
}

func (u *unpacked) With(l *loan.Loan) data.Source {
	return &unpacked{loan.Offer(u.stored, l), u.scale, u.offset, u.missing, l}
}

func (u *unpacked) Read(start, count []int) (data.Column, error) {
	stored, err := u.stored.Read(start, count)
	if err != nil {
		return stored, err
	}
	switch samples := stored.Native().(type) {
	case []int8:
		return unpackShort(u, samples, count), nil
	case []uint8:
		return unpackShort(u, samples, count), nil
	case []int16:
		return unpackShort(u, samples, count), nil
	case []uint16:
		return unpackShort(u, samples, count), nil
	case []float32:
		// A missing value is written in decimal, and means the nearest float32.
		narrow := *u
		narrow.missing = nil
		for _, m := range u.missing {
			narrow.missing = append(narrow.missing, float64(float32(m)))
		}
		if u.scale == 1 && u.offset == 0 {
			return unpack[float32](&narrow, samples, count), nil
		}
		return unpack[float64](&narrow, samples, count), nil
	}
	return unpack[float64](u, stored.Floats(), count), nil
}

// unpackShort gives float32 where that is exact for every 16-bit sample, and otherwise float64.
func unpackShort[T data.Number](u *unpacked, samples []T, shape []int) data.Column {
	if IsWhole(u.scale, u.offset) && math.Abs(u.scale)*(1<<16)+math.Abs(u.offset) <= 1<<24 {
		return unpack[float32](u, samples, shape)
	}
	return unpack[float64](u, samples, shape)
}

func unpack[F float32 | float64, T data.Number](u *unpacked, samples []T, shape []int) data.Column {
	values := loan.Take[F](u.memory, len(samples))
	scale := u.scale
	offset := u.offset
	done := 0
	wide, isWide := any(values).([]float64)
	if shorts, ok := any(samples).([]int16); ok && isWide {
		done = vectorUnpack(wide, shorts, scale, offset)
	}
	for i, v := range samples[done:] {
		values[done+i] = F(float64(float64(v)*scale) + offset) // the conversion forbids a fused multiply-add
	}
	for _, m := range u.missing {
		for i, v := range samples {
			if float64(v) == m {
				values[i] = F(math.NaN())
			}
		}
	}
	return data.NewColumn(values, shape...)
}

// Contains is slices.Contains, but faster for the type that is most often packed.
func Contains[T data.Number](samples []T, wanted T) bool {
	found, done := false, 0
	if shorts, ok := any(samples).([]int16); ok {
		found, done = vectorContains(shorts, int16(wanted))
	}
	return found || slices.Contains(samples[done:], wanted)
}
