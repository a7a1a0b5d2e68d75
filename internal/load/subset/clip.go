package subset

import (
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/typelang"
)

// A 3-D grid that is drawn as surfaces keeps the samples that fail a comparison, and its cells are cut at the crossing.

// Place is what a display does with one component of a domain.
type Place uint8

// The places.
const (
	Elsewhere  Place = iota
	Selected         // one state shows at a time
	InVolume         // it is on one of three axes, and the samples fill them
	InSurfaces       // likewise, but only isosurfaces or slices are drawn
)

// mostClipped bounds the samples of a grid whose cells are cut, which take so many bytes each.
const mostClipped, clippedBytes = 4 << 20, 300

// addClips takes in the tests that cut the cells of a grid, and gives the others.
func (s *subsetter) addClips(tests []formula.Test, o *data.Object) (others []formula.Test, err error) {
	grid := slices.DeleteFunc(slices.Clone(s.order), func(c *cut) bool { return c.place < InVolume })
	if len(grid) != 3 || !isOneArray(o.Type) || slices.ContainsFunc(s.order, func(c *cut) bool { return c.mesh != nil || c.old.Parent != nil || c.place >= InVolume && c.old.Len < 2 }) {
		return tests, nil
	}
	var clips []formula.Test
	for _, test := range tests {
		inGrid := slices.ContainsFunc(test.Axes, func(a *data.Axis) bool { return s.cuts[a].place >= InVolume })
		if test.Margins != nil && inGrid && !slices.ContainsFunc(test.Axes, func(a *data.Axis) bool { return s.cuts[a].place == Elsewhere }) {
			clips = append(clips, test)
		} else {
			others = append(others, test)
		}
	}
	if clips == nil {
		return tests, nil
	}
	if grid[0].place == InVolume {
		s.notes = append(s.notes, "where keeps whole samples of a volume; as: contour and as: slices are cut exactly at the crossing")
		return tests, nil
	}
	for _, test := range clips {
		if err := s.crop(test); err != nil {
			return nil, err
		}
	}
	if most := budget.Cap(mostClipped, clippedBytes); s.samplesOfFrame() > float64(most) {
		s.notes = append(s.notes, fmt.Sprintf("where keeps whole cells and leaves the cut open, since it cuts those of at most %d samples; narrow the positions in it", most))
		return tests, nil
	}
	s.clipped = grid
	for _, c := range grid {
		c.keepOnly(func(int) bool { return true })
	}
	for _, test := range clips {
		margins, err := test.Margins(o)
		if err != nil {
			return nil, err
		}
		s.margins = append(s.margins, margins...)
		s.crossed = append(s.crossed, test.Field)
	}
	return others, nil
}

// isOneArray reports whether all of a type's values lie over the same domains.
func isOneArray(t *typelang.Type) bool {
	if t.IsArray() {
		return isOneArray(t.Range)
	}
	return !slices.ContainsFunc(t.Elems, func(e *typelang.Type) bool { return e.IsArray() || !isOneArray(e) })
}

// crop keeps the box of the cells that have a corner which passes a test, if that is quick to find.
func (s *subsetter) crop(test formula.Test) error {
	if !test.OnDomains || samples(test.Field) > mostEvaluated {
		return nil
	}
	passes, err := evaluate(test.Field)
	if err != nil {
		return err
	}
	stride := len(passes)
	for _, axis := range test.Axes {
		stride /= axis.Len
		first, last := axis.Len, -1
		for i, pass := range passes {
			if pass == 1 {
				first = min(first, i/stride%axis.Len)
				last = max(last, i/stride%axis.Len)
			}
		}
		if last < 0 {
			return ErrEmpty
		}
		if c := s.cuts[axis]; c.place == InSurfaces {
			c.keepOnly(func(i int) bool { return first-1 <= i && i <= last+1 })
		}
	}
	return nil
}

func (s *subsetter) samplesOfFrame() float64 {
	n := 1.0
	for _, c := range s.order {
		kept := c.old.Len
		for _, dropped := range c.dropped {
			if dropped {
				kept--
			}
		}
		if c.place != Selected {
			n *= float64(kept)
		}
	}
	return n
}

// settleClip ties the margins to the grid's new axes. Those are its own, even where it keeps every state.
func (s *subsetter) settleClip() {
	clip := &meshaxis.Clip{}
	for _, c := range s.clipped {
		clip.Axes = append(clip.Axes, c.axis)
	}
	for _, margin := range s.margins {
		clip.Margins = append(clip.Margins, s.field(margin, true))
	}
	clip.Attach()
}
