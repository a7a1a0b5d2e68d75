package read

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/source"
)

func folderOf(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666))
	}
	return folder
}

func TestSlicesJoinInNaturalOrder(t *testing.T) {
	files, want := map[string]string{}, []float64{}
	for i := range 30 {
		files[fmt.Sprintf("s%d.raw", i)], want = string([]byte{byte(i), 0, 0, 1}), append(want, float64(i), 0, 0, 1)
	}
	file := opened(t, filepath.Join(folderOf(t, files), "s*.raw"), source.Options{Shape: []int{2, 2}, Sample: "uint8"})
	v := file.Grid.Vars[0]
	if got := load(t, v).Floats(); dimsOf(v) != "t y x" || !slices.Equal(got, want) || len(file.Others) != 30 {
		t.Errorf("got %v over %s from %v", got, dimsOf(v), file.Others)
	}
	compareBoxes(t, v, load(t, v))
}

func TestTablesJoinByColumnName(t *testing.T) {
	folder := folderOf(t, map[string]string{"a1.csv": "k,v\np,1\nq,2\n", "a2.csv": "v,k\n3.5,q\n4,r\n", "b.csv": "k,w\np,1\n"})
	c := opened(t, filepath.Join(folder, "a*.csv"), source.Options{}).Table.Columns
	if !slices.Equal(c[0].Labels, []string{"p", "q", "r"}) || !slices.Equal(c[1].Values.Floats(), []float64{1, 2, 3.5, 4}) || c[1].Whole {
		t.Errorf("got %+v and %+v", c[0], c[1])
	}
	if err := sample(t, filepath.Join(folder, "*.csv"), source.Options{}); err == nil || !strings.Contains(err.Error(), `no column "v"`) {
		t.Errorf("got %v", err)
	}
}

func TestGridsJoinByTheirDates(t *testing.T) {
	folder, _ := scans(t)
	v := opened(t, filepath.Join(folder, "part?.nc"), source.Options{}).Grid.Vars[1]
	if got, days := load(t, v).Floats(), load(t, v.Dims[0].Coord).Floats(); !slices.Equal(got, []float64{0.001, 0.002, 3}) || !slices.Equal(days, []float64{0, 86400, 172800}) {
		t.Errorf("got %v at %v", got, days)
	}
	compareBoxes(t, v, load(t, v))
	again := opened(t, filepath.Join(folder, "part*.nc"), source.Options{})
	if got := load(t, again.Grid.Vars[1]).Floats(); !slices.Equal(got, []float64{0.001, 0.002, 3}) || !strings.Contains(again.Notes[0], "part_again.nc") {
		t.Errorf("with a step twice, got %v and the notes %q", got, again.Notes)
	}
}
