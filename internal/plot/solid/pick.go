package solid

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/render/raster3d"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/transforms"
)

// Pick finds the sample that shows at a position among the items that Draw gave, or gives nil. In a
// rectilinear 3-D grid that is the very place, with interpolated values. The marks highlight it.
func Pick(ctx context.Context, g *Geometry, items []scene.Item, e *encode.Encoding, at [2]float64) (*encode.Sample, []scene.Item, error) {
	world := items[slices.IndexFunc(items, func(item scene.Item) bool { _, ok := item.(*scene.World); return ok })].(*scene.World)
	return PickIn(ctx, g, world, (&box{sides: g.sides}).model(), e, at)
}

// PickIn is Pick for a world that has the geometry's objects alone, where some model puts its unit cube.
func PickIn(ctx context.Context, g *Geometry, world *scene.World, model geom.Matrix, e *encode.Encoding, at [2]float64) (*encode.Sample, []scene.Item, error) {
	hit, err := raster3d.Pick(ctx, world, at[0], at[1])
	if err != nil || hit == nil {
		return nil, nil, err
	}
	b := &builder{enc: e}
	l := g.layers[hit.Object]
	place := g.Objects[hit.Object].Model.Apply(hit.At)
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
	for vertex := range vertices(l) {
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
func (b *builder) interpolate(l *transforms.Layer, along []runner, place geom.Vec) (encode.Sample, error) {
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
		if !joined(l, i) {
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
