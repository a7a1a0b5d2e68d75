package display

import (
	"context"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/worlds"
)

func (p *worldPanels) gesture(ctx context.Context, _ int, s *State, g Gesture) error {
	l, err := p.lay(ctx)
	if err != nil {
		return err
	}
	var edit *worlds.Edit
	switch {
	case g.Kind == Click:
		edit = l.Click(g.At)
	case g.Kind == Drag && !g.Camera:
		edit = l.Drag(g.From, g.At, g.Shift, func(selector int) bool { return p.view.shared[selector] >= 0 })
	}
	if edit != nil {
		return p.accept(s, edit)
	}
	if g.Kind != Click {
		g.Shift = g.Shift || l.FaceOn()
		azimuth, elevation := l.Angles()
		move(&s.Views[p.index].Camera, g, l.Main, azimuth, elevation)
	}
	return nil
}

// accept makes an edit, unless it leads to more worlds than a picture holds.
func (p *worldPanels) accept(s *State, edit *worlds.Edit) error {
	v := p.view
	if _, err := worlds.New(v.View, edit.Worlds); err != nil {
		return err
	}
	s.Views[p.index].Worlds = edit.Worlds
	for i, state := range edit.Selection {
		if state == p.selection[i] {
			continue
		}
		// The display's selector may be another view's, with other states.
		k := v.shared[i]
		if shared := p.display.selectors[k]; shared == v.Selectors[i] {
			s.Selection[k] = state
		} else if nearest, err := shared.Find(v.Selectors[i].Text(state)); err == nil {
			s.Selection[k] = nearest
		}
	}
	return nil
}

func (p *worldPanels) probe(ctx context.Context, _ int, at [2]float64) (*Probe, error) {
	t := p.drawn.At(at)
	if t == nil {
		return nil, nil
	}
	probe := &Probe{}
	switch {
	case t.Vacant:
		probe.Readings = append(p.placeReadings(t), Reading{"click", "for a world here"})
	case t.Handle == worlds.NoHandle && t.World.Leaf >= 0:
		found, err := p.held.probe(ctx, t.World.Leaf, at)
		if err != nil {
			return nil, err
		}
		if found != nil {
			probe = found
			break
		}
		fallthrough
	default:
		gesture, effect := t.Handle.Hint()
		probe.Readings = append(p.placeReadings(t), Reading{gesture, effect})
	}
	probe.highlight = sealed.Seal(append(sealed.Open(probe), p.drawn.Highlight(t)...))
	return probe, nil
}

// placeReadings gives the states that a target has from the worlds around it.
func (p *worldPanels) placeReadings(t *worlds.Target) (all []Reading) {
	for _, i := range p.drawn.Selectors(t) {
		s := p.view.Selectors[i]
		all = append(all, Reading{choiceName(s), state(s, t.Selection[i])})
	}
	return all
}
