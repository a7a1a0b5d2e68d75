package bind

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// featureBinder reads GeoJSON as a table with a row for each vertex, in which each LIST around a
// position divides the rows at one level of the geometry.
type featureBinder struct {
	*binder
	features *geojson.Collection
	paths    []geojson.Path // those that the type reads
	depth    int            // of the LISTs around a position
}

func (b *binder) gatherFeatures(t *typelang.Type, c *geojson.Collection) (*part, error) {
	f := &featureBinder{binder: b, features: c}
	f.depth = f.listsAround(t)
	if f.depth < 0 {
		return tableBinder{binder: b, table: c.Properties}.part(t, allRows(c.Properties.Rows))
	}
	const levels = 4
	if f.depth > levels {
		return nil, b.errorf(nil, "the type of %s has %d LISTs around a position, and GeoJSON has at most %d", b.decl.Name, f.depth, levels).
			Fix("they stand for features, polygons, rings and vertices")
	}
	f.choosePaths()
	table, err := f.vertexTable(t)
	if err != nil {
		return nil, err
	}
	return table.part(t, allRows(table.table.Rows))
}

// coordinates gives the coordinates that an atom reads, if it is a position, or names one and no property.
func (f *featureBinder) coordinates(a *typelang.Atom) []*source.Column {
	if a.Class == typelang.List || (tableBinder{binder: f.binder, table: f.features.Properties}).find(a) != nil {
		return nil
	}
	all := f.features.Coordinates
	if n := a.Class.Components(); n > 1 && !f.renamed(a) {
		return all[:min(n, len(all))]
	}
	return tableBinder{binder: f.binder, table: &source.Table{Columns: f.features.Named()}}.find(a)
}

// listsAround counts the LISTs from t down to its deepest coordinate, or gives -1 if it has none.
func (f *featureBinder) listsAround(t *typelang.Type) int {
	depth := -1
	if t.Atom != nil && f.coordinates(t.Atom) != nil {
		depth = 0
	}
	for _, e := range t.Elems {
		depth = max(depth, f.listsAround(e))
	}
	if t.IsArray() {
		depth = max(depth, f.listsAround(t.Range))
		if depth >= 0 && t.Atom.Class == typelang.List {
			depth++
		}
	}
	return depth
}

// choosePaths takes, of a file that has both, the points for a shallow type and the outlines for a deep one.
func (f *featureBinder) choosePaths() {
	c := f.features
	f.paths = c.Paths
	if !c.Has(geojson.Points) || !c.Has(geojson.Line) && !c.Has(geojson.Ring) {
		return
	}
	f.paths = slices.DeleteFunc(slices.Clone(c.Paths), func(p geojson.Path) bool { return (p.Kind == geojson.Points) != (f.depth <= 1) })
	f.note("the file has both points and outlines; a type with one LIST around its position reads the points, and one with more reads the outlines")
}

// vertexTable has, of all the columns, those that t reads.
func (f *featureBinder) vertexTable(t *typelang.Type) (tableBinder, error) {
	vertices, owners := []int{}, []int{}
	for _, p := range f.paths {
		for v := p.Start; v < p.End; v++ {
			vertices, owners = append(vertices, v), append(owners, p.Feature)
		}
	}
	properties := tableBinder{binder: f.binder, table: f.features.Properties}
	b := tableBinder{binder: f.binder, given: map[string][]*source.Column{}, divider: f.divide, table: &source.Table{
		Rows: len(vertices), Columns: slices.Concat(properties.table.Columns, f.features.Coordinates),
		Place: func(row int) string { return properties.table.Place(owners[row]) },
	}}
	var err error
	anyNode(t, func(t *typelang.Type) bool {
		if a := t.Atom; a != nil && a.Class != typelang.List {
			columns := f.coordinates(a)
			rows := vertices
			if columns == nil {
				columns = properties.find(a)
				rows = owners
			} else if len(columns) < a.Class.Components() {
				err = f.errorf(a, "the positions in %s have no third coordinate", f.file.Path).Fix("declare %s as REAL2D", a.Name)
			}
			b.given[a.Name] = pickRows(columns, rows)
		}
		return err != nil
	})
	return b, err
}

func pickRows(columns []*source.Column, rows []int) (picked []*source.Column) {
	for _, c := range columns {
		own := *c
		own.Values = c.Values.Take(0, rows)
		if c.Text != nil {
			own.Text = func() (data.Column, []string) {
				codes, labels := c.Text()
				return codes.Take(0, rows), labels
			}
		}
		picked = append(picked, &own)
	}
	return picked
}

// divide gives the elements of a LIST. From the inside out they are vertices, paths and features, with
// polygons before the last if there are four levels. A LIST around no position is the features.
func (f *featureBinder) divide(t *typelang.Type, g groups) (inner groups, offsets []int, err error) {
	depth := f.listsAround(t)
	level := keys{}
	for i, p := range f.paths {
		key := p.Feature
		if depth == 1 || depth == 2 {
			key = i
		} else if depth == 3 && f.depth == 4 {
			key = p.Part
		}
		level.ids = append(level.ids, slices.Repeat([]int32{int32(key)}, p.End-p.Start)...)
		level.count = key + 1
	}
	inner, offsets, _ = g.divide(level)
	if depth != 1 {
		return inner, offsets, nil
	}
	for i := range g.len() {
		if offsets[i+1]-offsets[i] > 1 && f.paths[0].Kind != geojson.Points {
			return g, nil, f.errorf(nil, "the LIST %s would run %d separate lines of %s into one", t.Atom.Name, offsets[i+1]-offsets[i], f.file.Path).
				Fix("put another LIST around it, as in (line -> (%s -> …))", t.Atom.Name)
		}
	}
	return g.singly(), g.bounds(), nil
}
