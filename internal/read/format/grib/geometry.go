package grib

// What the headers say of a grid.

import (
	"fmt"
	"math"

	"github.com/avid/avid/internal/base/geo"
)

// The bounds of a grid. The largest in use have 25 million points, and 4,000 Gaussian rows to a hemisphere.
const (
	mostPoints   = 1 << 27
	mostGaussian = 1 << 13
)

// geometry is a grid. Pairs are a longitude and a latitude, or x and y.
type geometry struct {
	columns, rows       int
	first, last         [2]float64 // the places of the corners; on a plane, only the first is set
	precision           float64    // of those, in degrees
	westward, northward bool
	gaussian            int    // rows between a pole and the equator, or 0 if they are evenly spaced
	rowLengths          string // of a reduced grid, in four octets each
	projection          string // as PROJ spells it
	step                [2]float64
}

// scanning is the order in which a field's points are stored.
type scanning struct {
	byColumns bool
	alternate bool // every second line runs backwards
}

// readFlags reads flag tables 3.3 and 3.4.
func (f *field) readFlags(components, mode int) {
	const gridRelative, westward, northward, byColumns, alternate, staggered = 0x08, 0x80, 0x40, 0x20, 0x10, 0x0e
	f.alongGrid = components&gridRelative != 0
	f.grid.westward = mode&westward != 0
	f.grid.northward = mode&northward != 0
	f.scanning = scanning{mode&byColumns != 0, mode&alternate != 0}
	if mode&staggered != 0 {
		f.refuse("GRIB's staggered grids", regrid)
	}
}

// rotate moves the south pole of a grid of longitudes and latitudes.
func (f *field) rotate(lon, lat, turn float64) {
	f.grid.projection = fmt.Sprintf("+proj=ob_tran +o_proj=longlat +o_lat_p=%v +lon_0=%v", -lat, geo.Near(lon, 0))
	if turn != 0 {
		f.refuse("a GRIB grid that is turned about its rotated pole", regrid)
	}
}

// project puts a grid on a plane, with steps in metres.
func (g *geometry) project(dx, dy float64, format string, args ...any) {
	g.projection = fmt.Sprintf(format, args...)
	g.step = [2]float64{dx, dy}
}

func polarTerms(lon, trueLat float64, centre int) string {
	const southPole = 0x80
	pole := 90.0
	if centre&southPole != 0 || trueLat < 0 {
		pole = -90
	}
	return fmt.Sprintf("+proj=stere +lon_0=%v +lat_0=%v +lat_ts=%v", lon, pole, math.Copysign(trueLat, pole))
}

// span gives the longitudes at which rows start and end, so that they run without a jump.
func span(first, last float64, westward bool) (from, to float64) {
	if westward {
		to, from = span(last, first, false)
		return from, to
	}
	if last <= first {
		last += geo.Turn
	}
	if first >= 180 && last > geo.Turn {
		return first - geo.Turn, last - geo.Turn
	}
	return first, last
}

func middle(first, last float64, westward bool) float64 {
	from, to := span(first, last, westward)
	return geo.Near((from+to)/2, 0)
}

// readRowLengths reads the list that makes a grid a reduced one.
func (f *field) readRowLengths(s *section, first, width int) {
	g := f.grid
	g.columns = 0
	if width < 1 || width > 4 || first < 1 || first-1+g.rows*width > len(s.octets) {
		s.short = true
		return
	}
	lengths := make([]byte, 4*g.rows)
	for row := range g.rows {
		copy(lengths[4*row+4-width:], s.octets[first-1+row*width:][:width])
	}
	g.rowLengths = string(lengths)
	if f.scanning != (scanning{}) || g.westward {
		f.refuse("a reduced GRIB grid that is not scanned eastwards by rows", regrid)
	}
}

// row is the points of one row of a reduced grid.
type row struct {
	start, step float64
	n           int
}

// reducedRows gives the rows. The stated length of a Gaussian row is that of the whole circle, of which a region has a part.
func (g *geometry) reducedRows() []row {
	list := &section{octets: []byte(g.rowLengths)}
	rows := make([]row, g.rows)
	longest := 1
	for j := range rows {
		rows[j].n = list.count(4*j+1, 4*j+4)
		longest = max(longest, rows[j].n)
	}
	west, east := span(g.first[0], g.last[0], false)
	global := east-west+1.5*geo.Turn/float64(longest) > geo.Turn
	for j, r := range rows {
		step := geo.Turn / float64(max(r.n, 1))
		switch {
		case global || r.n == 0:
			rows[j] = row{west, step, r.n}
		case g.gaussian == 0:
			rows[j] = row{west, (east - west) / float64(max(r.n-1, 1)), r.n}
		default:
			first, last := math.Ceil((west-g.precision/2)/step), math.Floor((east+g.precision/2)/step)
			rows[j] = row{first * step, step, max(0, min(int(last-first)+1, r.n))}
		}
	}
	return rows
}

// points counts those of a sound grid.
func (g *geometry) points() (n int) {
	if g.rowLengths == "" {
		return g.columns * g.rows
	}
	for _, r := range g.reducedRows() {
		n += r.n
	}
	return n
}

func (g *geometry) sound() bool {
	if g.rows > mostPoints || g.columns > mostPoints || g.gaussian > mostGaussian || g.gaussian > 0 && g.rows > 2*g.gaussian {
		return false
	}
	n := g.points()
	return n > 0 && n <= mostPoints
}
