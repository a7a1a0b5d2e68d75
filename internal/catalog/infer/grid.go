package infer

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// grid declares variables over dimensions.
type grid struct {
	*File
	domains   map[*source.Dim]*typelang.Atom    // all of Space has the one atom position
	standIns  map[*typelang.Atom]*typelang.Atom // the coordinates that take the place of domains, under the mapping in hand
	space     []*source.Dim                     // of the points and of the cells
	position  *typelang.Atom                    // of a mesh
	variables []*variable                       // but for the dimensions' own coordinates
	again     []Object                          // other readings of its arrays: a narrow one as positions, and bytes as a picture
}

type variable struct {
	*source.Var
	atom    *typelang.Atom
	domains []*typelang.Atom // outermost first
	alias   bool             // it is another variable again, so it is an object only when asked for
	places  bool             // it holds the positions of particles
}

func newGrid(f *File) *grid {
	g := &grid{File: f, domains: map[*source.Dim]*typelang.Atom{}}
	file := f.Source.Grid
	cells := cmp.Or(file.Cells, &source.Grid{})
	g.space = slices.Concat(file.Space, cells.Space)
	if n := len(file.Space); n > 0 {
		position := f.unnamed("position", realOf(n))
		for _, d := range g.space {
			g.domains[d] = position
		}
	}
	if file.Position != nil {
		g.position = f.unnamed(source.PositionName, typelang.Real3D)
		for _, d := range file.Dims {
			if d.Mesh != nil {
				g.domains[d] = g.position
				g.space = append(g.space, d)
			}
		}
	}
	for _, d := range file.Dims {
		switch {
		case g.domains[d] != nil || g.folds(d):
		case slices.Contains(f.set.Former, d.Former):
			g.domains[d] = f.set.atoms[d.Former] // arrays of one length share it
			if g.domains[d] == nil {
				g.domains[d] = f.atom(data.Quantity{Name: d.Former}, typelang.Integer, 0)
			}
		case isNamesake(d):
			q := d.Implied.Quantity
			q.Name = d.Name
			g.domains[d] = f.atom(q, typelang.Real, traitOf(d.Implied)&^Auxiliary)
		case d.Coord == nil:
			g.domains[d] = f.atom(data.Quantity{Name: d.Name}, typelang.Integer, 0)
		default:
			q := d.Coord.Quantity
			q.Name = d.Name
			g.domains[d] = f.atom(q, ClassOf(d.Coord), traitOf(d.Coord)&^Auxiliary)
		}
	}
	for _, v := range slices.Concat(file.Vars, cells.Vars) {
		if !slices.ContainsFunc(file.Dims, func(d *source.Dim) bool { return d.Coord == v }) {
			g.add(v)
		}
		if again := *v; v.Alias != "" {
			again.Name = v.Alias
			g.add(&again)
		}
	}
	if file.Space != nil && len(file.Dims) == 2 && len(file.Vars) == 1 && listsPoints(file.Dims[0], file.Dims[1]) {
		scalars := []*typelang.Atom{f.unnamed("point", realOf(file.Dims[1].Len))}
		g.again = []Object{f.declare("points", nest([]*typelang.Atom{f.unnamed("row", typelang.List)}, scalars))}
	}
	if i := slices.IndexFunc(file.Vars, isPicture); i >= 0 && !g.folds(file.Vars[i].Dims[len(file.Vars[i].Dims)-1]) && len(file.Space)%3 == 0 {
		g.again = append(g.again, g.picture(file.Vars[i]))
	}
	return g
}

// listsPoints reports whether an array without names is many rows of two or three numbers, and no picture.
func listsPoints(rows, columns *source.Dim) bool {
	return rows.Len >= 20 && (columns.Len == 2 || columns.Len == 3) && columns.Name == "x" && rows.Coord != nil && rows.Coord.Role == data.Plain
}

// holdsPositions reports whether a variable is named like positions, and has two or three numbers for each
// thing along a last dimension that has no name.
func holdsPositions(v *source.Var) bool {
	n := len(v.Dims)
	return n >= 2 && v.Labels == nil && v.Dims[n-1].Phony && v.Dims[n-1].Coord == nil && (v.Dims[n-1].Len == 2 || v.Dims[n-1].Len == 3) && v.Dims[n-2].Len > 3 &&
		columns.HasWord(path.Base(strings.TrimSuffix(v.Name, "/value")), "pos", "position", "positions", "coordinates", "coords", "xyz", "points", "vertices")
}

// isParticleVector reports whether a variable holds positions, or velocities and the like beside them.
func (g *grid) isParticleVector(v *source.Var) bool {
	return holdsPositions(v) || columns.HasWord(path.Base(v.Name), "vel", "velocity", "velocities", "force", "forces", "acceleration") &&
		slices.ContainsFunc(g.Source.Grid.Vars, func(p *source.Var) bool { return holdsPositions(p) && slices.Equal(p.Dims, v.Dims) })
}

func realOf(components int) typelang.Class {
	return []typelang.Class{typelang.Real, typelang.Real2D, typelang.Real3D}[components-1]
}

