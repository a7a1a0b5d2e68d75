package flat

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/isosurface/contour"
)

// turn is the stretch of longitudes, on one side of the page, in which a grid stores its own.
type turn struct {
	side       int
	west, east float64
}

func turnOf(lon []float64, side int) turn {
	span := encode.Span(lon)
	for _, west := range []float64{-180, 0} {
		if span[0] >= west && span[1] <= west+geo.Turn {
			return turn{side, west, west + geo.Turn}
		}
	}
	return turn{side, span[0], max(span[1], span[0]+geo.Turn)}
}

// rollInto cuts the lines and bands where they leave a turn, and brings the parts back into it.
func (t *Trace) rollInto(into turn) {
	for i, lines := range t.Lines {
		t.Lines[i] = into.lines(lines)
	}
	for i, band := range t.Bands {
		t.Bands[i] = into.band(band)
	}
}

// shifts lists what to add to a path's longitudes to bring each part of it into the turn.
func (t turn) shifts(xy []float64) (shifts []float64) {
	low, high := math.Inf(1), math.Inf(-1)
	for k := t.side; k < len(xy); k += 2 {
		low, high = min(low, xy[k]), max(high, xy[k])
	}
	if low >= t.west && high <= t.east {
		return []float64{0}
	}
	for n := math.Floor((low - t.west) / geo.Turn); t.west+geo.Turn*n < high || shifts == nil; n++ {
		shifts = append(shifts, -geo.Turn*n)
	}
	return shifts
}

// parts gives the stretches of a path that a shift brings into the turn, with their ends on its edges.
func (t turn) parts(xy []float64, shift float64) (parts [][]float64) {
	at := func(k int) (p [2]float64) {
		p = [2]float64(xy[k:])
		p[t.side] += shift
		return p
	}
	// held moves an end of a segment along it, as far as it takes to be in the turn.
	held := func(p, other [2]float64) [2]float64 {
		if edge := min(max(p[t.side], t.west), t.east); edge != p[t.side] {
			p[1-t.side] += (other[1-t.side] - p[1-t.side]) * (edge - p[t.side]) / (other[t.side] - p[t.side])
			p[t.side] = edge
		}
		return p
	}
	open := false
	for k := 2; k < len(xy); k += 2 {
		a, b := at(k-2), at(k)
		low, high := min(a[t.side], b[t.side]), max(a[t.side], b[t.side])
		if low < t.west && high <= t.west || high > t.east && low >= t.east {
			open = false
			continue
		}
		from, to := held(a, b), held(b, a)
		if !open {
			parts = append(parts, from[:])
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], to[:]...)
		open = to == b
	}
	return parts
}

func appendPath(p *contour.Paths, xy []float64) {
	p.XY = append(p.XY, xy...)
	p.Starts = append(p.Starts, len(p.XY)/2)
}

func (t turn) lines(lines contour.Lines) contour.Lines {
	rolled := contour.Lines{Level: lines.Level, Paths: contour.Paths{Starts: []int{0}}}
	for i := range lines.Len() {
		shifts := t.shifts(lines.Path(i))
		for _, shift := range shifts {
			for _, part := range t.parts(lines.Path(i), shift) {
				appendPath(&rolled.Paths, part)
				rolled.Closed = append(rolled.Closed, lines.Closed[i] && len(shifts) == 1)
			}
		}
	}
	return rolled
}

// band joins the parts of each ring along the edges of the turn, which keeps the area that it bounds.
func (t turn) band(band contour.Band) contour.Band {
	rolled := contour.Band{Lower: band.Lower, Upper: band.Upper, Paths: contour.Paths{Starts: []int{0}}, Polygons: []int{0}}
	for i := 1; i < len(band.Polygons); i++ {
		outer := band.Polygons[i-1]
		for _, shift := range t.shifts(band.Path(outer)) {
			for r := outer; r < band.Polygons[i]; r++ {
				if ring := slices.Concat(t.parts(band.Path(r), shift)...); len(ring) > 0 {
					appendPath(&rolled.Paths, closeRing(ring))
				}
			}
			if rolled.Len() > rolled.Polygons[len(rolled.Polygons)-1] {
				rolled.Polygons = append(rolled.Polygons, rolled.Len())
			}
		}
	}
	return rolled
}

// closeRing ends a ring where it began.
func closeRing(xy []float64) []float64 {
	if slices.Equal(xy[:2], xy[len(xy)-2:]) {
		return xy
	}
	return append(xy, xy[:2]...)
}
