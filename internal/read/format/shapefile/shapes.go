package shapefile

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/source"
)

// The .shp file: a header, and a record for each shape.

var little = binary.LittleEndian

// splitRecords gives the content of each record. The index counts if there is one, since editors leave gaps between records.
func splitRecords(path string, shp, shx []byte) (records [][]byte, err error) {
	const recordHeader = 8
	if len(shp) < headerBytes || string(shp[:4]) != signature {
		return nil, source.Damaged(path, "its .shp file is absent, or does not start with a whole header")
	}
	bytesAt := func(b []byte) int { return 2 * int(binary.BigEndian.Uint32(b)) } // they count words
	indexed := len(shx) >= headerBytes
	more := func(at int) bool { return at < bytesAt(shp[24:]) }
	if indexed {
		more = func(int) bool { return headerBytes+recordHeader*(len(records)+1) <= len(shx) }
	}
	used := 0
	for at := headerBytes; more(at); {
		if indexed {
			at = bytesAt(shx[headerBytes+recordHeader*len(records):])
		}
		if at+recordHeader > len(shp) || at+recordHeader+bytesAt(shp[at+4:]) > len(shp) {
			return nil, source.Damaged(path, "it is cut short: shape %d lies past its end", len(records)+1)
		}
		record := shp[at+recordHeader:][:bytesAt(shp[at+4:])]
		records = append(records, record)
		at += recordHeader + len(record)
		used += len(record)
		if used > len(shp) {
			return nil, source.Damaged(path, "its .shx file makes shapes overlap")
		}
	}
	return records, nil
}

// The types of shape. Adding 10 gives the one with heights, and adding 20 the one with measures.
const (
	noShape, point, polyLine, polygon, multiPoint = 0, 1, 3, 5, 8
	withHeights, withMeasures                     = 1, 2 // the tens
	multiPatch                                    = 31
)

type shapes struct {
	geojson.Builder
	file *source.File
}

// add reads the record of one feature.
func (s *shapes) add(record []byte, number int) error {
	s.BeginFeature()
	if len(record) < 4 || little.Uint32(record) == noShape {
		return nil
	}
	code := int(little.Uint32(record))
	if code == multiPatch {
		return source.Unsupported(s.file.Path, "a shapefile of MultiPatch surfaces").Fix("convert it: ogr2ogr -nlt MULTIPOLYGON25D out.shp FILE")
	}
	if code/10 == withMeasures {
		s.file.Note("the measures (M) of its vertices are not read")
	}
	parts, ok := readParts(record[4:], code%10, code/10 == withHeights)
	if !ok || code/10 > withMeasures {
		return source.Damaged(s.file.Path, "shape %d, of the type %d, does not hold what it claims to", number+1, code)
	}
	if code%10 == polygon {
		s.addPolygons(parts)
		return nil
	}
	kind := geojson.Points
	if code%10 == polyLine {
		kind = geojson.Line
	}
	for _, p := range parts {
		s.BeginPart()
		s.addPath(p, kind, false)
	}
	return nil
}

func (s *shapes) addPath(p part, kind geojson.Kind, hole bool) {
	for _, vertex := range p {
		s.Add(vertex)
	}
	s.EndPath(kind, hole)
}

// part is some points, a line or a ring.
type part [][3]float64

