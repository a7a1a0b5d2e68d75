package display

import (
	"context"
	"image"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Panel is where one frame lies in a picture. It serves to tell what a pointer is over.
type Panel struct {
	View      int                  // its index among the Views
	Selection transforms.Selection // for that view's own selectors
	Area      image.Rectangle      // inside its axes, in points
	// Axes are the display atoms across the page and up it. Both are zero in three dimensions, and one is in a strip.
	Axes [2]mapping.Atom

	plotted
}

// plotted places the layers of a projected map, each of which may lie on a plane of its own.
type plotted = sealed.Box[*flat.Plot]

// Panels lists those of a state's picture. Later ones cover earlier ones.
func (d *Display) Panels(ctx context.Context, s State) ([]Panel, error) {
	_, stages, err := d.stage(ctx, s)
	if err != nil {
		return nil, err
	}
	var panels []Panel
	for view, st := range stages {
		for i, r := range st.layout.Areas {
			p := Panel{View: view, Selection: st.selections[i], Area: image.Rect(int(r.Left), int(r.Top), int(r.Right), int(r.Bottom)), plotted: sealed.Seal(st.plot(r))}
			for side := range p.Axes {
				if axis := st.encoding.Side(side); axis != nil && st.view.kind != layout.Solid {
					p.Axes[side] = axis.Atom
				}
			}
			panels = append(panels, p)
		}
	}
	return panels, nil
}

// ToData gives the values of the Axes at a position in the picture. It means nothing for an axis that is zero.
func (p Panel) ToData(x, y float64) [2]float64 { return sealed.Open(p).ToData([2]float64{x, y}) }

// ToPicture undoes ToData.
func (p Panel) ToPicture(values [2]float64) (x, y float64) {
	at := sealed.Open(p).ToPicture(values)
	return at[0], at[1]
}
