package bind

// Notes on what a variable's numbers do not say for themselves.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/loan"
)

// A variable's first mostScanned samples to be read are all looked at. After those, mostInspected of each box are,
// which keeps the cost far below that of reading them.
const (
	mostScanned   = 1 << 25
	mostInspected = 4096
)

// warn passes on what the reader has to say of a variable that is put to use.
func (b *binder) warn(v *source.Var) {
	for _, caveat := range v.Caveats {
		b.note("%s", caveat)
	}
	if v.Caption == lattice.Complex {
		b.note("the numbers are complex: %s 0 is the real part, and 1 the imaginary", v.Name)
	}
}

// inspect gives a measured variable's source, which remarks on the suspect values among those read.
func (b *binder) inspect(v *source.Var) data.Source {
	if _, held := v.Source.(data.Column); held || v.Flags || v.Labels != nil || v.Calendar != "" || v.Auxiliary && len(v.Dims) < 2 {
		return v.Source
	}
	s := &inspected{Source: v.Source, name: v.Name, remarks: new(sync.Map), seen: new(atomic.Int64)}
	b.file.Late = append(slices.Clip(b.file.Late), s.notes) // a draft shares the list with its file
	return s
}

type inspected struct {
	data.Source
	name    string
	remarks *sync.Map     // a set of texts
	seen    *atomic.Int64 // samples
}

func (s *inspected) With(l *loan.Loan) data.Source {
	return &inspected{loan.Offer(s.Source, l), s.name, s.remarks, s.seen}
}

// notes gives the remarks so far, sorted, so that scheduling does not decide their order.
func (s *inspected) notes() (notes []string) {
	for text := range s.remarks.Range {
		notes = append(notes, text.(string))
	}
	slices.Sort(notes)
	return notes
}

func (s *inspected) Read(start, count []int) (data.Column, error) {
	box, err := s.Source.Read(start, count)
	if err != nil {
		return box, err
	}
	looked := box
	if s.seen.Add(int64(box.Len())) > mostScanned {
		looked = thinned(box)
	}
	fills, infinite := suspects(looked)
	if infinite {
		s.remarks.Store(s.name+" has infinite values, which no axis or colour map spans", nil)
	}
	for _, fill := range fills {
		s.remarks.Store(fmt.Sprintf("%s has values of %s, which looks like a fill value that the file does not declare; WITH (missing = %[2]s) in a .avid file leaves them out",
			s.name, spellFill(fill)), nil)
	}
	return box, nil
}

// thinned views at most mostInspected samples, spread evenly over a box.
func thinned(box data.Column) data.Column {
	for box.Len() > mostInspected {
		box = box.Every(slices.Index(box.Shape(), slices.Max(box.Shape())), 2)
	}
	return box
}

func suspects(box data.Column) (fills []float64, infinite bool) {
	switch values := box.Native().(type) {
	case []uint8, []int8:
		return nil, false
	case []int16:
		return undeclaredFills(values)
	case []uint16:
		return undeclaredFills(values)
	case []float32:
		return undeclaredFills(values)
	}
	return undeclaredFills(box.Floats())
}

// undeclaredFills lists the values that writers use for gaps, if they lie further from the others than those span.
func undeclaredFills[T data.Number](values []T) (fills []float64, infinite bool) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, value := range values {
		switch x := float64(value); {
		case !(x < low || x > high) || slices.Contains(fills, x):
		case math.IsInf(x, 0):
			infinite = true
		case isFill(x) && len(fills) < 4:
			fills = append(fills, x)
		default:
			low, high = min(low, x), max(high, x)
		}
	}
	fills = slices.DeleteFunc(fills, func(x float64) bool {
		if low >= high { // there is nothing to measure the distance by
			return (x > 0 || x < -1e9) && math.Abs(x) < 1e19
		}
		return max(low-x, x-high) <= high-low
	})
	return fills, infinite
}

var usualFills = []float32{999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999, 9999999, 99999999, 8888, 32767, 32768, 1<<31 - 1, 0x1.ep122, math.MaxFloat32}

// isFill reports whether a number is a run of nines, the end of a type's range, or huge and round.
func isFill(x float64) bool {
	size := float32(min(math.Abs(x), math.MaxFloat32))
	if size < 999 {
		return x == -99 || float32(x) == -99.9 || float32(x) == -99.99
	}
	return slices.Contains(usualFills, size) || size >= 1e10 && isRound(size)
}

// isRound reports whether four digits spell a number.
func isRound(x float32) bool {
	unit := math.Pow10(int(math.Log10(float64(x))) - 3)
	return float32(math.Round(float64(x)/unit)*unit) == x
}

// spellFill writes a number that was stored in single precision as its writer did.
func spellFill(x float64) string {
	if float64(float32(x)) == x && math.Abs(x) != 1<<31 {
		return strconv.FormatFloat(x, 'g', -1, 32)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
