package manual

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	declared = regexp.MustCompile(`^(\w+)(?:, \w+)? := `)
	fallible = regexp.MustCompile(`^\t*(\w+, )?err :?= `)
	looping  = regexp.MustCompile(`^for (\w+), err := `)
)

// strictly checks each error that a block leaves to the reader, and uses each variable.
func strictly(code string) (strict string) {
	for line := range strings.Lines(code) {
		strict += line
		for _, form := range []*regexp.Regexp{declared, looping} {
			if match := form.FindStringSubmatch(line); match != nil {
				strict += "_ = " + match[1] + "\n"
			}
		}
		if fallible.MatchString(line) || looping.MatchString(line) {
			strict += "check(err)\n"
		}
	}
	return strict
}

func TestGoBlocks(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds a program")
	}
	prelude, err := os.ReadFile("testdata/prelude.go")
	check(t, err)
	program := string(prelude) + "\nfunc main() {\n"
	all := pages(t)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for _, b := range all[name] {
			if b.language == "go" {
				program += "{\n" + strictly(b.text) + "}\n"
			}
		}
	}
	folder := t.TempDir()
	check(t, furnish(folder))
	source, binary := filepath.Join(folder, "main.go"), filepath.Join(folder, "manual.exe")
	check(t, os.WriteFile(source, []byte(program+"}\n"), 0o600))
	build, run := exec.CommandContext(t.Context(), "go", "build", "-o", binary, source), exec.CommandContext(t.Context(), binary)
	run.Dir = folder
	for _, step := range []*exec.Cmd{build, run} {
		if out, err := step.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s\nin\n%s", step, err, out, program)
		}
	}
	if _, err := os.Stat(filepath.Join(folder, "sea.gif")); err != nil {
		t.Error("the first example did not run:", err)
	}
}