// ClassOf gives the class of a variable, each sample on its own.
func ClassOf(v *source.Var) typelang.Class {
	switch {
	case v.Labels != nil || v.Meanings != nil:
		return typelang.String
	case v.Whole && v.Calendar == "":
		return typelang.Integer
	}
	return typelang.Real
}

func traitOf(v *source.Var) (t Trait) {
	if v.Flags || v.Whole && (columns.NamesCode(v.Name) || columns.NamesCode(v.Unit)) {
		t |= Nominal
	}
	if v.Auxiliary {
		t |= Auxiliary | [...]Trait{source.X: AlongX, source.Y: AlongY, source.Z: AlongZ, source.T: AlongT}[v.Axis]
	}
	return t
}

// folds reports whether a dimension's indices are the components of one value: a colour or a vector.
func (g *grid) folds(d *source.Dim) bool { return g.components(d) > 0 }

func (g *grid) components(d *source.Dim) int {
	if g.space == nil || d.Coord == nil || !strings.HasPrefix(d.Name, lattice.ChannelName) {
		return 0
	}
	switch caption := d.Coord.Caption; {
	case caption == lattice.Colour && (d.Len == 3 || d.Len == 4):
		return 3
	case caption == lattice.GreyAlpha && d.Len == 2:
		return 1
	case caption == lattice.Component && d.Len <= 3:
		return d.Len
	}
	return 0
}

func (g *grid) add(v *source.Var) {
	class := ClassOf(v)
	trait := traitOf(v)
	var ragged, plain, space []*typelang.Atom
	dims := v.Dims
	if g.isParticleVector(v) {
		class = realOf(dims[len(dims)-1].Len)
		dims = dims[:len(dims)-1]
	}
	for _, d := range dims {
		switch n := g.components(d); {
		case n > 0:
			class = realOf(n)
			if d.Coord.Caption == lattice.Colour {
				trait |= Colour
			}
		case slices.Contains(g.space, d):
			space = []*typelang.Atom{g.domains[d]}
		case d.Owner != nil:
			for ; d != nil; d = d.Owner {
				ragged = slices.Insert(ragged, 0, g.domains[d])
			}
		default:
			plain = append(plain, g.domains[d])
		}
	}
	g.variables = append(g.variables, &variable{v, g.atom(v.Quantity, class, trait), slices.Concat(ragged, plain, space), v.Name == v.Alias, holdsPositions(v)})
	if !v.Auxiliary {
		g.reserve(v.Name)
	}
}

// covers reports whether other has one value for each of v's.
func (v *variable) covers(other *variable) bool {
	return !slices.ContainsFunc(other.domains, func(a *typelang.Atom) bool { return !slices.Contains(v.domains, a) })
}

// together declares one object of some variables, over all their domains. The first names it.
func (g *grid) together(variables ...*variable) Object {
	widest := slices.MaxFunc(variables, func(a, b *variable) int { return len(a.domains) - len(b.domains) })
	domains := slices.Clone(widest.domains)
	var scalars []*typelang.Atom
	var names []string
	for _, v := range variables {
		scalars = append(scalars, v.atom)
		if !v.Auxiliary {
			names = append(names, v.Name)
		}
		for _, a := range v.domains {
			if !slices.Contains(domains, a) {
				domains = append(domains, a)
			}
		}
	}
	return g.declare(variables[0].Name, nest(g.withStandIns(domains, scalars)), names...)
}

func (g *grid) where(test func(*variable) bool) []*variable {
	return slices.DeleteFunc(slices.Clone(g.variables), func(v *variable) bool { return !test(v) })
}

func (g *grid) isNamed(m *mapping.Mapping, v *variable) bool {
	return slices.ContainsFunc(m.Show, func(n mapping.Name) bool { return n.Text == cmp.Or(g.objects[v.Name], v.atom.Name) })
}

func (g *grid) sketch(m *mapping.Mapping) (objects []Object) {
	g.chooseStates(m)
	for _, v := range g.where(func(v *variable) bool { return !v.Auxiliary && !v.alias || g.isNamed(m, v) }) {
		coordinates := g.where(func(c *variable) bool {
			describes := c.Auxiliary && slices.Contains(v.Coordinates, c.Var) || c.places && !v.places
			return c != v && describes && c.Err == nil && len(c.Dims) > 0 && v.covers(c)
		})
		objects = append(objects, g.together(append([]*variable{v}, coordinates...)...))
	}
	if places := g.meshPlaces(); objects == nil && places != nil {
		objects = append(objects, g.together(places...))
	}
	if places := g.where(func(v *variable) bool { return v.Role == data.Longitude || v.Role == data.Latitude }); objects == nil && len(places) > 1 {
		objects = append(objects, g.together(places...))
	}
	if objects == nil && g.position != nil {
		objects = append(objects, g.shape())
	}
	return append(objects, g.again...)
}

