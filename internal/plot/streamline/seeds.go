package streamline

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
)

// mostSeeds bounds the lines of Trace.
const mostSeeds = 5000

// Trace gives the line through each seed that lies in the flow, upstream and down, however near it comes to others.
// Of very many seeds it takes an even spread. The remark, unless empty, tells of those that start no line.
func Trace(ctx context.Context, field Field, opts Options, seeds []geom.Vec) (lines []Line, remark string, err error) {
	const steps = 500 // along the box's diagonal
	size := opts.Max.Sub(opts.Min)
	p := &placer{field: field, box: box{opts.Min, opts.Max}, flat: size[2] == 0}
	h := size.Len() / steps
	taken := min(len(seeds), mostSeeds)
	for i := range taken {
		if err := ctx.Err(); err != nil {
			return nil, "", err
		}
		seed, ok := p.visit(seeds[i*len(seeds)/taken])
		if !ok {
			continue
		}
		ahead, closed := p.run(seed, h, 6*steps)
		var behind []station
		if !closed {
			behind, _ = p.run(seed, -h, 6*steps)
			slices.Reverse(behind)
		}
		if len(behind)+len(ahead) > 0 {
			lines = append(lines, lineOf(slices.Concat(behind, []station{seed}, ahead), closed))
		}
	}
	switch {
	case taken < len(seeds):
		remark = fmt.Sprintf("only %d of the %d seeds are taken, and they start %d streamlines", taken, len(seeds), len(lines))
	case len(lines) < taken || taken == 0:
		remark = fmt.Sprintf("%d of the %d seeds start a streamline; a seed has to lie in the flow, and within the axes", len(lines), taken)
	}
	return lines, remark, nil
}

// run follows the flow for at most so many steps, or until it is back at the seed.
func (p *placer) run(seed station, h float64, most int) (path []station, closed bool) {
	for here := seed; len(path) < most; {
		next, whole := p.advance(here, h)
		if !whole {
			next = p.approach(here, h)
		}
		if next.at.Sub(here.at).Len() < math.Abs(h)/32 {
			break
		}
		path = append(path, next)
		gap := seed.at.Sub(next.at)
		if ahead := gap.Dot(next.direction); ahead > 0 && gap.Len() <= h && gap.Cross(next.direction.Add(seed.direction).Unit()).Len() < h/10 {
			return append(path, seed), true
		}
		here = next
	}
	return path, false
}

// Focus narrows the lines of a solid box to where the flow is, if that is a small part of it, as a vessel is of a
// scan. Slow flow counts as none if it is noise; floor is then the speed at which lines end. The field has so many samples.
func Focus(field Field, opts Options, samples int) (_ Field, _ Options, floor float64) {
	const probes, smallPart, slow, across, finest = 40_000, 0.15, 0.12, 9, 12
	size := opts.Max.Sub(opts.Min)
	p := &placer{field: field, box: box{opts.Min, opts.Max}}
	var found []station
	for i := range probes {
		// Roberts' sequence is even, and lines up with no grid.
		at := opts.Min
		for k, stride := range [3]float64{0.8191725133961645, 0.6710436067037893, 0.5497004779019703} {
			at[k] += size[k] * math.Mod(0.5+float64(i)*stride, 1)
		}
		if s, ok := p.visit(at); ok {
			found = append(found, s)
		}
	}
	if len(found) == 0 {
		return field, opts, 0
	}
	slices.SortStableFunc(found, func(a, b station) int { return cmp.Compare(b.speed, a.speed) })
	each := size[0] * size[1] * size[2] / probes // the volume that a probe stands for
	limit := slow * found[len(found)/1000].speed
	fast := slices.IndexFunc(found, func(s station) bool { return s.speed < limit })
	if fast > 0 && fast < smallPart*probes && p.isNoise(found[fast:], math.Cbrt(each*float64(len(found))/float64(samples))) {
		floor = limit
		found = found[:fast]
	}
	if len(found) >= smallPart*probes {
		return field, opts, 0
	}
	opts.Spacing = min(max(math.Cbrt(each*float64(len(found)))/across, opts.Spacing/finest), opts.Spacing)
	for _, s := range found {
		opts.starts = append(opts.starts, s.at)
	}
	return func(at geom.Vec) (geom.Vec, float64, bool) {
		vector, speed, ok := field(at)
		return vector, speed, ok && speed >= floor
	}, opts, floor
}

// isNoise reports whether the directions at some places say little of those two samples away.
func (p *placer) isNoise(places []station, pitch float64) bool {
	const tried, least = 1000, 0.6
	var agreement, pairs float64
	for i := 0; i < len(places); i += len(places)/tried + 1 {
		if beside, ok := p.visit(places[i].at.AddTimes(geom.Vec{1, 1, 1}, 1.2*pitch)); ok {
			agreement += beside.direction.Dot(places[i].direction)
			pairs++
		}
	}
	return agreement < least*pairs
}
