package read

import (
	"archive/zip"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/dev/testfiles"
	"github.com/avid/avid/internal/read/arraytest"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

var must = arraytest.Must

// digest is what a file's own library reads. testdata/generate.py writes them.
type digest struct {
	Dims    string
	Unit    string
	Note    string // a part of one
	Count   int
	Place   []float64   // the longitude and the latitude of the last sample
	Sum     float64     // weighted by place, so that order matters
	Corners [][]float64 // the positions of the first and last samples
}

func readDigests(t testing.TB, path string) (digests map[string]digest) {
	text, err := os.ReadFile(path)
	must(t, err)
	must(t, json.Unmarshal(text, &digests))
	return digests
}

// scans unpacks the synthetic files.
func scans(t testing.TB) (folder string, digests map[string]digest) {
	archive, err := zip.OpenReader("testdata/scans.zip")
	must(t, err)
	folder = t.TempDir()
	must(t, os.CopyFS(folder, archive))
	must(t, archive.Close())
	return folder, readDigests(t, filepath.Join(folder, "digests.json"))
}

func opened(t *testing.T, path string, options source.Options) *source.File {
	t.Helper()
	file, err := OpenAll(path, options)
	must(t, err)
	if file.Close != nil {
		t.Cleanup(func() { must(t, file.Close()) })
	}
	return file
}

func load(t *testing.T, v *source.Var) data.Column {
	t.Helper()
	values, err := data.Load(v.Source, cf.Shape(v.Dims))
	must(t, err)
	return values
}

func dimsOf(v *source.Var) string {
	var names []string
	for _, d := range v.Dims {
		names = append(names, d.Name)
	}
	return strings.Join(names, " ")
}

func weightedSum(c data.Column) (sum float64) {
	for i, x := range c.Floats() {
		if math.IsNaN(x) {
			x = -777
		}
		sum += x * float64(1+i%97)
	}
	return sum
}

func compare(t *testing.T, path string, want digest) {
	file := opened(t, path, source.Options{})
	grid := file.Grid
	v := grid.Vars[0]
	if notes := strings.Join(file.Notes, "\n"); !strings.Contains(notes, want.Note) || want.Unit != "" && v.Unit != want.Unit {
		t.Errorf("got the unit %q and the notes %q, want %+v", v.Unit, notes, want)
	}
	whole := load(t, v)
	if sum := weightedSum(whole); dimsOf(v) != want.Dims || whole.Len() != want.Count || math.Abs(sum-want.Sum) > 1e-10*math.Abs(want.Sum) {
		t.Errorf("got %d values over %q that sum to %v, want %+v", whole.Len(), dimsOf(v), sum, want)
	}
	for end, corner := range want.Corners {
		var at [3]float64
		for i, d := range grid.Space {
			at[i] = load(t, d.Coord).At(end * (d.Len - 1))
		}
		if grid.Placement != nil {
			at = grid.Placement.Apply(at)
		}
		if !slices.EqualFunc(at[:len(grid.Space)], corner, func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
			t.Errorf("a corner is at %v, want %v", at, corner)
		}
	}
	for i, degrees := range want.Place {
		if len(grid.Vars) != 3 {
			t.Fatalf("it has no longitude and latitude, and the notes %q", file.Notes)
		}
		if got := load(t, grid.Vars[1+i]).Floats()[want.Count-1]; math.Abs(got-degrees) > 1e-6 {
			t.Errorf("the last %s is %v, want %v", grid.Vars[1+i].Name, got, degrees)
		}
	}
	compareBoxes(t, v, whole)
}

func compareBoxes(t *testing.T, v *source.Var, whole data.Column) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 8 {
		var start, count []int
		for _, n := range whole.Shape() {
			first := random.IntN(n)
			start, count = append(start, first), append(count, 1+random.IntN(n-first))
		}
		box, err := v.Source.Read(start, count)
		must(t, err)
		if !slices.Equal(box.Shape(), count) || weightedSum(box) != weightedSum(whole.Slice(start, count)) {
			t.Fatalf("the box of %v at %v differs from that part of the whole", count, start)
		}
	}
}

func TestScansMatchTheirLibraries(t *testing.T) {
	folder, digests := scans(t)
	for name, want := range digests {
		t.Run(name, func(t *testing.T) { compare(t, filepath.Join(folder, name), want) })
	}
	for name, want := range readDigests(t, "testdata/real.json") {
		t.Run(name, func(t *testing.T) { compare(t, testfiles.Path(t, name), want) })
	}
}

func TestRecordsAreATable(t *testing.T) {
	folder, _ := scans(t)
	c := opened(t, filepath.Join(folder, "records.npy"), source.Options{}).Table.Columns
	if len(c) != 4 || !slices.Equal(c[0].Labels, []string{"é", "b"}) || c[1].Values.At(0) != 981158400 || !math.IsNaN(c[1].Values.At(1)) ||
		c[3].Name != "p_1" || !slices.Equal(c[3].Values.Floats(), []float64{2, 4}) {
		t.Errorf("got %+v, %+v and %+v", c[0], c[1], c[len(c)-1])
	}
}

// sample opens a file and reads a little of each variable.
func sample(t *testing.T, path string, options source.Options) error {
	file, err := OpenAll(path, options)
	if err != nil {
		return err
	}
	if file.Close != nil {
		defer func() { must(t, file.Close()) }()
	}
	for i := 0; file.Grid != nil && i < len(file.Grid.Vars) && err == nil; i++ {
		err = arraytest.Corners(file.Grid.Vars[i].Source, cf.Shape(file.Grid.Vars[i].Dims))
	}
	return err
}

func TestCutShortFilesAreNamed(t *testing.T) {
	folder, digests := scans(t)
	digests["explicit/0"] = digest{}
	for name := range digests {
		path := filepath.Join(folder, name)
		whole, err := os.ReadFile(path)
		if err != nil || filepath.Ext(name) == ".vtk" && len(whole) > 3000 { // a folder; or several arrays, whose number is not stated
			continue
		}
		for n := 1; n < len(whole)/2; n += 1 + n/16 {
			must(t, os.WriteFile(path, whole[:n], 0o666))
			if err := sample(t, path, source.Options{}); err == nil || !strings.Contains(err.Error(), path) {
				t.Errorf("%s cut at %d of %d: got %v", name, n, len(whole), err)
				break
			}
		}
		must(t, os.WriteFile(path, whole, 0o666))
	}
}

func TestAScanTakesTheConventionOfThoseBeforeIt(t *testing.T) {
	folder, _ := scans(t)
	for patient, want := range map[source.Patient][3]float64{"": {10, 20, 30}, source.RAS: {10, 20, 30}, source.LPS: {-10, -20, 30}} {
		file := opened(t, filepath.Join(folder, "once.nii"), source.Options{Patient: patient})
		for i, d := range file.Grid.Space {
			if got := load(t, d.Coord).At(1); got != want[i]+math.Copysign(float64(i+2), want[i]) {
				t.Errorf("beside %q, the second %s is %v", patient, d.Name, got)
			}
		}
		if (file.Notes != nil) != (patient == source.LPS) {
			t.Errorf("beside %q, the notes are %q", patient, file.Notes)
		}
	}
}