// readParts reads what follows a record's type. It reports whether that is sound.
func readParts(b []byte, shape int, heights bool) (parts []part, ok bool) {
	const boxBytes, rangeBytes = 32, 16
	count, starts, gap := 1, []int{0}, rangeBytes
	switch {
	case shape == point:
		gap = 0
	case shape == multiPoint && len(b) >= boxBytes+4:
		count = int(little.Uint32(b[boxBytes:]))
		b = b[boxBytes+4:]
	case (shape == polyLine || shape == polygon) && len(b) >= boxBytes+8 && int(little.Uint32(b[boxBytes:])) <= (len(b)-boxBytes-8)/4:
		starts = make([]int, little.Uint32(b[boxBytes:]))
		count = int(little.Uint32(b[boxBytes+4:]))
		b = b[boxBytes+8:]
		for i := range starts {
			starts[i] = int(little.Uint32(b))
			b = b[4:]
		}
	default:
		return nil, false
	}
	starts = append(starts, count)
	if 16*count > len(b) || heights && count > 0 && 24*count+gap > len(b) || !slices.IsSorted(starts) {
		return nil, false
	}
	number := func(at int) float64 { return math.Float64frombits(little.Uint64(b[at:])) }
	vertices := make(part, count)
	for i := range vertices {
		vertices[i] = [3]float64{number(16 * i), number(16*i + 8), math.NaN()}
		if heights {
			vertices[i][2] = number(16*count + gap + 8*i)
		}
	}
	for i, start := range starts[:len(starts)-1] {
		// A vertex that has no place is written as NaN, or as the most negative number.
		parts = append(parts, slices.DeleteFunc(vertices[start:starts[i+1]], func(v [3]float64) bool { return !(math.Abs(v[0])+math.Abs(v[1]) < 1e38) }))
	}
	return parts, true
}

// ring is a part with its extent.
type ring struct {
	part
	area      float64 // twice the area, and positive if it runs clockwise, as an outline does
	low, high [2]float64
	holes     []part
}

func newRing(p part) *ring {
	r := &ring{part: p, low: [2]float64(p[0][:2]), high: [2]float64(p[0][:2])}
	for i, v := range p {
		next := p[(i+1)%len(p)]
		r.area += (next[0] - v[0]) * (next[1] + v[1] - 2*p[0][1])
		for c := range 2 {
			r.low[c] = min(r.low[c], v[c])
			r.high[c] = max(r.high[c], v[c])
		}
	}
	return r
}

// addPolygons sorts rings, which come in any order, into outlines and their holes. A hole that lies in no outline is one itself.
func (s *shapes) addPolygons(parts []part) {
	var outlines, holes []*ring
	for _, p := range parts {
		if len(p) == 0 {
			continue
		}
		if r := newRing(p); r.area >= 0 {
			outlines = append(outlines, r)
		} else {
			holes = append(holes, r)
		}
	}
	stated := outlines
	for _, hole := range holes {
		if owner := hole.ownerAmong(stated); owner != nil {
			owner.holes = append(owner.holes, hole.part)
		} else {
			outlines = append(outlines, hole)
		}
	}
	for _, outline := range outlines {
		s.BeginPart()
		s.addPath(outline.part, geojson.Ring, false)
		for _, hole := range outline.holes {
			s.addPath(hole, geojson.Ring, true)
		}
	}
}

// ownerAmong gives the smallest outline that holds a hole, or nil.
func (r *ring) ownerAmong(outlines []*ring) *ring {
	var around []*ring
	for _, o := range outlines {
		if o.low[0] <= r.low[0] && o.low[1] <= r.low[1] && o.high[0] >= r.high[0] && o.high[1] >= r.high[1] {
			around = append(around, o)
		}
	}
	if len(around) > 1 {
		// A hole may touch its outline at a vertex, but not along an edge.
		a, b := r.part[0], r.part[1]
		around = slices.DeleteFunc(around, func(o *ring) bool { return !o.holds((a[0]+b[0])/2, (a[1]+b[1])/2) })
	}
	if len(around) == 0 {
		return nil
	}
	return slices.MinFunc(around, func(a, b *ring) int { return cmp.Compare(a.area, b.area) })
}

// holds tests a point by the even-odd rule.
func (p part) holds(x, y float64) (inside bool) {
	for i, a := range p {
		b := p[(i+1)%len(p)]
		if (a[1] > y) != (b[1] > y) && x < a[0]+(y-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
			inside = !inside
		}
	}
	return inside
}
