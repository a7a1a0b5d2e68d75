package cf

// The meshes of MPAS and ICON, which their variables' names tell.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/topology"
)

// What describes those meshes, and is no result.
var (
	mpasPlumbing = regexp.MustCompile(`^((lat|lon|[xyzf]|area|angle|d[cv]|boundary|bdyMask|m(in|ax)Level)(Cell|Edge|Vertex|Triangle)|indexTo\w+ID|` +
		`\w+On(Cell|Edge|Vertex)|\w+Quality|gridSpacing|obtuseTriangle|meshDensity|nominalMinDc|(cell|edge|vertex)Mask)$`)
	iconPlumbing = regexp.MustCompile(`_of_|index|idx|_area|_length|_distance|_normal|orientation|^refin_|cartesian|^(lon|lat)(gitude|itude)?_|` +
		`^(parent|child|phys)_|circumcenter|_elevation$|_sea_land_mask$|^[cev](lon|lat)`)
)

func (d *decoder) setAside(plumbing *regexp.Regexp) {
	for _, v := range d.vars {
		v.Auxiliary = v.Auxiliary || plumbing.MatchString(v.Name)
	}
}

func (d *decoder) findMPAS() {
	polygons := connectivity{variable: d.byName["verticesOnCell"], first: 1, shape: topology.Polygon, counts: d.byName["nEdgesOnCell"]}
	if polygons.Var == nil || len(polygons.Dims) != 2 {
		return
	}
	d.setAside(mpasPlumbing)
	says := func(name, answer string) bool { return strings.EqualFold(d.Attributes.Text(name), answer) }
	placesOf := func(part string) pair {
		if says("on_a_sphere", "NO") {
			return pair{d.byName["x"+part], d.byName["y"+part]}
		}
		places := pair{d.byName["lon"+part], d.byName["lat"+part]}
		for side := 0; side < 2 && places.found(); side++ {
			inDegrees(places[side], side, !strings.HasPrefix(places[side].Unit, "deg"))
		}
		return places
	}
	nodes, cells, edges := placesOf("Vertex"), placesOf("Cell"), placesOf("Edge")
	polygons.cells = polygons.Dims[0]
	if !nodes.found() || !polygons.fits() || says("on_a_sphere", "NO") && says("is_periodic", "YES") {
		d.note("the mesh is periodic, or lacks the places of its vertices, so its values are shown as points")
		for _, places := range slices.DeleteFunc([]pair{nodes, cells, edges}, func(p pair) bool { return !p.found() }) {
			d.place(places)
		}
		return
	}
	read := d.connect(nodes, polygons)
	d.setMesh(polygons.cells, read, nodes, cells)
	d.setMesh(nodes.dim(), read, nodes, nodes)
	if !edges.found() {
		return
	}
	if segments := (connectivity{variable: d.byName["verticesOnEdge"], cells: edges.dim(), first: 1, shape: topology.Segment}); segments.fits() {
		d.setMesh(edges.dim(), d.connect(nodes, segments), nodes, edges)
	}
	d.place(edges)
}

// findICON reads a grid file. Most also give their cells bounds, as the files of results do.
func (d *decoder) findICON() {
	triangles := connectivity{variable: d.byName["vertex_of_cell"], first: 1, shape: topology.Polygon}
	placesOf := func(initial string) pair {
		places := pair{d.byName[initial+"lon"], d.byName[initial+"lat"]}
		if !places.found() {
			return pair{}
		}
		return pairAmong(places[:])
	}
	if triangles.Var == nil || len(triangles.Dims) != 2 {
		return
	}
	d.setAside(iconPlumbing)
	nodes, cells := placesOf("v"), placesOf("c")
	triangles.cells = triangles.Dims[1]
	if nodes.found() && triangles.fits() {
		read := d.connect(nodes, triangles)
		for _, dim := range []*source.Dim{triangles.cells, nodes.dim()} {
			d.setMesh(dim, read, nodes, cells)
		}
	}
}
