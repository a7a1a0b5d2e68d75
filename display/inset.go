package display

import (
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/scene"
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
	if x, y := st.encoding.Side(0), st.encoding.Side(1); st.zooms() {
		items = append(items, st.host.plot(st.host.layout.Areas[0]).Region([2][2]float64{{x.Scale.Min, x.Scale.Max}, {y.Scale.Min, y.Scale.Max}}, card))
	}
	return append(items, layout.DrawCard(card, st.encoding.Theme))
}
