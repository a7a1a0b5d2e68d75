// Package npy reads NumPy's .npy arrays and .npz archives. An array of numbers is a grid whose last
// index is x, and records are a table.
package npy

import (
	"bytes"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// Format reads .npy.
var Format = source.Format{
	Name:       "npy",
	Extensions: []string{".npy"},
	Match:      func(_ string, head []byte) bool { return bytes.HasPrefix(head, []byte(signature)) },
	Open:       block.Reader(read).Open,
}

// array is a header, and the content that it starts.
type array struct {
	*header
	name    string
	content func() (*block.Content, error)
}

func read(content *block.Content, options source.Options) (*source.File, error) {
	h, err := readHeader(content.Path, content.Reader(0))
	if err == nil {
		err = content.Need(h.end())
	}
	if err != nil {
		return nil, err
	}
	return array{header: h, content: func() (*block.Content, error) { return content, nil }}.file(options)
}

// file reads an array that stands alone.
func (a array) file(options source.Options) (*source.File, error) {
	if a.count() == 0 {
		return nil, diag.Errorf(diag.Pos{File: a.path}, "the array is empty: its shape is %v", a.shape)
	}
	if !a.numeric() {
		return table(a.path, []array{a}, options)
	}
	file, err := a.layout().File(a.path, options, a.variable())
	if err == nil {
		file.Grid.Vars[0].Name = a.name
		lattice.NameVariables(file.Grid, file.Grid.Vars[0])
	}
	return file, err
}

// layout takes rows of bytes for a picture, with row 0 on top, and in threes or fours for a colour one, as matplotlib does.
func (a array) layout() lattice.Layout {
	lengths := slices.Clone(a.shape)
	f := a.fields[0]
	slices.Reverse(lengths)
	layout := lattice.Plain(lengths...)
	switch {
	case f.class == 'c':
		layout.Axes = slices.Insert(layout.Axes, 0, lattice.Channels(2, lattice.Complex))
	case f.class == 'u' && lattice.LooksLikeColour(f.sample.Kind, lengths):
		layout.Axes[0] = lattice.Channels(lengths[0], lattice.Colour) // any axes after the rows are series
		layout.Picture = true
	case f.class == 'f' && (len(lengths) == 3 || len(lengths) == 4) && lengths[0] == len(lengths)-1 && slices.Min(lengths[1:]) > 8:
		layout = lattice.Plain(lengths[1:]...) // a vector at each point
		layout.Axes = slices.Insert(layout.Axes, 0, lattice.Channels(lengths[0], lattice.Component))
	case len(lengths) == 2 && (f.class == 'u' || f.class == 'b') && f.size == 1:
		layout.Picture = min(lengths[0], lengths[1]) > 8
	}
	return layout
}

func (a array) variable() source.Var {
	f := a.fields[0]
	return source.Var{Quantity: f.quantity(a.name), Source: a, Whole: f.whole()}
}

// Read reads a box of an array of numbers. The parts of complex ones lie along a last axis.
func (a array) Read(start, count []int) (data.Column, error) {
	content, err := a.content()
	if err != nil {
		return data.Column{}, err
	}
	f := a.fields[0]
	stored := block.Block{Content: content, Offset: a.offset, Sample: f.sample, Shape: slices.Clone(a.shape)}
	from := make([]int, len(start))
	for i := range from {
		from[i] = i
	}
	if a.fortran {
		slices.Reverse(stored.Shape)
		slices.Reverse(from[:len(a.shape)])
	}
	if f.class == 'c' {
		stored.Shape = append(stored.Shape, 2)
	}
	box, err := block.Permuted{Source: stored, Rank: len(from), From: from}.Read(start, count)
	if err != nil {
		return box, err
	}
	return f.decode(box), nil
}

// ticks gives the seconds in NumPy's units of time, as a fraction so that small ones divide exactly.
var ticks = map[string][2]float64{
	"W": {604800, 1}, "D": {86400, 1}, "h": {3600, 1}, "m": {60, 1}, "s": {1, 1}, "ms": {1, 1e3}, "us": {1, 1e6}, "ns": {1, 1e9},
}

// months gives the length of the units that vary.
var months = map[string]int{"Y": 12, "M": 1}

func (f field) dated() bool {
	return f.class == 'M' && (ticks[f.tick] != [2]float64{} || months[f.tick] != 0)
}

func (f field) whole() bool { return f.sample.Whole() && !f.dated() }

func (f field) quantity(name string) data.Quantity {
	if f.dated() {
		return data.Quantity{Name: name, Calendar: calendar.Gregorian}
	}
	if unit, ok := map[string]string{"Y": "year", "M": "month", "W": "week", "D": "day", "m": "min"}[f.tick]; ok {
		return data.Quantity{Name: name, Unit: unit}
	}
	return data.Quantity{Name: name, Unit: f.tick}
}

// decode turns dates into seconds, and "not a time" into NaN.
func (f field) decode(stored data.Column) data.Column {
	if f.class != 'M' && f.class != 'm' {
		return stored
	}
	values := stored.AppendFloats(nil)
	for i, x := range values {
		switch {
		case x == math.MinInt64:
			values[i] = math.NaN()
		case f.dated() && months[f.tick] != 0:
			values[i] = calendar.ToSeconds(calendar.Gregorian, calendar.Date{Year: 1970, Month: 1 + int(int32(x))*months[f.tick], Day: 1})
		case f.dated():
			values[i] = x * ticks[f.tick][0] / ticks[f.tick][1]
		}
	}
	return data.NewColumn(values, stored.Shape()...)
}
