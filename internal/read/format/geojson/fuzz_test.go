package geojson

import (
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
)

func FuzzRead(f *testing.F) {
	f.Add(`{"type":"FeatureCollection","features":[{"type":"Feature","id":7,"properties":{"name":"a","n":{"v":1.5}},"geometry":null},
		{"type":"Feature","properties":null,"geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4],[0,0]],[[2,1],[3,1],[3,2]]]}}]}`)
	f.Add(`{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,2,3]},{"type":"MultiPoint","coordinates":[[1,2]]}]}`)
	f.Add(`[{"type":"MultiLineString","coordinates":[[[0,0],[1e6,1]],[]]},{"type":"LineString","coordinates":[[0,0],[1,1]]}]`)
	f.Add(`{"type":"MultiPolygon","coordinates":[[[[0,0],[0,1],[1,1],[0,0]]],[]]}`)
	f.Add(`{"type":"Topology","transform":{"scale":[2,3],"translate":[1,1]},"crs":"EPSG:32633","arcs":[[[0,0],[1,0],[0,1]],[[0,0],[1,1]]],
		"objects":{"a":{"type":"GeometryCollection","geometries":[{"type":"Polygon","arcs":[[0,-2]]},{"type":null},{"type":"Point","coordinates":[1,2]}]}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		doc, err := json.Parse("d.geojson", []byte(text), false, source.Options{})
		if err != nil {
			return
		}
		isGeoJSON(doc)
		file, err := Read(doc, "")
		if err != nil {
			if !strings.HasPrefix(err.Error(), "d.geojson") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		c := file.Tree.(*Collection)
		cellstest.Show(t, c.Properties)
		for _, column := range c.Named()[:len(c.Coordinates)] {
			values := column.Values.Floats()
			for _, p := range c.Paths {
				if p.Start >= p.End || p.End > len(values) || p.Feature >= c.Properties.Rows {
					t.Fatalf("the path %+v is not among %d vertices and %d features", p, len(values), c.Properties.Rows)
				}
				if p.Kind == Ring && column != c.Coordinates[len(c.Coordinates)-1] && values[p.Start] != values[p.End-1] {
					t.Errorf("the ring %+v is open", p)
				}
			}
		}
	})
}
