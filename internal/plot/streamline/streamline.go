// Package streamline places evenly spaced streamlines in two or three dimensions, by the method of
// Jobard and Lefer (1997): each line is followed both ways until it comes too near another, and new
// lines start at one spacing from the finished ones.
//
// Distances must mean the same in every direction, so work in pixels or in the scene's own space, not
// in data units. The same field and options always give the same lines.
package streamline

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
)

// Field gives the flow at a point. Only the direction of the vector counts; the speed is carried to
// the lines as it is. Where the field is missing, ok is false.
type Field func(p geom.Vec) (vector geom.Vec, speed float64, ok bool)

// Options bounds the lines and sets their density.
type Options struct {
	Min, Max geom.Vec // a box; if it is flat in z, the lines keep to that plane
	Spacing  float64  // between neighbours where they start; they may close in to half of it

	starts []geom.Vec // where Focus found the flow, the fastest first
}

// Line is a streamline. Its points follow the flow, a fifth of the spacing apart or, at its ends, less.
type Line struct {
	Points []geom.Vec
	Speeds []float64 // at each point
	Closed bool      // it is an orbit, and its last point repeats the first
}

// These are in units of the spacing.
const (
	stepSize  = 0.2
	nearest   = 0.5  // to which a line may come to another, or to itself
	seedRoom  = 0.99 // that a seed needs; less than 1, for it lies just that far from its parent
	minLength = 1.5  // below which a line is only clutter
	maxCells  = 1 << 22
)

// Place fills the box with streamlines. Regions that missing values cut off get theirs too.
func Place(ctx context.Context, field Field, opts Options) ([]Line, error) {
	size := opts.Max.Sub(opts.Min)
	cells := 1.0
	for _, side := range size {
		cells *= math.Floor(side/opts.Spacing) + 1
		if !(side >= 0 && opts.Spacing > 0 && cells <= maxCells) {
			return nil, fmt.Errorf("streamlines cannot fill a box of size %g at a spacing of %g", size, opts.Spacing)
		}
	}
	p := &placer{field: field, box: box{opts.Min, opts.Max}, spacing: opts.Spacing, flat: size[2] == 0, taken: newCrowd(opts)}
	p.shortest = 3 * minLength // what is left of noise makes short lines
	if opts.starts == nil {
		p.shortest = minLength
		opts.starts = slices.AppendSeq([]geom.Vec{opts.Min.AddTimes(size, 0.5)}, p.taken.centres())
	}
	for _, seed := range opts.starts {
		if err := p.spread(ctx, seed); err != nil {
			return nil, err
		}
	}
	return p.lines, nil
}

type placer struct {
	box
	spacing  float64
	shortest float64 // line, in spacings
	field    Field
	flat     bool
	taken    *crowd
	lines    []Line
}

// spread tries a seed, and then seeds beside every line that comes of it.
func (p *placer) spread(ctx context.Context, seed geom.Vec) error {
	next := len(p.lines)
	for p.try(seed); next < len(p.lines); next++ {
		points := p.lines[next].Points
		for k := 1; k < len(points); k += 2 {
			if err := ctx.Err(); err != nil {
				return err
			}
			for _, side := range p.sides(points[k].Sub(points[k-1])) {
				p.try(points[k].AddTimes(side, p.spacing))
				p.try(points[k].AddTimes(side, -p.spacing))
			}
		}
	}
	return ctx.Err()
}

// sides returns unit vectors across a direction: one in the plane, and three in space, which with
// their opposites make a hexagon.
func (p *placer) sides(direction geom.Vec) []geom.Vec {
	helper := geom.Vec{0, 0, 1}
	if math.Abs(direction[2]) > math.Hypot(direction[0], direction[1]) {
		helper = geom.Vec{1, 0, 0}
	}
	a := direction.Cross(helper).Unit()
	if p.flat {
		return []geom.Vec{a}
	}
	b := direction.Cross(a).Unit().Times(math.Sqrt(3) / 2)
	return []geom.Vec{a, b.AddTimes(a, 0.5), b.AddTimes(a, -0.5)}
}
