package diag

import (
	"cmp"
	"errors"
	"slices"
)

// maxReported keeps the report on a file of the wrong kind short and quick.
const maxReported = 20

// Report collects the mistakes of one run. The zero Report is empty.
type Report struct {
	errs    []*Error
	dropped bool
}

// Add records a mistake, unless the report is full or has it already.
func (r *Report) Add(e *Error) {
	switch {
	case slices.ContainsFunc(r.errs, func(old *Error) bool { return *old == *e }):
	case len(r.errs) == maxReported:
		r.dropped = true
	default:
		r.errs = append(r.errs, e)
	}
}

// Full reports whether mistakes are being dropped, so that looking for more is no use.
func (r *Report) Full() bool { return r.dropped }

// Err joins the mistakes, file by file and in the order of their lines. It is nil if there are none.
func (r *Report) Err() error {
	rank := func(e *Error) int {
		return slices.IndexFunc(r.errs, func(first *Error) bool { return first.Pos.File == e.Pos.File })
	}
	var joined []error
	for _, e := range slices.SortedStableFunc(slices.Values(r.errs), func(a, b *Error) int {
		return cmp.Or(rank(a)-rank(b), a.Pos.Line-b.Pos.Line, a.Pos.Col-b.Pos.Col)
	}) {
		joined = append(joined, e)
	}
	if r.dropped {
		joined = append(joined, Errorf(Pos{}, "stopped after %d mistakes", maxReported))
	}
	return errors.Join(joined...)
}
