package json

import (
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/source"
)

// sizeKeys are the pairs of keys that give a flat list its width and height.
var sizeKeys = [][2]string{{"width", "height"}, {"nx", "ny"}, {"ncols", "nrows"}, {"cols", "rows"}}

// matrix reads {"width": 3, "height": 2, "values": [6 numbers]}, or gives nil.
func (d *Document) matrix() *source.Grid {
	for _, keys := range sizeKeys {
		width, _ := strconv.Atoi(d.Text(d.Member(Root, keys[0]))) // 0 if there is none
		height, _ := strconv.Atoi(d.Text(d.Member(Root, keys[1])))
		if min(width, height) < 2 {
			continue
		}
		values := slices.Collect(d.Items(d.Wrapped(Root)))
		if len(values)%width != 0 || len(values)/width != height || slices.ContainsFunc(values, func(n Node) bool { return d.Kind(n) >= List }) {
			continue
		}
		if columns, _ := d.Columns(Series{"values", values}); columns[0].Labels == nil {
			return cells.Matrix(d.path, data.NewColumn(columns[0].Values.Floats(), height, width), width, height, d.options)
		}
	}
	return nil
}
