package examples_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/dev/golden"
)

const (
	page    = "../docs/gallery.md"
	preface = `# Gallery

Each picture stands beside the mapping that makes it, under the declarations of its data. All the data is
synthetic. To draw one, run, for example, ` + "`avid render examples/planet/1-map.yaml -o map.png`" + `.
` + "`go test ./examples -update`" + ` writes this page and its pictures.
`
)

// opening lists the folders that come first. The others follow by name.
var opening = []string{"earth", "planet", "volume", "parts", "survey", "regions"}

func TestGallery(t *testing.T) {
	mappings, err := filepath.Glob("*/*.yaml")
	check(t, err)
	folders := slices.Clone(opening)
	for _, path := range mappings {
		if !slices.Contains(folders, filepath.Dir(path)) {
			folders = append(folders, filepath.Dir(path))
		}
	}
	text := preface
	for _, folder := range folders {
		text += section(t, folder)
	}
	if flag.Lookup("update").Value.String() == "true" {
		check(t, os.WriteFile(page, []byte(text), 0o644))
	}
	if read(t, page) != text {
		t.Errorf("%s is out of date; run go test ./examples -update", page)
	}
}

func section(t *testing.T, folder string) string {
	text := "\n## " + strings.ToUpper(folder[:1]) + folder[1:] + "\n"
	declarations, err := filepath.Glob(filepath.Join(folder, "*.avid"))
	check(t, err)
	for _, path := range declarations {
		text += fmt.Sprintf("\n<details><summary>%s</summary>\n\n```text\n%s```\n\n</details>\n", filepath.Base(path), read(t, path))
	}
	mappings, err := filepath.Glob(filepath.Join(folder, "*.yaml"))
	check(t, err)
	text += "\n<table>\n"
	for _, path := range mappings {
		name := folder + "-" + strings.TrimLeft(strings.TrimSuffix(filepath.Base(path), ".yaml"), "0123456789-")
		text += fmt.Sprintf("<tr><td><img src=\"gallery/%s.png\" width=\"480\" alt=\"%[1]s\"></td><td>\n\n```yaml\n%s```\n\n</td></tr>\n", name, read(t, path))
		t.Run(name, func(t *testing.T) { draw(t, path, name) })
	}
	return text + "</table>\n"
}

func draw(t *testing.T, path, name string) {
	if testing.Short() {
		t.Skip("the pictures take a few seconds")
	}
	figure, err := avid.Open(path)
	check(t, err)
	defer func() { check(t, figure.Close()) }()
	if figure.Mapping.Picture.Width == 0 {
		check(t, figure.Mapping.Set("size=680x460"))
	}
	picture, err := figure.Image(t.Context())
	check(t, err)
	golden.Check(t, "../../docs/gallery/"+name, picture)
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	check(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
