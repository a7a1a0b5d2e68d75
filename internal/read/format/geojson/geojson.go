// Package geojson reads GeoJSON (RFC 7946): a collection, a feature, a bare geometry, or a sequence of them.
// It reads TopoJSON too, and builds the features of other formats. It has the limits of package json.
package geojson

import (
	"slices"
	"sync"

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

	unproject sync.Once
	named     []*source.Column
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
		file, err = Read(doc, options.Layer)
		if err != nil {
			return nil, err
		}
	}
	file.Notes = append(notes, file.Notes...)
	return file, nil
}

func isGeoJSON(doc *json.Document) bool {
	if isTopology(doc) {
		return true
	}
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

// Read takes a document as GeoJSON, or one layer of it as TopoJSON.
func Read(doc *json.Document, layer string) (file *source.File, err error) {
	r := reader{doc: doc}
	file = &source.File{Path: doc.Pos(json.Root).File, Format: "geojson"}
	if isTopology(doc) {
		file.Format = "topojson"
		err = r.readTopology(file, layer)
	} else {
		err = r.object(json.Root)
	}
	if err != nil {
		return nil, err
	}
	series, flat := doc.Flatten(r.properties)
	if slices.Max(append(r.ids, json.Absent)) != json.Absent && !slices.ContainsFunc(series, func(s json.Series) bool { return s.Name == "id" }) {
		series = append(series, json.Series{Name: "id", Nodes: r.ids})
	}
	columns, notes := doc.Columns(series...)
	file.Notes = append(file.Notes, notes...)
	if !flat {
		file.Note("properties that are lists, or too scattered to make a table, are left out")
	}
	r.Fill(file, &source.Table{Rows: len(r.nodes), Columns: columns, Place: func(row int) string { return doc.Path(r.nodes[row]) }}, r.system())
	return file, nil
}
