package encode

// A mesh on the earth has cells that straddle the jump in its longitudes, and cells that hold a pole. Laid out
// as a sheet it has neither, so that whatever draws or contours it sees only a plane.

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/stream/topology"
)

// Sheet is the polygons and segments of a mesh on the plane of a page.
type Sheet struct {
	topology.Mesh                   // its Positions are across the page and up it
	Origin        *topology.Derived // the same cells, and how they came from the mesh's
	Round         int               // the side that has longitudes, or -1
	West          float64           // where the turn begins that has the middle of each cell
}

// SheetOf lays a mesh out, without the cells that have no place.
func (ds Dimensions) SheetOf(m *topology.Mesh) *Sheet {
	at := [3][]float64{m.Positions[ds.Plane()[0]], m.Positions[ds.Plane()[1]]}
	unplaced := func(node int32) bool { return (at[0][node]+at[1][node])*0 != 0 }
	shows := func(cell int) bool {
		return (m.Shapes[cell] == topology.Polygon || m.Shapes[cell] == topology.Segment) && !slices.ContainsFunc(m.Of(cell), unplaced)
	}
	s := &Sheet{Round: slices.IndexFunc([]int{0, 1}, func(side int) bool { return ds.Along(side).Role == data.Longitude })}
	if s.Round < 0 {
		s.Origin = m.Only(shows)
	} else {
		up := ds.Along(1 - s.Round).Role
		u := newUnroller(at[s.Round], at[1-s.Round], up == data.Latitude || up == data.Northing)
		for cell, shape := range m.Shapes {
			if shows(cell) {
				u.addCell(int32(cell), shape, m.Of(cell))
			}
		}
		s.Origin = u.Derived
		s.West = u.west
		at[s.Round], at[1-s.Round] = u.lons, u.lats
	}
	s.Mesh = topology.Mesh{Cells: s.Origin.Cells, Positions: at, OnCells: m.OnCells}
	return s
}

// SampleAt tells which of the mesh's values is nearest to a corner of one of the sheet's cells.
func (s *Sheet) SampleAt(cell int, node int32) int {
	switch d := s.Origin; {
	case s.OnCells:
		return int(d.Owners[cell])
	case d.From == nil:
		return int(node)
	case d.Share[node] > 0.5:
		return int(d.To[node])
	default:
		return int(d.From[node])
	}
}

// Box is the reach of the sheet's cells.
func (s *Sheet) Box() (box atlas.Box) {
	for side := range box {
		low, high := math.Inf(1), math.Inf(-1)
		for _, node := range s.Corners {
			low, high = min(low, s.Positions[side][node]), max(high, s.Positions[side][node])
		}
		box[side] = Span([]float64{low, high})
	}
	return box
}

// measureOnEarth gives a part the reach of its sheet, which may hold a pole or lie across the seam.
func (p *Part) measureOnEarth(s *Sheet) {
	box := s.Box()
	if s.Round < 0 || s.Len() == 0 {
		return
	}
	if box.Size(s.Round) >= geo.Turn {
		box[s.Round] = [2]float64{s.West, s.West + geo.Turn}
	}
	p.tidied = box != p.Spans
	p.Spans, p.Cells = box, box
}

// nodesPatch stands for a mesh by some of its nodes, and by the outermost.
func (e *Encoding) nodesPatch(p Part, plane *geo.Projection) atlas.Patch {
	const most = 20_000
	if plane.Geographic() && p.Spans[0][1]-p.Spans[0][0] >= geo.Turn {
		return atlas.Filled(plane, p.Spans)
	}
	m := MeshOf(p.layer)
	patch := atlas.Patch{Plane: plane}
	for i, x := range m.Positions[e.Plane()[0]] {
		y := m.Positions[e.Plane()[1]][i]
		if i%(m.Nodes/most+1) == 0 || slices.Contains(p.Spans[0][:], x) || slices.Contains(p.Spans[1][:], y) {
			patch.XY = append(patch.XY, x, y)
		}
	}
	return patch
}

// knot is a node of a sheet: a place between two of the mesh's nodes, moved by whole turns.
type knot struct {
	from, to        int32
	share, lon, lat float64
	turns           float64
}

func (k knot) east() float64 { return k.lon + geo.Turn*k.turns }

type unroller struct {
	*topology.Derived
	lons, lats []float64 // of the sheet's nodes, which begin with the mesh's own
	west       float64
	poles      bool // lats are latitudes
	added      map[knot]int32
	ring       []knot
	corners    []int32
}

func newUnroller(lons, lats []float64, poles bool) *unroller {
	u := &unroller{
		Derived: &topology.Derived{Cells: &topology.Cells{Nodes: len(lons)}, Share: make([]float64, len(lons)), From: make([]int32, len(lons))},
		lons:    slices.Clone(lons), lats: slices.Clip(lats), west: westOf(lons), poles: poles, added: map[knot]int32{},
	}
	for node, lon := range lons {
		u.From[node] = int32(node)
		if lon < u.west || lon > u.west+geo.Turn {
			u.lons[node] -= geo.Turn * math.Floor((lon-u.west)/geo.Turn)
		}
	}
	u.To = slices.Clone(u.From)
	return u
}

