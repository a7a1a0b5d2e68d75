package display

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/load/subset"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/typelang"
)

func ramp(p geom.Vec) float64 { return p[0] + 10*p[1] + 100*p[2] }

// unevenCube is the unit cube as hexahedra that grow along x. It has ramp and ball at its nodes, the second with more added, and height on its cells.
func unevenCube(n int, more float64) unstructured.Step {
	m := &topology.Mesh{Cells: topology.Grid([]int{n, n, n})}
	var ramps, balls []float64
	for i := range n * n * n {
		p := geom.Vec{float64(i % n), float64(i / n % n), float64(i / n / n)}.Times(1 / float64(n-1))
		p[0] = (p[0] + p[0]*p[0]) / 2
		for axis, v := range p {
			m.Positions[axis] = append(m.Positions[axis], v)
		}
		ramps = append(ramps, ramp(p))
		balls = append(balls, more-p.Sub(geom.Vec{0.5, 0.5, 0.5}).Len())
	}
	array := func(name string, onCells bool, values []float64) unstructured.Array {
		return unstructured.Array{
			Quantity: data.Quantity{Name: name}, Components: 1, OnCells: onCells,
			Read: func() (data.Column, error) { return data.NewColumn(values), nil },
		}
	}
	return unstructured.Step{
		Nodes: m.Nodes, Cells: m.Len(), Mesh: func() (*topology.Mesh, error) { return m, nil },
		Arrays: []unstructured.Array{array("ramp", false, ramps), array("ball", false, balls), array("height", true, m.ToCells(m.Positions[2]))},
	}
}

// onMesh binds each declaration that has a path to a grid.
func onMesh(t *testing.T, grid *source.Grid, declarations string) dataset {
	t.Helper()
	set := dataset{file: must(typelang.Parse("test.avid", []byte("REAL3D position, moved\nREAL t, ramp, ball, height\n"+declarations)))(t)}
	stored := map[string]*data.Object{}
	for _, d := range set.file.Data {
		if d.Path != "" {
			stored[d.Name] = must(bind.Object(d, nil, &source.File{Grid: grid}))(t)
		}
	}
	computed := must(formula.Objects(set.file, stored))(t)
	for _, d := range set.file.Data {
		if d.Path != "" {
			computed[d.Name] = stored[d.Name]
		}
		set.objects = append(set.objects, computed[d.Name])
	}
	return set
}

func cubeOf(t *testing.T, values string) dataset {
	return onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(13, 0)}, nil), "DATA cube (position -> "+values+`) FROM "cube"`)
}

// measures gives the area of the triangles of a display's mesh file, and the volume that they face out of.
func (set dataset) measures(t *testing.T, yaml string) (area, volume float64) {
	t.Helper()
	d := set.display(t, yaml)
	file := must(os.Create(filepath.Join(t.TempDir(), "m.stl")))(t)
	must(0, d.WriteMesh(t.Context(), file, "stl", d.Start()))(t)
	must(0, file.Close())(t)
	for record := range slices.Chunk(must(os.ReadFile(file.Name()))(t)[84:], 50) {
		var corners [3][3]float32
		must(binary.Decode(record[12:], binary.LittleEndian, &corners))(t)
		a := geom.Wide(corners[0])
		normal := geom.Wide(corners[1]).Sub(a).Cross(geom.Wide(corners[2]).Sub(a))
		area += normal.Len() / 2
		volume += a.Dot(normal) / 6
	}
	return area, volume
}

// numbers gives the rows of a display's first frame, without the object's name.
func (set dataset) numbers(t *testing.T, yaml string) (rows [][]float64) {
	t.Helper()
	d := set.display(t, yaml)
	var text bytes.Buffer
	must(0, must(d.Frame(t.Context(), d.Start(), 0))(t).WriteCSV(t.Context(), &text))(t)
	for _, record := range must(csv.NewReader(&text).ReadAll())(t)[1:] {
		var row []float64
		for _, cell := range record[1:] {
			row = append(row, must(strconv.ParseFloat(cell, 64))(t))
		}
		rows = append(rows, row)
	}
	return rows
}

