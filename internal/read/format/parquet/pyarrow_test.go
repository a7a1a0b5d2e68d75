package parquet

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"io/fs"
	"math"
	"slices"
	"testing"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

// written gives a file that testdata/generate.py wrote.
func written(t *testing.T, name string) []byte {
	archive, err := zip.OpenReader("testdata/pyarrow.zip")
	if err != nil {
		t.Fatal(err)
	}
	content, err := fs.ReadFile(archive, name)
	err = errors.Join(err, archive.Close())
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestMatchesPyarrow(t *testing.T) {
	var want map[string][]any
	if err := json.Unmarshal(written(t, "values.json"), &want); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"snappy", "gzip", "brotli", "lz4", "zstd", "none"} {
		file, err := read(block.FromBytes(name, written(t, name+".parquet")), source.Options{})
		if err != nil || len(file.Table.Columns) != len(want) {
			t.Fatalf("%s: got %v, %v", name, file, err)
		}
		for _, c := range file.Table.Columns {
			got := make([]any, file.Table.Rows)
			for row, x := range c.Values.Floats() {
				switch {
				case math.IsNaN(x):
				case c.Labels != nil:
					got[row] = c.Labels[int(x)]
				default:
					got[row] = x
				}
			}
			if !slices.Equal(got, want[c.Name]) {
				t.Errorf("%s, %s:\n got %v\nwant %v", name, c.Name, got, want[c.Name])
			}
		}
	}
}

func TestFramesOfPandas(t *testing.T) {
	for name, want := range map[string]string{
		"pandas/counted.parquet": "year: 2000 2010; month: 1969-12-01 1970-01-01; wait[s]: 1.5 1e+07",
		"pandas/dated.parquet":   "month: 1969-12-01 1970-01-01; index: 2020-01-01 2020-01-02",
	} {
		file, err := read(block.FromBytes(name, written(t, name)), source.Options{})
		cellstest.Expect(t, name, file, err, want)
	}
}
