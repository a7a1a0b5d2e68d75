package transforms

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
)

// An object has at most mostLeaves in a frame, which is more than a picture has pixels for. They are
// found among at most mostLeafSamples, whose states are all in memory.
const (
	mostLeaves      = 1 << 22
	mostLeafSamples = 1 << 26
)

// Leaves is an object's values at every combination of the states of some selectors, for a display
// that lays those selectors out instead of choosing among them.
type Leaves struct {
	Object string
	// States has, for each of those selectors, the index of each leaf's state. Leaves come in the order of the data.
	States [][]int
	Values []Value // one sample for each leaf, in memory; a leaf may have none but MISSING ones
}

// Leaves gives the leaves of each object that has all the given selectors, by their places among the
// view's. The other selectors are at the selected states. Places in space are not told apart.
func (v *View) Leaves(ctx context.Context, selection Selection, selectors ...int) ([]Leaves, error) {
	if err := v.check(selection); err != nil {
		return nil, err
	}
	selection = slices.Clone(selection)
	for _, k := range selectors {
		if s := v.Selectors[k]; len(s.States) > 1 {
			return nil, diag.Errorf(s.uses[0].slots[0].entry.Pos, "%s has several components, so it cannot be laid out", diag.List(s.Names)).
				Fix("map its components singly")
		}
		selection[k] = open
	}
	keysOf := func(s *strand) (keys []series) {
		for _, k := range selectors {
			keys = append(keys, s.free[v.Selectors[k].Atom]...)
		}
		return keys
	}
	var all []Leaves
	for _, o := range v.objects {
		strands, err := o.buildStrands(selection)
		if err != nil {
			return nil, err
		}
		strands = slices.DeleteFunc(strands, func(s *strand) bool { return len(keysOf(s)) != len(selectors) })
		if len(strands) == 0 {
			continue
		}
		if slices.ContainsFunc(strands, func(s *strand) bool { return countSamples(s.index.dimsOf(keysOf(s)...)) > mostLeafSamples }) {
			return nil, v.tooManyLeaves(o, selectors)
		}
		placings, keys, n, err := groupStrands(strands, keysOf, mostLeaves)
		if err != nil {
			return nil, err
		}
		if placings == nil {
			return nil, v.tooManyLeaves(o, selectors)
		}
		atoms := atomsOf(strands...)
		results, err := pool(ctx, placings, n, atoms)
		if err != nil {
			return nil, err
		}
		leaves := Leaves{Object: o.object.Name}
		for i, k := range selectors {
			states := make([]int, n)
			for leaf, state := range keys[i] {
				states[leaf], _ = slices.BinarySearch(v.Selectors[k].States[0], state)
			}
			leaves.States = append(leaves.States, states)
		}
		for _, a := range atoms {
			leaves.Values = append(leaves.Values, Value{a, data.NewColumn(results[a], n)})
		}
		all = append(all, leaves)
	}
	return all, nil
}

func (v *View) tooManyLeaves(o *object, selectors []int) error {
	return diag.Errorf(v.Selectors[selectors[0]].Settings.Pos["as"], "%s is too large to lay out: the most is %d leaves, from %d samples", o.object.Name, mostLeaves, mostLeafSamples).
		Fix("leave a selector out of the layout, as in --set %s.as=slider, or give it fewer states", v.Selectors[selectors[len(selectors)-1]].Atom)
}

// WriteLeavesCSV writes the Leaves as a frame's WriteCSV does its samples, with a column for each of
// the selectors before those of the ranges.
func (v *View) WriteLeavesCSV(ctx context.Context, w io.Writer, selection Selection, selectors ...int) error {
	all, err := v.Leaves(ctx, selection, selectors...)
	if err != nil {
		return err
	}
	var columns []csvColumn
	for _, k := range selectors {
		s := v.Selectors[k]
		columns = append(columns, csvColumn{s.Atom, &Dimension{Quantity: s.Quantity}})
	}
	columns = append(columns, v.csvColumns()...)
	if err := writeCSVHeader(w, columns); err != nil {
		return err
	}
	for _, leaves := range all {
		rows, err := v.leafRows(leaves, selectors, columns)
		if err == nil {
			_, err = w.Write(rows)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// leafRows spells the leaves that have a value.
func (v *View) leafRows(leaves Leaves, selectors []int, columns []csvColumn) (text []byte, err error) {
	n := len(leaves.States[0])
	values := map[mapping.Atom][]float64{}
	present := make([]bool, n)
	for _, value := range leaves.Values {
		column, err := data.Load(value.Source, []int{n})
		if err != nil {
			return nil, err
		}
		values[value.Atom] = column.Floats()
		for i, x := range values[value.Atom] {
			present[i] = present[i] || !math.IsNaN(x)
		}
	}
	for i := range n {
		if !present[i] && len(values) > 0 {
			continue
		}
		text = appendText(text, leaves.Object)
		for k, c := range columns {
			text = append(text, ',')
			if k < len(selectors) {
				text = c.appendCell(text, v.Selectors[selectors[k]].States[0][leaves.States[k][i]])
			} else if own := values[c.atom]; own != nil {
				text = c.appendCell(text, own[i])
			}
		}
		text = append(text, '\n')
	}
	return text, nil
}
