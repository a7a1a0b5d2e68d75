package parquet

// The encodings of values. Each is told how many there are, and allocates by no count of its own.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/avid/avid/internal/read/codec"
)

// indexed gives a page's values that are not null, by their number.
type indexed func(i int) parquet.Value

var (
	little   = binary.LittleEndian
	errShort = errors.New("a page is cut short")
)

// decode prepares n values.
func (c *chunk) decode(encoding format.Encoding, b []byte, n int) (indexed, error) {
	kind := c.leaf.Type().Kind()
	width := map[parquet.Kind]int{
		parquet.Int32: 4, parquet.Float: 4, parquet.Int64: 8, parquet.Double: 8, parquet.Int96: 12, parquet.FixedLenByteArray: c.leaf.Type().Length(),
	}[kind]
	switch {
	case n == 0:
		return nil, nil
	case encoding == format.PlainDictionary || encoding == format.RLEDictionary: //nolint:staticcheck // old files have the first
		return c.lookUp(b, n)
	case kind == parquet.Boolean && (encoding == format.Plain || encoding == format.RLE):
		return booleans(encoding, b, n)
	case kind == parquet.ByteArray && encoding == format.Plain:
		return sizedTexts(b, n)
	case kind == parquet.ByteArray && encoding == format.DeltaLengthByteArray:
		texts, err := deltaTexts(b, n)
		return textsAt(texts), err
	case (kind == parquet.ByteArray || kind == parquet.FixedLenByteArray) && encoding == format.DeltaByteArray:
		return c.prefixedTexts(b, n, width)
	case (kind == parquet.Int32 || kind == parquet.Int64) && encoding == format.DeltaBinaryPacked:
		integers, _, err := deltas(b, n)
		if kind == parquet.Int32 {
			return func(i int) parquet.Value { return parquet.Int32Value(int32(integers[i])) }, err
		}
		return func(i int) parquet.Value { return parquet.Int64Value(integers[i]) }, err
	case width <= 0 || encoding != format.Plain && encoding != format.ByteStreamSplit:
		return nil, fmt.Errorf("%v is no encoding of %v", encoding, c.leaf.Type())
	}
	b, _, err := cut(b, n*width)
	if err == nil && encoding == format.ByteStreamSplit {
		b, err = codec.Unshuffle(width)(b, len(b))
	}
	return func(i int) parquet.Value { return fixed(kind, b[i*width:][:width]) }, err
}

func fixed(kind parquet.Kind, b []byte) parquet.Value {
	switch kind {
	case parquet.Int32:
		return parquet.Int32Value(int32(little.Uint32(b)))
	case parquet.Int64:
		return parquet.Int64Value(int64(little.Uint64(b)))
	case parquet.Int96:
		return parquet.Int96Value(deprecated.Int96{little.Uint32(b), little.Uint32(b[4:]), little.Uint32(b[8:])})
	case parquet.Float:
		return parquet.FloatValue(math.Float32frombits(little.Uint32(b)))
	case parquet.Double:
		return parquet.DoubleValue(math.Float64frombits(little.Uint64(b)))
	}
	return parquet.FixedLenByteArrayValue(b)
}

func (c *chunk) lookUp(b []byte, n int) (indexed, error) {
	if len(b) == 0 {
		return nil, errShort
	}
	indexes, err := runs(b[1:], int(b[0]), n)
	if err == nil && int(slices.Max(indexes)) >= len(c.dictionary) {
		err = fmt.Errorf("an index lies past the dictionary's %d values", len(c.dictionary))
	}
	return func(i int) parquet.Value { return c.dictionary[indexes[i]] }, err
}

func booleans(encoding format.Encoding, b []byte, n int) (indexed, error) {
	if encoding == format.Plain {
		b, _, err := cut(b, (n+7)/8)
		return func(i int) parquet.Value { return parquet.BooleanValue(packed(b, 1, i) != 0) }, err
	}
	b, _, err := cutSized(b)
	if err != nil {
		return nil, err
	}
	flags, err := runs(b, 1, n)
	return func(i int) parquet.Value { return parquet.BooleanValue(flags[i] != 0) }, err
}

func textsAt(texts [][]byte) indexed {
	return func(i int) parquet.Value { return parquet.ByteArrayValue(texts[i]) }
}

// sizedTexts reads texts that each follow their length.
func sizedTexts(b []byte, n int) (_ indexed, err error) {
	if n > len(b)/4 {
		return nil, errShort
	}
	texts := make([][]byte, n)
	for i := 0; err == nil && i < n; i++ {
		texts[i], b, err = cutSized(b)
	}
	return textsAt(texts), err
}

// deltaTexts reads texts that follow all their lengths.
func deltaTexts(b []byte, n int) ([][]byte, error) {
	lengths, b, err := deltas(b, n)
	texts := make([][]byte, len(lengths))
	for i := 0; err == nil && i < n; i++ {
		texts[i], b, err = cut(b, int(int32(lengths[i])))
	}
	return texts, err
}

// prefixedTexts reads texts that each start with a part of the one before. A width of 0 allows any.
func (c *chunk) prefixedTexts(b []byte, n, width int) (indexed, error) {
	shared, b, err := deltas(b, n)
	if err != nil {
		return nil, err
	}
	texts, err := deltaTexts(b, n)
	var last []byte
	for i := 0; err == nil && i < n; i++ {
		last, _, err = cut(last, int(int32(shared[i])))
		if err == nil && len(texts[i]) > 0 {
			last, err = slices.Concat(last, texts[i]), c.spend(int64(len(last)))
		}
		texts[i] = last
		if err == nil && width != 0 && len(last) != width {
			err = fmt.Errorf("a value has %d bytes in place of %d", len(last), width)
		}
	}
	return textsAt(texts), err
}

func cut(b []byte, n int) (head, rest []byte, err error) {
	if n < 0 || n > len(b) {
		return nil, nil, errShort
	}
	return b[:n], b[n:], nil
}

// cutSized cuts off as many bytes as the first four say.
func cutSized(b []byte) (head, rest []byte, err error) {
	if len(b) < 4 {
		return nil, nil, errShort
	}
	return cut(b[4:], int(little.Uint32(b)))
}
