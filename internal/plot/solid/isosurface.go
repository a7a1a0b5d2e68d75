package solid

import (
	"context"
	"errors"
	"image/color"
	"iter"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/isosurface"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// mostTriangles bounds the isosurfaces of one channel in a picture. Tests lower it.
var mostTriangles = 4 << 20

// levelSet is the isosurfaces of one channel of a 3-D grid, not yet extracted.
type levelSet struct {
	layer   *transforms.Layer
	channel *encode.Channel
	second  *encode.Channel // what colours them, if another channel does
	grid    isosurface.Grid
	index   Indexer // may be nil
	wide    bool    // its samples are read as float64
	between [2]int  // the first and last of its planes that are extracted
}

// secondChannel returns the scalar channel, if any, that colours the isosurfaces of a layer.
func secondChannel(e *encode.Encoding, l *transforms.Layer) *encode.Channel {
	for _, c := range e.All(l, mapping.Color, mapping.Bands) {
		if c.PaintsShells() {
			return c
		}
	}
	return nil
}

func (b *builder) levelSet(l *transforms.Layer, c *encode.Channel) *levelSet {
	s := &levelSet{layer: l, channel: c, index: b.index, second: secondChannel(b.enc, l), between: [2]int{0, l.Shape[0] - 1}}
	s.grid.Size = [3]int{l.Shape[2], l.Shape[1], l.Shape[0]}
	if along := b.rectilinear(l); along != nil {
		for i, r := range along {
			s.grid.Axes[2-i] = b.places(l, r)
		}
		if model := b.gridModel(l, along); model != geom.Identity() {
			s.grid.Transform = (*[3][4]float64)(&model)
		}
		return s
	}
	s.grid.Point = func(i, j, k int) [3]float64 {
		var p geom.Vec
		for axis, columns := range l.Space {
			if columns != nil {
				p[axis] = columns[0].At(k, j, i)
			}
		}
		p = b.locate(l, p)
		if !finite(p.Narrow()) {
			return p.Times(math.NaN())
		}
		return p
	}
	return s
}

// pieces extracts the surfaces as the samples stream past.
func (s *levelSet) pieces(ctx context.Context, normals bool) iter.Seq2[isosurface.Piece, error] {
	return func(yield func(isosurface.Piece, error) bool) {
		if s.between[0] == s.between[1] {
			return
		}
		options := isosurface.Options{Levels: s.channel.Levels, Normals: normals}
		if s.channel.Settings.Classic {
			options.Method = isosurface.Classic
		}
		samples, err := s.samplesOf(ctx, s.channel)
		if s.channel.Settings.ByOrder {
			options.Values = isosurface.StreamOrder()
		} else if s.second != nil && err == nil {
			options.Values, err = s.samplesOf(ctx, s.second)
		}
		if err != nil {
			yield(isosurface.Piece{}, err)
			return
		}
		isosurface.PiecesBetween(ctx, s.grid, samples, options, s.between[0], s.between[1])(yield)
	}
}

// color returns that of a vertex of a surface, where the extraction gave it a value.
func (s *levelSet) color(value float32) color.NRGBA {
	v := float64(value)
	switch {
	case s.channel.Settings.ByOrder:
		return s.channel.Map.At(v)
	case math.IsNaN(v):
		return color.NRGBA{0xb0, 0xb0, 0xb0, 0xff}
	case s.second.Scale.Kind == scale.Category:
		return s.second.Color(math.Round(v))
	}
	return palette.Fade(s.second.Color(v), s.second.Alpha(v))
}

// opacity is that of one level's surface. By default each is more opaque than the one around it, and
// the innermost is solid. Inwards is away from zero if there are levels on both sides of it, and else upwards.
func (s *levelSet) opacity(level int) float64 {
	levels := s.channel.Levels
	if s.channel.Translucent() {
		return s.channel.Alpha(levels[level])
	}
	depth, nested := level, len(levels)
	if negative, _ := slices.BinarySearch(levels, 0); negative > 0 && negative < len(levels) {
		depth, nested = level-negative, len(levels)-negative
		if level < negative {
			depth, nested = negative-1-level, negative
		}
	}
	if depth == nested-1 {
		return 1
	}
	return (0.2 + 0.3*float64(depth)/float64(nested-1)) / math.Sqrt(float64(nested-1))
}

// isosurfaces draws a channel's levels.
func (b *builder) isosurfaces(l *transforms.Layer, c *encode.Channel) error {
	if !c.Surveyed || c.Extent.Count > 0 {
		b.remark = "no isosurface"
	}
	l = b.cropped(l, true)
	if l == nil || len(c.Levels) == 0 {
		return nil
	}
	set := b.levelSet(l, c)
	welds, err := b.collect(set)
	if errors.Is(err, errMixedTypes) {
		set.wide = true
		welds, err = b.collect(set)
	}
	for i, w := range welds {
		if !w.crossed {
			b.note(l, "%s does not cross the level %s", c.Name(), c.Text(c.Levels[i]))
		}
		w.dropRepeats()
		m := w.Mesh // without the weld's tables
		m.Film = true
		if m.Colors == nil {
			m.Colors = []color.NRGBA{palette.Fade(c.LevelColor(i), set.opacity(i))}
		}
		b.add(l, &m)
	}
	return err
}

// collect gives the surface at each level, coarsened as often as they come to have too many triangles.
func (b *builder) collect(s *levelSet) ([]weld, error) {
	const shrink = 0.75 // of the cells along an axis, which leaves a little over half of the triangles
	welds := make([]weld, len(s.channel.Levels))
	most := budget.Cap(mostTriangles, shapeBytes)
	size := func() (n int) {
		for i := range welds {
			n += welds[i].size()
		}
		return n
	}
	cells := float64(slices.Max(s.layer.Shape))
	triangles := 0
	makeRoom := func(more int) {
		for size()+more > most && cells > 1 {
			cells = cells * shrink
			more = more / 2
			for i := range welds {
				welds[i].coarsen(b.sides.Times(cells))
			}
		}
	}
	for piece, err := range s.pieces(b.ctx, true) {
		if err != nil {
			return nil, err
		}
		triangles += len(piece.Triangles) / 3
		if welds[0].inCell == nil {
			makeRoom(len(piece.Triangles) / 3) // one piece may be too much by itself
		}
		opacity := s.opacity(piece.Surface)
		welds[piece.Surface].add(piece, func(value float32) color.NRGBA { return palette.Fade(s.color(value), opacity) })
		makeRoom(0)
	}
	if welds[0].inCell != nil {
		b.note(s.layer, "the %d triangles of %s are simplified, to bound memory, so detail under 1/%.0f of the box is lost; narrow the range of an axis to see it",
			triangles, s.channel.Name(), cells)
	}
	return welds, nil
}
