package bind

import (
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/typelang"
)

// form is a way to write an array in JSON.
type form uint8

const (
	noArray form = iota
	absent       // null or empty
	pairs        // [[state, value], …]
	records      // [{"domain": state, …}, …]
	keyed        // {"state": value, …}
	plain        // [value, …]
	nested       // rows of values, over a REAL2D or REAL3D
)

// locate finds an array, which may be wrapped in objects, and tells its form.
func (b treeBinder) locate(t *typelang.Type, n json.Node) (json.Node, form) {
	for b.doc.Kind(n) == json.Object && b.doc.Len(n) > 0 {
		inner := b.within(t, n)
		if inner == n && b.isKeyed(t, n) {
			return n, keyed
		}
		if inner == n {
			inner = b.doc.Wrapped(n)
			if inner == json.Absent || !b.wraps(n) {
				return n, noArray
			}
		}
		n = inner
	}
	switch kind := b.doc.Kind(n); {
	case kind == json.Null || kind >= json.List && b.doc.Len(n) == 0:
		return n, absent
	case kind != json.List:
		return n, noArray
	}
	return n, b.listForm(t, n)
}

// wraps reports whether an object is one of the wrappers around a whole document. Only there is a list
// taken whatever its key, since in a record that could be another atom's.
func (b treeBinder) wraps(n json.Node) bool { return b.wrappers[n] && b.decl.Type.IsArray() }

// wrappersOf finds them once, since that may take a pass over the whole document.
func wrappersOf(doc *json.Document) map[json.Node]bool {
	wrappers := map[json.Node]bool{}
	for n := json.Root; n != json.Absent; n = doc.Wrapped(n) {
		wrappers[n] = true
	}
	return wrappers
}

func (b treeBinder) isKeyed(t *typelang.Type, n json.Node) bool {
	if t.Atom.Class == typelang.List || t.Atom.Class.Components() > 1 {
		return false
	}
	wrapper := b.wraps(n) && b.doc.Wrapped(n) != json.Absent
	for key, value := range b.doc.Members(n) {
		if t.Atom.Class != typelang.String && !cells.IsValue(b.doc.Text(key)) || wrapper && !b.fits(t.Range, value) {
			return false
		}
	}
	return true
}

// listForm gives the first form that fits a list or, if none does, the one whose error will say the most.
func (b treeBinder) listForm(t *typelang.Type, n json.Node) form {
	a := t.Atom
	if a.Class == typelang.List {
		return plain
	}
	paired, gaps, valuesFit, recorded, objects := true, false, true, false, true
	for item := range b.doc.Items(n) {
		kind := b.doc.Kind(item)
		if kind == json.Null {
			gaps = true
			continue
		}
		paired = paired && kind == json.List && b.doc.Len(item) == 2 && b.isState(a, b.doc.Item(item, 0))
		valuesFit = valuesFit && paired && b.fits(t.Range, b.doc.Item(item, 1))
		objects = objects && kind == json.Object
		recorded = objects && (recorded || b.doc.Member(item, b.namesOf(a.Name)[0]) != json.Absent)
		if !paired && !objects {
			break
		}
	}
	counted := plain
	if a.Class.Components() > 1 && !b.isFlatGrid(a, n) {
		counted = nested
	}
	switch {
	case recorded:
		return records
	case paired && valuesFit && !gaps, paired && !b.fitsAs(t, n, counted):
		return pairs
	}
	return counted
}

// isFlatGrid reports whether a list has one item for each node of the grid that STATES gives.
func (b treeBinder) isFlatGrid(a *typelang.Atom, n json.Node) bool {
	nodes := 1
	for c := range a.Class.Components() {
		states, _ := b.declaredStates(a, c)
		nodes *= len(states)
	}
	return nodes == b.doc.Len(n)
}

func (b treeBinder) isState(a *typelang.Atom, n json.Node) bool {
	switch kind := b.doc.Kind(n); {
	case kind == json.Null || !b.isScalar(a, n):
		return false
	case a.Class == typelang.String || a.Class.Components() > 1:
		return true
	default:
		return kind == json.Number || cells.IsValue(b.doc.Text(n))
	}
}

// fits reports whether a value has the shape of a type.
func (b treeBinder) fits(t *typelang.Type, n json.Node) bool {
	switch {
	case t.IsScalar():
		return b.doc.Kind(n) == json.Object || b.isScalar(t.Atom, n)
	case t.IsArray():
		n, f := b.locate(t, n)
		return b.fitsAs(t, n, f)
	}
	for i, e := range t.Elems {
		if b.doc.Kind(n) == json.List && !b.fits(e, b.doc.Item(n, i)) {
			return false
		}
	}
	return b.isTuple(t, n)
}

// fitsAs judges an array by its first element that is not null, which keeps the work in proportion to the data.
func (b treeBinder) fitsAs(t *typelang.Type, n json.Node, f form) bool {
	levels := 1
	if f == nested {
		levels = t.Atom.Class.Components()
	} else if f != plain && f != pairs {
		return f != noArray
	}
	for range levels {
		if b.doc.Kind(n) != json.List {
			return b.doc.Kind(n) == json.Null
		}
		list := n
		for n = range b.doc.Items(list) {
			if b.doc.Kind(n) != json.Null {
				break
			}
		}
	}
	if f == pairs {
		n = b.doc.Item(n, 1)
	}
	return b.fits(t.Range, n)
}

// elements is what the arrays of one level hold, end to end.
type elements struct {
	arrays []json.Node
	values []json.Node
	states []json.Node  // where the file gives them
	counts [3][]float64 // where it does not: each component's index
}

