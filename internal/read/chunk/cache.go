package chunk

import (
	"container/list"
	"sync"

	"github.com/avid/avid/internal/read/codec"
)

const (
	// mostCached is the most that the cache holds, however large the memory budget.
	mostCached = 512 << 20
	// firstLimit is what the cache holds until more would have saved work.
	firstLimit = 16 << 20
	// entryBytes is the bookkeeping for one chunk.
	entryBytes = 256
	mostGhosts = 1 << 16
)

var shared = newCache(mostCached)

// key names a range of a chunk's bytes.
type key struct {
	array           uint64
	chunk, from, to int
}

type entry struct {
	key   key
	cost  int
	place *list.Element // nil once it has left the cache
	users int

	once    sync.Once
	decoded []byte
	err     error
}

// cache keeps the chunks that were used last. It starts small, so that one frame costs little memory,
// and remembers what it dropped. A request for one of those ghosts shows that chunks span several frames,
// and the cache then grows to hold them, up to its budget.
type cache struct {
	mu                  sync.Mutex
	budget, limit, held int
	entries             map[key]*entry
	recent              list.List   // of *entry, the latest first
	ghosts              map[key]int // what dropped was when each left
	dropped             int         // bytes, ever
}

func newCache(budget int) *cache {
	return &cache{budget: budget, limit: min(budget, firstLimit), entries: map[key]*entry{}, ghosts: map[key]int{}}
}

// setBudget sets the most bytes of decoded chunks that are kept. Chunks in use come on top, and the
// latest is kept whatever its size.
func (c *cache) setBudget(bytes int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.budget, c.limit = bytes, min(bytes, max(c.limit, firstLimit))
	c.trim()
}

func (c *cache) capacity() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.budget
}

// use calls visit with a chunk, which is valid until visit returns. Concurrent callers share one load.
func (c *cache) use(k key, load func() ([]byte, error), visit func([]byte)) error {
	e := c.acquire(k, k.to-k.from+entryBytes)
	defer c.release(e)
	e.once.Do(func() { e.decoded, e.err = load() })
	if e.err == nil {
		visit(e.decoded)
	}
	return e.err
}

func (c *cache) acquire(k key, cost int) *entry {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e := c.entries[k]; e != nil {
		e.users++
		c.recent.MoveToFront(e.place)
		return e
	}
	if when, ok := c.ghosts[k]; ok && c.dropped-when <= c.budget {
		c.limit = min(c.budget, c.limit+cost)
	}
	delete(c.ghosts, k)
	e := &entry{key: k, cost: cost, users: 1}
	e.place, c.entries[k] = c.recent.PushFront(e), e
	c.held += cost
	c.trim()
	return e
}

func (c *cache) release(e *entry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e.err != nil && e.place != nil {
		c.remove(e) // the next read tries again
	}
	e.users--
	if e.users == 0 && e.place == nil {
		codec.Release(e.decoded)
	}
}

func (c *cache) trim() {
	for c.held > c.limit && c.recent.Len() > 1 {
		e := c.recent.Back().Value.(*entry)
		c.remove(e)
		if len(c.ghosts) >= mostGhosts {
			clear(c.ghosts)
		}
		c.dropped += e.cost
		c.ghosts[e.key] = c.dropped
		if e.users == 0 {
			codec.Release(e.decoded)
		}
	}
}

func (c *cache) remove(e *entry) {
	c.recent.Remove(e.place)
	delete(c.entries, e.key)
	c.held -= e.cost
	e.place = nil
}
