// Package lattice builds the grid of a format without names: it calls the dimensions x, y, z, t and
// channel, places them in the file's world coordinates, and applies WITH's spacing, origin and missing.
package lattice

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// The names that a format without names gives.
const (
	SeriesName  = "t"
	ChannelName = "channel"
	ValueName   = "value"
)

// Captions of the channel dimension, where the file says what its channels are.
const (
	Colour    = "colour" // red, green, blue and perhaps alpha
	GreyAlpha = "grey and alpha"
	Component = "component" // of a vector or tensor
	Complex   = "real and imaginary"
)

// MostAxes is far above any format's use, and keeps work on shapes trivial.
const MostAxes = 32

// Use says what an axis runs along.
type Use uint8

// The uses. A layout has at most three spatial axes.
const (
	Spatial Use = iota
	Series
	Channel
)

// Axis is one index of the stored array.
type Axis struct {
	Len int
	Use Use
	// Direction is the move in the world for one step along a spatial axis. Zero means a step of 1
	// along the world axis of the same rank.
	Direction [3]float64
	// Start and Step give the states of a series. A Step of zero means 1.
	Start, Step float64
	// At, on an uneven axis, says how many steps from the start each sample lies.
	At            []float64
	Caption, Unit string
	// Stated keeps an axis of length 1, where the file's rank shows that it is meant.
	Stated bool
	// AlphaHides tells that pixels are MISSING where the last of these channels is zero.
	AlphaHides bool
}

// Channels is an axis of colours or components, as its caption says.
func Channels(n int, caption string) Axis { return Axis{Len: n, Use: Channel, Caption: caption} }

// LooksLikeColour reports whether an array that does not say what its fastest axis is has pixels of three or four bytes.
func LooksLikeColour(kind block.Kind, lengths []int) bool {
	return kind == block.Uint8 && len(lengths) >= 3 && (lengths[0] == 3 || lengths[0] == 4) && min(lengths[1], lengths[2]) > 4
}

// Layout says how a file's samples lie.
type Layout struct {
	Axes   []Axis     // fastest first
	Origin [3]float64 // the position of the first sample
	// Picture puts the first row on top, by making y grow downwards if need be.
	Picture    bool
	Projection *geo.Projection // on whose plane x and y lie, if any
	// Patient names the convention of a scan's world coordinates, if they are known to be a patient's.
	Patient source.Patient
}

// Plain lays out an array that says nothing of its axes, fastest first: x, y, z, then series.
func Plain(lengths ...int) Layout {
	var l Layout
	for i, n := range lengths {
		l.Axes = append(l.Axes, Axis{Len: n})
		if i >= 3 {
			l.Axes[i].Use = Series
		}
	}
	return l
}

// Shape gives the axes' lengths, slowest first.
func (l Layout) Shape() []int {
	var shape []int
	for _, a := range slices.Backward(l.Axes) {
		shape = append(shape, a.Len)
	}
	return shape
}

// Squeeze leaves out the axes of length 1, so that a single slice is an image, and views a source
// that has the layout's shape in the new one. A single point keeps its axes.
func (l Layout) Squeeze(samples data.Source) (Layout, data.Source) {
	return l.without(samples, func(a Axis) bool { return a.Len == 1 && !a.Stated })
}

func (l Layout) without(samples data.Source, unwanted func(Axis) bool) (Layout, data.Source) {
	axes := slices.DeleteFunc(l.directed(), unwanted)
	if len(axes) == len(l.Axes) || len(indicesOf(axes, Spatial)) == 0 {
		return l, samples
	}
	view := block.Permuted{Source: samples, Rank: len(l.Axes)}
	for i, a := range slices.Backward(l.Axes) {
		if !unwanted(a) {
			view.From = append(view.From, len(l.Axes)-1-i)
		}
	}
	l.Axes = axes
	return l, view
}

// Fill completes a file with one variable, whose source has the layout's shape. Axes of length 1 are left out.
func (l Layout) Fill(file *source.File, options source.Options, value source.Var) error {
	solid := l
	samples := value.Source
	l, value.Source = l.Squeeze(samples)
	if err := l.fill(file, options, value); err != nil {
		return err
	}
	if len(file.Grid.Space) == 2 && len(indicesOf(solid.Axes, Spatial)) == 3 {
		slice := &source.File{Path: file.Path}
		solid, value.Source = solid.without(samples, func(a Axis) bool { return a.Len == 1 && !a.Stated && a.Use != Spatial })
		if solid.fill(slice, options, value) == nil { // a slice need not have a sound third direction
			file.Grid.Solid = slice.Grid
		}
	}
	return nil
}

// directed copies the axes, with the default directions filled in.
func (l Layout) directed() []Axis {
	axes := slices.Clone(l.Axes)
	rank := 0
	for i, a := range axes {
		if a.Use == Spatial {
			if a.Direction == [3]float64{} {
				axes[i].Direction[rank] = 1
			}
			rank++
		}
	}
	return axes
}

// File makes a file of one variable, whose source has the layout's shape.
func (l Layout) File(path string, options source.Options, value source.Var) (*source.File, error) {
	file := &source.File{Path: path}
	if err := l.fill(file, options, value); err != nil {
		return nil, err
	}
	return file, nil
}

func (l Layout) fill(file *source.File, options source.Options, value source.Var) (err error) {
	file.Grid, err = l.Grid(file, options)
	if err != nil {
		return err
	}
	value.Name = ValueName
	value.Dims = slices.Clone(file.Grid.Dims)
	file.Grid.Vars = []*source.Var{&value}
	l.locate(file.Grid, options)
	return MarkMissing(file.Path, options, &value)
}

