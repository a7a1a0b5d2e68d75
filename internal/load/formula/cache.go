package formula

import (
	"slices"
	"sync"

	"github.com/avid/avid/internal/base/budget"
)

// mostCached bytes of results are kept, however large the memory budget.
const mostCached = 1 << 30

// cache keeps the results of a library's reductions, and forgets first those that were used longest ago.
type cache struct {
	mu     sync.Mutex
	pieces []*piece // the latest last
	bytes  int
}

// piece is the results of some groups, which ascend, on a box of the kept axes. Nobody writes to it.
type piece struct {
	owner  *reducer
	groups []int32
	box    box
	values []float64
}

func (p *piece) size() int {
	const bookkeeping = 1 << 12 // more than it takes, so that the pieces are few enough to search
	return 8*len(p.values) + 4*len(p.groups) + bookkeeping
}

// serve fills in the results that are nil and that it has, and reports whether there were any.
func (p *piece) serve(groups []int32, kept box, results [][]float64) (served bool) {
	start := make([]int, len(kept.start))
	for k := range start {
		start[k] = kept.start[k] - p.box.start[k]
		if start[k] < 0 || start[k]+kept.count[k] > p.box.count[k] {
			return false
		}
	}
	each := sizeOf(p.box.count)
	from, _ := slices.BinarySearch(groups, p.groups[0])
	for i := from; i < len(groups) && groups[i] <= p.groups[len(p.groups)-1]; i++ {
		slot, found := slices.BinarySearch(p.groups, groups[i])
		if !found || results[i] != nil {
			continue
		}
		served = true
		results[i] = p.values[slot*each:][:each:each]
		if sizeOf(kept.count) < each {
			results[i] = p.box.column(results[i]).Slice(start, kept.count).Floats()
		}
	}
	return served
}

// lookUp fills in the results that it has, and lists the groups that it lacks.
func (c *cache) lookUp(owner *reducer, groups []int32, kept box, results [][]float64) (lacking []int32) {
	c.mu.Lock()
	defer c.mu.Unlock()
	var used []*piece
	c.pieces = slices.DeleteFunc(c.pieces, func(p *piece) bool {
		served := p.owner == owner && p.serve(groups, kept, results)
		if served {
			used = append(used, p)
		}
		return served
	})
	c.pieces = append(c.pieces, used...)
	for i, group := range groups {
		if results[i] == nil {
			lacking = append(lacking, group)
		}
	}
	return lacking
}

func (c *cache) keep(p *piece) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.pieces = append(c.pieces, p)
	c.bytes += p.size()
	for room := budget.Cap(mostCached, 4); c.bytes > room && len(c.pieces) > 1; {
		c.bytes -= c.pieces[0].size()
		c.pieces = slices.Delete(c.pieces, 0, 1)
	}
}
