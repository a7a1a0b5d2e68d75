package grib

// From a box of a variable to the fields that it touches.

import (
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
)

// stack is the fields of one variable, by their place among its times, members and levels.
type stack struct {
	*index
	fields map[int]*field
}

// read is a block.Parts. A field in simple packing is read only along the rows that are wanted.
func (s *stack) read(slot int, start, count []int) (box data.Column, err error) {
	f := s.fields[slot]
	if f == nil {
		return data.Constant(math.NaN(), count...), nil
	}
	if f.err != nil {
		return box, f.err
	}
	if f.packing.method != simple || f.bitmap != (extent{}) || f.scanning != (scanning{}) {
		whole, err := s.recent.get(f, s.index)
		if err != nil {
			return box, err
		}
		return whole.Slice(start, count), nil
	}
	width := max(f.grid.columns, 1)
	err = s.with(f.path, func(content *block.Content) error {
		values, err := f.unpackStretch(content, start[0]*width, count[0]*width)
		if err != nil {
			return err
		}
		box = data.NewColumn(values)
		if len(start) == 2 {
			box = box.Reshape(count[0], width).Slice([]int{0, start[1]}, count)
		}
		return nil
	})
	return box, err
}

// whole unpacks all of a field, in the shape of its grid.
func (f *field) whole(content *block.Content) (data.Column, error) {
	g := f.grid
	n := g.points()
	if err := budget.Check(diag.Pos{File: f.path}, 16*float64(n), "unpacking one GRIB field", repack); err != nil {
		return data.Column{}, err
	}
	values, err := f.unpack(content, n)
	if err != nil || g.rowLengths != "" {
		return data.NewColumn(values), err
	}
	line := g.columns
	if f.scanning.byColumns {
		line = g.rows
	}
	for at := line; f.scanning.alternate && at < n; at += 2 * line {
		slices.Reverse(values[at:][:line])
	}
	stored := data.NewColumn(values, n/line, line)
	if f.scanning.byColumns {
		return stored.Arrange([]int{1, 0}, []int{g.rows, g.columns}), nil
	}
	return stored, nil
}

// recent keeps the last few fields that were unpacked whole, since each is read in several boxes, often at once.
type recent struct {
	mu   sync.Mutex
	kept []unpacked // the oldest first
}

type unpacked struct {
	field  *field
	values func() (data.Column, error)
}

func (r *recent) get(f *field, x *index) (data.Column, error) {
	const mostKept = 8
	r.mu.Lock()
	i := slices.IndexFunc(r.kept, func(u unpacked) bool { return u.field == f })
	if i < 0 {
		room := max(budget.Cap(128<<20, 8)/(8*f.grid.points()), 1)
		r.kept = slices.Delete(r.kept, 0, max(len(r.kept)-min(room, mostKept-1), 0))
		i = len(r.kept)
		r.kept = append(r.kept, unpacked{f, sync.OnceValues(func() (values data.Column, err error) {
			err = x.with(f.path, func(content *block.Content) (err error) {
				values, err = f.whole(content)
				return err
			})
			return values, err
		})})
	}
	values := r.kept[i].values
	r.mu.Unlock()
	return values()
}
