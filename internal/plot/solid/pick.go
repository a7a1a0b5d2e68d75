package solid

import (
	"math"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/transforms"
)

// Model maps the geometry's unit cube into the world that Draw gives.
func (g *Geometry) Model() geom.Matrix { return (&box{sides: g.sides}).model() }

// Pick gives the sample at a point of one of the geometry's objects, in a world where some model puts its
// unit cube. In a rectilinear 3-D grid that is the very place, with interpolated values. The marks highlight it.
func (g *Geometry) Pick(e *encode.Encoding, world *scene.World, model geom.Matrix, object int, at geom.Vec) (_ *encode.Sample, marks []scene.Item, err error) {
	b := &builder{enc: e}
	l := g.layers[object]
	place := g.Objects[object].Model.Apply(at)
	var s encode.Sample
	switch along := b.rectilinear(l); {
	case l.Crowded:
		s = encode.Sample{Layer: &transforms.Layer{Object: l.Object, Series: l.Series}, Place: b.coordinates(place)}
	case len(l.Shape) == 3 && along != nil:
		s, err = b.interpolate(l, along, place)
	default:
		s, place, err = b.nearestSample(l, place, g.sides)
	}
	x, y, _ := scene.NewLens(world.Camera).Project(model.Apply(place))
	return &s, []scene.Item{&scene.Group{Clip: world.Rect, Items: typeset.Highlight(typeset.Ring(typeset.At(x, y), 7))}}, err
}

// coordinates gives those of a place in the unit cube.
func (b *builder) coordinates(place geom.Vec) (values [3][]float64) {
	for i, axis := range b.enc.Axes {
		if axis.Reversed {
			place[i] = 1 - place[i]
		}
		values[i] = []float64{axis.Scale.Value(place[i])}
	}
	return values
}

func (b *builder) nearestSample(l *transforms.Layer, place, sides geom.Vec) (s encode.Sample, at geom.Vec, err error) {
	best := 0
	least := math.Inf(1)
	for vertex := range encode.Vertices(l) {
		i := 0
		for p := range b.placed(l, vertex) {
			var d float64
			for axis, side := range sides {
				step := side * (float64(p[axis]) - place[axis])
				d += step * step
			}
			if d < least {
				best = i
				least = d
				at = geom.Wide(p)
			}
			i++
		}
	}
	s, err = encode.SampleAt(l, best)
	if l.Placement != nil {
		s.Place = b.coordinates(at)
	}
	return s, at, err
}

// interpolate blends the samples around a place in a grid. Categories, and unjoined axes, take the nearest.
func (b *builder) interpolate(l *transforms.Layer, along []encode.Runner, place geom.Vec) (encode.Sample, error) {
	s := encode.Sample{Layer: l, Place: b.coordinates(place)}
	model := b.gridModel(l, along)
	inverse := model.Inverse()
	place = inverse.Apply(place)
	var start, count [3]int
	var past [3]float64 // how far the place is from start to the next sample
	for i, r := range along {
		places := b.places(l, r)
		for k := range len(places) - 1 {
			if t := (place[2-i] - places[k]) / (places[k+1] - places[k]); t >= 0 {
				start[i] = k
				past[i] = min(t, 1)
			}
		}
		count[i] = min(len(places), 2)
		if !encode.Joined(l, i) {
			past[i] = math.Round(past[i])
		}
	}
	for _, v := range l.Values {
		corners, err := v.Source.Read(start[:], count[:])
		if err != nil {
			return s, err
		}
		c := b.enc.Channel(v.Atom)
		sum := 0.0
		for corner := range 8 {
			weight := 1.0
			index := []int{corner >> 2, corner >> 1 & 1, corner & 1}
			for i, t := range past {
				if c != nil && c.Scale.Kind == scale.Category {
					t = math.Round(t)
				}
				weight *= [2]float64{1 - t, t}[index[i]]
			}
			if weight > 0 {
				sum += weight * corners.At(index...)
			}
		}
		s.Values = append(s.Values, sum)
	}
	return s, nil
}
