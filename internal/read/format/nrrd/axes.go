package nrrd

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
)

var (
	quoted = regexp.MustCompile(`"((?:[^"\\]|\\.)*)"`)
	vector = regexp.MustCompile(`\(([^()]*)\)|none`)
)

var patientSpaces = map[string]source.Patient{
	"left-posterior-superior": source.LPS, "lps": source.LPS, "lpst": source.LPS,
	"right-anterior-superior": source.RAS, "ras": source.RAS, "rast": source.RAS,
	"left-anterior-superior": "LAS", "las": "LAS", "last": "LAS",
}

// notes tells of the fields that bear on the values, and are not applied.
func (h *header) notes(layout lattice.Layout) (notes []string) {
	if low, high := h.numbers("oldmin", 1)[0], h.numbers("oldmax", 1)[0]; low < high {
		notes = append(notes, fmt.Sprintf("the values are as stored; they were quantised from the range %v to %v", low, high))
	}
	frame := h.vectors("measurementframe", len(vector.FindAllString(h.Text["measurementframe"], 4)))
	turned := len(frame) == 3 && !slices.Equal(frame, [][4]float64{{0: 1}, {1: 1}, {2: 1}})
	if turned && slices.ContainsFunc(layout.Axes, func(a lattice.Axis) bool { return a.Caption == lattice.Component }) {
		notes = append(notes, "the components of its values are along its measurement frame, and not along x, y and z")
	}
	return notes
}

// place says what each axis runs along, and where its samples lie.
func (h *header) place(layout *lattice.Layout, sample block.Kind) {
	rank := len(layout.Axes)
	kinds, labels, units := h.words("kinds", rank), h.strings("labels", rank), h.strings("units", rank)
	starts, steps := h.spacings(layout.Axes)
	directions := h.vectors("spacedirections", rank)
	origin := h.vectors("spaceorigin", 1)
	worldUnits := h.strings("spaceunits", 4)
	spaced := slices.ContainsFunc(h.numbers("spacings", rank), func(x float64) bool { return !math.IsNaN(x) })
	if (kinds[0] == "" || kinds[0] == "???") && steps[0] == 0 && (directions == nil || directions[0] == [4]float64{}) &&
		lattice.LooksLikeColour(sample, h.Ints(rank, "sizes", 1, payload.Largest)) {
		kinds[0] = "3-color"
	}
	layout.Patient = patientSpaces[strings.TrimSuffix(h.lower("space"), "-time")]
	spatial := 0
	for i := range layout.Axes {
		a := &layout.Axes[i]
		a.Caption = labels[i]
		a.Unit = units[i]
		a.Start = starts[i]
		a.Step = steps[i]
		extended := !spaced || a.Step != 0
		if directions != nil {
			extended = directions[i] != [4]float64{} && directions[i][3] == 0
		}
		use, caption := useOf(kinds[i], extended, directions != nil, i == 0 && a.Len <= 9)
		if use == lattice.Spatial && spatial == 3 {
			use = lattice.Series
		}
		a.Use = use
		switch {
		case use == lattice.Channel:
			*a = lattice.Channels(a.Len, caption)
		case use == lattice.Series && directions != nil && directions[i][3] != 0:
			a.Step = directions[i][3]
			a.Unit = worldUnits[3]
			if origin != nil {
				a.Start = origin[0][3]
			}
		case use == lattice.Spatial && directions != nil:
			a.Direction, a.Unit = [3]float64(directions[i][:3]), cmp.Or(worldUnits[spatial], a.Unit)
			spatial++
		case use == lattice.Spatial:
			a.Direction[spatial], layout.Origin[spatial] = a.Step, a.Start
			spatial++
		}
	}
	if origin != nil && !math.IsNaN(origin[0][0]) {
		layout.Origin = [3]float64(origin[0][:3])
	}
}

// useOf settles an axis by its kind or, failing that, by whether it has an extent in space.
func useOf(kind string, extended, directed, short bool) (use lattice.Use, caption string) {
	switch kind {
	case "rgb-color", "rgba-color", "3-color", "4-color":
		return lattice.Channel, lattice.Colour
	case "complex":
		return lattice.Channel, lattice.Complex
	case "hsv-color", "xyz-color", "quaternion":
		return lattice.Channel, kind
	case "time", "list", "stub", "scalar":
		return lattice.Series, ""
	case "domain", "space":
		if extended || !directed {
			return lattice.Spatial, ""
		}
		return lattice.Series, ""
	case "", "???", "none":
		if extended {
			return lattice.Spatial, ""
		} else if !short {
			return lattice.Series, ""
		}
	}
	return lattice.Channel, lattice.Component
}

// spacings gives each axis's first state and its step, or zeros. As in Teem, samples are cells unless
// they are said to be nodes, so the first lies half a step inside the axis's minimum.
func (h *header) spacings(axes []lattice.Axis) (starts, steps []float64) {
	rank := len(axes)
	starts, steps = h.numbers("axismins", rank), h.numbers("spacings", rank)
	ends := h.numbers("axismaxs", rank)
	centres := h.words("centers", rank)
	centrings := h.words("centerings", rank)
	for i, a := range axes {
		intervals := a.Len
		inset := 0.5
		if cmp.Or(centres[i], centrings[i]) == "node" {
			intervals = max(1, a.Len-1)
			inset = 0
		}
		if math.IsNaN(steps[i]) {
			steps[i] = (ends[i] - starts[i]) / float64(intervals)
		}
		if math.IsNaN(steps[i]) {
			steps[i] = 0
		}
		starts[i] += float64(inset * steps[i])
		if math.IsNaN(starts[i]) {
			starts[i] = 0
		}
	}
	return starts, steps
}

// numbers gives a number for each axis, NaN where there is none.
func (h *header) numbers(name string, rank int) []float64 {
	if numbers := h.Floats(rank, name); numbers != nil {
		return numbers
	}
	return slices.Repeat([]float64{math.NaN()}, rank)
}

// words gives a word for each axis, "" where there is none.
func (h *header) words(name string, rank int) []string {
	words := make([]string, rank)
	copy(words, strings.Fields(h.lower(name)))
	return words
}

// strings gives n quoted strings, "" where there is none.
func (h *header) strings(name string, n int) []string {
	texts := make([]string, n)
	for i, match := range quoted.FindAllStringSubmatch(h.Text[name], n) {
		texts[i] = strings.ReplaceAll(match[1], `\"`, `"`)
	}
	return texts
}

// vectors gives n vectors in space and time, zero for "none", or nil if the field is not there.
func (h *header) vectors(name string, n int) [][4]float64 {
	if h.Text[name] == "" {
		return nil
	}
	vectors := make([][4]float64, n)
	matches := vector.FindAllStringSubmatch(h.lower(name), n+1)
	if len(matches) != n {
		h.Fail("%q has %d vectors in place of %d", name, len(matches), n)
		return nil
	}
	for i, match := range matches {
		words := strings.Fields(strings.ReplaceAll(match[1], ",", " "))
		if len(words) > 4 {
			h.refuse("a space of over four dimensions")
		}
		copy(vectors[i][:], h.Parse(name, words, len(words)))
		if name == "spacedirections" && math.IsNaN(vectors[i][0]) { // another way to write none
			vectors[i] = [4]float64{}
		}
	}
	return vectors
}
