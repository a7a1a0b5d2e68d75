package join

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

// mostMerged bounds the sets of variables in one pattern, since each keeps files open.
const mostMerged = 64

// others holds the files of a pattern that have other variables than the first, as those of an archive
// of model output do. They are in sets, by the name of their first variable.
type others struct {
	names []string
	paths map[string][]string
}

// take keeps a file, and reports so, if it has no variable in common with the first but for coordinates.
func (o *others) take(f, first *source.File) bool {
	if first.Grid == nil || first.Grid.Space != nil || f.Grid == nil || f == first {
		return false
	}
	values := slices.DeleteFunc(slices.Clone(f.Grid.Vars), func(v *source.Var) bool { return v.Auxiliary })
	if len(values) == 0 || slices.ContainsFunc(values, func(v *source.Var) bool { return variable(first.Grid, v.Name) != nil }) {
		return false
	}
	name := values[0].Name
	if o.paths[name] == nil {
		if len(o.names) == mostMerged {
			return false
		}
		o.names = append(o.names, name)
	}
	o.paths[name] = append(o.paths[name], f.Path)
	return true
}

// merge joins each set, and adds its variables to those of whole.
func (o *others) merge(whole *source.File, open func(string) (*source.File, error)) error {
	for _, name := range o.names {
		set, err := Files(o.paths[name][0], o.paths[name], open)
		if err != nil {
			return err
		}
		if set.Close != nil {
			block.CloseWith(whole, closer(set.Close))
		}
		whole.Others, whole.Notes = append(whole.Others, set.Others...), append(whole.Notes, set.Notes...)
		if err := absorb(whole, set); err != nil {
			return err
		}
	}
	return nil
}

type closer func() error

func (c closer) Close() error { return c() }

// absorb adds another file's variables to the first's grid.
func absorb(first, other *source.File) error {
	g := first.Grid
	same := map[*source.Dim]*source.Dim{}
	for _, d := range other.Grid.Dims {
		i := slices.IndexFunc(g.Dims, func(own *source.Dim) bool { return own.Name == d.Name })
		if d.Owner != nil || i >= 0 && (g.Dims[i].Len != d.Len || !sameValues(g.Dims[i].Coord, d.Coord, d.Len)) {
			return mismatch(other.Path, first.Path, "it has other variables, and its dimension %s differs too", d.Name)
		}
		if i < 0 {
			i = len(g.Dims)
			g.Dims = append(g.Dims, d)
		}
		same[d] = g.Dims[i]
	}
	for _, v := range other.Grid.Vars {
		own := variable(g, v.Name)
		// Staggered grids give one name to different positions.
		if own != nil && len(v.Dims) > 1 && v.Role != data.Plain && !sameGrid(own, v) {
			return mismatch(other.Path, first.Path, "it has other variables, and its %s differs too", v.Name)
		}
		if own != nil && !v.Auxiliary {
			return mismatch(other.Path, first.Path, "another of the files has %s, among other variables", v.Name)
		}
		if own == nil {
			g.Vars = append(g.Vars, v)
		}
	}
	for _, v := range other.Grid.Vars {
		v.Dims, v.Coordinates = slices.Clone(v.Dims), slices.Clone(v.Coordinates)
		for i, d := range v.Dims {
			v.Dims[i] = same[d]
		}
		for i, c := range v.Coordinates {
			v.Coordinates[i] = variable(g, c.Name)
		}
	}
	return nil
}

// sameGrid reports whether two variables have one shape and the same values.
func sameGrid(a, b *source.Var) bool {
	return slices.Equal(cf.Shape(a.Dims), cf.Shape(b.Dims)) && sameValues(a, b, cf.Shape(a.Dims)...)
}

// sameValues reports whether two coordinates of a shape are both absent, or mean the same.
func sameValues(a, b *source.Var, shape ...int) bool {
	if a == nil || b == nil || a.Err != nil || b.Err != nil {
		return a == nil && b == nil
	}
	x, errX := data.Load(a.Source, shape)
	y, errY := data.Load(b.Source, shape)
	return errX == nil && errY == nil && a.Unit == b.Unit && a.Calendar == b.Calendar && slices.Equal(a.Labels, b.Labels) && near(x.Floats(), y.Floats())
}
