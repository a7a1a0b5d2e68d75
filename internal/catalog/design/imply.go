package design

import (
	"slices"

	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// Imply gives a mapping with what the objects' files leave no doubt of: that flags are categories, that a
// picture's channels are colours and its first row is on top, and which neighbours are joined. What the mapping says itself wins.
func Imply(subjects []*Subject, m *mapping.Mapping) *mapping.Mapping {
	implied := m.Clone()
	set := func(to mapping.Atom, s mapping.Settings) {
		implied.Merge(&mapping.Mapping{Display: map[mapping.Atom]*mapping.Settings{to: &s}})
	}
	for _, r := range relationsOf(subjects) {
		for _, it := range slices.Concat(r.domains, r.values) {
			switch to := targetIn(m, it); {
			case to.Kind != mapping.Range || to.Part > 0:
			case it.has(infer.Nominal) && it.Class != typelang.String && m.Settings(to).Scale == "" && m.Settings(to).Composite == "":
				set(to, mapping.Settings{Scale: mapping.Category})
			case it.has(infer.Colour) && m.Settings(to).As == nil:
				set(to, mapping.Settings{As: []mapping.As{mapping.RGB}})
			}
		}
		for _, d := range r.dimensions() {
			if to := axisIn(m, d); d.has(infer.Raster) && d.part == 2 && to == mapping.PY && m.Settings(to).Reverse == nil {
				set(to, mapping.Settings{Reverse: new(true)})
			}
		}
		for _, d := range joins(r, func(it *item) mapping.Atom { return targetIn(m, it) }) {
			if e, _ := m.Entry(d.Name, 0); e.Join == nil {
				implied.Merge(&mapping.Mapping{Entries: []mapping.Entry{{Name: d.Name, Join: new(true)}}})
			}
		}
	}
	return implied
}

// targetIn gives where a mapping puts an item or, failing that, its first component.
func targetIn(m *mapping.Mapping, it *item) mapping.Atom {
	e, _ := m.Entry(it.Name, 0)
	if e.To.Kind == mapping.Unmapped {
		e, _ = m.Entry(it.Name, max(it.part, 1))
	}
	return e.To
}

// axisIn gives the one axis that a mapping puts a component of a domain on.
func axisIn(m *mapping.Mapping, d *item) mapping.Atom {
	to := targetIn(m, d)
	if axes := to.Axes(); len(axes) > 1 && d.part > 0 && d.part <= len(axes) {
		return mapping.Axis(axes[d.part-1])
	}
	return to
}

// joins lists the unmapped domains along which positions make an outline, a track or a curvilinear grid.
func joins(r *relation, target func(*item) mapping.Atom) []*item {
	coordinates := where(r.values, func(v *item) bool {
		return target(v).Kind == mapping.Space && (len(v.fields) > 1 || v.isGeographic() || v.has(infer.Auxiliary) || named("x", "y", "z", "lon", "lat", "longitude", "latitude")(v))
	})
	if len(coordinates) == 0 {
		return nil
	}
	if vertices := outline(r, coordinates[0]); vertices != nil {
		return []*item{vertices}
	}
	moving := where(r.domains, func(d *item) bool {
		return target(d).Kind == mapping.Unmapped && slices.ContainsFunc(coordinates, func(c *item) bool { return c.variesAlong(d) })
	})
	if mesh := meshOf(moving); mesh != nil && (len(coordinates) > 1 || len(coordinates[0].fields) > 1) {
		return mesh
	}
	if n := len(moving); n > 1 && moving[n-1].Class != typelang.List && (moving[n-1].isRagged() || moving[n-2].counts()) && !moving[n-1].counts() {
		return moving[n-1:]
	}
	return nil
}

// meshOf gives the domains along which positions vary, if they are those of a curvilinear grid.
func meshOf(moving []*item) []*item {
	if len(moving) < 2 || len(moving) > 3 || slices.ContainsFunc(moving, func(d *item) bool { return d.counts() || d.isTime() || d.isRagged() }) {
		return nil
	}
	return moving
}

// outline gives the list of vertices, if a position is alone in a list within a list, or in one named so.
func outline(r *relation, position *item) *item {
	n := len(position.scope)
	if n == 0 || position.isDomain() || position.scope[n-1].Class != typelang.List || len(position.fields) < 2 {
		return nil
	}
	vertices := position.scope[n-1]
	alone := len(where(r.values, func(v *item) bool { return len(v.scope) == n })) == 1
	if alone && n > 1 && position.scope[n-2].Class == typelang.List || columns.HasWord(vertices.Name, "vertex", "vertices") {
		return vertices
	}
	return nil
}
