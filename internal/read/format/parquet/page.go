package parquet

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/avid/avid/internal/read/codec"
	"github.com/avid/avid/internal/read/source"
)

// mostRepetition is how far a column's text may pass the limit by repeating its dictionary, which costs only time.
const mostRepetition = 16

var codecs = map[format.CompressionCodec]codec.Codec{
	format.Snappy: codec.Snappy, format.Gzip: codec.Gzip, format.Brotli: codec.Brotli, format.Zstd: codec.Zstd, format.Lz4Raw: codec.LZ4,
}

// chunk is one column of one row group, as it is read.
type chunk struct {
	*table
	leaf       *parquet.Column
	decompress codec.Codec // nil if it is stored plainly
	dictionary []parquet.Value
}

// eachValue visits a column's values, one for each row.
func (t *table) eachValue(leaf *parquet.Column, visit func(parquet.Value)) error {
	done := 0
	text := int64(0)
	isText := leaf.Type().Kind() == parquet.ByteArray || leaf.Type().Kind() == parquet.FixedLenByteArray
	for _, group := range t.groups {
		if group.NumRows <= 0 {
			continue
		}
		c, rest, err := t.openChunk(leaf, &group.Columns[leaf.Index()].MetaData)
		for end := done + int(group.NumRows); err == nil && done < end; {
			var p page
			p, rest, err = c.readPage(rest, end-done)
			for row, held := 0, 0; err == nil && row < p.rows; row++ {
				var v parquet.Value
				if p.levels == nil || int(p.levels[row]) == leaf.MaxDefinitionLevel() {
					v = p.value(held)
					held++
				}
				if isText {
					text += int64(len(v.ByteArray()))
					if text > mostRepetition*t.limit {
						return t.tooLarge()
					}
				}
				visit(v)
				done++
			}
		}
		if err != nil {
			return fmt.Errorf("after %d of %d rows: %w", done, t.rows, err)
		}
	}
	return nil
}

func (t *table) openChunk(leaf *parquet.Column, m *format.ColumnMetaData) (*chunk, []byte, error) {
	c := &chunk{table: t, leaf: leaf, decompress: codecs[m.Codec]}
	if c.decompress == nil && m.Codec != format.Uncompressed {
		return nil, nil, source.Unsupported(t.content.Path, "Parquet with the compression %v", m.Codec).Fix("save it with Snappy or Zstandard")
	}
	stored, err := t.content.Bytes(cmp.Or(m.DictionaryPageOffset, m.DataPageOffset), m.TotalCompressedSize)
	return c, stored, cmp.Or(err, t.spend(int64(len(stored))))
}

// page is some rows. Those at the column's greatest definition level have a value, and the rest are null.
type page struct {
	rows   int
	levels []uint32 // nil if the column allows no nulls
	value  indexed
}

// readPage decodes the page at the start of b, which may have at most so many rows.
func (c *chunk) readPage(b []byte, most int) (p page, rest []byte, err error) {
	var h format.PageHeader
	b, err = unmarshal(b, &h)
	if err != nil {
		return p, nil, fmt.Errorf("a page's header is corrupt: %w", err)
	}
	body, rest, err := cut(b, int(h.CompressedPageSize))
	if err != nil {
		return p, nil, err
	}
	if h.CRC != 0 && uint32(h.CRC) != crc32.ChecksumIEEE(body) {
		return p, nil, errors.New("a page's checksum is wrong")
	}
	switch h.Type {
	case format.DictionaryPage:
		err = c.readDictionary(&h, body)
	case format.DataPage, format.DataPageV2:
		p, err = c.readData(&h, body, most)
	}
	return p, rest, err
}

func (c *chunk) readDictionary(h *format.PageHeader, body []byte) error {
	body, err := c.expand(body, int(h.UncompressedPageSize))
	if err != nil {
		return err
	}
	const valueBytes = 24
	n := max(0, int(h.DictionaryPageHeader.V.NumValues))
	value, err := c.decode(format.Plain, body, n)
	err = cmp.Or(err, c.spend(valueBytes*int64(n)))
	if err != nil {
		return err
	}
	c.dictionary = make([]parquet.Value, n)
	for i := range n {
		c.dictionary[i] = value(i)
	}
	return nil
}

func (c *chunk) readData(h *format.PageHeader, body []byte, most int) (p page, err error) {
	var levels []byte
	top := c.leaf.MaxDefinitionLevel()
	rows := h.DataPageHeader.V.NumValues
	encoding := h.DataPageHeader.V.Encoding
	if v2 := h.DataPageHeaderV2.V; h.Type == format.DataPageV2 { // its levels are never compressed
		rows = v2.NumValues
		encoding = v2.Encoding
		_, body, err = cut(body, int(v2.RepetitionLevelsByteLength))
		if err == nil {
			levels, body, err = cut(body, int(v2.DefinitionLevelsByteLength))
		}
		if err == nil && (v2.IsCompressed.V || !v2.IsCompressed.Valid) {
			body, err = c.expand(body, int(h.UncompressedPageSize))
		}
	} else {
		body, err = c.expand(body, int(h.UncompressedPageSize))
		if err == nil && top > 0 {
			if h.DataPageHeader.V.DefinitionLevelEncoding != format.RLE {
				return p, source.Unsupported(c.content.Path, "Parquet with bit-packed levels")
			}
			levels, body, err = cutSized(body)
		}
	}
	if err != nil {
		return p, err
	}
	if rows < 0 || int(rows) > most {
		return p, fmt.Errorf("a page has %d rows, and its row group only %d more", rows, most)
	}
	p.rows = int(rows)
	held := p.rows
	if top > 0 {
		p.levels, err = runs(levels, bits.Len(uint(top)), p.rows)
		if err != nil {
			return p, err
		}
		for _, level := range p.levels {
			if int(level) != top {
				held--
			}
		}
	}
	p.value, err = c.decode(encoding, body, held)
	return p, err
}

// expand decompresses a page's body to at most size bytes.
func (c *chunk) expand(body []byte, size int) ([]byte, error) {
	if c.decompress == nil || len(body) == 0 {
		return body, nil
	}
	if err := c.spend(int64(max(size, 0))); err != nil {
		return nil, err
	}
	return c.decompress(body, max(size, 0))
}
