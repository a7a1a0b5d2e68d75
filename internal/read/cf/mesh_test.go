package cf

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/topology"
)

const (
	ugridMesh = "mesh || cf_role=mesh_topology; node_coordinates=lat lon; face_node_connectivity=faces; edge_node_connectivity=edges"
	ugridLon  = "lon node:5 | 0 2 2 0 4 | units=degrees_east"
	ugridLat  = "lat node:5 | -1 -1 1 1 0 | units=degrees_north"
)

// mesh reads that of a variable's last dimension.
func (r result) mesh(name string) (*topology.Mesh, error) {
	dims := r.get(name).Dims
	if dims[len(dims)-1].Mesh == nil {
		r.t.Fatalf("%s has no mesh", name)
	}
	return dims[len(dims)-1].Mesh.Read(0)
}

func (r result) cells(name string) string {
	m, err := r.mesh(name)
	if err != nil {
		r.t.Fatal(err)
	}
	var all [][]int32
	for cell := range m.Len() {
		all = append(all, m.Of(cell))
	}
	return fmt.Sprint(m.OnCells, all, r.coordinates(name))
}

func (r result) shown() (names []string) {
	for _, v := range r.Grid.Vars {
		if !v.Auxiliary {
			names = append(names, v.Name)
		}
	}
	return names
}

func TestUGRID(t *testing.T) {
	for _, table := range []string{
		"faces face:2 four:4 | 0 1 2 3  1 4 2 -1",
		"faces face:2 four:4 | 1 2 3 4  2 5 3 999 | start_index=1; _FillValue=999",
		"faces face:2 four:4 | 0 1 2 3  1 4 2 2",
		"faces four:4 face:2 | 1 2  2 5  3 3  4 0 | start_index=1",
	} {
		r := decode(t, ugridMesh, ugridLon, ugridLat, table, "edges edge:2 two:2 | 0 1 1 4",
			"f time:1 face:2 || mesh=mesh; location=face", "n node:5 || mesh=mesh; location=node", "e edge:2 || mesh=mesh; location=edge")
		same(t, "true [[0 1 2 3] [1 4 2]] [longitude latitude]", r.cells("f"))
		same(t, "false [[0 1 2 3] [1 4 2]] [lon lat]", r.cells("n"))
		same(t, "true [[0 1] [1 4]] [edge_longitude edge_latitude]", r.cells("e"))
		same(t, "[f n e] [] []", r.shown(), r.Notes, r.LateNotes())
		same(t, "[1.00 2.67]", fmt.Sprintf("%.2f", r.values("longitude")))
	}
}

func TestNetworkOfSegments(t *testing.T) {
	r := decode(t, "mesh || cf_role=mesh_topology; node_coordinates=a b; edge_node_connectivity=edges",
		"a node:3 | 0 2 6", "b node:3 | 0 4 4", "edges edge:2 two:2 | 0 1 1 2", "flow edge:2", "level node:3")
	same(t, "true [[0 1] [1 2]] [x y] [1 4] [2 4]", r.cells("flow"), r.values("x"), r.values("y"))
	same(t, "false [[0 1] [1 2]] [a b]", r.cells("level"))
}

