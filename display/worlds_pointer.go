package display

import (
	"context"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/worlds"
	"github.com/avid/avid/internal/scene"
)

// worldsPanel is the one panel of a view that has worlds.
type worldsPanel struct{ *stage }

func (p worldsPanel) gesture(ctx context.Context, s *State, g Gesture) error {
	l, _, err := p.layWorlds(ctx)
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
func (p worldsPanel) accept(s *State, edit *worlds.Edit) error {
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

func (p worldsPanel) probe(ctx context.Context, at [2]float64) (*Probe, error) {
	t := p.worlds.At(at)
	if t == nil {
		return nil, nil
	}
	probe := &Probe{}
	switch {
	case t.Vacant:
		probe.Readings = append(p.placeReadings(t), Reading{"click", "for a world here"})
	case t.Handle == worlds.NoHandle && t.World.Leaf >= 0:
		found, err := p.probeDisplay(ctx, t.World, at)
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
	probe.highlight = sealed.Seal(append(sealed.Open(probe), p.worlds.Highlight(t)...))
	return probe, nil
}

// placeReadings gives the states that a target has from the worlds around it.
func (p worldsPanel) placeReadings(t *worlds.Target) (all []Reading) {
	for _, i := range p.worlds.Selectors(t) {
		s := p.view.Selectors[i]
		all = append(all, Reading{choiceName(s), state(s, t.Selection[i])})
	}
	return all
}

// probeDisplay reads the data in an innermost world.
func (p worldsPanel) probeDisplay(ctx context.Context, w *worlds.World, at [2]float64) (*Probe, error) {
	if p.encoding.Plane() == [2]int{-1, -1} {
		return nil, nil
	}
	g := p.drawn[w.Leaf].geometry
	if g == nil {
		return flatPanel{p.stage, w.Leaf}.probe(ctx, at)
	}
	alone := &scene.World{Rect: p.worlds.Main, Camera: p.worlds.Camera, Objects: p.worlds.Holding(w, g)}
	sample, marks, err := pickSolid(ctx, g, alone, w.Model, p.encoding, at)
	if err != nil || sample == nil {
		return nil, err
	}
	return &Probe{Readings: p.readings(w.Leaf, []encode.Sample{*sample}), highlight: sealed.Seal(marks)}, nil
}
