package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/dataflow"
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
	lenders []*data.Object // of the atoms that it names, if no object that shows has them all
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
	rows  *subset.Rows // of a loose table
	empty error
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
	rows, err := subset.RowsOf(all, tests)
	switch {
	case errors.Is(err, subset.ErrEmpty):
		result.empty = nothingLeft(conditions, o, notes)
		f.tables[whole.File] = result
		return nil, nil
	case err != nil:
		return nil, err
	}
	c.note(notes)
	result.told = []string{fmt.Sprintf("%d of the %d rows are kept", len(rows.Kept), all.Rows)}
	result.rows = rows
	f.tables[narrowed] = result
	return rows.Table(), nil
}

// suiting lists the conditions whose atoms a type has.
func (f *filter) suiting(t *typelang.Type) (found []*condition) {
	for _, c := range f.conditions {
		if c.suits(t) {
			found = append(found, c)
		}
	}
	return found
}

func testsOf(conditions []*condition, o *data.Object) (tests []formula.Test, result outcome, notes []string, err error) {
	for _, c := range conditions {
		own, remarks, err := c.On(o, c.lenders...)
		if err != nil {
			return nil, result, nil, err
		}
		tests = append(tests, own...)
		notes = append(notes, remarks...)
		result.texts = append(result.texts, c.Text)
	}
	return tests, result, notes, nil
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
	if err := c.borrow(f, r); err != nil {
		return err
	}
	r.Objects, r.Whole = nil, nil
	r.Told = map[string][]string{}
	var shown []*data.Object
	for i, whole := range candidates {
		o := whole.Object
		if o.Root != nil && transforms.Shows(o.Type, r.Mapping) {
			shown = append(shown, o)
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
			r.Notes = append(r.Notes, c.passedOver(shown)...)
			r.Mapping.Where = append(r.Mapping.Where, c.Name)
		}
	}
	return nil
}

// viewOf puts what is left of a candidate in its place.
func (c *Catalog) viewOf(f *filter, o *candidate, m *mapping.Mapping) (outcome, error) {
	result, _ := f.outcomeOf(o.inferred)
	if result.rows != nil && o.guests == nil {
		if gapped := c.withGaps(*o.inferred, result.rows, m); gapped != nil {
			o.Object = new(*o.Object)
			o.Root = gapped.Root
		}
	}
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
	c.note(slices.Concat(notes, left.Notes))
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
