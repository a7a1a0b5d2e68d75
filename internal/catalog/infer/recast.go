package infer

import (
	"maps"
	"slices"

	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// recast declares a file that reads better as another table than the one it holds, and as it stands
// where the mapping asks for that.
type recast struct {
	plain shape
	rows  *table
	own   []*typelang.Atom // those that only rows has
}

// recast gives the file's shape, with the better table beside it if there is one.
func (f *File) recast() shape {
	if f.Source.Grid != nil || isGeoJSON(f.Source) {
		return f.shape
	}
	if rows := bind.ByYear(f.Source.Table); rows != nil {
		return newRecast(f, rows, "cell")
	}
	if rows := bind.Leaves(f.Source); rows != nil {
		r := newRecast(f, rows, "leaf")
		for _, a := range r.rows.atoms {
			if a.Class == typelang.String && r.rows.columns[a].Labels != nil {
				f.Traits[a.Name] |= Level
			}
		}
		return r
	}
	return f.shape
}

func newRecast(f *File, rows *source.Table, rowName string) *recast {
	other := *f
	earlier := maps.Clone(f.inFile)
	other.Source = &source.File{Path: f.Source.Path, Format: f.Source.Format, Table: rows}
	r := &recast{plain: f.shape, rows: newTable(&other, rowName)}
	other.shape = r.rows
	r.own = slices.DeleteFunc(slices.Clone(r.rows.atoms), func(a *typelang.Atom) bool { _, shared := earlier[a]; return shared })
	return r
}

func (r *recast) sketch(m *mapping.Mapping) []Object {
	objects := r.rows.sketch(m)
	for _, name := range m.Show {
		shows := func(o Object) bool { return o.Name == name.Text || slices.Contains(o.Aliases, name.Text) }
		if plain := r.plain.sketch(m); !slices.ContainsFunc(objects, shows) && slices.ContainsFunc(plain, shows) {
			return plain
		}
	}
	return objects
}

func (r *recast) follow(m *mapping.Mapping) []Object {
	if slices.ContainsFunc(r.own, func(a *typelang.Atom) bool { return target(m, a).Kind != mapping.Unmapped }) {
		return r.rows.follow(m)
	}
	return r.plain.follow(m)
}
