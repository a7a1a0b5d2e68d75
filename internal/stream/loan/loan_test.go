package loan

import (
	"testing"

	"github.com/avid/avid/data"
)

// difference reads twice in one Read, as a source that blends two planes does.
type difference struct{ loan *Loan }

func (difference) With(l *Loan) data.Source { return difference{l} }

func (d difference) Read(start, _ []int) (data.Column, error) {
	a, b := Take[int16](d.loan, 1), Take[int16](d.loan, 1)
	a[0], b[0] = int16(start[0]), 1
	a[0] -= b[0]
	return data.NewColumn(a), nil
}

func TestEachReadReusesTheMemory(t *testing.T) {
	var l Loan
	first, _ := l.Read(difference{}, []int{5}, []int{1})
	kept, _ := difference{}.Read([]int{7}, []int{1})
	second, _ := l.Read(difference{}, []int{9}, []int{1})
	if first.At(0) != 8 || kept.At(0) != 6 || second.At(0) != 8 {
		t.Errorf("got %v, %v and %v, want 8, 6 and 8", first.At(0), kept.At(0), second.At(0))
	}
	if c, err := l.Read(data.NewColumn([]uint8{3, 4}), []int{1}, []int{1}); err != nil || c.At(0) != 4 {
		t.Errorf("a source that borrows nothing gave %v and %v", c, err)
	}
}
