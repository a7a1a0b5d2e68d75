package join

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/source"
)

func isGeoJSON(f *source.File) bool {
	_, ok := f.Tree.(*geojson.Collection)
	return ok
}

// features puts the features of GeoJSON files one after another. A vertex without an altitude has a MISSING one.
func features(first *source.File, each func(func(*source.File) error) error) (*geojson.Collection, *source.Table, error) {
	joined := &geojson.Collection{}
	var values [3][]float64
	count, parts := 0, 0
	properties, err := tables(first, func(visit func(*source.File) error) error {
		return each(func(f *source.File) error {
			own := f.Tree.(*geojson.Collection)
			start := len(values[0])
			next := parts
			if joined.Coordinates != nil && own.Coordinates[0].Name != joined.Coordinates[0].Name {
				return mismatch(f.Path, first.Path, "only one of them is in degrees")
			}
			if joined.Coordinates != nil && own.Coordinates[0].Projection != joined.Coordinates[0].Projection {
				return mismatch(f.Path, first.Path, "it has another projection")
			}
			for c, column := range own.Coordinates {
				if c == len(joined.Coordinates) {
					joined.Coordinates = append(joined.Coordinates, &source.Column{Quantity: column.Quantity})
				}
				values[c] = column.Values.AppendFloats(padded(values[c], start))
			}
			for _, p := range own.Paths {
				p.Feature, p.Part, p.Start, p.End = p.Feature+count, p.Part+parts, p.Start+start, p.End+start
				joined.Paths = append(joined.Paths, p)
				next = max(next, p.Part+1)
			}
			count, parts = count+own.Properties.Rows, next
			return visit(f)
		})
	})
	for c, column := range joined.Coordinates {
		column.Values = data.NewColumn(padded(values[c], len(values[0])))
	}
	joined.Properties = properties
	return joined, properties, err
}

func padded(values []float64, n int) []float64 {
	return append(values, slices.Repeat([]float64{math.NaN()}, n-len(values))...)
}
