package design

// The rules for samples whose values give them their places.

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// position finds what places each sample: a domain of scattered points, a value with components,
// longitude and latitude, or x and y.
func (p *plan) position() (coordinates []*item, score float64) {
	if d := first(p.open(), func(d *item) bool { return len(d.fields) > 1 }); d != nil {
		return []*item{d}, 85
	}
	if east, _ := eastAndNorth(p.open()); east != nil || slices.ContainsFunc(p.open(), func(d *item) bool { return d.part > 0 }) {
		return nil, 0
	}
	values := p.unused()
	if v := first(values, func(v *item) bool {
		return len(v.fields) > 1 && !v.has(infer.Colour) && !columns.HasWord(v.Name, "wind", "vel", "velocity", "velocities", "acceleration", "flow", "current", "force", "forces", "field", "gradient")
	}); v != nil {
		return []*item{v}, 85
	}
	if east, north := eastAndNorth(values); east != nil && east.beside(north) {
		return []*item{east, north}, 88
	}
	x, y, z := first(values, named("x")), first(values, named("y")), first(values, named("z"))
	switch {
	case x == nil || y == nil || !x.beside(y):
		return nil, 0
	case p.hasTracks() && z != nil:
		return []*item{x, y, z}, 75
	case p.hasTracks():
		return []*item{x, y}, 75
	case z != nil && len(p.measures()) > 3:
		return []*item{x, y, z}, 72
	case len(p.measures()) > 2:
		return []*item{x, y}, 72
	}
	return []*item{x, y}, 65
}

func places(p *plan) bool {
	coordinates, score := p.position()
	if coordinates == nil {
		return false
	}
	p.score = score
	p.ground = onPlane
	lead := coordinates[0]
	for axis, c := range coordinates {
		p.put(c, []mapping.Atom{mapping.Axis(axis), mapping.PXY, mapping.P3}[len(c.fields)-1])
	}
	if len(coordinates)*len(lead.fields) == 3 {
		p.ground = inSpace
	}
	p.because("%s places each sample", diag.List(names(coordinates)))
	moving := where(p.open(), func(d *item) bool {
		return slices.ContainsFunc(coordinates, func(c *item) bool { return c.variesAlong(d) })
	})
	if len(moving) > 1 && moving[0].isTime() {
		moving = moving[1:] // each time has its own marks
	}
	p.overlaid = moving
	if len(moving) == 1 && moving[0].len() <= mostColours && slices.ContainsFunc(p.open(), p.isDated) || p.hasFewStations(coordinates) ||
		slices.ContainsFunc(p.open(), (*item).isRagged) {
		p.score -= 25 // a few stations' series say more as curves, and those of unlike lengths make no frames
	}
	if len(meshOf(moving)) == 2 {
		p.because("it varies along %s, which are joined into a curvilinear grid", diag.List(names(moving)))
		return p.paint()
	}
	if outline(p.relation, lead) != nil {
		p.score -= 3
		if p.base != nil && p.focus == nil {
			return true // bare outlines, so as not to hide what they lie on
		}
	}
	if p.hasTracks() {
		p.setEntry(p.rows(), "join", true)
		p.because("the rows follow things that move, so they are joined into tracks")
	} else {
		p.separate(coordinates)
	}
	p.colour(coordinates)
	return true
}

// hasFewStations reports whether a table has long series at a few places.
func (p *plan) hasFewStations(coordinates []*item) bool {
	time := first(p.unused(), (*item).isTime)
	if time == nil || p.rows() == nil || p.base != nil || time.kinds() <= mostColours || coordinates[0].stats() == nil || coordinates[0].kinds() > mostColours {
		return false
	}
	places, ok := p.groups(coordinates...)
	return ok && places.Count <= mostColours
}

// hasTracks reports whether a table's rows follow things that move, and are not wanted one time at a time.
func (p *plan) hasTracks() bool {
	return p.rows() != nil && p.rows().has(infer.Track) && !slices.ContainsFunc(p.values, func(v *item) bool { return v.isDate() && p.isPinned(v) })
}