func (g *grid) follow(m *mapping.Mapping) (objects []Object) {
	g.chooseStates(m)
	mapped := func(v *variable) bool { return isUsed(m, v.atom) }
	values := g.where(func(v *variable) bool { return mapped(v) && !v.Auxiliary })
	coordinates := g.where(func(v *variable) bool { return mapped(v) && v.Auxiliary })
	if e, _ := m.Entry(source.PositionName, 0); g.position != nil && e.To.Kind == mapping.Space {
		g.position.Class = realOf(max(len(e.To.Axes()), 2))
	} else if g.position != nil {
		g.position.Class = typelang.Real3D
	}
	shown := map[*variable]bool{}
	add := func(group ...*variable) {
		for _, c := range coordinates {
			if !slices.Contains(group, c) && slices.ContainsFunc(group, func(v *variable) bool { return v.covers(c) }) {
				group = append(group, c)
			}
		}
		for _, v := range group {
			shown[v] = true
		}
		group = append(group, g.placesForWeights(m, group)...)
		objects = append(objects, g.together(group...))
	}
	for _, group := range g.groups(m, values) {
		add(group...)
	}
	if len(coordinates) > 0 && len(m.Show) == 0 && !g.set.mapsValue(m) {
		add(coordinates...) // they are all that was asked for: the stations, or the tracks
	}
	for _, v := range g.variables {
		switch named := g.isNamed(m, v); {
		case shown[v] && (!v.Auxiliary || !named || slices.ContainsFunc(objects, func(o Object) bool { return o.Name == v.Name })):
		case named:
			add(v)
		case !v.Auxiliary && !v.alias && v.Err == nil:
			objects = append(objects, g.together(v))
		}
	}
	if g.position != nil && len(shown) == 0 && target(m, g.position).Kind != mapping.Unmapped {
		objects = append(objects, g.shape())
	}
	return append(objects, g.again...)
}

// placesForWeights gives the unmapped longitudes and latitudes that tell the cells of weighted variables.
func (g *grid) placesForWeights(m *mapping.Mapping, group []*variable) []*variable {
	return g.where(func(c *variable) bool {
		weighs := func(v *variable) bool {
			e, _ := m.Entry(v.atom.Name, 0)
			return cmp.Or(e.Weight, m.Settings(e.To).Weight) == mapping.ByCell && v.covers(c) && (v.Coordinates == nil || slices.Contains(v.Coordinates, c.Var))
		}
		geographic := c.Role == data.Longitude || c.Role == data.Latitude
		return geographic && c.Auxiliary && c.Err == nil && len(c.Dims) > 0 && !slices.Contains(group, c) && slices.ContainsFunc(group, weighs)
	})
}

// mapsValue reports whether the mapping maps a variable of some grid, coordinates aside.
func (s *Set) mapsValue(m *mapping.Mapping) bool {
	return slices.ContainsFunc(s.Files, func(f *File) bool {
		g, ok := f.shape.(*grid)
		return ok && slices.ContainsFunc(g.variables, func(v *variable) bool { return !v.Auxiliary && target(m, v.atom).Kind != mapping.Unmapped })
	})
}

// groups tells which mapped variables are shown together: all, if one gives the others their place, and
// else only the components of a vector.
func (g *grid) groups(m *mapping.Mapping, values []*variable) (groups [][]*variable) {
	byAtom := map[*typelang.Atom]*variable{}
	bundles := [][]*typelang.Atom{}
	placed := slices.ContainsFunc(values, func(v *variable) bool { return target(m, v.atom).Kind != mapping.Range })
	for _, v := range values {
		byAtom[v.atom] = v
		i := slices.IndexFunc(bundles, func(b []*typelang.Atom) bool {
			return placed || target(m, b[0]).Whole() == target(m, v.atom).Whole()
		})
		if i < 0 {
			i = len(bundles)
			bundles = append(bundles, nil)
		}
		bundles[i] = append(bundles[i], v.atom)
	}
	for _, bundle := range bundles {
		for _, atoms := range split(m, bundle) {
			var group []*variable
			for _, a := range atoms {
				group = append(group, byAtom[a])
			}
			groups = append(groups, group)
		}
	}
	return groups
}

// meshPlaces gives the two coordinates of the file's mesh, if it has them as variables. Of several, it takes the
// mesh with the fewest samples, which is not that of the edges.
func (g *grid) meshPlaces() (places []*variable) {
	for _, d := range g.Source.Grid.Dims {
		if d.Mesh != nil && g.position == nil && (places == nil || d.Len < places[0].Dims[0].Len) {
			if own := g.where(func(v *variable) bool { return len(v.Dims) > 0 && d.Mesh.Coordinate(v.Name, 0) >= 0 }); len(own) == 2 {
				places = own
			}
		}
	}
	return places
}

// shape declares a mesh with no value.
func (g *grid) shape() Object {
	domains := []*typelang.Atom{g.position}
	if step := g.space[0].MeshStep; step != nil {
		domains = slices.Insert(domains, 0, g.domains[step])
	}
	return g.declare(Stem(g.Path), nest(domains, []*typelang.Atom{{Name: "TWO", Class: typelang.Two, Intrinsic: true}}))
}