// westOf gives the start of the turn that keeps a region together, or in which a globe is stored.
func westOf(lons []float64) float64 {
	span := Span(lons)
	if !(span[1]-span[0] > geo.Turn/2) {
		return span[0]
	}
	if west, east := geo.Arc(lons); east-west <= 300 {
		return west
	}
	return 180*math.Round((span[0]+span[1])/geo.Turn) - 180
}

func (u *unroller) own(node int32) knot {
	return knot{from: node, to: node, lon: u.lons[node], lat: u.lats[node]}
}

func (u *unroller) atPole(k knot) bool { return u.poles && math.Abs(k.lat) > 89.9999 }

func (u *unroller) addCell(cell int32, shape topology.Shape, corners []int32) {
	u.ring = u.ring[:0]
	for i, node := range corners {
		u.ring = append(u.ring, u.own(node))
		if shape == topology.Polygon || i == 0 {
			u.bend(node, corners[(i+1)%len(corners)])
		}
	}
	if shape == topology.Segment {
		u.addSegments(cell)
		return
	}
	ring := u.ring
	if first := slices.IndexFunc(ring, u.atPole); first >= 0 { // on the sheet, a corner there is a side
		pole := ring[first]
		ring = slices.DeleteFunc(slices.Concat(ring[first:], ring[:first]), u.atPole)
		if len(ring) > 1 {
			unwrapKnots(ring)
			u.add(cell, shape, append(ring, over(pole, ring[len(ring)-1]), over(pole, ring[0]))...)
		}
		return
	}
	ring = append(ring, ring[0])
	unwrapKnots(ring)
	if ring[len(ring)-1].turns == 0 || !u.poles {
		u.add(cell, shape, ring[:len(ring)-1]...)
		return
	}
	pole := knot{from: corners[0], to: corners[len(corners)/2], share: 0.5, lat: math.Copysign(90, ring[0].lat)} // it lies within
	for i, k := range ring[1:] {
		u.add(cell, shape, ring[i], k, over(pole, k), over(pole, ring[i]))
	}
}

func (u *unroller) addSegments(cell int32) {
	for i, b := range u.ring[1:] {
		ends := []knot{u.ring[i], b}
		for end, k := range ends {
			if u.atPole(k) {
				ends[end] = over(k, ends[1-end])
			}
		}
		unwrapKnots(ends)
		u.add(cell, topology.Segment, ends...)
	}
}

// over gives a pole the longitude of another knot.
func over(pole, k knot) knot {
	pole.lon, pole.turns = k.lon, k.turns
	return pole
}

func unwrapKnots(path []knot) {
	for i := 1; i < len(path); i++ {
		path[i].turns = math.Round((path[i-1].east() - path[i].lon) / geo.Turn)
	}
}

// bend adds knots along the great circle between two nodes near a pole, where a straight line in degrees would
// stray into other cells. A short stretch of a parallel is taken to be meant as one.
func (u *unroller) bend(from, to int32) {
	const polar, widest, widestParallel, deepest = 60, 4, 30, 12 // degrees, and halvings
	a, b := u.own(min(from, to)), u.own(max(from, to))
	if !u.poles || max(math.Abs(a.lat), math.Abs(b.lat)) < polar || a.lat == b.lat && math.Abs(geo.East(a.lon, b.lon)) <= widestParallel {
		return
	}
	b.share = 1
	var halve func(p, q knot, depth int)
	halve = func(p, q knot, depth int) {
		if depth == deepest || u.atPole(p) || u.atPole(q) || math.Abs(geo.East(p.lon, q.lon)) <= widest {
			return
		}
		px, py, pz := geo.Direction(p.lon, p.lat)
		qx, qy, qz := geo.Direction(q.lon, q.lat)
		middle := knot{from: a.from, to: b.to, share: (p.share + q.share) / 2}
		middle.lon, middle.lat = geo.Toward(px+qx, py+qy, pz+qz)
		halve(p, middle, depth+1)
		u.ring = append(u.ring, middle)
		halve(middle, q, depth+1)
	}
	first := len(u.ring)
	halve(a, b, 0)
	if from > to { // both cells on an edge get the very same knots
		slices.Reverse(u.ring[first:])
	}
}

// add puts a cell on the turn that has its middle.
func (u *unroller) add(cell int32, shape topology.Shape, knots ...knot) {
	middle := 0.0
	for _, k := range knots {
		middle += k.east() / float64(len(knots))
	}
	turns := math.Floor((middle - u.west + 1e-9) / geo.Turn)
	u.corners = u.corners[:0]
	for _, k := range knots {
		k.turns -= turns
		u.corners = append(u.corners, u.node(k))
	}
	u.Add(shape, u.corners...)
	u.Owners = append(u.Owners, cell)
}

func (u *unroller) node(k knot) int32 {
	if k == u.own(k.from) {
		return k.from
	}
	node, known := u.added[k]
	if !known {
		node = int32(u.Nodes)
		u.added[k] = node
		u.Nodes++
		u.From, u.To, u.Share = append(u.From, k.from), append(u.To, k.to), append(u.Share, k.share)
		u.lons, u.lats = append(u.lons, k.east()), append(u.lats, k.lat)
	}
	return node
}
