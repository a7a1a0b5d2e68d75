package encode

import (
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// direction tells which way in space an axis runs, from 0 for x or east to 2 for z or the vertical, or -1.
func direction(d *transforms.Dimension) int {
	if len(d.Names) > 0 && vectorOf(d.Names[0]) != "" {
		return strings.IndexByte("xyz", d.Names[0][len(d.Names[0])-1])
	}
	return slices.Index([]data.Role{data.Longitude, data.Latitude, data.Downward}, d.Role)
}

// Heading tells which component of a channel's vectors lies along each of X, Y and Z. The components of
// one atom follow the axes that are known to run their way. Those that the user put together stay put.
func (e *Encoding) Heading(c *Channel) [3]int {
	plain := [3]int{0, 1, 2}
	if plane := e.Plane(); !e.Solid() && c.Components == 2 && plane[0] >= 0 && plane[1] >= 0 {
		plain[plane[0]], plain[plane[1]] = 0, 1 // they lie in the page, whichever axes it has
	}
	heading, known := e.directions()
	if !known || len(c.Names) == c.Components || !e.Solid() && slices.Max(heading[:]) >= c.Components {
		return plain
	}
	return heading
}

// directions gives that of each axis in use, and reports whether they are all known and all differ.
func (ds Dimensions) directions() (all [3]int, known bool) {
	var seen []int
	for axis := range all {
		if d := ds.Of(mapping.Axis(axis)); d != nil {
			all[axis] = direction(d)
			if all[axis] < 0 || slices.Contains(seen, all[axis]) {
				return all, false
			}
			seen = append(seen, all[axis])
		}
	}
	return all, len(seen) > 1
}

// eastward matches the usual names of a flow's first component.
var eastward = regexp.MustCompile(`(?i)^u(a|o|as|wnd|wind|\d*m?|_.*)$|east|zonal`)

// northward matches those of its second.
var northward = regexp.MustCompile(`(?i)^v(a|o|as|wnd|wind|\d*m?|_.*)$|north|meridional`)

// noteHeading tells of arrows whose components are not those along the axes.
func (e *Encoding) noteHeading(c *Channel) {
	ways, known := e.directions()
	if !known || !c.Directed() || e.Solid() {
		return
	}
	x, y := e.Plane()[0], e.Plane()[1]
	switch assembled := len(c.Names) == c.Components; {
	case assembled && ways[x] != 0 && slices.ContainsFunc([]string{c.Names[0], c.Quantity.Caption}, eastward.MatchString) && e.Heading(c)[x] == 0:
		e.notef("%s points east, but is drawn along %s; map the components along the axes to %s.x and %[3]s.y", c.Names[0], name(e.Along(0)), c.Atom)
	case assembled && ways[y] != 1 && c.Components > 1 && northward.MatchString(c.Names[1]) && e.Heading(c)[y] == 1:
		e.notef("%s points north, but is drawn along %s; map the components along the axes to %s.x and %[3]s.y", c.Names[1], name(e.Along(1)), c.Atom)
	case !assembled && max(ways[x], ways[y]) >= c.Components:
		e.notef("%s has only an x and a y, which are drawn along %s and %s", c.Name(), name(e.Along(0)), name(e.Along(1)))
	}
}
