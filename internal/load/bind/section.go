package bind

import (
	"slices"
	"sort"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/loan"
)

// section is a source with some of its axes held at one index each.
type section struct {
	data.Source
	at   []int // for each axis of the source; unused where it is kept
	kept []int // the source's axis behind each of the section's, or -1 for one along which it repeats
}

func (s section) With(l *loan.Loan) data.Source {
	s.Source = loan.Offer(s.Source, l)
	return s
}

func (s section) Read(start, count []int) (data.Column, error) {
	from, lengths := slices.Clone(s.at), slices.Repeat([]int{1}, len(s.at))
	for i, axis := range s.kept {
		if axis >= 0 {
			from[axis], lengths[axis] = start[i], count[i]
		}
	}
	box, err := s.Source.Read(from, lengths)
	if err != nil {
		return box, err
	}
	return box.Arrange(s.kept, count), nil
}

// spread repeats what a ragged layout says of each owner, such as a station's height, for each of its samples.
type spread struct {
	data.Source
	axis    int
	offsets []int
}

// spreadOver turns a source's axis along owner into one along samples.
func spreadOver(s data.Source, axis int, owner, samples *source.Dim) data.Source {
	if samples.Owner != owner {
		s = spreadOver(s, axis, owner, samples.Owner)
	}
	return spread{s, axis, samples.Offsets}
}

func (s spread) Read(start, count []int) (data.Column, error) {
	first := sort.SearchInts(s.offsets, start[s.axis]+1) - 1
	owners := make([]int, count[s.axis])
	owner := first
	for i := range owners {
		for s.offsets[owner+1] <= start[s.axis]+i {
			owner++
		}
		owners[i] = owner - first
	}
	from, lengths := slices.Clone(start), slices.Clone(count)
	from[s.axis], lengths[s.axis] = first, owner-first+1
	box, err := s.Source.Read(from, lengths)
	if err != nil {
		return box, err
	}
	return box.Take(s.axis, owners), nil
}
