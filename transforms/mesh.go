package transforms

import (
	"context"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
)

// How the cells of a mesh reach a layer. They join its samples, as neighbours do on a grid, if the axes
// show enough of their position. Otherwise the samples are scattered marks.

// meshed holds the cells that join a layer's samples, with their nodes on the axes of space.
type meshed = sealed.Box[*topology.Mesh]

// joining is the cells along one dim of a strand.
type joining struct {
	*topology.Mesh                // its Positions are the file's own, and matter only for values on cells
	described      *meshaxis.Mesh // nil for the cells of a curvilinear grid
	dim            *dim
}

// adoptMesh gives the site's own copy of an axis the mesh of the original.
func adoptMesh(a *data.Axis, own map[*data.Axis]*data.Axis) {
	original := meshaxis.Of(a)
	if original == nil {
		return
	}
	m := *original
	m.Step = own[m.Step]
	m.Margins = ownFields(m.Margins, own)
	meshaxis.Attach(own[a], &m)
}

// mesh gives the mesh that a slot's values lie on, and its axis.
func (c *slot) mesh() (*meshaxis.Mesh, *data.Axis) {
	for _, a := range c.axes {
		if m := meshaxis.Of(a); m != nil {
			return m, a
		}
	}
	return nil, nil
}

// isPosition reports whether the slot is a coordinate of a mesh's samples, as they are or moved.
func (c *slot) isPosition() bool {
	m, _ := c.mesh()
	return m != nil && (len(c.site.slots) > 1 || m.Coordinate(c.Name, c.part) >= 0)
}

// keepsCells reports whether the slot is one of enough coordinates of a mesh for each sample to keep a place of its own.
func (c *slot) keepsCells(coordinates []*slot) bool {
	described, _ := c.mesh()
	if described == nil || slices.ContainsFunc(coordinates, func(c *slot) bool { return c.gauge.States != nil }) {
		return false
	}
	m, err := described.Read(0)
	shown := slices.DeleteFunc(slices.Clone(coordinates), func(other *slot) bool { return other.site != c.site })
	return err == nil && m.Dimension() > 0 && len(shown) >= m.Dimension()
}

// atNodes gives the slot's coordinate of a mesh's nodes, in the terms of the display. It is nil unless the slot is one of the mesh's own.
func (c *slot) atNodes(m *topology.Mesh) []float64 {
	described, _ := c.mesh()
	if described == nil {
		return nil
	}
	k := described.Coordinate(c.Name, c.part)
	if k < 0 {
		return nil
	}
	convert := c.convert
	if stored := described.Coordinates[k].Unit; stored != "" {
		convert = nil
		if scale, offset, ok := units.Convert(stored, c.Unit); ok && (scale != 1 || offset != 0) {
			convert = func(v float64) float64 { return float64(v*scale) + offset }
		}
	}
	if convert == nil {
		return m.Positions[k]
	}
	converted := make([]float64, m.Nodes)
	for i, v := range m.Positions[k] {
		converted[i] = convert(v)
	}
	return converted
}

// connectedStrands is buildStrands, with the cells of meshes.
func (o *object) connectedStrands(ctx context.Context, selection Selection) (all []*strand, err error) {
	strands, err := o.buildStrands(selection)
	for i := 0; i < len(strands) && err == nil; i++ {
		var own []*strand
		own, err = strands[i].connect(ctx)
		all = append(all, slices.DeleteFunc(own, (*strand).isEmpty)...)
	}
	return all, err
}

