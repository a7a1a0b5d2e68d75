package topology

import (
	"context"
	"math"

	"github.com/avid/avid/internal/stream"
)

// weld joins pieces into cells. One thread numbers their nodes while another lists the cells.
func weld(ctx context.Context, found []*pieces, values []float64, level float64) (*Derived, error) {
	var cells, corners int
	for _, p := range found {
		cells += len(p.shapes)
		corners += len(p.edges)
	}
	d := &Derived{Cells: &Cells{}}
	err := stream.For(ctx, 2, 1, func(job, _ int) error {
		if job == 0 {
			d.numberNodes(found, corners, len(values))
		} else {
			d.listCells(found, cells)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	d.Share = make([]float64, d.Nodes)
	return d, stream.For(ctx, d.Nodes, 1<<14, func(lo, hi int) error {
		for i := lo; i < hi; i++ {
			if from, to := d.From[i], d.To[i]; from != to {
				d.Share[i] = shareAt(values[from], values[to], level)
			}
		}
		return nil
	})
}

func (d *Derived) listCells(found []*pieces, cells int) {
	d.Shapes = make([]Shape, 0, cells)
	d.Owners = make([]int32, 0, cells)
	d.Starts = make([]int32, 1, cells+1)
	for _, p := range found {
		d.Shapes = append(d.Shapes, p.shapes...)
		d.Owners = append(d.Owners, p.owners...)
		before := d.Starts[len(d.Starts)-1]
		for _, end := range p.ends {
			d.Starts = append(d.Starts, before+end)
		}
	}
}

// numberNodes gives each different edge one node, in the order of first use. Few edges start at one old node, so
// a short chain for each finds them. Most were met a moment ago, and a small table of those spares the walk.
func (d *Derived) numberNodes(found []*pieces, corners, oldNodes int) {
	const recentBits = 13
	type seen struct {
		edge
		number int32 // from 1
	}
	recent := new([1 << recentBits]seen)
	latest := make([]int32, oldNodes) // one more than the last new node on an edge from each old one
	from, to, earlier := make([]int32, 0, corners/4), make([]int32, 0, corners/4), make([]int32, 0, corners/4)
	d.Corners = make([]int32, corners)
	rest := d.Corners
	for _, p := range found {
		for i, e := range p.edges {
			known := &recent[(uint32(e.in)*0x9e3779b1+uint32(e.out)*0x85ebca6b)>>(32-recentBits)]
			if known.edge != e || known.number == 0 {
				number := latest[e.in]
				for number > 0 && to[number-1] != e.out {
					number = earlier[number-1]
				}
				if number == 0 {
					from = append(from, e.in)
					to = append(to, e.out)
					earlier = append(earlier, latest[e.in])
					number = int32(len(from))
					latest[e.in] = number
				}
				*known = seen{e, number}
			}
			rest[i] = known.number - 1
		}
		rest = rest[len(p.edges):]
	}
	d.From, d.To = from, to
	d.Nodes = len(from)
}

// shareAt tells how far from a to b the level lies. Towards an infinite end, it lies at the other.
func shareAt(a, b, level float64) float64 {
	share := (a - level) / (a - b)
	if math.IsNaN(share) {
		return 1
	}
	return share
}
