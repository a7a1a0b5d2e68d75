package display

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/request"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Display is one or more views that share a picture and its selectors. It is safe for concurrent use.
type Display struct {
	mapping   *mapping.Mapping
	views     []*view
	selectors []*transforms.Selector
	start     transforms.Selection
	planned   []string // the notes that hold for every picture
	graph     dataflow.Graph

	mu    sync.Mutex
	notes []string // that drawing has come across
}

// New makes the display of a mapping. Open is called for the mapping or, if it has views, for each of
// them merged over it, and may complete the mapping that it is given. New reads no samples: ranges are surveyed when a picture first needs them.
func New(ctx context.Context, m *mapping.Mapping, open func(*mapping.Mapping) (*transforms.View, error)) (*Display, error) {
	d := &Display{mapping: m.Clone()}
	views := d.mapping.Views
	if views == nil {
		views = []mapping.View{{}}
	}
	var ledgers []request.Ledger
	for _, own := range views {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v := &view{mapping: merged(d.mapping, own.Mapping), own: own, graph: &d.graph}
		given := v.mapping.Clone()
		showSeeds(v.mapping)
		if err := d.open(v, open); err != nil {
			return nil, err
		}
		if err := errors.Join(v.checkColors(), v.checkPanels(), v.checkHidden(), v.checkSeeds(), v.bindWorlds(), d.findTree(v)); err != nil {
			return nil, err
		}
		v.kind = kindOf(v)
		v.account(given)
		ledgers = append(ledgers, v.requests)
		d.views = append(d.views, v)
	}
	d.share()
	d.shareSliders()
	d.note(request.Notes("", ledgers...)...)
	d.planned = d.Notes()
	return d, nil
}

// merged gives the mapping of one view.
func merged(outer, own *mapping.Mapping) *mapping.Mapping {
	m := outer.Clone()
	m.Views = nil
	if own == nil {
		return m
	}
	m.Merge(own)
	// A state chosen for all the views means nothing to one that has the atom on an axis, or unmapped.
	m.At = slices.DeleteFunc(m.At, func(c mapping.Choice) bool {
		e, mapped := m.Entry(c.Name, 0)
		if e.To.Kind == mapping.Space && hasSlices(m) {
			return false
		}
		return mapped && (e.None || e.To.Kind > mapping.Time) && !slices.Contains(own.At, c)
	})
	return m
}

// Views lists the views, in the mapping's order. There is at least one.
func (d *Display) Views() []*transforms.View {
	views := make([]*transforms.View, len(d.views))
	for i, v := range d.views {
		views[i] = v.View
	}
	return views
}

// Solid reports whether some view has three dimensions, and so a camera to turn.
func (d *Display) Solid() bool { return slices.ContainsFunc(d.views, (*view).turns) }

// Frame gives the frame that a view shows in some state. Of panels, it gives that of the view's Start.
func (d *Display) Frame(ctx context.Context, s State, view int) (*transforms.Frame, error) {
	if err := d.check(s); err != nil {
		return nil, err
	}
	if view < 0 || view >= len(d.views) {
		return nil, errors.New("display: no such view")
	}
	v := d.views[view]
	frame, err := v.frame(ctx, d.selectionOf(v, s))
	if err != nil {
		return nil, err
	}
	return without(frame, s.Views[view].Hidden), nil
}

// Notes lists what the user should know: the views' own notes, and the hints that drawing has come
// across so far, such as that one outlier takes up the colour map.
func (d *Display) Notes() []string {
	var notes []string
	for _, v := range d.views {
		notes = appendNew(notes, v.Notes...)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return appendNew(notes, slices.Sorted(slices.Values(d.notes))...)
}

func (d *Display) note(notes ...string) {
	const most = 20
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.notes) < most {
		d.notes = appendNew(d.notes, notes...)
	}
}

func appendNew(list []string, more ...string) []string {
	for _, text := range more {
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}
