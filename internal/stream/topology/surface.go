package topology

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/avid/avid/internal/stream"
)

// Surface gives the faces that belong to one solid alone, as polygons that are anticlockwise from outside,
// and the cells that are not solids. The nodes stay as they are.
//
// Each face has a 64-bit signature of its set of nodes, which is folded by exclusive or into its lowest node.
// Shared faces cancel, so only the faces of the few nodes that are left with something need to be matched.
func (c *Cells) Surface(ctx context.Context) (*Derived, error) {
	const grain = 1 << 14
	folded := make([][]uint64, stream.Workers())
	err := stream.ForWorker(ctx, c.Len(), grain, len(folded), func(worker, lo, hi int) error {
		if folded[worker] == nil {
			folded[worker] = make([]uint64, c.Nodes)
		}
		own := folded[worker]
		c.signatures(lo, hi, nil, func(_, _ int, lowest int32, signature uint64) { own[lowest] ^= signature })
		return nil
	})
	if err != nil {
		return nil, err
	}
	unmatched := make([]bool, c.Nodes)
	for node := range unmatched {
		var sum uint64
		for _, own := range folded {
			if own != nil {
				sum ^= own[node]
			}
		}
		unmatched[node] = sum != 0
	}
	var mu sync.Mutex
	var candidates []signedFace
	err = stream.For(ctx, c.Len(), grain, func(lo, hi int) error {
		var own []signedFace
		c.signatures(lo, hi, unmatched, func(cell, face int, lowest int32, signature uint64) {
			if unmatched[lowest] {
				own = append(own, signedFace{signature, int32(cell), int32(face)})
			}
		})
		mu.Lock()
		defer mu.Unlock()
		candidates = append(candidates, own...)
		return nil
	})
	return c.withFaces(unpaired(candidates)), err
}

type signedFace struct {
	signature  uint64
	cell, face int32
}

// signatures visits the faces of some cells. With near set, it may skip cells that touch none of those nodes.
func (c *Cells) signatures(lo, hi int, near []bool, visit func(cell, face int, lowest int32, signature uint64)) {
	for cell := lo; cell < hi; cell++ {
		corners := c.Of(cell)
		if near != nil && !slices.ContainsFunc(corners, func(node int32) bool { return near[node] }) {
			continue
		}
		if c.Shapes[cell] == Tetrahedron {
			p, q, r, s := corners[0], corners[1], corners[2], corners[3]
			hp, hq, hr, hs := scramble(uint64(p)), scramble(uint64(q)), scramble(uint64(r)), scramble(uint64(s))
			visit(cell, 0, min(p, q, r), scramble(hp+hq+hr))
			visit(cell, 1, min(p, q, s), scramble(hp+hq+hs))
			visit(cell, 2, min(q, r, s), scramble(hq+hr+hs))
			visit(cell, 3, min(p, r, s), scramble(hp+hr+hs))
			continue
		}
		nth := 0
		for face := range Faces(c.Shapes[cell], corners) {
			var sum uint64
			distinct := 0
			for i, node := range face {
				if node != face[(i+1)%len(face)] { // a solid may be a collapsed one of more corners
					sum += scramble(uint64(node))
					distinct++
				}
			}
			if distinct > 2 {
				visit(cell, nth, slices.Min(face), scramble(sum))
			}
			nth++
		}
	}
}

// scramble is the output function of Steele, Lea and Flood's SplitMix64.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// unpaired keeps the first of the faces whose signature comes an odd number of times, in the order of the cells.
func unpaired(faces []signedFace) []signedFace {
	slices.SortFunc(faces, func(a, b signedFace) int { return cmp.Or(cmp.Compare(a.cell, b.cell), cmp.Compare(a.face, b.face)) })
	odd := make(map[uint64]bool, len(faces))
	for _, f := range faces {
		odd[f.signature] = !odd[f.signature]
	}
	return slices.DeleteFunc(faces, func(f signedFace) bool {
		kept := odd[f.signature]
		delete(odd, f.signature)
		return !kept
	})
}

func (c *Cells) withFaces(faces []signedFace) *Derived {
	d := &Derived{Cells: &Cells{Nodes: c.Nodes}}
	for cell, shape := range c.Shapes {
		if shape.Dimension() < 3 {
			d.Add(shape, c.Of(cell)...)
			d.Owners = append(d.Owners, int32(cell))
		}
		if len(faces) == 0 || int(faces[0].cell) != cell {
			continue
		}
		nth := int32(0)
		for face := range Faces(shape, c.Of(cell)) {
			if len(faces) > 0 && int(faces[0].cell) == cell && faces[0].face == nth {
				d.Add(Polygon, face...)
				d.Owners = append(d.Owners, int32(cell))
				faces = faces[1:]
			}
			nth++
		}
	}
	return d
}

// Edges gives each side of the polygons once, as a segment, and the segments that there are. Solids give none.
// With outline set, it gives only the sides that no two polygons share in opposite directions.
func (c *Cells) Edges(outline bool) *Derived {
	uses := make(map[[2]int32]int32, len(c.Corners))
	sides := func(visit func(cell int, a, b int32)) {
		for cell, shape := range c.Shapes {
			corners := c.Of(cell)
			if shape == Segment && !outline {
				visit(cell, corners[0], corners[1])
			}
			for i := 0; shape == Polygon && i < len(corners); i++ {
				visit(cell, corners[i], corners[(i+1)%len(corners)])
			}
		}
	}
	if outline {
		sides(func(_ int, a, b int32) { uses[[2]int32{a, b}]++ })
	}
	d := &Derived{Cells: &Cells{Nodes: c.Nodes}}
	sides(func(cell int, a, b int32) {
		if a == b || uses[[2]int32{b, a}] > 0 || !outline && uses[[2]int32{a, b}] > 0 {
			return
		}
		uses[[2]int32{a, b}]++
		d.Add(Segment, a, b)
		d.Owners = append(d.Owners, int32(cell))
	})
	return d
}

// Paths chains the segments head to tail into lists of nodes, the open ones first. A closed one ends with its first node again.
func (c *Cells) Paths() (paths [][]int32) {
	latest := make([]int32, c.Nodes) // one more than an unused segment that leaves each node
	earlier := make([]int32, c.Len())
	surplus := make([]int32, c.Nodes) // of the segments that leave over those that arrive
	for cell, shape := range slices.Backward(c.Shapes) {
		if ends := c.Of(cell); shape == Segment {
			earlier[cell] = latest[ends[0]]
			latest[ends[0]] = int32(cell + 1)
			surplus[ends[0]]++
			surplus[ends[1]]--
		}
	}
	follow := func(node int32) {
		path := []int32{node}
		for latest[node] > 0 {
			cell := latest[node] - 1
			latest[node] = earlier[cell]
			node = c.Of(int(cell))[1]
			path = append(path, node)
		}
		if len(path) > 1 {
			paths = append(paths, path)
		}
	}
	for node, n := range surplus {
		for range n {
			follow(int32(node))
		}
	}
	for node := range latest {
		follow(int32(node))
	}
	return paths
}
