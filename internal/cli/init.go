package cli

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/catalog/design"
	"github.com/avid/avid/internal/catalog/infer"
)

type initCommand struct {
	Out string `short:"o" placeholder:"STEM" help:"Write STEM.avid and STEM.yaml; by default, the data file's name in the current folder."`
	figureFlags
}

// Help is called by kong.
func (*initCommand) Help() string {
	return `Writes the inferred types and mapping, with comments, as the start of your own. They draw the same picture as the data file does with the same flags. It overwrites nothing.

Examples:

  avid init era.nc
  avid init gapminder.tsv --map year=PX,lifeExp=PY,country=R1 -o lives`
}

// Run is called by kong.
func (c *initCommand) Run(t *terminal) error {
	return c.with(t, func(ctx context.Context, figure *avid.Figure) error {
		stem := c.stem(figure)
		if err := figure.Init(ctx, stem); err != nil {
			return err
		}
		t.say("wrote %[1]s.avid and %[1]s.yaml; next: %s", stem, design.Shell("avid", "render", stem+".yaml", "-o", stem+".png"))
		return nil
	})
}

// stem forgives an extension, and adds the data file's name to a folder.
func (c *initCommand) stem(figure *avid.Figure) string {
	extension := filepath.Ext(c.Out)
	switch folder, name := filepath.Split(c.Out); {
	case (name == "" || name == "." || name == "..") && len(figure.Mapping.Data) > 0:
		return filepath.Join(folder, name, infer.Stem(figure.Mapping.Data[0]))
	case slices.Contains([]string{".avid", ".yaml", ".yml"}, extension):
		return strings.TrimSuffix(c.Out, extension)
	}
	return c.Out
}