// isDated reports whether a dimension is time, or has dates beside it.
func (p *plan) isDated(d *item) bool {
	return d.isTime() || slices.ContainsFunc(p.values, func(v *item) bool { return v.isDate() && v.has(infer.Auxiliary) && v.variesAlong(d) })
}

// separate gives widgets to the columns that tell apart rows at one place, if most places have several.
func (p *plan) separate(coordinates []*item) {
	groups, ok := p.groups(coordinates...)
	if !ok {
		return
	}
	candidates := where(p.unused(), func(v *item) bool {
		return len(v.fields) == 1 && v.column() != nil && (v.isTime() || v.isCategory() || columns.HasWord(v.Name, "level", "lev", "depth", "height")) && !slices.Contains(p.focus, v)
	})
	slices.SortStableFunc(candidates, func(a, b *item) int { return cmp.Compare(a.stats().distinct, b.stats().distinct) })
	for _, v := range candidates {
		if groups.Count > groups.Rows*2/3 {
			break
		}
		if finer := groups.By(v.column()); finer.Count >= groups.Count*3/2 && v.stats().distinct <= groups.Rows/3 && finer.Rows == groups.Rows {
			groups = finer
			p.choose(v)
		}
	}
}

// groups divides a table's rows by some columns, and by those that have widgets.
func (p *plan) groups(by ...*item) (groups columns.Groups, ok bool) {
	if p.rows() == nil || p.rows().len() > 4*mostRead {
		return groups, false
	}
	groups = columns.Whole(p.rows().len())
	for _, v := range p.values {
		to, _ := p.target(v)
		if !slices.Contains(by, v) && !p.isPinned(v) && to.Kind != mapping.Time && to.Kind != mapping.Selector {
			continue
		}
		for _, f := range v.fields {
			column := columnOf(f)
			if column == nil {
				return groups, false
			}
			groups = groups.By(column)
		}
	}
	return groups, true
}

// colour gives marks their best value, or else a category.
func (p *plan) colour(coordinates []*item) {
	flow := p.vector(2)
	if flow == nil && len(coordinates[0].fields) == 3 {
		flow = p.vector(3)
	}
	measures := where(p.measures(), func(v *item) bool { return !slices.Contains(flow, v) && v.beside(coordinates[0]) })
	hue := cmp.Or(first(p.focus, func(v *item) bool { return v.isCategory() && slices.Contains(p.unused(), v) }), p.hue())
	switch outer := first(p.overlaid, func(d *item) bool { return d.counts() && d.Class != typelang.List && d.len() <= mostColours }); {
	case len(measures) > 0 && (p.focus == nil || slices.Contains(p.focus, measures[0])) &&
		(measures[0].interest() >= 0 || p.focus != nil || hue == nil && outline(p.relation, coordinates[0]) == nil):
		v := measures[0]
		to := p.show(v)
		p.because("%s is the colour", v.Name)
		p.spread(v, to)
		if groups, ok := p.groups(coordinates...); ok && !groups.Single() {
			p.set(to, "composite", mapping.Max)
			p.because("some rows share a place, which shows the greatest %s there, not a mean", v.Name)
		}
	case hue != nil:
		p.show(hue)
		p.because("the colour tells the %s", hue.Name)
	case outer != nil:
		p.set(p.show(outer), "scale", mapping.Category)
		p.because("the colour tells the %s", outer.Name)
	}
	if flow != nil {
		p.show(flow...)
		p.because("the flow %s is drawn as arrows", diag.List(names(flow)))
	}
}

// spread keeps a few large values from taking up all of a scale.
func (p *plan) spread(v *item, to mapping.Atom) {
	switch s, given := v.stats(), p.user.Settings(to); {
	case s == nil || given.Limits != nil:
	case s.logarithmic():
		p.set(to, "scale", mapping.Log)
		p.because("%s spans powers of ten, so its scale is logarithmic", v.Name)
	case s.skewed() && to.Kind == mapping.Range:
		p.set(to, "range", mapping.Robust)
		p.because("a few values of %s are far above the rest, so the colours span the bulk", v.Name)
	}
}

