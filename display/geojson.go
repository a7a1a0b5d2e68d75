package display

import (
	"context"
	"io"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/write/geojson"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// geometry gives the first view's frame, and an encoding of which only the levels can be relied on.
// It surveys nothing if they were given.
func (d *Display) geometry(ctx context.Context, s State) (*transforms.Frame, *encode.Encoding, error) {
	frame, err := d.Frame(ctx, s, 0)
	if err != nil {
		return nil, nil, err
	}
	v := d.views[0]
	dimensions := v.adjusted(s.Views[0].Adjust)
	cast := encode.Cast{}.Add(v.Dimensions, frame)
	extents, err := survey(ctx, v, encode.LevelNeeds(dimensions, cast), v.View, frame)
	if err != nil {
		return nil, nil, err
	}
	e, err := encode.New(dimensions, cast, extents, encode.Style{Theme: s.theme()})
	return frame, e, err
}

// WriteGeoJSON writes the contour lines and bands of the first view's frame, in data coordinates.
func (d *Display) WriteGeoJSON(ctx context.Context, w io.Writer, s State) error {
	frame, e, err := d.geometry(ctx, s)
	if err != nil {
		return err
	}
	if err := checkContours(d.views[0].kind, e); err != nil {
		return err
	}
	d.noteUnheard("GeoJSON holds whole contours", e, "as", "levels", "method", "range", "scale")
	figures, err := flat.Extract(ctx, frame, e, flat.ForExport)
	if err != nil {
		return err
	}
	out := geojson.NewWriter(w)
	for _, f := range figures {
		for _, t := range f.Traces {
			if err := writeTrace(ctx, out, f.Object, t); err != nil {
				return err
			}
		}
	}
	return out.Close()
}

func checkContours(kind layout.Kind, e *encode.Encoding) error {
	switch {
	case kind == layout.Solid:
		return diag.Errorf(diag.Pos{}, "GeoJSON holds contours on two axes, and this display has three").
			Fix("write a mesh, such as .ply, or map one axis to a selector")
	case slices.ContainsFunc(e.Channels, func(c *encode.Channel) bool { return c.Has(mapping.Contour) || c.Has(mapping.Bands) }):
		return nil
	case slices.ContainsFunc(e.Channels, func(c *encode.Channel) bool { return slices.Contains(c.Settings.As, mapping.Contour) }):
		return diag.Errorf(diag.Pos{}, "there are no contours to write: they need numbers on a grid of at least 2 by 2").
			Fix("map both domains of the field to axes, or give scattered samples a grid with PXY.states")
	}
	return diag.Errorf(diag.Pos{}, "GeoJSON holds contour lines or bands, and this display has neither").
		Fix("ask for them, as in --set R1.as=contour or --set R1.as=bands")
}

func writeTrace(ctx context.Context, out *geojson.Writer, object string, t flat.Trace) error {
	for _, band := range t.Bands {
		if err := out.Band(ctx, object, band); err != nil {
			return err
		}
	}
	for _, lines := range t.Lines {
		if err := out.Lines(ctx, object, lines); err != nil {
			return err
		}
	}
	return nil
}
