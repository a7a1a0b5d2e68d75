package transforms

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/reduce"
)

// shortestRow is the fewest samples that are worth adding as a row.
const shortestRow = 16

// placing says at which of a number of places each sample of a strand ends.
type placing struct {
	*strand
	// places gives them for a box of an index over all the strand's dims, always in one order.
	places func(x *index, b box) (places, error)
	// own is set if the places are just the samples of these dims.
	own []*dim
	// depth, unless it is zero, bounds the samples that end at one place.
	depth int
}

// places tells where the samples of a box end. A negative place is nowhere.
type places struct {
	each []int32
	// Without each, the samples are in rows of a length. Sample i of row k ends at firsts[k] + i·step.
	firsts       []int32
	length, step int
}

// listed gives the place of each sample.
func (p places) listed() []int32 {
	if p.each != nil {
		return p.each
	}
	each := make([]int32, 0, len(p.firsts)*p.length)
	for _, first := range p.firsts {
		for i := range int32(p.length) {
			if first < 0 {
				each = append(each, -1)
			} else {
				each = append(each, first+i*int32(p.step))
			}
		}
	}
	return each
}

// span bounds the places, as closely as is quickly done.
func (p places) span() (first, last int) {
	if p.each != nil {
		return 0, math.MaxInt
	}
	return int(slices.Min(p.firsts)), int(slices.Max(p.firsts)) + (p.length-1)*p.step
}

// add gives a tally one value for each sample.
func (p places) add(t *reduce.Tally, values data.Column, factors product) {
	if p.each != nil {
		t.AddColumn(values, reduce.To{Places: p.each, With: factors.all()})
		return
	}
	for k, first := range p.firsts {
		if first >= 0 {
			row := values.Slice([]int{k * p.length}, []int{p.length})
			t.AddColumn(row, reduce.To{First: int(first), Step: p.step, With: factors.row(k)})
		}
	}
}

// rowDim gives the last dim along which a box has several samples, and so rows. It is -1 if there is none.
func (b box) rowDim() int {
	last := len(b.count) - 1
	for last >= 0 && b.count[last] == 1 {
		last--
	}
	return last
}

// offsets is what each row of a dim adds to the places of its samples: its entry in a table, where a
// negative one is nowhere, or else its number times a stride.
type offsets struct {
	table  []int32
	stride int
}

// onOffsets places each sample at the sum of its offsets along the dims.
func (s *strand) onOffsets(along map[*dim]offsets) placing {
	return placing{strand: s, places: func(x *index, b box) (places, error) {
		last := b.rowDim()
		if last < 0 || b.count[last] < shortestRow || along[x.dims[last]].table != nil {
			return places{each: sumOffsets(along, x.dims, b)}, nil
		}
		heads := box{b.start, slices.Clone(b.count)}
		heads.count[last] = 1
		return places{firsts: sumOffsets(along, x.dims, heads), length: b.count[last], step: along[x.dims[last]].stride}, nil
	}}
}

func sumOffsets(along map[*dim]offsets, dims []*dim, b box) []int32 {
	sums := make([]int32, 1, size(b.count))
	for i, d := range slices.Backward(dims) {
		o := along[d]
		inner := len(sums)
		sums = sums[:inner*b.count[i]]
		for row := b.count[i] - 1; row >= 0; row-- {
			offset := int32((b.start[i] + row) * o.stride)
			if o.table != nil {
				offset = o.table[b.start[i]+row]
			}
			part := sums[row*inner:][:inner]
			for j, sum := range sums[:inner] {
				part[j] = (sum + offset) | (sum|offset)>>31 // -1 if either is negative
			}
		}
	}
	return sums
}

// onItself places samples at their own indices along some dims.
func (s *strand) onItself(dims []*dim) placing {
	along := map[*dim]offsets{}
	for i, d := range dims {
		along[d] = offsets{stride: size(shapeOf(dims[i+1:]))}
	}
	p := s.onOffsets(along)
	p.own = append([]*dim{}, dims...)
	p.depth = size(s.index.shape()) / max(1, size(shapeOf(dims)))
	return p
}

// onTable places samples by a table over some dims.
func (s *strand) onTable(dims []*dim, table []int32) placing {
	if len(dims) == 1 {
		return s.onOffsets(map[*dim]offsets{dims[0]: {table: table}})
	}
	return placing{strand: s, places: func(x *index, b box) (places, error) {
		return places{each: take(table, ordinals[int32](x.dims, dims, b))}, nil
	}}
}
