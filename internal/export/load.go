package export

import (
	"context"
	"fmt"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream"
)

// Roughly what a frame takes while it is drawn and encoded.
const (
	pixelBytes  = 8
	sampleBytes = 16 // for each value, and for the place
)

func pixelsOf(s display.State) float64 {
	return float64(s.Width) * float64(s.Height) * s.Scale * s.Scale
}

// checkPixels refuses so many images of a state if they would not fit the memory budget.
func checkPixels(s display.State, images float64) error {
	return budget.Check(diag.Pos{}, images*pixelBytes*pixelsOf(s), fmt.Sprintf("a picture of %.0f pixels", pixelsOf(s)),
		"choose a smaller --size or scale, or write SVG")
}

// framesAtOnce tells how many frames like that of a state may be under way together within the memory budget.
func framesAtOnce(ctx context.Context, d *display.Display, s display.State) (int, error) {
	bytes := pixelBytes * pixelsOf(s)
	for view := range s.Views {
		frame, err := d.Frame(ctx, s, view)
		if err != nil {
			return 0, err
		}
		for _, l := range frame.Layers {
			layer := sampleBytes * float64(len(l.Values)+1)
			for _, n := range l.Shape {
				layer *= float64(n)
			}
			bytes += layer
		}
	}
	return budget.AtOnce(2*stream.Workers(), bytes), nil
}