func closeTo(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestSurfacesOfAMesh(t *testing.T) {
	const ball = 4 * math.Pi * 0.4 * 0.4
	for _, c := range []struct {
		values, yaml            string
		area, volume, tolerance float64
	}{
		{"TWO", "map: {position: P3}", 6, 1, 1e-5},
		{"ramp", "map: {position: P3, ramp: R1}", 6, 1, 1e-5},
		{"height", "map: {position: P3, height: R1}", 6, 1, 1e-5},
		{"ball", "map: {position: P3, ball: {to: R1, as: contour, level: -0.4}}", ball, ball * 0.4 / 3, 0.04},
		{"height", "map: {position: P3, height: {to: R1, as: contour, level: 0.3}}", 1, -0.1, 1e-5},
	} {
		area, volume := cubeOf(t, c.values).measures(t, c.yaml)
		closeTo(t, c.yaml+": the area", area, c.area, c.tolerance)
		closeTo(t, c.yaml+": the volume", volume, c.volume, c.tolerance)
	}
}

func TestMeshDeformedByAFormula(t *testing.T) {
	set := onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(5, 0)}, nil),
		"DATA cube (position -> ramp) FROM \"cube\"\nDATA bent (position -> moved) = 2 * position + 0 * cube")
	area, volume := set.measures(t, "show: [bent]\nmap: {moved: P3}")
	closeTo(t, "the area", area, 24, 1e-4)
	closeTo(t, "the volume", volume, 8, 1e-4)
}

func TestCutsOfAMeshAreInTrueCoordinates(t *testing.T) {
	set := cubeOf(t, "ramp")
	for _, z := range []string{"0", "0.3712", "0.5", "1"} {
		rows := set.numbers(t, "map: {position.x: PX, position.y: PY, position.z: S1, ramp: R1}\nat: {position.z: "+z+"}")
		closeTo(t, "the number of samples", float64(len(rows)), 13*13, 0)
		for _, row := range rows {
			closeTo(t, "the ramp at z = "+z, row[2], ramp(geom.Vec{row[0], row[1], must(strconv.ParseFloat(z, 64))(t)}), 1e-9)
		}
	}
	line := set.numbers(t, "map: {position.x: PX, position.y: S1, position.z: S2, ramp: PY}\nat: {position.y: 0.21, position.z: 0.37}")
	closeTo(t, "the number of samples on a line", float64(len(line)), 13, 0)
	for _, row := range line {
		closeTo(t, "the ramp on a line", row[1], row[0]+2.1+37, 1e-9)
	}
	cells := cubeOf(t, "height").numbers(t, "map: {position.x: PX, position.y: PY, position.z: S1, height: R1}\nat: {position.z: 0.01}")
	closeTo(t, "the number of cut cells", float64(len(cells)), 12*12, 0)
	closeTo(t, "the height of the lowest cells", cells[0][2], 1.0/24, 1e-12)
}

type inSpace struct{}

func (inSpace) Adjoins(string, int) bool         { return true }
func (inSpace) Places(string) bool               { return false }
func (inSpace) PlaceOf(string, int) subset.Place { return subset.InSurfaces }
func (inSpace) Spans(string) bool                { return true }

func TestWhereCutsAndCapsAMesh(t *testing.T) {
	for _, c := range []struct {
		values, condition       string
		area, volume, tolerance float64
	}{
		{"ramp", "position.z < 0.37", 2 + 4*0.37, 0.37, 1e-5},
		{"ramp", "0.1 < position.x <= 0.6 and position.z > 0.5", 2.5, 0.25, 1e-5},
		{"ball", "ball > -0.4", 4 * math.Pi * 0.16, 4 * math.Pi / 3 * 0.064, 0.04},
		{"height", "position.z < 0.37", 2 + 4*0.37, 0.37, 1e-5},
		{"height", "height < 0.27", 3, 0.25, 1e-5}, // whole cells
	} {
		set := cubeOf(t, c.values).where(t, c.condition)
		area, volume := set.measures(t, "map: {position: P3, "+c.values+": R1}")
		closeTo(t, c.condition+": the area", area, c.area, c.tolerance)
		closeTo(t, c.condition+": the volume", volume, c.volume, c.tolerance)
	}
}

