package read

import (
	"archive/zip"
	"cmp"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/topology"
)

// measures is what VTK finds of the last step of a file. testdata/meshes.py writes them.
type measures struct {
	Measure  float64 // its volume, area or length; 0 for an ordinary grid
	Integral float64 // of the array number, on its cells
	Area     float64 // of the outside of a solid
	Nodes    int
	Times    []float64
	Note     string
	Bare     bool // it has no value to show
}

func meshFiles(t testing.TB) (folder string, expected map[string]measures) {
	archive, err := zip.OpenReader("testdata/meshes.zip")
	must(t, err)
	folder = t.TempDir()
	must(t, os.CopyFS(folder, archive))
	must(t, archive.Close())
	text, err := os.ReadFile(filepath.Join(folder, "expected.json"))
	must(t, err)
	must(t, json.Unmarshal(text, &expected))
	return folder, expected
}

func meshOf(grid *source.Grid, step int) (*topology.Mesh, error) {
	i := slices.IndexFunc(grid.Dims, func(d *source.Dim) bool { return d.Mesh != nil })
	return grid.Dims[i].Mesh.Read(step)
}

// lastStep gives the samples of a variable on the points or the cells at the last of so many steps.
func lastStep(t *testing.T, grid *source.Grid, name string, steps int) []float64 {
	t.Helper()
	vars := slices.Concat(grid.Vars, cmp.Or(grid.Cells, &source.Grid{}).Vars)
	i := slices.IndexFunc(vars, func(v *source.Var) bool { return v.Name == name || v.Alias == name })
	if i < 0 {
		t.Fatalf("it has no %s", name)
	}
	whole := load(t, vars[i])
	compareBoxes(t, vars[i], whole)
	return whole.Floats()[whole.Len()/steps*(steps-1):]
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-5*max(1, math.Abs(want))) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i%len(b)]
	}
	return sum
}

var rampWeights = []float64{1, 10, 100}

func checkMesh(t *testing.T, grid *source.Grid, want measures, steps int, time float64) {
	m, err := meshOf(grid, steps-1)
	must(t, err)
	m.OnCells = true
	near(t, "its measure", dot(m.Measures(), []float64{1}), want.Measure)
	if want.Nodes != 0 && m.Nodes != want.Nodes {
		t.Errorf("it has %d nodes, want %d", m.Nodes, want.Nodes)
	}
	if want.Integral != 0 {
		numbers := lastStep(t, grid, "number", steps)
		near(t, "the count of values on cells", float64(len(numbers)), float64(m.Len()))
		near(t, "the integral", dot(m.Measures(), numbers), want.Integral)
	}
	if want.Area != 0 {
		outside, err := m.Surface(t.Context())
		must(t, err)
		near(t, "its outer area", dot(m.Follow(outside).Measures(), []float64{1}), want.Area)
	}
	if want.Bare {
		if slices.ContainsFunc(grid.Vars, func(v *source.Var) bool { return !v.Auxiliary }) {
			t.Errorf("%s is offered as a value", grid.Vars[0].Name)
		}
		return
	}
	for node, value := range lastStep(t, grid, "ramp", steps)[:m.Nodes] {
		at := m.At(int32(node))
		near(t, "a value", value, dot(at[:], rampWeights)+time)
	}
}

func checkRamp(t *testing.T, grid *source.Grid, values []float64, time float64) {
	for i, value := range values {
		var at [3]float64
		for axis, d := range grid.Space {
			at[axis] = load(t, d.Coord).At(i % d.Len)
			i /= d.Len
		}
		if grid.Placement != nil {
			at = grid.Placement.Apply(at)
		}
		near(t, "a value", value, dot(at[:], rampWeights)+time)
	}
}

