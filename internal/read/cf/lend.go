package cf

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// LendMeshes gives each file of values the mesh that another of the files has for it. It tells which files have then
// nothing of their own to show. Calling it again changes nothing.
func LendMeshes(files []*source.File) (spent []*source.File) {
	files = slices.DeleteFunc(slices.Clone(files), func(f *source.File) bool {
		return f == nil || f.Grid == nil || f.Grid.Space != nil || f.Grid.Position != nil
	})
	for _, lender := range files {
		lent := false
		for _, f := range files {
			if f != lender {
				lent = lend(lender, f) || lent
			}
		}
		if lent && !slices.ContainsFunc(lender.Grid.Vars, func(v *source.Var) bool { return !v.Auxiliary && len(v.Dims) > 0 }) {
			spent = append(spent, lender)
		}
	}
	return spent
}

// lend reports whether a file has any mesh of the lender's.
func lend(lender, f *source.File) (lent bool) {
	for _, dim := range f.Grid.Dims {
		from := meshFor(dim, lender.Grid)
		switch {
		case from == nil:
		case dim.Mesh != nil:
			lent = lent || dim.Mesh == from.Mesh
		case hasOwnPlaces(f.Grid, dim, from):
		case f.Grid.MeshID != "" && lender.Grid.MeshID != "" && f.Grid.MeshID != lender.Grid.MeshID:
			f.Note("its uuidOfHGrid is not that of " + lender.Path + ", so that mesh is not used")
		default:
			borrow(f.Grid, dim, lender.Grid, from)
			f.Grid.MeshFile = lender.Path
			lent = true
		}
	}
	return lent
}

// meshFor finds the dimension of a mesh that is as long as another. Of several, it takes that of the same name.
func meshFor(dim *source.Dim, lender *source.Grid) *source.Dim {
	like := slices.DeleteFunc(slices.Clone(lender.Dims), func(d *source.Dim) bool { return d.Mesh == nil || d.Len != dim.Len })
	if i := slices.IndexFunc(like, func(d *source.Dim) bool { return d.Name == dim.Name }); i >= 0 {
		return like[i]
	}
	if len(like) != 1 || dim.Owner != nil || dim.Implied != nil || dim.Coord != nil && (!dim.Coord.Whole || dim.Coord.Unit != "" || dim.Coord.Calendar != "") {
		return nil // it measures something
	}
	return like[0]
}

// hasOwnPlaces reports whether a dimension has other longitudes than the mesh's, as a list of stations does.
func hasOwnPlaces(g *source.Grid, dim, mesh *source.Dim) bool {
	return slices.ContainsFunc(g.Vars, func(v *source.Var) bool {
		return v.Role == data.Longitude && slices.Contains(v.Dims, dim) && mesh.Mesh.Coordinate(v.Name, 0) < 0
	})
}

// borrow gives a dimension a mesh, and the grid the places of its samples instead of any of their names.
func borrow(g *source.Grid, dim *source.Dim, lender *source.Grid, from *source.Dim) {
	dim.Mesh = from.Mesh
	values := slices.Clone(g.Vars)
	for _, original := range lender.Vars {
		if from.Mesh.Coordinate(original.Name, 0) < 0 {
			continue
		}
		c := *original
		c.Dims, c.Coordinates = []*source.Dim{dim}, nil
		namesake := func(v *source.Var) bool { return v.Name == c.Name }
		g.Vars = append(slices.DeleteFunc(g.Vars, namesake), &c)
		for _, v := range values {
			if slices.Contains(v.Dims, dim) {
				v.Coordinates = append(slices.DeleteFunc(slices.Clone(v.Coordinates), namesake), &c)
			}
		}
	}
}
