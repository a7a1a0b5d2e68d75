// Package loan lets whoever reads a volume slab by slab have its memory used again.
//
// What a data.Source returns stays valid, so each read allocates. Over a large file, the fresh pages and
// their collection then cost more than the reading does.
package loan

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream"
)

// Loan is memory for one read at a time. The zero value is ready, and a nil one lends nothing.
type Loan struct {
	buffers  []any // in the order in which a read takes them
	taken    int
	anyOrder bool
}

// Borrower is a source that can read into a Loan, or pass it on to one that can. It must not keep what it reads.
// A source that embeds a Borrower and has a Read of its own needs a With of its own too.
type Borrower interface {
	With(l *Loan) data.Source
}

// Offer returns the source as one that uses the loan, if it can.
func Offer(s data.Source, l *Loan) data.Source {
	if b, ok := s.(Borrower); ok {
		return b.With(l)
	}
	return s
}

// Read reads a box. The result of the loan's previous Read is no longer valid.
func (l *Loan) Read(s data.Source, start, count []int) (data.Column, error) {
	l.Renew()
	return Offer(s, l).Read(start, count)
}

// Renew makes the loan's memory free to be taken again. What was read into it is no longer valid.
func (l *Loan) Renew() { l.taken = 0 }

// mostBuffers is enough for the stages of a few sources.
const mostBuffers = 8

// Take returns n samples of any value. They are the loan's, unless it has lent too many since it was renewed.
func Take[T data.Number](l *Loan, n int) []T {
	if l == nil || l.taken == mostBuffers {
		return make([]T, n)
	}
	// A stage that is needed only now and then must not displace the buffers of the others.
	at := l.taken + slices.IndexFunc(l.buffers[l.taken:], func(b any) bool { samples, _ := b.([]T); return len(samples) >= n })
	if at < l.taken {
		at = min(len(l.buffers), mostBuffers-1)
		l.buffers = append(l.buffers[:at], stream.Allocate[T](n))
	}
	l.buffers[at], l.buffers[l.taken] = l.buffers[l.taken], l.buffers[at]
	l.taken++
	return l.buffers[l.taken-1].([]T)[:n:n]
}

// AllowAnyOrder is for a Borrower to call when it is offered the loan, if its boxes cost the same in any order.
// Those of a compressed stream do not.
func (l *Loan) AllowAnyOrder() {
	if l != nil {
		l.anyOrder = true
	}
}

// InAnyOrder reports whether a source is known to suit several readers at once.
func InAnyOrder(s data.Source) bool {
	var probe Loan
	Offer(s, &probe)
	return probe.anyOrder
}
