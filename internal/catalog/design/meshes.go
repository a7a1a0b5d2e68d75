package design

import (
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// The rule for values on a mesh.

func (it *item) isMesh() bool { return it.isDomain() && meshaxis.Of(it.axes[0]) != nil }

// mesh shows a flat mesh, or one that the user cuts, on the page, and any other in space.
func mesh(p *plan) bool {
	position := first(p.domains, func(d *item) bool { return d.isMesh() && len(d.fields) > 1 })
	if position == nil {
		return meshByCoordinates(p)
	}
	if !p.isFree(position) {
		return false
	}
	m, err := meshaxis.Of(position.axes[0]).Read(0)
	var spanned []*item
	for c := range position.fields {
		part := &item{Atom: position.Atom, subject: position.subject, part: c + 1, fields: position.fields[c : c+1], axes: position.axes, scope: position.scope}
		switch {
		case p.isPinned(part):
			p.choose(part)
		case p.isDropped(part):
		case err != nil || slices.ContainsFunc(m.Positions[c], func(v float64) bool { return v != m.Positions[c][0] }):
			spanned = append(spanned, part)
		}
	}
	for axis, part := range spanned {
		p.put(part, mapping.Axis(axis))
	}
	p.overlaid = append(p.overlaid, position)
	p.score = 95
	p.because("%s has the cells of a mesh", position.Name)
	values := where(p.offered(), func(v *item) bool { return v.Class != typelang.Two })
	v := first(values, func(v *item) bool { return len(v.fields) == 1 || v.has(infer.Colour) })
	switch {
	case len(spanned) == 1 && v != nil && v.isNumber():
		p.put(v, mapping.PY)
		p.because("%s is a curve along it", v.Name)
		return true
	case len(spanned) < 3:
		p.ground = onPlane
		return len(spanned) == 2 && p.paint()
	case v != nil:
		p.show(v)
		p.because("%s is the colour of its surface", v.Name)
	case values != nil:
		p.set(p.show(values[0]), "as", mapping.Color)
		p.because("the size of %s is the colour of its surface", values[0].Name)
	}
	p.ground = inSpace
	return true
}

// meshByCoordinates shows a mesh whose samples are numbered, and have their places beside their values.
func meshByCoordinates(p *plan) bool {
	samples := first(p.open(), (*item).isMesh)
	if samples == nil {
		return false
	}
	var places []*item
	for _, q := range meshaxis.Of(samples.axes[0]).Coordinates {
		c := first(p.unused(), func(v *item) bool { return len(v.fields) == 1 && v.fields[0].Name == q.Name })
		if c == nil {
			return false
		}
		places = append(places, c)
	}
	for axis, c := range places {
		p.put(c, mapping.Axis(axis))
	}
	p.overlaid = append(p.overlaid, samples)
	p.score = 95
	p.ground = onPlane
	p.because("%s has the cells of a mesh, which %s place", samples.Name, diag.List(names(places)))
	return p.paint()
}
