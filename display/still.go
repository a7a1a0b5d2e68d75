package display

import (
	"fmt"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// mostSurveyedForStill samples in all frames are read to find the ranges of a picture that shows one of them.
const mostSurveyedForStill = 32e6

// SetStill tells the display, before it draws, that it will draw only one state. Where the other frames have
// too many samples to be worth reading, ranges then span the frames shown, unless the mapping says range: all.
func (d *Display) SetStill() {
	for _, v := range d.views {
		if v.worlds != nil || v.tree != nil || !slices.ContainsFunc(v.Selectors, func(s *transforms.Selector) bool { return !inPanels(s) && s.Len() > 1 }) {
			continue
		}
		if samples, err := v.Samples(); err == nil && samples > mostSurveyedForStill { // drawing will meet the error again
			v.spare = func(spared *transforms.Dimension) {
				d.note(fmt.Sprintf("the range of %s spans this frame alone, since all the frames have %.0f million samples; for them all, add --set %s.range=all",
					diag.List(spared.Names), samples/1e6, spared.Atom))
			}
		}
	}
}

// spares reports whether an atom's range is of the frames shown only because the picture is a still one.
func (v *view) spares(d *transforms.Dimension) bool {
	mode := d.Settings.RangeMode
	return v.spare != nil && mode != mapping.All && mode != mapping.PerFrame && d.Measured
}
