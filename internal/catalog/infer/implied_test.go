package infer

import (
	"fmt"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
)

func TestImpliedStatesFollowTheMapping(t *testing.T) {
	time, nz := &source.Dim{Name: "Time", Len: 2}, &source.Dim{Name: "nz", Len: 2}
	list := func(q data.Quantity, d *source.Dim) *source.Var {
		d.Implied = &source.Var{Quantity: q, Dims: []*source.Dim{d}, Source: data.Steps{Step: 5}, Auxiliary: true}
		return d.Implied
	}
	grid := &source.Grid{Dims: []*source.Dim{time, nz}, Vars: []*source.Var{
		{Quantity: data.Quantity{Name: "v"}, Dims: []*source.Dim{time, nz}},
		list(data.Quantity{Name: "XTIME", Calendar: "standard"}, time), list(data.Quantity{Name: "depth"}, nz),
	}}
	set := New(nil, nil)
	set.Add("wrf.nc", &source.File{Grid: grid})
	for at, want := range map[mapping.Choice]string{
		{Name: "Time", State: "2021-07-01"}:  "(Time -> (depth -> v)) Time=XTIME",
		{Name: "Time", State: "2021"}:        "(Time -> (depth -> v)) Time=XTIME",
		{Name: "Time", State: "1"}:           "(Time -> (depth -> v))",
		{Name: "XTIME", State: "2021-07-01"}: "(XTIME -> (depth -> v))",
		{Name: "nz", State: "1"}:             "(Time -> (nz -> v)) Time=XTIME",
	} {
		o := set.Sketch(&mapping.Mapping{At: []mapping.Choice{at}})[0]
		got := o.Type.String()
		for _, r := range o.Renames {
			got += fmt.Sprint(" ", r.Name, "=", r.Value)
		}
		if got != want {
			t.Errorf("%s=%s: got %s, want %s", at.Name, at.State, got, want)
		}
	}
}
