// Package contour finds the contour lines and filled bands of a two-dimensional field.
//
// A [Field] is a slice of samples, of any native type, and the [Grid] that places them. It gives
// joined [Lines] and [Band] polygons, and [Field.Indexed] makes each further level cost in proportion
// to its output. [ReadLines] and [ReadPieces] take the rows from a reader instead.
//
// A sample is inside a level if it is greater than it. A cell with a NaN corner emits nothing. There
// is one vertex for each cut edge, placed by linear interpolation; where the level equals a sample,
// coincident vertices and segments of zero length stay. The result is the same for any number of
// threads, from a slice or a reader, and with or without an index.
package contour

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface/internal/spanspace"
)

// Number is a native sample type. Samples are compared with levels as exact numbers.
type Number interface {
	~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64 | ~float32 | ~float64
}

// Method says how to resolve a saddle: a cell whose two inside corners lie on a diagonal.
type Method int

const (
	// Bilinear connects the inside corners if the bilinear interpolant does.
	Bilinear Method = iota
	// Classic always separates them.
	Classic
)

// Options says what to find.
type Options struct {
	// Levels may come in any order for lines. For bands they must ascend strictly, and -Inf or +Inf
	// leaves that end open. An infinite level has no lines.
	Levels []float64
	Method Method
}

func (o Options) check() error {
	if o.Method != Bilinear && o.Method != Classic {
		return fmt.Errorf("contour: unknown method %d", o.Method)
	}
	for i, level := range o.Levels {
		if math.IsNaN(level) {
			return fmt.Errorf("contour: level %d is NaN", i)
		}
	}
	return nil
}

// Paths is a list of point sequences in one buffer.
type Paths struct {
	XY     []float64 // x, y, x, y, … in data coordinates
	Starts []int     // path i has the points from Starts[i] up to Starts[i+1]
}

// Len is the number of paths.
func (p Paths) Len() int { return max(len(p.Starts)-1, 0) }

// Path is the part of XY that holds path i.
func (p Paths) Path(i int) []float64 {
	return p.XY[2*p.Starts[i] : 2*p.Starts[i+1] : 2*p.Starts[i+1]]
}

// Lines are the contours of one level. With x to the right and y up, each has the higher values on
// its left, so a ring runs anticlockwise around a peak.
type Lines struct {
	Level float64
	Paths
	// Closed tells the rings, whose last point repeats the first, from the lines that end at the
	// grid's border or at missing samples.
	Closed []bool
}

// Band is the region where Lower < value ≤ Upper. Its paths are rings, whose last point repeats the
// first. With x to the right and y up, outer rings run anticlockwise and holes clockwise.
type Band struct {
	Lower, Upper float64
	Paths
	// Polygons groups the rings: polygon i has the outer ring Polygons[i], and the rings after that,
	// up to Polygons[i+1], are its holes.
	Polygons []int
}

// Field is samples on a grid or a mesh. It is safe for concurrent use.
type Field struct {
	grid    *placement
	samples sampler
	index   *spanspace.Index // nil unless Indexed
	mesh    *meshField       // in place of all the rest
}

// NewField takes samples row after row. It copies neither them nor the grid's slices, which must not
// change while the field is in use.
func NewField[T Number](samples []T, grid Grid) (*Field, error) {
	if err := grid.check(); err != nil {
		return nil, err
	}
	if len(samples) != grid.Size[0]*grid.Size[1] {
		return nil, fmt.Errorf("contour: %d samples do not fit a grid of %d by %d", len(samples), grid.Size[0], grid.Size[1])
	}
	all := &rows[T]{grid: newPlacement(grid), rows: make([][]T, grid.Size[1])}
	for j := range all.rows {
		all.rows[j] = samples[j*grid.Size[0]:][:grid.Size[0]]
	}
	return &Field{grid: all.grid, samples: all}, nil
}

// Lines returns the joined contours of each level, in the order of the levels.
func (f *Field) Lines(ctx context.Context, opts Options) ([]Lines, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	if f.mesh != nil {
		return f.mesh.lines(ctx, opts.Levels)
	}
	strips, err := f.trace(ctx, opts)
	if err != nil {
		return nil, err
	}
	return joinLines(ctx, f.grid, opts.Levels, strips)
}

// Pieces yields the contours as they are found, a strip of rows at a time, and keeps none of them.
// A line that leaves its strip ends there, and goes on from exactly that point in another piece.
// No piece is empty. An error is the last thing yielded. On a mesh, each level is one piece.
func (f *Field) Pieces(ctx context.Context, opts Options) iter.Seq2[Lines, error] {
	if f.mesh != nil {
		return func(yield func(Lines, error) bool) {
			for _, level := range opts.Levels {
				found, err := f.Lines(ctx, Options{Levels: []float64{level}, Method: opts.Method})
				if err != nil {
					yield(Lines{}, err)
				}
				if err != nil || found[0].Len() > 0 && !yield(found[0], nil) {
					return
				}
			}
		}
	}
	return pieces(ctx, f.grid, opts, func(emit func(strip) error) error {
		job := f.job(opts)
		return stream.Ordered(ctx, f.grid.strips(), 0,
			func(s int) (strip, error) { return f.samples.tracer(job)(s), nil },
			func(_ int, s strip) error { return emit(s) })
	})
}

// trace finds the fragments of every strip.
func (f *Field) trace(ctx context.Context, opts Options) ([]strip, error) {
	return traceStrips(ctx, f.samples, f.job(opts), 0, f.grid.strips())
}

// traceStrips traces the strips from first up to end, in parallel.
func traceStrips(ctx context.Context, samples sampler, job *job, first, end int) ([]strip, error) {
	strips := make([]strip, end-first)
	err := stream.ForWith(ctx, len(strips), 1,
		func() func(int) strip { return samples.tracer(job) },
		func(trace func(int) strip, s, _ int) error {
			strips[s] = trace(first + s)
			return nil
		})
	return strips, err
}

var errStopped = errors.New("the consumer has stopped")

// pieces joins each strip that produce emits, on its own.
func pieces(ctx context.Context, grid *placement, opts Options, produce func(emit func(strip) error) error) iter.Seq2[Lines, error] {
	return func(yield func(Lines, error) bool) {
		emit := func(s strip) error {
			levels, err := joinLines(ctx, grid, opts.Levels, []strip{s})
			for _, lines := range levels {
				if lines.Len() > 0 && !yield(lines, nil) {
					return errStopped
				}
			}
			return err
		}
		err := opts.check()
		if err == nil {
			err = produce(emit)
		}
		if err != nil && !errors.Is(err, errStopped) {
			yield(Lines{}, err)
		}
	}
}
