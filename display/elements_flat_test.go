package display

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image/color"
	"math"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/typelang"
)

const acrossCube = "map: {position.x: PX, position.y: PY, position.z: S1"

func TestColoursInsideALargeCellAreThoseOfTheMap(t *testing.T) {
	const yaml = acrossCube + ", ramp: {to: R1, range: [0, 11], colormap: turbo}}\nat: {position.z: 0}"
	of := func(n int) picture {
		return onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(n, 0)}, nil), `DATA cube (position -> ramp) FROM "cube"`).picture(t, yaml)
	}
	one, many := of(2), of(21)
	for y := 0.05; y < 1; y += 0.1 {
		a, b := one.colorAt(0.3, y), many.colorAt(0.3, y)
		closeTo(t, fmt.Sprint("the difference at ", y), math.Abs(float64(a.R)-float64(b.R))+math.Abs(float64(a.G)-float64(b.G)), 0, 6)
	}
	if low, high := one.colorAt(0.3, 0.1), one.colorAt(0.3, 0.5); low == high {
		t.Errorf("the cell is %v throughout", low)
	}
}

// cubedSphere has n by n cells on each face of a cube. If n is odd, each pole is inside a cell, and otherwise at a node.
func cubedSphere(n int) *topology.Mesh {
	m := &topology.Mesh{Cells: new(topology.Cells)}
	nodes := map[[3]int]int32{}
	for face := range 6 {
		for cell := range n * n {
			var corners []int32
			for _, step := range [4][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
				var at [3]int
				at[face%3], at[(face+1)%3], at[(face+2)%3] = n*(face/3*2-1), 2*(cell%n+step[0])-n, 2*(cell/n+step[1])-n
				if _, known := nodes[at]; !known {
					nodes[at] = int32(len(nodes))
					lon, lat := geo.Toward(float64(at[0]), float64(at[1]), float64(at[2]))
					m.Positions[0], m.Positions[1] = append(m.Positions[0], lon), append(m.Positions[1], lat)
				}
				corners = append(corners, nodes[at])
			}
			m.Add(topology.Polygon, corners...)
		}
	}
	m.Nodes = len(nodes)
	return m
}

func tilted(lon, lat float64) float64 {
	x, _, z := geo.Direction(lon, lat)
	return 2 + 0.8*z - 0.6*x
}

// onGlobe has tilted as v, and the formulas that follow it.
func onGlobe(t *testing.T, m *topology.Mesh, onCells bool, more string) dataset {
	m.OnCells = onCells
	places := [2][]float64(m.Positions[:2])
	if onCells {
		places = m.Middles(true)
	}
	values := make([]float64, m.Samples())
	for i := range values {
		values[i] = tilted(places[0][i], places[1][i])
	}
	lon, lat := data.Quantity{Name: "lon", Unit: "degrees_east", Role: data.Longitude}, data.Quantity{Name: "lat", Unit: "degrees_north", Role: data.Latitude}
	dims := []*source.Dim{{Name: "i", Len: len(values), Mesh: &meshaxis.Mesh{Read: meshaxis.Fixed(m), Coordinates: []data.Quantity{lon, lat}}}}
	grid := &source.Grid{Dims: dims, Vars: []*source.Var{
		{Quantity: lon, Dims: dims, Source: data.NewColumn(places[0])}, {Quantity: lat, Dims: dims, Source: data.NewColumn(places[1])},
		{Quantity: data.Quantity{Name: "v"}, Dims: dims, Source: data.NewColumn(values)},
	}}
	set := dataset{file: must(typelang.Parse("test.avid", []byte("INTEGER i\nREAL lon, lat, v, w\nDATA ball (i -> (v, lon, lat)) FROM \"ball\"\n"+more)))(t)}
	set.objects = []*data.Object{must(bind.Object(set.file.Data[0], nil, &source.File{Grid: grid}))(t)}
	computed := must(formula.Objects(set.file, map[string]*data.Object{"ball": set.objects[0]}))(t)
	for _, d := range set.file.Data[1:] {
		set.objects = append(set.objects, computed[d.Name])
	}
	return set
}

func TestMeshesCoverTheEarth(t *testing.T) {
	for _, c := range []struct {
		n       int
		onCells bool
		as      string
	}{{3, true, "color"}, {4, false, "color"}, {5, false, "bands"}, {4, true, "bands"}} {
		set := onGlobe(t, cubedSphere(c.n), c.onCells, "")
		for _, projection := range []string{"plate", "mollweide, centre: [100, 0]", "orthographic, centre: [170, 70]", "south"} {
			p := set.picture(t, fmt.Sprintf("size: 330x240\nmap: {lon: PX, lat: PY, v: {to: R1, as: %s, colormap: viridis}}\n"+
				"display: {PXY: {coastlines: false, graticule: false, projection: %s}}", c.as, projection))
			panel, holes := p.panels[0], 0
			onMap := func(x, y int) bool { return !math.IsNaN(panel.ToData(float64(x), float64(y))[0]) }
			for y := panel.Area.Min.Y + 3; y < panel.Area.Max.Y-3; y++ {
				for x := panel.Area.Min.X + 3; x < panel.Area.Max.X-3; x++ {
					shade := p.RGBAAt(x, y)
					if min(shade.R, shade.G, shade.B) > 140 && onMap(x-3, y-3) && onMap(x+3, y-3) && onMap(x-3, y+3) && onMap(x+3, y+3) {
						holes++
					}
				}
			}
			if holes > 0 || p.count(color.RGBA{0xff, 0xff, 0xff, 0xff}) > panel.Area.Dx()*panel.Area.Dy()/2 {
				t.Errorf("%+v on %s: %d pale pixels", c, projection, holes)
			}
		}
	}
}

