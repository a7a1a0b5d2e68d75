package solid

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// stage is a frame in the cube from −1 to 1, with the dimensions that it needs.
type stage struct {
	frame transforms.Frame
	dims  encode.Dimensions
	theme palette.Theme
}

func newStage(layers ...*transforms.Layer) *stage {
	s := &stage{frame: transforms.Frame{Layers: layers}, theme: palette.Light}
	for axis := range 3 {
		name := "p." + "xyz"[axis:axis+1]
		s.dims = append(s.dims, &transforms.Dimension{Atom: mapping.Axis(axis), Names: []string{name}, Components: 1, Limits: [2]float64{-1, 1}})
	}
	for i, l := range layers {
		l.Object = fmt.Sprint("object", i)
		for _, v := range l.Values {
			if s.dims.Of(v.Atom) == nil {
				s.dims = append(s.dims, &transforms.Dimension{Atom: v.Atom.Whole(), Names: []string{"v"}, Limits: [2]float64{math.NaN(), math.NaN()}})
			}
			s.dims.Of(v.Atom).Components = max(v.Atom.Part, 1)
		}
	}
	return s
}

// with changes the settings of Rn.
func (s *stage) with(n int, settings mapping.Settings) *stage {
	s.dims.Of(mapping.R(n)).Settings = settings
	return s
}

func as(ways ...mapping.As) mapping.Settings { return mapping.Settings{As: ways} }

func contoured(levels ...float64) mapping.Settings {
	return mapping.Settings{As: []mapping.As{mapping.Contour}, Levels: levels}
}

func (s *stage) encoding(t testing.TB) *encode.Encoding {
	t.Helper()
	extents := transforms.Extents{}
	for _, d := range s.dims[3:] {
		var all []float64
		for _, l := range s.frame.Layers {
			if c := (&encode.Channel{Dimension: d}); encode.Components(l, c) != nil {
				all = append(all, must(encode.Scalars(l, c))...)
			}
		}
		span := encode.Span(all)
		extents[d.Atom] = transforms.Extent{Count: len(all), Min: span[0], Max: span[1], Low: span[0], High: span[1], MinPositive: max(span[0], 1e-3)}
	}
	return must(encode.New(s.dims, encode.Cast{}.Add(s.dims, &s.frame), extents, encode.Style{Theme: s.theme}))
}

func (s *stage) geometry(t testing.TB) *Geometry {
	t.Helper()
	return must(Extract(t.Context(), &s.frame, s.encoding(t), nil))
}

var testArea = scene.Rect{Left: 4, Top: 4, Right: 316, Bottom: 276}

func (s *stage) picture(t testing.TB) *image.RGBA {
	t.Helper()
	items := Draw(s.geometry(t), s.encoding(t), View{}, testArea)
	return must(raster.Draw(t.Context(), &scene.Scene{Width: 320, Height: 280, Background: s.theme.Background, Items: items}, 1))
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func steps(n int) []float64 {
	states := make([]float64, n)
	for i := range states {
		states[i] = 2*float64(i)/float64(n-1) - 1
	}
	return states
}

// gridLayer has n joined samples along each of the given axes of space, slowest first.
func gridLayer(n int, axes ...int) *transforms.Layer {
	l := &transforms.Layer{Shape: slices.Repeat([]int{n}, len(axes)), Joined: slices.Repeat([]bool{true}, len(axes))}
	for i, axis := range axes {
		runAlong(l, i, axis, steps(n))
	}
	return l
}

func runAlong(l *transforms.Layer, index, axis int, states []float64) {
	from := slices.Repeat([]int{-1}, len(l.Shape))
	from[index] = 0
	l.Space[axis] = []data.Column{data.NewColumn(states).Arrange(from, l.Shape)}
}

// computed evaluates a function at each sample of a layer.
func computed(l *transforms.Layer, f func(p geom.Vec) float64) data.Column {
	places := make([]geom.Vec, encode.Samples(l))
	for axis, columns := range l.Space {
		if columns != nil {
			for i, v := range columns[0].Floats() {
				places[i][axis] = v
			}
		}
	}
	values := make([]float64, len(places))
	for i, p := range places {
		if l.Placement != nil {
			p = l.Placement.Apply(p)
		}
		values[i] = f(p)
	}
	return data.NewColumn(values, l.Shape...)
}

// valued gives a layer the next range atom: a scalar, or a vector if there are several functions.
func valued(l *transforms.Layer, parts ...func(p geom.Vec) float64) *transforms.Layer {
	atom := mapping.R(1)
	if n := len(l.Values); n > 0 {
		atom.N += l.Values[n-1].Atom.N
	}
	for i, f := range parts {
		if len(parts) > 1 {
			atom.Part = i + 1
		}
		l.Values = append(l.Values, transforms.Value{Atom: atom, Source: computed(l, f)})
	}
	return l
}

// raised makes a height surface of a grid over X and Y.
func raised(l *transforms.Layer, height func(p geom.Vec) float64) *transforms.Layer {
	l.Space[2] = []data.Column{computed(l, height)}
	return l
}

// listLayer has one sample for each list of vertices.
func listLayer(joined bool, samples ...[]geom.Vec) *transforms.Layer {
	l := &transforms.Layer{Shape: []int{len(samples)}, Joined: []bool{joined}}
	for axis := range 3 {
		for vertex := range samples[0] {
			column := make([]float64, len(samples))
			for i, s := range samples {
				column[i] = s[vertex][axis]
			}
			l.Space[axis] = append(l.Space[axis], data.NewColumn(column))
		}
	}
	return l
}

func helix(n int, joined bool) *transforms.Layer {
	var samples [][]geom.Vec
	for _, z := range steps(n) {
		samples = append(samples, []geom.Vec{{0.8 * math.Cos(7*z), 0.8 * math.Sin(7*z), 0.9 * z}})
	}
	return listLayer(joined, samples...)
}

func coordinate(axis int) func(geom.Vec) float64 {
	return func(p geom.Vec) float64 { return p[axis] }
}

func hill(p geom.Vec) float64 { return 1.7*math.Exp(-3*p.Dot(p)) - 0.75 }

func ball(p geom.Vec) float64 { return max(1-p.Len(), 0) }

func twins(p geom.Vec) float64 {
	a, b := p.Sub(geom.Vec{0.4, 0, 0.2}), p.Sub(geom.Vec{-0.4, 0, -0.2})
	return math.Exp(-7*a.Dot(a)) + 0.7*math.Exp(-7*b.Dot(b))
}

func swirl(l *transforms.Layer) *transforms.Layer {
	return valued(l, func(p geom.Vec) float64 { return -p[1] }, coordinate(0), func(geom.Vec) float64 { return 0.25 })
}