func TestMeshFilesMatchVTK(t *testing.T) {
	folder, expected := meshFiles(t)
	for name, want := range expected {
		t.Run(name, func(t *testing.T) {
			file := opened(t, filepath.Join(folder, name), source.Options{})
			grid := file.Grid
			steps, time := 1, 0.0
			if want.Times != nil {
				steps, time = len(want.Times), slices.Max(want.Times)
				if got := load(t, grid.Dims[0].Coord).Floats(); !slices.Equal(got, want.Times) {
					t.Fatalf("the times are %v, want %v", got, want.Times)
				}
			}
			if want.Measure != 0 {
				checkMesh(t, grid, want, steps, time)
			} else {
				values := lastStep(t, grid, "ramp", steps)
				near(t, "the count of values", float64(len(values)), float64(cmp.Or(want.Nodes, 48)))
				checkRamp(t, grid, values, time)
				if grid.Cells != nil {
					checkRamp(t, grid.Cells, lastStep(t, grid, "centre", steps), time)
				}
			}
			if notes := strings.Join(slices.Concat(file.Notes, file.LateNotes()), "\n"); !strings.Contains(notes, want.Note) || want.Note == "" && notes != "" {
				t.Errorf("the notes are %q, want %q", notes, want.Note)
			}
		})
	}
}

// fourPoints is a file of the given cells, with the values 1 and 2 on them.
func fourPoints(connectivity, offsets, types string) string {
	array := func(name, numbers string) string {
		return `<DataArray type="Int32" format="ascii" Name="` + name + `">` + numbers + "</DataArray>"
	}
	return `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="2"><Points>` +
		array("", "0 0 0 1 0 0 0 1 0 0 0 1") + "</Points><Cells>" + array("connectivity", connectivity) + array("offsets", offsets) + array("types", types) +
		"</Cells><CellData>" + array("v", "1 2") + "</CellData></Piece></UnstructuredGrid></VTKFile>"
}

func TestBadMeshesNameTheCell(t *testing.T) {
	const legacy = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 3 float\n0 0 0 1 0 0 0 1 0\n"
	const ply = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n0 0\n"
	for _, c := range []struct{ name, content, want string }{
		{"a.vtu", fourPoints("0 1 2 0 1 9", "3 6", "5 5"), "cell 1 uses node 9"},
		{"a.vtu", fourPoints("0 1 2 3 0 1 9", "4 7", "6 5"), "cell 1 uses node 9"}, // after a strip of two triangles
		{"a.vtu", fourPoints("0 1 2 0 1 3", "3 1", "5 5"), "cell 1 has offsets that run backwards"},
		{"a.vtu", fourPoints("0 1 2 0 1", "3 6", "5 5"), "cell 1 ends at corner 6"},
		{"a.vtu", fourPoints("0 1 2 0 1 3", "3 6", "5 10"), "cell 1 has 3 nodes"},
		{"a.vtk", legacy + "LINES 1 4\n3 0 1 2\nPOLYGONS 1 4\n3 0 1 -2\n", "cell 1 uses node -2"},
		{"a.vtk", legacy + "POLYGONS 2 6\n3 0 1 2 3 0\n", "cell 1 runs past"},
		{"a.vtk", legacy + "POINT_DATA 1\nSCALARS a int\n1\nPOINT_DATA 3\n", "calls for 3"},
		{"a.vtk", "# vtk DataFile Version 3.0\nt\nASCII\nFIELD f 1\na 1 1 int\n1\n", "valid, but"},
		{"a.ply", ply + "3 0 0 1\n", "cell 0 uses node 1"},
		{"a.ply", ply + "3 0 0\n", "cut short in face 0"},
		{"a.obj", "v 0 0 0\nv 1 0 0\nf 1 2 3\n", "a.obj:3: damaged file: it uses vertex 3"},
		{"a.stl", "solid a\nfacet\nouter loop\nvertex 0 0 0\nendloop\n", "facet 0 has 1 vertices"},
		{"a.pvd", `<VTKFile type="Collection"><Collection><DataSet file="b.vtu"/></Collection></VTKFile>`, "no such file"},
		{"a.vtm", `<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet><DataSet file="a.vtm"/></vtkMultiBlockDataSet></VTKFile>`, "circle"},
	} {
		file, err := Open(filepath.Join(folderOf(t, map[string]string{c.name: c.content}), c.name), source.Options{})
		if err == nil {
			_, err = meshOf(file.Grid, 0)
			must(t, file.Close())
		}
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), c.name) {
			t.Errorf("%s: got %v, want %s", c.content, err, c.want)
		}
	}
}

