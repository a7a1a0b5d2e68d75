package cf

// The states of dimensions that no variable of their own name gives.

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// axisWords gives the axis that an attribute's value, a standard name or a variable's own name stands for.
var axisWords = map[string]source.Axis{
	"x": source.X, "geox": source.X, "easting": source.X, "projection_x_coordinate": source.X, "grid_longitude": source.X,
	"y": source.Y, "geoy": source.Y, "northing": source.Y, "projection_y_coordinate": source.Y, "grid_latitude": source.Y,
	"z": source.Z, "geoz": source.Z, "height": source.Z, "altitude": source.Z, "depth": source.Z, "lev": source.Z, "level": source.Z, "plev": source.Z,
	"t": source.T, "time": source.T,
}

// axisOf gives the axis along which a list would measure, were it a coordinate.
func axisOf(v variable) source.Axis {
	a := v.array.Attributes
	stated := axisWords[strings.ToLower(a.firstText("axis", "cartesian_axis", "_CoordinateAxisType"))]
	byRole := map[data.Role]source.Axis{data.Longitude: source.X, data.Latitude: source.Y, data.Downward: source.Z}[v.Role]
	if v.Auxiliary && a.Has("positive") {
		byRole = cmp.Or(byRole, source.Z)
	}
	if v.Name == "T" || v.Name == "Z" { // a temperature, or a geopotential
		return cmp.Or(stated, byRole)
	}
	return cmp.Or(stated, byRole, axisWords[v.Standard], axisWords[strings.ToLower(path.Base(v.Name))])
}

// implyStates finds the list that stands for each dimension which only counts.
func (d *decoder) implyStates() {
	lists := map[*source.Dim][]variable{}
	grids := map[*source.Dim]int{} // the most dimensions that any variable over it has
	outermost := map[*source.Dim]bool{}
	for _, v := range d.vars {
		if len(v.Dims) == 1 && v.Err == nil && v.Labels == nil {
			v.Axis = axisOf(v)
			lists[v.Dims[0]] = append(lists[v.Dims[0]], v)
		}
		for i, dim := range v.Dims {
			if !v.Auxiliary {
				grids[dim] = max(grids[dim], len(v.Dims))
				outermost[dim] = outermost[dim] || i == 0 && len(v.Dims) > 2
			}
		}
	}
	for _, dim := range d.Dims {
		if dim.Owner != nil {
			continue
		}
		implied := d.times(dim, lists[dim], namesTime(dim.Name) || outermost[dim])
		if implied.Var == nil && dim.Coord == nil && grids[dim] > 1 {
			implied = d.places(lists[dim])
		}
		if implied.Var != nil {
			makeCoordinate(implied)
			dim.Implied = implied.Var
		}
	}
}

func isCountOrDuration(v *source.Var) bool {
	_, _, duration := units.Convert(v.Unit, "s")
	return duration || v.Unit == "" && v.Calendar == "" && v.Labels == nil
}

// times finds the dates of a dimension's steps, unless its own coordinate has them or measures something else.
func (d *decoder) times(dim *source.Dim, lists []variable, ofFrames bool) variable {
	rank := func(v variable) int {
		switch twinOf := v.array.twinOf; {
		case twinOf != nil && twinOf.Var == dim.Coord:
			return 5
		case !ofFrames || dim.Coord != nil && !isCountOrDuration(dim.Coord):
		case twinOf != nil && twinOf.Labels != nil && v.Calendar != "": // WRF's text is exact, and its XTIME is not
			return 4
		case v.Calendar != "" && (v.array.Name == dim.Name || v.Standard == "time"):
			return 3
		case v.Calendar != "" && (v.Auxiliary || namesTime(v.Name)) && !strings.Contains(v.Standard, "reference"):
			return 2
		case twinOf != nil:
			return 1
		}
		return 0
	}
	lists = slices.DeleteFunc(slices.Clone(lists), func(v variable) bool { return rank(v) == 0 })
	slices.SortStableFunc(lists, func(a, b variable) int { return rank(b) - rank(a) })
	for _, v := range lists {
		values, _ := d.load(v)
		distinct := len(slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(values), math.IsNaN)))))
		if 2*distinct <= dim.Len {
			continue
		}
		if distinct < dim.Len {
			v.caveat("has %d different dates for %d steps, and a date shows only the first step that has it; --at %s=N chooses any step by its count",
				distinct, dim.Len, dim.Name)
		}
		if v.array.twinOf != nil {
			makeCoordinate(*v.array.twinOf)
		}
		return v
	}
	return variable{}
}

// places finds the one ordered list that measures along a dimension. Stations and tracks have several.
func (d *decoder) places(lists []variable) variable {
	lists = slices.DeleteFunc(slices.Clone(lists), func(v variable) bool { return v.Axis == 0 || v.Axis == source.T && v.Calendar != "" })
	if len(lists) != 1 || lists[0].Dims[0].Len < 2 || columns.HasWord(lists[0].Dims[0].Name, "station", "stations", "site", "profile", "trajectory", "particle") {
		return variable{}
	}
	if values, ok := d.load(lists[0]); !ok || !lattice.Monotonic(values) {
		return variable{}
	}
	return lists[0]
}
