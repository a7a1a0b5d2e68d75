package encode

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Hidden tells of each object of a frame that a later one covers wholly, so that its legend explains nothing.
func (e *Encoding) Hidden(f *transforms.Frame) (notes []string, err error) {
	const mostLayers = 32 // they are compared in pairs
	layers := f.Layers[:min(len(f.Layers), mostLayers)]
	for i, under := range layers {
		for _, over := range layers[i+1:] {
			hides, err := e.hides(over, under)
			if err != nil {
				return nil, err
			}
			if hides {
				notes = append(notes, fmt.Sprintf("%s is hidden by %s, which is drawn over it; change their order in show, or give one another as or an opacity", under.Object, over.Object))
				break
			}
		}
	}
	return notes, nil
}

func (e *Encoding) hides(over, under *transforms.Layer) (bool, error) {
	if over.Object == under.Object || over.Crowded || under.Crowded || Samples(over) == 0 || Samples(under) == 0 || e.Tabular() {
		return false, nil
	}
	form := e.FormOf(over)
	switch {
	case !e.Solid() && (e.Side(0) == nil || e.Side(1) == nil), form == Bars, form == Block: // these stand apart, or are seen through
		return false, nil
	case e.Projected() && e.PlaneOf(over).String() != e.PlaneOf(under).String():
		return false, nil
	case e.Find(under, Overlays...) != nil || e.Find(over, mapping.Size) != nil:
		return false, nil
	case slices.ContainsFunc(e.All(over, slices.Concat(Paints, Modifies)...), (*Channel).Translucent):
		return false, nil
	case !slices.ContainsFunc(e.All(over, Paints...), (*Channel).Fills) && (form == Shapes || form == Mesh || e.Find(over, Overlays...) != nil):
		return false, nil
	}
	above := func(sample int) int { return sample } // the sample of over that lies on one of under
	switch {
	case form == e.FormOf(under) && samePlaces(over, under):
	case form == Cells && !e.Solid() && e.FormOf(under).Field():
		above = e.cellsOver(over, under)
	default:
		return false, nil
	}
	if above(0) < 0 || above(Samples(under)-1) < 0 { // which spares most overlays the loading of their values
		return false, nil
	}
	shows, err := Present(under)
	if err != nil {
		return false, err
	}
	covers, err := Present(over)
	hidden := false
	for i := 0; i < Samples(under) && err == nil; i++ {
		if shows != nil && !shows[i] {
			continue
		}
		if k := above(i); k < 0 || covers != nil && !covers[k] {
			return false, nil
		}
		hidden = true
	}
	return hidden, err
}

func samePlaces(a, b *transforms.Layer) bool {
	same := func(x, y data.Column) bool {
		return slices.EqualFunc(x.Floats(), y.Floats(), func(v, w float64) bool { return cmp.Compare(v, w) == 0 })
	}
	return slices.Equal(a.Shape, b.Shape) && slices.EqualFunc(a.Space[:], b.Space[:], func(x, y []data.Column) bool { return slices.EqualFunc(x, y, same) })
}

// cellsOver gives the cell of a rectilinear grid that lies on each sample of another layer, or -1.
func (e *Encoding) cellsOver(grid, under *transforms.Layer) func(sample int) int {
	axes, _ := e.GridAxes(grid)
	var edges, places [2][]float64
	for side, columns := range e.Places(grid) {
		if columns == nil || e.Places(under)[side] == nil {
			return func(int) int { return -1 }
		}
		edges[side] = reduce.Edges(Line(columns[0], axes[side]))
		places[side] = e.Places(under)[side][0].Floats()
	}
	return func(sample int) int {
		var index [2]int
		for side, edges := range edges {
			first, last, at := edges[0], edges[len(edges)-1], places[side][sample]
			if e.Side(side).Wraps {
				at = geo.Near(at, (first+last)/2)
			}
			if !(at >= min(first, last) && at <= max(first, last)) {
				return -1
			}
			index[axes[side]] = sort.Search(len(edges)-2, func(i int) bool { return edges[i+1] > at == (last > first) })
		}
		return index[0]*grid.Shape[1] + index[1]
	}
}
