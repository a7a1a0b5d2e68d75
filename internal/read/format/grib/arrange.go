package grib

// From a list of fields to variables over dimensions.

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// kind is what the fields of one variable share.
type kind struct {
	name
	levelKind
	statistic   int
	constituent int
	variant     string
	grid        *geometry
}

// group is the fields of one variable.
type group struct {
	kind
	fields []*field
}

// axis is a dimension along which fields differ.
type axis struct {
	*source.Dim
	place func(*field) int
}

// arranger makes a grid. Variables share each dimension, and are MISSING at the states for which they have no field.
type arranger struct {
	*index
	grid    *source.Grid
	groups  []*group // the largest first, so that it gets the plain names
	taken   map[string]bool
	axes    map[any]axis
	grounds map[*geometry]*ground
}

func arrange(x *index, options source.Options) (*source.Grid, error) {
	a := &arranger{index: x, grid: &source.Grid{}, groups: groupsOf(x.fields), taken: map[string]bool{lattice.ValueName: true},
		axes: map[any]axis{}, grounds: map[*geometry]*ground{}}
	var vars []*source.Var
	for _, g := range a.groups {
		v := a.variable(g)
		if err := lattice.MarkMissing(x.first.Path, options, v); err != nil {
			return nil, err
		}
		vars = append(vars, v)
	}
	a.nameVariables(vars)
	vars[max(0, slices.IndexFunc(vars, func(v *source.Var) bool { return v.Err == nil }))].Alias = lattice.ValueName
	a.grid.Vars = append(a.grid.Vars, vars...)
	return a.grid, nil
}

func groupsOf(fields []*field) (groups []*group) {
	names := map[parameter]name{}
	known := map[kind]*group{}
	for _, f := range fields {
		n, ok := names[f.parameter]
		if !ok {
			n = f.name()
			names[f.parameter] = n
		}
		k := kind{n, f.levelKind, f.statistic, f.constituent, f.variant, f.grid}
		if known[k] == nil {
			known[k] = &group{kind: k}
			groups = append(groups, known[k])
		}
		known[k].fields = append(known[k].fields, f)
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return len(b.fields) - len(a.fields) })
	return groups
}

// free takes the first of some names that is not taken, or else the last with a number.
func (a *arranger) free(names ...string) string {
	name := names[0]
	for i := 1; a.taken[name]; i++ {
		if i < len(names) {
			name = names[i]
		} else {
			name = fmt.Sprint(names[len(names)-1], "_", i-len(names)+2)
		}
	}
	a.taken[name] = true
	return name
}

func (a *arranger) dimension(q data.Quantity, n int, states data.Source, otherNames ...string) *source.Dim {
	q.Name = a.free(append([]string{q.Name}, otherNames...)...)
	d := &source.Dim{Name: q.Name, Len: n}
	d.Coord = &source.Var{Quantity: q, Dims: []*source.Dim{d}, Source: states, Auxiliary: true}
	a.grid.Dims = append(a.grid.Dims, d)
	a.grid.Vars = append(a.grid.Vars, d.Coord)
	return d
}

// axis finds or makes the dimension of a key. Its states are those of the fields in the groups that share it.
func (a *arranger) axis(key any, q data.Quantity, shares func(*group) bool, state func(*field) float64, otherNames ...string) axis {
	if made, ok := a.axes[key]; ok {
		return made
	}
	places := map[float64]int{}
	for _, g := range a.groups {
		for i := 0; i < len(g.fields) && (i > 0 || shares(g)); i++ {
			places[state(g.fields[i])] = 0
		}
	}
	states := slices.Sorted(maps.Keys(places))
	for i, s := range states {
		places[s] = i
	}
	d := a.dimension(q, len(states), data.NewColumn(states), otherNames...)
	d.Coord.Whole = q.Calendar == "" && block.IsWhole(states...)
	a.axes[key] = axis{d, func(f *field) int { return places[state(f)] }}
	return a.axes[key]
}

// axesOf gives the dimensions of a group, slowest first, but for those of its grid.
func (a *arranger) axesOf(g *group) (axes []axis) {
	if g.overlaps() {
		axes = append(axes, a.axis("run", data.Quantity{Name: "run", Caption: "start of the forecast", Calendar: calendar.Gregorian},
			(*group).overlaps, func(f *field) float64 { return f.run }))
	}
	axes = append(axes, a.axis("time", data.Quantity{Name: "time", Calendar: calendar.Gregorian},
		func(*group) bool { return true }, func(f *field) float64 { return f.time }))
	if g.hasMembers() {
		axes = append(axes, a.axis("number", data.Quantity{Name: "number", Caption: "ensemble member"},
			(*group).hasMembers, func(f *field) float64 { return float64(max(f.number, 0)) }))
	}
	if g.hasLevels() {
		shares := func(other *group) bool { return other.levelKind == g.levelKind && other.hasLevels() }
		q := g.quantity()
		q.Name = "level"
		if _, made := a.axes[g.levelKind]; !made {
			a.axis(g.levelKind, q, shares, a.levelState(shares), g.surface().name).Coord.Axis = source.Z
		}
		axes = append(axes, a.axes[g.levelKind])
	}
	return axes
}

