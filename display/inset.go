package display

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// layInset places a view over the plots of its host, and leaves out what that one says already.
func (st *stage) layInset() {
	v := st.view
	host := st.host
	st.heading = layout.Heading{Title: v.ownTitle(), Minor: true}
	if subtitle := v.subtitle(st.selection); v.subtitle(v.Start) != host.view.subtitle(host.view.Start) {
		st.heading.Subtitle = subtitle
	}
	r := st.request(layout.Inset(host.layout.Block(), v.own.Inset))
	r.Bare = st.zooms()
	r.Host = host.encoding
	st.layout = layout.Lay(r)
}

// zooms reports whether an inset has the axes of its host.
func (st *stage) zooms() bool {
	for side := range 2 {
		own, other := st.encoding.Side(side), st.host.encoding.Side(side)
		if own == nil || other == nil || !overlap(own.Names, other.Names) || own.Unit != other.Unit {
			return false
		}
	}
	return st.view.outerKind() == layout.Flat && st.host.view.outerKind() == layout.Flat
}

// insetFrame gives the card under an inset and, if it zooms, the outline of its region in the host.
func (st *stage) insetFrame() []scene.Item {
	if st.host == nil {
		return nil
	}
	card := st.layout.Card()
	var items []scene.Item
	switch x, y := st.encoding.Side(0), st.encoding.Side(1); {
	case st.onMap() && !st.locates():
		items = append(items, st.host.plot(st.host.layout.Areas[0]).Locate(st.plot(st.layout.Areas[0]), &card))
	case !st.onMap() && st.zooms():
		items = append(items, st.host.plot(st.host.layout.Areas[0]).Region([2][2]float64{{x.Scale.Min, x.Scale.Max}, {y.Scale.Min, y.Scale.Max}}, card))
	}
	return append(items, layout.DrawCard(card, st.encoding.Theme))
}

// measure gives what has the extents of a view. An inset that enlarges part of its host keeps the host's colours.
func (d *Display) measure(view int) measured {
	host := view
	for d.isInset(host) {
		host--
	}
	own, other := d.views[view].View, d.views[host].View
	if own != other && slices.EqualFunc(own.Dimensions, other.Dimensions, linked) && reflect.DeepEqual(own.Reductions, other.Reductions) {
		return enlarged{own, other}
	}
	return own
}

type enlarged struct{ own, host *transforms.View }

func (e enlarged) Extents(ctx context.Context, atoms ...mapping.Atom) (transforms.Extents, error) {
	onAxis := func(a mapping.Atom) bool { return a.Kind == mapping.Space }
	values := slices.DeleteFunc(slices.Clone(atoms), onAxis)
	extents, err := e.host.Extents(ctx, values...)
	if err != nil {
		return nil, err
	}
	places, err := e.own.Extents(ctx, slices.DeleteFunc(slices.Clone(atoms), func(a mapping.Atom) bool { return !onAxis(a) })...)
	maps.Copy(extents, places)
	return extents, err
}