func TestMeanOfAMeshWeighsByVolume(t *testing.T) {
	closeTo(t, "the mean", cubeOf(t, "ramp").numbers(t, "map: {ramp: {to: R1, weight: cell}}")[0][0], 55.5, 1e-9)
	set := onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(5, 0)}, nil),
		"DATA cube (position -> ramp) FROM \"cube\"\nDATA whole height = mean(cube over position weighted)")
	closeTo(t, "the mean in a formula", set.numbers(t, "show: [whole]\nmap: {height: R1}")[0][0], 55.5, 1e-9)
	if notes := cubeOf(t, "ramp").display(t, "map: {ramp: {to: R1, weight: cell}}").Notes(); len(notes) > 0 {
		t.Errorf("weights gave the notes %q", notes)
	}
	closeTo(t, "the integral", cubeOf(t, "height").numbers(t, "map: {height: {to: R1, weight: cell, composite: sum}}")[0][0], 0.5, 1e-9)
}

func TestSeriesOfMeshes(t *testing.T) {
	const declaration, shell = `DATA cube (t -> (position -> ball)) FROM "cube"`, "ball: {to: R1, as: contour, level: -0.3}}\n"
	remeshed := onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(25, 0), unevenCube(17, 0.1)}, []float64{0, 2}), declaration)
	area, _ := remeshed.measures(t, "map: {position: P3, t: T, "+shell+"at: {t: 2}")
	closeTo(t, "the area on a coarser mesh", area, 4*math.Pi*0.4*0.4, 0.03)
	still := onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(17, 0), unevenCube(17, 0.2)}, []float64{0, 2}), declaration)
	mean, _ := still.measures(t, "map: {position: P3, "+shell)
	closeTo(t, "the area of the mean", mean, area, 1e-5)
}

func TestCutOfAnObliqueGrid(t *testing.T) {
	const header = "NRRD0004\ntype: float\ndimension: 3\nsizes: 6 7 8\nspace dimension: 3\nencoding: ascii\n" +
		"space directions: (1,0,0) (0,0.8,0.6) (0,-0.6,0.8)\nspace origin: (0,10,20)\n\n"
	var text strings.Builder
	for i := range 6 * 7 * 8 {
		j, k := float64(i/6%7), float64(i/42)
		text.WriteString(strconv.FormatFloat(ramp(geom.Vec{float64(i % 6), 10 + 0.8*j - 0.6*k, 20 + 0.6*j + 0.8*k}), 'f', -1, 32) + " ")
	}
	set := load(t, "REAL3D position\nREAL v\nDATA scan (position -> v) FROM \"s.nrrd\"", map[string]string{"s.nrrd": header + text.String()})
	inner := 0
	for _, row := range set.numbers(t, "map: {position.x: PX, position.y: PY, position.z: S1, v: R1}\nat: {position.z: 24.37}") {
		if row[1] >= 8 && row[1] <= 13 { // beyond that, a sample may be in the outer half of a cell
			closeTo(t, "the ramp", row[2], ramp(geom.Vec{row[0], row[1], 24.37}), 1e-3)
			inner++
		}
	}
	closeTo(t, "the number of inner samples", float64(inner), 36, 0)
}

func TestPicturesOfMeshes(t *testing.T) {
	set := onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(11, 0)}, nil),
		"DATA nodes (position -> (ball, ramp)) FROM \"cube\"\nDATA cells (position -> height) FROM \"cube\"")
	golden.Check(t, "mesh-solid", set.picture(t, `
size: 1200x330
map: {position: P3}
views:
  - map: {ball: {to: R1, as: [color, contour]}}
  - map: {height: {to: R1, as: [color, edges]}}
  - map: {ball: {to: R1, as: contour, level: -0.45}, ramp: R2}
  - map: {ball: {to: R1, as: slices}}
`))
}
