package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/load/subset"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

// The conditions of `where`. A loose table loses its rows before its type is inferred, so that the type and
// the design suit what is left. Every other object is given a view.

// filter is the conditions of one mapping, on their way through its objects.
type filter struct {
	conditions []*condition
	names      []string // that they mention
	*narrowing
}

type condition struct {
	*formula.Condition
	mapping.Name
	applied bool
	empty   error // why some object has nothing left
	kept    bool  // some object has something
}

// narrowing is an edition's loose files under some conditions.
type narrowing struct {
	set    *infer.Set
	tables map[*infer.File]outcome // the narrowed ones, and those of which nothing is left
}

// outcome is what some conditions made of an object.
type outcome struct {
	texts []string // of those that apply
	told  []string
	empty error
}

// Conditions has, by its text, nil for each condition that applies to some object, and else why it does not.
type Conditions map[string]error

// Add takes in those of one more view.
func (all Conditions) Add(view Conditions) {
	for text, idle := range view {
		if _, known := all[text]; !known || idle == nil {
			all[text] = idle
		}
	}
}

// Err reports those that apply to nothing.
func (all Conditions) Err() error {
	var mistakes []error
	for _, text := range slices.Sorted(maps.Keys(all)) {
		mistakes = append(mistakes, all[text])
	}
	return errors.Join(mistakes...)
}

// newFilter parses a mapping's conditions, and narrows the loose tables by them.
func (c *Catalog) newFilter(m *mapping.Mapping) (*filter, error) {
	f := &filter{narrowing: &narrowing{set: c.inferred}}
	var texts dataflow.List[string]
	for _, written := range m.Where {
		written.Pos.File = cmp.Or(written.Pos.File, "where")
		parsed, err := formula.NewCondition(written.Text, written.Pos)
		if err != nil {
			return nil, err
		}
		f.conditions = append(f.conditions, &condition{Condition: parsed, Name: written})
		f.names = append(f.names, parsed.Names()...)
		texts = texts.With(written.Text)
	}
	if f.conditions == nil {
		return f, nil
	}
	if known := c.narrowings[texts]; known != nil {
		f.narrowing = known
		return f, nil
	}
	f.tables = map[*infer.File]outcome{}
	var err error
	f.set, err = c.inferred.Narrowed(f.names, func(whole infer.Object, narrowed *infer.File) (*source.Table, error) {
		return c.narrowTable(f, whole, narrowed)
	})
	if c.narrowings == nil {
		c.narrowings = map[dataflow.List[string]]*narrowing{}
	}
	if err == nil {
		c.narrowings[texts] = f.narrowing
	}
	return f, err
}

func (c *Catalog) narrowTable(f *filter, whole infer.Object, narrowed *infer.File) (*source.Table, error) {
	conditions := f.suiting(whole.Type)
	if conditions == nil {
		return nil, nil
	}
	o, err := c.bind(whole, false)
	if err != nil {
		return nil, err
	}
	tests, result, notes, err := testsOf(conditions, o)
	if err != nil {
		return nil, err
	}
	all := whole.File.Source.Table
	rows, err := subset.Rows(all, tests)
	switch {
	case errors.Is(err, subset.ErrEmpty):
		result.empty = nothingLeft(conditions, o, notes)
		f.tables[whole.File] = result
		return nil, nil
	case err != nil:
		return nil, err
	}
	c.note(notes)
	result.told = []string{fmt.Sprintf("%d of the %d rows are kept", rows.Rows, all.Rows)}
	f.tables[narrowed] = result
	return rows, nil
}

// suiting lists the conditions whose atoms a type has.
func (f *filter) suiting(t *typelang.Type) (found []*condition) {
	for _, c := range f.conditions {
		if c.Lacks(t) == nil {
			found = append(found, c)
		}
	}
	return found
}

func testsOf(conditions []*condition, o *data.Object) (tests []formula.Test, result outcome, notes []string, err error) {
	for _, c := range conditions {
		own, remarks, err := c.On(o)
		if err != nil {
			return nil, result, nil, err
		}
		tests = append(tests, own...)
		notes = append(notes, remarks...)
		result.texts = append(result.texts, c.Text)
	}
	return tests, result, notes, nil
}

// needs reports whether a condition names a definition, and would apply to a host that shows if that had it.
func (f *filter) needs(name string, host candidate, m *mapping.Mapping) bool {
	return transforms.Shows(host.Type, m) && slices.ContainsFunc(f.conditions, func(c *condition) bool { return slices.Contains(c.Lacks(host.Type), name) })
}

