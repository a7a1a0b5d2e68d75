package govalue

import (
	"math"
	"path"
	"reflect"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/typelang"
)

// surface is an isosurface.Mesh: its Values, or else its Level, over the positions of its vertices.
type surface struct {
	domain, value *typelang.Atom
	path          string
	meshes        []*topology.Mesh
	values        [][]float64
}

// isSurface knows the type by its name, since loading does not depend on the kernels.
func isSurface(t reflect.Type) bool {
	module := path.Dir(reflect.TypeFor[data.Object]().PkgPath())
	return t.Name() == "Mesh" && t.PkgPath() == module+"/isosurface"
}

func deriveSurface(at place) (part, error) {
	domain := at.enter("position")
	if at.over != nil {
		return nil, at.errorf("over names %q, but a mesh takes one name, for its REAL3D domain", at.over[0].name)
	}
	return &surface{domain: domain.atom(typelang.Real3D), value: at.atom(typelang.Real), path: at.path}, nil
}

func (s *surface) dataType() *typelang.Type {
	return &typelang.Type{Atom: s.domain, Range: &typelang.Type{Atom: s.value}}
}

func (s *surface) add(v reflect.Value) error {
	positions := v.FieldByName("Positions").Interface().([]float32)
	triangles := v.FieldByName("Triangles").Interface().([]uint32)
	given := v.FieldByName("Values").Interface().([]float32)
	m := &topology.Mesh{Cells: &topology.Cells{Nodes: len(positions) / 3}}
	if len(positions)%3 != 0 || len(triangles)%3 != 0 || len(given) > 0 && len(given) != m.Nodes {
		return place{path: s.path}.errorf("the mesh has %d coordinates, %d corners and %d values", len(positions), len(triangles), len(given)).
			Fix("give three coordinates for each vertex, three corners for each triangle, and one value for each vertex or none")
	}
	values := slices.Repeat([]float64{v.FieldByName("Level").Float()}, m.Nodes)
	for i, value := range given {
		values[i] = float64(value)
	}
	for axis := range m.Positions {
		m.Positions[axis] = make([]float64, m.Nodes)
		for node := range m.Nodes {
			m.Positions[axis][node] = float64(positions[3*node+axis])
		}
	}
	for t := range slices.Chunk(triangles, 3) {
		m.Add(topology.Polygon, int32(t[0]), int32(t[1]), int32(t[2]))
	}
	if err := m.Check(); err != nil {
		return place{path: s.path}.errorf("%v", err).Fix("number the vertices from 0")
	}
	s.meshes = append(s.meshes, m)
	s.values = append(s.values, values)
	return nil
}

func (s *surface) skip() {
	s.meshes = append(s.meshes, &topology.Mesh{Cells: &topology.Cells{}, Positions: [3][]float64{{}, {}, {}}})
	s.values = append(s.values, nil)
}

func (s *surface) extend(other part) {
	s.meshes = append(s.meshes, other.(*surface).meshes...)
	s.values = append(s.values, other.(*surface).values...)
}

// plan has the arrays around it laid end to end, so that one axis counts its instances.
func (s *surface) plan() (size int, dense bool) { return 0, false }

func (s *surface) node(around []*data.Axis, _ []int) *data.Node {
	meshes := s.meshes
	axis := &data.Axis{}
	for _, m := range meshes {
		axis.Len = max(axis.Len, m.Nodes)
	}
	field := func(atom *typelang.Atom, of func(instance int) []float64) data.Field {
		f := data.Field{Axes: append(slices.Clone(around), axis), Quantity: data.Quantity{Name: atom.Name, Unit: atom.Unit}}
		padded := slices.Repeat([]float64{math.NaN()}, len(meshes)*axis.Len)
		for i := range meshes {
			copy(padded[i*axis.Len:], of(i))
		}
		f.Source = data.NewColumn(padded, f.Shape()...)
		return f
	}
	node := &data.Node{Axes: []*data.Axis{axis}}
	node.Range = &data.Node{Fields: []data.Field{field(s.value, func(i int) []float64 { return s.values[i] })}}
	described := &meshaxis.Mesh{Read: func(step int) (*topology.Mesh, error) { return meshes[step], nil }}
	for component := range 3 {
		node.Fields = append(node.Fields, field(s.domain, func(i int) []float64 { return meshes[i].Positions[component] }))
		described.Coordinates = append(described.Coordinates, node.Fields[component].Quantity)
	}
	if len(around) > 0 {
		described.Step = around[0]
	}
	if len(meshes) > 0 {
		meshaxis.Attach(axis, described)
	}
	return node
}
