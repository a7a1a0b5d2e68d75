package display

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/tree"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// findNesting finds the selectors that the view lays out, and the branch that its mapping zooms in on.
func (d *Display) findNesting(v *view) (err error) {
	v.nesting, err = tree.New(v.View, v.mapping, state)
	if err != nil {
		return err
	}
	if v.nesting == nil {
		d.note(idleLayouts(v.mapping)...)
		return nil
	}
	if len(v.mapping.Worlds) > 0 {
		return diag.Errorf(v.Selectors[v.nesting.Levels[0]].Settings.Pos["as"], "a %s layout cannot stand in a world", v.nesting.As).
			Fix("leave out worlds, and use as: panels to repeat the layout")
	}
	var notes []string
	v.branch, notes = v.nesting.Start(v.mapping.At)
	d.note(notes...)
	return nil
}

// idleLayouts tells of those that the mapping of a view without any nesting asks for.
func idleLayouts(m *mapping.Mapping) (notes []string) {
	for atom := range m.Display {
		if layout := m.Layout(atom); layout != "" {
			notes = append(notes, fmt.Sprintf("there is no %s, as nothing is on %s; map a category to it, as in --map NAME=%[2]s", layout, atom))
		}
	}
	slices.Sort(notes)
	return notes
}

// encodeNested is encode for a view that lays out selectors. Its frames have leaves instead of layers.
func (st *stage) encodeNested(ctx context.Context) error {
	v := st.view
	st.nested = make([]*tree.Frame, len(st.panels))
	err := st.eachPanel(ctx, func(i int) (err error) {
		st.frames[i] = new(transforms.Frame)
		st.nested[i], err = dataflow.Node[*tree.Frame]{
			Kind: readNode, Site: site{view: v, panel: i}, Bytes: (*tree.Frame).Bytes,
			Inputs: [...]any{v.nesting, fmt.Sprintf("%v %q", st.panels[i], st.state.Hidden)},
			Fire: func(*tree.Frame) (*tree.Frame, error) {
				return v.nesting.Frame(ctx, st.panels[i], st.state.Hidden)
			},
		}.Output(ctx, v.graph)
		return err
	})
	if err == nil {
		st.encoding, err = v.nesting.Encode(ctx, v.adjusted(st.state.Adjust), st.nested, encode.Style{Theme: v.theme})
	}
	return err
}

// nestedPanel is a panel whose selectors are laid out.
type nestedPanel struct {
	*stage
	panel int
}

// lay gives the layout that was drawn, or else makes it.
func (p nestedPanel) lay(ctx context.Context) (*tree.Plot, error) {
	if p.panel < len(p.drawn) && p.drawn[p.panel].nested != nil {
		return p.drawn[p.panel].nested, nil
	}
	return p.nested[p.panel].Lay(ctx, p.encoding, p.layout.Areas[p.panel], p.state.Branch)
}

func (st *stage) drawNested(ctx context.Context, panel int) ([]scene.Item, error) {
	plot, err := nestedPanel{st, panel}.lay(ctx)
	if err != nil {
		return nil, err
	}
	st.drawn[panel].nested = plot
	return plot.Draw(ctx)
}

// gesture zooms by one level. A click goes in where it can, and otherwise out.
func (p nestedPanel) gesture(ctx context.Context, s *State, g Gesture) error {
	const leastTurn = 0.5 // a touchpad sends many small ones, which would run through all the levels
	if g.Kind == Drag || g.Kind == Wheel && math.Abs(g.Notches) < leastTurn {
		return nil
	}
	plot, err := p.lay(ctx)
	if err != nil {
		return err
	}
	switch in, deeper := plot.In(g.At[0], g.At[1]); {
	case g.Shift || g.Notches < 0 || g.Kind == Click && !deeper:
		s.Views[p.index].Branch = plot.Out()
	case deeper:
		s.Views[p.index].Branch = in
	}
	return nil
}

func (p nestedPanel) probe(ctx context.Context, at [2]float64) (*Probe, error) {
	plot, err := p.lay(ctx)
	if err != nil {
		return nil, err
	}
	readings, marks := plot.Probe(at[0], at[1])
	if readings == nil {
		return nil, nil
	}
	probe := &Probe{highlight: sealed.Seal(marks)}
	for _, r := range readings {
		probe.Readings = append(probe.Readings, Reading(r))
	}
	return probe, nil
}

// recordBranch writes a zoom as the chosen states of the selectors that are laid out.
func (v *view) recordBranch(branch []int, m *mapping.Mapping) {
	if v.nesting == nil || slices.Equal(branch, v.branch) {
		return
	}
	m.At = slices.DeleteFunc(m.At, v.nesting.Chooses)
	for level, state := range branch {
		s := v.nesting.Selector(level)
		m.At = append(m.At, mapping.Choice{Name: choiceName(s), State: stateText(s, state)})
	}
}

// carriedBranch gives as much of the user's zoom in an earlier view as this one has.
func (v *view) carriedBranch(old *view, branch []int) (kept []int) {
	if v.nesting == nil || slices.Equal(branch, old.branch) {
		return slices.Clone(v.branch)
	}
	for level, state := range branch[:min(len(branch), len(v.nesting.Levels)-1)] {
		from, to := old.nesting.Selector(level), v.nesting.Selector(level)
		same, err := to.Find(from.Text(state))
		if err != nil || !overlap(from.Names, to.Names) {
			break
		}
		kept = append(kept, same)
	}
	return kept
}

// WriteCSV writes the numbers behind the first view's frame. Of selectors that are laid out, that is all the leaves.
func (d *Display) WriteCSV(ctx context.Context, w io.Writer, s State) error {
	if err := d.check(s); err != nil {
		return err
	}
	if v := d.views[0]; v.nesting != nil {
		return v.WriteLeavesCSV(ctx, w, d.selectionOf(v, s), v.nesting.Levels...)
	}
	frame, err := d.Frame(ctx, s, 0)
	if err != nil {
		return err
	}
	return frame.WriteCSV(ctx, w)
}
