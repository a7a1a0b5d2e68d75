package grib

import (
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/calendar"
)

const ecmwf = 98

// readEdition1 reads the message that f starts, and gives its end.
func (x *index) readEdition1(w *window, f field) (end int64, err error) {
	const hasGrid, hasBitmap, large = 0x80, 0x40, 1 << 23
	total := int64(w.section(f.offset, 8).count(5, 7))
	at := f.offset + 8
	next := func(headerBytes int64) (*section, extent) {
		whole := extent{at, int64(w.section(at, 3).count(1, 3))}
		at += whole.length
		return w.section(whole.offset, min(whole.length, headerBytes)), whole
	}
	product, _ := next(mostHeaderBytes)
	f.readProduct1(product)
	f.grid = &geometry{}
	grid, bitmap := &section{}, &section{}
	if product.code(8)&hasGrid != 0 {
		grid, _ = next(mostHeaderBytes)
		f.readGrid1(grid)
	} else {
		f.refuse(fmt.Sprintf("GRIB that only names its grid, as number %d", product.code(7)), "convert it with cnvgrib -g12 IN OUT")
	}
	if product.code(8)&hasBitmap != 0 {
		var whole extent
		bitmap, whole = next(6)
		f.bitmap = extent{whole.offset + 6, whole.length - 6}
		if bitmap.count(5, 6) != 0 {
			f.refuse("GRIB that only names its bitmap", repack)
		}
	}
	_, whole := next(0)
	if total&large != 0 && whole.length < 120 { // ECMWF counts a long message in units of 120, and puts the excess here
		total = (total-large)*120 - whole.length + 4
		whole.length = f.offset + total - 4 - whole.offset
	}
	if whole.length < 11 || whole.offset+whole.length > f.offset+total-4 {
		return 0, f.damaged("has sections that do not fit it")
	}
	f.readPacking1(w.section(whole.offset, 11), product.signed(27, 28))
	f.data = extent{whole.offset + 11, whole.length - 11}
	return f.offset + total, x.add(f, product, grid, bitmap)
}

func (f *field) readProduct1(s *section) {
	f.parameter = parameter{edition: 1, centre: s.code(5), category: s.code(4), code: s.code(9), statistic: none, constituent: none}
	f.level = levelOfEdition1(s.code(10), s.code(11), s.code(12))
	start := calendar.Date{Year: 100*(s.code(25)-1) + s.code(13), Month: s.code(14), Day: s.code(15), Hour: s.code(16), Minute: s.code(17)}
	steps, unit := s.code(19), s.code(18)
	switch meaning := s.code(21); meaning {
	case 1:
		steps = 0
	case 2, 3, 4, 5:
		steps = s.code(20)
		f.statistic = []int{none, mean, accumulated, difference}[meaning-2]
	case 10:
		steps = s.count(19, 20)
	}
	if unit == 13 { // quarters of an hour, in this edition
		steps, unit = 15*steps, 0
	}
	f.run = after(start, 0, 0)
	f.time = after(start, steps, unit)
	if s.code(26) == ecmwf && f.category >= 128 { // another centre that uses ECMWF's tables
		f.centre = ecmwf
	}
	if len(s.octets) > 50 && f.centre == ecmwf {
		switch local := s.code(41); {
		case slices.Contains([]int{1, 18, 26, 30, 36, 40}, local):
			f.number = s.code(50)
		case slices.Contains([]int{12, 15, 16}, local):
			f.number = s.count(50, 51)
		}
	}
}

func (f *field) readGrid1(s *section) {
	const lonLat, mercator, lambert, gaussian, polar, rotated, rotatedGaussian, spectral = 0, 1, 3, 4, 5, 10, 14, 50
	const oblate = 0x40
	angle := func(first int) float64 { return float64(s.signed(first, first+2)) / 1000 }
	g := f.grid
	*g = geometry{columns: s.count(7, 8), rows: s.count(9, 10), first: [2]float64{angle(14), angle(11)}, precision: 1e-3}
	f.readFlags(s.code(17), s.code(28))
	earth := "+R=6367470"
	if s.code(17)&oblate != 0 {
		earth = earths[2]
	}
	switch kind := s.code(6); kind {
	case lonLat, gaussian, rotated, rotatedGaussian:
		g.last = [2]float64{angle(21), angle(18)}
		if kind == gaussian || kind == rotatedGaussian {
			g.gaussian = s.count(26, 27)
		}
		if kind >= rotated {
			f.rotate(angle(36), angle(33), ibmFloat(s.count(39, 42)))
		}
		if s.missing(7, 8) {
			f.readRowLengths(s, s.code(5)+4*s.code(4), 2)
		}
	case mercator:
		g.project(float64(s.count(29, 31)), float64(s.count(32, 34)), "+proj=merc +lat_ts=%v +lon_0=%v %s", angle(24), middle(angle(14), angle(21), g.westward), earth)
	case lambert:
		g.project(float64(s.count(21, 23)), float64(s.count(24, 26)), "+proj=lcc +lon_0=%v +lat_1=%v +lat_2=%v +lat_0=%[2]v %[4]s", angle(18), angle(29), angle(32), earth)
	case polar:
		g.project(float64(s.count(21, 23)), float64(s.count(24, 26)), "%s %s", polarTerms(angle(18), 60, s.code(27)), earth)
	case spectral, spectral + 10, spectral + 20, spectral + 30:
		f.refuse("GRIB's spectral fields", toGrid)
	default:
		f.refuse(fmt.Sprintf("GRIB 1 grids of type %d", kind), regrid)
	}
}

func (f *field) readPacking1(s *section, decimalScale int) {
	const spectral, secondOrder, moreFlags = 0x80, 0x40, 0x10
	f.packing = packing{reference: ibmFloat(s.count(7, 10)), binaryScale: s.signed(5, 6), decimalScale: decimalScale, bits: s.code(11)}
	switch flags := s.code(4); {
	case flags&spectral != 0:
		f.refuse("GRIB's spectral fields", toGrid)
	case flags&(secondOrder|moreFlags) != 0:
		f.refuse("GRIB's second-order packing", repack)
	}
}

// ibmFloat reads a sign, seven bits of a power of 16, and a fraction of 24 bits.
func ibmFloat(bits int) float64 {
	return math.Ldexp(float64((1-2*(bits>>31))*(bits&0xffffff)), 4*(bits>>24&0x7f-64)-24)
}