// lattice finds a grid that is written out as rows.
func lattice(p *plan) bool {
	numbers := where(p.unused(), func(v *item) bool { return v.isNumber() && v.column() != nil })
	groups, ok := p.groups()
	if !ok || len(numbers) < 3 || p.subject.File == "" || slices.ContainsFunc(numbers[:2], func(v *item) bool { return v.isGeographic() || v.isTime() }) {
		return false
	}
	x, y := numbers[0], numbers[1]
	if named("y")(x) {
		x, y = y, x
	}
	if x.stats().distinct <= 4 || y.stats().distinct <= 4 || x.stats().distinct == len(x.stats().sorted) || !groups.Lattice(x.column(), y.column(), 0.9) {
		return false
	}
	p.score = 80
	p.ground = onPlane
	p.overlaid = p.domains
	p.put(x, mapping.PX)
	p.put(y, mapping.PY)
	p.because("the rows fill a grid of %s and %s, so they make an image", x.Name, y.Name)
	return len(p.measures()) > 0 && p.paint()
}

// mostCompared bounds the measures among which a scatter's two are sought.
const mostCompared = 6

func scatter(p *plan) bool {
	x, y := p.related()
	if x == nil {
		return false
	}
	if x.role() == data.Downward {
		x, y = y, x
	}
	p.score = 60
	p.put(x, mapping.PX)
	p.put(y, mapping.PY)
	p.because("%s is set against %s", y.Name, x.Name)
	p.spread(x, mapping.PX)
	p.spread(y, mapping.PY)
	var size *item
	if p.rows() == nil {
		p.score, p.overlaid = 30, where(p.open(), func(d *item) bool { return !d.isTime() || len(p.open()) == 1 })
	} else if time := first(p.unused(), (*item).isTime); time != nil && p.isPanel(time) {
		p.score += 8
		p.choose(time)
		size = first(p.measures(), func(v *item) bool { return v.stats() != nil && v.stats().logarithmic() })
	}
	if hue := p.hue(); hue != nil {
		p.show(hue)
		p.because("the colour tells the %s", hue.Name)
	}
	if size != nil {
		p.set(p.show(size), "as", mapping.Size)
		p.because("%s is the size of each mark", size.Name)
	}
	return true
}

// isPanel reports whether a table follows many things through the same few times.
func (p *plan) isPanel(time *item) bool {
	s := time.stats()
	return s != nil && s.distinct > 1 && p.rows().len() > mostColours*s.distinct && p.seriesBy(time) != nil
}

// related picks the two measures that tell the most about each other without being one and the same.
func (p *plan) related() (x, y *item) {
	measures := p.measures()
	if len(p.focus) == 1 && len(measures) == 1 {
		others := *p
		others.relation = &relation{subject: p.subject, domains: p.domains, values: p.values}
		measures = append(measures, where(others.measures(), func(v *item) bool { return v != measures[0] && !v.subject.Variable })...)
	}
	measures = measures[:min(len(measures), mostCompared)]
	best := -1.0
	for i, a := range measures {
		for _, b := range measures[i+1:] {
			if !a.beside(b) || len(a.scope) != len(b.scope) || i > 0 && p.focus != nil {
				continue
			}
			r := math.Abs(correlation(a, b))
			if !(r < 0.99) || min(a.interest(), b.interest()) < 0 {
				r = 0
			}
			if r > best {
				x = a
				y = b
				best = r
			}
		}
	}
	if x != nil && (len(p.focus) == 1 || y.stats() != nil && y.stats().logarithmic()) {
		return y, x
	}
	return x, y
}

// strip is the last resort: any one value, along an axis.
func strip(p *plan) bool {
	v := first(slices.Concat(p.offered(), p.unused()), func(v *item) bool { return len(v.fields) == 1 && v.Class != typelang.Two })
	if v == nil {
		return false
	}
	p.score, p.overlaid = 5, where(p.open(), v.variesAlong)
	p.put(v, mapping.PX)
	p.because("each %s is a mark along an axis", v.Name)
	return true
}
