package encode

// Regions that are stored across a seam of longitudes, and places that are only placeholders.

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/transforms"
)

// longitudeSide gives the side of the page on which a layer has longitudes, or -1.
func (ds Dimensions) longitudeSide(l *transforms.Layer) int {
	for side, axis := range ds.Plane() {
		if axis < 0 || ds.Solid() || len(l.Space[axis]) == 0 {
			continue
		}
		if role := l.Quantity(axis).Role; role == data.Longitude || role == data.Plain && ds.Along(side).Role == data.Longitude {
			return side
		}
	}
	return -1
}

// Tidy gives a grid whose longitudes are fit to draw. Most are so already, and are returned as they are.
func (ds Dimensions) Tidy(l *transforms.Layer, form Form) (*transforms.Layer, error) {
	switch side := ds.longitudeSide(l); {
	case side >= 0 && form == Cells:
		return ds.rejoined(l, side)
	case side >= 0 && form == Mesh && ds.OnEarth():
		return ds.withoutPlaceholders(l)
	}
	return l, nil
}

// rejoined puts together a region whose halves have been sorted to the two ends of a turn.
func (ds Dimensions) rejoined(l *transforms.Layer, side int) (*transforms.Layer, error) {
	axes, _ := ds.GridAxes(l)
	axis := axes[side]
	lons := Line(ds.Places(l)[side][0], axis)
	order, joined := geo.Rejoin(lons)
	if order == nil {
		return l, nil
	}
	rolled, err := Rework(l, func(c data.Column) data.Column { return c.Take(axis, order) })
	if err != nil {
		return nil, err
	}
	for other, columns := range ds.Places(l) { // taking has made every column vary along every axis
		if columns == nil {
			continue
		}
		line := joined
		if other != side {
			line = Line(columns[0], axes[other])
		}
		from := slices.Repeat([]int{-1}, len(l.Shape))
		from[axes[other]] = 0
		rolled.Space[ds.Plane()[other]] = []data.Column{data.NewColumn(line).Arrange(from, rolled.Shape)}
	}
	return rolled, nil
}

// withoutPlaceholders forgets the places that ocean models write under land, such as 0, 0. They are those of
// samples without a value, that a neighbour has too or that are far from it.
func (ds Dimensions) withoutPlaceholders(l *transforms.Layer) (*transforms.Layer, error) {
	places := ds.Places(l)
	xs, ys := places[0][0].Floats(), places[1][0].Floats()
	var suspects [][2]float64
	for i := 1; i < len(xs) && len(suspects) < 8; i++ {
		repeated := xs[i] == xs[i-1] && ys[i] == ys[i-1] && math.Abs(ys[i]) != 90
		lone := xs[i] == ys[i] && (xs[i] == 0 || xs[i] == -1) && math.Abs(geo.East(xs[i], xs[i-1]))+math.Abs(ys[i]-ys[i-1]) > 10
		if place := [2]float64{xs[i], ys[i]}; (repeated || lone) && !slices.Contains(suspects, place) {
			suspects = append(suspects, place)
		}
	}
	if suspects == nil {
		return l, nil
	}
	present, err := Present(l)
	if err != nil || present == nil {
		return l, err
	}
	xs, ys = slices.Clone(xs), slices.Clone(ys)
	for i := range xs {
		if !present[i] && slices.Contains(suspects, [2]float64{xs[i], ys[i]}) {
			xs[i], ys[i] = math.NaN(), math.NaN()
		}
	}
	return ds.Placed(l, xs, ys), nil
}

// Placed gives a copy of a layer with other places, one for each sample.
func (ds Dimensions) Placed(l *transforms.Layer, xs, ys []float64) *transforms.Layer {
	moved := *l
	moved.Space[ds.Plane()[0]] = []data.Column{data.NewColumn(xs, l.Shape...)}
	moved.Space[ds.Plane()[1]] = []data.Column{data.NewColumn(ys, l.Shape...)}
	return &moved
}

// narrow gives a part that lies across the seam of its longitudes the span that holds it together.
func (ds Dimensions) narrow(p *Part, l *transforms.Layer) {
	side := ds.longitudeSide(l)
	if side < 0 || p.Form == Cells || !(p.Spans[side][1]-p.Spans[side][0] > 270) {
		return
	}
	var lons []float64
	for _, c := range ds.Places(l)[side] {
		lons = c.AppendFloats(lons)
	}
	widest := 180.0 // a few places all round the globe also leave a wide gap
	if p.Form == Mesh {
		widest = 300
	} else if p.Samples >= 1000 {
		widest = 240
	}
	if west, east := geo.Arc(lons); east > west && east-west <= widest {
		p.Spans[side] = [2]float64{west, east}
		p.Cells[side] = p.Spans[side]
		p.tidied = true
	}
}

// frameTidied frames the parts themselves, if the survey of the stored places would mislead.
func (e *Encoding) frameTidied(a *Axis, side int, cast Cast, span [2]float64) [2]float64 {
	subject := e.subject(cast)
	first := slices.IndexFunc(subject, func(p Part) bool { return p.tidied })
	if first < 0 || subject.any(func(p Part) bool { return !p.Still && !p.Form.Field() || math.IsNaN(p.Spans[side][0]) }) {
		return span
	}
	all := subject[first].Spans[side]
	middle := (all[0] + all[1]) / 2
	for _, p := range subject {
		own := p.Spans[side]
		if e.tiled(p) {
			own = p.Cells[side]
		}
		if a.Role == data.Longitude {
			shift := geo.Near((own[0]+own[1])/2, middle) - (own[0]+own[1])/2
			own = [2]float64{own[0] + shift, own[1] + shift}
		}
		all = union(all, own)
	}
	return all
}
