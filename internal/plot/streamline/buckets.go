package streamline

import (
	"iter"

	"github.com/avid/avid/internal/base/geom"
)

// buckets cuts a box into equal parts.
type buckets struct {
	box
	counts [3]int
}

func (b *buckets) len() int { return b.counts[0] * b.counts[1] * b.counts[2] }

// locate finds the bucket of a point, or the nearest one.
func (b *buckets) locate(p geom.Vec) (at [3]int) {
	for k, n := range b.counts {
		if n > 1 {
			at[k] = int(min(max((p[k]-b.min[k])/(b.max[k]-b.min[k])*float64(n), 0), float64(n-1)))
		}
	}
	return at
}

func (b *buckets) number(at [3]int) int { return (at[2]*b.counts[1]+at[1])*b.counts[0] + at[0] }

// meeting yields the numbers of the buckets that a box meets.
func (b *buckets) meeting(region box) iter.Seq[int] {
	return func(yield func(int) bool) {
		low, high := b.locate(region.min), b.locate(region.max)
		for z := low[2]; z <= high[2]; z++ {
			for y := low[1]; y <= high[1]; y++ {
				for x := low[0]; x <= high[0]; x++ {
					if !yield(b.number([3]int{x, y, z})) {
						return
					}
				}
			}
		}
	}
}

// centres yields the middle of each bucket.
func (b *buckets) centres() iter.Seq[geom.Vec] {
	return func(yield func(geom.Vec) bool) {
		for number := range b.len() {
			var centre geom.Vec
			for k, n := range b.counts {
				centre[k] = b.min[k] + (b.max[k]-b.min[k])*(float64(number%n)+0.5)/float64(n)
				number /= n
			}
			if !yield(centre) {
				return
			}
		}
	}
}

// crowd holds the points of the lines so far, for finding those near a place.
type crowd struct {
	buckets
	last  []int32 // by bucket, its newest mark, counted from 1
	marks []mark
}

type mark struct {
	at       geom.Vec
	step     int32 // along its line, from the seed; negative upstream
	previous int32 // in its bucket, counted from 1
}

func newCrowd(opts Options) *crowd {
	c := &crowd{buckets: buckets{box: box{opts.Min, opts.Max}}}
	for k, side := range opts.Max.Sub(opts.Min) {
		c.counts[k] = int(side/opts.Spacing) + 1
	}
	c.last = make([]int32, c.len())
	return c
}

func (c *crowd) add(at geom.Vec, step int) {
	last := &c.last[c.number(c.locate(at))]
	c.marks = append(c.marks, mark{at, int32(step), *last})
	*last = int32(len(c.marks))
}

// truncate forgets all but the first n marks.
func (c *crowd) truncate(n int) {
	for ; len(c.marks) > n; c.marks = c.marks[:len(c.marks)-1] {
		m := c.marks[len(c.marks)-1]
		c.last[c.number(c.locate(m.at))] = m.previous
	}
}

// near reports whether a mark is within reach of a point. The marks from own on belong to the line
// that has got there at the given step, and those of them that it has only just passed do not count.
func (c *crowd) near(at geom.Vec, reach float64, own, step int) bool {
	const recent = 2 * nearest / stepSize
	for bucket := range c.meeting(box{at.AddTimes(geom.Vec{1, 1, 1}, -reach), at.AddTimes(geom.Vec{1, 1, 1}, reach)}) {
		for k := int(c.last[bucket]); k > 0; k = int(c.marks[k-1].previous) {
			m := &c.marks[k-1]
			if d, apart := m.at.Sub(at), int(m.step)-step; d.Dot(d) < reach*reach && (k <= own || max(apart, -apart) > recent) {
				return true
			}
		}
	}
	return false
}
