package transforms

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
)

// mostPieces bounds the values of one transformed object, since pieces are compared in pairs.
const mostPieces = 4096

// planner plans the objects of one display, which share the selectors that substitute declares.
type planner struct {
	mapping     *mapping.Mapping
	last        int // the highest selector's number so far
	substitutes map[substitution]mapping.Atom
}

// substitution is the nth replacement of an atom within one object.
type substitution struct {
	name string
	nth  int
}

// plan is the derivation of one object.
type plan struct {
	*planner
	object      *data.Object
	sites       []*site // in the order of the type's text
	root        *term
	substituted map[string]int
	// observe, if set, hears of each step once it is applied.
	observe  func(transform string, meaning func() string)
	overflow bool
	notes    []string
}

// newPlans expands the objects' types, ready for derive.
func newPlans(objects []*data.Object, m *mapping.Mapping) []*plan {
	shared := &planner{mapping: m, substitutes: map[substitution]mapping.Atom{}}
	reserve := func(a mapping.Atom) {
		if a.Kind == mapping.Selector {
			shared.last = max(shared.last, a.N)
		}
	}
	for _, e := range m.Entries {
		reserve(e.To)
	}
	plans := make([]*plan, len(objects))
	for i, o := range objects {
		p := &plan{planner: shared, object: o, substituted: map[string]int{}}
		p.root = p.expand(o.Type, nil)
		for _, s := range p.sites {
			reserve(s.slots[0].to)
		}
		plans[i] = p
	}
	return plans
}

// prepare binds the plan to its data, if there is any, and adds the derived atoms.
func (p *plan) prepare() error {
	if p.object.Root != nil {
		p.bind()
	}
	return p.rewrite()
}

// derive runs the algorithm on the whole type.
func (p *plan) derive() error {
	mapped := 0
	for _, s := range p.sites {
		if !s.array && s.slots[0].to.Kind != mapping.Unmapped {
			mapped++
		}
	}
	p.overflow = mapped > mostPieces
	if !p.overflow {
		p.transform(p.root)
	}
	if p.overflow {
		return diag.Errorf(diag.Pos{}, "%s has more than %d values to show", p.object.Name, mostPieces).
			Fix("map fewer of its atoms, or make its long tuples arrays")
	}
	return nil
}

func (p *plan) step(transform string, meaning func() string) {
	if p.observe != nil {
		p.observe(transform, meaning)
	}
}

// transform is the paper's appendix B. It rewrites t in place, so that each step shows in the whole type.
func (p *plan) transform(t *term) {
	switch {
	case t.scalar != nil:
		p.transformScalar(t)
	case t.inner != nil:
		p.transformArray(t)
	case t.elems != nil:
		p.transformTuple(t)
	}
}

func (p *plan) transformScalar(t *term) {
	switch u := t.scalar; {
	case u.to.Kind == mapping.Unmapped:
		p.unmapped(t)
	case isDomain(u.to):
		p.setScalar(t)
	default:
		*t = term{ranges: []mapping.Atom{u.to}}
		for _, c := range u.slots {
			t.pieces = append(t.pieces, &piece{atom: c.to, value: c, origin: c.site})
		}
	}
}

func (p *plan) transformArray(t *term) {
	c := t.domains[0]
	y := t.inner
	p.transform(y)
	if y.isNull() {
		p.nullArray(t)
		return
	}
	*t = term{domains: append([]domain{c}, y.domains...), ranges: y.ranges, pieces: y.pieces}
	for _, piece := range t.pieces {
		piece.enclose(c.use.site())
	}
	switch {
	case c.to.Kind == mapping.Unmapped && y.isSet() && y.domains != nil:
		p.sink(t, len(y.domains)-1)
		p.union(t)
	case c.to.Kind == mapping.Unmapped:
		p.sink(t, len(y.domains))
		p.compositeArray(t)
	case isRange(c.to) && y.isSet():
		p.sink(t, len(y.domains))
		p.compositeSet(t)
	default:
		if isRange(c.to) || y.has(c.to) {
			p.substitute(t)
		}
		for _, piece := range t.pieces {
			piece.locate(t.domains[0].to, c.use)
		}
		p.order(t)
	}
}

