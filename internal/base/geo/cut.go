package geo

import (
	"math"
	"slices"
)

// Cutter carries paths from the plane of one projection to that of another. An edge is straight on the first
// plane, so it bends on the second, where it is cut at the seam and the horizon. A Cutter serves one goroutine.
//
// It works on the belt of the second projection's domain. A path is divided until its steps there are short,
// and gains a knot wherever it crosses an edge of the belt. Cutting is then a matter of dropping knots. What
// is left of a ring bounds either the polygon or the rest of the map; three witnesses, whose sides are known
// on the first plane, tell which.
type Cutter struct {
	from, to  *Projection
	step      float64
	witnesses [3]struct{ from, to Vertex }

	source       []Vertex
	knots, spare []knot
	out          []Vertex
}

// Vertex is a position on a path.
type Vertex struct {
	X, Y float64
	// Along counts the vertices of the path that was given, so 2.5 is half way from its third to its fourth.
	Along float64
}

// knot is a vertex on the belt. Its u runs on from turn to turn.
type knot struct{ u, v, along float64 }

func (a knot) towards(b knot, t float64) knot {
	return knot{a.u + t*(b.u-a.u), a.v + t*(b.v-a.v), a.along + t*(b.along-a.along)}
}

func (a Vertex) towards(b Vertex, t float64) Vertex {
	return Vertex{a.X + t*(b.X-a.X), a.Y + t*(b.Y-a.Y), a.Along + t*(b.Along-a.Along)}
}

// NewCutter bends edges in steps of at most so many degrees.
func NewCutter(from, to *Projection, step float64) *Cutter {
	c := &Cutter{from: from, to: to, step: step}
	d := to.domain
	for i, at := range [3][2]float64{{-101.317, 0.3713}, {17.729, 0.5531}, {122.943, 0.7919}} { // on no round number
		w := &c.witnesses[i]
		w.to.X, w.to.Y = to.fromBelt(at[0], d.south+at[1]*(d.north-d.south))
		w.from.X, w.from.Y = from.Forward(to.Inverse(w.to.X, w.to.Y))
	}
	return c
}

// Line visits each part of a line that shows. The line is x, y, x, y, …, and a vertex that has no place
// breaks it, which may leave a part of one vertex. The slice that visit gets is valid only until it returns.
func (c *Cutter) Line(xy []float64, visit func([]Vertex)) {
	c.load(xy, Turn/2)
	for rest := c.source; len(rest) > 0; {
		rest = c.trace(rest, false)
		c.splitAtEdges()
		c.walk()
		c.splitAtSeams()
		c.visitParts(visit)
	}
}

func (c *Cutter) visitParts(visit func([]Vertex)) {
	d := &c.to.domain
	c.out = c.out[:0]
	sheet := math.NaN()
	if len(c.knots) == 1 && c.knots[0].v >= d.south && c.knots[0].v <= d.north {
		c.emit(c.knots[0], c.sheetOf(c.knots[0].u))
	}
	for i := 1; i < len(c.knots); i++ {
		middle := c.knots[i-1].towards(c.knots[i], 0.5)
		on := c.sheetOf(middle.u)
		if middle.v < d.south || middle.v > d.north {
			on = math.NaN()
		}
		if on != sheet && len(c.out) > 0 {
			visit(c.out)
			c.out = c.out[:0]
		}
		sheet = on
		if math.IsNaN(on) {
			continue
		}
		if len(c.out) == 0 {
			c.emit(c.knots[i-1], on)
		}
		c.emit(c.knots[i], on)
	}
	if len(c.out) > 0 {
		visit(c.out)
	}
}

// sheetOf gives the u in the middle of the turn that holds another.
func (c *Cutter) sheetOf(u float64) float64 {
	if c.to.domain.disc {
		return 0
	}
	return u - Near(u, 0)
}

func (c *Cutter) emit(k knot, sheet float64) {
	u := k.u - sheet
	if c.to.domain.disc {
		u = Near(u, 0)
	}
	if x, y := c.to.fromBelt(u, k.v); !math.IsNaN(x) {
		c.out = append(c.out, Vertex{x, y, k.along})
	}
}

// Ring visits closed paths that bound, by the even-odd rule, what shows of the inside of a ring. A ring of
// longitudes and latitudes that goes round the globe holds the nearer pole.
func (c *Cutter) Ring(xy []float64, visit func([]Vertex)) {
	if len(xy) < 6 {
		return
	}
	c.load(xy, 0.75*Turn) // a box may well be more than half a turn wide
	c.closeSource()
	var wrong [3]bool
	for i, w := range c.witnesses {
		wrong[i] = c.sourceHolds(w.from)
	}
	c.trace(c.source, true)
	c.fill(func(ring []Vertex) {
		for i, w := range c.witnesses {
			wrong[i] = wrong[i] != holds(ring, w.to.X, w.to.Y)
		}
		visit(ring)
	})
	if wrong[0] && wrong[1] || wrong[2] && (wrong[0] || wrong[1]) {
		visit(c.Outline())
	}
}

