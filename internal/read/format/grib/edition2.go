package grib

import (
	"fmt"
	"math"

	"github.com/avid/avid/internal/base/calendar"
)

// readEdition2 reads the message that m starts, and gives its end. A section holds for each field after it, until it is repeated.
func (x *index) readEdition2(w *window, m field) (end int64, err error) {
	const identification, grid, product, representation, bitmap, values = 1, 3, 4, 5, 6, 7
	indicator := w.section(m.offset, 16)
	if indicator.count(9, 10) != 0 || indicator.count(11, 16) < 20 {
		return 0, m.damaged("has an impossible length")
	}
	end = m.offset + int64(indicator.count(11, 16))
	var latest [values + 1]*section
	var lastBitmap extent
	for at := m.offset + 16; at < end-4 && w.err == nil; {
		header := w.section(at, 5)
		length, number := int64(header.count(1, 4)), header.code(5)
		if length < 5 || length > end-4-at || number > values {
			return 0, m.damaged("has sections that do not fit it")
		}
		switch number {
		case identification, grid, product, representation:
			latest[number] = w.section(at, length)
		case bitmap:
			latest[number] = w.section(at, min(length, 6))
			if latest[number].code(6) == 0 {
				lastBitmap = extent{at + 6, length - 6}
			}
		case values:
			sections := []*section{latest[identification], latest[grid], latest[product], latest[representation], latest[bitmap]}
			for _, s := range sections {
				if s == nil {
					return 0, m.damaged("lacks a section")
				}
			}
			f := m
			f.data = extent{at + 5, length - 5}
			f.readGrid2(latest[grid])
			f.readProduct2(indicator.code(7), latest[identification], latest[product])
			f.readPacking2(latest[representation])
			f.readBitmap2(latest[bitmap].code(6), lastBitmap)
			if err := x.add(f, sections...); err != nil {
				return 0, err
			}
		}
		at += length
	}
	return end, nil
}

func (f *field) readBitmap2(kind int, last extent) {
	const here, earlier, absent = 0, 254, 255
	if kind == here || kind == earlier {
		f.bitmap = last
	} else if kind != absent {
		f.refuse("GRIB that only names its bitmap", repack)
	}
}

// earths has the shapes of code table 3.2 that need no numbers from the message.
var earths = map[int]string{
	0: "+R=6367470", 2: "+a=6378160 +b=6356775", 4: "+ellps=GRS80", 5: "+ellps=WGS84", 6: "+R=6371229", 8: "+R=6371200", 9: "+ellps=airy", 10: "+ellps=WGS84",
}

func earthOf(s *section) string {
	shape := s.code(15)
	radius, major, minor := s.scaled(16), s.scaled(21), s.scaled(26)
	switch {
	case shape == 1 && radius > 0:
		return fmt.Sprintf("+R=%v", radius)
	case (shape == 3 || shape == 7) && major > 1e4:
		return fmt.Sprintf("+a=%v +b=%v", major, minor)
	case shape == 3 && major > 0:
		return fmt.Sprintf("+a=%v +b=%v", 1000*major, 1000*minor)
	case earths[shape] != "":
		return earths[shape]
	}
	return earths[6]
}

func (f *field) readGrid2(s *section) {
	const lonLat, rotated, mercator, polar, lambert, gaussian, rotatedGaussian, spectral, azimuthal = 0, 1, 10, 20, 30, 40, 41, 50, 140
	g := &geometry{}
	f.grid = g
	degrees := func(first int) float64 { return float64(s.signed(first, first+3)) / 1e6 }
	metres := func(first int) float64 { return float64(s.count(first, first+3)) / 1e3 }
	plane := func(flags, scanning int) {
		*g = geometry{columns: s.count(31, 34), rows: s.count(35, 38), first: [2]float64{degrees(43), degrees(39)}}
		f.readFlags(s.code(flags), s.code(scanning))
	}
	switch template := s.count(13, 14); template {
	case lonLat, rotated, gaussian, rotatedGaussian:
		f.readLonLat2(s, template >= gaussian, template%2 == 1)
	case mercator:
		plane(47, 60)
		g.project(metres(65), metres(69), "+proj=merc +lat_ts=%v +lon_0=%v %s", degrees(48), middle(degrees(43), degrees(56), g.westward), earthOf(s))
	case polar:
		plane(47, 65)
		g.project(metres(56), metres(60), "%s %s", polarTerms(degrees(52), degrees(48), s.code(64)), earthOf(s))
	case lambert:
		plane(47, 65)
		g.project(metres(56), metres(60), "+proj=lcc +lon_0=%v +lat_1=%v +lat_2=%v +lat_0=%[2]v %[4]s", degrees(52), degrees(66), degrees(70), earthOf(s))
	case azimuthal:
		plane(55, 64)
		g.project(metres(56), metres(60), "+proj=laea +lat_0=%v +lon_0=%v %s", degrees(47), degrees(51), earthOf(s))
	case spectral, spectral + 1, spectral + 2, spectral + 3:
		f.refuse("GRIB's spectral fields", toGrid)
	default:
		f.refuse(fmt.Sprintf("GRIB grids of template 3.%d", template), regrid)
	}
}

