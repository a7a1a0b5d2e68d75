package solid

import (
	"image/color"
	"math"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

const (
	lineWidth = 1.9  // points
	mostTags  = 2000 // more could not fit on any page
)

// annotations draws marks, on a layer that has none yet, if a channel sizes them; and else only its labels.
func (b *builder) annotations(l *transforms.Layer) error {
	if b.marked || b.enc.Find(l, mapping.Size, mapping.Label) == nil {
		return nil
	}
	if all := encode.Samples(l); len(l.Shape) > 1 {
		var err error
		l, err = b.subset(l, thinned(l.Shape, longestSide(l.Shape, 8000)))
		if err != nil {
			return err
		}
		if encode.Samples(l) < all {
			b.note(l, "only %d of its %d samples have marks", encode.Samples(l), all)
		}
	}
	if b.enc.Find(l, mapping.Size) != nil {
		return b.marks(l)
	}
	return b.labels(l, b.positions(l, 0), nil)
}

// marks draws a ball at each sample.
func (b *builder) marks(l *transforms.Layer) error {
	if b.exact {
		return nil
	}
	colors, err := b.enc.Paint(l)
	if err != nil {
		return err
	}
	b.marked = true
	points := b.positions(l, 0)
	radii := make([]float32, len(colors))
	shown := 0
	for i, p := range points {
		if colors[i].A > 0 && inside(p) {
			radii[i] = 1
			shown++
		}
	}
	if err := b.size(l, radii, shown); err != nil {
		return err
	}
	balls := &scene.Balls{}
	for i, r := range radii {
		if r > 0 {
			balls.Centres = append(balls.Centres, points[i])
			balls.Radii = append(balls.Radii, r)
			balls.Colors = append(balls.Colors, colors[i])
		}
	}
	b.add(l, balls)
	return b.labels(l, points, radii)
}

// size multiplies each radius by what its sample's value says, or else by one that suits the number of marks.
func (b *builder) size(l *transforms.Layer, radii []float32, shown int) error {
	c := b.enc.Find(l, mapping.Size)
	if c == nil {
		// Steps of a factor of four keep the size still while the number changes a little between frames.
		level := math.Round(math.Log2(float64(shown+1)) / 2)
		radius := float32(min(max(8.4-0.85*level, 1.6), 6))
		for i := range radii {
			radii[i] *= radius
		}
		return nil
	}
	values, err := encode.Scalars(l, c)
	for i, v := range values {
		radii[i] *= float32(c.Radius(v))
	}
	return err
}

// labels tags the samples of a layer that has a channel for it. Radii are those of their marks, or nil.
func (b *builder) labels(l *transforms.Layer, points [][3]float32, radii []float32) error {
	for _, c := range b.enc.All(l, mapping.Label) {
		values, err := encode.Scalars(l, c)
		if err != nil {
			return err
		}
		for _, i := range spread(len(values), mostTags) {
			if !math.IsNaN(values[i]) && inside(points[i]) {
				t := tag{text: c.Text(values[i]), at: geom.Wide(points[i])}
				if radii != nil && radii[i] > 0 {
					t.radius = float64(radii[i])
				}
				b.tags = append(b.tags, t)
			}
		}
	}
	return nil
}

// paths joins each sample to the next on its path. A sample with no neighbour gets a dot.
func (b *builder) paths(l *transforms.Layer) error {
	if b.exact {
		return nil
	}
	colors, err := b.enc.Paint(l)
	if err != nil {
		return err
	}
	lines := &scene.Lines{Points: b.positions(l, 0), Colors: colors, Width: lineWidth}
	if encode.FlatAxis(l) < 0 && len(l.Runs) < 50 && len(l.Shape) == 1 && len(colors) < 3000 {
		lines.Width = 2.6
		lines.Lit = true // shading shows which strand is in front
	}
	if i := b.enc.SeriesOf(l); i < 0 || b.enc.Series[i].Backdrop {
		lines.Width = 1
		lines.Lit = false
	}
	shows := showing(lines.Points, colors)
	linked := make([]bool, len(colors))
	turns := [2]float64{b.turn(l, 0), b.turn(l, 1)}
	leaps := func(i, j, axis int) bool {
		return turns[axis] > 0 && math.Abs(float64(lines.Points[i][axis]-lines.Points[j][axis])) > turns[axis]/2
	}
	for i, j := range encode.Links(l) {
		if !shows(i) || !shows(j) {
			continue
		}
		linked[i], linked[j] = true, true
		if !leaps(i, j, 0) && !leaps(i, j, 1) {
			lines.Ends = append(lines.Ends, uint32(i), uint32(j))
		}
	}
	dots := &scene.Balls{Radii: []float32{2.5}}
	for i, p := range lines.Points {
		if !linked[i] && shows(i) && inside(p) {
			dots.Centres = append(dots.Centres, p)
			dots.Colors = append(dots.Colors, colors[i])
		}
	}
	b.add(l, lines)
	b.add(l, dots)
	return nil
}

// showing tells whether a sample has both a place and a colour.
func showing(points [][3]float32, colors []color.NRGBA) func(i int) bool {
	return func(i int) bool { return colors[i] != color.NRGBA{} && finite(points[i]) }
}