func TestBadConnectivityNamesTheCell(t *testing.T) {
	for table, want := range map[string]string{"0 1 2 1 9 2": "cell 1 uses node 9", "0 1 -1 1 4 2": "cell 0 is a polygon with 2 corners"} {
		_, err := decode(t, ugridMesh, ugridLon, ugridLat, "faces face:2 three:3 | "+table, "f face:2").mesh("f")
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "faces") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestMPAS(t *testing.T) {
	r := decode(t, "verticesOnCell nCells:2 maxEdges:4 | 1 2 3 4  2 5 3 1", "nEdgesOnCell nCells:2 | 4 3", "areaCell nCells:2",
		"lonVertex nVertices:5 | 0 0.2 0.2 0 0.4", "latVertex nVertices:5 | 0 0 0.2 0.2 0.1", "lonCell nCells:2 | 0.1 0.3", "latCell nCells:2 | 0.1 0.1",
		"ssh nCells:2")
	same(t, "true [[0 1 2 3] [1 4 2]] [lonCell latCell] [ssh]", r.cells("ssh"), r.shown())
	m, _ := r.mesh("ssh")
	same(t, "[5.73 17.19] 22.92 degrees_east", fmt.Sprintf("%.2f %.2f", r.values("lonCell"), m.Positions[0][4]), r.get("lonCell").Unit)
}

func TestICONGridFile(t *testing.T) {
	r := decode(t, "vertex_of_cell nv:3 cell:2 | 1 2  2 4  3 3", "cell_area cell:2", "t cell:2",
		"vlon vertex:4 | 0 0.2 0 0.2 | units=radian", "vlat vertex:4 | 0 0 0.2 0.2 | units=radian",
		"clon cell:2 | 0.1 0.1 | units=radian", "clat cell:2 | 0.1 0.1 | units=radian")
	same(t, "true [[0 1 2] [1 3 2]] [clon clat] [t]", r.cells("t"), r.shown())
}

func TestVertexBoundsAreMerged(t *testing.T) {
	r := decode(t, "lon cell:3 | 175 185 0 | units=degrees_east; bounds=lons", "lat cell:3 | 3 3 0 | units=degrees_north; bounds=lats",
		"lons cell:3 nv:4 | 170 180 180 180  -180 -170 -180 -180  -9 -9 -9 -9 | _FillValue=-9", "lats cell:3 nv:4 | 0 0 9 9  0 0 9 0  0 0 0 0",
		"v cell:3 || coordinates=lon lat")
	same(t, "true [[0 1 2] [1 3 2] [4 4 4]] [lon lat]", r.cells("v"))
	m, _ := r.mesh("v")
	same(t, "true", math.IsNaN(m.Positions[0][4]))
}

func TestValuesBorrowTheirMesh(t *testing.T) {
	for _, c := range []struct {
		values, id string
		lent       bool
	}{{"v ncol:2", "", true}, {"v ncol:2", "a", true}, {"v ncol:2", "b", false}, {"v ncol:3", "", false}} {
		mesh, values := decode(t, ugridMesh, ugridLon, ugridLat, "faces face:2 three:3 | 0 1 2 1 4 2"), decode(t, c.values)
		mesh.Grid.MeshID, values.Grid.MeshID = "a", c.id
		for _, files := range [][]*source.File{{mesh.File, values.File}, {values.File, mesh.File}} {
			spent := LendMeshes(files)
			same(t, fmt.Sprint(c.lent, !c.lent), len(spent) == 1 && spent[0] == mesh.File, len(values.LateNotes()) == 1)
		}
		if c.lent {
			same(t, "true [[0 1 2] [1 4 2]] [longitude latitude]", values.cells("v"))
		}
	}
}

func FuzzMeshes(f *testing.F) {
	f.Add("0 1 2 3 1 4 2 -1", "0", uint8(2), uint8(4))
	f.Add("NaN 1e30 2 -7", "1", uint8(4), uint8(1))
	f.Add("", "-1e300", uint8(1), uint8(0))
	f.Fuzz(func(t *testing.T, numbers, first string, faces, width uint8) {
		table := fmt.Sprintf(" face:%d corner:%d | %s", faces%9, width%9, strings.ReplaceAll(numbers, "|", ""))
		for _, r := range []result{
			decode(t, ugridMesh, ugridLon, ugridLat, "faces"+table+" | start_index="+first),
			decode(t, "verticesOnCell"+table, "lonVertex node:5", "latVertex node:5"),
			decode(t, fmt.Sprintf("lon face:%d || bounds=a", faces%9), "lat face || bounds=b", "a"+table, "b"+table),
		} {
			for _, dim := range r.Grid.Dims {
				if dim.Mesh == nil {
					continue
				}
				if m, err := dim.Mesh.Read(0); err == nil && (m.Check() != nil || m.Samples() != dim.Len) {
					t.Errorf("%s has %d samples for %d: %v", dim.Name, m.Samples(), dim.Len, m.Check())
				}
			}
		}
	})
}
