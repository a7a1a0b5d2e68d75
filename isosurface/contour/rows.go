package contour

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/avid/avid/isosurface/internal/classify"
	"github.com/avid/avid/isosurface/internal/spanspace"
)

// sampler is all that depends on the sample type.
type sampler interface {
	// tracer returns a function, for one goroutine, that traces a strip.
	tracer(*job) func(s int) strip
	// measurer returns a function, for one goroutine, that sets the span of each tile of a strip.
	measurer() func(tiles []spanspace.Span, s int)
	// missing sets the mask to the samples of row j that are NaN.
	missing(mask []uint64, j int)
	// ranker returns a function that counts the ascending levels that a sample is inside.
	ranker(levels []float64) func(i, j int) int
	at(i, j int) float64
}

// level is a finite level, and its place in the options.
type level struct {
	value float64
	place int32
}

// levelRange is a run of a job's levels.
type levelRange struct{ first, end int32 }

// job is what the workers of one call share.
type job struct {
	levels  []level // ascending
	classic bool
	active  []levelRange // by tile, the levels that may cut it; nil without an index
}

func newJob(opts Options) *job {
	j := &job{classic: opts.Method == Classic}
	for place, value := range opts.Levels {
		if !notFinite(value) {
			j.levels = append(j.levels, level{value, int32(place)})
		}
	}
	slices.SortFunc(j.levels, func(a, b level) int { return cmp.Compare(a.value, b.value) })
	return j
}

// rows is a run of the grid's rows.
type rows[T Number] struct {
	grid  *placement
	first int
	rows  [][]T
}

func (r *rows[T]) at(i, j int) float64 { return float64(r.rows[j-r.first][i]) }

func (r *rows[T]) missing(mask []uint64, j int) { classify.Missing(mask, r.rows[j-r.first]) }

func (r *rows[T]) ranker(levels []float64) func(i, j int) int {
	thresholds := make([]classify.Level[T], len(levels))
	for k, value := range levels {
		thresholds[k] = classify.NewLevel[T](value)
	}
	return func(i, j int) int {
		count := rank(thresholds, r.rows[j-r.first][i])
		if count == 0 && math.IsInf(levels[0], -1) {
			return 1 // an open end takes in even a sample of -Inf
		}
		return count
	}
}

func rank[T Number](ascending []classify.Level[T], sample T) int {
	return sort.Search(len(ascending), func(k int) bool { return !ascending[k].Inside(sample) })
}

func (r *rows[T]) tracer(job *job) func(int) strip {
	thresholds := make([]classify.Level[T], len(job.levels))
	for k, level := range job.levels {
		thresholds[k] = classify.NewLevel[T](level.value)
	}
	t := &tile[T]{classic: job.classic}
	across := r.grid.tilesAcross()
	return func(s int) strip {
		for column := range across {
			try := levelRange{0, int32(len(job.levels))}
			if job.active != nil {
				try = job.active[s*across+column]
			}
			if try.first == try.end {
				continue
			}
			t.load(r, column, s)
			if t.findCells(r.grid) {
				t.traceLevels(job.levels[try.first:try.end], thresholds[try.first:try.end])
			}
		}
		return t.take()
	}
}

// traceLevels works outward from the value of one sample, so that of the levels that miss the tile it
// tries only the nearest on each side.
func (t *tile[T]) traceLevels(levels []level, thresholds []classify.Level[T]) {
	y := slices.IndexFunc(t.valid[:], func(cells uint64) bool { return cells != 0 })
	middle := rank(thresholds, t.samples[y*tileSide+bits.TrailingZeros64(t.valid[y])])
	for k := middle; k < len(levels); k++ {
		if above, _ := t.trace(levels[k], thresholds[k]); !above {
			break
		}
	}
	for k := middle - 1; k >= 0; k-- {
		if _, below := t.trace(levels[k], thresholds[k]); !below {
			break
		}
	}
}

// take moves the fragments found so far out of the scratch space.
func (t *tile[T]) take() strip {
	found := slices.Clone(t.found)
	vertices := slices.Clone(t.vertices)
	for k := range found {
		n := len(found[k].vertices)
		found[k].vertices, vertices = vertices[:n], vertices[n:]
	}
	t.found = t.found[:0]
	t.vertices = t.vertices[:0]
	return found
}
