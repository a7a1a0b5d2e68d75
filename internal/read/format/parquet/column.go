package parquet

import (
	"encoding/hex"
	"math"
	"math/big"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/source"
)

const secondsPerDay = 86400

func (t *table) readColumn(leaf *parquet.Column) (*source.Column, []string, error) {
	c := &source.Column{Quantity: data.Quantity{Name: nameOf(leaf)}}
	number := numberOf(leaf.Type(), &c.Quantity)
	if i := leaf.Index(); i < len(t.halves) && t.halves[i] && leaf.Type().Kind() == parquet.FixedLenByteArray && leaf.Type().Length() == 2 {
		number = func(v parquet.Value) float64 { return block.Sample{Kind: block.Float16}.Floats(v.ByteArray())[0] }
	} else if number == nil {
		return t.readText(leaf)
	}
	values := make([]float64, 0, t.rows)
	err := t.eachValue(leaf, func(v parquet.Value) {
		if v.IsNull() {
			values = append(values, math.NaN())
		} else {
			values = append(values, number(v))
		}
	})
	if err != nil {
		return nil, nil, err
	}
	cells.MarkMissing(values, t.options)
	kind := leaf.Type().Kind()
	c.Values = data.NewColumn(values)
	c.Whole = c.Calendar == "" && (kind == parquet.Int32 || kind == parquet.Int64) && block.IsWhole(slices.DeleteFunc(slices.Clone(values), math.IsNaN)...)
	c.Role = cells.RoleOf(c.Name, c.Values)
	c.Caveat = cells.Caveat(values)
	if c.Whole && slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) >= 1<<53 }) {
		return t.readText(leaf) // perhaps an identifier, whose digits must be kept
	}
	if kind == parquet.Float {
		c.Values = narrowed[float32](values)
	} else if kind == parquet.Int32 && c.Whole && !isUnsigned(leaf.Type()) && !slices.ContainsFunc(values, math.IsNaN) {
		c.Values = narrowed[int32](values)
	}
	return c, nil, nil
}

// narrowed gives values back the type that they were stored in.
func narrowed[T data.Number](values []float64) data.Column {
	narrow := make([]T, len(values))
	for i, x := range values {
		narrow[i] = T(x)
	}
	return data.NewColumn(narrow)
}

// readText spells each value, and reads the column as any other of text: it may hold dates, or numbers.
func (t *table) readText(leaf *parquet.Column) (*source.Column, []string, error) {
	texts := make([]string, 0, t.rows)
	known := map[string]string{}
	err := t.eachValue(leaf, func(v parquet.Value) {
		var text string
		switch v.Kind() {
		case parquet.Boolean:
			text = strconv.FormatBool(v.Boolean())
		case parquet.Int64:
			text = strconv.FormatInt(v.Int64(), 10)
			if isUnsigned(leaf.Type()) {
				text = strconv.FormatUint(v.Uint64(), 10)
			}
		case parquet.ByteArray, parquet.FixedLenByteArray:
			var seen bool
			text, seen = known[string(v.ByteArray())]
			if !seen {
				text = string(v.ByteArray())
				if !utf8.ValidString(text) {
					text = hex.EncodeToString(v.ByteArray())
				}
				known[string(v.ByteArray())] = text
			}
		}
		texts = append(texts, text)
	})
	if err != nil {
		return nil, nil, err
	}
	columns, notes := cells.Read([]cells.Cells{{
		Name: nameOf(leaf), Rows: t.rows, Literal: true,
		At:  func(row int) string { return texts[row] },
		Pos: func(row int) diag.Pos { return diag.Pos{File: t.content.Path + ", " + place(row)} },
	}}, t.options)
	return columns[0], notes, nil
}

func logical(t parquet.Type) any {
	if l := t.LogicalType(); l != nil {
		return l.Value
	}
	return nil
}

func isUnsigned(t parquet.Type) bool {
	integer, ok := logical(t).(*format.IntType)
	return ok && !integer.IsSigned
}

// numberOf gives the way to read a type's values as numbers, and sets their unit or calendar. It is nil for text.
func numberOf(t parquet.Type, q *data.Quantity) func(parquet.Value) float64 {
	scaled := func(divisor float64) func(parquet.Value) float64 {
		return func(v parquet.Value) float64 { return integer(v) / divisor }
	}
	switch l := logical(t).(type) {
	case *format.DateType:
		q.Calendar = calendar.Gregorian
		return func(v parquet.Value) float64 { return integer(v) * secondsPerDay }
	case *format.TimestampType:
		q.Calendar = calendar.Gregorian
		return inSeconds(l.Unit)
	case *format.TimeType:
		q.Unit = "s"
		return inSeconds(l.Unit)
	case *format.DecimalType:
		return scaled(math.Pow10(int(l.Scale)))
	}
	switch kind := t.Kind(); {
	case kind == parquet.Int96: // nanoseconds of the day, then the Julian day
		const epochDay = 2440588
		q.Calendar = calendar.Gregorian
		return func(v parquet.Value) float64 {
			w := v.Int96()
			return (float64(w[2])-epochDay)*secondsPerDay + float64(uint64(w[1])<<32|uint64(w[0]))/1e9
		}
	case kind == parquet.Float:
		return func(v parquet.Value) float64 { return float64(v.Float()) }
	case kind == parquet.Double:
		return parquet.Value.Double
	case kind == parquet.Int32 && isUnsigned(t):
		return func(v parquet.Value) float64 { return float64(v.Uint32()) }
	case kind == parquet.Int64 && isUnsigned(t):
		return func(v parquet.Value) float64 { return float64(v.Uint64()) }
	case kind == parquet.Int32 || kind == parquet.Int64:
		return integer
	}
	return nil
}

// inSeconds divides in integers, since nanoseconds since 1970 are more than a float64 holds exactly.
func inSeconds(unit format.TimeUnit) func(parquet.Value) float64 {
	ticks := int64(1e9)
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		ticks = 1e3
	case *format.MicroSeconds:
		ticks = 1e6
	}
	return func(v parquet.Value) float64 {
		n := v.Int64()
		if v.Kind() == parquet.Int32 {
			n = int64(v.Int32())
		}
		return float64(n/ticks) + float64(n%ticks)/float64(ticks)
	}
}

// integer reads a signed integer of any width; bytes are big-endian two's complement.
func integer(v parquet.Value) float64 {
	switch v.Kind() {
	case parquet.Int32:
		return float64(v.Int32())
	case parquet.Int64:
		return float64(v.Int64())
	}
	stored := v.ByteArray()
	n := new(big.Int).SetBytes(stored)
	if len(stored) > 0 && stored[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
	}
	x, _ := n.Float64()
	return x
}
