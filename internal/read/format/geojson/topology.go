package geojson

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
)

// TopoJSON 1.0: GeoJSON whose lines and rings are lists of shared arcs, and whose positions may be
// quantised, with those of an arc each counted from the one before.

// TopoJSON reads it by name or by extension. JSON is what recognises it by content.
var TopoJSON = source.Format{Name: "topojson", Extensions: []string{".topojson"}, Open: func(path string, options source.Options) (*source.File, error) {
	return open(path, options, true)
}}

// mostUses bounds how often, on average, an arc's vertices are used. A border has two sides, and seldom more.
const mostUses = 64

type topology struct {
	arcs             [][][3]float64
	quantised        bool
	scale, translate [3]float64
	left             int // the vertices that may still be made
}

func isTopology(doc *json.Document) bool {
	return doc.Text(doc.Member(json.Root, "type")) == "Topology" && doc.Kind(doc.Member(json.Root, "objects")) == json.Object
}

// readTopology reads one of a topology's objects.
func (r *reader) readTopology(file *source.File, layer string) error {
	t := &topology{left: 1 << 16}
	r.topology = t
	if transform := r.doc.Member(json.Root, "transform"); r.doc.Kind(transform) == json.Object {
		scale, errScale := r.numbers(r.doc.Member(transform, "scale"))
		translate, errTranslate := r.numbers(r.doc.Member(transform, "translate"))
		if errScale != nil || errTranslate != nil {
			return r.doc.Errorf(transform, "a transform needs a scale and a translate of two numbers each")
		}
		t.quantised = true
		t.scale = scale
		t.translate = translate
	}
	for arc := range r.doc.Items(r.doc.Member(json.Root, "arcs")) {
		if err := r.readArc(arc); err != nil {
			return err
		}
	}
	object, err := r.chooseObject(file, layer)
	if err != nil {
		return err
	}
	if r.doc.Text(r.doc.Member(object, "type")) != "GeometryCollection" {
		return r.feature(object, object)
	}
	return r.each(r.doc.Member(object, "geometries"), func(n json.Node) error { return r.feature(n, n) })
}

func (r *reader) readArc(arc json.Node) error {
	t := r.topology
	var vertices [][3]float64
	var last [3]float64
	err := r.each(arc, func(n json.Node) error {
		vertex, err := r.numbers(n)
		if t.quantised {
			vertex[0] += last[0]
			vertex[1] += last[1]
			last = vertex
		}
		vertices = append(vertices, t.place(vertex))
		return err
	})
	t.arcs = append(t.arcs, vertices)
	t.left += mostUses * len(vertices)
	return err
}

func (t *topology) place(vertex [3]float64) [3]float64 {
	for c := 0; t != nil && t.quantised && c < 2; c++ {
		vertex[c] = float64(vertex[c]*t.scale[c]) + t.translate[c] // the conversion forbids a fused multiply-add
	}
	return vertex
}

// chooseObject takes the object that is named, or else the one with the most geometries.
func (r *reader) chooseObject(file *source.File, layer string) (json.Node, error) {
	var names []string
	var objects []json.Node
	var sizes []int
	for name, object := range r.doc.Members(r.doc.Member(json.Root, "objects")) {
		names = append(names, r.doc.Text(name))
		objects = append(objects, object)
		sizes = append(sizes, r.doc.Len(r.doc.Member(object, "geometries")))
	}
	if names == nil {
		return json.Absent, r.doc.Errorf(json.Root, "the topology has no objects")
	}
	i, err := ChooseLayer(file, layer, names, slices.Index(sizes, slices.Max(sizes)))
	return objects[i], err
}

// ChooseLayer finds the layer that WITH names. If it names none, it takes the usual one, and notes any others.
func ChooseLayer(file *source.File, wanted string, names []string, usual int) (int, error) {
	if wanted == "" && len(names) > 1 {
		file.Note(fmt.Sprintf("of its layers %s, it is %s that is read; WITH (layer = \"…\") chooses another", diag.List(names), names[usual]))
	}
	if wanted == "" {
		return usual, nil
	}
	if i := slices.Index(names, wanted); i >= 0 {
		return i, nil
	}
	return usual, diag.Errorf(diag.Pos{File: file.Path}, "no layer is named %q", wanted).Suggest(wanted, names)
}

// joinArcs adds the vertices of a list of arcs. Arc −1 is arc 0 backwards, and each starts where the last one ended.
func (r *reader) joinArcs(list json.Node) error {
	t := r.topology
	return r.each(list, func(n json.Node) error {
		number, err := strconv.Atoi(r.doc.Text(n))
		index := max(number, ^number)
		if err != nil || index >= len(t.arcs) {
			return r.doc.Errorf(n, "this must be the number of one of the topology's %d arcs", len(t.arcs))
		}
		arc := t.arcs[index]
		t.left -= len(arc)
		if t.left < 0 {
			return r.doc.Errorf(n, "the topology uses its arcs over %d times each", mostUses)
		}
		for i := min(1, len(r.xyz[0])-r.start); i < len(arc); i++ {
			if number < 0 {
				r.Add(arc[len(arc)-1-i])
			} else {
				r.Add(arc[i])
			}
		}
		return nil
	})
}