func TestContoursOfAGlobalMesh(t *testing.T) {
	d := onGlobe(t, cubedSphere(15), false, "").display(t, "map: {lon: PX, lat: PY, v: {to: R1, as: contour, levels: [2.3]}}")
	var text bytes.Buffer
	must(0, d.WriteGeoJSON(t.Context(), &text, d.Start()))(t)
	var file struct {
		Features []struct {
			Geometry struct{ Coordinates [][2]float64 }
		}
	}
	must(0, json.Unmarshal(text.Bytes(), &file))(t)
	length := 0.0
	for _, feature := range file.Features {
		line := feature.Geometry.Coordinates
		for i, p := range line {
			closeTo(t, fmt.Sprint("the level at ", p), tilted(p[0], p[1]), 2.3, 0.01)
			before := line[max(i-1, 0)]
			length += math.Hypot(geo.Offset(before[0], before[1], p[0], p[1]))
		}
	}
	closeTo(t, "the length in radians", length, 2*math.Pi*math.Sqrt(1-0.3*0.3), 0.03)
}

func TestPointerReadsAMesh(t *testing.T) {
	for _, onCells := range []bool{true, false} {
		for _, projection := range []string{"plate", "robinson"} {
			m := cubedSphere(map[bool]int{true: 3, false: 2}[onCells]) // either way, a sample lies at 180, 0
			d := onGlobe(t, m, onCells, "").display(t, "map: {lon: PX, lat: PY, v: R1}\ndisplay: {PXY: {projection: "+projection+"}}")
			drawn := must(d.Draw(t.Context(), d.Start()))(t)
			for _, lon := range []float64{170, -170} {
				x, y := must(d.Panels(t.Context(), d.Start()))(t)[0].ToPicture([2]float64{lon, 5})
				probe := must(drawn.Probe(t.Context(), x, y))(t)
				if probe == nil || !bytes.Contains(fmt.Append(nil, probe.Readings), []byte("2.6")) {
					t.Errorf("on cells %v, %s, at %v: %v", onCells, projection, lon, probe)
				}
			}
		}
	}
}

func TestMeansOnTheEarthWeighByArea(t *testing.T) {
	m := cubedSphere(12)
	m = m.Follow(m.Only(func(cell int) bool { return m.At(m.Of(cell)[0])[1]+m.At(m.Of(cell)[2])[1] > 0 }))
	set := onGlobe(t, m, true, "DATA average w = mean(ball.v over i weighted)")
	const yaml = "show: [ball]\nmap: {v: {to: R1, weight: cell}}"
	closeTo(t, "the mean of the north", set.numbers(t, yaml)[0][0], 2.4, 2e-3)
	closeTo(t, "the mean by a formula", set.numbers(t, "show: [average]\nmap: {w: R1}")[0][0], 2.4, 2e-3)
	if notes := set.display(t, yaml).Views()[0].Notes; len(notes) > 0 {
		t.Error(notes)
	}
}

func TestPicturesOfFlatMeshes(t *testing.T) {
	set := onMesh(t, unstructured.Grid([]unstructured.Step{unevenCube(7, 0)}, nil),
		"DATA nodes (position -> ball) FROM \"cube\"\nDATA shape (position -> TWO) FROM \"cube\"")
	golden.Check(t, "mesh-flat", set.picture(t, "size: 1200x300\n"+acrossCube+`}
views:
  - {show: [nodes], map: {ball: {to: R1, as: [color, edges]}}}
  - {show: [nodes], map: {ball: {to: R1, as: [bands, contour]}}}
  - {show: [nodes], map: {ball: {to: R1, as: edges}}}
  - {show: [shape]}
`))
	golden.Check(t, "mesh-maps", onGlobe(t, cubedSphere(5), true, "").picture(t, `
size: 1200x300
map: {lon: PX, lat: PY}
views:
  - map: {v: {to: R1, as: [color, edges]}}
  - {map: {v: {to: R1, as: [bands, contour]}}, display: {PXY: {projection: robinson}}}
  - {map: {v: {to: R1, as: [color, edges]}}, display: {PXY: {projection: orthographic, centre: [170, 60]}}}
`))
}
