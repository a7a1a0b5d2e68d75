package manual

import (
	"bufio"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/avid/avid/internal/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"avid": func() { os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr)) }})
}

// block is a fenced block of a page.
type block struct{ language, info, text string }

// pages gives the blocks of each page but the gallery and the recipes, which have tests of their own.
func pages(t *testing.T) map[string][]block {
	paths, err := filepath.Glob("../../../docs/*.md")
	check(t, err)
	all := map[string][]block{}
	for _, path := range append(paths, "../../../README.md") {
		all[strings.TrimSuffix(filepath.Base(path), ".md")] = blocksOf(t, path)
	}
	delete(all, "gallery")
	delete(all, "recipes")
	return all
}

func blocksOf(t *testing.T, path string) (blocks []block) {
	text, err := os.ReadFile(path)
	check(t, err)
	for _, match := range fenced.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r\n", "\n"), -1) {
		blocks = append(blocks, block{match[1], match[2], match[3]})
	}
	return blocks
}

var (
	fenced = regexp.MustCompile("(?ms)^```(\\w*) ?(\\S*)\n(.*?)^```")
	// foreign matches the commands that are not avid's: the tests, the benchmarks and other people's tools.
	foreign = regexp.MustCompile(`^(#|(\w+=\S+ )?(go|python3|ssh|sudo|source|\./release\.sh|\.ci/run)\b)`)
)

func TestCommandsAndFiles(t *testing.T) {
	if testing.Short() {
		t.Skip("the examples take a few seconds")
	}
	folder := t.TempDir()
	for name, blocks := range pages(t) {
		if text := script(t, blocks); text != "" {
			check(t, os.WriteFile(filepath.Join(folder, name+".txtar"), []byte(text), 0o600))
		}
	}
	testscript.Run(t, testscript.Params{
		Dir:   folder,
		Setup: func(env *testscript.Env) error { return furnish(env.WorkDir) },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"serves": serves},
	})
}

// script turns a page into a testscript.
func script(t *testing.T, blocks []block) string {
	var commands, files string
	for i, b := range blocks {
		name := fmt.Sprintf("block%d.%s", i, b.language)
		switch over, adds := strings.CutPrefix(b.info, "over="); {
		case b.language == "sh":
			for line := range strings.Lines(b.text) {
				commands += command(t, strings.TrimSpace(line))
			}
			continue
		case b.info != "" && !adds:
			name = b.info
		case b.language == "avid":
			commands += "exec avid explain " + name + "\n"
		case b.language == "yaml":
			commands += fmt.Sprintf("exec avid render %s %s -o block%d.png\n", over, name, i)
		default:
			continue
		}
		files += "-- " + name + " --\n" + b.text
	}
	return commands + files
}

func command(t *testing.T, line string) string {
	line = strings.Replace(line, "go run ./cmd/avid", "avid", 1)
	switch words := strings.Fields(line); {
	case line == "" || foreign.MatchString(line):
		return ""
	case words[0] != "avid":
		t.Errorf("nothing runs the example %q", line)
		return ""
	case words[1] == "serve" || words[1] == "view":
		return "serves " + line + "\n"
	case slices.Contains(words, "--slurm") && !slices.Contains(words, "--print"): // a real Slurm has a test of its own
		return "exec " + strings.Replace(line, "--slurm", "--print --slurm", 1) + "\n"
	}
	return "exec " + line + "\n"
}

// serves runs a command until the page whose address it prints has been fetched.
func serves(ts *testscript.TestScript, _ bool, args []string) {
	server := exec.Command(args[0], args[1:]...)
	server.Dir, server.Stderr = ts.MkAbs("."), os.Stderr
	server.Env = append(os.Environ(), "DISPLAY=", "WAYLAND_DISPLAY=")
	out, err := server.StdoutPipe()
	ts.Check(err)
	ts.Check(server.Start())
	defer func() { _, _ = server.Process.Kill(), server.Wait() }()
	address, err := bufio.NewReader(out).ReadString('\n')
	ts.Check(err)
	response, err := http.Get(strings.TrimSpace(address))
	ts.Check(err)
	ts.Check(response.Body.Close())
	if response.StatusCode != http.StatusOK {
		ts.Fatalf("the page answers %s", response.Status)
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
