package encode

// Long outages in a record, which lines and contours do not cross.

import (
	"slices"

	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Times gives the times at which a layer's samples lie, in the order of their offsets, or nil if no axis has any.
func (ds Dimensions) Times(l *transforms.Layer) []float64 {
	for axis, columns := range l.Space {
		if len(columns) == 1 && ds.RunsInTime(axis) {
			return columns[0].Floats()
		}
	}
	return nil
}

// RunsInTime reports whether an axis has the times of a record, on a linear scale. A measured duration is none.
func (ds Dimensions) RunsInTime(axis int) bool {
	d := ds.Of(mapping.Axis(axis))
	return d != nil && reduce.IsTime(d.Quantity) && (!d.Measured || d.Calendar != "") && (d.Settings.Scale == "" || d.Settings.Scale == mapping.LinearScale)
}

// Outages lists the times that a long outage follows, by their indices.
func Outages(times []float64) (after []int) {
	time := func(i int) float64 { return times[i] }
	for i := range times {
		if reduce.Breaks(time, i, len(times)) {
			after = append(after, i)
		}
	}
	return after
}

// spansOutage reports whether a layer in a box is drawn across an outage, as all that is joined there is.
func (ds Dimensions) spansOutage(l *transforms.Layer) bool {
	for axis, columns := range l.Space {
		if len(columns) != 1 || !ds.RunsInTime(axis) {
			continue
		}
		if slices.ContainsFunc(Varying(columns[0]), func(along int) bool { return Joined(l, along) && Outages(Line(columns[0], along)) != nil }) {
			return true
		}
	}
	return false
}