// connect gives a strand over a mesh its cells, cut as the selectors say. If its places move along other
// domains, it becomes one strand for each of their states.
func (s *strand) connect(ctx context.Context) ([]*strand, error) {
	axes := s.connectedAxes()
	if axes == nil {
		return []*strand{s}, nil
	}
	described := meshaxis.Of(axes[0])
	if clip := s.clip(); clip != nil {
		s = s.withIndex(s.index)
		for _, margin := range marginsOf(clip.Margins) {
			s.cuts = append(slices.Clip(s.cuts), cut{series: margin})
		}
	}
	var inner []*dim
	for _, a := range axes {
		inner = append(inner, s.index.dimOf(a))
	}
	shaping := seriesOf(s.coordinates())
	for _, cut := range s.cuts {
		shaping = append(shaping, cut.series)
	}
	if described != nil {
		shaping = append(shaping, marginsOf(described.Margins)...)
	}
	if described != nil && described.Step != nil {
		shaping = append(shaping, counting(described.Step))
	}
	x, copies := s.index.flatten(slices.DeleteFunc(s.index.dimsOf(shaping...), func(d *dim) bool { return slices.Contains(inner, d) }))
	var all []*strand
	for i := range copies.n {
		own, _ := x.pick(copies, []int{i})
		one, err := s.withIndex(own).withCells(ctx, described, inner)
		if err != nil {
			return nil, err
		}
		all = append(all, one)
	}
	return all, nil
}

// connectedAxes gives the axis of the mesh that the strand needs, or those of a curvilinear grid that it cuts, slowest first.
func (s *strand) connectedAxes() []*data.Axis {
	for _, t := range s.tracks {
		m := meshaxis.Of(t.axis)
		if l := s.index.lookups[t.axis]; m == nil || l.at != nil || l.dim.mixed {
			continue
		}
		if s.cuts != nil || isClipped(t.axis) || s.positions() > 0 && (t.slot.entry.Join == nil || *t.slot.entry.Join) {
			return []*data.Axis{t.axis}
		}
	}
	if clip := s.clip(); clip != nil {
		return clip.Axes
	}
	if s.cuts == nil {
		return nil
	}
	axes := slices.Clone(s.cuts[0].slot.site.axes)
	slices.Reverse(axes)
	return axes
}

// positions counts the axes on which cells could lie: those that have a coordinate of the samples, and no bins.
func (s *strand) positions() (n int) {
	for _, c := range s.coordinates() {
		if c.slot.gauge.States != nil || c.combines() || s.hasShapes() {
			return 0
		}
		if c.slot.isPosition() || s.clip() != nil || s.cuts != nil && s.cuts[0].slot != nil && c.slot.site == s.cuts[0].slot.site {
			n++
		}
	}
	return n
}

// isClipped reports whether a condition cuts the cells along an axis.
func isClipped(a *data.Axis) bool {
	m := meshaxis.Of(a)
	return m != nil && (m.Margins != nil || m.Bounds != nil)
}

func marginsOf(fields []data.Field) (all []series) {
	for _, f := range fields {
		all = append(all, series{axes: f.Axes, source: f.Source})
	}
	return all
}

// withCells joins the samples of some dims, and cuts their cells.
func (s *strand) withCells(ctx context.Context, described *meshaxis.Mesh, dims []*dim) (_ *strand, err error) {
	j := &joining{described: described, dim: dims[0]}
	if described == nil {
		j.Mesh = &topology.Mesh{Cells: topology.Grid(shapeOf(dims))}
		s.index, j.dim = s.index.flatten(dims)
		if s.clip() != nil {
			err = s.orient(ctx, j)
		}
	} else {
		step := 0
		if described.Step != nil {
			step = s.index.lookups[described.Step].position(0)
		}
		j.Mesh, err = described.Read(step)
		if err != nil {
			return nil, err
		}
		if n := j.Samples(); n < j.dim.n {
			s.index, j.dim = s.index.pick(j.dim, ordinals[int](dims, dims, whole([]int{n})))
		}
		for _, margin := range marginsOf(described.Margins) {
			s.cuts = append(slices.Clip(s.cuts), cut{series: margin})
		}
		for _, bound := range described.Bounds {
			s.cuts = append(slices.Clip(s.cuts), cut{bound: bound})
		}
	}
	joins := s.positions()
	s.cells = j
	s.tracks = slices.Clone(s.tracks)
	for i, t := range s.tracks {
		if s.index.dimOf(t.axis) == j.dim {
			apart := *t
			apart.joined = false
			s.tracks[i] = &apart
			if t.slot.entry.Join != nil && !*t.slot.entry.Join {
				joins = 0
			}
		}
	}
	for len(s.cuts) > 0 && !s.isEmpty() && err == nil {
		err = s.applyCut(ctx)
	}
	if dimension := s.cells.Dimension(); dimension == 0 || joins < dimension {
		s.cells = nil
	}
	return s, err
}

