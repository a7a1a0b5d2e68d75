package flat

// A grid on a projected map is drawn backwards: a table tells which cell lies under each spot of the plot.
// It depends on the grid's places and not on its values, so one serves every frame.

import (
	"context"
	"image/color"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/transforms"
)

// table has the offset of a cell, or -1, for each spot, row by row from the top left.
type table struct {
	spots
	cells []int32
}

// spots are the middles of a plot's pixels, or of their quarters.
type spots struct {
	width, height int
	first, step   [2]float64 // on the page
}

func (s *spots) position(i, j int) (x, y float64) {
	return s.first[0] + float64(i)*s.step[0], s.first[1] + float64(j)*s.step[1]
}

// index undoes position.
func (s *spots) index(x, y float64) [2]float64 {
	return [2]float64{(x - s.first[0]) / s.step[0], (y - s.first[1]) / s.step[1]}
}

func (p *Plot) spots() spots {
	density := max(2, p.Detail)
	if p.Coarse {
		density = 1
	}
	s := spots{width: max(1, int(math.Round(density*p.rulers[0].length()))), height: max(1, int(math.Round(density*p.rulers[1].length())))}
	from, to := p.onPage([2]float64{p.Area.Left, p.Area.Top}), p.onPage([2]float64{p.Area.Right, p.Area.Bottom})
	for side, n := range [2]int{s.width, s.height} {
		s.step[side] = (to[side] - from[side]) / float64(n)
		s.first[side] = from[side] + s.step[side]/2
	}
	return s
}

// under gives the cell at a position in the picture, or -1.
func (t *table) under(area scene.Rect, x, y float64) int {
	i := math.Floor((x - area.Left) / (area.Right - area.Left) * float64(t.width))
	j := math.Floor((y - area.Top) / (area.Bottom - area.Top) * float64(t.height))
	if !(i >= 0 && j >= 0 && i < float64(t.width) && j < float64(t.height)) {
		return -1
	}
	return int(t.cells[int(j)*t.width+int(i)])
}

// tableKey is all that a table depends on.
type tableKey struct {
	spots
	page, plane string
	centre      [2]float64
	shape       [2]int
	places      uint64 // a hash
}

// tableOf makes a grid's table when it is first asked for.
func (p *Plot) tableOf(f *Figure) func() (*table, error) {
	return sync.OnceValues(func() (*table, error) {
		key := tableKey{spots: p.spots(), page: p.Map.Page.String(), plane: f.plane.String(), centre: p.Map.Centre, shape: [2]int(f.Shape)}
		places, fill := f.positions, (*table).fillMesh
		if f.form == encode.Cells {
			places, fill = f.edges, (*table).fillCells
		}
		at := places(p.Encoding)
		key.places = hashOf(at[0], at[1])
		return remember(p, f.Object+"\x00"+f.Series, key, func() (*table, int, error) {
			t := &table{key.spots, make([]int32, key.width*key.height)}
			return t, 4 * len(t.cells), fill(t, p.Map, f, at)
		})
	})
}

func hashOf(lists ...[]float64) (hash uint64) {
	for _, list := range lists {
		for _, v := range list {
			hash = mixIn(hash, math.Float64bits(v))
		}
	}
	return hash
}

func mixIn(hash, bits uint64) uint64 { return (hash ^ hash>>29 ^ bits) * 0x9e3779b97f4a7c15 }

// remember builds a value and tells its bytes, unless the plot's Memo has one with the same key.
func remember[T any](p *Plot, site string, key any, build func() (T, int, error)) (value T, err error) {
	if p.Memo == nil {
		value, _, err = build()
		return value, err
	}
	kept, err := p.Memo(site, key, func() (any, int, error) { return build() })
	if err != nil {
		return value, err
	}
	return kept.(T), nil
}

// edges gives the low and high end of each of a rectilinear grid's cells in turn, on its own plane. A grid round
// the globe reaches the poles.
func (f *Figure) edges(e *encode.Encoding) (edges [2][]float64) {
	for side, centres := range f.centres {
		own := &encode.Axis{Dimension: &transforms.Dimension{Quantity: f.Quantity(e.Plane()[side])}}
		ends := [][2]float64{[2]float64(reduce.Edges(centres[:1]))}
		if len(centres) > 1 {
			ends = measuredEnds(own, centres)
		}
		last := math.Inf(-1)
		for i, cell := range ends {
			if bins := f.Edges[e.Plane()[side]]; len(bins) == len(centres)+1 && bins[i] < centres[i] && centres[i] < bins[i+1] {
				cell = [2]float64(bins[i:])
			}
			edges[side] = append(edges[side], max(cell[0], last), cell[1])
			last = cell[1]
		}
	}
	if lons, lats := edges[0], edges[1]; f.plane.Angular() && lons[len(lons)-1]-lons[0] > geo.Turn-0.01 && len(lats) > 2 {
		lons[len(lons)-1] = max(lons[len(lons)-1], lons[0]+geo.Turn)
		if lats[0]+90 < lats[1]-lats[0] {
			lats[0] = min(lats[0], -90.001)
		}
		if last := len(lats) - 1; 90-lats[last] < lats[last]-lats[last-1] {
			lats[last] = max(lats[last], 90.001)
		}
	}
	return edges
}

