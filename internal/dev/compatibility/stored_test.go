package compatibility

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/avid/avid"
)

// TestStoredFiles opens the files that each format version's examples were. Never edit them: add a folder.
// Beside each mapping stands what it meant: its settings, its display types and the numbers of its first frame.
func TestStoredFiles(t *testing.T) {
	if testing.Short() {
		t.Skip("the volumes take a few seconds")
	}
	mappings, err := filepath.Glob("testdata/format*/*/*.yaml")
	if err != nil || len(mappings) == 0 {
		t.Fatal("there are no stored files", err)
	}
	for _, path := range mappings {
		t.Run(strings.TrimPrefix(filepath.ToSlash(path), "testdata/"), func(t *testing.T) {
			t.Parallel()
			got, meant := meaning(t, path), strings.TrimSuffix(path, ".yaml")+".txt"
			if _, err := os.Stat(meant); *update && errors.Is(err, fs.ErrNotExist) {
				check(t, os.WriteFile(meant, []byte(got), 0o644))
			}
			if want := read(t, meant); got != want {
				t.Errorf("it now means\n%s\nbut it meant\n%s", got, want)
			}
		})
	}
}

func meaning(t *testing.T, path string) string {
	figure, err := avid.Open(path)
	check(t, err)
	defer func() { check(t, figure.Close()) }()
	settings := figure.Mapping.Clone()
	settings.Data = nil // the path's spelling depends on the system
	text := string(settings.YAML()) + "\n"

	explanation, err := figure.Explain()
	check(t, err)
	for _, o := range explanation.Objects {
		text += fmt.Sprintf("%s %s shows as %s\n", o.Name, o.Type, o.Display)
	}
	numbers := filepath.Join(t.TempDir(), "frame.csv")
	check(t, figure.Render(t.Context(), numbers))
	return text + "\n" + summary(t, read(t, numbers))
}

// summary tells of each column in few enough digits that processors agree on them.
func summary(t *testing.T, table string) (text string) {
	rows, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	check(t, err)
	for column, name := range rows[0] {
		count, sum, labels := 0, 0.0, map[string]bool{}
		for _, row := range rows[1:] {
			if value, err := strconv.ParseFloat(row[column], 64); err == nil {
				count, sum = count+1, sum+math.Abs(value)
			} else if row[column] != "" {
				labels[row[column]] = true
			}
		}
		text += fmt.Sprintf("%s: %d labels, and %d numbers whose sizes sum to %.5g\n", name, len(labels), count, sum)
	}
	return text
}