// Outline gives the edge of the whole map, with its first vertex again at the end. It is valid until the next call.
func (c *Cutter) Outline() []Vertex {
	d := &c.to.domain
	c.knots = append(c.knots[:0], knot{u: -180, v: d.south}, knot{u: 180, v: d.south})
	if !d.disc {
		c.knots = append(c.knots, knot{u: 180, v: d.north}, knot{u: -180, v: d.north}, c.knots[0])
	}
	c.walk()
	c.out = c.out[:0]
	for _, k := range c.knots {
		c.emit(k, 0)
	}
	return c.out
}

// fill visits what the knots of a ring bound on each turn of the belt.
func (c *Cutter) fill(visit func([]Vertex)) {
	d := &c.to.domain
	if len(c.knots) < 3 {
		return
	}
	c.splitAtEdges()
	first, last := c.knots[0], c.knots[len(c.knots)-1]
	first.v, last.v = min(max(first.v, d.south), d.north), min(max(last.v, d.south), d.north)
	c.knots[0], c.knots[len(c.knots)-1] = first, last
	c.knots = slices.DeleteFunc(c.knots, func(k knot) bool { return k.v < d.south || k.v > d.north })
	if !d.disc && math.Abs(last.u-first.u) > Turn/2 {
		pole := d.north
		if first.v < 0 {
			pole = d.south
		}
		c.knots = append(c.knots, knot{last.u, pole, last.along}, knot{first.u, pole, last.along}, first)
	}
	c.splitAtSeams()
	west, east := first.u, first.u
	for _, k := range c.knots {
		west, east = min(west, k.u), max(east, k.u)
	}
	if c.sheetOf(west) == c.sheetOf(east) {
		c.visitRing(c.sheetOf(west), visit)
		return
	}
	all := slices.Clone(c.knots)
	for sheet := c.sheetOf(west); sheet-180 < east; sheet += Turn {
		c.knots = slices.DeleteFunc(append(c.knots[:0], all...), func(k knot) bool { return math.Abs(k.u-sheet) > 180 })
		if slices.ContainsFunc(c.knots, func(k knot) bool { return k.u != c.knots[0].u }) {
			c.knots = append(c.knots, c.knots[0])
			c.visitRing(sheet, visit)
		}
	}
}

func (c *Cutter) visitRing(sheet float64, visit func([]Vertex)) {
	c.walk()
	c.out = c.out[:0]
	for _, k := range c.knots {
		c.emit(k, sheet)
	}
	if len(c.out) > 2 {
		visit(c.out)
	}
}

// load takes in a path. Where longitudes change by more than a jump, it goes the short way round.
func (c *Cutter) load(xy []float64, jump float64) {
	c.source = c.source[:0]
	shift := 0.0
	for k := 0; k+1 < len(xy); k += 2 {
		if k > 0 && c.from.Angular() && math.Abs(xy[k]-xy[k-2]) > jump && !girdles(xy, k) {
			shift += Near(xy[k], xy[k-2]) - xy[k]
		}
		if shift*0 != 0 {
			shift = 0
		}
		c.source = append(c.source, Vertex{xy[k] + shift, xy[k+1], float64(k / 2)})
	}
}

// girdles reports whether the edge that ends at xy[k] is meant to go right round the globe, as the side of a
// box does. Otherwise it joins two names of one meridian.
func girdles(xy []float64, k int) bool {
	upright := func(a, b int) bool { return a >= 0 && b < len(xy) && xy[a] == xy[b] && xy[a+1] != xy[b+1] }
	width := math.Abs(xy[k] - xy[k-2])
	return width > Turn-1.01 && width < Turn+1e-6 && (len(xy) == 4 && width >= Turn || upright(k-4, k-2) || upright(k, k+2))
}

// closeSource ends a ring where it began, by way of a pole if it has gone round the globe.
func (c *Cutter) closeSource() {
	first, last := c.source[0], c.source[len(c.source)-1]
	if c.from.Angular() && math.Abs(last.X-first.X) > 0.75*Turn {
		end := Vertex{Near(first.X, last.X), first.Y, last.Along}
		north := 0.0
		for i, p := range c.source[1:] {
			north += (p.Y + c.source[i].Y) * (p.X - c.source[i].X) / (end.X - first.X)
		}
		pole := math.Copysign(90, north)
		c.source = append(c.source, end, Vertex{end.X, pole, last.Along}, Vertex{first.X, pole, last.Along})
	}
	if last.X != first.X || last.Y != first.Y {
		c.source = append(c.source, Vertex{first.X, first.Y, last.Along})
	}
}

