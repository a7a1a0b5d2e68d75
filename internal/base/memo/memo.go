// Package memo remembers results that are cheap to make again, within a bound on their memory.
package memo

import "sync"

// entryBytes is the bookkeeping for one result.
const entryBytes = 128

// Cache forgets everything once it is full, which suits work that moves on and seldom comes back.
// The zero Cache is empty. It is safe for concurrent use.
type Cache[K comparable, V any] struct {
	mu     sync.Mutex
	values map[K]V
	bytes  int
}

// Get gives what load gave for the key before, if that is still kept. Load also tells the size of its
// result, and may use the cache itself. Callers that miss at once each load. A failure is not kept.
func (c *Cache[K, V]) Get(key K, mostBytes int, load func() (value V, bytes int, err error)) (V, error) {
	c.mu.Lock()
	value, known := c.values[key]
	c.mu.Unlock()
	if known {
		return value, nil
	}
	value, bytes, err := load()
	if err != nil {
		return value, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.values == nil || c.bytes > mostBytes {
		c.values = map[K]V{}
		c.bytes = 0
	}
	c.values[key] = value
	c.bytes += bytes + entryBytes
	return value, nil
}
