package tree

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/transforms"
)

// leaves are those of one frame, over all its objects.
type leaves struct {
	objects []string
	states  [][]int     // for each level
	values  [][]float64 // for each range; NaN where MISSING
}

func (l *leaves) len() int { return len(l.states[0]) }

func (l *leaves) path(leaf int) (path []int) {
	for _, level := range l.states {
		path = append(path, level[leaf])
	}
	return path
}

// read gives the leaves of a frame. Objects that have the same leaf each give it their values.
func (h *Hierarchy) read(ctx context.Context, selection transforms.Selection, hidden []string) (*leaves, error) {
	objects, err := h.view.Leaves(ctx, selection, h.Levels...)
	if err != nil {
		return nil, err
	}
	l := &leaves{states: make([][]int, len(h.Levels)), values: make([][]float64, len(h.ranges))}
	for _, o := range objects {
		if slices.Contains(hidden, o.Object) {
			continue
		}
		count := len(o.States[0])
		layer := &transforms.Layer{Shape: []int{count}, Values: o.Values}
		for i, d := range h.ranges {
			var values []float64
			if c := (&encode.Channel{Dimension: d}); encode.Components(layer, c) == nil {
				values = slices.Repeat([]float64{math.NaN()}, count)
			} else {
				values, err = encode.Scalars(layer, c)
			}
			if err != nil {
				return nil, err
			}
			l.values[i] = append(l.values[i], values...)
		}
		for level, states := range o.States {
			l.states[level] = append(l.states[level], states...)
		}
		l.objects = append(l.objects, o.Object)
	}
	if len(l.objects) > 1 {
		l.merge()
	}
	return l, nil
}

// merge makes one of the leaves that have one path. Of two values for a range, it keeps the later.
func (l *leaves) merge() {
	places := map[string]int{}
	var key []byte
	for leaf := range l.len() {
		key = key[:0]
		for _, level := range l.states {
			key = binary.AppendUvarint(key, uint64(level[leaf]))
		}
		at, known := places[string(key)]
		if !known {
			at = len(places)
			places[string(key)] = at
		}
		for _, level := range l.states {
			level[at] = level[leaf]
		}
		for _, values := range l.values {
			if !known || !math.IsNaN(values[leaf]) {
				values[at] = values[leaf]
			}
		}
	}
	for i := range l.states {
		l.states[i] = l.states[i][:len(places)]
	}
	for i := range l.values {
		l.values[i] = l.values[i][:len(places)]
	}
}

// sizes gives the area of each leaf: its value of one range, where that is a positive number. Without
// a range for it (-1), all the leaves that have any value are alike.
func (l *leaves) sizes(by int) []float64 {
	const greatest = 1e298 // so that no sum overflows
	sizes := make([]float64, l.len())
	for leaf := range sizes {
		if by >= 0 {
			if v := l.values[by][leaf]; v > 0 && !math.IsInf(v, 0) {
				sizes[leaf] = min(v, greatest)
			}
		} else if len(l.values) == 0 || slices.ContainsFunc(l.values, func(values []float64) bool { return !math.IsNaN(values[leaf]) }) {
			sizes[leaf] = 1
		}
	}
	return sizes
}
