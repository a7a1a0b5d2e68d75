package geojson

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/raster"
)

type reader struct {
	Builder
	doc                    *json.Document
	nodes, properties, ids []json.Node // of each feature
	topology               *topology   // nil in GeoJSON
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
	if r.topology != nil && member == "coordinates" && !strings.HasSuffix(kind, "Point") {
		member = "arcs"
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
	return r.feature(n, content)
}

func (r *reader) feature(n, geometry json.Node) error {
	properties := r.doc.Member(n, "properties")
	if r.doc.Kind(properties) != json.Object {
		if r.doc.Kind(properties) != json.Null && (r.doc.Kind(properties) != json.List || r.doc.Len(properties) > 0) { // PHP writes [] for {}
			return r.doc.Errorf(properties, "a feature's properties must be an object or null")
		}
		properties = json.Absent
	}
	r.nodes = append(r.nodes, n)
	r.properties = append(r.properties, properties)
	r.ids = append(r.ids, r.doc.Member(n, "id"))
	r.BeginFeature()
	return r.geometry(geometry)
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
	if r.doc.Kind(n) == json.Null || r.topology != nil && r.doc.Kind(r.doc.Member(n, "type")) == json.Null {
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
		r.BeginPart()
		err = r.position(content)
		r.EndPath(Points, false)
		return err
	case "MultiPoint":
		r.BeginPart()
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
	r.BeginPart()
	return r.path(Line, n, false)
}

func (r *reader) polygon(n json.Node) error {
	r.BeginPart()
	outline := r.doc.Item(n, 0)
	return r.each(n, func(ring json.Node) error { return r.path(Ring, ring, ring != outline) })
}

func (r *reader) path(kind Kind, n json.Node, hole bool) (err error) {
	if r.topology != nil && kind != Points {
		err = r.joinArcs(n)
	} else {
		err = r.each(n, r.position)
	}
	r.EndPath(kind, hole)
	return err
}

func (r *reader) position(n json.Node) error {
	vertex, err := r.numbers(n)
	r.Add(r.topology.place(vertex))
	return err
}

// numbers reads a position as it is written.
func (r *reader) numbers(n json.Node) (vertex [3]float64, err error) {
	if r.doc.Kind(n) != json.List || r.doc.Len(n) < 2 {
		return vertex, r.doc.Errorf(n, "a position must be [longitude, latitude]").Fix("check that the lists nest as the geometry's type says")
	}
	for c := range vertex {
		item := r.doc.Item(n, c)
		vertex[c] = math.NaN()
		if r.doc.Kind(item) == json.Null {
			continue
		}
		vertex[c], err = strconv.ParseFloat(r.doc.Text(item), 64)
		if err != nil || math.IsInf(vertex[c], 0) {
			return vertex, r.doc.Errorf(item, "a coordinate must be a finite number").Fix("check that the lists nest as the geometry's type says")
		}
	}
	return vertex, nil
}

var epsgCode = regexp.MustCompile(`(?i)EPSG.*?(\d+)$`)

// system reads the "crs" that GeoJSON had before RFC 7946, and that GDAL still writes.
func (r *reader) system() raster.System {
	crs := r.doc.Member(json.Root, "crs")
	stated := r.doc.Member(crs, "properties")
	name := cmp.Or(r.doc.Text(r.doc.Member(stated, "name")), r.doc.Text(r.doc.Member(stated, "href")), r.doc.Text(crs))
	if code := r.doc.Text(r.doc.Member(stated, "code")); code != "" {
		name = "EPSG:" + code
	}
	switch code := epsgCode.FindStringSubmatch(name); {
	case name == "" || strings.Contains(name, "CRS8"): // CRS84 and CRS83, which are in degrees
		return raster.System{}
	case code != nil:
		return raster.SystemOf("EPSG:" + code[1])
	case strings.ContainsAny(name, "+["):
		return raster.SystemOf(name)
	}
	return raster.System{Unknown: fmt.Errorf("the coordinate system %.80q is not known", name)}
}