// finder finds the cell that holds a coordinate, starting from the last that it found.
type finder struct {
	edges  []float64
	period float64
	last   int
}

func (f *finder) find(v float64) int {
	edges := f.edges
	if !(v >= edges[0] && v < edges[len(edges)-1]) {
		if f.period > 0 {
			v -= f.period * math.Floor((v-edges[0])/f.period)
		}
		if !(v >= edges[0] && v < edges[len(edges)-1]) {
			return -1
		}
	}
	i := f.last // the low end of a cell
	if v < edges[max(i-16, 0)] || v >= edges[min(i+16, len(edges)-1)] {
		i, _ = slices.BinarySearch(edges, v)
		i &^= 1
	}
	for v < edges[i] {
		i -= 2
	}
	for i+2 < len(edges) && v >= edges[i+2] {
		i += 2
	}
	f.last = i
	if v >= edges[i+1] {
		return -1
	}
	return i / 2
}

func (t *table) fillCells(m *atlas.Map, f *Figure, edges [2][]float64) error {
	return stream.For(context.Background(), t.height, 16, func(lo, hi int) error {
		columns, rows := finder{edges: edges[0], period: f.plane.Period()}, finder{edges: edges[1]}
		row := make([][2]float64, t.width)
		for j := lo; j < hi; j++ {
			approximate(row, func(i int) [2]float64 {
				x, y := f.plane.Forward(m.Page.Shown(t.position(i, j)))
				return [2]float64{x, y}
			})
			cells := t.cells[j*t.width:][:t.width]
			for i, at := range row {
				cells[i] = -1
				if x, y := columns.find(at[0]), rows.find(at[1]); x >= 0 && y >= 0 {
					cells[i] = int32(y*f.Shape[1] + x)
				}
			}
		}
		return nil
	})
}

// approximate fills a row with the values of a function that is smooth but for some breaks. It halves each
// stretch until a straight line is true, at its middle, to a fraction of one step.
func approximate(row [][2]float64, exact func(i int) [2]float64) {
	const longest, longestBlank, tolerance = 128, 16, 0.4
	var fill func(a, b int)
	fill = func(a, b int) {
		if b-a < 2 {
			return
		}
		middle := (a + b) / 2
		row[middle] = exact(middle)
		share := float64(middle-a) / float64(b-a)
		run := [2]float64{row[b][0] - row[a][0], row[b][1] - row[a][1]}
		miss := math.Abs(row[a][0]+share*run[0]-row[middle][0]) + math.Abs(row[a][1]+share*run[1]-row[middle][1])
		blank := b-a <= longestBlank && math.IsNaN(row[a][0]) && math.IsNaN(row[middle][0]) && math.IsNaN(row[b][0])
		if !blank && !(miss*float64(b-a) <= tolerance*max(math.Abs(run[0]), math.Abs(run[1]))) {
			fill(a, middle)
			fill(middle, b)
			return
		}
		for _, half := range [2][2]int{{a, middle}, {middle, b}} {
			from, to, steps := row[half[0]], row[half[1]], float64(half[1]-half[0])
			dx, dy := (to[0]-from[0])/steps, (to[1]-from[1])/steps
			for i := half[0] + 1; i < half[1]; i++ {
				row[i] = [2]float64{row[i-1][0] + dx, row[i-1][1] + dy}
			}
		}
	}
	row[0] = exact(0)
	for a := 0; a < len(row)-1; a += longest {
		b := min(a+longest, len(row)-1)
		row[b] = exact(b)
		fill(a, b)
	}
}

