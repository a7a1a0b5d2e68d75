package solid

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

const crowdedBins = 96 // on each axis

// crowd draws a mark for each bin that holds any of the crowded marks.
func (b *builder) crowd(l *transforms.Layer) error {
	if b.exact {
		return nil
	}
	b.note(l, "its %d marks are too many to tell apart, so they are combined in %d bins along each axis", encode.Samples(l), crowdedBins)
	if !slices.ContainsFunc(l.Values, func(v transforms.Value) bool { return b.enc.Channel(v.Atom) != nil }) {
		b.swarm(l)
		return nil
	}
	binned, err := l.Bin(b.ctx, Bins(b.enc))
	if err != nil {
		return err
	}
	if b.enc.Find(l, mapping.Contour, mapping.Slices, mapping.Vector, mapping.Streamline) != nil {
		return b.layer(binned)
	}
	return b.marks(binned)
}

// Bins returns those in which crowded marks are combined.
func Bins(e *encode.Encoding) (bins [3]transforms.Bins) {
	for i, a := range e.Axes {
		bins[i] = a.Bins(crowdedBins)
	}
	return bins
}

// swarm draws crowded marks that have no values. A bin's mark is at the mean of those in it, and is as
// opaque as they would be together if each were faint, so that the dense parts show through the rest.
func (b *builder) swarm(l *transforms.Layer) {
	type bin struct {
		sum   [3]float32
		count float32
	}
	bins := make([]bin, crowdedBins*crowdedBins*crowdedBins)
	fullest := float32(1)
	for p := range b.placed(l, 0) {
		if inside(p) {
			at := 0
			for _, f := range p {
				at = at*crowdedBins + min(int(f*crowdedBins), crowdedBins-1)
			}
			bins[at] = bin{geom.Wide(bins[at].sum).Add(geom.Wide(p)).Narrow(), bins[at].count + 1}
			fullest = max(fullest, bins[at].count)
		}
	}
	balls := &scene.Balls{Radii: []float32{1.6}}
	colour := b.enc.SeriesColor(l)
	for _, bin := range bins {
		if bin.count > 0 {
			density := math.Sqrt(float64(bin.count / fullest))
			balls.Centres = append(balls.Centres, geom.Wide(bin.sum).Times(1/float64(bin.count)).Narrow())
			balls.Colors = append(balls.Colors, palette.Fade(palette.Mix(colour, b.enc.Theme.Ink, 0.8*density), 0.1+0.7*density*density))
		}
	}
	b.add(l, balls)
}
