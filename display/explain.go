package display

import (
	"context"
	"errors"
	"slices"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/encode"
)

// Decision is one thing that settles how an object looks, beyond its display type.
type Decision struct {
	Object string `json:"-"`
	Topic  string `json:"topic"` // such as "joins", "binning" or "form"
	Text   string `json:"text"`
}

// Decisions tells what a view resamples, bins and joins, and the form of each series. The forms come from
// the first frame, and are left out if that would take long to read.
func (d *Display) Decisions(ctx context.Context, view int) (all []Decision, err error) {
	const mostSamples = 1 << 25
	if view < 0 || view >= len(d.views) {
		return nil, errors.New("display: no such view")
	}
	v := d.views[view]
	tell := func(object, topic, text string) {
		if next := (Decision{object, topic, text}); !slices.Contains(all, next) {
			all = append(all, next)
		}
	}
	samples, err := sealed.Open(v.View).Decisions(tell)
	if err != nil || v.tree != nil || samples > mostSamples {
		return all, err
	}
	cast, err := v.typicalCast(ctx)
	if err != nil {
		return all, err
	}
	e, err := encode.New(v.Dimensions, cast, nil, encode.Style{})
	if err != nil {
		return all, err
	}
	for _, s := range e.Series {
		if s.Samples > 0 {
			tell(s.Object, "form", e.Explain(s))
			if text := e.ExplainMap(s); text != "" {
				tell(s.Object, "map", text)
			}
		}
	}
	return all, nil
}
