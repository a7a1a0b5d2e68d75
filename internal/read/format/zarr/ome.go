package zarr

// OME-Zarr, whose groups name and place the axes of the arrays in them.

import (
	"cmp"
	"encoding/json"
	"path"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

// omeGroup is a group's attributes. From version 0.5 they lie under "ome".
type omeGroup struct {
	OME         *omeGroup
	Multiscales []struct {
		Name     string
		Axes     []omeAxis
		Datasets []struct {
			Path  string
			Steps []omeStep `json:"coordinateTransformations"`
		}
		Steps []omeStep `json:"coordinateTransformations"`
	}
	Omero struct{ Channels []struct{ Label string } }
}

type omeAxis struct{ Name, Type, Unit string }

// UnmarshalJSON also reads the bare names of version 0.3.
func (a *omeAxis) UnmarshalJSON(text []byte) error {
	type plain omeAxis
	if text[0] == '"' {
		return json.Unmarshal(text, &a.Name)
	}
	return json.Unmarshal(text, (*plain)(a))
}

// omeStep is one of the transformations from indices to places.
type omeStep struct {
	Type               string
	Scale, Translation []float64
}

// omeLevel is one resolution of an image.
type omeLevel struct {
	name     string
	axes     []omeAxis
	steps    []omeStep
	channels []string
}

// readOME records the levels that a group's attributes describe.
func (s *store) readOME(group string, attributes map[string]any) {
	if attributes["multiscales"] == nil && attributes["ome"] == nil {
		return
	}
	g := &omeGroup{}
	text, err := json.Marshal(attributes)
	if err == nil {
		err = json.Unmarshal(text, g)
	}
	if err != nil {
		s.notes = append(s.notes, "the multiscales of "+s.pathOf(group)+" do not follow OME-Zarr, so the axes only count")
		return
	}
	g = cmp.Or(g.OME, g)
	var channels []string
	for _, c := range g.Omero.Channels {
		channels = append(channels, c.Label)
	}
	for _, image := range g.Multiscales {
		if image.Axes == nil { // they were fixed before version 0.3
			image.Axes = []omeAxis{{Name: "t"}, {Name: "c"}, {Name: "z"}, {Name: "y"}, {Name: "x"}}
		}
		for _, level := range image.Datasets {
			s.levels[path.Join(group, level.Path)] = omeLevel{cmp.Or(strings.Trim(image.Name, "/"), "value"), image.Axes, slices.Concat(level.Steps, image.Steps), channels}
		}
	}
}

// states gives the places of the samples along one axis. It fails on a transformation of any other kind.
func (l omeLevel) states(axis int) (states data.Steps, ok bool) {
	states.Step = 1
	for _, step := range l.steps {
		switch {
		case len(step.Scale) == len(l.axes) && step.Scale[axis] != 0:
			states = data.Steps{Start: states.Start * step.Scale[axis], Step: states.Step * step.Scale[axis]}
		case len(step.Translation) == len(l.axes):
			states.Start += step.Translation[axis]
		case step.Type != "identity":
			return data.Steps{Step: 1}, false
		}
	}
	return states, true
}

// omeDims makes the dimensions of a level, with their coordinates. The first to come have the plain names.
func (b *builder) omeDims(a *array, l omeLevel) (dims []*source.Dim) {
	for i, axis := range l.axes {
		name := cmp.Or(map[string]string{"c": "channel"}[axis.Name], axis.Name)
		if axis.Name == "" || b.dims[name] != nil || b.arrays[name] {
			name = path.Join(a.key, cmp.Or(name, strings.Repeat("_", i+1)))
		}
		dim := &source.Dim{Name: name, Len: a.shape[i], Phony: true} // so that a type may still take it by position
		dims = append(dims, dim)
		b.dims[name] = dim
		b.dataset.Dims = append(b.dataset.Dims, dim)
		states, ok := l.states(i)
		if !ok && i == 0 {
			b.dataset.Notes = append(b.dataset.Notes, "the coordinateTransformations of "+a.key+" are more than scales and translations, so its axes only count")
		}
		text := func(text string) cf.Attribute { return cf.Attribute{Texts: []string{text}} }
		coordinate := &cf.Array{Name: name, Dims: []*source.Dim{dim}, Kind: block.Float64, Stored: states, Attributes: cf.Attributes{"axis": text(axis.Name)}}
		if ok {
			coordinate.Attributes["units"] = text(axis.Unit)
		}
		if axis.Name == "y" { // as in any picture, the first row is on top
			coordinate.Attributes["positive"] = text("down")
		}
		if distinct := slices.Compact(slices.Sorted(slices.Values(l.channels))); axis.Name == "c" && len(l.channels) == dim.Len && len(distinct) == dim.Len && !slices.Contains(distinct, "") {
			coordinate.Strings = func() ([]string, error) { return l.channels, nil }
		} else if axis.Name == "c" {
			continue
		}
		b.dataset.Arrays = append(b.dataset.Arrays, coordinate)
	}
	return dims
}
