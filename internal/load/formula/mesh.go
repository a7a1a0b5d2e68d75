package formula

// Calls of an object on a mesh. Each cell is cut into triangles or tetrahedra, within which values are linear.

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/base/memo"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
)

// onMesh finds positions in the mesh of each step.
type onMesh struct {
	*meshaxis.Mesh
	position []data.Field // for each of the mesh's coordinates
	pos      diag.Pos
	finders  memo.Cache[*topology.Mesh, *finder]
}

// meshLook prepares to find a position in a mesh. kept is the arrays that the call leaves as they are.
func (f *binding) meshLook(in *input, p place, a array, kept []array) (l look, err error) {
	m := &onMesh{Mesh: meshaxis.Of(a.Axes[0]), pos: in.pos}
	if len(a.Fields) != len(m.Coordinates) || m.Step != nil && !slices.Contains(axesOf(kept), m.Step) {
		return l, diag.Errorf(in.pos, "a mesh is called with a whole position, at the current state of its other domains").
			Fix("give only %s, and call the result again for the others", p.atom.Name)
	}
	for c, e := range p.components {
		field, err := f.argument(in, e, a.Fields[c].Quantity)
		if err != nil {
			return l, err
		}
		m.position = append(m.position, field)
	}
	l.mesh = m
	if m.Step != nil {
		l.within, err = f.ours(in, in.name(), indexField(m.Step), kept)
	}
	return l, err
}

// stops finds the positions in a box of some axes, each at its own step.
func (m *onMesh) stops(axes []*data.Axis, b box, steps []float64) ([]stop, error) {
	points := make([]geom.Vec, len(steps))
	for c, field := range m.position {
		column, err := repeated(field, axes).Read(b.start, b.count)
		if err != nil {
			return nil, err
		}
		for i, x := range column.Floats() {
			points[i][c] = x
		}
	}
	stops := slices.Repeat([]stop{{low: -1}}, len(steps))
	for _, step := range slices.Compact(slices.Sorted(slices.Values(steps))) {
		if math.IsNaN(step) {
			continue
		}
		cells, err := m.finder(int(step))
		if err != nil {
			return nil, err
		}
		for i, point := range points {
			if steps[i] == step {
				stops[i] = cells.find(point)
			}
		}
	}
	return stops, nil
}

func (m *onMesh) finder(step int) (*finder, error) {
	mesh, err := m.Read(step)
	if err != nil {
		return nil, err
	}
	return m.finders.Get(mesh, budget.Cap(256<<20, 8), func() (*finder, int, error) {
		const bytesOfCell = 200 // with the mesh, which the key holds on to
		f := newFinder(mesh, m.Coordinates[0].Role == data.Longitude)
		if mesh.Len() > 0 && (len(f.spanned) != mesh.Dimension() || len(f.spanned) < 2) {
			return nil, 0, diag.Errorf(m.pos, "the mesh is a surface or a line in its space, so positions have no cell in it").
				Fix("call a mesh of solids, or one that is flat along an axis")
		}
		return f, bytesOfCell * mesh.Len(), nil
	})
}

// finder sorts a mesh's cells into an even grid of buckets.
type finder struct {
	*topology.Mesh
	low, high geom.Vec
	spanned   []int // the coordinates that differ between nodes
	side      int   // buckets along each of those
	buckets   [][]int32
	round     bool // the first coordinate is a longitude
}

func newFinder(mesh *topology.Mesh, round bool) *finder {
	f := &finder{Mesh: mesh, round: round}
	for c, values := range mesh.Positions {
		present := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !isFinite(x) })
		if len(present) > 0 {
			f.low[c], f.high[c] = slices.Min(present), slices.Max(present)
		}
		if f.high[c] > f.low[c] {
			f.spanned = append(f.spanned, c)
		}
	}
	const cellsInBucket = 8
	f.side = max(1, int(math.Pow(float64(mesh.Len()/cellsInBucket), 1/float64(max(1, len(f.spanned))))))
	f.buckets = make([][]int32, sizeOf(slices.Repeat([]int{f.side}, len(f.spanned))))
	for cell := range mesh.Len() {
		if mesh.Shapes[cell].Dimension() == len(f.spanned) {
			f.enter(cell, 0, 0)
		}
	}
	return f
}