// cornersOf gives those of a curvilinear grid's cells on its plane. Longitudes and latitudes are averaged
// through the earth, where there is no seam and no pole.
func cornersOf(f *Figure, at [2][]float64) [][2]float64 {
	centres := func() *lattice {
		return &lattice{width: f.Shape[1], height: f.Shape[0], points: make([][2]float64, len(at[0]))}
	}
	level := centres()
	if !f.plane.Geographic() {
		level.periods[0] = f.plane.Period()
		for i := range level.points {
			level.points[i] = [2]float64{at[0][i], at[1][i]}
		}
		return level.corners().points
	}
	upright := centres()
	for i := range level.points {
		level.points[i][0], level.points[i][1], upright.points[i][0] = geo.Direction(at[0][i], at[1][i])
	}
	corners, heights := level.corners().points, upright.corners().points
	for i, c := range corners {
		corners[i][0], corners[i][1] = geo.Toward(c[0], c[1], heights[i][0])
		if outer := i <= f.Shape[1] || i >= len(corners)-f.Shape[1]-1; outer && math.Abs(corners[i][1]) > 89.7 { // extrapolation falls short of a pole
			corners[i][1] = math.Copysign(90, corners[i][1])
		}
	}
	return corners
}

func (t *table) fillMesh(m *atlas.Map, f *Figure, at [2][]float64) error {
	type corner struct {
		spot   [2]float64
		across float64
	}
	own := cornersOf(f, at)
	corners := make([]corner, len(own))
	err := stream.For(context.Background(), len(own), 4096, func(lo, hi int) error {
		for i := lo; i < hi; i++ {
			corners[i].spot = t.index(m.Position(f.plane, own[i][0], own[i][1]))
			if !m.Page.Disc() && !m.OnPage(f.plane) {
				corners[i].across = m.Page.Across(f.plane.Inverse(own[i][0], own[i][1]))
			}
		}
		return nil
	})
	for i := range t.cells {
		t.cells[i] = -1
	}
	width := f.Shape[1]
	longest := 60 * m.Page.PerDegree() / math.Abs(t.step[0])
	cutter := geo.NewCutter(f.plane, m.Page, 2)
	var brush brush
	for cell := range at[0] {
		first := cell + cell/width
		around := [4]int{first, first + 1, first + width + 2, first + width + 1}
		var ring [4][2]float64
		shown, whole := false, true
		for k, i := range around {
			a, b := corners[i], corners[around[(k+1)%4]]
			ring[k] = a.spot
			shown = shown || !math.IsNaN(a.spot[0])
			whole = whole && math.Abs(a.across-b.across) < 60 && math.Abs(a.spot[0]-b.spot[0])+math.Abs(a.spot[1]-b.spot[1]) < longest
		}
		switch {
		case !shown || math.IsNaN(at[0][cell]+at[1][cell]):
		case whole:
			brush.add(t, ring[:])
			brush.paint(t, cell)
		default:
			t.cutCell(cutter, &brush, f.plane, [4][2]float64{own[around[0]], own[around[1]], own[around[2]], own[around[3]]})
			brush.paint(t, cell)
		}
	}
	t.closeCracks()
	return err
}

// cutCell loads a brush with what shows of a cell at the seam, the horizon or a pole.
func (t *table) cutCell(cutter *geo.Cutter, b *brush, plane *geo.Projection, corners [4][2]float64) {
	var xy []float64
	for k := range 5 {
		x, y := corners[k%4][0], corners[k%4][1]
		if math.IsNaN(x + y) {
			return
		}
		if k > 0 && plane.Angular() {
			x = geo.Near(x, xy[2*k-2])
		}
		xy = append(xy, x, y)
	}
	cutter.Ring(xy, func(part []geo.Vertex) {
		ring := make([][2]float64, len(part))
		for i, v := range part {
			ring[i] = t.index(v.X, v.Y)
		}
		b.add(t, ring)
	})
}

// brush fills rings into a table by the even-odd rule.
type brush struct{ crossings []int } // the offsets at which a row enters or leaves, in a table one spot wider

func (b *brush) add(t *table, ring [][2]float64) {
	for k, from := range ring {
		to := ring[(k+1)%len(ring)]
		if from[1] > to[1] { // so that both cells on an edge find the same crossings
			from, to = to, from
		}
		for j := math.Ceil(max(from[1], 0)); j < min(to[1], float64(t.height)); j++ {
			x := from[0] + (j-from[1])/(to[1]-from[1])*(to[0]-from[0])
			b.crossings = append(b.crossings, int(j)*(t.width+1)+int(math.Ceil(min(max(x, 0), float64(t.width)))))
		}
	}
}

func (b *brush) paint(t *table, cell int) {
	slices.Sort(b.crossings)
	for k := 1; k < len(b.crossings); k += 2 {
		row := b.crossings[k] / (t.width + 1)
		for i := b.crossings[k-1]; i < b.crossings[k]; i++ {
			t.cells[i-row] = int32(cell)
		}
	}
	b.crossings = b.crossings[:0]
}

