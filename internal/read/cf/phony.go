package cf

// What the names of arrays tell of dimensions that have none, as in plain HDF5.

import (
	"path"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// listRanks gives the usual order of the dimensions that lists of these names have the states of, slowest first.
var listRanks = map[string]int{"t": 1, "time": 1, "z": 2, "depth": 2, "y": 3, "lat": 3, "latitude": 3, "x": 4, "lon": 4, "longitude": 4}

func listRank(v variable) int { return listRanks[strings.ToLower(path.Base(v.Name))] }

// namePhony names a grid's dimensions after the lists beside it, such as x and y, that are as long and in order.
func (d *decoder) namePhony() {
	lists := map[*source.Dim][]variable{} // by the first dimension of their length
	for _, v := range d.vars {
		if len(v.Dims) == 1 && v.Dims[0].Phony && listRank(v) > 0 {
			lists[v.Dims[0]] = append(lists[v.Dims[0]], v)
		}
	}
	for _, grid := range d.vars {
		for _, first := range grid.Dims {
			own := lists[first]
			alike := slices.DeleteFunc(slices.Clone(grid.Dims), func(dim *source.Dim) bool { return !dim.Phony || dim.Len != first.Len })
			if len(grid.Dims) < 2 || len(own) == 0 || len(own) != len(alike) {
				continue
			}
			delete(lists, first)
			if slices.ContainsFunc(own, func(v variable) bool { values, ok := d.load(v); return !ok || !lattice.Monotonic(values) }) {
				continue
			}
			slices.SortStableFunc(own, func(a, b variable) int { return listRank(a) - listRank(b) })
			var names []string
			for i, v := range own {
				alike[i].Name, v.Dims, names = v.Name, alike[i:i+1], append(names, v.Name)
			}
			if len(own) > 1 {
				d.note("%s are equally long, so they are taken for the dimensions of %s in that order", diag.List(names), grid.Name)
			}
		}
	}
}

// shareSwath gives the arrays of other groups the dimensions of a file's only longitudes and latitudes,
// where they have that shape. Satellite products keep the two apart.
func (d *decoder) shareSwath() {
	places := slices.DeleteFunc(slices.Clone(d.vars), func(v variable) bool { return v.Role != data.Longitude && v.Role != data.Latitude })
	if len(places) != 2 || len(places[0].Dims) != 2 || !slices.Equal(places[0].Dims, places[1].Dims) {
		return
	}
	swath := places[0].Dims
	for _, v := range d.vars {
		for at := 0; at+2 <= len(v.Dims) && !slices.Contains(v.Dims, swath[0]) && !slices.Contains(v.Dims, swath[1]); at++ {
			if slices.EqualFunc(v.Dims[at:at+2], swath, func(a, b *source.Dim) bool { return a.Phony && b.Phony && a.Len == b.Len }) {
				v.Dims = slices.Concat(v.Dims[:at], swath, v.Dims[at+2:])
			}
		}
	}
}
