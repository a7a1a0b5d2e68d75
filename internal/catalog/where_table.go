package catalog

// A loose table's type suits the rows that are left. The type that the whole table would have had tells which
// rows were neighbours, and how a declaration can read them all.

import (
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/load/subset"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// wholeOf gives an object that a mapping infers for the whole of a narrowed object's table.
func (c *Catalog) wholeOf(o infer.Object, m *mapping.Mapping) (infer.Object, bool) {
	all := c.inferred.Follow(m)
	i := slices.IndexFunc(all, func(whole infer.Object) bool { return whole.File == o.File.Whole })
	if i < 0 {
		return o, false
	}
	return all[i], true
}

// withGaps reads a narrowed object again with blank rows where its curves, tracks or cells have lost some.
// It gives nil if they have not.
func (c *Catalog) withGaps(o infer.Object, rows *subset.Rows, m *mapping.Mapping) *data.Object {
	domains := o.Domains()
	joined := slices.DeleteFunc(slices.Clone(domains), func(a *typelang.Atom) bool {
		return a.Class == typelang.String || infer.Target(m, a).Kind != mapping.Space && a.Class != typelang.List || !use{Mapping: m}.Adjoins(a.Name, 0)
	})
	if len(joined) == 0 {
		return nil
	}
	whole, ok := c.wholeOf(o, m)
	if !ok {
		return nil
	}
	var series []subset.Series
	for _, a := range joined {
		if i := slices.Index(whole.Domains(), a); i >= 0 {
			series = append(series, subset.Series{By: whole.Columns(whole.Domains()[:i]), Along: append(whole.Columns([]*typelang.Atom{a}), -1)[0]})
		}
	}
	key := binding{file: o.File, name: o.Name, spelt: fmt.Sprint(o.Type, o.Renames, series)}
	gapped, known := c.bound[key]
	if known {
		return gapped
	}
	if table := rows.WithGaps(o.Columns(domains), series); table != nil {
		file := *o.File.Source
		file.Table = table
		// One curve may be made of parts of several, whose blanks then clash. It stays joined.
		if bound, err := bind.Object(o.Data, nil, &file); err == nil {
			gapped = bound
		}
	}
	c.bound[key] = gapped
	return gapped
}

// overWhole gives the declaration that reads all the rows of a narrowed object's table, and has the columns
// that its conditions name. Those that tell the other rows apart become its outer domains.
func (c *Catalog) overWhole(o infer.Object, r *Resolved) (infer.Object, error) {
	var conditions []*condition
	var names []string
	for _, one := range r.filter.conditions {
		if slices.Contains(r.filter.tables[o.File].texts, one.Text) {
			conditions = append(conditions, one)
			names = append(names, one.Names()...)
		}
	}
	var outer []string
	isList := slices.ContainsFunc(o.Domains(), func(a *typelang.Atom) bool { return a.Class == typelang.List })
	if whole, ok := c.wholeOf(o, r.Mapping); ok {
		rows, _ := r.Mapping.Entry(o.Domains()[len(o.Domains())-1].Name, 0)
		if !isList || rows.Join != nil {
			outer = domainsOf(whole.Type)
		}
	}
	for _, keys := range [][]string{outer, slices.Concat(outer, names)} {
		wider := o.OverWhole(keys, names)
		bound, err := c.bind(wider, false)
		if err == nil {
			_, _, _, err = testsOf(conditions, bound)
		}
		if err == nil {
			return wider, nil
		}
	}
	return o, diag.Errorf(conditions[0].Pos, "the type %s suits the rows that are left, but cannot be made to read the whole table", o.Type).
		Fix("put the formula in a definition, as in --define 'keep = …' --where keep, or run init without where")
}
