package cli

import "github.com/avid/avid/internal/ui/window"

type viewCommand struct {
	figureFlags
}

// Help is called by kong.
func (*viewCommand) Help() string {
	return `In the window, space plays, the left and right arrows step, and ? lists the keys. The picture is drawn again when any of the files changes.

A window needs a display, and a build with -tags glfw. Failing that, the page opens in a browser, as with serve.

Examples:

  avid view sea.nc
  avid view sea.avid --map lon=PX,lat=PY,time=T,tos=R1`
}

// Run is called by kong.
func (c *viewCommand) Run(t *terminal) error {
	source, err := c.source(t)
	if err != nil {
		return err
	}
	defer source.Close()
	return window.Show(t.ctx, source, t.stdout, t.stderr)
}
