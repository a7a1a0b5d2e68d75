package cf

// Unstructured meshes. Each convention says where the nodes are and which of them make each cell. The dimension of the
// nodes or the cells then gets that mesh, and the variables along it get their places as auxiliary coordinates.
// Nothing is read until the mesh is shown.

import (
	"cmp"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
)

var (
	radianUnit = regexp.MustCompile(`(?i)^rad(ians?)?$`)
	// meshDim matches what models call the dimension of their cells.
	meshDim = regexp.MustCompile(`(?i)^(ncol|ncells(_\d)?|nVertices|nEdges|n_face|n_node|nod2)$`)
)

// pair is longitude and latitude, or x and y, along one dimension.
type pair [2]variable

func (p pair) found() bool {
	return p[0].Var != nil && p[1].Var != nil && len(p[0].Dims) == 1 && slices.Equal(p[0].Dims, p[1].Dims) &&
		p[0].Var != p[1].Var && p[0].Labels == nil && p[1].Labels == nil
}

func (p pair) dim() *source.Dim { return p[0].Dims[0] }

func (p pair) geographic() bool { return p[0].Role == data.Longitude && p[1].Role == data.Latitude }

// readMesh gives cells with the places of their nodes.
type readMesh func() (*topology.Mesh, error)

func (d *decoder) findMeshes(grid *source.Grid) {
	for _, v := range d.vars {
		if v.array.Attributes.Text("cf_role") == "mesh_topology" {
			d.findUGRID(v)
		}
	}
	d.findMPAS()
	d.findBoundedCells()
	d.findICON()
	grid.MeshID = strings.ToLower(d.Attributes.Text("uuidOfHGrid"))
}

// setMesh gives a dimension its mesh. Places are those of its samples; if the file has none, they are made, and are like the nodes'.
func (d *decoder) setMesh(dim *source.Dim, read readMesh, nodes, places pair) {
	if dim.Mesh != nil || dim.Owner != nil {
		return
	}
	onCells := !nodes.found() || dim != nodes.dim()
	if !onCells {
		places = nodes
	}
	if !places.found() || places.dim() != dim || nodes.found() && places.geographic() != nodes.geographic() {
		places = d.centres(dim, read, nodes)
	}
	dim.Mesh = &meshaxis.Mesh{
		Coordinates: []data.Quantity{places[0].Quantity, places[1].Quantity},
		Read: func(int) (*topology.Mesh, error) {
			m, err := read()
			if err != nil {
				return nil, err
			}
			return &topology.Mesh{Cells: m.Cells, Positions: m.Positions, OnCells: onCells}, nil
		},
	}
	d.place(places)
}

// place makes a pair the coordinates of all that runs along its dimension.
func (d *decoder) place(places pair) {
	for _, c := range places {
		makeCoordinate(c)
		if places.geographic() {
			c.Caption = "" // it speaks of nodes or centres, and the axis is that of whole cells
		}
		for _, v := range d.vars {
			if v.Var != places[0].Var && v.Var != places[1].Var {
				attach(v, c)
			}
		}
	}
}

// centres finds the longitudes and latitudes of some cells or, failing that, adds variables for their middles.
func (d *decoder) centres(dim *source.Dim, read readMesh, nodes pair) (made pair) {
	along := slices.DeleteFunc(slices.Clone(d.vars), func(v variable) bool { return !slices.Equal(v.Dims, []*source.Dim{dim}) })
	if own := pairAmong(along); own.found() && own.geographic() && nodes.geographic() {
		return own
	}
	middles := sync.OnceValues(func() ([2][]float64, error) {
		m, err := read()
		if err != nil {
			return [2][]float64{}, err
		}
		return m.Middles(nodes.geographic()), nil
	})
	for side, like := range nodes {
		v := variable{&source.Var{Quantity: like.Quantity, Dims: []*source.Dim{dim}, Standard: like.Standard}, &Array{}}
		v.Caption, v.Bounds = "", nil
		v.Name = []string{"x", "y"}[side]
		if nodes.geographic() {
			v.Name = []string{"longitude", "latitude"}[side]
		}
		if _, taken := d.byName[v.Name]; taken {
			v.Name = dim.Name + "_" + v.Name
		}
		for _, taken := d.byName[v.Name]; taken; _, taken = d.byName[v.Name] {
			v.Name += "_2"
		}
		v.array.Name = v.Name
		v.Source = computed(func(start, count []int) (data.Column, error) {
			both, err := middles()
			if err != nil {
				return data.Column{}, err
			}
			return data.NewColumn(both[side]).Slice(start, count), nil
		})
		d.vars = append(d.vars, v)
		d.byName[v.Name] = v
		made[side] = v
	}
	return made
}

// computed is a source that a function gives.
type computed func(start, count []int) (data.Column, error)

func (c computed) Read(start, count []int) (data.Column, error) { return c(start, count) }

// sideOf tells whether a variable is a longitude or x (0), a latitude or y (1), or neither (-1).
func sideOf(v variable) (side int, geographic bool) {
	for side, word := range [2]string{"lon", "lat"} {
		named := strings.Contains(strings.ToLower(cmp.Or(v.Standard, path.Base(v.Name))), word)
		if v.Role == [2]data.Role{data.Longitude, data.Latitude}[side] || named && radianUnit.MatchString(v.Unit) {
			return side, true
		}
	}
	return slices.IndexFunc(planeStandards[:], func(r *regexp.Regexp) bool { return r.MatchString(v.Standard) }), false
}

