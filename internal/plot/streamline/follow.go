package streamline

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
)

// station is a point with the flow there.
type station struct {
	at, direction geom.Vec
	speed         float64
}

// visit samples the field. It fails outside the box, and where the flow is missing or still.
func (p *placer) visit(at geom.Vec) (station, bool) {
	if !p.contains(at) {
		return station{}, false
	}
	vector, speed, ok := p.field(at)
	if p.flat {
		vector[2] = 0
	}
	// Scaling first keeps the squares of very small and very large vectors in range.
	direction := vector.Times(1 / max(math.Abs(vector[0]), math.Abs(vector[1]), math.Abs(vector[2]))).Unit()
	return station{at, direction, speed}, ok && direction.Finite()
}

// advance takes one step of fourth-order Runge-Kutta. It fails if the flow turns back within the
// step, as it does at a sink.
func (p *placer) advance(from station, h float64) (station, bool) {
	stage := from
	sum := from.direction
	for _, s := range [3]struct{ reach, weight float64 }{{0.5, 2}, {0.5, 2}, {1, 1}} {
		var ok bool
		stage, ok = p.visit(from.at.AddTimes(stage.direction, s.reach*h))
		if !ok || stage.direction.Dot(from.direction) <= 0 {
			return station{}, false
		}
		sum = sum.AddTimes(stage.direction, s.weight)
	}
	return p.visit(from.at.AddTimes(sum, h/6))
}

// try adds the line through a seed, if there is room for one that is long enough.
func (p *placer) try(at geom.Vec) {
	own := len(p.taken.marks)
	if !p.contains(at) || p.taken.near(at, seedRoom*p.spacing, own, 0) {
		return
	}
	seed, ok := p.visit(at)
	if !ok {
		return
	}
	p.taken.add(at, 0)
	ahead, closed := p.follow(seed, 1, own)
	var behind []station
	if !closed {
		behind, _ = p.follow(seed, -1, own)
		slices.Reverse(behind)
	}
	if float64(len(behind)+len(ahead))*stepSize < p.shortest {
		p.taken.truncate(own)
		return
	}
	p.lines = append(p.lines, lineOf(slices.Concat(behind, []station{seed}, ahead), closed))
}

func lineOf(stations []station, closed bool) Line {
	line := Line{Closed: closed}
	for _, s := range stations {
		line.Points = append(line.Points, s.at)
		line.Speeds = append(line.Speeds, s.speed)
	}
	return line
}

// follow goes downstream or, with a sign of -1, upstream. It ends, since a line keeps its distance from
// itself and the box is finite. The line's marks start at own.
func (p *placer) follow(seed station, sign, own int) (path []station, closed bool) {
	h := float64(sign) * stepSize * p.spacing
	for here := seed; ; {
		next, whole := p.advance(here, h)
		if !whole {
			next = p.approach(here, h)
		}
		step := sign * (len(path) + 1)
		if p.taken.near(next.at, nearest*p.spacing, own, step) {
			if sign < 0 {
				return path, false
			}
			rest := p.orbit(here, seed, h)
			for k, s := range rest {
				p.taken.add(s.at, step+k)
			}
			return append(path, rest...), rest != nil
		}
		if next.at != here.at {
			p.taken.add(next.at, step)
			path = append(path, next)
		}
		if !whole || next.at == here.at {
			return path, false
		}
		here = next
	}
}

// approach goes as far as it can of a step that failed, so that lines end neatly at a border.
func (p *placer) approach(here station, h float64) station {
	for range 4 {
		h /= 2
		if next, ok := p.advance(here, h); ok {
			here = next
		}
	}
	return here
}

// orbit returns the rest of the way to the seed, if the next few steps lead right back to it.
func (p *placer) orbit(here, seed station, h float64) (rest []station) {
	for range int(math.Ceil(nearest/stepSize)) + 2 {
		gap := seed.at.Sub(here.at)
		if ahead := gap.Dot(here.direction); ahead > 0 && ahead <= h {
			// The chord of a smooth arc lies midway between the directions at its ends.
			if chord := here.direction.AddTimes(seed.direction, 1).Unit(); gap.Cross(chord).Len() > h/10 {
				return nil
			}
			return append(rest, seed)
		}
		var ok bool
		here, ok = p.advance(here, h)
		if !ok {
			return nil
		}
		rest = append(rest, here)
	}
	return nil
}
