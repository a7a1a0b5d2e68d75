package infer

import (
	"slices"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// isPicture reports whether a variable has three or four bytes for each place on a plane.
func isPicture(v *source.Var) bool {
	const smallest = 8
	n := len(v.Dims)
	if !v.Bytes || v.Flags || v.Auxiliary || n < 3 || v.Dims[n-1].Len != 3 && v.Dims[n-1].Len != 4 {
		return false
	}
	channels := v.Dims[n-1].Coord
	return (channels == nil || channels.Unit == "" && channels.Calendar == "") && min(v.Dims[n-2].Len, v.Dims[n-3].Len) > smallest
}

// picture declares a variable again, as the colours rgb. Its own atom stays, so that each channel can be shown.
// Rows and columns that are only counted make the domain pixel.
func (g *grid) picture(v *source.Var) Object {
	plane := len(v.Dims) - 3
	var domains []*typelang.Atom
	for _, d := range v.Dims[:plane+2] {
		domains = append(domains, g.domains[d])
	}
	rows, columns := v.Dims[plane], v.Dims[plane+1]
	var pixel *typelang.Atom
	if rows.Coord == nil && columns.Coord == nil || slices.Contains(g.space, rows) {
		pixel = g.unnamed("pixel", typelang.Real2D)
		g.Traits[pixel.Name] = Raster
		domains = append(domains[:plane], pixel)
	}
	rgb := g.unnamed("rgb", typelang.Real3D)
	g.inFile[rgb] = v.Name
	g.Traits[rgb.Name] = Colour
	o := g.declare(rgb.Name, nest(domains, []*typelang.Atom{rgb}))
	if pixel != nil {
		o.Renames = append(o.Renames, typelang.Setting{Name: pixel.Name, Value: []any{columns.Name, rows.Name}, Pos: o.Pos})
	}
	return o
}
