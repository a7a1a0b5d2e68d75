// Package geojson reads GeoJSON (RFC 7946): a collection, a feature, a bare geometry, or a sequence of them.
// It has the limits of package json.
package geojson

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
)

// Format reads GeoJSON by name or by extension. JSON is what recognises it by content.
var Format = source.Format{Name: "geojson", Extensions: []string{".geojson", ".geojsonl"}, Open: func(path string, options source.Options) (*source.File, error) {
	return open(path, options, true)
}}

// JSON is json.Format, but reads GeoJSON as that, unless WITH asks for plain JSON.
var JSON = source.Format{Name: json.Format.Name, Extensions: json.Format.Extensions, Match: json.Format.Match, Open: func(path string, options source.Options) (*source.File, error) {
	return open(path, options, false)
}}

// Collection is the features of a file.
type Collection struct {
	Properties *source.Table // a row a feature
	// Coordinates are the vertices' x, y and, if any has one, z.
	Coordinates []*source.Column
	Paths       []Path
}

// Kind is a kind of geometry.
type Kind uint8

// The kinds. A ring is closed, and runs anticlockwise unless it is a hole.
const (
	Points Kind = iota
	Line
	Ring
)

// Path is a run of vertices: a feature's point or points, one line, or one ring.
type Path struct {
	Kind       Kind
	Feature    int
	Part       int // the same for the rings of one polygon, and different for all else
	Start, End int
}

// Has reports whether some feature is of a kind.
func (c *Collection) Has(kind Kind) bool {
	return slices.ContainsFunc(c.Paths, func(p Path) bool { return p.Kind == kind })
}

func open(path string, options source.Options, must bool) (*source.File, error) {
	doc, notes, err := json.Load(path, options)
	if err != nil {
		return nil, err
	}
	var file *source.File
	if !must && (options.Format != "" || !isGeoJSON(doc)) {
		file = doc.File()
	} else {
		file, err = Read(doc)
		if err != nil {
			return nil, err
		}
	}
	file.Notes = append(notes, file.Notes...)
	return file, nil
}

func isGeoJSON(doc *json.Document) bool {
	first := json.Root
	if doc.Kind(first) == json.List {
		first = doc.Item(first, 0)
	}
	member, known := contentOf[doc.Text(doc.Member(first, "type"))]
	return known && doc.Member(first, member) != json.Absent
}

// contentOf names the member that each type of object must have.
var contentOf = map[string]string{
	"FeatureCollection": "features", "Feature": "geometry", "GeometryCollection": "geometries",
	"Point": "coordinates", "MultiPoint": "coordinates", "LineString": "coordinates",
	"MultiLineString": "coordinates", "Polygon": "coordinates", "MultiPolygon": "coordinates",
}

// Read takes a document as GeoJSON.
func Read(doc *json.Document) (*source.File, error) {
	r := reader{doc: doc}
	if err := r.object(json.Root); err != nil {
		return nil, err
	}
	series, flat := doc.Flatten(r.properties)
	var notes []string
	if !flat {
		notes = []string{"properties that are lists, or too scattered to make a table, are left out"}
	}
	if slices.Max(append(r.ids, json.Absent)) != json.Absent && !slices.ContainsFunc(series, func(s json.Series) bool { return s.Name == "id" }) {
		series = append(series, json.Series{Name: "id", Nodes: r.ids})
	}
	c := &Collection{Paths: r.paths, Coordinates: r.coordinates()}
	c.Properties = &source.Table{Rows: len(r.features), Place: func(row int) string { return doc.Path(r.features[row]) }}
	file := &source.File{Format: "geojson", Tree: c, Table: c.Properties}
	c.Properties.Columns, file.Notes = doc.Columns(series...)
	file.Notes = append(file.Notes, notes...)
	return file, nil
}

// coordinates names the vertices' components. Those of old or careless files may be projected.
func (r *reader) coordinates() []*source.Column {
	quantities := []data.Quantity{
		{Name: "longitude", Unit: "degrees_east", Role: data.Longitude},
		{Name: "latitude", Unit: "degrees_north", Role: data.Latitude},
		{Name: "altitude"},
	}
	const slack = 0.01 // rounding puts some poles just past 90°
	exceeds := func(values []float64, limit float64) bool {
		return slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) > limit+slack })
	}
	if exceeds(r.xyz[0], 360) || exceeds(r.xyz[1], 90) {
		quantities = []data.Quantity{{Name: "x"}, {Name: "y"}, {Name: "z"}}
	}
	if !r.raised {
		quantities = quantities[:2]
	}
	columns := make([]*source.Column, len(quantities))
	for c, q := range quantities {
		columns[c] = &source.Column{Quantity: q, Values: data.NewColumn(r.xyz[c])}
	}
	return columns
}
