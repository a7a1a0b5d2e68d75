package grib

// Levels, in the terms of edition 2 (code table 4.5).

import (
	"fmt"

	"github.com/avid/avid/data"
)

const (
	isobaric  = 100
	noSurface = 255
	// ofEdition1 is added to the kinds of edition 1 that have no match.
	ofEdition1 = 1000
)

// level is a surface, or the layer between two.
type level struct {
	levelKind
	first, second float64
}

type levelKind struct{ firstKind, secondKind int }

// surface describes a kind of surface. Its name is ecCodes' typeOfLevel.
type surface struct {
	name, caption, unit string // a surface that has no value has no caption
	downward            bool
}

var surfaces = map[int]surface{
	1: {name: "surface"}, 2: {name: "cloudBase"}, 3: {name: "cloudTop"}, 4: {name: "isothermZero"}, 5: {name: "adiabaticCondensation"},
	6: {name: "maxWind"}, 7: {name: "tropopause"}, 8: {name: "nominalTop"}, 9: {name: "seaBottom"}, 10: {name: "atmosphere"},
	101: {name: "meanSea"}, 200: {name: "atmosphereSingleLayer"}, noSurface: {name: "unknown"},
	20:       {"isothermal", "temperature", "K", false},
	isobaric: {"isobaric", "pressure", "hPa", true},
	102:      {"heightAboveSea", "altitude", "m", false},
	103:      {"heightAboveGround", "height", "m", false},
	104:      {"sigma", "sigma", "", true},
	105:      {"hybrid", "model level", "", true},
	106:      {"depthBelowLand", "depth", "m", true},
	107:      {"theta", "potential temperature", "K", false},
	108:      {"pressureFromGround", "pressure above ground", "hPa", false},
	109:      {"potentialVorticity", "potential vorticity", "K m2 kg-1 s-1", false},
	150:      {"generalVertical", "model level", "", true},
	151:      {"soil", "soil level", "", true},
	160:      {"depthBelowSea", "depth", "m", true},
}

func (k levelKind) surface() surface {
	s, known := surfaces[k.firstKind]
	if !known {
		s = surface{name: fmt.Sprint("level", k.firstKind%ofEdition1), caption: "level"}
	}
	if k.isLayer() {
		s.name += "Layer"
	}
	return s
}

func (k levelKind) isLayer() bool { return k.secondKind == k.firstKind && k.firstKind != noSurface }

func (k levelKind) quantity() data.Quantity {
	s := k.surface()
	q := data.Quantity{Caption: s.caption, Unit: s.unit}
	if s.downward {
		q.Role = data.Downward
	}
	return q
}

// hasValue reports whether a level is one of many of its kind.
func (l level) hasValue() bool {
	_, known := surfaces[l.firstKind]
	return l.surface().caption != "" && (known || l.first != 0)
}

// inUnit gives a value of this kind in the unit of its surface.
func (k levelKind) inUnit(value float64) float64 {
	if k.surface().unit == "hPa" {
		return value / 100
	}
	return value
}

// levelsOfEdition1 gives each kind's match, and the factor to its unit there. A layer has one octet for each of its ends.
var levelsOfEdition1 = map[int]struct {
	kind     int
	multiply float64
	divide   float64
	layer    bool
}{
	20: {20, 1, 100, false}, 100: {isobaric, 100, 1, false}, 101: {isobaric, 1000, 1, true}, 102: {101, 0, 1, false},
	103: {102, 1, 1, false}, 104: {102, 100, 1, true}, 105: {103, 1, 1, false}, 106: {103, 100, 1, true},
	107: {104, 1, 1e4, false}, 108: {104, 1, 100, true}, 109: {105, 1, 1, false}, 110: {105, 1, 1, true},
	111: {106, 1, 100, false}, 112: {106, 1, 100, true}, 113: {107, 1, 1, false}, 115: {108, 100, 1, false}, 116: {108, 100, 1, true},
	117: {109, 1, 1e9, false}, 125: {103, 1, 100, false}, 160: {160, 1, 1, false}, 200: {200, 0, 1, false}, 210: {isobaric, 1, 1, false},
}

func levelOfEdition1(kind, high, low int) level {
	match, ok := levelsOfEdition1[kind]
	convert := func(n int) float64 { return float64(n) * match.multiply / match.divide }
	switch {
	case kind < 10:
		return level{levelKind: levelKind{kind, noSurface}}
	case !ok:
		return level{levelKind{ofEdition1 + kind, noSurface}, float64(high<<8 | low), 0}
	case match.layer:
		return level{levelKind{match.kind, match.kind}, convert(high), convert(low)}
	}
	return level{levelKind{match.kind, noSurface}, convert(high<<8 | low), 0}
}
