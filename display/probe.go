package display

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

func (p *flatPanels) probe(_ context.Context, panel int, at [2]float64) (*Probe, error) {
	samples, marks, err := p.drawn[panel].plot.Pick(p.drawn[panel].figures, at)
	if err != nil || samples == nil {
		return nil, err
	}
	return &Probe{Readings: p.readings(panel, samples), highlight: sealed.Seal(marks)}, nil
}

func (p *solidPanels) probe(ctx context.Context, panel int, at [2]float64) (*Probe, error) {
	drawn := p.drawn[panel]
	sample, marks, err := pickSolid(ctx, p.geometries[panel], drawn.world, drawn.model, p.encoding, at)
	if err != nil || sample == nil {
		return nil, err
	}
	return &Probe{Readings: p.readings(panel, []encode.Sample{*sample}), highlight: sealed.Seal(marks)}, nil
}

// readings gives the place of the first of some samples, the values of them all, and the panel's states.
func (st *stage) readings(panel int, samples []encode.Sample) (all []Reading) {
	e := st.encoding
	first := samples[0]
	if i := e.SeriesOf(first.Layer); i >= 0 && len(e.Series) > 1 && e.Series[i].Plain {
		all = append(all, Reading{"object", e.Series[i].Label})
	}
	if e.Projected() {
		all = append(all, placeReadings(e, first)...)
	}
	for i, axis := range e.Axes {
		if place := first.Place[i]; axis != nil && place != nil && !e.Projected() {
			all = append(all, Reading{atomName(axis.Dimension, first.Layer), spanText(axis, place)})
		}
	}
	for _, s := range samples {
		for _, c := range e.Channels {
			var parts []string
			for k, v := range s.Layer.Values {
				if v.Atom.Whole() == c.Atom {
					parts = append(parts, valueText(&c.Scale, s.Values[k]))
				}
			}
			text := strings.Join(parts, ", ")
			if len(parts) > 1 {
				text = "[" + text + "]"
			}
			if parts != nil {
				all = append(all, Reading{atomName(c.Dimension, s.Layer), text + unitText(c.Dimension, text)})
			}
		}
	}
	for i, s := range st.view.Selectors {
		if len(s.Names) > 0 {
			all = append(all, Reading{s.Names[0], state(s, st.selections[panel][i])})
		}
	}
	return all
}

// atomName tells which of a dimension's atoms a layer gives to it, if that is known, and else names them all.
func atomName(d *transforms.Dimension, l *transforms.Layer) string {
	components := d.Components > 1 && len(d.Names) == d.Components // such as u and v, which are read together
	for _, name := range []string{l.Series, l.Object} {
		if !components && slices.Contains(d.Names, name) {
			return name
		}
	}
	switch {
	case d.Atom.Kind == mapping.Member || encode.IsCount(d) && slices.Equal(d.Names, []string{"count"}):
		return "count"
	case d.Settings.Composite == mapping.Count:
		return "count of " + strings.Join(d.Names, ", ")
	}
	return strings.Join(d.Names, ", ")
}

// spanText writes a coordinate, or the least and greatest of a shape's.
func spanText(axis *encode.Axis, vertices []float64) string {
	span := encode.Span(vertices)
	text := valueText(&axis.Scale, span[0])
	if span[1] > span[0] {
		text += " to " + valueText(&axis.Scale, span[1])
	}
	if axis.Role == data.Longitude || axis.Role == data.Latitude {
		return text
	}
	return text + unitText(axis.Dimension, text)
}

// valueText has more digits than a label, since it is asked for in order to read a number.
func valueText(s *scale.Scale, v float64) string {
	switch {
	case math.IsNaN(v):
		return missing
	case s.Kind == scale.Category || s.Kind == scale.Date || s.Role == data.Longitude || s.Role == data.Latitude:
		return s.Format(v)
	case v == math.Trunc(v) && math.Abs(v) < 1e12: // a count, perhaps, of which every digit matters
		return scale.Digits(v, 12)
	}
	return scale.Digits(v, 6)
}

const missing = "missing"

func unitText(d *transforms.Dimension, after string) string {
	unit := units.Pretty(d.Unit)
	if unit == "" || after == missing || d.Calendar != "" || d.Settings.Composite == mapping.Count {
		return ""
	}
	return " " + unit
}
