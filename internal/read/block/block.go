package block

import (
	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/loan"
)

const (
	// widestGap is the most bytes between two runs that are cheaper to read than to skip.
	widestGap = 16 << 10
	// scratchBytes bounds one read that spans gaps.
	scratchBytes = 1 << 20
)

// Block is a dense array in a file, and a data.Source.
type Block struct {
	Content *Content
	Offset  int64
	Sample  Sample
	Shape   []int // slowest first
	// Stride, unless 0, is the bytes from one index of the slowest axis to the next, with other data between.
	Stride int64

	memory *loan.Loan
}

// With makes a Block a loan.Borrower.
func (b Block) With(l *loan.Loan) data.Source {
	b.memory = l
	if b.Content.stream == nil {
		l.AllowAnyOrder()
	}
	return b
}

// End gives the offset just after the array.
func (b Block) End() (int64, error) {
	size, ok := b.Sample.Bytes(b.Shape...)
	if ok && size > 0 && b.Stride != 0 {
		each, steps := size/int64(b.Shape[0]), int64(b.Shape[0]-1)
		size = each + steps*b.Stride
		ok = b.Stride >= each && steps <= 1<<60/b.Stride
	}
	if !ok || b.Offset < 0 || b.Offset+size < 0 {
		return 0, source.Damaged(b.Content.Path, "an array of %v samples at byte %d is impossible", b.Shape, b.Offset)
	}
	return b.Offset + size, nil
}

// Check makes sure that the content holds the whole array. Call it before Read.
func (b Block) Check() error {
	end, err := b.End()
	if err != nil {
		return err
	}
	return b.Content.Need(end)
}

// Read reads a box, in ascending order of offset, straight into the result's memory.
func (b Block) Read(start, count []int) (data.Column, error) {
	offset, run, loops := b.plan(start, count)
	var scratch []byte
	return b.Sample.ColumnIn(b.memory, count, func(dst []byte) error { return b.gather(dst, offset, run, loops, &scratch) })
}

// loop is an evenly strided repetition.
type loop struct {
	count  int
	stride int64
}

// plan describes a box as a run of adjacent bytes inside the fewest loops, innermost first.
func (b Block) plan(start, count []int) (offset int64, run int, loops []loop) {
	offset = b.Offset
	run = b.Sample.Size()
	stride := int64(run)
	for axis := len(b.Shape) - 1; axis >= 0; axis-- {
		if axis == 0 && b.Stride != 0 {
			stride = b.Stride
		}
		offset += int64(start[axis]) * stride
		switch last := len(loops) - 1; {
		case count[axis] == 1:
		case last < 0 && int64(run) == stride:
			run *= count[axis]
		case last >= 0 && int64(loops[last].count)*loops[last].stride == stride:
			loops[last].count *= count[axis]
		default:
			loops = append(loops, loop{count[axis], stride})
		}
		stride *= int64(b.Shape[axis])
	}
	return offset, run, loops
}

func (b Block) gather(dst []byte, offset int64, run int, loops []loop, scratch *[]byte) error {
	if len(loops) == 0 {
		return b.Content.Fill(dst, offset)
	}
	outer := loops[len(loops)-1]
	inner := loops[:len(loops)-1]
	if len(inner) == 0 && outer.stride-int64(run) <= widestGap && outer.stride <= scratchBytes/2 {
		return b.gatherAcrossGaps(dst, offset, run, int(outer.stride), scratch)
	}
	each := len(dst) / outer.count
	for i := range outer.count {
		if err := b.gather(dst[i*each:][:each], offset+int64(i)*outer.stride, run, inner, scratch); err != nil {
			return err
		}
	}
	return nil
}

func (b Block) gatherAcrossGaps(dst []byte, offset int64, run, stride int, scratch *[]byte) error {
	for len(dst) > 0 {
		runs := min(len(dst)/run, scratchBytes/stride)
		span := (runs-1)*stride + run
		if len(*scratch) < span {
			*scratch = make([]byte, span)
		}
		src := (*scratch)[:span]
		if err := b.Content.Fill(src, offset); err != nil {
			return err
		}
		for i := range runs {
			copy(dst[i*run:][:run], src[i*stride:])
		}
		dst = dst[runs*run:]
		offset += int64(runs * stride)
	}
	return nil
}
