package mapping

import "slices"

// The ways to lay out a selector, and those after it, as a tree.
const (
	Box      As = "box"
	Treemap  As = "treemap"
	Sunburst As = "sunburst"
)

// Layout gives Box, Treemap or Sunburst for a selector that is laid out, and otherwise "". A selector
// with no way of its own follows the nearest earlier one that has a layout.
func (m *Mapping) Layout(selector Atom) (layout As) {
	if m == nil || selector.Kind != Selector {
		return ""
	}
	nearest := -1
	follows := len(m.Settings(selector).As) == 0
	for a, s := range m.Display {
		leads := a == selector || follows && a.Kind == Selector && a.N < selector.N
		if leads && a.N > nearest && s != nil && len(s.As) > 0 && slices.Contains([]As{Box, Treemap, Sunburst}, s.As[0]) {
			nearest = a.N
			layout = s.As[0]
		}
	}
	return layout
}
