package catalog

import (
	"errors"
	"strings"

	"github.com/avid/avid/internal/catalog/inventory"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
)

// List tells what the declarations among some paths hold, and then each data file. It goes on past those that
// cannot be read.
func List(paths ...string) ([]*inventory.File, error) {
	files := []*inventory.File{}
	c, err := Open(paths...)
	if err != nil {
		return files, err
	}
	loose := c.loose
	c.loose = nil // each is listed alone, under its own names
	errs := []error{c.turnTo(&mapping.Mapping{})}
	if c.sources != nil && errs[0] == nil {
		var declared *inventory.File
		declared, errs = inventory.OfDeclarations(strings.Join(c.sources, ", "), c.declared, c.load)
		declared.Notes = c.Notes()
		files = append(files, declared)
	}
	for _, path := range c.joined(loose) {
		file, err := c.open(path, source.Options{})
		if err == nil {
			files = append(files, inventory.OfData(path, file))
		}
		errs = append(errs, err)
	}
	return files, errors.Join(append(errs, c.Close())...)
}
