package bind

import (
	"fmt"
	"testing"

	"github.com/avid/avid/data"
)

func feature(name, kind, coordinates string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {"name": %q, "s": "all"}, "geometry": {"type": %q, "coordinates": %s}}`, name, kind, coordinates)
}

// The coordinates are too large for degrees, which keeps units out of what is shown.
var (
	points = feature("A", "Point", "[1, 100, 7]") + "\n" + feature("B", "MultiPoint", "[[2, 100], [3, 100]]")
	lines  = feature("C", "MultiLineString", "[[[1, 100], [2, 100]], [[3, 100], [4, 100]]]") + "\n" + `{"type": "Feature", "geometry": null}`
	// An open, clockwise outline with an anticlockwise hole, and an island.
	land = feature("D", "MultiPolygon", "[[[[0, 100], [0, 109], [9, 100]], [[1, 101], [2, 101], [1, 102], [1, 101]]], [[[7, 107], [8, 107], [7, 108], [7, 107]]]]")
)

func TestGeoJSON(t *testing.T) {
	const outline, hole, island = "{0:0,100 1:9,100 2:0,109 3:0,100}", "{0:1,101 1:1,102 2:2,101 3:1,101}", "{0:7,107 1:8,107 2:7,108 3:7,107}"
	for _, c := range []struct{ declared, text, want string }{
		{"(l -> (p, name))", points, "{0:(1,100 A) 1:(2,100 B) 2:(3,100 B)}"},
		{"(l -> (r, x))", points, "{0:(1,100,7 1) 1:(2,100,_ 2) 2:(3,100,_ 3)}"},
		{"(p -> name)", points, "{1,100:A 2,100:B 3,100:B}"},
		{"(name -> s)", points, "{A:all B:all}"},
		{"(l -> (name, (m -> (k -> p))))", lines, "{0:(C {0:{0:1,100 1:2,100} 1:{0:3,100 1:4,100}})}"},
		{"(l -> (name, (k -> p)))", lines, "{0:(C {0:1,100 1:2,100}) 1:(C {0:3,100 1:4,100})}"},
		{"(s -> (m -> (k -> x)))", lines + points, "{all:{0:{0:1 1:2} 1:{0:3 1:4}}}"},
		{"(l -> x)", lines + points, "{0:1 1:2 2:3}"},
		{"(m -> (k -> p))", land, "{0:" + outline + " 1:" + hole + " 2:" + island + "}"},
		{"(l -> (piece -> (m -> (k -> p))))", land, "{0:[0:[0:" + outline + " 1:" + hole + "] 1:[0:" + island + "]]}"},
		{"(k -> p)", `{"type": "GeometryCollection", "geometries": [{"type": "LineString", "coordinates": [[1, 100], [2, 100]]}]}`, "{0:1,100 1:2,100}"},

		{"(name -> (k -> p))", lines, "!2 separate lines…(line -> (k -> "},
		{"(m -> (k -> r))", lines, "!no third coordinate"},
		{"(l -> (p, v))", points, `!no column named "v"…name`},
		{"(l -> p)", feature("E", "Polygon", "[[1, 2]]"), "!$.geometry.coordinates[0][0]…a position must be"},
		{"(l -> p)", feature("E", "Piont", "[1, 2]"), `!closest name is "Point"`},
	} {
		o, err := bindText(t, c.declared+" FROM \"d.json\"\nLIST piece", c.text)
		expect(t, c.declared, o, err, c.want)
	}
}

func TestPositionsAreDegrees(t *testing.T) {
	o, err := bindText(t, `(l -> p) FROM "d.geojson"`, `{"type": "Point", "coordinates": [10, 20]}`)
	expect(t, "a point", o, err, "{0:10degrees_east,20degrees_north}")
	if f := o.Root.Range.Fields; f[0].Role != data.Longitude || f[1].Role != data.Latitude {
		t.Errorf("the roles are %v and %v", f[0].Role, f[1].Role)
	}
}
