package display

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/legend"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/plot/worlds"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
)

// bindWorlds ties the mapping's worlds, if it has any, to the view's selectors.
func (v *view) bindWorlds() (err error) {
	v.nest, err = worlds.New(v.View, v.mapping.Worlds)
	if v.nest == nil {
		return err
	}
	if i := slices.IndexFunc(v.Selectors, inPanels); i >= 0 {
		s := v.Selectors[i]
		return diag.Errorf(s.Settings.Pos["as"], "%s cannot be shown as panels in a view that has worlds", diag.List(s.Names)).
			Fix("make it an axis of a world, with a grid")
	}
	return nil
}

// carriedWorlds gives what is left of the worlds that the user arranged in an earlier view: all of them, if
// the mapping's are as they were and these still fit the data.
func (v *view) carriedWorlds(old *view, arranged []mapping.World) []mapping.World {
	written := func(w []mapping.World) string { return string((&mapping.Mapping{Worlds: w}).YAML()) }
	if _, err := worlds.New(v.View, arranged); err != nil || written(v.mapping.Worlds) != written(old.mapping.Worlds) {
		return nil
	}
	return arranged
}

// unfold makes a panel of each innermost world.
func (st *stage) unfold() (err error) {
	st.nest = st.view.nest
	if st.nest != nil && st.state.Worlds != nil {
		st.nest, err = worlds.New(st.view.View, st.state.Worlds)
	}
	if st.nest != nil {
		st.panels = st.nest.Selections(st.selection)
	}
	return err
}

// layWorlds places the worlds. For a display in three dimensions, it also gives the geometry in each.
func (st *stage) layWorlds(ctx context.Context) (*worlds.Layout, []*solid.Geometry, error) {
	setting := worlds.Setting{Encoding: st.encoding, View: st.look(), Area: st.layout.Areas[0]}
	if !st.encoding.Solid() {
		return st.nest.Lay(st.selection, setting), nil, nil
	}
	geometries := make([]*solid.Geometry, len(st.panels))
	err := st.eachPanel(ctx, func(i int) (err error) {
		geometries[i], err = st.solids(ctx, i)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	// An empty geometry does not know what proportions suit the others.
	typical := slices.IndexFunc(geometries, func(g *solid.Geometry) bool { return len(g.Objects) > 0 })
	setting.Solid = geometries[max(typical, 0)]
	return st.nest.Lay(st.selection, setting), geometries, nil
}

// drawWorlds is draw for a view that has worlds.
func (st *stage) drawWorlds(ctx context.Context) (items []scene.Item, notes []string, err error) {
	var geometries []*solid.Geometry
	st.worlds, geometries, err = st.layWorlds(ctx)
	if err != nil {
		return nil, nil, err
	}
	for i, g := range geometries {
		st.drawn[i].geometry = g
		notes = appendNew(notes, g.Notes...)
	}
	if geometries != nil {
		items = st.worlds.DrawSolids(geometries)
	} else if items, err = st.drawCards(ctx); err != nil {
		return nil, nil, err
	}
	keys := legend.Frame{Reach: st.plot(0).Reach}
	keys.Spans, err = spans(st.encoding, st.frames)
	if err != nil {
		return nil, nil, err
	}
	return append(items, st.layout.Surround(st.encoding, st.heading, keys)...), append(notes, st.encoding.Notes...), nil
}

func (st *stage) drawCards(ctx context.Context) ([]scene.Item, error) {
	cards := make([][]scene.Item, len(st.panels))
	err := st.eachPanel(ctx, func(i int) (err error) {
		if st.encoding.Plane() == [2]int{-1, -1} {
			cards[i], err = flat.Numbers(without(st.frames[i], st.state.Hidden), st.encoding, st.area(i))
		} else {
			cards[i], err = st.drawFlat(ctx, i)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return st.worlds.DrawCards(cards), nil
}
