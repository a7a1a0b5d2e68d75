package html

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/catalog"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// open gives the display of some declarations, under a --map and any number of --set.
func open(t *testing.T, declarations, entries string, settings ...string) *display.Display {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	path, m := filepath.Join(t.TempDir(), "test.avid"), &mapping.Mapping{}
	check(os.WriteFile(path, []byte(declarations), 0o600))
	check(m.Map(entries))
	for _, setting := range settings {
		check(m.Set(setting))
	}
	c, err := catalog.Open(path)
	check(err)
	t.Cleanup(func() { check(c.Close()) })
	d, err := display.New(t.Context(), m, func(m *mapping.Mapping) (*transforms.View, error) {
		resolved, err := c.Resolve(m)
		if err != nil {
			return nil, err
		}
		return transforms.NewView(t.Context(), resolved.Objects, resolved.Mapping)
	})
	check(err)
	return d
}
