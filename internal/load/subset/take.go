package subset

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/loan"
)

// take gives a field with another axis in one place, whose indices are some of the old one's.
func take(f data.Field, place int, axis *data.Axis, at []int) data.Field {
	if len(f.Axes) == 1 && len(f.Bounds) == f.Axes[0].Len {
		bounds := make([][2]float64, len(at))
		for k, i := range at {
			bounds[k] = f.Bounds[i]
		}
		f.Bounds = bounds
	}
	t := taken{from: f.Source, place: place, at: at, reach: cheapSamples}
	for _, inner := range f.Axes[place+1:] {
		t.reach /= max(inner.Len, 1)
	}
	f.Axes = slices.Clone(f.Axes)
	f.Axes[place] = axis
	if column, inMemory := f.Source.(data.Column); inMemory && len(f.Axes) == 1 {
		f.Source = column.Take(0, at)
	} else {
		f.Source = likewiseComputed(t, f.Source)
	}
	return f
}

// cheapSamples are sooner read and dropped than passed over by a second read.
const cheapSamples = 4096

// taken is some indices of one axis of a source.
type taken struct {
	from  data.Source
	place int
	at    []int
	reach int // the widest gap that one read spans
}

// With passes a loan on.
func (t taken) With(l *loan.Loan) data.Source {
	t.from = loan.Offer(t.from, l)
	return t
}

// Read reads each run of close indices as one box.
func (t taken) Read(start, count []int) (data.Column, error) {
	at := t.at[start[t.place]:][:count[t.place]]
	start, count = slices.Clone(start), slices.Clone(count)
	var parts []data.Column
	for len(at) > 0 {
		run := []int{0}
		consecutive := true
		for _, i := range at[1:] {
			step := i - at[len(run)-1]
			if step < 0 || step > t.reach+1 {
				break
			}
			consecutive = consecutive && step == 1
			run = append(run, i-at[0])
		}
		start[t.place] = at[0]
		count[t.place] = run[len(run)-1] + 1
		part, err := t.from.Read(start, count)
		if err != nil {
			return part, err
		}
		if !consecutive {
			part = part.Take(t.place, run)
		}
		parts = append(parts, part)
		at = at[len(run):]
	}
	return data.Concat(t.place, parts...), nil
}

type computed struct{ data.Source }

// Computed marks the source.
func (computed) Computed() {}

// likewiseComputed marks a view of a formula as one.
func likewiseComputed(view, of data.Source) data.Source {
	if _, ok := of.(data.Computed); ok {
		return computed{view}
	}
	return view
}

// mostRelabelled samples of a text are read to learn which labels are left.
const mostRelabelled = 1 << 24

// relabelled gives a text with only the labels that it still has, so that legends and menus follow.
func relabelled(f data.Field) (data.Field, error) {
	codes, err := f.Load()
	if err != nil {
		return f, err
	}
	f.Source, f.Labels = recoded(codes, f.Labels)
	return f, nil
}

func recoded(column data.Column, labels []string) (data.Column, []string) {
	codes := column.AppendFloats(nil)
	used := make([]bool, len(labels))
	for _, code := range codes {
		if !math.IsNaN(code) {
			used[int(code)] = true
		}
	}
	kept := []string{}
	place := make([]float64, len(labels))
	for i, label := range labels {
		if used[i] {
			place[i] = float64(len(kept))
			kept = append(kept, label)
		}
	}
	for i, code := range codes {
		if !math.IsNaN(code) {
			codes[i] = place[int(code)]
		}
	}
	return data.NewColumn(codes).Reshape(column.Shape()...), kept
}
