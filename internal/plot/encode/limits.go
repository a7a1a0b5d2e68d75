package encode

import (
	"fmt"
	"math"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// bareScale gives a dimension's kind of scale. Only that of categories has its limits yet.
func bareScale(d *transforms.Dimension, x transforms.Extent) (scale.Scale, error) {
	switch {
	case d.Labels != nil:
		return scale.Categories(d.Labels, nil), nil
	case categorical(d):
		return numberedCategories(d, x)
	case d.Calendar != "":
		return scale.Scale{Kind: scale.Date, Calendar: d.Calendar}, nil
	case d.Settings.Scale == mapping.Log:
		if d.Limits[0] <= 0 || d.Limits[1] <= 0 {
			return scale.Scale{}, diag.Errorf(d.Settings.Pos["range"], "the range of %s reaches zero, which a log scale does not", d.Atom).
				Fix("give positive limits, or use scale: symlog")
		}
		return scale.Scale{Kind: scale.Log}, nil
	case d.Settings.Scale == mapping.Symlog:
		span := given(d, [2]float64{x.Min, x.Max})
		return scale.Scale{Kind: scale.Symlog, Threshold: scale.Threshold(max(math.Abs(span[0]), math.Abs(span[1])))}, nil
	}
	return scale.Scale{Role: d.Role, Whole: d.Whole}, nil
}

// numberedCategories names the states of a dimension or, without any, the integers in its range.
func numberedCategories(d *transforms.Dimension, x transforms.Extent) (scale.Scale, error) {
	const most = 10_000
	codes := d.States
	if codes == nil {
		span := given(d, [2]float64{x.Min, x.Max})
		if span[1]-span[0] > most {
			return scale.Scale{}, diag.Errorf(d.Settings.Pos["scale"], "%s spans more than %d categories", name(d), most).
				Fix("list them under states, or use another scale")
		}
		for i := 0.0; i <= span[1]-math.Ceil(span[0]); i++ {
			codes = append(codes, math.Ceil(span[0])+i)
		}
	}
	labels := scale.Distinct(codes)
	for i, v := range codes {
		switch {
		case d.Calendar != "":
			labels[i] = (&scale.Scale{Kind: scale.Date, Calendar: d.Calendar}).Format(v)
		case v == math.Trunc(v):
			labels[i] = scale.Digits(v, 15)
		}
	}
	return scale.Categories(labels, codes), nil
}

// natural gives the limits that the data asks for.
func natural(d *transforms.Dimension, s *scale.Scale, x transforms.Extent) [2]float64 {
	span := [2]float64{x.Min, x.Max}
	if d.Settings.RangeMode == mapping.Robust && x.Low < x.High {
		span = [2]float64{x.Low, x.High}
	}
	switch {
	case s.Kind == scale.Log && x.MinPositive == 0:
		return [2]float64{1, 10}
	case s.Kind == scale.Log:
		return [2]float64{max(span[0], x.MinPositive), max(span[1], x.MinPositive)}
	case x.Count == 0:
		return [2]float64{0, 1}
	}
	return span
}

// given puts the user's limits in the place of those that the data asks for. The result ascends.
func given(d *transforms.Dimension, span [2]float64) [2]float64 {
	low, high := d.Limits[0], d.Limits[1]
	switch {
	case bounded(d):
		return [2]float64{min(low, high), max(low, high)}
	case !math.IsNaN(low):
		return [2]float64{low, max(low, span[1])}
	case !math.IsNaN(high):
		return [2]float64{min(high, span[0]), high}
	}
	return span
}

func backwards(d *transforms.Dimension) bool { return d.Limits[0] > d.Limits[1] }

func (e *Encoding) notef(format string, args ...any) {
	e.Notes = append(e.Notes, fmt.Sprintf(format, args...))
}

// noteExtent tells the user what a survey found that the picture cannot show.
func (e *Encoding) noteExtent(d *transforms.Dimension, s *scale.Scale, x transforms.Extent) {
	if s.Kind == scale.Log && x.Count > 0 && x.Min <= 0 {
		e.notef("%s has values at or below zero, which a log scale leaves out; scale: symlog shows them", name(d))
	}
	if n := x.Infinite[0] + x.Infinite[1]; n > 0 && d.Atom.Kind == mapping.Space {
		e.notef("%s is infinite at %d of its samples, which have no place", name(d), n)
	} else if n > 0 {
		e.notef("%s is infinite at %d of its samples, which lie beyond the ends of its scale", name(d), n)
	}
	if x.Sampled {
		e.notef("the range of %s comes from a sample of the frames; set %s.range to fix it", name(d), d.Atom)
	}
}
