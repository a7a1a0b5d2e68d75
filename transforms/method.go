package transforms

import (
	"slices"
	"strings"
)

// addMethods notes how the values that an object shows were reduced before they came to the display. One that
// another rests on is told as part of that.
func (v *View) addMethods(p *plan) {
	for _, piece := range p.root.pieces {
		for _, c := range append(slices.Concat(piece.space[:]...), piece.value) {
			if c == nil || c.Method == "" || slices.ContainsFunc(v.Methods, func(told string) bool { return strings.HasSuffix(told, c.Method) }) {
				continue
			}
			v.Methods = slices.DeleteFunc(v.Methods, func(told string) bool { return strings.HasSuffix(c.Method, told) })
			v.Methods = append(v.Methods, c.Method)
		}
	}
}

// Samples counts those that all the frames draw on, taking each frame to be as large as the first.
func (v *View) Samples() (float64, error) {
	total := 0.0
	for _, o := range v.objects {
		samples, err := o.samplesInFrame()
		if err != nil {
			return 0, err
		}
		for _, k := range o.selectors() {
			samples *= float64(v.Selectors[k].Len())
		}
		total += samples
	}
	return total, nil
}
