package display

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/plot/worlds"
	"github.com/avid/avid/mapping"
)

// bindWorlds ties the mapping's worlds, if it has any, to the view's selectors.
func (v *view) bindWorlds() (err error) {
	v.worlds, err = worlds.New(v.View, v.mapping.Worlds)
	if v.worlds == nil {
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

// worldPanels stand in worlds, which share one area.
type worldPanels struct {
	*stage
	held     contents
	arranged *worlds.Arrangement
	drawn    *worlds.Layout
}

// contents are panels that worlds can hold, one in each of the innermost.
type contents interface {
	panels
	// typical gives a geometry that has the shape of them all, or nil if they are drawn on cards.
	typical(ctx context.Context) (*solid.Geometry, error)
	drawIn(ctx context.Context, l *worlds.Layout) (drawing, error)
}

func (p *worldPanels) encode(ctx context.Context) (err error) {
	p.arranged = p.view.worlds
	if len(p.state.Worlds) > 0 {
		p.arranged, err = worlds.New(p.view.View, p.state.Worlds)
		if err != nil {
			return err
		}
	}
	p.selections = p.arranged.Selections(p.selection)
	return p.held.encode(ctx)
}

func (p *worldPanels) prepare(ctx context.Context) error { return p.held.prepare(ctx) }

func (p *worldPanels) lay(ctx context.Context) (*worlds.Layout, error) {
	typical, err := p.held.typical(ctx)
	if err != nil {
		return nil, err
	}
	return p.arranged.Lay(p.selection, worlds.Setting{Encoding: p.encoding, Solid: typical, View: p.look(), Area: p.layout.Areas[0]}), nil
}

func (p *worldPanels) draw(ctx context.Context) (_ drawing, err error) {
	p.drawn, err = p.lay(ctx)
	if err != nil {
		return drawing{}, err
	}
	return p.held.drawIn(ctx, p.drawn)
}
