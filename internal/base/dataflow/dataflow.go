// Package dataflow is a cached dataflow graph, after the n-Vision system of Beshers and Feiner.
//
// The graph is pulled, not pushed: a program asks for the output of a node, and passes the outputs of
// earlier nodes among its inputs. A node fires only if no output is known for those inputs. So the
// identity of an output is its change bit. One that is reused, or that equals the node's last and is
// replaced by it, leaves the inputs of later nodes as they were, and stops the change there.
// Nodes of one kind that have equal inputs share one output, wherever they stand. What is volatile,
// such as drawing, is simply done outside the graph.
package dataflow

import (
	"container/list"
	"context"
	"sync"
)

// Graph holds the outputs of nodes. The zero Graph is empty, and has a budget of zero.
// It is safe for concurrent use.
type Graph struct {
	mu      sync.Mutex
	outputs map[identity]*output
	latest  map[identity]*output // by site
	older   list.List            // the outputs that are no site's latest, least recently used first
	bytes   int64                // of all outputs
	budget  int64
	firings map[string]int
}

// identity is the kind of a node, with either its inputs or its site.
type identity struct {
	kind string
	key  any
}

type output struct {
	id    identity
	ready chan struct{} // closed once the node has fired, or failed to
	value any
	bytes int64
	sites int           // those that have it as their latest
	place *list.Element // in older
	done  bool
}

// Node is one step of a computation.
type Node[T any] struct {
	Kind string
	// Site tells it from the other nodes of its kind, and Inputs holds all that its output depends on.
	// Both must be comparable and equal to themselves, so they hold no NaN.
	Site, Inputs any
	// Fire computes the output. Last is the site's output before this one, or zero at first, which makes a
	// followed-by: state passes through it from frame to frame. It must not be changed.
	Fire func(last T) (T, error)
	// Equal, unless nil, tells when a new output can be replaced by the last.
	Equal func(last, next T) bool
	// Bytes, unless nil, tells how much memory an output holds.
	Bytes func(T) int64
}

const (
	// overhead is charged for every output, for what its Bytes leaves out.
	overhead = 16 << 10
	// mostOlder outputs are kept, whatever the budget. A drag leaves many small ones that nothing asks for again.
	mostOlder = 2048
)

// Output returns the node's output, and fires the node unless that is known or is being computed
// already. A failure is not kept, so cancelled work is taken up by whoever asks next.
func (n Node[T]) Output(ctx context.Context, g *Graph) (value T, err error) {
	site := identity{n.Kind, n.Site}
	for ctx.Err() == nil {
		o, last, claimed := g.claim(identity{n.Kind, n.Inputs}, site)
		if claimed {
			return n.fire(g, o, site, last)
		}
		select {
		case <-o.ready:
			if g.reuse(o, site) {
				return o.value.(T), nil
			}
		case <-ctx.Done():
		}
	}
	return value, ctx.Err()
}

// Known reports whether Output would not have to fire the node.
func (n Node[T]) Known(g *Graph) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.outputs[identity{n.Kind, n.Inputs}] != nil
}

func (n Node[T]) fire(g *Graph, o *output, site identity, previous any) (T, error) {
	defer g.finish(o, site)
	last, fired := previous.(T)
	value, err := n.Fire(last)
	if err != nil {
		return value, err
	}
	if fired && n.Equal != nil && n.Equal(last, value) {
		value = last
	}
	o.value = value
	o.bytes = overhead
	o.done = true
	if n.Bytes != nil && g.Budget() > 0 { // without one, there is nothing to weigh against
		o.bytes += n.Bytes(value)
	}
	return value, nil
}

// claim finds an output, or else makes the caller the one to compute it.
func (g *Graph) claim(id, site identity) (o *output, last any, claimed bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	o = g.outputs[id]
	if o != nil {
		return o, nil, false
	}
	if g.outputs == nil {
		g.outputs = map[identity]*output{}
		g.latest = map[identity]*output{}
		g.firings = map[string]int{}
	}
	o = &output{id: id, ready: make(chan struct{})}
	g.outputs[id] = o
	g.firings[id.kind]++
	if latest := g.latest[site]; latest != nil {
		last = latest.value
	}
	return o, last, true
}

func (g *Graph) finish(o *output, site identity) {
	g.mu.Lock()
	defer g.mu.Unlock()
	close(o.ready)
	if !o.done {
		delete(g.outputs, o.id)
		return
	}
	g.bytes += o.bytes
	g.promote(o, site)
}

func (g *Graph) reuse(o *output, site identity) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if o.done && g.outputs[o.id] == o {
		g.promote(o, site)
	}
	return o.done
}

// promote makes an output the latest of a site.
func (g *Graph) promote(o *output, site identity) {
	o.sites++
	if o.place != nil {
		g.older.Remove(o.place)
		o.place = nil
	}
	if last := g.latest[site]; last != nil {
		last.sites--
		if last.sites == 0 {
			last.place = g.older.PushBack(last)
		}
	}
	g.latest[site] = o
	g.trim()
}

func (g *Graph) trim() {
	for g.bytes > g.budget && g.older.Len() > 0 || g.older.Len() > mostOlder {
		o := g.older.Remove(g.older.Front()).(*output)
		g.bytes -= o.bytes
		delete(g.outputs, o.id)
	}
}

// SetBudget bounds the memory of the outputs. The latest of each site is kept even beyond that, since
// the picture in view is made of those.
func (g *Graph) SetBudget(bytes int64) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.budget = bytes
	g.trim()
}

// Budget is as last set.
func (g *Graph) Budget() int64 {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.budget
}

// Firings counts how often nodes of a kind have fired.
func (g *Graph) Firings(kind string) int {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.firings[kind]
}

// Constant is a folded node: one whose inputs never change, so that it needs no place in a graph.
// The zero Constant has not yet fired. It is safe for concurrent use.
type Constant[T any] struct {
	mu    sync.Mutex
	value T
	known bool
}

// Output returns the first value that fire could make. A failure, such as a cancelled context, is not kept.
func (c *Constant[T]) Output(fire func() (T, error)) (T, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.known {
		value, err := fire()
		if err != nil {
			return value, err
		}
		c.value = value
		c.known = true
	}
	return c.value, nil
}