// pairAmong picks a longitude and a latitude, which it puts in degrees, or else a projection's x and y.
func pairAmong(vars []variable) pair {
	var angles, lengths pair
	for _, v := range slices.Backward(vars) {
		switch side, geographic := sideOf(v); {
		case geographic:
			angles[side] = v
		case side >= 0:
			lengths[side] = v
		}
	}
	if !angles.found() {
		return lengths
	}
	for side, v := range angles {
		inDegrees(v, side, radianUnit.MatchString(v.Unit))
	}
	return angles
}

// inDegrees makes a variable a longitude (side 0) or a latitude.
func inDegrees(v variable, side int, fromRadians bool) {
	v.Role = [2]data.Role{data.Longitude, data.Latitude}[side]
	v.Unit = [2]string{"degrees_east", "degrees_north"}[side]
	if !fromRadians {
		return
	}
	radians := v.Source
	v.Whole = false
	v.Source = computed(func(start, count []int) (data.Column, error) {
		box, err := radians.Read(start, count)
		if err != nil {
			return box, err
		}
		degrees := box.AppendFloats(nil)
		for i, angle := range degrees {
			degrees[i] = angle / geo.Degree
			if side == 1 && math.Abs(math.Abs(degrees[i])-90) < 1e-5 { // a rounded half of pi may be beyond the pole
				degrees[i] = math.Copysign(90, angle)
			}
		}
		return data.NewColumn(degrees, count...), nil
	})
}

// whole gives a function that reads all of a variable as it now is. A series of files may later give it more dimensions.
func (d *decoder) whole(v variable) func() ([]float64, error) {
	const most = 1 << 28
	samples, dims, file := v.Source, slices.Clone(v.Dims), d.Path
	shape := Shape(dims)
	n, ok := elements(dims)
	return func() ([]float64, error) {
		if !ok || n > most {
			return nil, source.Unsupported(file, "the mesh's %s has more than %d values", v.Name, most)
		}
		column, err := data.Load(samples, shape)
		if err != nil {
			return nil, err
		}
		return column.Floats(), nil
	}
}

// connectivity is a table of the nodes of each cell.
type connectivity struct {
	variable
	cells  *source.Dim // either of its dimensions
	first  float64     // the number of the first node; anything less is padding
	shape  topology.Shape
	counts variable // of each cell's corners, if padding does not tell
}

func (c connectivity) fits() bool {
	return c.Var != nil && len(c.Dims) == 2 && c.Dims[0] != c.Dims[1] && slices.Contains(c.Dims, c.cells) &&
		(c.counts.Var == nil || slices.Equal(c.counts.Dims, []*source.Dim{c.cells}))
}

// connect joins some nodes by a table, when it is first asked to.
func (d *decoder) connect(nodes pair, c connectivity) readMesh {
	reads := []func() ([]float64, error){d.whole(nodes[0]), d.whole(nodes[1]), d.whole(c.variable)}
	if c.counts.Var != nil {
		reads = append(reads, d.whole(c.counts))
	}
	cells, file := c.cells.Len, d.Path
	width, cellStride, cornerStride := c.Dims[1].Len, c.Dims[1].Len, 1
	if c.Dims[1] == c.cells {
		width, cellStride, cornerStride = c.Dims[0].Len, 1, cells
	}
	return sync.OnceValues(func() (*topology.Mesh, error) {
		var lists [4][]float64
		for i, read := range reads {
			var err error
			lists[i], err = read()
			if err != nil {
				return nil, err
			}
		}
		table, counts := lists[2], lists[3]
		if width == 0 && cells > 0 {
			return nil, source.Damaged(file, "%s has no room for the corners of its cells", c.Name)
		}
		m := &topology.Mesh{Cells: &topology.Cells{Nodes: len(lists[0])}, Positions: [3][]float64{lists[0], lists[1]}}
		var corners []int32
		for cell := range cells {
			corners = corners[:0]
			for k := 0; k < width && (counts == nil || float64(k) < counts[cell]); k++ {
				if node := table[cell*cellStride+k*cornerStride] - c.first; node >= 0 {
					corners = append(corners, int32(min(node, math.MaxInt32)))
				}
			}
			m.Add(c.shape, withoutRepeats(corners)...)
		}
		if err := m.Check(); err != nil {
			return nil, source.Damaged(file, "in %s, counting from 0, %v", c.Name, err)
		}
		return m, nil
	})
}

// withoutRepeats drops the corners that only pad a polygon, as long as it stays one.
func withoutRepeats(corners []int32) []int32 {
	for i := len(corners) - 1; i >= 0 && len(corners) > 3; i-- {
		if corners[i] == corners[(i+1)%len(corners)] {
			corners = slices.Delete(corners, i, i+1)
		}
	}
	return corners
}

// lacksMesh gives a note for each dimension that runs over a mesh which the file has not got, until another file lends it one.
func (d *decoder) lacksMesh() func() []string {
	var needy []*source.Dim
	for _, v := range d.vars {
		if v.Auxiliary || len(v.Dims) == 0 || placed(v, data.Longitude) {
			continue
		}
		a := v.array.Attributes
		dim := v.Dims[max(slices.IndexFunc(v.Dims, func(dim *source.Dim) bool { return meshDim.MatchString(dim.Name) }), 0)]
		stated := a.Has("mesh") && a.Has("location") && d.referred(v.array, "mesh") == nil || a.firstText("CDI_grid_type", "grid_type") == "unstructured"
		if !meshDim.MatchString(dim.Name) {
			dim = v.Dims[len(v.Dims)-1]
		}
		if (stated || meshDim.MatchString(dim.Name)) && !slices.Contains(needy, dim) {
			needy = append(needy, dim)
		}
	}
	return func() (notes []string) {
		for _, dim := range needy {
			if dim.Mesh == nil {
				notes = append(notes, dim.Name+" counts the cells or nodes of a mesh that is not in this file; for a map, name the mesh's file too")
			}
		}
		return notes
	}
}
