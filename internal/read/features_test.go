package read

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/testfiles"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/source"
)

// spell writes out all that a file's features hold, to the millionth of a unit.
func spell(c *geojson.Collection) string {
	var b strings.Builder
	fmt.Fprintln(&b, c.Paths)
	for _, column := range slices.Concat(c.Properties.Columns, c.Named()) {
		fmt.Fprintf(&b, "%s %s %s %q %.6f\n", column.Name, column.Unit, column.Calendar, column.Labels, column.Values.Floats())
	}
	return b.String()
}

func featuresOf(t *testing.T, path string, options source.Options) *geojson.Collection {
	return opened(t, path, options).Tree.(*geojson.Collection)
}

func TestFeaturesMatchWhatGDALMakesOfThem(t *testing.T) {
	folder, _ := scans(t)
	for name, twin := range map[string]string{
		"lakes.shp": "lakes", "lakes.dbf": "lakes", "lakes.zip": "lakes", "roads.shp": "roads", "wells.shp": "wells", "fields.topojson": "fields",
	} {
		got := spell(featuresOf(t, filepath.Join(folder, name), source.Options{}))
		if want := spell(featuresOf(t, filepath.Join(folder, twin+".geojson"), source.Options{})); got != want {
			t.Errorf("%s: got\n%swant\n%s", name, got, want)
		}
	}
	// 500 km east and 0 north in zone 33 is on the equator, at 15° east.
	if named := featuresOf(t, filepath.Join(folder, "wells.shp"), source.Options{}).Named(); named[3].Name != "longitude" || math.Abs(named[3].Values.At(0)-15) > 1e-9 {
		t.Errorf("got %+v", named[3])
	}
}

func TestLayers(t *testing.T) {
	folder, _ := scans(t)
	path := filepath.Join(folder, "fields.topojson")
	if notes := opened(t, path, source.Options{}).Notes; len(notes) != 1 || !strings.Contains(notes[0], "gate") {
		t.Errorf("the notes are %q", notes)
	}
	gate := featuresOf(t, path, source.Options{Layer: "gate"}).Coordinates
	if x, y := gate[0].Values.Floats(), gate[1].Values.Floats(); !slices.Equal(x, []float64{11}) || !slices.Equal(y, []float64{52}) {
		t.Errorf("the gate is at %v, %v", x, y)
	}
	if _, err := Open(path, source.Options{Layer: "gates"}); err == nil || !strings.Contains(err.Error(), `"gate"`) {
		t.Errorf("a layer that is not there gives %v", err)
	}
}

func TestARealShapefile(t *testing.T) {
	c := featuresOf(t, testfiles.Path(t, "more/maps/states.shp"), source.Options{})
	if got := [3]int{c.Properties.Rows, len(c.Paths), c.Coordinates[0].Values.Len()}; got != [3]int{49, 95, 11481} { // as pyshp counts
		t.Errorf("got %v features, rings and vertices", got)
	}
}

func FuzzShapefile(f *testing.F) {
	folder, _ := scans(f)
	extensions := []string{".shp", ".shx", ".dbf"}
	for _, name := range []string{"lakes", "roads", "wells"} {
		var members [3][]byte
		for i, extension := range extensions {
			var err error
			members[i], err = os.ReadFile(filepath.Join(folder, name+extension))
			must(f, err)
		}
		f.Add(members[0], members[1], members[2])
	}
	f.Fuzz(func(t *testing.T, shp, shx, dbf []byte) {
		stem := filepath.Join(folder, "fuzzed")
		for i, content := range [][]byte{shp, shx, dbf} {
			must(t, os.WriteFile(stem+extensions[i], content, 0o666))
		}
		file, err := Open(stem+".shp", source.Options{Format: "shapefile"})
		if err != nil {
			return
		}
		cellstest.Show(t, file.Table)
		c := file.Tree.(*geojson.Collection)
		for _, p := range c.Paths {
			if p.Start >= p.End || p.End > c.Coordinates[0].Values.Len() || p.Feature >= c.Properties.Rows {
				t.Fatalf("the path %+v is not among the vertices and the features", p)
			}
		}
	})
}
