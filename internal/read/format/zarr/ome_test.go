package zarr

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/arraytest"
	"github.com/avid/avid/internal/read/source"
)

func TestOMEAxes(t *testing.T) {
	file, err := decode(fstest.MapFS{
		".zgroup":   {Data: []byte(`{"zarr_format": 2}`)},
		"0/.zarray": {Data: []byte(`{"zarr_format": 2, "shape": [2, 2, 2], "chunks": [2, 2, 2], "dtype": "<f4", "order": "C"}`)},
		".zattrs": {Data: []byte(`{"ome": {"omero": {"channels": [{"label": "DAPI"}, {"label": "GFP"}]}, "multiscales": [{
			"axes": ["c", {"name": "y", "unit": "micrometer"}, {"name": "x", "unit": "micrometer"}],
			"coordinateTransformations": [{"type": "scale", "scale": [1, 1, 10]}],
			"datasets": [{"path": "0", "coordinateTransformations": [
				{"type": "scale", "scale": [1, 2, 0.5]}, {"type": "translation", "translation": [0, 7, 3]}]}]}]}}`)},
	}, "image.zarr", source.Options{})
	arraytest.Must(t, err)
	got := ""
	for _, d := range file.Grid.Dims {
		states, err := data.Load(d.Coord.Source, []int{d.Len})
		arraytest.Must(t, err)
		got += fmt.Sprintf("%s %v %s%v; ", d.Name, states.Floats(), d.Coord.Unit, d.Coord.Labels)
	}
	if want := "channel [0 1] [DAPI GFP]; y [7 9] micrometer[]; x [30 35] micrometer[]; "; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