// sink moves the outermost domain inwards past the next n.
func (p *plan) sink(t *term, n int) {
	for i := range n {
		p.permute(t, i)
	}
}

// order brings the domains into the order of the template, and merges the factors of P3.
func (p *plan) order(t *term) {
	for start := len(t.domains) - 2; start >= 0; start-- {
		for i := start; i+1 < len(t.domains); i++ {
			a, b := t.domains[i].to, t.domains[i+1].to
			if a.Kind == mapping.Space && b.Kind == mapping.Space {
				p.merge(t, i)
				break
			}
			if a.Compare(b) < 0 {
				break
			}
			p.permute(t, i)
		}
	}
}

func (p *plan) transformTuple(t *term) {
	p.dropNulls(t)
	if len(t.elems) > 1 {
		p.groupShape(t)
	}
	var locators []*use
	scalars := 0
	for _, e := range t.elems {
		if e.locates() {
			locators = append(locators, e.scalar)
		}
		if e.scalar != nil {
			scalars++
		}
	}
	oneShape := len(locators) == len(t.elems) && alike(locators)
	switch {
	case len(t.elems) == 1:
		p.unary(t)
		p.transform(t)
	case oneShape && p.scans(locators[0].to):
		p.scan(t)
	case !oneShape && locators != nil && scalars == len(t.elems):
		p.setTuple(t, locators)
		p.transform(t)
	default:
		p.transformGeneralTuple(t, locators)
	}
}

func (p *plan) transformGeneralTuple(t *term, locators []*use) {
	positions := locators != nil && apart(locators)
	for _, e := range t.elems {
		if !positions || !e.locates() {
			p.transform(e)
		}
	}
	if positions {
		p.position(t, locators)
		p.orderEach(t)
	}
	if len(t.elems) == 1 {
		p.unary(t)
		return
	}
	p.embed(t)
	p.orderEach(t)
	for len(t.elems[0].domains) > 0 {
		p.distribute(t)
	}
	p.composite(t)
}

func (p *plan) orderEach(t *term) {
	for _, e := range t.elems {
		p.order(e)
	}
}

// dropNulls takes out the elements that vanish before the tuple's form is judged, unlike the paper.
func (p *plan) dropNulls(t *term) {
	for i := 0; i < len(t.elems); {
		if e := t.elems[i]; e.vanishes() {
			p.transform(e)
			if len(t.elems) > 1 {
				p.nullTuple(t, i)
				continue
			}
		}
		i++
	}
}

// groupShape reads (PXY, PXY, R1) as ((PXY, PXY), R1), unlike the paper. Repeats of an atom that does
// not scan are grouped even beside other axes, so (PX, PY, PY) is two series, not a selector.
func (p *plan) groupShape(t *term) {
	var corners, series []*use
	for _, e := range t.elems {
		switch {
		case e.scalar == nil:
			return
		case e.scalar.to.Kind == mapping.Space:
			corners = append(corners, e.scalar)
			if !p.scans(e.scalar.to) {
				series = append(series, e.scalar)
			}
		}
	}
	if !alike(corners) {
		corners = series
	}
	if !alike(corners) || len(corners) == len(t.elems) {
		return
	}
	shape := &term{}
	grouped := []*term{shape}
	for _, e := range t.elems {
		if slices.Contains(corners, e.scalar) {
			shape.elems = append(shape.elems, e)
		} else {
			grouped = append(grouped, e)
		}
	}
	t.elems = grouped
	p.step("group", func() string { return names(corners) + " are on the same axes, so they are read as one element" })
}

func (p *plan) scans(space mapping.Atom) bool {
	return !slices.ContainsFunc(space.Axes(), func(axis int) bool {
		scan := p.mapping.Settings(mapping.Axis(axis)).Scan
		return scan != nil && !*scan
	})
}

// alike reports whether there are several uses, all of one factor of P3.
func alike(uses []*use) bool {
	return len(uses) > 1 && uses[0].to.Kind == mapping.Space &&
		!slices.ContainsFunc(uses, func(u *use) bool { return u.to != uses[0].to })
}

// apart reports whether no two uses overlap.
func apart(uses []*use) bool {
	for i, u := range uses {
		if slices.ContainsFunc(uses[:i], func(v *use) bool { return overlaps(u.to, v.to) }) {
			return false
		}
	}
	return true
}
