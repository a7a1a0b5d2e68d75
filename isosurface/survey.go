package isosurface

import (
	"context"
	"sync"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/stream"
)

// mask is a plane compared with a level. Each row starts a word, and a row and a word of any value
// follow the last, so that a scan may look ahead.
type mask struct {
	inside  []uint64
	missing []uint64 // the samples that are NaN, if holes is set
	holes   bool
}

// seam is the masks of a plane between two runs of layers. Whichever run needs them first makes them.
type seam struct {
	once  sync.Once
	masks []mask // by level
}

// worker is the scratch space of one goroutine.
type worker struct {
	masks   [2][]mask // of the planes within a run, by turns
	scanner scanner
	slopes  [batchSize]geom.Vec
}

// survey lists the cut edges and cells of the layers from lo up to hi, at every level. Unless lo is
// zero, it goes on from the previous call.
func (s *sweep) survey(ctx context.Context, field slab, lo, hi int) error {
	n := hi - lo
	s.layers = lengthen(s.layers, n*len(s.surfaces))
	for i := range s.surfaces {
		s.surfaces[i].layers = s.layers[i*n:][:n]
	}
	grain := s.grain(n)
	runs := (n + grain - 1) / grain
	s.seams = extend(s.seams, runs+1)
	for _, seam := range s.seams[1:] {
		seam.once = sync.Once{}
	}
	err := stream.ForWorker(ctx, n, grain, len(s.workers), func(w, from, to int) error {
		s.surveyRun(s.workers[w], field, lo, from, to, s.seams[from/grain:])
		return nil
	})
	s.seams[0], s.seams[runs] = s.seams[runs], s.seams[0]
	return err
}

// surveyRun surveys the layers from first+from up to first+to, which lie between two seams.
func (s *sweep) surveyRun(w *worker, field slab, first, from, to int, seams []*seam) {
	atSeam := func(seam *seam, k int) []mask {
		seam.once.Do(func() { s.classify(&seam.masks, field, k) })
		return seam.masks
	}
	var lower, upper []mask
	if first+from > 0 {
		lower = atSeam(seams[0], first+from-1)
	}
	for n := from; n < to; n++ {
		k := first + n
		if n == to-1 {
			upper = atSeam(seams[1], k)
		} else {
			s.classify(&w.masks[n%2], field, k)
			upper = w.masks[n%2]
		}
		if k == 0 {
			lower = upper
		}
		for i := range s.surfaces {
			w.scanner.scan(s, field, &s.surfaces[i], k, &lower[i], &upper[i])
			w.scanner.save(&s.surfaces[i].layers[n])
		}
		lower = upper
	}
}

// classify compares plane k with every level, while it is in the cache.
func (s *sweep) classify(masks *[]mask, field slab, k int) {
	*masks = lengthen(*masks, len(s.surfaces))
	words := s.words*(s.size[1]+1) + 1
	for i, surface := range s.surfaces {
		m := &(*masks)[i]
		cover := s.everyWord()
		if surface.cover != nil {
			cover = surface.cover.plane(k)
		}
		m.inside = stream.Resize(m.inside, words)
		m.holes = field.classify(m.inside, k, cover, surface.level)
		if m.holes || s.geometry.Point != nil {
			m.missing = stream.Resize(m.missing, words)
			field.findMissing(m.missing, k, cover)
		}
		if s.geometry.Point != nil {
			s.findUnplaced(m, k, cover)
		}
	}
}

func (s *shape) everyWord() []span { return []span{{0, s.words * s.size[1]}} }

// findUnplaced marks the samples of a curvilinear grid that have no position as missing.
func (s *sweep) findUnplaced(m *mask, k int, cover []span) {
	for _, words := range cover {
		s.rows(words, func(word, i, j, n int) {
			for b := range n {
				if p := s.geometry.Point(i+b, j, k); !finite(p[0] + p[1] + p[2]) {
					m.missing[word+b/64] |= 1 << (b % 64)
					m.holes = true
				}
			}
		})
	}
}
