// Package earth holds the shores, lakes and borders of Natural Earth (naturalearthdata.com; public domain),
// at 1:110m, 1:50m and 1:10m. Only the stretches in view are ever unpacked.
//
// pack.py writes earth.bin. All its numbers are signed varints, and a sized thing starts with its length in bytes:
//
//	file    = 9 sized sections: land, lakes and borders, from the coarsest scale to the finest
//	section = paths, each its extent and then its sized stretches
//	stretch = x y, its reach to the west, east, south and north, whether it is a cut, and its sized steps
//
// A stretch begins where the last one ended. A cut is no shore: it closes a ring along the 180th meridian or the pole.
package earth

import (
	_ "embed"
	"encoding/binary"
	"iter"

	"github.com/avid/avid/internal/base/geo"
)

//go:embed earth.bin
var packed []byte

const unit = 0.002 // degrees

// Feature is a kind of thing on the map.
type Feature int

// The features. Land and Lakes are rings, to be filled by the even-odd rule.
const (
	Land Feature = iota
	Lakes
	Borders
	features
)

// View is what a map shows.
type View struct {
	West, East, South, North float64
	Grain                    float64 // degrees to a point of the picture
}

// scale picks the coarsest outlines whose steps do not show.
func (v View) scale() int {
	switch {
	case v.Grain > 0.25:
		return 0
	case v.Grain > 0.035:
		return 1
	}
	return 2
}

func (v View) meets(s stretch) bool {
	return s.north >= v.South && s.south <= v.North && geo.Wrap(s.east, v.West)-(s.east-s.west) <= v.East
}

// Lines yields the outlines of a feature that may be in view, as longitude, latitude, longitude, …
// The slice is overwritten at the next step.
func (v View) Lines(f Feature) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		var xy []float64
		for path := range v.paths(f) {
			for len(path) > 0 {
				s := path.stretch()
				drawn := !s.cut && v.meets(s)
				if drawn {
					xy = s.appendTo(xy[:max(len(xy)-2, 0)])
				}
				if len(xy) == 0 || drawn && len(path) > 0 {
					continue
				}
				if !yield(xy) {
					return
				}
				xy = xy[:0]
			}
		}
	}
}

// Rings is Lines for filling: each ring is whole, but takes short cuts where it is out of view.
func (v View) Rings(f Feature) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		var xy []float64
		for path := range v.paths(f) {
			xy = xy[:0]
			for len(path) > 0 {
				if s := path.stretch(); v.meets(s) || len(path) == 0 && len(xy) > 0 {
					xy = s.appendTo(xy)
				} else {
					xy = append(xy, float64(s.x)*unit, float64(s.y)*unit)
				}
			}
			if len(xy) >= 6 && !yield(xy) {
				return
			}
		}
	}
}

// paths yields those that are more than specks.
func (v View) paths(f Feature) iter.Seq[reader] {
	least := [features]float64{Land: 1.5, Lakes: 8}[f] * v.Grain
	return func(yield func(reader) bool) {
		file := reader(packed)
		for range v.scale()*int(features) + int(f) {
			file.sized()
		}
		for section := file.sized(); len(section) > 0; {
			extent := float64(section.number()) * unit
			if path := section.sized(); extent >= least && !yield(path) {
				return
			}
		}
	}
}

type reader []byte

func (r *reader) number() int {
	v, n := binary.Varint(*r)
	*r = (*r)[n:]
	return int(v)
}

func (r *reader) sized() reader {
	n := r.number()
	content := (*r)[:n]
	*r = (*r)[n:]
	return content
}

type stretch struct {
	x, y                     int
	west, east, south, north float64
	cut                      bool
	steps                    reader
}

func (r *reader) stretch() (s stretch) {
	s.x = r.number()
	s.y = r.number()
	s.west = float64(s.x-r.number()) * unit
	s.east = float64(s.x+r.number()) * unit
	s.south = float64(s.y-r.number()) * unit
	s.north = float64(s.y+r.number()) * unit
	s.cut = r.number() != 0
	s.steps = r.sized()
	return s
}

func (s stretch) appendTo(xy []float64) []float64 {
	xy = append(xy, float64(s.x)*unit, float64(s.y)*unit)
	for len(s.steps) > 0 {
		s.x += s.steps.number()
		s.y += s.steps.number()
		xy = append(xy, float64(s.x)*unit, float64(s.y)*unit)
	}
	return xy
}
