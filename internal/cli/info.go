package cli

import (
	"errors"
	"io"
	"strings"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/catalog"
)

type infoCommand struct {
	Files []string `arg:"" name:"file" help:"Data files, .avid files, or YAML that names some."`
	JSON  bool     `help:"Print JSON."`
}

// Help is called by kong.
func (*infoCommand) Help() string {
	return `Lists dimensions with their ranges, variables or columns with their units, and the types. Of a grid it reads only the coordinates.

Examples:

  avid info sea.nc
  avid info 'run*.nc' stations.csv --json`
}

// Run is called by kong.
func (c *infoCommand) Run(t *terminal) error {
	budget.SetDefault()
	figure, err := avid.Open(c.Files...) // which finds the data that YAML names, and opens none of it
	if err != nil {
		return err
	}
	files, unread := catalog.List(figure.Mapping.Data...)
	if c.JSON {
		err = t.printJSON(map[string]any{"files": files})
	} else {
		var texts []string
		for _, f := range files {
			texts = append(texts, f.String())
		}
		_, err = io.WriteString(t.stdout, strings.Join(texts, "\n"))
	}
	return errors.Join(unread, err, figure.Close())
}
