package cf

import (
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// undoGathering puts back on their grid the variables that keep only some of its points, such as those on land.
func (d *decoder) undoGathering() {
	dims := map[string]*source.Dim{}
	for _, dim := range d.Dims {
		dims[dim.Name] = dim
	}
	for _, list := range d.vars {
		names := strings.Fields(list.array.Attributes.Text("compress"))
		if len(names) == 0 || len(list.Dims) != 1 {
			continue
		}
		grid := make([]*source.Dim, len(names))
		for i, name := range names {
			grid[i], _ = search(dims, list.array, name)
		}
		places := d.placesIn(list, grid)
		if places == nil {
			d.note("%s lists points of (%s), but they cannot be put back on that grid, so they stay one list", list.Name, strings.Join(names, ", "))
			continue
		}
		list.Auxiliary = true
		for _, v := range d.vars {
			if axis := slices.Index(v.Dims, list.Dims[0]); axis >= 0 && !v.array.Attributes.Has("compress") {
				v.Dims = slices.Concat(v.Dims[:axis], grid, v.Dims[axis+1:])
				v.Source = scattered{v.Source, axis, data.NewColumn(places, Shape(grid)...)}
			}
		}
	}
}

// placesIn gives each point of a grid its place in a list, or -1. It is nil if the list does not suit the grid.
func (d *decoder) placesIn(list variable, grid []*source.Dim) []int32 {
	if slices.Contains(grid, nil) || slices.Contains(grid, list.Dims[0]) || !d.afford(grid) {
		return nil
	}
	points, ok := d.load(list)
	if !ok {
		return nil
	}
	n, _ := elements(grid)
	places := slices.Repeat([]int32{-1}, int(n))
	for place, point := range points {
		if !(0 <= point && point < float64(n)) || point != math.Trunc(point) || places[int(point)] >= 0 {
			return nil
		}
		places[int(point)] = int32(place)
	}
	return places
}

// scattered is a source with one axis spread over a grid. The points that it lacks are MISSING.
type scattered struct {
	stored data.Source
	axis   int
	places data.Column // along that axis, of each point of the grid; -1 for none
}

func (s scattered) Read(start, count []int) (data.Column, error) {
	end := s.axis + len(s.places.Shape())
	places := s.places.Slice(start[s.axis:end], count[s.axis:end]).Floats()
	first, last := math.MaxInt, -1
	for _, place := range places {
		if place >= 0 {
			first, last = min(first, int(place)), max(last, int(place))
		}
	}
	values := slices.Repeat([]float64{math.NaN()}, data.Constant(0, count...).Len())
	if last < 0 {
		return data.NewColumn(values, count...), nil
	}
	span := last - first + 1
	box, err := s.stored.Read(slices.Concat(start[:s.axis], []int{first}, start[end:]), slices.Concat(count[:s.axis], []int{span}, count[end:]))
	if err != nil {
		return box, err
	}
	stored := box.Floats()
	inner := data.Constant(0, count[end:]...).Len()
	for i := range len(values) / inner {
		if outer, place := i/len(places), int(places[i%len(places)]); place >= 0 {
			copy(values[i*inner:][:inner], stored[(outer*span+place-first)*inner:])
		}
	}
	return data.NewColumn(values, count...), nil
}
