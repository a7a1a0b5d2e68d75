// Package mistakes runs test fixtures in which each expected error is written on the line that causes it.
//
// Lines of three dashes divide a fixture into cases. An expectation follows "###", and lists parts of
// the message, divided by "…".
package mistakes

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/diag"
)

// Check gives each case of a fixture, without its expectations, to parse. It wants exactly the expected
// errors, each with a column and a remedy.
func Check(t *testing.T, path string, parse func(name string, source []byte) error) {
	t.Helper()
	for chunk := range strings.SplitSeq(read(t, path), "\n---\n") {
		lines := strings.Split(chunk, "\n")
		wanted := map[int]string{}
		for i, line := range lines {
			if code, want, found := strings.Cut(line, "### "); found {
				lines[i], wanted[i+1] = strings.TrimRight(code, " "), want
			}
		}
		for _, e := range flatten(parse(filepath.Base(path), []byte(strings.Join(lines, "\n")))) {
			got, ok := errors.AsType[*diag.Error](e)
			if !ok || wanted[got.Pos.Line] == "" {
				t.Errorf("unexpected error: %v", e)
				continue
			}
			compare(t, got, wanted[got.Pos.Line])
			delete(wanted, got.Pos.Line)
		}
		for line, want := range wanted {
			t.Errorf("no error for %q, want %q", lines[line-1], want)
		}
	}
}

// Examples returns the blocks of one language in a Markdown page, which should have no mistakes at all.
func Examples(t *testing.T, path, language string) []string {
	t.Helper()
	blocks := strings.Split(read(t, path), "```"+language+"\n")[1:]
	if len(blocks) == 0 {
		t.Fatalf("%s has no examples in %s", path, language)
	}
	for i := range blocks {
		blocks[i], _, _ = strings.Cut(blocks[i], "```")
	}
	return blocks
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func compare(t *testing.T, got *diag.Error, want string) {
	t.Helper()
	if got.Remedy == "" || got.Pos.Col == 0 || got.Pos.Text == "" {
		t.Errorf("no remedy, column or source line in: %v", got)
	}
	for part := range strings.SplitSeq(want, " … ") {
		if !strings.Contains(got.Error(), part) {
			t.Errorf("want %q in: %v", part, got)
		}
	}
}

func flatten(err error) (all []error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, e := range joined.Unwrap() {
			all = append(all, flatten(e)...)
		}
	} else if err != nil {
		all = append(all, err)
	}
	return all
}
