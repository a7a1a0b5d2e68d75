package bind

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/typelang"
)

// Filling MISSING arrays with NaN may make a level fillFactor times as large, or fillAllowance values.
const (
	fillFactor    = 8
	fillAllowance = 1 << 16
)

// part holds all the instances of one node of a type, end to end, as they were gathered from a file.
type part struct {
	atom *typelang.Atom
	// columns has a scalar's components, over the instances, or a domain's, over the elements of all
	// the arrays. A LIST has none.
	columns []column
	keys    keys  // of those states
	offsets []int // array i owns the elements from offsets[i] up to offsets[i+1]
	rng     *part
	elems   []*part

	dense *denseLayout // set by plan, if the arrays can share their axes
}

// column is one component's values, held in memory.
type column struct {
	data.Quantity
	values data.Column
}

// denseLayout is the states that all the arrays of a level share.
type denseLayout struct {
	shape  []int    // slowest first
	states []column // one a component
	length int
	place  []int // of each key, in an array's storage; nil for a LIST
}

// plan decides, from the inside out, which levels are dense. It gives the values that one instance then
// takes and those that all the instances really hold, and whether anything in p is ragged.
func (p *part) plan(instances int) (each, held float64, ragged bool) {
	for _, e := range p.elems {
		more, moreHeld, r := e.plan(instances)
		each += more
		held += moreHeld
		ragged = ragged || r
	}
	if p.elems != nil {
		return each, held, ragged
	}
	if p.rng == nil {
		return 1, float64(instances), false
	}
	each, held, ragged = p.rng.plan(p.offsets[instances])
	if ragged {
		return 0, held, true
	}
	layout := p.sharedStates()
	if layout == nil {
		return 0, held, true
	}
	each *= float64(layout.length)
	if each*float64(instances) > fillFactor*held+fillAllowance {
		return 0, held, true
	}
	p.dense = layout
	return each, held, false
}

// sharedStates finds the states of the arrays that are not empty, if they all have the same.
func (p *part) sharedStates() *denseLayout {
	first, length := 0, 0
	for i, end := range p.offsets[1:] {
		switch n := end - p.offsets[i]; {
		case length == 0:
			first, length = p.offsets[i], n
		case n != 0 && n != length:
			return nil
		}
	}
	layout := &denseLayout{shape: []int{length}, length: length}
	if p.columns == nil {
		return layout
	}
	layout.place = slices.Repeat([]int{-1}, p.keys.count)
	for i, key := range p.keys.ids[first:][:length] {
		layout.place[key] = i
	}
	if slices.ContainsFunc(p.keys.ids, func(key int32) bool { return layout.place[key] < 0 }) {
		return nil
	}
	for _, c := range p.columns {
		layout.states = append(layout.states, column{c.Quantity, c.values.Slice([]int{first}, []int{length})})
	}
	layout.factor(p.keys.ids[first:][:length])
	return layout
}

// factor turns a list of positions, whose keys are given, into a grid if it has every node of one.
func (l *denseLayout) factor(keys []int32) {
	if len(l.states) == 1 {
		return
	}
	ticks := make([][]float64, len(l.states))
	nodes := 1.0
	spans := 0
	for c, s := range l.states {
		ticks[c] = slices.Compact(slices.Sorted(slices.Values(s.values.Floats())))
		nodes *= float64(len(ticks[c]))
		if len(ticks[c]) > 1 {
			spans++
		}
	}
	if spans < 2 || nodes != float64(l.length) {
		return
	}
	for _, key := range keys {
		l.place[key] = 0
	}
	l.shape = nil
	for c, s := range slices.Backward(l.states) {
		for i, x := range s.values.Floats() {
			at, _ := slices.BinarySearch(ticks[c], x)
			l.place[keys[i]] = l.place[keys[i]]*len(ticks[c]) + at
		}
		l.shape = append(l.shape, len(ticks[c]))
		l.states[c].values = data.NewColumn(ticks[c])
	}
}