// follow gives the inferred objects that suit a mapping, with all that its conditions and choices name.
func (f *filter) follow(m *mapping.Mapping) []infer.Object {
	chosen := m.Clone()
	for i, choice := range m.At {
		isAtom := slices.ContainsFunc(f.set.Atoms, func(a *typelang.Atom) bool { return a.Name == choice.Name })
		if e, _ := m.Entry(choice.Name, 0); isAtom && e.To.Kind == mapping.Unmapped {
			spare := mapping.Atom{Kind: mapping.Selector, N: math.MaxInt16 + i}
			chosen.Merge(&mapping.Mapping{Entries: []mapping.Entry{{Name: choice.Name, To: spare}}})
		}
	}
	objects := f.set.Follow(chosen)
	for i, o := range objects {
		for _, c := range f.conditions {
			if wider := objects[i].With(c.Names()); c.Lacks(wider.Type) == nil && transforms.Shows(o.Type, m) {
				objects[i] = wider
			}
		}
	}
	return objects
}

// worthDesigning leaves out the objects that no condition suits, of a file that has others.
func (f *filter) worthDesigning(objects []infer.Object) []infer.Object {
	suits := func(o infer.Object) bool { return f.suiting(o.With(f.names).Type) != nil }
	suited := map[*infer.File]bool{}
	for _, o := range objects {
		suited[o.File] = suited[o.File] || f.conditions != nil && suits(o)
	}
	return slices.DeleteFunc(objects, func(o infer.Object) bool { return suited[o.File] && o.File.Source.Grid != nil && !suits(o) })
}

// sketch gives a design an object with the states that will be left. Mistakes can wait for the objects that it chooses.
func (f *filter) sketch(o *data.Object, inferred *infer.Object) *data.Object {
	if _, done := f.outcomeOf(inferred); done || o.Root == nil {
		return o
	}
	tests, _, _, err := testsOf(f.suiting(o.Type), o)
	tests = slices.DeleteFunc(tests, func(t formula.Test) bool { return !t.OnDomains || len(t.Axes) > 1 })
	if err != nil || len(tests) == 0 {
		return o
	}
	left, err := subset.Of(o, tests, use{})
	if err != nil {
		return o
	}
	return left.Object
}

func (f *filter) outcomeOf(inferred *infer.Object) (result outcome, done bool) {
	if inferred != nil {
		result, done = f.tables[inferred.File]
	}
	return result, done
}

// leaveOut applies the conditions to the objects that show. One of which nothing is left goes, unless that
// leaves a condition with none.
func (c *Catalog) leaveOut(f *filter, r *Resolved, candidates []candidate) error {
	r.Whole = r.Objects
	if f.conditions == nil || !slices.ContainsFunc(r.Objects, func(o *data.Object) bool { return o.Root != nil }) {
		return nil
	}
	r.Objects, r.Whole = nil, nil
	r.Told = map[string][]string{}
	var shown []*typelang.Type
	for i, whole := range candidates {
		o := whole.Object
		if o.Root != nil && transforms.Shows(o.Type, r.Mapping) {
			shown = append(shown, o.Type)
			result, err := c.viewOf(f, &candidates[i], r.Mapping)
			if err != nil {
				return err
			}
			f.record(result)
			if result.empty != nil {
				r.Notes = append(r.Notes, fmt.Sprintf("nothing of %s is left where %s", o.Name, strings.Join(result.texts, " and ")))
				continue
			}
			if result.texts != nil {
				r.Told[o.Name] = append([]string{strings.Join(result.texts, "; ")}, result.told...)
			}
		}
		r.Objects = append(r.Objects, candidates[i].Object)
		r.Whole = append(r.Whole, o)
	}
	r.Conditions = Conditions{}
	r.Mapping.Where = nil
	for _, c := range f.conditions {
		switch {
		case !c.applied:
			r.Conditions[c.Text] = c.idle(shown, r.Atoms)
		case !c.kept:
			return c.empty
		default:
			r.Conditions[c.Text] = nil
			r.Mapping.Where = append(r.Mapping.Where, c.Name)
		}
	}
	return nil
}