func (b treeBinder) array(t *typelang.Type, nodes []json.Node) (*part, error) {
	p := &part{atom: t.Atom, offsets: make([]int, 1, len(nodes)+1)}
	var all elements
	stray := json.Absent
	found := false
	for _, n := range nodes {
		n, f := b.locate(t, n)
		if f == noArray && b.doc.Kind(n) != json.Object {
			return nil, b.misfit(n, t, "a list")
		} else if f == noArray { // a record without the key
			stray = n
		} else if err := b.collect(t, n, f, &all); err != nil {
			return nil, err
		}
		found = found || f != noArray && b.doc.Kind(n) != json.Null
		all.arrays = append(all.arrays, n)
		p.offsets = append(p.offsets, len(all.values))
	}
	if stray != json.Absent && !found {
		keys := append(b.keysFor(t), t.Atom.Name)
		return nil, b.noArray(t, keys[0], stray)
	}
	err := b.readStates(p, all)
	if err == nil {
		p.rng, err = b.part(t.Range, all.values)
	}
	return p, err
}

func (b treeBinder) noArray(t *typelang.Type, key string, object json.Node) error {
	e := b.noKey(&typelang.Atom{Name: key}, key, object)
	e.Cause += fmt.Sprintf(" to hold %s, and its keys are not states of %s", t, t.Atom.Name)
	return e
}

func (b treeBinder) collect(t *typelang.Type, n json.Node, f form, all *elements) error {
	a := t.Atom
	for key, value := range b.doc.Members(n) {
		all.states, all.values = append(all.states, key), append(all.values, value)
	}
	if f == nested {
		return b.collectRows(t, n, a.Class.Components()-1, [3]float64{}, all)
	}
	index := 0.0
	for item := range b.doc.Items(n) {
		switch {
		case f == plain:
			all.values = append(all.values, item)
			if a.Class != typelang.List {
				all.counts[0] = append(all.counts[0], index)
				index++
			}
		case b.doc.Kind(item) == json.Null:
		case f == pairs:
			all.states, all.values = append(all.states, b.doc.Item(item, 0)), append(all.values, b.doc.Item(item, 1))
		case len(b.namesOf(a.Name)) > 1:
			all.states, all.values = append(all.states, item), append(all.values, b.within(t.Range, item))
		default:
			state := b.doc.Member(item, b.namesOf(a.Name)[0])
			if state == json.Absent {
				return b.noKey(a, b.namesOf(a.Name)[0], item)
			}
			all.states, all.values = append(all.states, state), append(all.values, b.within(t.Range, item))
		}
	}
	if all.states != nil && all.counts[0] != nil {
		return b.doc.Errorf(n, "this array over %s and an earlier one differ in form: only one of them gives its states", a.Name).Fix("write all of them alike")
	}
	return nil
}

// collectRows walks nested lists, whose outermost runs along the last component.
func (b treeBinder) collectRows(t *typelang.Type, n json.Node, component int, at [3]float64, all *elements) error {
	if component < 0 {
		for c := range t.Atom.Class.Components() {
			all.counts[c] = append(all.counts[c], at[c])
		}
		all.values = append(all.values, n)
		return nil
	}
	if kind := b.doc.Kind(n); kind != json.List && kind != json.Null || all.states != nil {
		return b.misfit(n, t, "[position, value] pairs, or lists of rows, or STATES with a state for each value")
	}
	if states, _ := b.declaredStates(t.Atom, component); states != nil && b.doc.Len(n) != len(states) {
		return b.miscounted(t.Atom, len(states), b.doc.Len(n), fmt.Sprintf("along %c, %s of %s", "xyz"[component], b.doc.Path(n), b.file.Path))
	}
	for item := range b.doc.Items(n) {
		if err := b.collectRows(t, item, component-1, at, all); err != nil {
			return err
		}
		at[component]++
	}
	return nil
}

// readStates gives p the states that the file states, or else those of STATES, or else 0, 1, ….
func (b treeBinder) readStates(p *part, all elements) (err error) {
	a := p.atom
	where := func(array int) string { return fmt.Sprintf("%s of %s", b.doc.Path(all.arrays[array]), b.file.Path) }
	switch {
	case a.Class == typelang.List:
		return nil
	case all.counts[0] == nil:
		p.columns, err = b.columns(a, all.states)
	case b.states[a.Name] != nil:
		return b.countOff(p, where)
	default:
		p.columns, err = b.counted(a, all.counts[:a.Class.Components()])
	}
	if err != nil {
		return err
	}
	p.keys = keysOf(p.columns)
	if e := slices.Index(p.keys.ids, -1); e >= 0 {
		return b.doc.Errorf(all.states[e], "a state of %s is missing", a.Name).Fix("give it one, or make the domain a LIST and move %s into the range", a.Name)
	}
	if first, second, found := p.keys.repeat(p.offsets); found {
		return b.doc.Errorf(all.states[second], "%s = %s repeats the state at %s", a.Name, spellState(p.columns, first), b.doc.Path(all.states[first])).
			Fix("a domain has each state once; make the domain a LIST, and move %s into the range", a.Name)
	}
	return nil
}

func (b treeBinder) counted(a *typelang.Atom, counts [][]float64) (columns []column, err error) {
	for _, indices := range counts {
		c, err := b.conformed(a, column{data.Quantity{Name: a.Name}, data.NewColumn(indices)})
		if err != nil {
			return nil, err
		}
		columns = append(columns, c)
	}
	return columns, nil
}