// node lays p out over the axes around it. picks gives the instance at each of their places, or -1 for
// MISSING; nil stands for all the instances in order, and is all that a ragged level ever gets.
func (p *part) node(around []*data.Axis, picks []int) *data.Node {
	node := &data.Node{}
	switch {
	case p.elems != nil:
		for _, e := range p.elems {
			node.Elems = append(node.Elems, e.node(around, picks))
		}
	case p.rng == nil:
		for _, c := range p.columns {
			node.Fields = append(node.Fields, c.pick(picks).field(around...))
		}
	case p.dense == nil:
		axis := &data.Axis{Len: p.offsets[len(p.offsets)-1]}
		if len(around) > 0 {
			axis.Parent = around[0]
			axis.Offsets = p.offsets
		}
		node.Axes = []*data.Axis{axis}
		node.Fields, node.Range = p.stateFields(p.columns, node.Axes), p.rng.node(node.Axes, nil)
	default:
		inside := slices.Clone(around)
		for _, n := range p.dense.shape {
			inside = append(inside, &data.Axis{Len: n})
		}
		node.Axes = slices.Clone(inside[len(around):])
		slices.Reverse(node.Axes)
		node.Fields = p.stateFields(p.dense.states, node.Axes)
		node.Range = p.rng.node(inside, p.elements(picks))
	}
	return node
}

func (p *part) stateFields(states []column, axes []*data.Axis) []data.Field {
	if states == nil {
		return []data.Field{listStates(p.atom, axes[0])}
	}
	fields := make([]data.Field, len(states))
	for c, s := range states {
		fields[c] = s.field(axes[c%len(axes)])
	}
	return fields
}

// elements gives the picks of a dense level's range, from those of its arrays.
func (p *part) elements(arrays []int) []int {
	n, length := len(p.offsets)-1, p.dense.length
	if arrays != nil {
		n = len(arrays)
	} else if p.dense.place == nil && p.offsets[n] == n*length {
		return nil
	}
	picks := slices.Repeat([]int{-1}, n*length)
	for i := range n {
		array := i
		if arrays != nil {
			array = arrays[i]
		}
		if array < 0 {
			continue
		}
		for e := p.offsets[array]; e < p.offsets[array+1]; e++ {
			at := e - p.offsets[array]
			if p.dense.place != nil {
				at = p.dense.place[p.keys.ids[e]]
			}
			picks[i*length+at] = e
		}
	}
	return picks
}

// listStates numbers the elements of each list from 0.
func listStates(a *typelang.Atom, axis *data.Axis) data.Field {
	f := data.Field{Axes: []*data.Axis{axis}, Source: data.Steps{Step: 1}, Quantity: data.Quantity{Name: a.Name}}
	if axis.Parent != nil {
		f.Source = data.NewColumn(positions(axis.Offsets))
	}
	return f
}

// positions gives each element's place in its own array.
func positions(offsets []int) []int32 {
	places := make([]int32, offsets[len(offsets)-1])
	for i, start := range offsets[:len(offsets)-1] {
		for e := start; e < offsets[i+1]; e++ {
			places[e] = int32(e - start)
		}
	}
	return places
}

func (c column) field(axes ...*data.Axis) data.Field {
	f := data.Field{Axes: axes, Quantity: c.Quantity}
	f.Source = c.values.Reshape(f.Shape()...)
	return f
}

// pick gives the values at some indices, and NaN for an index of -1. With nil, it gives them all.
func (c column) pick(indices []int) column {
	n := c.values.Len()
	inOrder := true
	for i, at := range indices {
		inOrder = inOrder && i == at
	}
	if indices == nil || inOrder && len(indices) == n {
		return c
	}
	if slices.Contains(indices, -1) {
		gap := data.NewColumn([]float64{math.NaN()})
		if _, narrow := c.values.Native().([]float32); narrow {
			gap = data.NewColumn([]float32{float32(math.NaN())})
		}
		c.values = data.Concat(0, c.values, gap)
		indices = slices.Clone(indices)
		for i, at := range indices {
			if at < 0 {
				indices[i] = n
			}
		}
	}
	c.values = c.values.Take(0, indices)
	return c
}
