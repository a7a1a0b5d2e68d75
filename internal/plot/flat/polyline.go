package flat

// Labels that are set into lines.

import (
	"math"
	"slices"
	"sort"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// polyline can be entered at any distance along it.
type polyline struct {
	points    []scene.Point
	distances []float64
}

func newPolyline(points []scene.Point) polyline {
	distances := make([]float64, len(points))
	for i := 1; i < len(points); i++ {
		distances[i] = distances[i-1] + distance(points[i-1], points[i])
	}
	return polyline{points, distances}
}

func distance(a, b scene.Point) float64 {
	dx, dy := float64(b.X-a.X), float64(b.Y-a.Y)
	return math.Sqrt(dx*dx + dy*dy)
}

func (t polyline) length() float64 { return t.distances[len(t.distances)-1] }

// at gives the point at a distance, and the index of the next of the polyline's own.
func (t polyline) at(d float64) (scene.Point, int) {
	next := min(max(sort.SearchFloat64s(t.distances, d), 1), len(t.points)-1)
	a, b := t.points[next-1], t.points[next]
	f := float32((d - t.distances[next-1]) / max(t.distances[next]-t.distances[next-1], 1e-9))
	return scene.Point{X: a.X + f*(b.X-a.X), Y: a.Y + f*(b.Y-a.Y)}, next
}

// between gives the part of the polyline between two distances.
func (t polyline) between(from, to float64) []scene.Point {
	first, i := t.at(from)
	last, j := t.at(to)
	return slices.Concat([]scene.Point{first}, t.points[i:max(i, j)], []scene.Point{last})
}

// labelledLine adds a line to a path, and breaks it for a label about every so far, where it is straight
// and there is room.
func (s *canvas) labelledLine(path *scene.Path, line []scene.Point, text scene.Text) {
	const apart, shortest = 420, 70 // points
	t := newPolyline(line)
	from := 0.0
	if t.length() >= shortest && !s.Coarse {
		width := font.Width(text.Text, text.Font) + 5
		stretches := math.Min(math.Ceil(t.length()/apart), 200)
		for i := 0.0; i < stretches && t.length() > 3*width; i++ {
			start := max(from, t.length()*i/stretches)
			if at, end, ok := s.fitLabel(t, start, t.length()*(i+1)/stretches, width, text); ok {
				extend(path, t.between(from, at)...)
				from = end
			}
		}
	}
	if from == 0 {
		extend(path, line...)
		return
	}
	extend(path, t.between(from, t.length())...)
}

// chord gives the distance at which the polyline is first a width away from where it is at another, if it
// strays no further than tolerance from the straight way there.
func (t polyline) chord(from, width, tolerance float64) (to float64, ok bool) {
	a, first := t.at(from)
	for to = from + width; to <= min(from+4*width, t.length()); to += 2 {
		b, last := t.at(to)
		if length := distance(a, b); length >= 0.97*width {
			return to, !slices.ContainsFunc(t.points[first:max(first, last)], func(p scene.Point) bool {
				return math.Abs(float64((p.X-a.X)*(b.Y-a.Y)-(p.Y-a.Y)*(b.X-a.X))) > tolerance*length
			})
		}
	}
	return 0, false
}

// follows reports whether the way from a to b is within 20° of the polyline's course between two distances.
func (t polyline) follows(a, b scene.Point, from, to float64) bool {
	c, _ := t.at(max(from, 0))
	d, _ := t.at(min(to, t.length()))
	return float64((b.X-a.X)*(d.X-c.X)+(b.Y-a.Y)*(d.Y-c.Y)) > 0.94*distance(a, b)*distance(c, d)
}

// fitLabel looks for a place between two distances, from the middle outwards, and sets the label there.
// A rough line will do if there is no smooth stretch. It gives the distances that the label covers.
func (s *canvas) fitLabel(t polyline, from, to, width float64, text scene.Text) (start, end float64, ok bool) {
	const tries, air, smooth, rough = 12, 7, 4, 7
	for try := range 2 * tries {
		tolerance := [...]float64{smooth, rough}[try/tries]
		try := try % tries
		offset := float64((try+1)/2*(try%2*2-1)) / (tries + 1)
		start = from + (to-from-width)*(0.5+offset)
		end, ok = t.chord(start, width, tolerance)
		if !ok || start < from {
			continue
		}
		a, _ := t.at(start)
		b, _ := t.at(end)
		if tolerance == rough && !t.follows(a, b, start-2*width, end+2*width) {
			continue
		}
		if a.X > b.X {
			a, b = b, a
		}
		text.At = scene.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}
		text.Angle = math.Atan2(float64(a.Y-b.Y), float64(b.X-a.X)) * 180 / math.Pi
		if s.room.ClaimRect(typeset.Inflate(typeset.Bounds(&text), air)) {
			if text.Color.A == 0 {
				text.Color = s.ground.ink(text.At)
				text.Halo = palette.Fade(palette.Contrast(text.Color), 0.3)
			}
			s.texts = append(s.texts, &text)
			return start, end, true
		}
	}
	return 0, 0, false
}
