package solid

import (
	"math"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

func apart(l *transforms.Layer, axes ...int) *transforms.Layer {
	for _, axis := range axes {
		l.Joined[axis] = false
	}
	return l
}

func oblique(l *transforms.Layer) *transforms.Layer {
	l.Placement = &data.Affine{{0.6, -0.35, 0, 0}, {0.35, 0.6, 0, 0}, {0.2, 0, 0.7, 0}}
	return l
}

func holed(p geom.Vec) float64 {
	if p.Sub(geom.Vec{0.3, -0.4, 0}).Len() < 0.25 {
		return math.NaN()
	}
	return hill(p)
}

func shapesStage() *stage {
	return newStage(
		listLayer(false,
			[]geom.Vec{{-0.9, -0.9, -0.9}, {0, -0.9, -0.9}, {-0.5, 0, -0.9}, {-0.5, -0.6, 0.2}},
			[]geom.Vec{{0.2, 0, -0.8}, {0.9, 0, 0}, {0.9, 0, -0.8}, {0.2, 0, 0}},
			[]geom.Vec{{0, 0, 0.3}, {0.4, 0.4, 0.5}, {0.8, 0.8, 0.7}, {0.2, 0.2, 0.4}},
			[]geom.Vec{{0.7, -0.7, -0.7}, {0.7, -0.7, -0.7}, {0.7, -0.7, -0.7}, {0.7, -0.7, -0.7}}),
		listLayer(true,
			[]geom.Vec{{-0.9, 0.5, 0.2}, {-0.9, 0.5, 0.5}}, []geom.Vec{{-0.5, 0.8, 0.1}, {-0.5, 0.8, 0.9}}, []geom.Vec{{0, 0.5, 0.6}, {0, 0.5, 0.8}}))
}

func overlayStage() *stage {
	curve := gridLayer(30, 2)
	curve.Space[0] = []data.Column{computed(curve, hill)}
	return newStage(raised(gridLayer(24, 1, 0), func(p geom.Vec) float64 { return hill(p)/2 + 0.4 }), valued(gridLayer(6, 1, 0), coordinate(0)), curve)
}

func darkStage() *stage {
	s := newStage(valued(raised(gridLayer(24, 1, 0), hill), coordinate(2)))
	s.theme = palette.Dark
	s.dims[0].Limits, s.dims[2].Limits = [2]float64{1, -1}, [2]float64{-1, 0.5}
	return s
}

func TestPictures(t *testing.T) {
	cube := func(n int) *transforms.Layer { return gridLayer(n, 2, 1, 0) }
	square := func(n int) *transforms.Layer { return gridLayer(n, 1, 0) }
	byOrder := contoured(0.3)
	byOrder.ByOrder = true
	for name, s := range map[string]*stage{
		"marks":     newStage(valued(valued(helix(24, false), coordinate(2)), coordinate(0))).with(2, as(mapping.Size, mapping.Opacity)),
		"labels":    newStage(valued(helix(9, false), coordinate(2))).with(1, as(mapping.Label)),
		"path":      newStage(valued(helix(120, true), coordinate(2))),
		"waterfall": newStage(apart(raised(square(13), hill), 0)),
		"bars":      newStage(apart(raised(square(7), hill), 0, 1)),
		"surface":   newStage(raised(square(33), holed)),
		"bands":     newStage(valued(raised(square(25), hill), coordinate(2))).with(1, as(mapping.Bands, mapping.Contour)),
		"contours":  newStage(valued(square(25), twins)).with(1, contoured(0.1, 0.3, 0.5)),
		"overlay":   overlayStage(),
		"dark":      darkStage(),
		"shapes":    shapesStage(),
		"voxels":    newStage(valued(apart(cube(5), 0, 1, 2), func(p geom.Vec) float64 { return math.Sqrt(1.3 - p.Dot(p)) })),
		"stack":     newStage(valued(apart(cube(4), 0), coordinate(1))),
		"nested":    newStage(valued(cube(28), twins)).with(1, contoured(0.1, 0.3, 0.6)),
		"second":    newStage(valued(valued(cube(24), twins), coordinate(2))).with(1, contoured(0.2)),
		"order":     newStage(valued(cube(24), ball)).with(1, byOrder),
		"volume":    newStage(valued(cube(24), twins)),
		"maximum":   newStage(valued(oblique(cube(24)), twins)).with(1, mapping.Settings{Maximum: true}),
		"slices":    newStage(valued(cube(15), twins)).with(1, as(mapping.Slices)),
		"banded":    newStage(valued(cube(15), twins)).with(1, as(mapping.Slices, mapping.Bands)),
		"rgb":       newStage(valued(cube(20), ball, coordinate(1), coordinate(2))).with(1, as(mapping.RGB)),
		"vectors":   newStage(swirl(cube(6))).with(1, as(mapping.Vector, mapping.Color)),
		"flow":      newStage(swirl(cube(8))).with(1, as(mapping.Streamline, mapping.Color)),
		"flatflow":  newStage(swirl(raised(square(16), hill))).with(1, as(mapping.Streamline)),
	} {
		t.Run(name, func(t *testing.T) { golden.Check(t, name, s.picture(t)) })
	}
}