// sourceHolds reports whether a position on the first plane is inside the ring, on any turn.
func (c *Cutter) sourceHolds(p Vertex) (inside bool) {
	period := c.from.Period()
	if period == 0 {
		return holds(c.source, p.X, p.Y)
	}
	west, east := math.Inf(1), math.Inf(-1)
	for _, v := range c.source {
		if v.X*0 == 0 {
			west, east = min(west, v.X), max(east, v.X)
		}
	}
	x := p.X - period*math.Floor((p.X-west)/period)
	for i := 0; x < east && i < 8; i++ {
		inside = inside != holds(c.source, x, p.Y)
		x += period
	}
	return inside
}

func holds(ring []Vertex, x, y float64) (inside bool) {
	a := ring[len(ring)-1]
	for _, b := range ring {
		if (a.Y > y) != (b.Y > y) && x < a.X+(y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
		a = b
	}
	return inside
}

// trace makes the knots of a path. Unless it is to bridge them, it stops at a vertex that has no place, and gives the rest.
func (c *Cutter) trace(path []Vertex, bridge bool) (rest []Vertex) {
	c.knots = c.knots[:0]
	var before Vertex
	for i, p := range path {
		k := c.knotAt(p)
		switch {
		case math.IsNaN(k.u) && bridge:
			continue
		case math.IsNaN(k.u):
			return path[i+1:]
		case len(c.knots) == 0:
			c.knots = append(c.knots, k)
		default:
			c.traceEdge(before, p, k, 0)
		}
		before = p
	}
	return nil
}

func (c *Cutter) knotAt(p Vertex) knot {
	lon, lat := c.from.Inverse(p.X, p.Y)
	u, v := c.to.belt(lon, min(max(lat, -90), 90))
	return knot{u, v, p.Along}
}

// traceEdge adds the knots after a, up to that of b.
func (c *Cutter) traceEdge(a, b Vertex, end knot, depth int) {
	const deepest = 14 // an edge through a pole of the belt never gets short
	last := c.knots[len(c.knots)-1]
	end.u = Near(end.u, last.u)
	long := max(math.Abs(b.X-a.X), math.Abs(b.Y-a.Y)) > 45*c.from.PerDegree() // its ends may be near, and not the rest
	if depth < deepest && (long || c.apart(last, end) > c.step) {
		half := a.towards(b, 0.5)
		if middle := c.knotAt(half); !math.IsNaN(middle.u) {
			c.traceEdge(a, half, middle, depth+1)
			c.traceEdge(half, b, end, depth+1)
			return
		}
	}
	c.knots = append(c.knots, end)
}

func (c *Cutter) apart(a, b knot) float64 {
	across := math.Abs(b.u - a.u)
	if c.to.domain.disc { // near its centre, a wide angle is a short way
		across *= min(1, (90-min(a.v, b.v))*Degree*2)
	}
	return max(across, math.Abs(b.v-a.v))
}

// insert calls between for each step, to add knots before its end.
func (c *Cutter) insert(between func(a, b knot)) {
	old := c.knots
	c.knots, c.spare = c.spare[:0], old
	for i, k := range old {
		if i > 0 {
			between(old[i-1], k)
		}
		c.knots = append(c.knots, k)
	}
}

// walk divides the long steps, such as those along the edges of the belt.
func (c *Cutter) walk() {
	c.insert(func(a, b knot) {
		n := math.Ceil(c.apart(a, b) / c.step)
		for i := 1.0; i < n; i++ {
			c.knots = append(c.knots, a.towards(b, i/n))
		}
	})
}

func (c *Cutter) splitAtEdges() {
	for _, edge := range [2]float64{c.to.domain.south, c.to.domain.north} {
		if math.Abs(edge) == 90 {
			continue
		}
		c.insert(func(a, b knot) {
			if (a.v-edge)*(b.v-edge) < 0 {
				k := a.towards(b, (edge-a.v)/(b.v-a.v))
				k.v = edge
				c.knots = append(c.knots, k)
			}
		})
	}
}

func (c *Cutter) splitAtSeams() {
	if c.to.domain.disc {
		return
	}
	c.insert(func(a, b knot) {
		way := math.Copysign(1, b.u-a.u)
		for seam := Turn*math.Floor((way*a.u+180)/Turn) + 180; seam < way*b.u; seam += Turn {
			k := a.towards(b, (way*seam-a.u)/(b.u-a.u))
			k.u = way * seam
			c.knots = append(c.knots, k)
		}
	})
}
