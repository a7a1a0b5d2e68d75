package parquet

import (
	"archive/zip"
	"io/fs"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

// storedSchema gives what pyarrow wrote for a period called month, and a duration in nanoseconds called wait.
func storedSchema(t testing.TB) string {
	archive, err := zip.OpenReader("testdata/pyarrow.zip")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = archive.Close() }) // it is only read
	content, err := fs.ReadFile(archive, "pandas/counted.parquet")
	if err != nil {
		t.Fatal(err)
	}
	stored, err := openFooter(block.FromBytes("counted.parquet", content))
	if err != nil {
		t.Fatal(err)
	}
	schema, _ := stored.Lookup("ARROW:schema")
	return schema
}

func restored(t testing.TB, schema string) string {
	table := &source.Table{Rows: 1}
	for _, name := range []string{"month", "wait"} {
		table.Columns = append(table.Columns, &source.Column{Quantity: data.Quantity{Name: name}, Values: data.NewColumn([]float64{1500})})
	}
	restoreDurations(table, schema)
	return cellstest.Show(t, table)
}

func TestArrowDurations(t *testing.T) {
	if got, want := restored(t, storedSchema(t)), "month: 1500; wait[s]: 1.5e-06"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzArrowSchema(f *testing.F) {
	f.Add(storedSchema(f))
	f.Fuzz(func(t *testing.T, schema string) { restored(t, schema) })
}
