package mapping

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geo"
)

// Earth has the settings of a pair of axes that lie on the earth. In YAML they are keys of PXY.
type Earth struct {
	Projection string    // a name, a PROJ string or an EPSG code
	Centre     []float64 // longitude and latitude
	Parallels  []float64 // the standard ones of a conic
	Coastlines *bool
	Borders    bool
	Land       string // a colour, or true or false
	Graticule  *bool
	Step       float64 // of the graticule, in degrees; zero to suit the map
}

var earthKeys = table[Settings]{
	field(about{name: "projection", on: onAxes, example: "robinson", doc: "A map's projection: a name, a PROJ string or an EPSG code."},
		projection, func(s *Settings) *string { return &s.Earth.Projection }),
	field(about{name: "centre", on: onAxes, example: "[180, 0]", doc: "The longitude and latitude in the middle of a map."},
		centre, func(s *Settings) *[]float64 { return &s.Earth.Centre }),
	field(about{name: "parallels", on: onAxes, example: "[30, 60]", doc: "The standard parallels of a conic projection."},
		several(between(-89.9, 89.9), 2), func(s *Settings) *[]float64 { return &s.Earth.Parallels }),
	field(about{name: "coastlines", on: onAxes, example: "false", doc: "false leaves the coastlines off a map."},
		optional(boolean), func(s *Settings) **bool { return &s.Earth.Coastlines }),
	field(about{name: "borders", on: onAxes, example: "true", doc: "Draws the borders of countries."},
		boolean, func(s *Settings) *bool { return &s.Earth.Borders }),
	field(about{name: "land", on: onAxes, example: "lightgray", doc: "A colour to fill the land with."},
		land, func(s *Settings) *string { return &s.Earth.Land }),
	computed(about{name: "graticule", on: onAxes, example: "30", doc: "The degrees between meridians and between parallels; or true or false."},
		graticule, func(s *Settings) spacing { return spacing{s.Earth.Graticule, s.Earth.Step} },
		func(s *Settings, g spacing) {
			s.Earth.Graticule = g.shown
			s.Earth.Step = g.step
		}),
}

var projectionNames = []string{"plate", "robinson", "equalearth", "mollweide", "mercator", "orthographic", "stereographic", "azimuthal",
	"lambert", "albers", "north", "south", "native", "globe"}

var projection = codec[string]{
	read: func(d *decoder, n *yaml.Node) (string, *diag.Error) {
		if n.Kind != yaml.ScalarNode || !strings.ContainsAny(n.Value, "=:") {
			return oneOf(projectionNames...).read(d, n)
		}
		if _, err := geo.Parse(n.Value); err != nil {
			return "", diag.Errorf(d.pos(n), "%v", err).Fix("docs/maps.md lists the PROJ strings and codes that are known; the names are %s", strings.Join(projectionNames, ", "))
		}
		return n.Value, nil
	},
	write:  textNode,
	schema: anyOf(schema{"enum": projectionNames}, schema{"type": "string", "pattern": "[=:]"}),
}

var centre = checked(several(between(-360, 360), 2), func(place []float64) string {
	if slices.ContainsFunc(place[1:], func(lat float64) bool { return lat < -90 || lat > 90 }) {
		return "the centre's latitude, which comes second, must be from -90 to 90"
	}
	return ""
})

var land = codec[string]{
	read: func(d *decoder, n *yaml.Node) (string, *diag.Error) {
		if on, err := boolean.read(d, n); err == nil {
			return boolean.write(on).Value, nil
		}
		return text.read(d, n)
	},
	write:  textNode,
	schema: schema{"type": []string{"string", "boolean"}},
}

// spacing is whether a graticule is shown, and its step if that is given.
type spacing struct {
	shown *bool
	step  float64
}

var graticule = codec[spacing]{
	read: func(d *decoder, n *yaml.Node) (spacing, *diag.Error) {
		if shown, err := boolean.read(d, n); err == nil {
			return spacing{shown: &shown}, nil
		}
		step, err := between(0.0001, 180).read(d, n)
		return spacing{new(true), step}, err
	},
	write: func(g spacing) *yaml.Node {
		if g.step != 0 {
			return number.write(g.step)
		}
		return boolean.write(*g.shown)
	},
	schema: anyOf(boolean.schema, between(0.0001, 180).schema),
	clone:  func(g spacing) spacing { return spacing{new(g.shown == nil || *g.shown), g.step} },
}
