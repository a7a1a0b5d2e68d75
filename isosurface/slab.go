package isosurface

import (
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/isosurface/internal/classify"
)

// slab is a run of planes, with all the loops that depend on the type of their samples.
type slab interface {
	// end is the index after the last plane.
	end() int
	// classify sets the words of plane k's mask that the spans cover, and reports whether it met NaN.
	classify(mask []uint64, k int, cover []span, level float64) (missing bool)
	// findMissing sets those words to the samples that are NaN.
	findMissing(mask []uint64, k int, cover []span)
	// fractions sets how far along each edge the level lies.
	fractions(e edges, level float64)
	// interpolate gives the field at those places.
	interpolate(dst []float32, e edges)
	// slopes gives the derivatives along the grid's axes at those places. They are not finite near NaN.
	slopes(dst []geom.Vec, e edges, axes *[3][]float64)
	// corners gives the samples of the cell whose first corner is given, less the level.
	corners(dst *[8]float64, at [3]int, level float64)
	sample(at [3]int) float64
}

// edges are cut edges along one axis, by their lower ends, which lie in plane k.
type edges struct {
	spots     []spot
	fractions []float32
	axis, k   int
}

// span is a range of the words of a plane's mask.
type span struct{ lo, hi int }

type planes[T Number] struct {
	shape
	first  int
	planes [][]T
}

func (p *planes[T]) end() int { return p.first + len(p.planes) }

func (p *planes[T]) plane(k int) []T { return p.planes[k-p.first] }

func (p *planes[T]) sample(at [3]int) float64 { return float64(p.plane(at[2])[at[1]*p.size[0]+at[0]]) }

func (p *planes[T]) classify(mask []uint64, k int, cover []span, level float64) (missing bool) {
	limit := classify.NewLevel[T](level)
	width := p.size[0]
	plane := p.plane(k)
	for _, s := range cover {
		switch {
		case width%64 == 0:
			missing = limit.Row(mask[s.lo:], plane[64*s.lo:64*s.hi]) || missing
		case s.hi-s.lo == p.words*p.size[1]:
			missing = limit.Rows(mask, plane, width) || missing
		default:
			p.rows(s, func(word, i, j, n int) { missing = limit.Row(mask[word:], plane[j*width+i:][:n]) || missing })
		}
	}
	return missing
}

func (p *planes[T]) findMissing(mask []uint64, k int, cover []span) {
	for _, s := range cover {
		p.rows(s, func(word, i, j, n int) { classify.Missing(mask[word:], p.plane(k)[j*p.size[0]+i:][:n]) })
	}
}

// rows cuts a span at the ends of rows. Each part starts at a word, and has n samples from (i, j).
func (s *shape) rows(words span, visit func(word, i, j, n int)) {
	for word := words.lo; word < words.hi; {
		j := word / s.words
		i, end := 64*(word-j*s.words), min(words.hi, (j+1)*s.words)
		visit(word, i, j, min(64*(end-word), s.size[0]-i))
		word = end
	}
}

// ends views the samples so that the same index gives the lower and the upper end of an edge.
func (p *planes[T]) ends(e edges) (lower, upper []T) {
	lower = p.plane(e.k)
	switch e.axis {
	case 0:
		upper = lower[1:]
	case 1:
		upper = lower[p.size[0]:]
	default:
		upper = p.plane(e.k + 1)
	}
	return lower[:len(upper)], upper
}

// offset turns a spot into an index into a plane.
func (s *shape) offset() func(spot) uint32 {
	shift := s.shift & 31
	padding := uint32(1<<s.shift - s.size[0])
	return func(at spot) uint32 { return at - at>>shift*padding }
}

func (p *planes[T]) fractions(e edges, level float64) {
	lower, upper := p.ends(e)
	lower = lower[:len(upper)]
	dst := e.fractions[:len(e.spots)]
	offset := p.offset()
	for n, at := range e.spots {
		i := offset(at)
		dst[n] = float32(fraction(float64(lower[i]), float64(upper[i]), level))
	}
}

// fraction is how far from a to b the level lies, which is between them.
func fraction(a, b, level float64) float64 {
	t := (level - a) / (b - a)
	switch {
	case t == t:
		return t
	case finite(b) && a != b: // a is infinite
		return 1
	}
	return 0.5 // both are, or they are integers too long to tell apart
}

func (p *planes[T]) interpolate(dst []float32, e edges) {
	lower, upper := p.ends(e)
	offset := p.offset()
	for n, at := range e.spots {
		a, b := float64(lower[offset(at)]), float64(upper[offset(at)])
		dst[n] = float32(a + float64(e.fractions[n])*(b-a))
	}
}

func (p *planes[T]) slopes(dst []geom.Vec, e edges, axes *[3][]float64) {
	nx := p.size[0]
	ny := p.size[1]
	xs := axes[0]
	ys := axes[1]
	clear(dst)
	for end := range 2 {
		var step [3]int
		step[e.axis] = end
		k := e.k + step[2]
		k0, k1 := max(k-1, 0), min(k+1, p.size[2]-1)
		below := p.plane(k0)
		plane := p.plane(k)
		above := p.plane(k1)
		dz := 1 / (axes[2][k1] - axes[2][k0])
		for n, at := range e.spots {
			i, j := int(at&(1<<(p.shift&31)-1))+step[0], int(at>>(p.shift&31))+step[1]
			i0, i1, j0, j1 := max(i-1, 0), min(i+1, nx-1), max(j-1, 0), min(j+1, ny-1)
			weight := float64(e.fractions[n])
			row := j * nx
			sum := &dst[n]
			if end == 0 {
				weight = 1 - weight
			}
			sum[0] += weight * (float64(plane[row+i1]) - float64(plane[row+i0])) / (xs[i1] - xs[i0])
			sum[1] += weight * (float64(plane[j1*nx+i]) - float64(plane[j0*nx+i])) / (ys[j1] - ys[j0])
			sum[2] += weight * (float64(above[row+i]) - float64(below[row+i])) * dz
		}
	}
}

func (p *planes[T]) corners(dst *[8]float64, at [3]int, level float64) {
	nx := p.size[0]
	for z := range 2 {
		row := p.plane(at[2] + z)[at[1]*nx+at[0]:]
		dst[4*z], dst[4*z+1] = float64(row[0])-level, float64(row[1])-level
		dst[4*z+2], dst[4*z+3] = float64(row[nx])-level, float64(row[nx+1])-level
	}
}
