package display

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/plot/worlds"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// solidPanels have three axes.
type solidPanels struct {
	layered
	geometries []*solid.Geometry
	drawn      []placed
}

// placed is the geometry of one panel alone, where it was drawn.
type placed struct {
	world *scene.World
	model geom.Matrix
}

func (p *solidPanels) prepare(ctx context.Context) error {
	p.drawn = make([]placed, len(p.frames))
	if !p.counted() {
		return nil
	}
	return p.bin(ctx, solid.Bins(p.encoding))
}

func (p *solidPanels) draw(ctx context.Context) (drawing, error) {
	if _, err := p.typical(ctx); err != nil {
		return drawing{}, err
	}
	d, err := p.drawAll(ctx, func(panel int, area scene.Rect) ([]scene.Item, error) {
		g := p.geometries[panel]
		items := solid.Draw(g, p.encoding, p.look(), area)
		for _, item := range items {
			if world, ok := item.(*scene.World); ok {
				p.drawn[panel] = placed{world, g.Model()}
			}
		}
		return items, nil
	})
	d.notes = p.notes()
	return d, err
}

func (p *solidPanels) drawIn(_ context.Context, l *worlds.Layout) (drawing, error) {
	for panel, w := range l.Leaves {
		p.drawn[panel] = placed{&scene.World{Rect: l.Main, Camera: l.Camera, Objects: l.Holding(w, p.geometries[panel])}, w.Model}
	}
	d, err := p.keyed(l.DrawSolids(p.geometries), l.Leaves[0].Card)
	d.notes = p.notes()
	return d, err
}

// typical extracts the geometry of every panel. It gives one that is not empty, and so knows what proportions suit all.
func (p *solidPanels) typical(ctx context.Context) (_ *solid.Geometry, err error) {
	p.geometries, err = eachPanel(ctx, p.stage, func(i int) (*solid.Geometry, error) { return p.solids(ctx, i) })
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(p.geometries, func(g *solid.Geometry) bool { return len(g.Objects) > 0 })
	return p.geometries[max(i, 0)], nil
}

func (p *solidPanels) notes() (notes []string) {
	for _, g := range p.geometries {
		notes = appendNew(notes, g.Notes...)
	}
	return notes
}

func (st *stage) look() solid.View {
	look := solid.View{Camera: st.state.Camera, Turn: st.state.Turn, Lettered: st.layout.Lettered()}
	if st.coarse {
		look.Quality = scene.Coarse
	}
	return look
}

// solids extracts the geometry of each layer that shows. Hidden ones still shape the box, so that it holds still.
func (p *solidPanels) solids(ctx context.Context, panel int) (*solid.Geometry, error) {
	setting := solid.NewSetting(p.frames[panel], sliced(p.encoding, p.through), p.state.Camera.Aspect)
	var parts []*solid.Geometry
	for rank, l := range p.frames[panel].Layers {
		if slices.Contains(p.state.Hidden, l.Object) {
			continue
		}
		part, err := p.solid(ctx, panel, rank, setting)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	floor, err := p.floor(ctx, setting, len(p.frames[panel].Layers))
	if floor != nil {
		parts = append(parts, floor)
	}
	return setting.Join(parts), err
}

// solid extracts one layer. For a coarse picture it simplifies the fine geometry if that is known, and
// else extracts a sketch of the layer.
func (p *solidPanels) solid(ctx context.Context, panel, rank int, setting solid.Setting) (*solid.Geometry, error) {
	whole := p.frames[panel].Layers[rank]
	graph := p.view.graph
	at := p.siteOf(panel, whole)
	extract := func(at site, l *transforms.Layer) dataflow.Node[*solid.Geometry] {
		in := p.styled(l, mapping.Contour, mapping.Bands)
		in.rank = rank
		in.box = setting
		return dataflow.Node[*solid.Geometry]{
			Kind: extractNode, Site: at, Inputs: in,
			Fire: func(*solid.Geometry) (*solid.Geometry, error) {
				held, err := p.held(ctx, at, l)
				if err != nil {
					return nil, err
				}
				return extractSolid(ctx, setting, held, rank, p.encoding, p.volumeIndexer(ctx, at, l))
			},
			Bytes: geometryBytes,
		}
	}
	fine := extract(at, whole)
	if !p.coarse {
		return fine.Output(ctx, graph)
	}
	coarse := at
	coarse.coarse = true
	small, err := dataflow.Node[*transforms.Layer]{
		Kind: sketchNode, Site: coarse, Inputs: inputs{from: whole}, Bytes: layerBytes,
		Fire: func(*transforms.Layer) (*transforms.Layer, error) { return solid.Sketch(ctx, whole, p.encoding) },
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
		Kind: sketchNode, Site: at, Inputs: inputs{from: g},
		Fire:  func(*solid.Geometry) (*solid.Geometry, error) { return g.Simplified(), nil },
		Bytes: func(simple *solid.Geometry) int64 { return geometryBytes(simple) + geometryBytes(g) }, // its inputs keep g alive
	}.Output(ctx, graph)
}

// held gives a layer with its volumes in memory, if they are a small part of the budget, so that no restyle reads them again.
func (p *solidPanels) held(ctx context.Context, at site, l *transforms.Layer) (*transforms.Layer, error) {
	const usualBytes = 4
	if len(l.Shape) < 3 || usualBytes*float64(encode.Samples(l))*float64(len(l.Values)) > float64(p.view.graph.Budget()/4) {
		return l, nil
	}
	load := func(*transforms.Layer) (_ *transforms.Layer, err error) {
		loaded := *l
		loaded.Values = slices.Clone(l.Values)
		for i := 0; i < len(l.Values) && err == nil; i++ {
			loaded.Values[i].Source, err = l.Load(l.Values[i])
		}
		return &loaded, err
	}
	return dataflow.Node[*transforms.Layer]{Kind: holdNode, Site: at, Inputs: inputs{from: l}, Fire: load, Bytes: layerBytes}.Output(ctx, p.view.graph)
}

func geometryBytes(g *solid.Geometry) int64 { return dataflow.Bytes(g.Objects) }

// volumeIndexer keeps a layer's volumes in memory, each if it takes at most half the budget.
func (p *solidPanels) volumeIndexer(ctx context.Context, at site, l *transforms.Layer) solid.Indexer {
	graph := p.view.graph
	if graph.Budget() == 0 {
		return nil
	}
	return func(atom mapping.Atom, build func(room int64) (solid.Indexed, error)) (solid.Indexed, error) {
		at := at
		at.atom = atom
		return dataflow.Node[solid.Indexed]{
			Kind: indexNode, Site: at, Inputs: inputs{from: l, atoms: dataflow.ListOf(atom), window: p.window()},
			Fire:  func(solid.Indexed) (solid.Indexed, error) { return build(graph.Budget() / 2) },
			Bytes: func(volume solid.Indexed) int64 { return volume.Bytes },
		}.Output(ctx, graph)
	}
}
