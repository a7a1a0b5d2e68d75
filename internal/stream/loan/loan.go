// Package loan lets whoever reads a volume slab by slab have its memory used again.
//
// What a data.Source returns stays valid, so each read allocates. Over a large file, the fresh pages and
// their collection then cost more than the reading does.
package loan

import "github.com/avid/avid/data"

// Loan is memory for one read at a time. The zero value is ready, and a nil one lends nothing.
type Loan struct {
	samples any
	taken   bool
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
	l.taken = false
	return Offer(s, l).Read(start, count)
}

// Take returns n samples of any value. They are the loan's, unless this Read has taken those already.
func Take[T data.Number](l *Loan, n int) []T {
	if l == nil || l.taken {
		return make([]T, n)
	}
	samples, _ := l.samples.([]T)
	if len(samples) < n {
		samples = make([]T, n)
	}
	l.samples = samples
	l.taken = true
	return samples[:n:n]
}
