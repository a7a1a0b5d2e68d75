package infer

// Names that a file's columns and dimensions have if its comments and conventions are set aside, such as column2
// or phony_dim_0. An atom takes such a name only if the mapping uses it.

import (
	"slices"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
)

// FormerNames lists, in order, the names in a mapping that some files have only as former ones.
func FormerNames(files []*source.File, m *mapping.Mapping) []string {
	used := namesIn(m)
	former := slices.DeleteFunc(slices.Clone(used), func(name string) bool {
		return slices.ContainsFunc(m.Definitions, func(d mapping.Definition) bool { return d.Name == name }) ||
			slices.ContainsFunc(files, func(f *source.File) bool { return hasName(f, name) }) ||
			!slices.ContainsFunc(files, func(f *source.File) bool {
				now := presentName(f, name)
				return now != "" && !slices.Contains(used, now)
			})
	})
	slices.Sort(former)
	return slices.Compact(former)
}

// namesIn lists what a mapping and its views call atoms and objects.
func namesIn(m *mapping.Mapping) (names []string) {
	if m == nil {
		return nil
	}
	for _, e := range m.Entries {
		names = append(names, e.Name)
	}
	for _, c := range m.At {
		names = append(names, c.Name)
	}
	for _, name := range slices.Concat(m.Show, m.Hide) {
		names = append(names, name.Text)
	}
	for _, w := range m.Worlds {
		for _, name := range w.Axes {
			names = append(names, name.Text)
		}
	}
	for _, v := range m.Views {
		names = append(names, namesIn(v.Mapping)...)
	}
	return names
}

func hasName(f *source.File, name string) bool {
	return f.Table != nil && slices.ContainsFunc(f.Table.Columns, func(c *source.Column) bool { return c.Name == name }) ||
		f.Grid != nil && slices.ContainsFunc(f.Grid.Dims, func(d *source.Dim) bool { return d.Name == name })
}

// presentName gives the name of what has a former one, or "".
func presentName(f *source.File, former string) string {
	if f.Table != nil {
		if i := f.Table.Formerly(former); i >= 0 {
			return f.Table.Columns[i].Name
		}
	}
	if f.Grid != nil {
		if i := slices.IndexFunc(f.Grid.Dims, func(d *source.Dim) bool { return d.Former == former }); i >= 0 {
			return f.Grid.Dims[i].Name
		}
	}
	return ""
}

// spelling gives the name for the atom of a column.
func (f *File) spelling(c *source.Column) string {
	if i := slices.IndexFunc(f.set.Former, func(name string) bool { return presentName(f.Source, name) == c.Name }); i >= 0 {
		return f.set.Former[i]
	}
	return c.Name
}
