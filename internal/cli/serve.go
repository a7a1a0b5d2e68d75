package cli

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/ui/server"
	"github.com/avid/avid/internal/ui/viewer"
)

type serveCommand struct {
	Port uint16 `placeholder:"N" help:"The port to listen on, at 127.0.0.1; any free one by default."`
	figureFlags
}

// Help is called by kong.
func (*serveCommand) Help() string {
	return `The page's address is the first line of standard output. It has a key in it, without which nothing is served. The page is drawn again when any of the files changes.

Examples:

  avid serve sea.nc
  avid serve sea.avid sea.yaml --port 8700    then, elsewhere: ssh -L 8700:127.0.0.1:8700 HOST`
}

// Run is called by kong.
func (c *serveCommand) Run(t *terminal) error {
	source, err := c.source(t)
	if err != nil {
		return err
	}
	defer source.Close()
	return server.Serve(t.ctx, source, server.Options{Port: int(c.Port), Ready: func(address string) {
		_, _ = fmt.Fprintln(t.stdout, address) // the page is there all the same
		page, err := url.Parse(address)
		if host, unnamed := os.Hostname(); err == nil && unnamed == nil && os.Getenv("SSH_CONNECTION") != "" {
			t.say("On your own machine, open a tunnel: ssh -N -L %s:%s %s", page.Port(), page.Host, host)
		}
		t.say("Open the address in a browser. Ctrl-C stops avid.")
	}})
}

// source opens the figure for a window or a page, and again whenever its files change. Mistakes that
// are there from the start end the command, as they end any other.
func (f *figureFlags) source(t *terminal) (*viewer.Source, error) {
	err := f.with(t, func(ctx context.Context, figure *avid.Figure) error {
		_, err := figure.Display(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	return viewer.NewSource(func() (*viewer.Subject, error) {
		figure, err := f.open()
		if err != nil {
			if figure != nil {
				err = errors.Join(err, figure.Close())
			}
			return nil, err
		}
		return sealed.Open(figure)(), nil
	})
}
