package zarr

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/codec"
	"github.com/avid/avid/internal/read/source"
)

// mostTextBytes bounds the strings of one store.
const mostTextBytes = 256 << 20

// open gives the array's samples and what they mean, but no name or dimensions.
func (a *array) open() *cf.Array {
	e := a.element
	stored := &cf.Array{Attributes: a.attributes, Kind: e.Kind, Enumerated: e.class == boolean}
	stored.Chars = e.class == byteText && e.size == 1 && len(a.shape) > 1
	var fill []byte
	if a.err == nil && !e.text() {
		fill = a.fill()
		a.describe(stored, fill)
	}
	switch {
	case a.err != nil:
		stored.Err = a.err
	case e.text() && !stored.Chars:
		stored.Strings = a.strings
	default:
		size, _ := chunk.Bytes(e.size, a.pipeline.leaf().shape) // source checks it
		stored.Stored, stored.Err = a.source(e.Sample, fill, func(b []byte, codecs []codec.Codec) ([]byte, error) {
			return codec.DecodeExactly(b, size, codecs...)
		})
	}
	return stored
}

// describe restates in CF's terms what Zarr says in its own.
func (a *array) describe(stored *cf.Array, fill []byte) {
	e := a.element
	if e.class == instant || e.class == duration {
		unit := e.unit
		if e.class == instant {
			unit += " since 1970-01-01"
			a.attributes["calendar"] = cf.Attribute{Texts: []string{"proleptic_gregorian"}}
		}
		a.attributes["units"] = cf.Attribute{Texts: []string{unit}}
		a.attributes["scale_factor"] = cf.Attribute{Numbers: []float64{float64(e.step)}}
		stored.Fill = []float64{math.MinInt64} // "not a time"
		return
	}
	// In version 3, xarray writes a float's _FillValue as the base64 of a float64.
	if b, err := base64.StdEncoding.DecodeString(a.attributes.Text("_FillValue")); err == nil && len(b) == 8 {
		a.attributes["_FillValue"] = cf.Attribute{Numbers: block.Sample{Kind: block.Float64}.Floats(b)}
	}
	if value := e.Floats(fill)[0]; a.fillIsMissing(value) {
		stored.Fill = []float64{value}
	}
}

// fillIsMissing tells whether the fill value means MISSING. To Zarr it is only a default, and usually 0,
// but writers that name dimensions in an attribute keep NetCDF's _FillValue there.
func (a *array) fillIsMissing(value float64) bool {
	const absurd = 1e19 // no measurement is so large
	switch {
	case a.Fill == nil || string(a.Fill) == "null" || a.element.class == boolean || a.attributes.Has("_FillValue"):
		return false
	case value == 0: // version 3 must state some value, and coordinates are never missing
		isCoordinate := slices.Equal(a.dimensionNames(), []string{path.Base(a.key)})
		return a.attributes.Has("_ARRAY_DIMENSIONS") && a.Version == 2 && !isCoordinate
	}
	return a.attributes.Has("_ARRAY_DIMENSIONS") || !a.element.Whole() && math.Abs(value) > absurd && !math.IsInf(value, 0)
}

// decoder turns a stored chunk into samples.
type decoder func(stored []byte, codecs []codec.Codec) ([]byte, error)

// source reads the array with its axes in the order of storage, and presents them in its own.
func (a *array) source(sample block.Sample, fill []byte, decode decoder) (data.Source, error) {
	leaf := a.pipeline.leaf()
	chunks, err := chunk.New(chunk.Layout{Path: a.store.pathOf(a.document), Size: sample.Size(), Fill: fill,
		Shape: permuted(a.shape, leaf.order), Chunk: permuted(leaf.shape, leaf.order),
		Load: func(index []int) ([]byte, error) { return a.load(index, decode) }})
	if err != nil {
		return nil, err
	}
	if slices.IsSorted(leaf.order) {
		return chunks.Samples(sample), nil
	}
	return transposed{chunks.Samples(sample), leaf.order}, nil
}

func (a *array) load(index []int, decode decoder) (decoded []byte, err error) {
	leaf := a.pipeline.leaf()
	first, outer := make([]int, len(index)), make([]int, len(index))
	for i, axis := range leaf.order {
		first[axis] = index[i] * leaf.shape[axis]
		outer[axis] = first[axis] / a.pipeline.shape[axis]
	}
	key := a.chunkKey(outer)
	err = a.store.with(key, func(file *io.SectionReader) error {
		stored, err := a.find(key, file, first)
		switch {
		case err != nil:
			return chunk.Fault(a.store.pathOf(key), "the shard", err)
		case stored == nil:
			return nil
		case stored.Size() > chunk.MostBytes:
			return source.Unsupported(a.store.pathOf(key), "chunks of over %d GB", chunk.MostBytes>>30)
		}
		b := codec.Buffer(int(stored.Size()))
		if _, err := io.ReadFull(stored, b); err != nil {
			return block.CannotRead(a.store.pathOf(key), err)
		}
		decoded, err = decode(b, leaf.codecs)
		if err != nil {
			return chunk.Fault(a.store.pathOf(key), "the chunk", err)
		}
		return nil
	})
	return decoded, err
}

// transposed is a source whose axis order[i] is the stored axis i.
type transposed struct {
	stored data.Source
	order  []int
}

func (t transposed) Read(start, count []int) (data.Column, error) {
	stored, err := t.stored.Read(permuted(start, t.order), permuted(count, t.order))
	if err != nil {
		return stored, err
	}
	from := make([]int, len(t.order))
	for i, axis := range t.order {
		from[axis] = i
	}
	return stored.Arrange(from, count), nil
}

// strings reads an array of text, as one of numbers that count through a list of its strings.
func (a *array) strings() ([]string, error) {
	var mu sync.Mutex
	all := []string{a.textFill()}
	count, _ := chunk.Bytes(1, a.pipeline.leaf().shape) // the pipeline has checked it
	numbers, err := a.source(block.Sample{Kind: block.Uint32}, nil, func(b []byte, codecs []codec.Codec) ([]byte, error) {
		decoded, err := codec.Decode(b, mostTextBytes, codecs...)
		if err != nil {
			return nil, err
		}
		texts, ok := a.element.strings(decoded, count)
		if !ok {
			return nil, errors.New("it holds the wrong number of strings")
		}
		defer codec.Release(decoded)
		if a.store.textBytes.Add(int64(len(decoded)+16*count)) > mostTextBytes {
			return nil, fmt.Errorf("over %d MB of text: %w", mostTextBytes>>20, errors.ErrUnsupported)
		}
		mu.Lock()
		defer mu.Unlock()
		var places []byte
		for _, text := range texts {
			places = binary.LittleEndian.AppendUint32(places, uint32(len(all)))
			all = append(all, text)
		}
		return places, nil
	})
	if err != nil {
		return nil, err
	}
	column, err := data.Load(numbers, a.shape)
	if err != nil {
		return nil, err
	}
	texts := make([]string, column.Len())
	for i, place := range column.Floats() {
		texts[i] = all[int(place)]
	}
	return texts, nil
}
