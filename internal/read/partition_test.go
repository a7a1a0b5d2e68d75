package read

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/avid/avid/internal/read/arraytest"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

func TestATableInParts(t *testing.T) {
	folder := t.TempDir()
	for i, part := range []string{"year=9/city=S%C3%A3o%20Paulo", "year=10/city=__HIVE_DEFAULT_PARTITION__", "year=10/city=Oslo", "_temporary"} {
		arraytest.Must(t, os.MkdirAll(filepath.Join(folder, part), 0o777))
		arraytest.Must(t, parquet.WriteFile(filepath.Join(folder, part, "part-0.parquet"), []struct{ V int32 }{{int32(i)}}))
	}
	arraytest.Must(t, os.WriteFile(filepath.Join(folder, "_SUCCESS"), nil, 0o666))
	for _, path := range []string{folder, filepath.Join(folder, "*", "*", "*.parquet")} {
		file, err := OpenAll(path, source.Options{})
		cellstest.Expect(t, path, file, err, `V: 0 2 1; city: "São Paulo" "Oslo" _; year: 9 10 10`)
	}
}
