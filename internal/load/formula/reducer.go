package formula

// How a reduction runs. Its samples fall into groups, by their keys. A result is one group at one state of
// the kept axes, and only the results that a read asks for are computed: so a July's anomaly reads the Julys.
// They are computed together, in one pass that reads blocks on all cores and tallies them in order, and are
// kept for later reads.

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/loan"
	"github.com/avid/avid/internal/stream/reduce"
)

// reducer computes and keeps the results of one reduction.
type reducer struct {
	spec  reduce.Spec
	pos   diag.Pos
	from  data.Source
	shape []int
	with  []table[float64]

	outermost int   // the first axis that is reduced
	kept      []int // the axes that the results run along
	keptAxes  []*data.Axis
	apart     []*data.Axis // the other axes that are not reduced, whose indices are the last keys
	grouping  func() (*grouping, error)

	cache *cache
	busy  sync.Mutex // so that readers who want the same results wait for one pass
}

// reduced is a reduction as the formula round it sees it: over the axes of its keys, then the kept ones.
type reduced struct {
	*reducer
	keys []data.Source
}

// Read finds the group at each state of the keys' axes, and gives its results.
func (s *reduced) Read(start, count []int) (data.Column, error) {
	g, err := s.grouping()
	if err != nil {
		return data.Column{}, err
	}
	lead := len(count) - len(s.kept)
	groups := make([]int32, sizeOf(count[:lead]))
	keyless := make([]bool, len(groups))
	for level, key := range s.keys {
		column, err := key.Read(start[:lead], count[:lead])
		if err != nil {
			return column, err
		}
		keys := column.Floats()
		g.divide(groups, level, keys, false)
		for i, key := range keys {
			keyless[i] = keyless[i] || math.IsNaN(key)
		}
	}
	kept := box{start[lead:], count[lead:]}.clone()
	wanted := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(groups))), func(group int32) bool { return group < 0 })
	results, err := s.results(g, wanted, kept)
	if err != nil {
		return data.Column{}, err
	}
	if len(groups) == 1 && len(wanted) == 1 {
		return box{start, count}.column(results[0]), nil
	}
	each := sizeOf(kept.count)
	values := blank(len(groups) * each)
	for i, group := range groups {
		if k, found := slices.BinarySearch(wanted, group); found {
			copy(values[i*each:], results[k])
		} else if s.spec.Rule == reduce.Count && !keyless[i] {
			clear(values[i*each:][:each])
		}
	}
	return box{start, count}.column(values), nil
}

// results gives those of some groups, which ascend, on a box of the kept axes.
func (r *reducer) results(g *grouping, groups []int32, kept box) ([][]float64, error) {
	results := make([][]float64, len(groups))
	if r.cache.lookUp(r, groups, kept, results) == nil {
		return results, nil
	}
	r.busy.Lock()
	defer r.busy.Unlock()
	lacking := r.cache.lookUp(r, groups, kept, results)
	if lacking == nil {
		return results, nil
	}
	wide := r.widened(kept)
	if g.strides[len(g.strides)-1] != 0 && g.count*sizeOf(wide.count) <= r.mostPlaces() {
		lacking = make([]int32, g.count) // their members are mingled, so one group costs as much as all
		for i := range lacking {
			lacking[i] = int32(i)
		}
	}
	for batch := range slices.Chunk(lacking, max(1, r.mostPlaces()/sizeOf(wide.count))) {
		values, err := r.compute(g, batch, wide)
		if err != nil {
			return nil, err
		}
		p := &piece{owner: r, groups: batch, box: wide, values: values}
		p.serve(groups, kept, results)
		r.cache.keep(p)
	}
	return results, nil
}

// mostPlaces bounds the results of one pass.
func (r *reducer) mostPlaces() int { return budget.Cap(1<<25, 8*r.spec.Bytes()) }

// widened takes the whole of the axes within those that are reduced, if a box has a fair part of them. Those
// who read a frame in strips would otherwise have each chunk of a file unpacked once for every strip.
func (r *reducer) widened(kept box) box {
	const fairPart, most = 32, 1 << 22
	wide := kept.clone()
	for k, axis := range r.kept {
		if axis > r.outermost && kept.count[k] > 1 {
			wide.start[k] = 0
			wide.count[k] = r.shape[axis]
		}
	}
	if n := countOf(wide.count); n > float64(min(most, r.mostPlaces())) || n > fairPart*countOf(kept.count) {
		return kept
	}
	return wide
}

