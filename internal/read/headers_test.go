package read

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/arraytest"
	"github.com/avid/avid/internal/read/source"
)

func TestHeadersWithAnyLineEnding(t *testing.T) {
	const samples = "\x01\r\n\x04"
	for name, header := range map[string]string{
		"a.nrrd": "NRRD0004|type: uchar|dimension: 2|sizes: 2 2|encoding: raw||",
		"a.mha":  "ObjectType = Image|NDims = 2|DimSize = 2 2|ElementType = MET_UCHAR|ElementDataFile = LOCAL|",
		"a.vtk":  "# vtk DataFile Version 3.0|title|BINARY|DATASET STRUCTURED_POINTS|DIMENSIONS 2 2 1|POINT_DATA 4|SCALARS v unsigned_char|LOOKUP_TABLE default|",
	} {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			path := filepath.Join(t.TempDir(), name)
			arraytest.Must(t, os.WriteFile(path, []byte(strings.ReplaceAll(header, "|", ending)+samples), 0o666))
			got, err := data.Load(arraytest.Open(t, source.Format{Open: Open}, path).Grid.Vars[0].Source, []int{2, 2})
			if err != nil || !slices.Equal(got.Floats(), []float64{1, 13, 10, 4}) {
				t.Errorf("%s with %q: got %v, %v", name, ending, got.Floats(), err)
			}
		}
	}
}
