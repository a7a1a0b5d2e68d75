package manual

import (
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/avid/avid/examples"
	"github.com/avid/avid/internal/dev/golden"
)

func TestRecipesMakeTheirPictures(t *testing.T) {
	if testing.Short() {
		t.Skip("the pictures take a few seconds")
	}
	const page = "../../../docs/recipes.md"
	text, err := os.ReadFile(page)
	check(t, err)
	var commands, files string
	for _, b := range blocksOf(t, page) {
		line := strings.ReplaceAll(b.text, "\\\n", "")
		switch {
		case b.language != "sh":
			files += "-- examples/recipes/" + b.info + " --\n" + b.text
		case strings.HasPrefix(line, "cd "):
			commands += line
		default:
			commands += command(t, strings.TrimSpace(line)+" --size 640x400")
		}
	}
	for _, shown := range regexp.MustCompile(`src="recipes/(.*?)\.png"`).FindAllSubmatch(text, -1) {
		commands += fmt.Sprintf("kept %s\n", shown[1])
	}
	script := filepath.Join(t.TempDir(), "recipes.txtar")
	check(t, os.WriteFile(script, []byte(commands+files), 0o600))
	kept := func(ts *testscript.TestScript, _ bool, args []string) {
		picture, err := png.Decode(strings.NewReader(ts.ReadFile(args[0] + ".png")))
		ts.Check(err)
		golden.Check(t, "../../../../docs/recipes/"+args[0], picture)
	}
	testscript.Run(t, testscript.Params{
		Files: []string{script},
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), examples.Files)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"kept": kept},
	})
}