// compute gives the results of some groups, one after another. It halves work that would not fit in memory.
func (r *reducer) compute(g *grouping, groups []int32, kept box) ([]float64, error) {
	spec := r.spec
	each := sizeOf(kept.count)
	tooMuch := each > r.mostPlaces()
	if _, ranked := spec.Rule.Percentile(); ranked {
		depth := g.deepest * r.repeats(g)
		if g.deepest*g.count <= 2*len(g.values) { // else a few groups have most, and it pays to count
			spec.Depth = depth
		}
		tooMuch = tooMuch || float64(depth)*float64(each)*float64(len(groups)) > float64(reduce.DefaultRoom()) && each > 1
	}
	if !tooMuch {
		return r.pass(spec, g, groups, kept)
	}
	first, second := groups, groups
	low, high := kept, kept
	if n := len(groups); n > 1 {
		first, second = groups[:n/2], groups[n/2:]
	} else {
		low, high = kept.halves()
	}
	head, err := r.compute(g, first, low)
	if err != nil {
		return nil, err
	}
	tail, err := r.compute(g, second, high)
	return slices.Concat(head, tail), err
}

// halves cuts a box of several samples across its slowest long axis.
func (b box) halves() (low, high box) {
	axis := slices.IndexFunc(b.count, func(n int) bool { return n > 1 })
	low, high = b.clone(), b.clone()
	low.count[axis] /= 2
	high.start[axis] += low.count[axis]
	high.count[axis] -= low.count[axis]
	return low, high
}

// repeats counts the samples that one entry of the grouping gives to one result.
func (r *reducer) repeats(g *grouping) int {
	n := 1
	for axis, length := range r.shape {
		if g.strides[axis] == 0 && !slices.Contains(r.kept, axis) {
			n *= length
		}
	}
	return n
}

// pass is one tally of some groups on a box of the kept axes.
type pass struct {
	*reducer
	groups *grouping
	slots  []int32 // of each group among the results, or -1
	each   int     // results to a group
	places table[int]
	origin int // what places gives for the first kept state
	tally  *reduce.Tally

	scattered []int32
	product   []float64
}

func (r *reducer) pass(spec reduce.Spec, g *grouping, groups []int32, kept box) ([]float64, error) {
	p := &pass{reducer: r, groups: g, slots: slices.Repeat([]int32{-1}, g.count), each: 1}
	for slot, group := range groups {
		p.slots[group] = int32(slot)
	}
	runs, found := g.runs(p.slots)
	p.places.strides = make([]int, len(r.shape))
	for k, axis := range slices.Backward(r.kept) {
		runs[axis] = []run{{kept.start[k], kept.count[k]}}
		p.places.strides[axis] = p.each
		p.origin += kept.start[k] * p.each
		p.each *= kept.count[k]
	}
	for axis, n := range r.shape {
		if runs[axis] == nil {
			runs[axis] = []run{{0, n}}
		}
	}
	var all blocks
	if found && sizeOf(r.shape) > 0 {
		all = newBlocks(runs)
	}
	p.tally = reduce.New(spec, len(groups)*p.each)
	loans := make([]loan.Loan, budget.AtOnce(2*stream.Workers(), 24*float64(all.largest)))
	read := func(i int) (data.Column, error) {
		b := all.at(i)
		return loans[i%len(loans)].Read(r.from, b.start, b.count)
	}
	add := func(i int, column data.Column) error {
		p.add(all.at(i), column)
		return nil
	}
	for p.tally.Pending() {
		// A Source is read without a context.
		if err := stream.Ordered(context.Background(), all.count, len(loans), read, add); err != nil {
			return nil, err
		}
		p.tally.EndPass()
	}
	return p.tally.Results(), nil
}

// blocks is the boxes that cover some stretches of each axis, in the order of storage.
type blocks struct {
	runs    [][]run
	count   int
	largest int
}

