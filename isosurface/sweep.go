package isosurface

// The method. Layer k is the cells between planes k-1 and k; layer 0 has none.
//
//  1. Survey, in parallel over runs of layers: compare each plane with the level once, into a bit mask,
//     scan pairs of masks, 64 cells a word, for the lists of cut edges and of cut cells' cases, and
//     interpolate each listed edge.
//  2. Sum the lengths of those lists, and allocate the output once.
//  3. Fill, in parallel over layers: place each edge's vertex, and expand each case into triangles.
//
// A layer's vertices are in this order: on its z edges, inside its cells, on the x edges of its upper
// plane, and on the y edges there; each group row by row. The numbers of a cell's vertices thus follow
// from running counts, and a layer's triangles use one unbroken range of vertices. None of it depends
// on how layers are shared among workers or slabs.

import (
	"context"
	"errors"
	"iter"
	"sync"

	"github.com/avid/avid/internal/stream"
)

// slabBytes is about how much is read at a time: enough to share among workers, and little enough to
// be still in the cache when its edges are interpolated.
const slabBytes = 256 << 10

// sweep is one extraction.
type sweep struct {
	shape
	*memory
	geometry geometry
	samples  Samples
	options  Options
	surfaces []surface
	step     int    // planes that each slab adds
	between  [2]int // the planes whose layers are emitted
}

// surface is the state of a sweep at one level.
type surface struct {
	level  float64
	cover  *cover  // the words worth a look; nil for all
	layers []layer // of the slab in hand
	top    census  // of the last plane that has been laid out
}

// memory is the working space of a sweep, which later ones reuse.
type memory struct {
	workers []*worker
	seams   []*seam
	layers  []layer
	buffers []Mesh // that pieces are views of
}

var memories = sync.Pool{New: func() any { return new(memory) }}

func newSweep(grid Grid, samples Samples, options Options) (*sweep, error) {
	if samples == nil {
		return nil, errors.New("isosurface: there are no samples")
	}
	size, err := newShape(grid.Size)
	if err != nil {
		return nil, err
	}
	s := &sweep{shape: size, samples: samples, options: options, between: [2]int{0, size.size[2]}}
	if err := errors.Join(options.check(), samples.check(&size)); err != nil {
		return nil, err
	}
	bytes := samples.sampleBytes()
	if options.Values != nil {
		if err := options.Values.check(&size); err != nil {
			return nil, err
		}
		bytes += options.Values.sampleBytes()
	}
	if !s.flat() {
		s.geometry, err = newGeometry(grid)
		if err != nil {
			return nil, err
		}
		s.step = max(slabBytes/bytes/s.planeSize(), min(stream.Workers(), 8))
	}
	s.memory = memories.Get().(*memory)
	s.workers = extend(s.workers, stream.Workers())
	s.surfaces = make([]surface, len(options.Levels))
	for i, level := range options.Levels {
		s.surfaces[i].level = level
		if index, ok := samples.(interface{ cover(float64) *cover }); ok && !s.flat() {
			s.surfaces[i].cover = index.cover(level)
		}
	}
	return s, nil
}

// narrow restricts a sweep to the layers between two planes. It takes in one more plane on either side,
// on which the normals and the holes at the seams depend.
func (s *sweep) narrow(first, last int) {
	before, end := max(first-1, 0), min(last+2, s.size[2])
	if before == 0 && end == s.size[2] || s.flat() {
		s.between = [2]int{first, last}
		return
	}
	s.before, s.after, s.size[2] = before, s.size[2]-end, end-before
	s.between = [2]int{first - before, last - before}
	if point := s.geometry.Point; point != nil {
		s.geometry.Point = func(i, j, k int) [3]float64 { return point(i, j, before+k) }
	} else {
		s.geometry.Axes[2] = s.geometry.Axes[2][before:end]
	}
	for i := range s.surfaces {
		s.surfaces[i].cover = nil // it numbers all the planes
	}
}

func (s *sweep) release() { memories.Put(s.memory) }

// extend makes a list at least n long.
func extend[T any](list []*T, n int) []*T {
	for len(list) < n {
		list = append(list, new(T))
	}
	return list
}

// lengthen is extend for a list of values. It keeps those that there are, with their buffers.
func lengthen[T any](list []T, n int) []T {
	return append(list, make([]T, max(n-len(list), 0))...)
}

// resident returns all the planes of the field and of any second one, if they are in memory.
func (s *sweep) resident() (field, values slab, ok bool) {
	if s.flat() {
		return nil, nil, false
	}
	field, ok = s.samples.resident(&s.shape)
	if ok && s.options.Values != nil {
		values, ok = s.options.Values.resident(&s.shape)
	}
	return field, values, ok
}

// whole extracts all layers as one slab, into meshes of exactly the right size.
func (s *sweep) whole(ctx context.Context, field, values slab, meshes []Mesh) error {
	if err := s.survey(ctx, field, 0, s.size[2]); err != nil {
		return err
	}
	return s.fill(ctx, field, values, meshes, false)
}

// stream extracts slab by slab, and emits each layer's pieces.
func (s *sweep) stream(ctx context.Context, emit func(Piece) error) error {
	if s.flat() {
		return ctx.Err()
	}
	margin := 0 // planes needed on either side of a layer
	if s.options.Normals {
		margin = 1
	}
	overlap := 1 + 2*margin
	nextValues, stop := iter.Pull2(s.valueSlabs(ctx, overlap))
	defer stop()
	s.buffers = lengthen(s.buffers, len(s.surfaces))
	done := 0
	return s.samples.slide(ctx, &s.shape, s.step, overlap, func(field slab) error {
		values, err, _ := nextValues()
		lo, hi := done, field.end()
		if hi < s.size[2] {
			hi -= margin
		}
		if err != nil || lo == hi {
			return err
		}
		done = hi
		if err := s.survey(ctx, field, lo, hi); err != nil {
			return err
		}
		if err := s.fill(ctx, field, values, s.buffers, true); err != nil {
			return err
		}
		return s.emitPieces(ctx, hi-lo, emit)
	})
}

// valueSlabs yields the slabs of the second field, if any, in step with those of the first.
func (s *sweep) valueSlabs(ctx context.Context, overlap int) iter.Seq2[slab, error] {
	return func(yield func(slab, error) bool) {
		if s.options.Values == nil {
			return
		}
		err := s.options.Values.slide(ctx, &s.shape, s.step, overlap, func(values slab) error { return proceed(yield(values, nil)) })
		if err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}

func (s *sweep) emitPieces(ctx context.Context, layers int, emit func(Piece) error) error {
	for n := range layers {
		for i, surface := range s.surfaces {
			l := &surface.layers[n]
			mesh := &s.buffers[i]
			if l.k <= s.between[0] || l.k > s.between[1] || l.below.vertices()+l.vertices() == 0 {
				continue
			}
			piece := Piece{Mesh: mesh.vertices(l.vertex-l.below.vertices(), l.vertex+l.vertices()), Surface: i}
			piece.Triangles = mesh.Triangles[l.corner : l.corner+l.corners : l.corner+l.corners]
			if l.k > 1 { // no piece comes before layer 1
				piece.Shared = l.below.vertices()
			}
			if err := emit(piece); err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// grain is how many layers a worker takes at a time: few enough to even out the load, and to notice
// soon that the context has ended.
func (s *sweep) grain(layers int) int {
	return max(1, min(layers/(8*len(s.workers)), 1<<24/s.planeSize()))
}
