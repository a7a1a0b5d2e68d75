package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/examples"
	"github.com/avid/avid/internal/base/atomicfile"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/design"
)

type exampleCommand struct {
	Name string `arg:"" optional:"" help:"An example; without one, they are listed."`
	Out  string `short:"o" xor:"use" placeholder:"OUT" help:"Render it to this file."`
	Copy string `xor:"use" placeholder:"FOLDER" help:"Write its files into this folder, to start from."`
}

// Help is called by kong.
func (*exampleCommand) Help() string {
	return `With a name alone, prints the example's mapping. All the examples' data is synthetic.

Examples:

  avid example
  avid example planet/map -o planet.gif
  avid example volume/isosurfaces --copy mine`
}

// Run is called by kong.
func (c *exampleCommand) Run(t *terminal) error {
	files, err := exampleFiles()
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(files))
	file, known := files[c.Name]
	switch {
	case c.Name == "" && c.Out == "" && c.Copy == "":
		return listExamples(t, names, files)
	case !known:
		return diag.Errorf(diag.Pos{}, "no example is named %q", c.Name).Suggest(c.Name, names)
	case c.Copy != "":
		mapping, err := copyExample(t.ctx, file, c.Copy)
		if err == nil {
			t.say("next: %s", design.Shell("avid", "render", mapping, "-o", path.Base(c.Name)+".png"))
		}
		return err
	case c.Out != "":
		return renderExample(t, file, c.Out)
	}
	text, err := examples.Files.ReadFile(file)
	if err == nil {
		_, err = t.stdout.Write(text)
	}
	return err
}

// exampleFiles gives each example's mapping by its name, which leaves out the number that orders the gallery.
func exampleFiles() (map[string]string, error) {
	mappings, err := fs.Glob(examples.Files, "*/*.yaml")
	files := map[string]string{}
	for _, file := range mappings {
		folder, name := path.Split(strings.TrimSuffix(file, ".yaml"))
		files[folder+strings.TrimLeft(name, "0123456789-")] = file
	}
	return files, err
}

// listExamples prints each name beside the comment that opens its mapping.
func listExamples(t *terminal, names []string, files map[string]string) error {
	for _, name := range names {
		text, err := examples.Files.ReadFile(files[name])
		if err != nil {
			return err
		}
		first, _, _ := strings.Cut(string(text), "\n")
		_, caption, _ := strings.Cut(first, "# ")
		if _, err := fmt.Fprintf(t.stdout, "%-22s %s\n", name, caption); err != nil {
			return err
		}
	}
	return nil
}

// copyExample writes the folder of a mapping, unless that would replace anything, and gives the mapping's new path.
func copyExample(ctx context.Context, mapping, to string) (string, error) {
	folder, err := fs.Sub(examples.Files, path.Dir(mapping))
	if err != nil {
		return "", err
	}
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(to, 0o777); err != nil {
		return "", err
	}
	var batch atomicfile.Batch
	defer batch.Discard()
	for _, entry := range entries {
		target := filepath.Join(to, entry.Name())
		if _, err := os.Lstat(target); err == nil {
			return "", diag.Errorf(diag.Pos{File: target}, "this file exists already").Fix("name another folder")
		}
		if err := batch.Write(ctx, target, func(w io.Writer) error {
			content, err := fs.ReadFile(folder, entry.Name())
			if err == nil {
				_, err = w.Write(content)
			}
			return err
		}); err != nil {
			return "", err
		}
	}
	return filepath.Join(to, path.Base(mapping)), batch.Commit()
}

func renderExample(t *terminal, file, out string) (err error) {
	folder, err := os.MkdirTemp("", "avid-example")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	mapping, err := copyExample(t.ctx, file, folder)
	if err != nil {
		return err
	}
	render := renderCommand{Out: out, figureFlags: figureFlags{Files: []string{mapping}}}
	return render.Run(t)
}
