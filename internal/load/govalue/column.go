package govalue

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"time"
	"unsafe"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/typelang"
)

// samples is a growing slice of one native type.
type samples interface {
	copyFrom(first unsafe.Pointer, n int)
	reserve(n int)
	pad(n int)
	extend(other samples)
	view() data.Column
}

type buffer[T data.Number] []T

func (b *buffer[T]) copyFrom(first unsafe.Pointer, n int) {
	*b = append(*b, unsafe.Slice((*T)(first), n)...)
}
func (b *buffer[T]) reserve(n int)        { *b = slices.Grow(*b, n) }
func (b *buffer[T]) pad(n int)            { *b = append(*b, make([]T, n)...) }
func (b *buffer[T]) extend(other samples) { *b = append(*b, *other.(*buffer[T])...) }
func (b *buffer[T]) view() data.Column    { return data.NewColumn(slices.Clip([]T(*b))) }

// newSamples gives samples with the memory layout of a number type, or nil for any other type.
func newSamples(t reflect.Type) samples {
	switch zero := reflect.Zero(t); {
	case zero.CanInt():
		return bySize[int8, int16, int32, int64](t.Size())
	case zero.CanUint():
		return bySize[uint8, uint16, uint32, uint64](t.Size())
	case zero.CanFloat():
		return bySize[float32, float32, float32, float64](t.Size())
	}
	return nil
}

func bySize[One, Two, Four, Eight data.Number](bytes uintptr) samples {
	switch bytes {
	case 1:
		return &buffer[One]{}
	case 2:
		return &buffer[Two]{}
	case 4:
		return &buffer[Four]{}
	}
	return &buffer[Eight]{}
}

// coordinates tells whether t is two or three numbers of one type, side by side in memory: a short array,
// a complex number, or a struct of X, Y and perhaps Z that has no tags.
func coordinates(t reflect.Type) (number reflect.Type, n int) {
	switch t.Kind() {
	case reflect.Complex64:
		return reflect.TypeFor[float32](), 2
	case reflect.Complex128:
		return reflect.TypeFor[float64](), 2
	case reflect.Array:
		number = t.Elem()
		n = t.Len()
	case reflect.Struct:
		for n = 0; n < t.NumField(); n++ {
			f := t.Field(n)
			number = t.Field(0).Type
			if n > 2 || f.Name != "XYZ"[n:n+1] || f.Type != number || f.Tag.Get("avid") != "" {
				return nil, 0
			}
		}
	}
	if n < 2 || n > 3 || newSamples(number) == nil {
		return nil, 0
	}
	return number, n
}

func isPoint(t reflect.Type) bool {
	_, n := coordinates(t)
	return n > 0
}

func pointClass(components int) typelang.Class {
	if components == 2 {
		return typelang.Real2D
	}
	return typelang.Real3D
}

// column holds values of one atom, with each one's components side by side.
type column struct {
	atom     *typelang.Atom
	quantity data.Quantity
	samples  samples
	count    int
	gaps     []int // the values that are MISSING, whatever their samples say

	// convert gives the number for a value whose memory is not its samples. Those are then float64.
	convert func(v reflect.Value) float64
	codes   map[string]int // of the labels
}

// newColumn gives an empty column for a scalar type, or nil for any other type.
func newColumn(t reflect.Type, named tag) *column {
	c := &column{atom: named.atom(typelang.Real), samples: &buffer[float64]{}}
	switch number, n := coordinates(t); {
	case t.Kind() == reflect.Struct && t.NumField() == 0, t.Kind() == reflect.Bool && named.name == "TWO":
		c.atom = &typelang.Atom{Name: "TWO", Class: typelang.Two, Intrinsic: true}
		c.convert = membership
	case t.Kind() == reflect.Struct && t.ConvertibleTo(timeType):
		c.quantity.Calendar = calendar.Gregorian
		c.convert = seconds
	case t == reflect.TypeFor[time.Duration]():
		c.atom.Unit = "s"
		c.convert = func(v reflect.Value) float64 { return time.Duration(v.Int()).Seconds() }
	case t.Kind() == reflect.Bool:
		c.atom.Class, c.convert = typelang.String, func(v reflect.Value) float64 { return c.code(strconv.FormatBool(v.Bool())) }
		c.quantity.Labels = []string{"false", "true"}
		c.quantity.Ordered = true
		c.codes = map[string]int{"false": 0, "true": 1}
	case t.Kind() == reflect.String:
		c.atom.Class, c.convert = typelang.String, func(v reflect.Value) float64 { return c.code(v.String()) }
		c.quantity.Labels = []string{}
		c.codes = map[string]int{}
	case n > 0:
		c.atom.Class = pointClass(n)
		c.samples = newSamples(number)
	default:
		c.samples = newSamples(t)
		if c.samples == nil {
			return nil
		}
		if !reflect.Zero(t).CanFloat() {
			c.atom.Class = typelang.Integer
		}
	}
	c.quantity.Name, c.quantity.Unit = c.atom.Name, c.atom.Unit
	return c
}

