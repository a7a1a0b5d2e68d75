package display

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

func solidBins(e *encode.Encoding) [3]transforms.Bins { return solid.Bins(e) }

// drawSolid draws a panel of three dimensions.
func (st *stage) drawSolid(ctx context.Context, panel int) (items []scene.Item, notes []string, err error) {
	g, err := st.solids(ctx, panel)
	if err != nil {
		return nil, nil, err
	}
	items = solid.Draw(g, st.encoding, st.look(), st.layout.Areas[panel])
	st.drawn[panel] = drawing{geometry: g, items: items}
	return items, g.Notes, nil
}

func (st *stage) look() solid.View {
	look := solid.View{Camera: st.state.Camera, Turn: st.state.Turn, Lettered: st.layout.Lettered()}
	if st.coarse {
		look.Quality = scene.Coarse
	}
	return look
}

// solids extracts the geometry of each layer that shows. Hidden ones still shape the box, so that it holds still.
func (st *stage) solids(ctx context.Context, panel int) (*solid.Geometry, error) {
	setting := solid.NewSetting(st.frames[panel], st.encoding, st.state.Camera.Aspect)
	var parts []*solid.Geometry
	for rank, l := range st.frames[panel].Layers {
		if slices.Contains(st.state.Hidden, l.Object) {
			continue
		}
		part, err := st.solid(ctx, panel, rank, setting)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return setting.Join(parts), nil
}

// solid extracts one layer. For a coarse picture it simplifies the fine geometry if that is known, and
// else extracts a sketch of the layer.
func (st *stage) solid(ctx context.Context, panel, rank int, setting solid.Setting) (*solid.Geometry, error) {
	whole := st.frames[panel].Layers[rank]
	graph := st.view.graph
	at := st.siteOf(panel, whole)
	extract := func(at site, l *transforms.Layer) dataflow.Node[*solid.Geometry] {
		return dataflow.Node[*solid.Geometry]{
			Kind: extractNode, Site: at, Inputs: [...]any{l, rank, setting, st.style(l), st.levels(l, mapping.Contour, mapping.Bands)},
			Fire: func(*solid.Geometry) (*solid.Geometry, error) {
				return extractSolid(ctx, setting, l, rank, st.encoding, st.volumeIndexer(ctx, at, l))
			},
			Bytes: geometryBytes,
		}
	}
	fine := extract(at, whole)
	if !st.coarse {
		return fine.Output(ctx, graph)
	}
	coarse := at
	coarse.coarse = true
	small, err := dataflow.Node[*transforms.Layer]{
		Kind: sketchNode, Site: coarse, Inputs: whole, Bytes: layerBytes,
		Fire: func(*transforms.Layer) (*transforms.Layer, error) { return solid.Sketch(ctx, whole, st.encoding) },
	}.Output(ctx, graph)
	if err != nil {
		return nil, err
	}
	if small != whole && !fine.Known(graph) {
		return extract(coarse, small).Output(ctx, graph)
	}
	g, err := fine.Output(ctx, graph)
	if err != nil {
		return nil, err
	}
	return dataflow.Node[*solid.Geometry]{
		Kind: sketchNode, Site: at, Inputs: g,
		Fire:  func(*solid.Geometry) (*solid.Geometry, error) { return g.Simplified(), nil },
		Bytes: func(simple *solid.Geometry) int64 { return geometryBytes(simple) + geometryBytes(g) }, // its inputs keep g alive
	}.Output(ctx, graph)
}

func geometryBytes(g *solid.Geometry) int64 { return dataflow.Bytes(g.Objects) }

// volumeIndexer keeps a layer's volumes in memory, each if it takes at most half the budget.
func (st *stage) volumeIndexer(ctx context.Context, at site, l *transforms.Layer) solid.Indexer {
	graph := st.view.graph
	if graph.Budget() == 0 {
		return nil
	}
	return func(atom mapping.Atom, build func(room int64) (solid.Indexed, error)) (solid.Indexed, error) {
		at := at
		at.atom = atom
		return dataflow.Node[solid.Indexed]{
			Kind: indexNode, Site: at, Inputs: [...]any{l, atom, st.window()},
			Fire:  func(solid.Indexed) (solid.Indexed, error) { return build(graph.Budget() / 2) },
			Bytes: func(volume solid.Indexed) int64 { return volume.Bytes },
		}.Output(ctx, graph)
	}
}