// enter puts a cell in each bucket that its bounds touch, from the kth spanned coordinate on.
func (f *finder) enter(cell, k, bucket int) {
	if k == len(f.spanned) {
		f.buckets[bucket] = append(f.buckets[bucket], int32(cell))
		return
	}
	c := f.spanned[k]
	low, high := math.Inf(1), math.Inf(-1)
	for _, node := range f.Of(cell) {
		low, high = min(low, f.Positions[c][node]), max(high, f.Positions[c][node])
	}
	if f.round && c == 0 && high-low > 180 { // it lies across the seam
		low, high = f.low[c], f.high[c]
	}
	for i := f.along(c, low); isFinite(high-low) && i <= f.along(c, high); i++ {
		f.enter(cell, k+1, bucket*f.side+i)
	}
}

func (f *finder) along(c int, x float64) int {
	return int(min(max((x-f.low[c])/(f.high[c]-f.low[c])*float64(f.side), 0), float64(f.side-1)))
}

// meshSlack is how far outside a simplex a position may be, as a share of its size, since nodes are often float32.
const meshSlack = 1e-6

func (f *finder) find(p geom.Vec) stop {
	nowhere := stop{low: -1}
	if f.round {
		p[0] = f.low[0] + modulo(p[0]-f.low[0], 360)
	}
	bucket := 0
	for c, x := range p {
		switch {
		case !isFinite(x):
			return nowhere
		case slices.Contains(f.spanned, c):
			bucket = bucket*f.side + f.along(c, x)
		case math.Abs(x-f.low[c]) > meshSlack*math.Abs(x):
			return nowhere
		}
	}
	n := len(f.spanned) + 1
	for _, cell := range f.buckets[bucket] {
		for nodes := range slices.Chunk(f.simplices(int(cell)), n) {
			if shares, inside := f.shares(nodes, p); inside {
				return f.stopAt(int(cell), nodes, shares)
			}
		}
	}
	return nowhere
}

// simplices lists the nodes of a cell's triangles or tetrahedra. A solid's all meet at its first node.
func (f *finder) simplices(cell int) (nodes []int32) {
	corners := f.Of(cell)
	if f.Shapes[cell] == topology.Polygon && f.round {
		for i := 2; i < len(corners); i++ {
			nodes = append(nodes, corners[0], corners[i-1], corners[i])
		}
		return nodes
	}
	if f.Shapes[cell] == topology.Polygon {
		return f.AppendTriangles(nil, corners)
	}
	for face := range topology.Faces(f.Shapes[cell], corners) {
		for i := 2; i < len(face); i++ {
			nodes = append(nodes, corners[0], face[0], face[i-1], face[i])
		}
	}
	return nodes
}

// shares gives a position's barycentric coordinates: for each node, the volume that the others make with it.
func (f *finder) shares(nodes []int32, p geom.Vec) (shares [4]float64, inside bool) {
	arms := [4]geom.Vec{}
	for i, node := range nodes {
		for k, c := range f.spanned {
			arms[i][k] = f.Positions[c][node] - p[c]
		}
		if f.round { // the short way to the first node, and from there to the others
			arms[i][0] = math.Remainder(arms[0][0], 360) + math.Remainder(arms[i][0]-arms[0][0], 360)
		}
	}
	total := 0.0
	for i := range nodes {
		a, b, c := arms[(i+1)%len(nodes)], arms[(i+2)%len(nodes)], geom.Vec{0, 0, 1}
		if len(nodes) == 4 {
			c = arms[(i+3)%4].Times(float64(1 - 2*(i%2)))
		}
		shares[i] = a.Cross(b).Dot(c)
		total += shares[i]
	}
	inside = total != 0
	for i := range nodes {
		shares[i] /= total
		inside = inside && shares[i] >= -meshSlack
	}
	return shares, inside
}

func (f *finder) stopAt(cell int, nodes []int32, shares [4]float64) stop {
	const noShare = 1e-12
	s := stop{low: math.MaxInt32, around: &[]corner{}}
	for i, node := range nodes {
		if sample := f.Sample(cell, node); math.Abs(shares[i]) > noShare {
			*s.around = append(*s.around, corner{sample, shares[i]})
			s.low, s.high = min(s.low, int32(sample)), max(s.high, int32(sample))
		}
	}
	return s
}
