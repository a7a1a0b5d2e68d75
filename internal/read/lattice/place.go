package lattice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/source"
)

// negligibleTilt is the sine of an angle that is only the rounding of a header's numbers.
const negligibleTilt = 1e-6

// space is an index-to-world map, split into a coordinate along each axis and what is left over.
type space struct {
	axes []int // the spatial axes, in the order of the world axes that they most nearly follow
	// tilt[i][k] is the move along world axis i for a unit of coordinate k.
	tilt    [3][3]float64
	oblique bool
}

// place sets the Start and Step of the spatial axes. Each takes its sign and its start from the world
// axis that it most nearly follows, and its step is the true distance between samples.
func place(file *source.File, axes []Axis, origin [3]float64) (space, error) {
	s := space{axes: indicesOf(axes, Spatial)}
	var directions [][3]float64
	for _, i := range s.axes {
		d := axes[i].Direction
		if !finite(length(d), length(origin)) || length(d) == 0 {
			return s, source.Damaged(file.Path, "its spacing or origin is not a finite number")
		}
		directions = append(directions, d)
	}
	worlds, ok := nearestWorldAxes(directions)
	if !ok || flat(directions) {
		return s, source.Damaged(file.Path, "its axes do not point in different directions")
	}
	worldOf := map[int]int{}
	for k, i := range s.axes {
		worldOf[i] = worlds[k]
	}
	slices.SortFunc(s.axes, func(a, b int) int { return cmp.Compare(worldOf[a], worldOf[b]) })
	slices.Sort(worlds)

	leavesPlane := false
	for k, i := range s.axes {
		a := &axes[i]
		a.Start, a.Step = origin[worlds[k]], math.Copysign(length(a.Direction), a.Direction[worlds[k]])
		for world, move := range a.Direction {
			row := slices.Index(worlds, world)
			share := move / a.Step
			if row != k && math.Abs(share) > negligibleTilt {
				s.oblique, leavesPlane = true, leavesPlane || row < 0
			}
			if row >= 0 {
				s.tilt[row][k] = share
			}
		}
	}
	if leavesPlane {
		s.oblique = false
		file.Notes = append(file.Notes, "the slice is tilted in space, so x and y are distances within it")
	}
	return s, nil
}

// placement maps the axes' coordinates to true positions, or is nil if they are those already.
func (s space) placement(axes []Axis) *data.Affine {
	if !s.oblique {
		return nil
	}
	m := &data.Affine{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}
	for row, i := range s.axes {
		m[row][3] = axes[i].Start
		for k, j := range s.axes {
			m[row][k] = s.tilt[row][k]
			m[row][3] -= float64(s.tilt[row][k] * axes[j].Start)
		}
	}
	return m
}

// nearestWorldAxes gives each direction a world axis of its own, so that the product of the cosines
// between them is greatest. It fails if the directions span too little of space.
func nearestWorldAxes(directions [][3]float64) (worlds []int, ok bool) {
	best := 0.0
	for _, order := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		fit := 1.0
		for k, d := range directions {
			fit *= math.Abs(d[order[k]]) / length(d)
		}
		if fit > best {
			best = fit
			worlds = order[:len(directions)]
		}
	}
	return worlds, best > 0
}

// flat reports whether two directions lie along one line, or three in one plane.
func flat(directions [][3]float64) bool {
	if len(directions) < 2 {
		return false
	}
	unit := func(i int) geom.Vec { return geom.Vec(directions[i]).Times(1 / length(directions[i])) }
	normal := unit(0).Cross(unit(1))
	if len(directions) == 2 {
		return length(normal) < negligibleTilt
	}
	return math.Abs(normal.Dot(unit(2))) < negligibleTilt
}

func length(v [3]float64) float64 { return math.Hypot(math.Hypot(v[0], v[1]), v[2]) }

// stretch multiplies one of the world's coordinates.
func stretch(axes []Axis, origin *[3]float64, world int, factor float64) {
	origin[world] = origin[world]*factor + 0 // the sum turns −0 into 0
	for i := range axes {
		axes[i].Direction[world] *= factor
	}
}

// oneUnit converts lengths along y and z to the unit of x, so that shapes keep their proportions.
func oneUnit(axes []Axis, origin *[3]float64) {
	spatial := indicesOf(axes, Spatial)
	for world, i := range spatial {
		own := axes[i].Unit
		wanted := axes[spatial[0]].Unit
		if factor, offset, ok := units.Convert(own, wanted); ok && offset == 0 && own != "" && wanted != "" && own != wanted {
			stretch(axes, origin, world, factor)
			axes[i].Unit = wanted
		}
	}
}

// turnToFace mirrors a scan into the convention of those that it is shown with, and tells the file which it now has.
func (l Layout) turnToFace(file *source.File, wanted source.Patient, axes []Axis, origin *[3]float64) {
	if l.Patient == "" {
		return
	}
	file.Patient = cmp.Or(wanted, l.Patient)
	if file.Patient == l.Patient {
		return
	}
	for world := range origin {
		if file.Patient[world] != l.Patient[world] {
			stretch(axes, origin, world, -1)
		}
	}
	note := fmt.Sprintf("its positions are turned from %s to %s, as the scan before it has them", l.Patient, wanted)
	if slices.ContainsFunc(axes, func(a Axis) bool { return a.Caption == Component && a.Len > 1 }) {
		note += "; the components of its values are as stored"
	}
	file.Note(note)
}
