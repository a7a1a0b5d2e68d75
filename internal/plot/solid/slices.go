package solid

import (
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// slices draws a 3-D grid on planes: of its own samples where those will do, and else cut through its cells. Fill may be nil.
func (b *builder) slices(l *transforms.Layer, fill *encode.Channel) error {
	l = b.cropped(l, fill != nil && fill.Settings.Planes != nil)
	if l == nil {
		return nil
	}
	upright := encode.Runners(l) != nil && l.Placement == nil
	if fill != nil && fill.Has(mapping.Slices) && (!upright || fill.Settings.Planes != nil) {
		crossed, err := b.crossedCells(l, b.planes(fill))
		if err != nil {
			return err
		}
		return b.sections(crossed, fill)
	}
	// One pass over a compressed file is cheaper than three.
	whole, err := fits(l)
	if whole {
		l, err = loaded(l)
	}
	for axis := 0; axis < 3 && err == nil; axis++ {
		err = b.slice(l, axis, fill)
	}
	return err
}

func (b *builder) slice(l *transforms.Layer, axis int, fill *encode.Channel) error {
	at, within := b.crossing(l, axis)
	if !within {
		b.note(l, "the slice across %s misses it", b.enc.Axes[encode.Runners(l)[axis].Axis].Caption)
		return nil
	}
	cut, err := b.between(l, axis, at)
	if err != nil || len(cut.Shape) < 2 {
		return err
	}
	first := len(b.Objects)
	if encode.FlatAxis(cut) >= 0 && encode.Runners(cut) != nil {
		err = b.plane(cut, fill)
	} else {
		err = b.surface(cut, 0, fill)
	}
	if err != nil || b.exact {
		return err
	}
	for _, o := range b.Objects[first:] {
		o.Solid.(*scene.Mesh).Unlit = true
	}
	b.outline(cut)
	return nil
}

// crossing gives the fractional index of the slice across a grid's axis.
func (b *builder) crossing(l *transforms.Layer, axis int) (at float64, within bool) {
	along := encode.Runners(l)
	if along == nil || l.Placement != nil || b.through[along[axis].Axis] == (plane{}) {
		return float64(b.middle(l, axis)), true
	}
	r := along[axis]
	at = indexOf(r.States, b.through[r.Axis].point[r.Axis])
	if nearest := math.Round(at); !encode.Joined(l, axis) || math.Abs(at-nearest) < slack {
		at = nearest
	}
	return at, at >= 0 && at <= float64(len(r.States)-1)
}

// between gives the plane of a grid at a fractional index of one axis. Categories take the nearer sample.
func (b *builder) between(l *transforms.Layer, axis int, at float64) (*transforms.Layer, error) {
	whole, share := math.Modf(at)
	picks := thinned(l.Shape, slices.Max(l.Shape))
	picks[axis] = []int{int(whole)}
	cut, err := b.subset(l, picks)
	if err != nil || share == 0 {
		return cut, err
	}
	picks[axis][0]++
	next, err := b.subset(l, picks)
	if err != nil {
		return nil, err
	}
	r := encode.Runners(l)[axis]
	cut.Space[r.Axis] = []data.Column{data.Constant(topology.Blend(r.States[int(whole)], r.States[int(whole)+1], share), cut.Shape...)}
	for i, v := range cut.Values {
		low, err := cut.Load(v)
		if err != nil {
			return nil, err
		}
		high, err := next.Load(next.Values[i])
		if err != nil {
			return nil, err
		}
		own := share
		if c := b.enc.Channel(v.Atom); c != nil && c.Scale.Kind == scale.Category {
			own = math.Round(share)
		}
		values := low.AppendFloats(nil)
		for k, above := range high.Floats() {
			values[k] = topology.Blend(values[k], above, own)
		}
		cut.Values[i].Source = data.NewColumn(values, cut.Shape...)
	}
	return cut, nil
}

// middle returns the index of the plane that is drawn nearest to the middle of a grid's axis.
func (b *builder) middle(l *transforms.Layer, axis int) int {
	along := encode.Runners(l)
	if along == nil {
		return l.Shape[axis] / 2
	}
	places := b.places(l, along[axis])
	centre := (places[0] + places[len(places)-1]) / 2
	best := 0
	for i, p := range places {
		if math.Abs(p-centre) <= math.Abs(places[best]-centre) {
			best = i
		}
	}
	return best
}

// outline draws the rim of a slice and the lines where the other two cross it. Unlit planes of like
// colours would not be told apart without them.
func (b *builder) outline(cut *transforms.Layer) {
	lines := rims()
	for across := range 2 {
		row := func(i float64) [][3]float32 {
			picks := thinned(cut.Shape, 200)
			picks[across] = []int{int(i)}
			return b.positions(skeleton(cut, picks), 0)
		}
		appendPath(lines, row(0))
		if at, within := b.crossing(cut, across); within {
			path := row(at)
			for i, p := range row(math.Ceil(at)) {
				path[i] = geom.Wide(path[i]).Lerp(geom.Wide(p), at-math.Floor(at)).Narrow()
			}
			appendPath(lines, path)
		}
		appendPath(lines, row(float64(cut.Shape[across]-1)))
	}
	b.add(cut, lines)
}

func rims() *scene.Lines {
	return &scene.Lines{Width: 1, Colors: []color.NRGBA{palette.Mix(palette.Light.Muted, palette.Light.Grid, 0.6)}}
}
