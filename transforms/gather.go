package transforms

import (
	"slices"

	"github.com/avid/avid/data"
)

// gathering is a request for the samples of a source at given positions.
type gathering struct {
	source data.Source
	rows   []rows // for each axis of the source
	shape  []int  // of the result
}

// rows are the positions wanted on one axis of a source.
type rows struct {
	edge     int   // the axis of the result along which they lie, or -1 for a single position
	first, n int   // the positions, unless at is set
	at, next []int // as in a lookup
	share    []float64
}

// span gives the lowest position and the length of the stretch that holds them all. Step is 1 or -1
// if they are that stretch in order, and else 0.
func (r rows) span() (low, length, step int) {
	if r.at == nil {
		return r.first, r.n, 1
	}
	low, high := slices.Min(r.at), slices.Max(r.at)
	step = 1
	if r.at[0] != low {
		step = -1
	}
	for i, at := range r.at {
		if at != r.at[0]+i*step {
			return low, high - low + 1, 0
		}
	}
	return low, r.n, step
}

func (r rows) position(i int) int {
	if r.at == nil {
		return r.first + i
	}
	return r.at[i]
}

func (r rows) slice(from, to int) rows {
	r.first, r.n = r.first+from, to-from
	if r.at != nil {
		r.at = r.at[from:to]
	}
	return r
}

// blend interpolates linearly along each axis whose rows lie between positions.
func (g gathering) blend() (data.Column, error) {
	axis := slices.IndexFunc(g.rows, func(r rows) bool { return r.share != nil })
	if axis < 0 {
		return g.gather()
	}
	r := g.rows[axis]
	var ends [2][]float64
	for i, at := range [][]int{r.at, r.next} {
		end := g
		end.rows = slices.Clone(g.rows)
		end.rows[axis] = rows{edge: r.edge, n: r.n, at: at}
		c, err := end.blend()
		if err != nil {
			return data.Column{}, err
		}
		ends[i] = c.Floats()
	}
	shares := data.Constant(r.share[0], g.shape...)
	if r.edge >= 0 {
		shares = along(r.share, r.edge, g.shape)
	}
	blended := shares.AppendFloats(nil)
	for i, share := range blended {
		blended[i] = ends[0][i]
		if share != 0 {
			blended[i] += float64(share * (ends[1][i] - ends[0][i]))
		}
	}
	return data.NewColumn(blended, g.shape...), nil
}

// gather reads the box around the positions, and views it or picks them out.
func (g gathering) gather() (data.Column, error) {
	around := whole(make([]int, len(g.rows)))
	from := slices.Repeat([]int{-1}, len(g.shape))
	var reversed []int
	isView := true
	for axis, r := range g.rows {
		var step int
		around.start[axis], around.count[axis], step = r.span()
		if step < 0 {
			reversed = append(reversed, axis)
		}
		if around.count[axis] > 1 {
			isView = isView && step != 0 && from[r.edge] < 0
			from[r.edge] = axis
		}
	}
	if edge := g.wasteful(around); edge >= 0 {
		return g.halves(edge)
	}
	c, err := g.source.Read(around.start, around.count)
	if err != nil {
		return data.Column{}, err
	}
	if !isView {
		return c.Reshape(c.Len()).Take(0, g.offsets(around)).Reshape(g.shape...), nil
	}
	for _, axis := range reversed {
		c = c.Reverse(axis)
	}
	return c.Arrange(from, g.shape), nil
}

// wasteful names the axis of the result to halve, if the box is large and mostly unwanted; else -1.
func (g gathering) wasteful(around box) int {
	const mostWaste = 4
	volume := 1.0 // it may overflow an int
	for _, n := range around.count {
		volume *= float64(n)
	}
	if c, ok := g.source.(data.Column); ok && len(c.Shape()) == 1 || volume < fileBlock || volume < mostWaste*float64(size(g.shape)) {
		return -1
	}
	for axis, r := range g.rows {
		if around.count[axis] > r.n {
			return r.edge
		}
	}
	return slices.IndexFunc(g.shape, func(n int) bool { return n > 1 })
}

func (g gathering) halves(edge int) (data.Column, error) {
	var parts []data.Column
	for _, cut := range [][2]int{{0, g.shape[edge] / 2}, {g.shape[edge] / 2, g.shape[edge]}} {
		half := gathering{source: g.source, rows: slices.Clone(g.rows), shape: slices.Clone(g.shape)}
		half.shape[edge] = cut[1] - cut[0]
		for axis, r := range g.rows {
			if r.edge == edge {
				half.rows[axis] = r.slice(cut[0], cut[1])
			}
		}
		part, err := half.gather()
		if err != nil {
			return data.Column{}, err
		}
		parts = append(parts, part)
	}
	return data.Concat(edge, parts...), nil
}

// offsets gives the place in the box of each sample of the result.
func (g gathering) offsets(around box) []int {
	offsets := []int{0}
	for edge, n := range g.shape {
		steps := make([]int, n)
		for axis, r := range g.rows {
			if r.edge == edge {
				stride := size(around.count[axis+1:])
				for i := range steps {
					steps[i] += (r.position(i) - around.start[axis]) * stride
				}
			}
		}
		longer := make([]int, 0, len(offsets)*n)
		for _, offset := range offsets {
			for _, step := range steps {
				longer = append(longer, offset+step)
			}
		}
		offsets = longer
	}
	return offsets
}
