package mesh

// A part is a run of records, each a head and then a piece's positions, normals, colours and triangles,
// all little-endian. Pieces keep the vertices that they share, so that joining parts is welding pieces.

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/avid/avid/internal/stream"
)

// Part is a file that takes one share of a mesh's pieces, for Join.
type Part struct {
	io.WriteSeeker
	Share stream.Share
}

// head begins a record.
type head struct {
	WantNormals, WantColors bool
	Origin                  [3]float64
	Surface, Shared         uint32
	// The lengths of the piece's slices.
	Positions, Normals, Colors, Triangles uint32
}

// Save writes the pieces of the part's share, after an empty one that carries the options. The zero Part
// has no share and needs no file.
func (part *Part) Save(pieces iter.Seq2[Piece, error], o Options) error {
	if part.Share.Number == 0 {
		return nil
	}
	w := bufio.NewWriterSize(part, 256<<10)
	var record []byte
	save := func(p Piece) (err error) {
		h := head{o.Normals, o.Colors, o.Origin, uint32(p.Surface), uint32(p.Shared),
			uint32(len(p.Positions)), uint32(len(p.Normals)), uint32(len(p.Colors)), uint32(len(p.Triangles))}
		record = record[:0]
		for _, field := range []any{h, p.Positions, p.Normals, p.Colors, p.Triangles} {
			record, err = binary.Append(record, binary.LittleEndian, field)
			if err != nil {
				return err
			}
		}
		_, err = w.Write(record)
		return err
	}
	if err := save(Piece{}); err != nil {
		return err
	}
	for p, err := range pieces {
		if err == nil {
			err = save(p)
		}
		if err != nil {
			return err
		}
	}
	return w.Flush()
}

// Join writes what Write would have, from all the parts read end to end. It reports whether they have no triangle.
func Join(w io.WriteSeeker, extension string, parts io.Reader, spoolDir string) (empty bool, err error) {
	r := &records{from: bufio.NewReaderSize(parts, 256<<10)}
	if !r.next() {
		return true, cmp.Or(r.err, io.ErrUnexpectedEOF)
	}
	empty = true
	pieces := func(yield func(Piece, error) bool) {
		for r.next() {
			empty = empty && len(r.piece.Triangles) == 0
			if len(r.piece.Positions) > 0 && !yield(r.piece, nil) {
				return
			}
		}
		if r.err != nil {
			yield(Piece{}, r.err)
		}
	}
	err = Write(w, extension, pieces, Options{Normals: r.head.WantNormals, Colors: r.head.WantColors, Origin: r.head.Origin, SpoolDir: spoolDir})
	return empty, err
}

// records reads pieces, each into the memory of the last.
type records struct {
	from  io.Reader
	head  head
	piece Piece
	err   error
}

func (r *records) next() bool {
	r.err = binary.Read(r.from, binary.LittleEndian, &r.head)
	if errors.Is(r.err, io.EOF) {
		r.err = nil
		return false
	}
	h := &r.head
	p := &r.piece
	*p = Piece{
		Surface: int(h.Surface), Shared: int(h.Shared),
		Positions: readSlice(r, p.Positions, h.Positions), Normals: readSlice(r, p.Normals, h.Normals),
		Colors: readSlice(r, p.Colors, h.Colors), Triangles: readSlice(r, p.Triangles, h.Triangles),
	}
	if r.err != nil {
		r.err = fmt.Errorf("reading a part of the mesh: %w", r.err)
	}
	return r.err == nil
}

// readSlice grows the slice only as its elements arrive, so a false length costs no memory.
func readSlice[T stream.Sample](r *records, spare []T, length uint32) []T {
	const step = 16 << 10
	s := spare[:0]
	for r.err == nil && len(s) < int(length) {
		n := min(int(length)-len(s), step)
		s = slices.Grow(s, n)[:len(s)+n]
		r.err = binary.Read(r.from, binary.LittleEndian, s[len(s)-n:])
	}
	return s
}
