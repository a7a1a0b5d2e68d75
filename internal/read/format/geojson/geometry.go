package geojson

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/avid/avid/internal/read/format/json"
)

type reader struct {
	doc                       *json.Document
	features, properties, ids []json.Node
	xyz                       [3][]float64
	raised                    bool // some position has a third number
	paths                     []Path
	parts                     int
}

// content gives an object's type, and the member that holds what it is made of.
func (r *reader) content(n json.Node) (kind string, content json.Node, err error) {
	at := r.doc.Member(n, "type")
	if at == json.Absent {
		return "", n, r.doc.Errorf(n, `GeoJSON needs an object with a "type"`).Fix(`to read the file as plain JSON, write WITH (format = "json")`)
	}
	kind = r.doc.Text(at)
	member, known := contentOf[kind]
	if !known {
		return "", n, r.doc.Errorf(at, "GeoJSON has no type %q", kind).Suggest(kind, slices.Sorted(maps.Keys(contentOf)))
	}
	content = r.doc.Member(n, member)
	if kind != "Feature" && r.doc.Kind(content) != json.List {
		return "", n, r.doc.Errorf(n, "a %s needs a list named %q", kind, member)
	}
	return kind, content, nil
}

func (r *reader) object(n json.Node) error {
	if r.doc.Kind(n) == json.List {
		return r.each(n, r.object)
	}
	kind, content, err := r.content(n)
	switch {
	case err != nil:
		return err
	case kind == "FeatureCollection":
		return r.each(content, r.object)
	case kind != "Feature":
		content = n
	}
	properties := r.doc.Member(n, "properties")
	if r.doc.Kind(properties) != json.Object {
		if r.doc.Kind(properties) != json.Null && (r.doc.Kind(properties) != json.List || r.doc.Len(properties) > 0) { // PHP writes [] for {}
			return r.doc.Errorf(properties, "a feature's properties must be an object or null")
		}
		properties = json.Absent
	}
	r.features, r.properties, r.ids = append(r.features, n), append(r.properties, properties), append(r.ids, r.doc.Member(n, "id"))
	return r.geometry(content)
}

func (r *reader) each(list json.Node, read func(json.Node) error) error {
	if r.doc.Kind(list) != json.List {
		return r.doc.Errorf(list, "found %s where the geometry's type needs a list", r.doc.Kind(list))
	}
	for item := range r.doc.Items(list) {
		if err := read(item); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) geometry(n json.Node) error {
	if r.doc.Kind(n) == json.Null {
		return nil
	}
	kind, content, err := r.content(n)
	if err != nil || r.doc.Len(content) == 0 && r.doc.Kind(content) == json.List {
		return err
	}
	switch kind {
	case "GeometryCollection":
		return r.each(content, r.geometry)
	case "Point":
		r.parts++
		start := len(r.xyz[0])
		err = r.position(content)
		r.endPath(Points, start)
		return err
	case "MultiPoint":
		r.parts++
		return r.path(Points, content, false)
	case "LineString":
		return r.line(content)
	case "MultiLineString":
		return r.each(content, r.line)
	case "Polygon":
		return r.polygon(content)
	case "MultiPolygon":
		return r.each(content, r.polygon)
	}
	return r.doc.Errorf(n, "found a %s where GeoJSON needs a geometry", kind)
}

func (r *reader) line(n json.Node) error {
	r.parts++
	return r.path(Line, n, false)
}

func (r *reader) polygon(n json.Node) error {
	r.parts++
	outline := r.doc.Item(n, 0)
	return r.each(n, func(ring json.Node) error { return r.path(Ring, ring, ring != outline) })
}

func (r *reader) path(kind Kind, n json.Node, hole bool) error {
	start := len(r.xyz[0])
	if err := r.each(n, r.position); err != nil || len(r.xyz[0]) == start {
		return err
	}
	if kind == Ring {
		r.closeRing(start, hole)
	}
	r.endPath(kind, start)
	return nil
}

func (r *reader) endPath(kind Kind, start int) {
	r.paths = append(r.paths, Path{Kind: kind, Feature: len(r.features) - 1, Part: r.parts, Start: start, End: len(r.xyz[0])})
}

// closeRing ends the last ring where it began, and winds it as RFC 7946 asks, which older files do not.
func (r *reader) closeRing(start int, hole bool) {
	x, y := r.xyz[0][start:], r.xyz[1][start:]
	area := 0.0
	for i := 1; i+1 < len(x); i++ {
		area += float64((x[i]-x[0])*(y[i+1]-y[0])) - float64((x[i+1]-x[0])*(y[i]-y[0]))
	}
	open := x[0] != x[len(x)-1] || y[0] != y[len(y)-1]
	for c := range r.xyz {
		if open {
			r.xyz[c] = append(r.xyz[c], r.xyz[c][start])
		}
		if area != 0 && area < 0 != hole {
			slices.Reverse(r.xyz[c][start:])
		}
	}
}

func (r *reader) position(n json.Node) error {
	if r.doc.Kind(n) != json.List || r.doc.Len(n) < 2 {
		return r.doc.Errorf(n, "a position must be [longitude, latitude]").Fix("check that the lists nest as the geometry's type says")
	}
	for c := range r.xyz {
		item := r.doc.Item(n, c)
		x := math.NaN()
		if r.doc.Kind(item) != json.Null {
			var err error
			x, err = strconv.ParseFloat(r.doc.Text(item), 64)
			if err != nil || math.IsInf(x, 0) {
				return r.doc.Errorf(item, "a coordinate must be a finite number").Fix("check that the lists nest as the geometry's type says")
			}
			r.raised = r.raised || c == 2
		}
		r.xyz[c] = append(r.xyz[c], x)
	}
	return nil
}