var timeType = reflect.TypeFor[time.Time]()

func membership(v reflect.Value) float64 {
	if v.Kind() == reflect.Bool && !v.Bool() {
		return math.NaN()
	}
	return 1
}

func seconds(v reflect.Value) float64 {
	t := *(*time.Time)(v.Addr().UnsafePointer())
	if t.IsZero() {
		return math.NaN()
	}
	return float64(t.Unix()) + float64(t.Nanosecond())/1e9
}

func (c *column) code(label string) float64 {
	i, known := c.codes[label]
	if !known {
		i = len(c.quantity.Labels)
		c.codes[label] = i
		c.quantity.Labels = append(c.quantity.Labels, label)
	}
	return float64(i)
}

func (c *column) width() int { return c.atom.Class.Components() }

// add copies a value, which is addressable.
func (c *column) add(v reflect.Value) {
	if c.convert == nil {
		c.copyFrom(v.Addr().UnsafePointer(), 1)
	} else {
		c.addNumber(c.convert(v))
	}
}

func (c *column) addNumber(x float64) {
	numbers := c.samples.(*buffer[float64])
	*numbers = append(*numbers, x)
	c.count++
}

// copyFrom copies n consecutive values of a type that needs no conversion.
func (c *column) copyFrom(first unsafe.Pointer, n int) {
	c.samples.copyFrom(first, n*c.width())
	c.count += n
}

func (c *column) reserve(n int) { c.samples.reserve(n * c.width()) }

func (c *column) skip() {
	c.samples.pad(c.width())
	c.gaps = append(c.gaps, c.count)
	c.count++
}

func (c *column) extend(other *column) {
	for _, i := range other.gaps {
		c.gaps = append(c.gaps, c.count+i)
	}
	if len(other.quantity.Labels) == 0 {
		c.samples.extend(other.samples)
		c.count += other.count
		return
	}
	for _, code := range *other.samples.(*buffer[float64]) {
		c.addNumber(c.code(other.quantity.Labels[int(code)]))
	}
}

// values gives a row for each value. If picks is not nil, it lists the values to give, with -1 for MISSING.
func (c *column) values(picks []int) data.Column {
	all := c.samples.view()
	width := c.width()
	if c.gaps == nil && picks == nil {
		return all.Reshape(c.count, width)
	}
	missing := slices.Repeat([]float64{math.NaN()}, width)
	numbers := append(all.AppendFloats(make([]float64, 0, all.Len()+width)), missing...)
	for _, i := range c.gaps {
		copy(numbers[i*width:], missing)
	}
	if picks == nil {
		return data.NewColumn(numbers[:all.Len()], c.count, width)
	}
	picked := make([]float64, 0, len(picks)*width)
	for _, i := range picks {
		if i < 0 {
			i = c.count
		}
		picked = append(picked, numbers[i*width:][:width]...)
	}
	return data.NewColumn(picked, len(picks), width)
}

// fields lays values out over some axes, with a field for each component.
func (c *column) fields(axes []*data.Axis, picks []int) []data.Field {
	shape := data.Field{Axes: axes}.Shape()
	values := c.values(picks).Reshape(append(shape, c.width())...)
	fields := make([]data.Field, c.width())
	for i := range fields {
		component := values.Slice(append(make([]int, len(shape)), i), append(shape, 1)).Arrange(count(len(shape)), shape)
		fields[i] = data.Field{Axes: axes, Source: component, Quantity: c.quantity}
		fields[i].Labels = slices.Clip(c.quantity.Labels)
	}
	return fields
}

// count gives the numbers from 0 up to n.
func count(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
