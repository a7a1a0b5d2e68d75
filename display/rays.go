package display

import (
	"context"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/render/raster3d"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/transforms"
)

// What the solids of a frame need of the renderer, which plot may not import.

// extractSolid builds the solids of a layer, and finds the parts of its volumes that rays may skip.
func extractSolid(ctx context.Context, s solid.Setting, l *transforms.Layer, rank int, e *encode.Encoding, index solid.Indexer) (*solid.Geometry, error) {
	g, err := s.Extract(ctx, l, rank, e, index)
	for i := 0; err == nil && i < len(g.Objects); i++ {
		if v, ok := g.Objects[i].Solid.(*scene.Volume); ok {
			v.Peaks, err = raster3d.Peaks(ctx, v)
		}
	}
	return g, err
}

// pickSolid finds the sample that shows at a position, or gives nil. The world has the geometry's objects
// alone, and the model puts its unit cube there.
func pickSolid(ctx context.Context, g *solid.Geometry, world *scene.World, model geom.Matrix, e *encode.Encoding, at [2]float64) (*encode.Sample, []scene.Item, error) {
	hit, err := raster3d.Pick(ctx, world, at[0], at[1])
	if err != nil || hit == nil {
		return nil, nil, err
	}
	return g.Pick(e, world, model, hit.Object, hit.At)
}
