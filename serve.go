package avid

import (
	"context"

	"github.com/avid/avid/internal/ui/server"
)

// ServeOptions say how to serve a figure.
type ServeOptions struct {
	// Port is on 127.0.0.1. Zero takes any free one.
	Port int
	// Ready is given the page's address, which has its key in it, once that can be opened.
	Ready func(url string)
}

// Serve shows the figure in a browser, with widgets, until the context ends. The page follows the
// program's calls of Show, Record and Add. The Mapping must not be changed meanwhile.
func (f *Figure) Serve(ctx context.Context, options ServeOptions) error {
	source, done, err := f.source()
	if err != nil {
		return err
	}
	defer done()
	return server.Serve(ctx, source, server.Options(options))
}
