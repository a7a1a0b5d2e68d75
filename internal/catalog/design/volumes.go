package design

// The rules for values that fill three dimensions of space.

import (
	"math"
	"slices"
	"strconv"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
)

// fillSpace puts three dimensions of space on the axes, and gives the value to show there.
func (p *plan) fillSpace(score float64) *item {
	dims, measures := p.spatial(), p.measures()
	if len(dims) < 3 {
		return nil
	}
	dims = dims[:3]
	p.score = score
	p.ground = inSpace
	p.covers = true
	lengths := []int{dims[0].len(), dims[1].len(), dims[2].len()}
	alike := dims[0].unit() == dims[1].unit() && dims[0].unit() == dims[2].unit()
	if east, _ := eastAndNorth(slices.Concat(dims, p.values)); east != nil || !alike || slices.Min(lengths) < 8 {
		p.score -= 35 // layers of the air or the sea, or a few slices, read better one at a time
	}
	p.score -= max(0, math.Log10(float64(lengths[0])*float64(lengths[1])*float64(lengths[2]))-9) * 6
	for axis, d := range dims {
		p.put(d, mapping.Axis(axis))
	}
	p.because("%s span a volume", diag.List(names(dims)))
	if len(measures) == 0 {
		return nil
	}
	return measures[0]
}

func isosurface(p *plan) bool {
	v := p.fillSpace(86)
	if v == nil {
		return false
	}
	to := p.show(v)
	p.set(to, "as", mapping.Contour)
	p.finish = func() error { return p.pickLevel(v, to) }
	return true
}

// pickLevel gives an isosurface its level, unless the user has chosen what to draw.
func (p *plan) pickLevel(v *item, to mapping.Atom) error {
	if given := p.user.Settings(to); given.Levels != nil || given.LevelCount > 0 || given.As != nil && !slices.Contains(given.As, mapping.Contour) {
		return nil
	}
	s, err := survey(v.fields[0], v.axesOf(p.placed[:3]), p.opening)
	if err != nil {
		return err
	}
	if e, _ := p.user.Entry(v.Name, 0); e.Unit != "" {
		s.convert(v.unit(), e.Unit)
	}
	level, ok := s.threshold()
	switch {
	case !ok:
	case s.signed():
		level, _ = s.magnitudes().threshold()
		if level == 0 { // the values are one number and its negative
			p.set(to, "level", 0)
			break
		}
		p.set(to, "levels", "["+number(-level)+", "+number(level)+"]")
		p.because("%s lies on both sides of zero, so it has isosurfaces at ±%s, which best parts the histogram of its size", v.Name, number(level))
	case p.user.Settings(to).As == nil && s.quantile(0.4) > level && s.distinct > 2:
		p.rule = "slices"
		p.set(to, "as", mapping.Slices)
		p.because("most of it is filled, so a surface would only enclose it; %s is the colour of three planes through it", v.Name)
	default:
		p.set(to, "level", number(level))
		p.because("%s has an isosurface at %s, the level that best parts its histogram in two", v.Name, number(level))
	}
	return nil
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func volume(p *plan) bool {
	v := p.fillSpace(78)
	if v == nil {
		return false
	}
	if to := p.show(v); p.user.Task == mapping.FindExtremes {
		p.score += 15
		p.set(to, "volume", "mip")
		p.because("each ray shows the greatest %s that it meets", v.Name)
	} else {
		p.because("%s is a translucent cloud", v.Name)
	}
	return true
}

func sections(p *plan) bool {
	v := p.fillSpace(76)
	if v == nil {
		return false
	}
	p.set(p.show(v), "as", mapping.Slices)
	p.because("%s is the colour of three planes through it", v.Name)
	return true
}

func solidFlow(p *plan) bool {
	flow := p.vector(3)
	if flow == nil || len(p.spatial()) < 3 {
		return false
	}
	p.fillSpace(87)
	p.covers = false
	p.show(flow...)
	p.because("the flow %s is drawn as arrows", diag.List(names(flow)))
	return true
}