// closeCracks fills the gaps, one spot wide, between a bent cell and a straight one, or the two ends of a grid.
func (t *table) closeCracks() {
	for i := t.width; i < len(t.cells)-t.width; i++ {
		for _, step := range [2]int{1, t.width} {
			if t.cells[i] < 0 && t.cells[i-step] >= 0 && t.cells[i+step] >= 0 {
				t.cells[i] = t.cells[i-step]
			}
		}
	}
}

// blank gives a clear cell for each spot.
func (t *table) blank(area scene.Rect) *scene.Cells {
	spaced := func(from, to float64, n int) []float64 {
		edges := make([]float64, n+1)
		for i := range edges {
			edges[i] = from + (to-from)*float64(i)/float64(n)
		}
		return edges
	}
	return &scene.Cells{X: spaced(area.Left, area.Right, t.width), Y: spaced(area.Top, area.Bottom, t.height), Colors: make([]color.NRGBA, len(t.cells))}
}

// paintTable is paintCells for a grid that is not on the page.
func (s *canvas) paintTable(ctx context.Context, f *Figure, by *encode.Channel) (*scene.Cells, error) {
	t, err := f.table()
	if err != nil {
		return nil, err
	}
	drawn := t.blank(s.Area)
	l, err := encode.Rework(f.Layer, func(c data.Column) data.Column { return c })
	if err != nil {
		return nil, err
	}
	l.Space = [3][]data.Column{}
	return drawn, stream.For(ctx, len(t.cells), 1<<14, func(lo, hi int) error {
		// Neighbouring spots often share a cell, which is painted once.
		cells := slices.DeleteFunc(slices.Compact(slices.Clone(t.cells[lo:hi])), func(cell int32) bool { return cell < 0 })
		part, err := encode.Rework(l, func(c data.Column) data.Column { return pickCells(c, cells) })
		if err != nil {
			return err
		}
		part.Shape = []int{len(cells)}
		colors, err := s.PaintBy(part, by)
		k, last := -1, int32(-1)
		for i := lo; i < hi && err == nil; i++ {
			cell := t.cells[i]
			if cell >= 0 && cell != last {
				k++
			}
			if cell >= 0 {
				drawn.Colors[i] = colors[k]
			}
			last = cell
		}
		return err
	})
}

func pickCells(c data.Column, cells []int32) data.Column {
	values := make([]float64, len(cells))
	width := int32(c.Shape()[1])
	for i, cell := range cells {
		values[i] = c.At(int(cell/width), int(cell%width))
	}
	return data.NewColumn(values)
}

// thinTable is thin for a grid that is not on the page. It takes the cells under evenly spaced points, and puts
// their marks there, unless the cells are large enough for one each.
func (s *canvas) thinTable(f *Figure, gaps [2]float64) (*Figure, error) {
	t, err := f.table()
	if err != nil {
		return nil, err
	}
	var even, each list
	seen := map[int]bool{}
	xs, ys := flatly(s.Places(f.Layer)[0][0]), flatly(s.Places(f.Layer)[1][0])
	across, down := 1.2*gaps[0], 1.2*gaps[1]
	for y := s.Area.Top + math.Mod(s.rulers[1].length()/2, down); y < s.Area.Bottom; y += down {
		for x := s.Area.Left + math.Mod(s.rulers[0].length()/2, across); x < s.Area.Right; x += across {
			cell := t.under(s.Area, x, y)
			if cell < 0 {
				continue
			}
			at := s.onPage([2]float64{x, y})
			even.add(at[0], at[1], cell, cell, 0)
			if !seen[cell] {
				seen[cell] = true
				at[0], at[1] = s.Map.Position(f.plane, xs(cell), ys(cell))
				each.add(at[0], at[1], cell, cell, 0)
			}
		}
	}
	if 4*len(each.xs) < 3*len(even.xs) {
		even = each
	}
	return even.figure(s.Plot, f, encode.Cells)
}

func (p *Plot) pickTable(f *Figure, at scene.Point) (*hit, error) {
	t, err := f.table()
	if err != nil {
		return nil, err
	}
	cell := t.under(p.Area, float64(at.X), float64(at.Y))
	if cell < 0 {
		return nil, nil
	}
	places := p.Places(f.Layer)
	x, y := p.Map.Position(f.plane, flatly(places[0][0])(cell), flatly(places[1][0])(cell))
	if centre := p.picturePoint(geo.Vertex{X: x, Y: y}); p.inside(centre, 0) && distance(centre, at) < p.rulers[0].length()/4 {
		at = centre
	}
	return &hit{offset: cell, outline: typeset.Ring(at, ringRadius)}, nil
}