func (f *field) readLonLat2(s *section, gaussian, rotated bool) {
	basic, parts := 1.0, 1e6
	if s.count(39, 42) != 0 && !s.missing(39, 42) && s.count(43, 46) != 0 && !s.missing(43, 46) {
		basic, parts = float64(s.count(39, 42)), float64(s.count(43, 46))
	}
	angle := func(first int) float64 { return float64(s.signed(first, first+3)) * basic / parts }
	// Messages that were converted from edition 1 have only its precision.
	*f.grid = geometry{columns: s.count(31, 34), rows: s.count(35, 38), first: [2]float64{angle(51), angle(47)}, last: [2]float64{angle(60), angle(56)}, precision: 1e-3}
	f.readFlags(s.code(55), s.code(72))
	if gaussian {
		f.grid.gaussian = s.count(68, 71)
	}
	list := 73
	if rotated {
		f.rotate(angle(77), angle(73), float64(s.count(81, 84)))
		list = 85
	}
	if s.missing(31, 34) {
		f.readRowLengths(s, list, s.code(11))
	}
}

// product says where a product template keeps its parts. The octets are those before any shift.
type product struct {
	shift    int // octets that come between the parameter and the rest
	member   bool
	variant  func(*section) string
	interval int // the first octet of a statistic's period, or 0
}

// products has the templates of section 4 that are read.
var products = map[int]product{
	0: {}, 1: {member: true}, 2: {variant: derived}, 5: {variant: probability}, 6: {variant: percentile}, 7: {}, 15: {},
	8: {interval: 35}, 9: {variant: probability, interval: 48}, 10: {variant: percentile, interval: 36},
	11: {member: true, interval: 38}, 12: {variant: derived, interval: 37},
	40: {shift: 2}, 41: {shift: 2, member: true}, 42: {shift: 2, interval: 35}, 43: {shift: 2, member: true, interval: 38},
	48: {shift: 24, variant: aerosol}, 60: {member: true}, 61: {member: true, interval: 45},
}

func derived(s *section) string {
	if name, ok := map[int]string{0: "ensemble mean", 1: "ensemble mean", 2: "ensemble std", 4: "ensemble spread", 8: "ensemble min", 9: "ensemble max"}[s.code(35)]; ok {
		return name
	}
	return fmt.Sprint("ensemble statistic ", s.code(35))
}

func percentile(s *section) string { return fmt.Sprint("percentile ", s.code(35)) }

const probabilityWord = "probability"

func probability(s *section) string {
	low, high := s.scaled(38), s.scaled(43)
	if event, ok := map[int]string{0: fmt.Sprint(" below ", low), 1: fmt.Sprint(" above ", high), 3: fmt.Sprint(" above ", low), 4: fmt.Sprint(" below ", high)}[s.code(37)]; ok {
		return probabilityWord + event
	}
	return fmt.Sprint(probabilityWord, " from ", low, " to ", high)
}

func aerosol(s *section) string {
	return fmt.Sprint("size ", s.scaled(15), " wavelength ", s.scaled(26))
}

func (f *field) readProduct2(discipline int, identification, s *section) {
	f.parameter = parameter{edition: 2, centre: identification.count(6, 7), discipline: discipline, category: s.code(10), code: s.code(11),
		statistic: none, constituent: none}
	start := identification.date(13)
	f.run = after(start, 0, 0)
	f.time = f.run
	p, known := products[s.count(8, 9)]
	if !known {
		f.refuse(fmt.Sprintf("GRIB products of template 4.%d", s.count(8, 9)), "convert it with cfgrib, or with wgrib2 IN -netcdf OUT")
		return
	}
	if p.shift > 0 {
		f.constituent = s.count(12, 13)
	}
	if p.variant != nil {
		f.variant = p.variant(s)
	}
	at := p.shift
	f.time = after(start, s.signed(at+19, at+22), s.code(at+18))
	f.level = level{levelKind{s.code(at + 23), s.code(at + 29)}, s.scaled(at + 24), s.scaled(at + 30)}
	if p.member {
		f.number = s.code(at + 36)
	}
	if p.interval > 0 {
		at += p.interval
		f.statistic = s.code(at + 12)
		f.period = after(start, s.count(at+15, at+18), s.code(at+14)) - f.run
		f.time += f.period
		if end := s.date(at); calendar.Exists(calendar.Gregorian, end) && after(end, 0, 0) > f.run {
			f.time = after(end, 0, 0)
		}
	}
}

func (f *field) readPacking2(s *section) {
	const jpeg, oldJPEG, oldPNG, spectral, secondOrder = 40, 40000, 40010, 50, 50001
	const signed, restricted, padded = 1, 16, 32
	p := &f.packing
	p.method = s.count(10, 11)
	if p.method == ieee {
		p.bits = 16 << min(s.code(12), 3)
		return
	}
	p.reference = float64(math.Float32frombits(uint32(s.count(12, 15))))
	p.binaryScale, p.decimalScale = s.signed(16, 17), s.signed(18, 19)
	p.bits = s.code(20)
	switch p.method {
	case simple, png:
	case oldPNG:
		p.method = png
	case grouped, differenced, ccsds:
		p.header = string(s.octets[:min(len(s.octets), 49)])
		if p.method == ccsds && s.code(22)&(signed|restricted|padded) != 0 {
			f.refuse("GRIB with these options of CCSDS packing", repack)
		}
	case jpeg, oldJPEG:
		if p.bits > 0 { // a constant field has no code stream
			f.refuse("GRIB that is packed as JPEG 2000", repack)
		}
	case spectral, spectral + 1:
		f.refuse("GRIB's spectral fields", toGrid)
	case secondOrder, secondOrder + 1:
		f.refuse("GRIB's second-order packing", repack)
	default:
		f.refuse(fmt.Sprintf("GRIB that is packed by template 5.%d", p.method), repack)
	}
}
