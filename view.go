package avid

import (
	"context"
	"os"
	"slices"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/load/govalue"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/ui/window"
	"github.com/avid/avid/mapping"
)

// View shows the figure in a window, with widgets, until that is closed or the context ends. The window
// follows the program's calls of Show, Record and Add. The Mapping must not be changed meanwhile.
//
// Call it from the goroutine of main, as macOS requires. A window needs a display, and the build tag glfw.
// Failing that, View serves the page until the context ends, writes why and the address to standard error,
// and opens the user's browser if that is a terminal on a desktop.
func (f *Figure) View(ctx context.Context) error {
	source, done, err := f.source()
	if err != nil {
		return err
	}
	defer done()
	return window.Show(ctx, source, os.Stderr, os.Stderr)
}

// source offers the figure to viewers, which follow the program's changes until done is called.
func (f *Figure) source() (source *viewer.Source, done func(), err error) {
	source, err = viewer.NewSource(func() (*viewer.Subject, error) {
		subject := f.subject()
		subject.Close = nil // the figure is the caller's
		subject.Display = f.displayNewest
		return subject, nil
	})
	if err != nil {
		return nil, nil, err
	}
	stop := f.watch(source.Changed)
	return source, func() {
		stop()
		source.Close()
	}, nil
}

// displayNewest starts at the last recorded step, unless m chooses another, so that a viewer follows the program.
func (f *Figure) displayNewest(ctx context.Context, m *mapping.Mapping) (*display.Display, error) {
	chosen := slices.ContainsFunc(m.At, func(c mapping.Choice) bool { return c.Name == govalue.Step || c.Name == mapping.T.String() })
	if !chosen && f.catalog.Values.Recorded() {
		// A choice that changed with each step would overrule the user's.
		newest := m.Clone()
		newest.At = append(newest.At, mapping.Choice{Name: govalue.Step, State: "@-1"})
		if d, err := f.display(ctx, newest); err == nil { // it fails if the steps have no selector
			return d, nil
		}
	}
	return f.display(ctx, m)
}