// levelState gives what tells the levels of some groups apart: a layer's first surface, else its second, else its middle.
func (a *arranger) levelState(shares func(*group) bool) func(*field) float64 {
	levels := map[level]bool{}
	for _, g := range a.groups {
		for i := 0; i < len(g.fields) && (i > 0 || shares(g)); i++ {
			levels[g.fields[i].level] = true
		}
	}
	for _, share := range []float64{0, 1, 0.5} {
		state := func(l level) float64 { return l.inUnit((1-share)*l.first + share*l.second) }
		states := map[float64]bool{}
		for l := range levels {
			states[state(l)] = true
		}
		if len(states) == len(levels) {
			return func(f *field) float64 { return state(f.level) }
		}
	}
	return func(f *field) float64 { return f.inUnit(f.first) }
}

func (g *group) hasLevels() bool {
	return !g.hasLevel && slices.ContainsFunc(g.fields, func(f *field) bool { return f.hasValue() })
}

// hasMembers is false for member 0 alone, which is what ECMWF calls a forecast that is no ensemble.
func (g *group) hasMembers() bool {
	return slices.ContainsFunc(g.fields, func(f *field) bool { return f.number > 0 })
}

// overlaps reports whether forecasts that start at different times give the same field.
func (g *group) overlaps() bool {
	type slot struct {
		time   float64
		number int
		level
	}
	runs := map[slot]float64{}
	return slices.ContainsFunc(g.fields, func(f *field) bool {
		s := slot{f.time, f.number, f.level}
		run, seen := runs[s]
		runs[s] = f.run
		return seen && run != f.run
	})
}

func (a *arranger) variable(g *group) *source.Var {
	v := &source.Var{}
	readable := slices.IndexFunc(g.fields, func(f *field) bool { return f.err == nil })
	on := &ground{err: g.fields[0].err}
	if readable >= 0 {
		if a.grounds[g.grid] == nil {
			a.grounds[g.grid] = a.lay(g.fields[readable])
		}
		on = a.grounds[g.grid]
	}
	axes := a.axesOf(g)
	for _, along := range axes {
		v.Dims = append(v.Dims, along.Dim)
	}
	fields := &stack{index: a.index, fields: map[int]*field{}}
	v.Source = block.Stack{Outer: cf.Shape(v.Dims), Parts: fields.read}
	v.Dims = append(v.Dims, on.dims...)
	v.Coordinates = on.coordinates
	v.Err = on.err
	if _, ok := (block.Sample{Kind: block.Float64}).Bytes(cf.Shape(v.Dims)...); !ok {
		v.Err = source.Unsupported(g.fields[0].path, "GRIB of so many times, levels and members")
	}
	for _, f := range g.fields {
		slot := 0
		for _, along := range axes {
			slot = slot*along.Len + along.place(f)
		}
		if fields.fields[slot] == nil {
			fields.fields[slot] = f
		}
	}
	g.describe(v, on.projected)
	if extra := len(g.fields) - len(fields.fields); extra > 0 {
		v.Caveats = append(v.Caveats, fmt.Sprintf("%d of the %d fields of %s have the time, level and member of an earlier one, and are left out; ecCodes' grib_copy -w can pick them",
			extra, len(g.fields), g.short))
	}
	return v
}

var component = regexp.MustCompile(`(?i)\b[uv][- ].*component`)

// qualifiers say what a group's name does not.
func (g *group) qualifiers() (words []string) {
	if !g.hasStatistic {
		words = append(words, statisticWord(g.statistic))
	}
	if g.constituent != none {
		words = append(words, fmt.Sprint("constituent ", g.constituent))
	}
	return slices.DeleteFunc(append(words, g.variant), func(word string) bool { return word == "" })
}

func (g *group) describe(v *source.Var, projected bool) {
	v.Caption = strings.Join(append([]string{cmp.Or(g.caption, g.short)}, g.qualifiers()...), ", ")
	v.Unit = g.unit
	if g.note != "" {
		v.Caveats = append(v.Caveats, g.note)
	}
	along := 0
	for _, f := range g.fields {
		if f.alongGrid {
			along++
		}
	}
	switch {
	case strings.HasPrefix(g.variant, probabilityWord):
		v.Unit = "%"
	case g.unit == coded:
		v.Unit = ""
		v.Flags = true
	case columns.NamesDirection(g.caption) && strings.HasPrefix(strings.ToLower(g.unit), "deg"):
		v.Role = data.Direction
	case component.MatchString(g.caption) && projected && along > 0:
		v.Role = data.AlongGrid
		if along < len(g.fields) {
			v.Caveats = append(v.Caveats, "only some fields of "+g.short+" follow the grid's axes, and all are taken to")
		}
	}
}

// nameVariables gives the groups their short names. One whose name is taken adds how it differs from the first of that name.
func (a *arranger) nameVariables(vars []*source.Var) {
	firsts := map[string]*group{}
	for i, g := range a.groups {
		first := cmp.Or(firsts[g.short], g)
		firsts[g.short] = first
		words := []string{g.short}
		if g.levelKind != first.levelKind {
			words = append(words, g.surface().name)
			vars[i].Caption += ", " + g.surface().name
		}
		if !slices.Equal(g.qualifiers(), first.qualifiers()) {
			words = append(words, g.qualifiers()...)
		}
		vars[i].Name = a.free(strings.NewReplacer(" ", "_", ".", "p", "-", "m").Replace(strings.Join(words, " ")))
	}
}
