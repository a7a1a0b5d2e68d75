package imports

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	module = "github.com/avid/avid"
	root   = "avid"
)

// allowed lists what each group may import besides itself, base and stream. A public package is a group of its own.
var allowed = map[string]string{
	"base":    "",
	"stream":  "data",
	"read":    "data",
	"load":    "read data typelang",
	"catalog": "load read transforms mapping data typelang",
	"plot":    "scene transforms mapping data isosurface",
	"scene":   "",
	"render":  "scene",
	"write":   "render scene isosurface",
	"web":     "",
	"ui":      "display web scene render write transforms mapping typelang",
	"export":  "display web scene render write transforms mapping data",
	"cli":     "avid export ui catalog mapping examples",

	"typelang":   "",
	"data":       "typelang",
	"mapping":    "typelang",
	"transforms": "mapping data typelang",
	"isosurface": "",
	"display":    "plot render write scene transforms mapping data isosurface",
	"avid":       "catalog load export ui display transforms mapping data typelang",
	"examples":   "avid",
	"cmd":        "cli",
}

func groupOf(folder string) string {
	if folder == "." || folder == "" {
		return root
	}
	group, _, _ := strings.Cut(strings.TrimPrefix(folder, "internal/"), "/")
	return group
}

func mayImport(from, to string) bool {
	switch {
	case from == to || from == "dev" || from == "bench" || to == "base":
		return true
	case to == "stream":
		return from != "base"
	}
	return slices.Contains(strings.Fields(allowed[from]), to)
}

// servesTests reports whether only tests use a file: it is one, or lies in a package such as arraytest.
func servesTests(file string) bool {
	return strings.HasSuffix(file, "_test.go") || strings.HasSuffix(path.Dir(file), "test")
}

// The files are parsed, not built, so that every build tag is covered.
func TestImportsRunOneWay(t *testing.T) {
	tree := os.DirFS("../../..")
	seen := map[string]bool{}
	err := fs.WalkDir(tree, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if name := entry.Name(); entry.IsDir() && (name == "testdata" || file != "." && name[0] == '.') {
			return fs.SkipDir
		}
		if path.Ext(file) != ".go" || servesTests(file) {
			return nil
		}
		from := groupOf(path.Dir(file))
		seen[from] = true
		for _, imported := range importsOf(t, tree, file) {
			if to := groupOf(imported); !mayImport(from, to) {
				t.Errorf("%s imports %s, but %s may not import %s", file, imported, from, to)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for group := range allowed {
		if !seen[group] {
			t.Errorf("the group %s has no files", group)
		}
	}
	for group := range seen {
		if _, listed := allowed[group]; !listed && group != "dev" && group != "bench" {
			t.Errorf("%s is not in the table of groups", group)
		}
	}
}

// importsOf lists the folders of this module that a file imports.
func importsOf(t *testing.T, tree fs.FS, file string) (folders []string) {
	text, err := fs.ReadFile(tree, file)
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := parser.ParseFile(token.NewFileSet(), file, text, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range parsed.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		if rest, ours := strings.CutPrefix(imported, module); ours {
			folders = append(folders, strings.TrimPrefix(rest, "/"))
		}
	}
	return folders
}

func TestManualHasTheSameTable(t *testing.T) {
	page, err := os.ReadFile("../../../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string]string{}
	for line := range strings.Lines(string(page)) {
		if cells := strings.Split(line, "|"); len(cells) == 5 && strings.Contains(cells[1], "`") {
			rows[strings.Trim(cells[1], " `/")] = strings.TrimSpace(strings.ReplaceAll(cells[3], ",", ""))
		}
	}
	for group, want := range allowed {
		if got, listed := rows[group]; !listed || got != want {
			t.Errorf("the manual lets %s import %q, and the test %q", group, got, want)
		}
	}
}
