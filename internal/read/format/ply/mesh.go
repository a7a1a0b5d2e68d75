package ply

// What the elements and their properties mean.

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

func (p *parser) describe() (*unstructured.Description, error) {
	vertices := p.element("vertex")
	xy := vertices.take("x", "y")
	if xy == nil {
		return nil, source.Damaged(p.Content.Path, "it has no vertices with an x and a y")
	}
	positions := [3][]float64{xy[0].values, xy[1].values}
	if z := vertices.take("z"); z != nil {
		positions[2] = z[0].values
	} else {
		positions[2] = make([]float64, vertices.count)
	}
	d := &unstructured.Description{}
	arrays := vertices.arrays(d, false)
	faces := p.element("face")
	cells := faces.lists()
	if len(cells.Types) != faces.count {
		return nil, source.Damaged(p.Content.Path, "its faces have no vertex_indices")
	}
	addStrips(cells, p.element("tristrips").lists())
	if ends := p.element("edge").take("vertex1", "vertex2"); ends != nil {
		for i, from := range ends[0].values {
			cells.Add(unstructured.Line, unstructured.Index(from), unstructured.Index(ends[1].values[i]))
		}
	}
	faces.pad(len(cells.Types))
	arrays = append(arrays, faces.arrays(d, true)...)
	for _, e := range p.elements {
		if e.count > 0 && !slices.Contains([]string{"vertex", "face", "tristrips", "edge"}, e.name) {
			d.Note("the element %q is left out", e.name)
		}
	}
	d.Moments = unstructured.Single(unstructured.Held(p.Content.Path, positions, cells, arrays)).Moments
	return d, nil
}

// addStrips adds strips of triangles, which −1 divides.
func addStrips(cells, strips *unstructured.Listed) {
	for i := range strips.Types {
		for rest := strips.Corners[strips.Starts[i]:strips.Starts[i+1]]; len(rest) > 0; {
			n := slices.Index(rest, -1)
			if n < 0 {
				n = len(rest)
			}
			cells.Add(unstructured.Strip, rest[:n]...)
			rest = rest[min(n+1, len(rest)):]
		}
	}
}

func (e *element) lists() *unstructured.Listed {
	for _, p := range e.properties {
		if p.lists != nil {
			return p.lists
		}
	}
	return &unstructured.Listed{}
}

// pad makes the properties MISSING on cells that are not faces.
func (e *element) pad(cells int) {
	for _, p := range e.properties {
		if p.length == 0 && cells > e.count {
			p.values = data.Constant(math.NaN(), cells-e.count).AppendFloats(p.values)
		}
	}
}

// take removes some properties that are numbers, if it has them all.
func (e *element) take(names ...string) (taken []*property) {
	for _, name := range names {
		i := slices.IndexFunc(e.properties, func(p *property) bool { return p.name == name && p.length == 0 })
		if i < 0 {
			return nil
		}
		taken = append(taken, e.properties[i])
	}
	e.properties = slices.DeleteFunc(e.properties, func(p *property) bool { return slices.Contains(taken, p) })
	return taken
}

func interleave(properties []*property) []float64 {
	values := make([]float64, len(properties)*len(properties[0].values))
	for component, p := range properties {
		for i, x := range p.values {
			values[i*len(properties)+component] = x
		}
	}
	return values
}

func (e *element) arrays(d *unstructured.Description, onCells bool) (arrays []unstructured.Array) {
	for _, names := range [][]string{{"red", "green", "blue"}, {"diffuse_red", "diffuse_green", "diffuse_blue"}, {"r", "g", "b"}} {
		if rgb := e.take(names...); rgb != nil {
			arrays = append(arrays, colours(rgb))
			break
		}
	}
	var auxiliary []unstructured.Array
	for _, group := range [][]string{{"normal", "nx", "ny", "nz"}, {"texture", "texture_u", "texture_v"}} {
		if parts := e.take(group[1:]...); parts != nil {
			a := unstructured.Holding(group[0], len(parts), data.NewColumn(interleave(parts)))
			a.Auxiliary = true
			auxiliary = append(auxiliary, a)
		}
	}
	for _, p := range e.properties {
		if p.length == 0 {
			a := unstructured.Holding(p.name, 1, data.NewColumn(p.values))
			a.Whole = p.kind.Whole() && block.IsWhole(p.values...)
			a.Auxiliary = e.servesTheDrawing(p.name)
			arrays = append(arrays, a)
		} else if p.lists == nil && p.name != "texcoord" {
			d.Note("the list %q of each %s is left out", p.name, e.name)
		}
	}
	arrays = append(arrays, auxiliary...)
	for i := range arrays {
		arrays[i].OnCells = onCells
	}
	return arrays
}

// servesTheDrawing tells the usual names of opacity and of places in a texture.
func (e *element) servesTheDrawing(name string) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(e.properties, func(p *property) bool { return p.name == name })
	}
	switch name {
	case "s", "t":
		return has("s") && has("t")
	case "u", "v":
		return has("u") && has("v") && !has("w")
	}
	return name == "alpha" || name == "flags" || name == "texnumber"
}

func colours(rgb []*property) unstructured.Array {
	channels := interleave(rgb)
	large := func(limit float64) bool {
		return slices.ContainsFunc(channels, func(x float64) bool { return x > limit })
	}
	if rgb[0].kind == block.Uint16 && large(math.MaxUint8) {
		for i := range channels {
			channels[i] /= math.MaxUint16
		}
		return unstructured.Colours(channels, false)
	}
	return unstructured.Colours(channels, rgb[0].kind.Whole() || large(1))
}