// viewOf puts what is left of a candidate in its place.
func (c *Catalog) viewOf(f *filter, o *candidate, m *mapping.Mapping) (outcome, error) {
	result, _ := f.outcomeOf(o.inferred)
	conditions := slices.DeleteFunc(f.suiting(o.Type), func(c *condition) bool { return slices.Contains(result.texts, c.Text) })
	if len(conditions) == 0 || result.empty != nil {
		return result, nil
	}
	tests, more, notes, err := testsOf(conditions, o.Object)
	if err != nil {
		return result, err
	}
	result.texts = slices.Concat(result.texts, more.texts)
	left, err := subset.Of(o.Object, tests, use{m, infer.AtomsOf(o.Type)})
	switch {
	case errors.Is(err, subset.ErrEmpty):
		result.empty = nothingLeft(conditions, o.Object, notes)
		return result, nil
	case err != nil:
		return result, err
	}
	c.note(notes)
	o.Object = left.Object
	result.told = slices.Concat(result.told, left.Told)
	if result.told == nil {
		result.told = []string{"every sample passes"}
	}
	return result, nil
}

func (f *filter) record(result outcome) {
	for _, c := range f.conditions {
		if slices.Contains(result.texts, c.Text) {
			c.applied = true
			c.kept = c.kept || result.empty == nil
			c.empty = cmp.Or(c.empty, result.empty)
		}
	}
}

// idle says why a condition applies to none of the types that are shown.
func (c *condition) idle(shown []*typelang.Type, all []*typelang.Atom) error {
	var names, own []string
	for _, a := range all {
		names = append(names, a.Name)
	}
	for _, name := range c.Lacks(&typelang.Type{}) {
		if !slices.Contains(names, name) {
			return diag.Errorf(c.Pos, "no atom named %q", name).Suggest(name, names)
		}
	}
	for _, a := range infer.AtomsOf(shown...) {
		own = append(own, a.Name)
	}
	return diag.Errorf(c.Pos, "no object that is shown has %s, so this condition applies to none", diag.List(c.Lacks(&typelang.Type{}))).
		Fix("name the atoms of one object; those shown have %s", diag.List(own))
}

// nothingLeft blames the first condition that leaves nothing of an object on its own, and else them all.
func nothingLeft(conditions []*condition, o *data.Object, notes []string) error {
	blamed := conditions
	for i := 0; i < len(conditions) && len(blamed) > 1; i++ {
		if tests, _, err := conditions[i].On(o); err == nil {
			if _, err := subset.Of(o, tests, use{}); errors.Is(err, subset.ErrEmpty) {
				blamed = conditions[i : i+1]
			}
		}
	}
	var texts, names []string
	for _, c := range blamed {
		texts = append(texts, c.Text)
		names = append(names, c.Names()...)
	}
	remedy := slices.Concat([]string{"widen the condition"}, subset.Spans(o, names))
	for _, note := range notes {
		remedy = append(remedy, note[strings.Index(note, ": ")+len(": "):]) // without its place
	}
	return diag.Errorf(blamed[len(blamed)-1].Pos, "nothing of %s is left where %s", o.Name, strings.Join(texts, " and ")).
		Fix("%s", strings.Join(remedy, "; "))
}

// use tells a subset what a mapping, which may be nil, does with an object's atoms.
type use struct {
	*mapping.Mapping
	atoms []*typelang.Atom
}

func (u use) entry(name string, part int) mapping.Entry {
	e, _ := u.Entry(name, 0)
	if own, ok := u.Entry(name, part); ok && (own.None || own.To.Kind != mapping.Unmapped) {
		return own
	}
	return e
}

// Adjoins holds along an axis or a join, and where cells are weighed by their widths.
func (u use) Adjoins(domain string, part int) bool {
	switch e := u.entry(domain, part); {
	case e.Join != nil:
		return *e.Join
	case e.To.Kind == mapping.Unmapped:
		return u.some(func(e mapping.Entry) bool { return cmp.Or(e.Weight, u.Settings(e.To).Weight) == mapping.ByCell })
	default:
		return e.To.Kind == mapping.Space && u.Settings(e.To).Scale != mapping.Category
	}
}

// Places holds for the coordinates of joined samples that have a value to be MISSING in their stead.
func (u use) Places(scalar string) bool {
	return (u.entry(scalar, 0).To.Kind == mapping.Space || u.entry(scalar, 1).To.Kind == mapping.Space) &&
		u.some(func(e mapping.Entry) bool { return e.Join != nil && *e.Join }) &&
		u.some(func(e mapping.Entry) bool { return e.To.Kind == mapping.Range })
}

func (u use) some(test func(mapping.Entry) bool) bool {
	return slices.ContainsFunc(u.atoms, func(a *typelang.Atom) bool { return test(u.entry(a.Name, 0)) })
}