// meshDraft gives each sample of a mesh a place of its own. Lines through nodes are paths like any others.
func (s *strand) meshDraft() (*draft, error) {
	j := s.cells
	if j.Dimension() == 1 && !j.OnCells {
		return s.pathsThrough(j.Paths())
	}
	d, err := s.grid([]*dim{j.dim})
	if err != nil {
		return nil, err
	}
	placed := &topology.Mesh{Cells: j.Cells, OnCells: j.OnCells, Cuts: j.Cuts}
	for axis, own := range s.space {
		if own == nil {
			continue
		}
		if j.OnCells && own[0].slot != nil {
			placed.Positions[axis] = own[0].slot.atNodes(j.Mesh)
		}
		if placed.Positions[axis] == nil {
			placed.Positions[axis] = placed.AtNodes(d.Space[axis][0].Floats())
		}
	}
	d.pooled = true
	d.meshed = sealed.Seal(placed)
	return d, nil
}

func (s *strand) pathsThrough(paths [][]int32) (*draft, error) {
	var rows []int
	runs := []int{0}
	for _, path := range paths {
		rows = append(rows, widened(path)...)
		runs = append(runs, len(rows))
	}
	x, d := s.index.pick(s.cells.dim, rows)
	list, err := s.withIndex(x).grid([]*dim{d})
	if err == nil {
		list.Joined[0] = true
		list.Runs = runs
	}
	return list, err
}

func widened(numbers []int32) []int {
	wide := make([]int, len(numbers))
	for i, n := range numbers {
		wide[i] = int(n)
	}
	return wide
}

// sameCells reports whether two layers are joined by equal cells, or by none.
func sameCells(a, b *Layer) bool {
	m, n := sealed.Open(a), sealed.Open(b)
	if m == nil || n == nil || m.Cells == n.Cells {
		return (m == nil) == (n == nil)
	}
	return m.OnCells == n.OnCells && slices.Equal(m.Shapes, n.Shapes) && slices.Equal(m.Corners, n.Corners)
}

// addNodes adds the nodes around values that lie on cells, since the samples themselves are only their centres.
func (s *summary) addNodes(from *strand, c *slot) error {
	if from.cells != nil {
		if from.cells.OnCells {
			addSamples(s, c.atNodes(from.cells.Mesh))
		}
		return nil
	}
	described, _ := c.mesh()
	if described == nil || c.gauge.States != nil {
		return nil
	}
	steps := lookup{dim: &dim{n: 1}}
	if described.Step != nil {
		steps = from.index.lookups[described.Step]
	}
	for row := range steps.dim.n {
		m, err := described.Read(steps.position(row))
		if err != nil || !m.OnCells {
			return err
		}
		addSamples(s, c.atNodes(m))
	}
	return nil
}

// meshMeasures gives the extent of each sample of the meshes that some unmapped domains run over, and the other domains.
func meshMeasures(over []*slot) (factors []series, rest []*slot) {
	for i, c := range over {
		switch axis := c.site.axes[0]; {
		case meshaxis.Of(axis) == nil:
			rest = append(rest, c)
		case i == 0 || over[i-1].site != c.site:
			f := meshaxis.Measures(axis)
			factors = append(factors, series{axes: f.Axes, source: f.Source})
		}
	}
	return factors, rest
}
