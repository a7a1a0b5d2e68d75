package encode

import (
	"iter"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/transforms"
)

// The geometry of one layer, whatever its axes mean.

// Samples counts the samples of a layer.
func Samples(l *transforms.Layer) int {
	n := 1
	for _, length := range l.Shape {
		n *= length
	}
	return n
}

// Vertices counts those of each of a layer's samples: one, unless they are scanned shapes.
func Vertices(l *transforms.Layer) int {
	return max(1, len(l.Space[0]), len(l.Space[1]), len(l.Space[2]))
}

// Runner is an index axis that runs along one axis of space.
type Runner struct {
	Axis   int       // of space
	States []float64 // they ascend or descend
}

// Runners returns one for each of a layer's index axes, or nil unless each runs along its own axis.
// The axes that are left may be constant, or may vary in any way, as a height does.
func Runners(l *transforms.Layer) []Runner {
	found := make([]Runner, len(l.Shape))
	for axis, columns := range l.Space {
		if len(columns) != 1 {
			continue
		}
		if along := Varying(columns[0]); len(along) == 1 && found[along[0]].States == nil {
			found[along[0]] = Runner{axis, Line(columns[0], along[0])}
		}
	}
	if slices.ContainsFunc(found, func(r Runner) bool { return r.States == nil }) {
		return nil
	}
	return found
}

// Varying lists the index axes along which a column has different samples.
func Varying(c data.Column) (axes []int) {
	for axis, n := range c.Shape() {
		if n > 1 && c.Varies(axis) {
			axes = append(axes, axis)
		}
	}
	return axes
}

// FlatAxis returns an axis on which all of a layer has one coordinate, or −1.
func FlatAxis(l *transforms.Layer) int {
	for axis, columns := range slices.Backward(l.Space[:]) {
		if l.Placement == nil && (columns == nil || len(columns) == 1 && Varying(columns[0]) == nil) {
			return axis
		}
	}
	return -1
}

// Joins counts the joined index axes of a layer.
func Joins(l *transforms.Layer) (n int) {
	for axis := range l.Shape {
		if Joined(l, axis) {
			n++
		}
	}
	return n
}

// Line gives the samples of a column along one index axis, at the start of the others.
func Line(c data.Column, axis int) []float64 {
	return c.Arrange([]int{axis}, c.Shape()[axis:axis+1]).Floats()
}

// Path is a run of joined samples: Count of them, Stride apart from First on.
type Path struct{ First, Stride, Count, Group int }

// Paths lists a layer's paths. A grid has them along its last joined axis. Paths that are parts of one
// outline follow one another, and have one Group.
func Paths(l *transforms.Layer) []Path {
	var paths []Path
	for i := 0; i+1 < len(l.Runs); i++ {
		p := Path{First: l.Runs[i], Stride: 1, Count: l.Runs[i+1] - l.Runs[i], Group: i}
		if l.Groups != nil {
			p.Group = l.Groups[i]
		}
		paths = append(paths, p)
	}
	axis, stride := len(l.Shape)-1, 1
	for ; axis >= 0 && !Joined(l, axis); axis-- {
		stride *= l.Shape[axis]
	}
	if l.Runs != nil || axis < 0 {
		return paths
	}
	for block := 0; block < Samples(l); block += stride * l.Shape[axis] {
		for i := range stride {
			paths = append(paths, Path{First: block + i, Stride: stride, Count: l.Shape[axis], Group: len(paths)})
		}
	}
	return paths
}

// Joined reports whether neighbours along an index axis are connected.
func Joined(l *transforms.Layer, axis int) bool { return axis < len(l.Joined) && l.Joined[axis] }

// Links yields each pair of samples that follow one another on a path.
func Links(l *transforms.Layer) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for _, p := range Paths(l) {
			for k := 1; k < p.Count; k++ {
				if !yield(p.First+(k-1)*p.Stride, p.First+k*p.Stride) {
					return
				}
			}
		}
	}
}

// Rework returns a copy of a layer in memory, with each of its columns changed alike.
func Rework(l *transforms.Layer, change func(data.Column) data.Column) (*transforms.Layer, error) {
	changed := *l
	changed.Values = make([]transforms.Value, len(l.Values))
	for i, v := range l.Values {
		column, err := l.Load(v)
		if err != nil {
			return nil, err
		}
		changed.Values[i] = transforms.Value{Atom: v.Atom, Source: change(column)}
	}
	for axis, columns := range l.Space {
		changed.Space[axis] = nil
		for _, c := range columns {
			c = change(c)
			changed.Space[axis] = append(changed.Space[axis], c)
			changed.Shape = c.Shape()
		}
	}
	return &changed, nil
}

// Squeezed returns a grid without its index axes of length 1. One axis always stays.
func Squeezed(l *transforms.Layer) (*transforms.Layer, error) {
	if len(l.Shape) == 1 || !slices.Contains(l.Shape, 1) {
		return l, nil
	}
	var kept, shape []int
	squeezed := *l
	squeezed.Joined = nil
	for axis, n := range l.Shape {
		if n > 1 || axis == len(l.Shape)-1 && kept == nil {
			kept = append(kept, axis)
			shape = append(shape, n)
			squeezed.Joined = append(squeezed.Joined, Joined(l, axis))
		}
	}
	return Rework(&squeezed, func(c data.Column) data.Column { return c.Arrange(kept, shape) })
}