// Grid makes the dimensions, slowest first, and adds to the file's notes.
func (l Layout) Grid(file *source.File, options source.Options) (*source.Grid, error) {
	if len(l.Axes) > MostAxes {
		return nil, diag.Errorf(diag.Pos{File: file.Path}, "the array has %d dimensions, and the limit is %d", len(l.Axes), MostAxes)
	}
	axes := l.directed()
	origin := l.Origin
	oneUnit(axes, &origin)
	l.turnToFace(file, options.Patient, axes, &origin)
	if slices.ContainsFunc(axes, func(a Axis) bool { return a.Caption == Colour && a.Len == 4 && !a.AlphaHides }) {
		file.Note("a colour is made of the first three channels, and the fourth does not make it clear")
	}
	space, err := place(file, axes, origin)
	if err != nil {
		return nil, err
	}
	order := append(slices.Clone(space.axes), indicesOf(axes, Series)...)
	if err := override(file.Path, options, axes, order, len(space.axes)); err != nil {
		return nil, err
	}

	dims := make([]*source.Dim, len(axes))
	grid := &source.Grid{Placement: space.placement(axes)}
	for rank, i := range space.axes {
		dims[i] = axes[i].dim("xyz"[rank : rank+1])
		if l.Picture && rank == 1 && axes[i].Step > 0 {
			dims[i].Coord.Role = data.Downward
		}
		grid.Space = append(grid.Space, dims[i])
	}
	for use, name := range map[Use]string{Series: SeriesName, Channel: ChannelName} {
		for rank, i := range indicesOf(axes, use) {
			dims[i] = axes[i].dim(Numbered(name, rank))
		}
	}
	slices.Reverse(dims)
	grid.Dims = dims
	return grid, nil
}

// Numbered names the dimensions of one use, counted from 0: t, t2, t3.
func Numbered(name string, rank int) string {
	if rank == 0 {
		return name
	}
	return fmt.Sprint(name, rank+1)
}

// locate puts a grid on the earth. Projected positions that WITH has changed are no longer there.
func (l Layout) locate(grid *source.Grid, options source.Options) {
	if l.Projection != nil && len(grid.Space) >= 2 && (l.Projection.Geographic() || options.Spacing == nil && options.Origin == nil) {
		grid.Locate(grid.Space[0], grid.Space[1], l.Projection)
	}
}

func indicesOf(axes []Axis, use Use) (indices []int) {
	for i, a := range axes {
		if a.Use == use {
			indices = append(indices, i)
		}
	}
	return indices
}

func (a Axis) dim(name string) *source.Dim {
	if !finite(a.Start, a.Step) {
		a.Start, a.Step = 0, 1
	}
	a.Step = cmp.Or(a.Step, 1)
	dim := &source.Dim{Name: name, Len: a.Len}
	dim.Coord = &source.Var{
		Quantity:  data.Quantity{Name: name, Caption: a.Caption, Unit: a.Unit},
		Dims:      []*source.Dim{dim},
		Source:    data.Steps{Start: a.Start, Step: a.Step},
		Whole:     block.IsWhole(a.Start, a.Step),
		Auxiliary: true,
	}
	if a.At != nil {
		states := make([]float64, a.Len)
		for i, steps := range a.At {
			states[i] = a.Start + float64(steps*a.Step)
		}
		dim.Coord.Source = data.NewColumn(states)
		dim.Coord.Whole = block.IsWhole(states...)
	}
	return dim
}

// PlaceSeries gives a dimension a start and a step, each from a list that may be empty.
func PlaceSeries(d *source.Dim, start, step []float64) {
	a := Axis{Len: d.Len, Start: cmp.Or(start...), Step: cmp.Or(step...)}
	d.Coord = a.dim(d.Name).Coord
	d.Coord.Dims[0] = d
}

// override applies WITH's spacing and origin to the axes listed in order, the first few of which are spatial.
func override(path string, options source.Options, axes []Axis, order []int, spatial int) error {
	at := diag.Pos{File: path}
	spacing := options.Spacing
	if len(spacing) == 1 {
		spacing = slices.Repeat(spacing, max(spatial, 1))
	}
	for _, given := range []struct {
		name    string
		numbers []float64
	}{{"spacing", spacing}, {"origin", options.Origin}} {
		if n := len(given.numbers); n > len(order) || n > 0 && n < min(spatial, 2) {
			return diag.Errorf(at, "%s has %d numbers, and the data has %d dimensions", given.name, n, len(order)).
				Fix("give one number a dimension, x first")
		}
		if !finite(given.numbers...) {
			return diag.Errorf(at, "%s must hold finite numbers", given.name)
		}
	}
	for rank, step := range spacing {
		if step == 0 {
			return diag.Errorf(at, "a spacing of 0 would put every sample in one place").Fix("give the distance between samples")
		}
		axes[order[rank]].Step, axes[order[rank]].At, axes[order[rank]].Unit = step, nil, ""
	}
	for rank, start := range options.Origin {
		a := &axes[order[rank]]
		a.Start = start
		if a.Step == 0 {
			a.Step = 1
		}
	}
	return nil
}

// MarkMissing turns the values that WITH calls missing into NaN.
func MarkMissing(path string, options source.Options, v *source.Var) error {
	var missing []float64
	for _, text := range options.Missing {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return diag.Errorf(diag.Pos{File: path}, "the missing value %q is not a number, and this file holds only numbers", text)
		}
		missing = append(missing, value)
	}
	v.Source = block.Unpack(v.Source, 1, 0, missing...)
	return nil
}

func finite(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}
