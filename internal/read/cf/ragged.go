package cf

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// layout says which stored samples each stored instance (a station, a trajectory, a profile) owns.
type layout struct {
	owner   *source.Dim
	offsets []int
	samples []int // grouped by instance; nil if they are stored that way
}

// arrangeRagged finds the ragged layouts, contiguous and indexed, and presents both as contiguous.
func (d *decoder) arrangeRagged() {
	dims := map[string]*source.Dim{}
	for _, dim := range d.Dims {
		dims[dim.Name] = dim
	}
	layouts := map[*source.Dim]*layout{}
	for _, v := range d.vars {
		if len(v.Dims) != 1 {
			continue
		}
		var l *layout
		sample, counts := search(dims, v.array, v.array.Attributes.Text("sample_dimension"))
		if counts {
			l = d.contiguous(v, sample)
		} else if owner, ok := search(dims, v.array, v.array.Attributes.Text("instance_dimension")); ok {
			sample = v.Dims[0]
			l = d.indexed(v, owner)
		} else {
			continue
		}
		if l == nil || sample.Owner != nil || within(l.owner, sample) {
			d.note("%s does not divide %s into groups as it claims to, so that is one list", v.Name, sample.Name)
			continue
		}
		v.Auxiliary = true
		sample.Owner = l.owner
		layouts[sample] = l
	}
	orders := map[*source.Dim][]int{}
	for _, dim := range d.Dims {
		settle(dim, layouts, orders)
	}
	for _, v := range d.vars {
		for axis, dim := range v.Dims {
			if order := orders[dim]; order != nil {
				v.Source = reordered{v.Source, axis, order}
			}
		}
	}
}

// contiguous reads a count for each instance. An instance that is not in use has a MISSING count.
func (d *decoder) contiguous(counts variable, sample *source.Dim) *layout {
	values, ok := d.load(counts)
	if !ok {
		return nil
	}
	l := &layout{owner: counts.Dims[0], offsets: []int{0}}
	for i, n := range values {
		if math.IsNaN(n) {
			n = 0
		}
		if n < 0 || n != math.Trunc(n) || n > float64(sample.Len-l.offsets[i]) {
			return nil
		}
		l.offsets = append(l.offsets, l.offsets[i]+int(n))
	}
	return l
}

// indexed reads an instance for each sample. A sample that is not in use has a MISSING one.
func (d *decoder) indexed(index variable, owner *source.Dim) *layout {
	values, ok := d.load(index)
	if !ok || !d.afford([]*source.Dim{owner}) {
		return nil
	}
	l := &layout{owner: owner, offsets: make([]int, owner.Len+1)}
	for _, x := range values {
		if x < 0 || x >= float64(owner.Len) {
			return nil
		} else if !math.IsNaN(x) {
			l.offsets[int(x)+1]++
		}
	}
	for i := range owner.Len {
		l.offsets[i+1] += l.offsets[i]
	}
	next := slices.Clone(l.offsets)
	l.samples = make([]int, l.offsets[owner.Len])
	for at, x := range values {
		if !math.IsNaN(x) {
			l.samples[next[int(x)]] = at
			next[int(x)]++
		}
	}
	return l
}

// settle sets a ragged dimension's offsets, and the order of its samples if that is not the stored one.
// Its owner goes first: where profiles are sorted by station, their samples must follow them.
func settle(dim *source.Dim, layouts map[*source.Dim]*layout, orders map[*source.Dim][]int) {
	l := layouts[dim]
	if l == nil || dim.Offsets != nil {
		return
	}
	settle(l.owner, layouts, orders)
	dim.Offsets, orders[dim] = l.offsets[:l.owner.Len+1], l.samples
	if instances := orders[l.owner]; instances != nil {
		if l.offsets[len(l.offsets)-1] > 4*mostEager {
			dim.Owner = nil
			dim.Offsets = nil
			orders[dim] = nil
			delete(layouts, dim)
			return
		}
		order := []int{}
		dim.Offsets = []int{0}
		for _, i := range instances {
			for at := l.offsets[i]; at < l.offsets[i+1]; at++ {
				if l.samples == nil {
					order = append(order, at)
				} else {
					order = append(order, l.samples[at])
				}
			}
			dim.Offsets = append(dim.Offsets, len(order))
		}
		orders[dim] = order
	}
	dim.Len = dim.Offsets[l.owner.Len]
}

// reordered is a source with one axis in another order.
type reordered struct {
	stored data.Source
	axis   int
	order  []int
}

func (r reordered) Read(start, count []int) (data.Column, error) {
	wanted := slices.Clone(r.order[start[r.axis]:][:count[r.axis]])
	first := slices.Min(wanted)
	for i := range wanted {
		wanted[i] -= first
	}
	start, count = slices.Clone(start), slices.Clone(count)
	start[r.axis], count[r.axis] = first, slices.Max(wanted)+1
	around, err := r.stored.Read(start, count)
	if err != nil {
		return around, err
	}
	return around.Take(r.axis, wanted), nil
}
