package cli

import (
	"context"
	"errors"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/cli/progress"
)

type renderCommand struct {
	Out string `short:"o" required:"" placeholder:"OUT" help:"The file to write; its extension picks the format."`
	figureFlags
	partFlags `group:"Work in parts"`
}

// Validate is called by kong.
func (c *renderCommand) Validate() error {
	return errors.Join(c.figureFlags.Validate(), c.check())
}

// Help is called by kong.
func (*renderCommand) Help() string {
	return `Formats:

  .png .svg             the selected frame; f%04d.png writes every frame
  .gif .apng .mp4       every frame of T
  .html                 one offline page, with every frame and its widgets
  .ply .stl .obj .glb   the frame's triangles
  .geojson              contour lines or bands
  .csv                  the numbers behind the frame

Examples:

  avid render sea.avid sea.yaml -o sea.gif
  avid render sea.avid --map lon=PX,lat=PY,time=T,tos=R1 --at time=2001-07 -o july.png
  avid render sea.avid --map lat=PX,tos=PY --set tos.composite=mean -o zonal.svg
  avid render scan.avid --map position=P3,value=R1 --set R1.as=contour --set R1.level=20 -o skin.ply`
}

// Run is called by kong.
func (c *renderCommand) Run(t *terminal) error {
	return c.with(t, func(ctx context.Context, figure *avid.Figure) error {
		bar := progress.New(t.stderr, "rendering")
		defer bar.Close()
		figure.Progress = bar.Update
		if c.divided() {
			return c.renderInParts(ctx, t, figure)
		}
		return figure.Render(ctx, c.Out)
	})
}
