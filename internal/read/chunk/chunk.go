// Package chunk reads boxes out of arrays that are stored as a grid of separately encoded chunks, as in
// HDF5, Zarr and TIFF. Chunks are decoded in parallel, behind one bounded cache for the whole process.
package chunk

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/codec"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/loan"
)

const (
	// MostBytes bounds one decoded chunk.
	MostBytes = 2 << 30
	// mostBoxBytes bounds one read. A file's size does not, since absent chunks take no room.
	mostBoxBytes = 8 << 30
	// inFlightBytes is roughly how much one read decodes at once, however many threads there are.
	inFlightBytes = 16 << 20
	// taskBytes is the least work that is worth a thread.
	taskBytes = 64 << 10
)

// Layout describes a chunked array of elements.
type Layout struct {
	Path         string // of the file, for messages
	Shape, Chunk []int  // slowest first
	Size         int    // bytes in an element
	Fill         []byte // the element of absent chunks; nil means zeros
	// Load decodes the chunk at an index of the grid of chunks, or gives nil if it is absent. The result
	// has a whole chunk's elements, even at the array's edge, last axis fastest. It is handed over, and
	// best comes from codec.Buffer. Load is called concurrently, and must not keep index.
	Load func(index []int) ([]byte, error)
}

// Array is a chunked array. It is safe for concurrent use.
type Array struct {
	Layout
	id    uint64
	bytes int // in a chunk
	cache *cache
}

var arrays atomic.Uint64

// New checks a layout's sizes.
func New(l Layout) (*Array, error) {
	bytes, ok := Bytes(l.Size, l.Chunk)
	if _, possible := Bytes(l.Size, l.Shape); !ok || !possible || bytes == 0 || len(l.Chunk) != len(l.Shape) {
		return nil, source.Damaged(l.Path, "an array of %v in chunks of %v is impossible", l.Shape, l.Chunk)
	}
	if bytes > MostBytes {
		return nil, source.Unsupported(l.Path, "chunks of over %d GB", MostBytes>>30).Fix("write the file with smaller chunks")
	}
	shared.setBudget(budget.Cap(mostCached, 4))
	return &Array{Layout: l, id: arrays.Add(1), bytes: bytes, cache: shared}, nil
}

// Bytes gives the size of an array of elements, or false if that is impossible.
func Bytes(element int, shape []int) (int, bool) {
	n, ok := block.Sample{Kind: block.Uint8}.Bytes(append([]int{element}, shape...)...)
	return int(n), ok
}

// Fault words a codec's error. The place names the chunk.
func Fault(path, place string, err error) error {
	if errors.Is(err, errors.ErrUnsupported) {
		return source.Unsupported(path, "%s (%v)", place, err)
	}
	return source.Damaged(path, "%s does not decode: %v", place, err)
}

// Samples views the elements as numbers of their own size. Each Read gives memory of its own.
func (a *Array) Samples(s block.Sample) data.Source { return samples{a, s, nil} }

type samples struct {
	*Array
	sample block.Sample
	memory *loan.Loan
}

func (s samples) With(l *loan.Loan) data.Source {
	s.memory = l
	if s.bytes <= inFlightBytes { // larger chunks take too much memory to decode side by side
		l.AllowAnyOrder()
	}
	return s
}

func (s samples) Read(start, count []int) (data.Column, error) {
	if _, err := s.boxBytes(count); err != nil {
		return data.Column{}, err
	}
	return s.sample.ColumnIn(s.memory, count, func(dst []byte) error { return s.gather(dst, start, count) })
}

// Elements reads a box as it is stored.
func (a *Array) Elements(start, count []int) ([]byte, error) {
	n, err := a.boxBytes(count)
	if err != nil {
		return nil, err
	}
	dst := make([]byte, n)
	return dst, a.gather(dst, start, count)
}

func (a *Array) boxBytes(count []int) (int, error) {
	n, ok := Bytes(a.Size, count)
	if !ok || n > mostBoxBytes {
		return 0, diag.Errorf(diag.Pos{File: a.Path}, "%v samples are too many to hold at once; the limit is %d GB", count, mostBoxBytes>>30).
			Fix("map one of the dimensions to T or to a selector")
	}
	return n, nil
}

// gather fills a box from the chunks that it touches.
func (a *Array) gather(dst []byte, start, count []int) error {
	if len(dst) == 0 {
		return nil
	}
	if err := budget.Check(diag.Pos{File: a.Path}, float64(a.bytes), "decoding one chunk", "write the file with smaller chunks"); err != nil {
		return err
	}
	rank, total := len(a.Shape), 1
	first, across := make([]int, rank), make([]int, rank)
	for axis, n := range a.Chunk {
		first[axis] = start[axis] / n
		across[axis] = (start[axis]+count[axis]-1)/n - first[axis] + 1
		total *= across[axis]
	}
	grain, workers := taskBytes/(a.bytes+1024), min(stream.Workers(), budget.AtOnce(max(2, inFlightBytes/a.bytes), 2*float64(a.bytes)))
	kept := a.keptBytes(total)
	return stream.ForWorker(context.Background(), total, grain, workers, func(_, lo, hi int) error {
		index := make([]int, rank)
		for n := lo; n < hi; n++ {
			rest := n
			for axis := rank - 1; axis >= 0; axis-- {
				index[axis], rest = first[axis]+rest%across[axis], rest/across[axis]
			}
			if err := a.paste(dst, newPatch(a, start, count, index), index, kept); err != nil {
				return err
			}
		}
		return nil
	})
}

// keptBytes gives how much of each chunk to keep, for a box that touches a number of them. If they cannot
// all be kept whole, each would be decoded again for every frame. The next frames' share of each then fits.
func (a *Array) keptBytes(chunks int) int {
	if len(a.Chunk) == 0 {
		return a.bytes
	}
	plane := a.bytes / a.Chunk[0]
	room := a.cache.capacity()/2/chunks - entryBytes
	return plane * min(max(room/plane, 1), a.Chunk[0])
}

// paste copies one chunk's share of a box. The cache holds chunks in parts of a given size.
func (a *Array) paste(dst []byte, p patch, index []int, kept int) error {
	k := key{array: a.id, from: p.from / kept * kept}
	k.to = min(k.from+kept, a.bytes)
	// A pass that takes whole chunks will not come back for them, so they would only crowd the cache.
	if p.whole || p.end() > k.to {
		decoded, err := a.load(index, 0, a.bytes)
		if err == nil {
			p.paste(dst, decoded, 0, a.Fill)
			codec.Release(decoded)
		}
		return err
	}
	for axis, i := range index {
		k.chunk = k.chunk*((a.Shape[axis]-1)/a.Chunk[axis]+1) + i
	}
	return a.cache.use(k, func() ([]byte, error) { return a.load(index, k.from, k.to) },
		func(part []byte) { p.paste(dst, part, k.from, a.Fill) })
}

// load decodes a chunk, and gives a range of its bytes.
func (a *Array) load(index []int, from, to int) ([]byte, error) {
	decoded, err := a.Load(index)
	switch {
	case err != nil || decoded == nil:
		return nil, err
	case len(decoded) != a.bytes:
		return nil, source.Damaged(a.Path, "the chunk at %v holds %d bytes in place of %d", index, len(decoded), a.bytes)
	case to-from == a.bytes:
		return decoded, nil
	}
	defer codec.Release(decoded)
	return slices.Clone(decoded[from:to]), nil
}
