package display

import (
	"context"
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
)

// findTree finds the selectors that the view lays out, and the branch that its mapping zooms in on.
func (d *Display) findTree(v *view) (err error) {
	v.tree, err = tree.New(v.View, v.mapping, state)
	if err != nil {
		return err
	}
	if v.tree == nil {
		return nil
	}
	if len(v.mapping.Worlds) > 0 {
		return diag.Errorf(v.Selectors[v.tree.Levels[0]].Settings.Pos["as"], "a %s layout cannot stand in a world", v.tree.As).
			Fix("leave out worlds, and use as: panels to repeat the layout")
	}
	var notes []string
	v.branch, notes = v.tree.Start(v.mapping.At)
	d.note(notes...)
	return nil
}

// treePanels lay out selectors. Their frames have leaves instead of layers.
type treePanels struct {
	*stage
	frames []*tree.Frame
	drawn  []*tree.Plot
}

func (p *treePanels) encode(ctx context.Context) (err error) {
	v := p.view
	p.frames, err = eachPanel(ctx, p.stage, func(i int) (*tree.Frame, error) {
		return dataflow.Node[*tree.Frame]{
			Kind: readNode, Site: site{view: v, panel: i}, Bytes: (*tree.Frame).Bytes,
			Inputs: inputs{from: v.tree, selection: dataflow.ListOf(p.selections[i]...), hidden: dataflow.ListOf(p.state.Hidden...)},
			Fire:   func(*tree.Frame) (*tree.Frame, error) { return v.tree.Frame(ctx, p.selections[i], p.state.Hidden) },
		}.Output(ctx, v.graph)
	})
	if err != nil {
		return err
	}
	p.style.Tree = v.tree.As
	dimensions, part := p.frames[0].Cast(v.adjusted(p.state.Adjust))
	_, err = p.encodeBy(ctx, surveyOf(ctx, v, part.Atoms, v.tree, p.frames), dimensions, encode.Cast{part})
	return err
}

func (p *treePanels) lay(ctx context.Context, panel int) (*tree.Plot, error) {
	return p.frames[panel].Lay(ctx, p.encoding, p.layout.Areas[panel], p.state.Branch)
}

func (p *treePanels) prepare(ctx context.Context) (err error) {
	p.drawn, err = eachPanel(ctx, p.stage, func(i int) (*tree.Plot, error) { return p.lay(ctx, i) })
	return err
}

func (p *treePanels) draw(ctx context.Context) (d drawing, err error) {
	for _, plot := range p.drawn {
		d.regions = append(d.regions, plot.Regions)
	}
	d.notes = p.frames[0].Notes()
	d.items, err = p.drawEach(ctx, func(i int, _ scene.Rect) ([]scene.Item, error) { return p.drawn[i].Draw(ctx) })
	return d, err
}

// gesture zooms by one level. A click goes in where it can, and otherwise out.
func (p *treePanels) gesture(ctx context.Context, panel int, s *State, g Gesture) error {
	const leastTurn = 0.5 // a touchpad sends many small ones, which would run through all the levels
	if g.Kind == Drag || g.Kind == Wheel && math.Abs(g.Notches) < leastTurn {
		return nil
	}
	plot, err := p.lay(ctx, panel)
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

func (p *treePanels) probe(_ context.Context, panel int, at [2]float64) (*Probe, error) {
	readings, marks := p.drawn[panel].Probe(at[0], at[1])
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
	if v.tree == nil || slices.Equal(branch, v.branch) {
		return
	}
	m.At = slices.DeleteFunc(m.At, v.tree.Chooses)
	for level, state := range branch {
		s := v.tree.Selector(level)
		m.At = append(m.At, mapping.Choice{Name: choiceName(s), State: stateText(s, state)})
	}
}

// carriedBranch gives as much of the user's zoom in an earlier view as this one has.
func (v *view) carriedBranch(old *view, branch []int) (kept []int) {
	if v.tree == nil || slices.Equal(branch, old.branch) {
		return slices.Clone(v.branch)
	}
	for level, state := range branch[:min(len(branch), len(v.tree.Levels)-1)] {
		from, to := old.tree.Selector(level), v.tree.Selector(level)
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
	d.noteUnheard("a CSV file holds numbers", nil)
	if v := d.views[0]; v.tree != nil {
		return v.WriteLeavesCSV(ctx, w, d.selectionOf(v, s), v.tree.Levels...)
	}
	frame, err := d.Frame(ctx, s, 0)
	if err != nil {
		return err
	}
	return frame.WriteCSV(ctx, w)
}
