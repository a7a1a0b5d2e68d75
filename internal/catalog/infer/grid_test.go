package infer

import (
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
)

// ocean is the header of a curvilinear grid with tracks beside it.
func ocean() *source.File {
	time, j, i, track := &source.Dim{Name: "time", Len: 2}, &source.Dim{Name: "j", Len: 3}, &source.Dim{Name: "i", Len: 4}, &source.Dim{Name: "track", Len: 2}
	obs := &source.Dim{Name: "obs", Len: 5, Owner: track, Offsets: []int{0, 2, 5}}
	grid := &source.Grid{Dims: []*source.Dim{time, j, i, track, obs}}
	add := func(names string, auxiliary bool, dims ...*source.Dim) {
		for name := range strings.FieldsSeq(names) {
			grid.Vars = append(grid.Vars, &source.Var{Quantity: data.Quantity{Name: name}, Dims: dims, Auxiliary: auxiliary})
		}
	}
	add("lon lat", true, j, i)
	add("u v salt", false, time, j, i)
	add("speed", false, obs)
	return &source.File{Grid: grid}
}

func TestGridObjects(t *testing.T) {
	for flag, want := range map[string][]string{
		"lon=PX,lat=PY,salt=R1,u=R2.x,v=R2.y": {"u (time -> (j -> (i -> (u, v, lon, lat))))", "salt (time -> (j -> (i -> (salt, lon, lat))))"},
		"time=PX,u=PY,v=PY":                   {"u (time -> (j -> (i -> u)))", "v (time -> (j -> (i -> v)))"},
		"u=PX,v=PY,salt=R1":                   {"u (time -> (j -> (i -> (u, v, salt))))"},
		"lon=PX,lat=PY":                       {"lon (j -> (i -> (lon, lat)))"},
		"obs=PX,speed=PY":                     {"speed (track -> (obs -> speed))"},
	} {
		set, m := New(nil, nil), &mapping.Mapping{}
		set.Add("ocean.nc", ocean())
		if err := m.Map(flag); err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, o := range set.Follow(m) {
			scalar := o.Type
			for scalar.IsArray() {
				scalar = scalar.Range
			}
			if scalar.IsTuple() || target(m, scalar.Atom).Kind != mapping.Unmapped {
				got = append(got, o.Name+" "+o.Type.String())
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", flag, got, want)
		}
	}
}

func TestClashingNamesTakeTheFilesName(t *testing.T) {
	set, other := New(nil, nil), ocean()
	other.Grid.Vars[4].Labels = []string{"fresh"}
	set.Add("a.nc", ocean())
	set.Add("runs/b.nc", other)
	salt := set.Sketch(&mapping.Mapping{})[6]
	if salt.Name != "b/salt" || salt.Type.String() != "(time -> (j -> (i -> `b/salt`)))" || len(salt.Renames) != 1 || salt.Renames[0].Value != "salt" {
		t.Errorf("got %s %s, renaming %v", salt.Name, salt.Type, salt.Renames)
	}
}

func TestParticlesHavePositions(t *testing.T) {
	n, three := &source.Dim{Name: "n", Len: 50, Phony: true}, &source.Dim{Name: "k", Len: 3, Phony: true}
	grid := &source.Grid{Dims: []*source.Dim{n, three}}
	for i, name := range []string{"mass", "Coordinates", "Velocities", "readings"} {
		grid.Vars = append(grid.Vars, &source.Var{Quantity: data.Quantity{Name: name}, Dims: grid.Dims[:min(i+1, 2)]})
	}
	set := New(nil, nil)
	set.Add("snapshot.h5", &source.File{Grid: grid})
	var got []string
	for _, o := range set.Sketch(&mapping.Mapping{}) {
		got = append(got, o.Type.String())
	}
	want := []string{"(n -> (mass, Coordinates))", "(n -> Coordinates)", "(n -> (Velocities, Coordinates))", "(n -> (k -> (readings, Coordinates)))"}
	if !slices.Equal(got, want) || set.atoms["Coordinates"].Class.Components() != 3 {
		t.Errorf("got %q, want %q with three components", got, want)
	}
}