// newBlocks keeps the inner axes whole, as a file's chunks mostly are, and cuts up the outer ones.
func newBlocks(runs [][]run) blocks {
	const fewest = 1 << 18
	most := budget.Cap(1<<22, 256)
	b := blocks{runs: runs, count: 1, largest: 1}
	whole := true
	for axis, own := range slices.Backward(runs) {
		last := own[len(own)-1]
		span := run{own[0].start, last.start + last.count - own[0].start}
		switch {
		case whole && axis > 0 && (len(own) == 1 || axis == len(runs)-1) && b.largest*span.count <= most:
			runs[axis] = []run{span}
			b.largest *= span.count
			continue
		case !whole:
			runs[axis] = cutUp(own, 1)
		case axis == len(runs)-1:
			runs[axis] = cutUp([]run{span}, fewest)
		default:
			runs[axis] = cutUp(own, max(1, fewest/b.largest))
		}
		b.largest = max(b.largest, fewest)
		b.count *= len(runs[axis])
		whole = false
	}
	return b
}

func cutUp(runs []run, longest int) (pieces []run) {
	for _, r := range runs {
		for done := 0; done < r.count; done += longest {
			pieces = append(pieces, run{r.start + done, min(longest, r.count-done)})
		}
	}
	return pieces
}

func (b blocks) at(i int) box {
	block := box{make([]int, len(b.runs)), make([]int, len(b.runs))}
	for axis, runs := range slices.Backward(b.runs) {
		r := runs[i%len(runs)]
		block.start[axis] = r.start
		block.count[axis] = r.count
		i /= len(runs)
	}
	return block
}

func (p *pass) add(b box, column data.Column) {
	switch samples := column.Native().(type) {
	case []float32:
		addRows(p, b, samples)
	case []uint8:
		addRows(p, b, samples)
	case []int16:
		addRows(p, b, samples)
	default:
		addRows(p, b, column.Floats())
	}
}

// addRows tallies a block, a row at a time along its last long axis.
func addRows[T data.Number](p *pass, b box, samples []T) {
	along := len(b.count) - 1
	for along > 0 && b.count[along] == 1 {
		along--
	}
	index := slices.Clone(b.start)
	for row := range slices.Chunk(samples, b.count[along]) {
		if to, wanted := p.destination(index, along, len(row)); wanted {
			reduce.Add(p.tally, row, to)
		}
		for axis := along - 1; axis >= 0; axis-- {
			index[axis]++
			if index[axis] < b.start[axis]+b.count[axis] {
				break
			}
			index[axis] = b.start[axis]
		}
	}
}

// destination tells where a row's n samples go, and with what weights, if any of them count.
func (p *pass) destination(index []int, along, n int) (to reduce.To, wanted bool) {
	g := p.groups
	first := g.offset(index)
	place := func(i int) int {
		group := g.values[first+i*g.strides[along]]
		if group < 0 || p.slots[group] < 0 {
			return -1
		}
		return int(p.slots[group]) * p.each
	}
	within := p.places.offset(index) - p.origin
	switch {
	case g.strides[along] != 0:
		p.scattered = stream.Resize(p.scattered, n)
		for i := range p.scattered {
			p.scattered[i] = -1
			if at := place(i); at >= 0 {
				p.scattered[i] = int32(at + within)
			}
		}
		to.Places = p.scattered
	case place(0) < 0:
		return to, false
	default:
		to.First = place(0) + within
		to.Step = p.places.strides[along]
	}
	to.With = p.factor(index, along, n)
	return to, true
}

// factor multiplies the tables of weights along a row.
func (p *pass) factor(index []int, along, n int) reduce.Factor {
	f := reduce.Factor{Common: 1}
	for _, t := range p.with {
		values := t.values[t.offset(index):]
		switch stride := t.strides[along]; {
		case stride == 0:
			f.Common *= values[0]
		case stride == 1 && f.Each == nil:
			f.Each = values[:n]
		default:
			p.product = stream.Resize(p.product, n)
			for i := range p.product {
				weight := values[i*stride]
				if f.Each != nil {
					weight *= f.Each[i]
				}
				p.product[i] = weight
			}
			f.Each = p.product
		}
	}
	return f
}
