// Package esrigrid reads Esri's ASCII grids: a few lines of names and numbers, and then the cells, from the
// top left. Only the rows that are asked for become numbers.
package esrigrid

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/codec"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/raster"
	"github.com/avid/avid/internal/read/source"
)

// Format reads Esri ASCII grids.
var Format = source.Format{Name: "asc", Match: match, Open: block.Reader(read).Open}

var start = regexp.MustCompile(`(?i)\A\s*(?:ncols|nrows)\s+\d`)

func match(_ string, head []byte) bool { return start.Match(bytes.TrimPrefix(head, []byte("\ufeff"))) }

var names = strings.Fields("ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value")

// bandSamples is roughly how many samples are parsed, and cached, together.
const bandSamples = 1 << 17

func read(content *block.Content, options source.Options) (*source.File, error) {
	content, err := content.Flat()
	if err != nil {
		return nil, err
	}
	h, offset, err := readHeader(content)
	if err != nil {
		return nil, err
	}
	h.Need("ncols", "nrows")
	columns := h.Int("ncols", 1, math.MaxInt32)
	rows := h.Int("nrows", 1, math.MaxInt32)
	description := &raster.Description{Place: place(h, rows), Bands: []raster.Band{{NoData: h.Floats(1, "nodata_value")}}, Kind: block.Float64}
	if h.Err != nil {
		return nil, h.Err
	}
	if rest := content.StoredSize() - offset; int64(columns)*int64(rows) > (rest+1)/2 {
		return nil, source.Damaged(content.Path, "it is cut short: %d bytes cannot hold %d by %d numbers", rest, columns, rows)
	}
	file := &source.File{Path: content.Path}
	if err := description.ReadBeside(file); err != nil {
		return nil, err
	}
	b := &bands{content: content, rows: rows, columns: columns, height: min(rows, max(1, bandSamples/columns)), starts: []int64{offset}}
	array, err := chunk.New(chunk.Layout{Path: content.Path, Shape: []int{rows, columns, 1}, Chunk: []int{b.height, columns, 1}, Size: 8, Load: b.load})
	if err != nil {
		return nil, err
	}
	layout := lattice.Layout{Axes: []lattice.Axis{lattice.Channels(1, ""), {Len: columns, Stated: true}, {Len: rows, Stated: true}}}
	description.Locate(file, &layout)
	value := source.Var{Source: array.Samples(block.Sample{Kind: block.Float64})}
	description.Interpret(file, &value, false)
	if err := layout.Fill(file, options, value); err != nil {
		return nil, err
	}
	return file, nil
}

// readHeader gives the fields, and the offset of the first cell.
func readHeader(content *block.Content) (*payload.Fields, int64, error) {
	h := &payload.Fields{Path: content.Path, Text: map[string]string{}}
	s := payload.NewScanner(content)
	for {
		offset := s.Offset
		word, err := s.Word()
		name := strings.ToLower(strings.TrimPrefix(string(word), "\ufeff"))
		if err == nil && !slices.Contains(names, name) {
			return h, offset, nil
		}
		if err == nil {
			word, err = s.Word()
			h.Text[name] = strings.ReplaceAll(string(word), ",", ".")
		}
		if errors.Is(err, io.EOF) {
			return nil, 0, s.Damaged("it is cut short in its header")
		} else if err != nil {
			return nil, 0, err
		}
	}
}

// place reads the size of a cell, and the corner or the centre of the one at the bottom left.
func place(h *payload.Fields, rows int) *raster.Place {
	var step, centre [2]float64
	for i, axis := range []string{"x", "y"} {
		size := h.Floats(1, "cellsize", "d"+axis)
		at := h.Floats(1, axis+"llcenter", axis+"llcorner")
		if size == nil || at == nil || !(size[0] > 0) {
			h.Fail("its header needs %sllcorner and a cellsize above 0", axis)
			return nil
		}
		step[i] = size[0]
		centre[i] = at[0]
		if h.Text[axis+"llcenter"] == "" {
			centre[i] += step[i] / 2
		}
	}
	return &raster.Place{Origin: [3]float64{centre[0], centre[1] + float64(rows-1)*step[1]}, Across: [3]float64{step[0]}, Down: [3]float64{1: -step[1]}}
}

// bands reads the cells some rows at a time. Lines need not be rows, so a band is found by counting words.
type bands struct {
	content               *block.Content
	rows, columns, height int

	mu     sync.Mutex
	starts []int64 // of the bands that have been found
}

func (b *bands) find(band int) (int64, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	s := payload.NewScanner(b.content)
	s.MoveTo(b.starts[len(b.starts)-1])
	for len(b.starts) <= band {
		for range b.height * b.columns {
			if _, err := s.Word(); err != nil {
				return 0, b.describe(err)
			}
		}
		b.starts = append(b.starts, s.Offset)
	}
	return b.starts[band], nil
}

func (b *bands) describe(err error) error {
	if errors.Is(err, io.EOF) {
		return source.Damaged(b.content.Path, "it is cut short: it has fewer than its %d by %d numbers", b.columns, b.rows)
	}
	return err
}

func (b *bands) load(index []int) ([]byte, error) {
	offset, err := b.find(index[0])
	if err != nil {
		return nil, err
	}
	s := payload.NewScanner(b.content)
	s.MoveTo(offset)
	samples := codec.Buffer(8 * b.height * b.columns)
	left := b.rows - index[0]*b.height
	for i := range min(b.height, left) * b.columns {
		word, err := s.Word()
		if err != nil {
			return nil, b.describe(err)
		}
		if comma := bytes.IndexByte(word, ','); comma >= 0 { // ArcGIS writes the decimal mark of its user's country
			word[comma] = '.'
		}
		x, err := strconv.ParseFloat(string(word), 64)
		if err != nil && !bytes.EqualFold(word, []byte("-nan")) {
			return nil, s.Damaged("%.40q is not a number", word)
		} else if err != nil {
			x = math.NaN()
		}
		binary.LittleEndian.PutUint64(samples[8*i:], math.Float64bits(x))
	}
	if word, _ := s.Word(); left <= b.height && word != nil { // only its end is expected
		return nil, s.Damaged("it has more than its %d by %d numbers", b.columns, b.rows)
	}
	return samples, nil
}
