package dicom

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

const (
	// samePlace is the distance, in millimetres, within which two slices are at one position.
	samePlace = 1e-4
	// evenSteps is the share of a step by which a slice may miss its place in an even stack.
	evenSteps = 1e-3
)

func (f frame) orientation() (across, down geom.Vec) {
	if o := f.numbers(imageOrientation, 6); o != nil && geom.Vec(o[:3]).Cross(geom.Vec(o[3:])).Len() > 0.5 {
		return geom.Vec(o[:3]), geom.Vec(o[3:])
	}
	return geom.Vec{1, 0, 0}, geom.Vec{0, 1, 0}
}

// position gives the centre of a frame's first pixel, and whether the file says enough to know it.
func (f frame) position(normal geom.Vec) (at geom.Vec, known bool) {
	p := f.numbers(imagePosition, 3)
	copy(at[:], p)
	if f.index == 0 || f.index < len(f.image.perFrame) && f.image.perFrame[f.index][imagePosition] != "" {
		return at, p != nil
	}
	if offsets := f.numbers(frameOffsets, f.index+1); offsets != nil {
		return at.Add(normal.Times(offsets[f.index] - offsets[0])), p != nil
	}
	return at, false
}

// turn gives the numbers that order the visits to one position, the weightiest first. Files have only some.
func (f frame) turn() []float64 {
	index := 0.0
	if stored := f.attributes[temporalIndex]; len(stored) == 4 {
		index = float64(f.image.order.Uint32([]byte(stored)))
	}
	return []float64{index, f.number(temporalPosition, 0), f.number(acquisition, 0), f.number(echoNumber, 0), f.number(triggerTime, 0)}
}

// slice is a frame in its place.
type slice struct {
	frame
	at    geom.Vec
	depth float64 // along the normal
	turn  []float64
}

// arrange sorts frames by time and then by position, and lays them out over channels, columns, rows, slices and times.
func arrange(file *source.File, frames []frame) (lattice.Layout, error) {
	slices.SortStableFunc(frames, func(a, b frame) int {
		return cmp.Or(cmp.Compare(a.number(temporalPosition, 0), b.number(temporalPosition, 0)),
			cmp.Compare(a.number(instanceNumber, 0), b.number(instanceNumber, 0)))
	})
	across, down := frames[0].orientation()
	normal := across.Cross(down).Unit()
	layout := plane(frames[0])
	stack := make([]slice, len(frames))
	for i, f := range frames {
		at, known := f.position(normal)
		if !known {
			return unplaced(file, layout, frames, normal), nil
		}
		stack[i] = slice{f, at, at.Dot(normal), f.turn()}
	}
	slices.SortStableFunc(stack, func(a, b slice) int { return slices.Compare(a.turn, b.turn) })
	places, err := byPlace(file.Path, stack)
	if err != nil {
		return layout, err
	}
	for z, visits := range places {
		for t, s := range visits {
			frames[t*len(places)+z] = s.frame
		}
	}
	layout.Origin = places[0][0].at
	layout.Picture = len(places) == 1
	layout.Axes = append(layout.Axes, depthAxis(file, places), lattice.Axis{Len: len(places[0]), Use: lattice.Series})
	return layout, nil
}

// byPlace groups slices by ascending depth. Each place must be visited equally often, and keeps the order of its visits.
func byPlace(path string, stack []slice) (places [][]slice, err error) {
	depths := make([]float64, len(stack))
	for i, s := range stack {
		depths[i] = s.depth
	}
	slices.Sort(depths)
	distinct := depths[:1]
	for _, depth := range depths {
		if depth-distinct[len(distinct)-1] > samePlace {
			distinct = append(distinct, depth)
		}
	}
	places = make([][]slice, len(distinct))
	for _, s := range stack {
		i, exact := slices.BinarySearch(distinct, s.depth)
		if !exact {
			i = max(0, i-1)
		}
		places[i] = append(places[i], s)
	}
	byVisits := func(a, b []slice) int { return cmp.Compare(len(a), len(b)) }
	if most, fewest := slices.MaxFunc(places, byVisits), slices.MinFunc(places, byVisits); len(most) != len(fewest) {
		return nil, diag.Errorf(diag.Pos{File: path}, "%d slices lie where %s does, but only %d at another position of the series", len(most), most[0].image.path, len(fewest)).
			Fix("remove the copies, or add the slices that are missing")
	}
	return places, nil
}

// depthAxis runs from the first slice to the last, which is not along their normal if the gantry was tilted.
func depthAxis(file *source.File, places [][]slice) lattice.Axis {
	axis := lattice.Axis{Len: len(places), Unit: "mm"}
	if axis.Len == 1 {
		return axis
	}
	first := places[0][0]
	last := places[axis.Len-1][0]
	steps := float64(axis.Len - 1)
	step := last.at.Sub(first.at).Times(1 / steps)
	at := make([]float64, axis.Len)
	even := true
	astray := 0.0
	for i, visits := range places {
		at[i] = (visits[0].depth - first.depth) / (last.depth - first.depth) * steps
		even = even && math.Abs(at[i]-float64(i)) < evenSteps
		for _, s := range visits {
			astray = max(astray, s.at.Sub(first.at.Add(step.Times(at[i]))).Len())
		}
	}
	axis.Direction = step
	if !even {
		axis.At = at
	}
	if astray > 0.1 {
		file.Notes = append(file.Notes, fmt.Sprintf("the slices do not lie along one line, and are drawn up to %.2g mm from their places", astray))
	}
	return axis
}

// unplaced lays out frames that have no positions: as slices if their spacing is known, and else as a series.
func unplaced(file *source.File, layout lattice.Layout, frames []frame, normal geom.Vec) lattice.Layout {
	f := frames[0]
	depth, series := lattice.Axis{Len: 1}, lattice.Axis{Len: len(frames), Use: lattice.Series}
	switch step := cmp.Or(f.number(sliceSpacing, 0), f.number(sliceThickness, 0)); {
	case f.number(frameTime, 0) > 0:
		series.Step = f.number(frameTime, 0)
		series.Unit = "ms"
	case len(frames) > 1 && len(f.numbers(frameTimes, 0)) == len(frames) && slices.Min(f.numbers(frameTimes, 0)[1:]) > 0:
		series.At = f.numbers(frameTimes, 0) // each is the time since the frame before
		for i := 1; i < len(frames); i++ {
			series.At[i] += series.At[i-1]
		}
		series.Unit = "ms"
	case step != 0 && len(frames) > 1:
		depth = lattice.Axis{Len: len(frames), Direction: normal.Times(step), Unit: "mm"}
		series.Len = 1
		file.Notes = append(file.Notes, "the slices do not all state a position, so they are stacked in the order of their numbers")
	}
	layout.Origin, _ = f.position(normal)
	layout.Axes = append(layout.Axes, depth, series)
	layout.Picture = depth.Len == 1
	return layout
}
