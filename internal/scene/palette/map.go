package palette

import (
	"image/color"
	"maps"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
)

// Kind says what sort of quantity a colour map suits.
type Kind uint8

// The kinds of colour map.
const (
	Sequential Kind = iota
	Diverging       // its middle stands for zero
	Cyclic          // its ends meet
)

// Steps is how many colours a map tells apart.
const Steps = 256

// Map turns a fraction of a range into a colour.
type Map struct {
	Kind   Kind
	Listed []color.NRGBA // the colours as the user gave them; nil for a named map
	Table  [Steps]color.NRGBA
}

// Names lists the named maps. Each also has a reverse, whose name ends in _r.
func Names() []string {
	return slices.SortedFunc(maps.Keys(tables), func(a, b string) int {
		return strings.Compare(strings.ToLower(a), strings.ToLower(b))
	})
}

// Named returns a map by its name, in any letter case, or nil if there is none.
func Named(name string) *Map {
	name, reversed := strings.CutSuffix(strings.ToLower(name), "_r")
	for known, t := range tables {
		if strings.EqualFold(known, name) {
			m := blend(colors(t.stops))
			m.Kind = t.kind
			if reversed {
				slices.Reverse(m.Table[:])
			}
			return m
		}
	}
	return nil
}

// Shells is the map of nested surfaces, from the outermost to the innermost. Its colours are light
// enough to show shading, and stay apart when seen through one another.
func Shells() *Map {
	return blend([]color.NRGBA{{0x5b, 0xa7, 0xe0, 0xff}, {0xea, 0xb4, 0x64, 0xff}, {0xe0, 0x40, 0x38, 0xff}})
}

// Parse reads the colormap setting: the name of a map, or one or more colours to space evenly.
func Parse(setting []string, pos diag.Pos) (*Map, error) {
	if len(setting) == 1 {
		if m := Named(setting[0]); m != nil {
			return m, nil
		}
	}
	listed := make([]color.NRGBA, len(setting))
	for i, text := range setting {
		c, err := ParseColor(text, pos)
		if err != nil && len(setting) == 1 && !strings.HasPrefix(text, "#") {
			return nil, diag.Errorf(pos, "no colour map named %q", text).Suggest(strings.TrimSuffix(text, "_r"), Names())
		}
		if err != nil {
			return nil, err
		}
		listed[i] = c
	}
	if len(listed) == 0 {
		return nil, diag.Errorf(pos, "the colour map has no colours").Fix("give a name, such as viridis, or a list of colours")
	}
	m := blend(listed)
	m.Listed = listed
	return m, nil
}

func blend(stops []color.NRGBA) *Map {
	m := new(Map)
	last := len(stops) - 1
	for i := range m.Table {
		at := float64(i*last) / (Steps - 1)
		below := int(at)
		m.Table[i] = Mix(stops[below], stops[min(below+1, last)], at-float64(below))
	}
	return m
}

// At gives the colour at a fraction from 0 to 1, the nearer end beyond those, and no colour for NaN.
func (m *Map) At(fraction float64) color.NRGBA {
	switch {
	case fraction >= 1:
		return m.Table[Steps-1]
	case fraction > 0:
		return m.Table[uint8(fraction*Steps)]
	case fraction <= 0:
		return m.Table[0]
	}
	return color.NRGBA{}
}

// Part stretches the colours between two fractions over a whole map.
func (m *Map) Part(from, to float64) *Map {
	part := &Map{Kind: m.Kind}
	for i := range part.Table {
		part.Table[i] = m.At(from + (to-from)*float64(i)/(Steps-1))
	}
	return part
}
