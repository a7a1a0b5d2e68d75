package display

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/request"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/plot/tree"
	"github.com/avid/avid/internal/plot/worlds"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// mostPanels is more than any picture can show legibly.
const mostPanels = 400

// view is one view of a display, with what has been learnt of it.
type view struct {
	*transforms.View
	mapping  *mapping.Mapping
	own      mapping.View   // what it adds to the display's mapping
	requests request.Ledger // as the plan leaves them
	shared   []int          // for each of its selectors, the display's; or -1

	kind   layout.Kind         // of its frames
	worlds *worlds.Arrangement // nil unless they stand in some
	tree   *tree.Hierarchy     // nil unless it lays out selectors
	branch []int               // of the tree, that the mapping zooms in on

	spare func(*transforms.Dimension) // nil unless a still picture spares the survey of all frames; it says so

	graph   *dataflow.Graph // the display's
	essence string          // all that its frames depend on; empty if that cannot be told
	first   dataflow.Constant[*transforms.Frame]
	cast    dataflow.Constant[encode.Cast]
	covered dataflow.Constant[[]string]           // notes of the objects that others hide
	spread  dataflow.Constant[transforms.Extents] // for its legends
}

// outerKind is that of the view as a whole.
func (v *view) outerKind() layout.Kind {
	if v.worlds != nil {
		return layout.Worlds
	}
	return v.kind
}

// turns reports whether the picture has depth, of its own or from its worlds.
func (v *view) turns() bool { return v.kind == layout.Solid || v.worlds.Deep() || v.isBall() }

func (v *view) turntable() int {
	if !v.turns() {
		return 0
	}
	return v.mapping.Camera.Turntable
}

// fixes reports whether the view's own mapping chooses a state of the selector.
func (v *view) fixes(s *transforms.Selector) bool {
	return v.own.Mapping != nil && slices.ContainsFunc(v.own.Mapping.At, func(c mapping.Choice) bool {
		return slices.Contains(s.Names, c.Name) || c.Name == s.Atom.String()
	})
}

// checkColors reports misspelt colours before anything is read.
func (v *view) checkColors() error {
	var mistakes []error
	for _, d := range v.Dimensions {
		if s := d.Settings; s.Colormap != nil {
			_, err := palette.Parse(s.Colormap, s.Pos["colormap"])
			mistakes = append(mistakes, err)
		}
	}
	return errors.Join(mistakes...)
}

func (v *view) checkHidden() error {
	var mistakes []error
	for _, name := range v.mapping.Hide {
		if !slices.Contains(v.Objects, name.Text) {
			mistakes = append(mistakes, diag.Errorf(name.Pos, "no object that is shown is named %q", name.Text).Suggest(name.Text, v.Objects))
		}
	}
	return errors.Join(mistakes...)
}

func inPanels(s *transforms.Selector) bool { return slices.Contains(s.Settings.As, mapping.Panels) }

func (v *view) checkPanels() error {
	n := 1.0
	for _, s := range v.Selectors {
		if !inPanels(s) {
			continue
		}
		n *= float64(s.Len())
		if n > mostPanels {
			return diag.Errorf(s.Settings.Pos["as"], "%s would make %.0f panels, and a picture holds at most %d", diag.List(s.Names), n, mostPanels).
				Fix("choose fewer with %s.states, a count or a list", s.Atom)
		}
	}
	return nil
}

// panels lists the selection of each panel, row by row. With several selectors as panels, the last has
// the columns; with one, columns is zero. Without any, there is the one selection.
func (v *view) panels(selection transforms.Selection) (panels []transforms.Selection, columns int) {
	panels = []transforms.Selection{selection}
	for i, s := range v.Selectors {
		if !inPanels(s) {
			continue
		}
		if len(panels) > 1 && s.Len() > 1 {
			columns = s.Len()
		}
		var more []transforms.Selection
		for _, p := range panels {
			for state := range s.Len() {
				more = append(more, slices.Clone(p))
				more[len(more)-1][i] = state
			}
		}
		panels = more
	}
	return panels, columns
}

// frame reads a frame. That of the view's Start is read only once, since the cast comes from it too.
func (v *view) frame(ctx context.Context, selection transforms.Selection) (*transforms.Frame, error) {
	return v.frameOf(ctx, 0, selection)
}

// frameOf is frame for one of several panels, each of which keeps its last.
func (v *view) frameOf(ctx context.Context, panel int, selection transforms.Selection) (*transforms.Frame, error) {
	if !slices.Equal(selection, v.Start) {
		return v.read(ctx, panel, selection)
	}
	return v.first.Output(func() (*transforms.Frame, error) { return v.read(ctx, panel, v.Start) })
}

// without returns a frame that lacks the layers of some objects.
func without(frame *transforms.Frame, hidden []string) *transforms.Frame {
	if len(hidden) == 0 {
		return frame
	}
	rest := *frame
	rest.Layers = slices.DeleteFunc(slices.Clone(frame.Layers), func(l *transforms.Layer) bool { return slices.Contains(hidden, l.Object) })
	return &rest
}

// samples lists up to n selections spread evenly over the states of all the view's selectors.
func (v *view) samples(n int) []transforms.Selection {
	all := []transforms.Selection{v.Start}
	for k := range n {
		selection := make(transforms.Selection, len(v.Selectors))
		for i, s := range v.Selectors {
			selection[i] = (s.Len() - 1) * k / (n - 1)
		}
		if !slices.ContainsFunc(all, func(other transforms.Selection) bool { return slices.Equal(other, selection) }) {
			all = append(all, selection)
		}
	}
	return all
}

// typicalCast finds the parts of the view in its first frame, and in a few others if an object is absent from it.
func (v *view) typicalCast(ctx context.Context) (encode.Cast, error) {
	return v.cast.Output(func() (cast encode.Cast, err error) {
		for _, selection := range v.samples(9) {
			frame, err := v.frame(ctx, selection)
			if err != nil {
				return nil, err
			}
			cast = cast.Add(v.Dimensions, frame)
			if !slices.ContainsFunc(v.Objects, func(name string) bool { return !cast.Has(name) }) {
				break
			}
		}
		for i := range cast {
			cast[i].Still = !slices.ContainsFunc(v.Selectors, func(s *transforms.Selector) bool { return s.Len() > 1 })
		}
		cast = cast.Completed(v.Objects)
		return cast, cast.Settle(ctx, v.View)
	})
}

// adjusted gives the view's dimensions with a state's overrides.
func (v *view) adjusted(adjust map[mapping.Atom]Adjustment) encode.Dimensions {
	dimensions := slices.Clone(v.Dimensions)
	for i, original := range dimensions {
		a, ok := adjust[original.Atom]
		if !ok {
			continue
		}
		d := *original
		if a.Range != nil {
			d.Limits = [2]float64(a.Range)
			d.Settings.StateCount = 0
			d.Settings.RangeMode = ""
			if original.Limits[0] > original.Limits[1] { // it runs backwards
				slices.Reverse(d.Limits[:])
			}
		}
		if a.Levels != nil {
			d.Settings.Levels = a.Levels
		}
		if a.Colormap != nil {
			d.Settings.Colormap = a.Colormap
		}
		if a.As != nil {
			d.Settings.As = a.As
		}
		d.Settings.Scale = cmp.Or(a.Scale, d.Settings.Scale)
		dimensions[i] = &d
	}
	return dimensions
}
