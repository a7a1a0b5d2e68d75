package cf

// The UGRID conventions, version 1.0.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/topology"
)

// findUGRID reads the attributes of a mesh_topology variable.
func (d *decoder) findUGRID(mesh variable) {
	mesh.Auxiliary = true
	for _, name := range slices.Sorted(maps.Keys(mesh.array.Attributes)) {
		if strings.HasSuffix(name, "_connectivity") || strings.HasSuffix(name, "_coordinates") {
			for _, v := range d.referred(mesh.array, name) {
				v.Auxiliary = true
			}
		}
	}
	nodes := d.ugridPlaces(mesh, "node")
	if !nodes.found() || mesh.array.Attributes.Has("volume_node_connectivity") {
		d.note("the mesh %s has volumes, or lacks two coordinates of its nodes, so its cells are not drawn", mesh.Name)
		return
	}
	for _, location := range []string{"face", "edge"} {
		places := d.ugridPlaces(mesh, location)
		table := d.ugridTable(mesh, location, places)
		switch {
		case table.fits() && table.cells != nodes.dim():
			read := d.connect(nodes, table)
			d.setMesh(table.cells, read, nodes, places)
			d.setMesh(nodes.dim(), read, nodes, nodes)
		case places.found():
			d.place(places)
		}
	}
	if nodes.dim().Mesh == nil {
		d.note("the mesh %s has no table of the nodes of its faces or edges, so its values are shown as points", mesh.Name)
		d.place(nodes)
	}
}

func (d *decoder) ugridPlaces(mesh variable, location string) pair {
	named := d.referred(mesh.array, location+"_coordinates")
	places := pairAmong(named)
	if !places.found() && len(named) > 1 {
		return pair(named)
	}
	return places
}

// ugridTable finds the nodes of the faces or the edges. Files do not always say which of its dimensions counts those.
func (d *decoder) ugridTable(mesh variable, location string, places pair) connectivity {
	named := d.referred(mesh.array, location+"_node_connectivity")
	if len(named) != 1 || len(named[0].Dims) != 2 {
		return connectivity{}
	}
	c := connectivity{variable: named[0], cells: named[0].Dims[0], shape: topology.Polygon}
	c.first = cmp.Or(c.array.Attributes.Numbers("start_index")...)
	if location == "edge" {
		c.shape = topology.Segment
	}
	hasValues := func(dim *source.Dim) bool {
		return places.found() && places.dim() == dim || slices.ContainsFunc(d.vars, func(v variable) bool {
			return !v.Auxiliary && v.array.Attributes.Text("location") == location && slices.Contains(v.Dims, dim)
		})
	}
	stated := mesh.array.Attributes.Text(location + "_dimension")
	if last := c.Dims[1]; last.Name == stated || stated != c.cells.Name && hasValues(last) && !hasValues(c.cells) {
		c.cells = last
	}
	return c
}
