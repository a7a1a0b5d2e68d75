package bind

import (
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

func namedGrid() *source.File {
	g := &source.Grid{}
	dim := func(name string, n int) *source.Dim {
		g.Dims = append(g.Dims, &source.Dim{Name: name, Len: n})
		return g.Dims[len(g.Dims)-1]
	}
	variable := func(name, unit string, values []int16, dims ...*source.Dim) *source.Var {
		var shape []int
		for _, d := range dims {
			shape = append(shape, d.Len)
		}
		g.Vars = append(g.Vars, &source.Var{Quantity: data.Quantity{Name: name, Unit: unit}, Dims: dims, Source: data.NewColumn(values).Reshape(shape...)})
		return g.Vars[len(g.Vars)-1]
	}
	z, y, x, station, obs := dim("z", 1), dim("y", 2), dim("x", 2), dim("station", 3), dim("obs", 3)
	y.Coord, obs.Owner, obs.Offsets = variable("y", "", []int16{20, 10}, y), station, []int{0, 2, 2, 3}
	variable("v", "", []int16{1, 2, 3, 4}, z, y, x)
	variable("lon", "", []int16{5, 6, 7, 8}, y, x)
	variable("lat", "", []int16{0, 1, 1, 2}, y, x)
	variable("c", "", []int16{9})
	variable("a", "", []int16{1, 2, 3}, station)
	variable("height", "km", []int16{4, 5, 6}, station)
	variable("t", "", []int16{7, 8, 7}, obs)
	variable("w", "", []int16{30, 31, 32}, obs)
	return &source.File{Path: "g.nc", Grid: g}
}

func TestNamedGrid(t *testing.T) {
	for _, c := range []struct{ declared, want string }{
		{`(y -> (x -> v))`, "{20:{0:1 1:2} 10:{0:3 1:4}}"},
		{`(x -> (y -> (v, c)))`, "{0:{20:(1 9) 10:(3 9)} 1:{20:(2 9) 10:(4 9)}}"},
		{`(c -> (y -> (l -> v)))`, "{9:{20:{0:1 1:2} 10:{0:3 1:4}}}"},
		{"(y -> (x -> v))|\nSTATES x = [5, 7]\nSTATES y = [0, 1]", "{20:{5:1 7:2} 10:{5:3 7:4}}"},
		{`(p -> v)|(p = ["x", "y"])`, "{{0,20:1 1,20:2 0,10:3 1,10:4}}"},
		{`(p -> v)|(p = ["lon", "lat"])`, "{{5,0:1 6,1:2 7,1:3 8,2:4}}"},
		{`(r -> v)|(r = ["x", "y", "c"])`, "{{{0,20,9:1 1,20,9:2 0,10,9:3 1,10,9:4}}}"},
		{`(y -> q)|(q = "v")`, "{20:1,2 10:3,4}"},
		{`(p -> a)|(p = ["a", "b"])`, `!no variable or dimension named "b"`},
		{`(p -> a)|(p = ["a", "station"])`, "{1,0:1 2,1:2 3,2:3}"},
		{`(s -> a)|(s = "height")`, "{4:1 5:2 6:3}"},
		{"(a -> height)|\nREAL height [m]", "{1:4000m 2:5000m 3:6000m}"},
		{`((y -> y), (l -> a))`, "({20:20 10:10} {0:1 1:2 2:3})"},
		{`(a -> (t -> w))`, "{1:[7:30 8:31] 2:[] 3:[7:32]}"},
		{`(l -> (a, w))|(l = "obs")`, "{0:(1 30) 1:(1 31) 2:(3 32)}"},

		{`(y -> v)`, "!o.avid:7…varies along x (2 long)…(z, y, x)"},
		{`(y -> (x -> w))|(w = "lonn")`, `!closest name is "lon"`},
		{"(a -> height)|\nREAL height [K]", "!km…does not convert to K"},
		{`(y -> (a -> (t -> w)))`, "!y cannot lie outside t"},
		{`(a -> (b -> a))|(b = "height")`, "!b cannot be a domain here"},
		{`(b -> v)|(b = "lon")`, "!1 component…(y, x)"},
		{"(x -> c)|\nSTATES x = [1, 2, 3]", "!3 states…dimension x of g.nc has 2"},
	} {
		kind, rest, _ := strings.Cut(c.declared, "|")
		o, err := bindFile(t, kind+` FROM "g.nc" `+rest, namedGrid())
		expect(t, c.declared, o, err, c.want)
	}
}

func TestGridsAreNotCopied(t *testing.T) {
	file := namedGrid()
	o, err := bindFile(t, `(x -> (y -> v)) FROM "g.nc"`, file)
	if err != nil {
		t.Fatal(err)
	}
	got, err := o.Root.Range.Range.Fields[0].Load()
	stored := file.Grid.Vars[1].Source.(data.Column).Native().([]int16)
	if samples, narrow := got.Native().([]int16); err != nil || !narrow || &samples[0] != &stored[0] {
		t.Errorf("read %v, %v, which is not the file's own memory", got.Native(), err)
	}
}

func TestGridWithoutNames(t *testing.T) {
	const samples = "\x01\x02\x03\x04\x05\x06"
	for _, c := range []struct{ declared, shape, want string }{
		{"(p -> v)", "3, 2", "{{0,0:1 1,0:2 2,0:3 0,1:4 1,1:5 2,1:6}}"},
		{"(a -> (b -> v))", "3, 2, 1", "{0:{0:1 1:2 2:3} 1:{0:4 1:5 2:6}}"},
		{"(x -> (y -> v))", "3, 2", "{0:{0:1 1:2 2:3} 1:{0:4 1:5 2:6}}"},
		{`(a -> (b -> v))|(b = "y")`, "3, 2", "{0:{0:1 1:4} 1:{0:2 1:5} 2:{0:3 1:6}}"},
		{"(t -> (p -> v))", "3, 1, 2", "{0:{{0,0:1 1,0:2 2,0:3}} 1:{{0,0:4 1,0:5 2,0:6}}}"},
		{"(r -> (a -> v))", "3, 1, 1, 2", "{{{0,0,0:{0:1 1:4} 1,0,0:{0:2 1:5} 2,0,0:{0:3 1:6}}}}"},
		{"(l -> r)", "3, 2", "{0:1,2,3 1:4,5,6}"},
		{"(l -> (p, v))", "3, 2", "{0:(1,2 3) 1:(4,5 6)}"},
		{"(x -> v)", "3, 2", "!(y = 2, x = 3)…leaves out x"},
		{"(r -> v)", "3, 2", "!no dimension left for r"},
		{"(p -> (a, b))", "3, 2", "!one number a sample"},
	} {
		kind, renames, _ := strings.Cut(c.declared, "|")
		o, err := bindText(t, kind+` FROM "d.raw" `+renames+` WITH (sample = "uint8", shape = [`+c.shape+`])`, samples)
		expect(t, c.declared, o, err, c.want)
	}
}

func TestColourAndPlacement(t *testing.T) {
	layout := lattice.Layout{Axes: []lattice.Axis{
		{Len: 4, Use: lattice.Channel, Caption: lattice.Colour}, {Len: 1, Direction: [3]float64{4, 3}}, {Len: 1},
	}}
	file, err := layout.File("c.png", source.Options{}, source.Var{Source: data.NewColumn([]uint8{1, 2, 3, 255}, 1, 1, 4)})
	if err != nil {
		t.Fatal(err)
	}
	for declared, want := range map[string]string{
		"(p -> r)":            "{{0,0:1,2,3}}",
		"(p -> (a, b, c, v))": "{{0,0:(1 2 3 255)}}",
		"(c -> (p -> v))":     "{0:{{0,0:1}} 1:{{0,0:2}} 2:{{0,0:3}} 3:{{0,0:255}}}",
		"(p -> v)":            "!4 channels…REAL3D",
	} {
		o, err := bindFile(t, declared+` FROM "c.png"`, file)
		expect(t, declared, o, err, want)
		if declared == "(p -> r)" && !slices.Equal(o.Root.Placement[:], file.Grid.Placement[:]) {
			t.Errorf("placement %v, want %v", o.Root.Placement, file.Grid.Placement)
		}
	}
}