func TestAnUnknownTypeOfCellIsNamedAndTheRestShown(t *testing.T) {
	file := opened(t, filepath.Join(folderOf(t, map[string]string{"a": fourPoints("0 1 2 0 1 3", "3 6", "99 5")}), "a"), source.Options{})
	if got := lastStep(t, file.Grid, "v", 1); !slices.Equal(got, []float64{2}) || !strings.Contains(strings.Join(file.LateNotes(), ""), "type 99") {
		t.Errorf("got %v and the notes %q", got, file.LateNotes())
	}
}

func TestGhostCellsAreDropped(t *testing.T) {
	const ghosts = `<DataArray type="UInt8" format="ascii" Name="vtkGhostType">1 0</DataArray></CellData>`
	content := strings.Replace(fourPoints("0 1 2 0 1 3", "3 6", "5 5"), "</CellData>", ghosts, 1)
	grid := opened(t, filepath.Join(folderOf(t, map[string]string{"a": content}), "a"), source.Options{}).Grid
	if got := lastStep(t, grid, "v", 1); !slices.Equal(got, []float64{2}) || len(grid.Cells.Vars) != 1 {
		t.Errorf("got %v, and %d arrays", got, len(grid.Cells.Vars))
	}
}

// The arrays are those of VTK 9.4 and later, which the generator's version does not write.
func TestPolyhedraThatNameTheirFaces(t *testing.T) {
	var faces string
	for name, numbers := range map[string]string{
		"face_connectivity": "0 2 1 0 1 3 1 2 3 2 0 3", "face_offsets": "3 6 9 12", "polyhedron_to_faces": "0 1 2 3", "polyhedron_offsets": "0 4",
	} {
		faces += `<DataArray type="Int64" format="ascii" Name="` + name + `">` + numbers + "</DataArray>"
	}
	content := strings.Replace(fourPoints("0 0 1 2 3", "1 5", "1 42"), "</Cells>", faces+"</Cells>", 1)
	m, err := meshOf(opened(t, filepath.Join(folderOf(t, map[string]string{"a": content}), "a"), source.Options{}).Grid, 0)
	must(t, err)
	near(t, "the volume", dot(m.Measures(), []float64{1}), 1.0/6)
}

func TestColoursAndClouds(t *testing.T) {
	const header = "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\n"
	for name, content := range map[string]string{
		"a.ply": header + "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n0 0 0 255 0 51\n1 1 1 0 255 0\n",
		"a.obj": "v 0 0 0 1 0 .2 # the first\nv 1 1 1 \\\n0 1 0\np -1 -2\n",
	} {
		grid := opened(t, filepath.Join(folderOf(t, map[string]string{name: content}), name), source.Options{}).Grid
		m, err := meshOf(grid, 0)
		must(t, err)
		if got := lastStep(t, grid, "colour", 1); !slices.Equal(got, []float64{255, 0, 51, 0, 255, 0}) || m.Len() != 2 || m.Dimension() != 0 {
			t.Errorf("%s: got %v on the cells %v", name, got, m.Shapes)
		}
	}
}

func FuzzVTKXML(f *testing.F)    { fuzzMeshes(f, "vtkxml") }
func FuzzVTKMeshes(f *testing.F) { fuzzMeshes(f, "vtk") }
func FuzzXDMF(f *testing.F)      { fuzzMeshes(f, "xdmf") }
func FuzzPLY(f *testing.F)       { fuzzMeshes(f, "ply") }
func FuzzSTL(f *testing.F)       { fuzzMeshes(f, "stl") }
func FuzzOBJ(f *testing.F)       { fuzzMeshes(f, "obj") }

func fuzzMeshes(f *testing.F, name string) {
	folder, expected := meshFiles(f)
	for file := range expected {
		if format, _ := formatOf(filepath.Join(folder, file), source.Options{}); format.Name == name {
			content, err := os.ReadFile(filepath.Join(folder, file))
			must(f, err)
			f.Add(content)
		}
	}
	f.Add([]byte(fourPoints("0 1 2 3 0 1 3", "4 7", "6 5")))
	f.Fuzz(func(t *testing.T, content []byte) { exercise(t, folder, content, source.Options{Format: name}) })
}
