package join

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/source"
)

// tables puts rows after rows. Columns match by name, and are MISSING in the files that lack them.
func tables(first *source.File, each func(func(*source.File) error) error) (*source.Table, error) {
	var files []*source.File
	var starts []int
	var names []string
	joined := &source.Table{}
	err := each(func(f *source.File) error {
		shared := 0
		for _, c := range f.Table.Columns {
			if !slices.Contains(names, c.Name) {
				names = append(names, c.Name)
			} else if columnNamed(first, c.Name) != nil {
				shared++
			}
		}
		// Columns come and go over the years of an archive, but a table that loses some and gains others may have renamed them.
		if own, wanted := len(f.Table.Columns), len(first.Table.Columns); f != first && shared < min(own, wanted) && !isGeoJSON(f) {
			lost := slices.IndexFunc(first.Table.Columns, func(c *source.Column) bool { return columnNamed(f, c.Name) == nil })
			return mismatch(f.Path, first.Path, "it has no column %q, and has others", first.Table.Columns[lost].Name)
		}
		files = append(files, f)
		starts = append(starts, joined.Rows)
		joined.Rows += f.Table.Rows
		return nil
	})
	joined.Place = func(row int) string {
		i := sort.SearchInts(starts, row+1) - 1
		return fmt.Sprintf("%s of %s", files[i].Table.Place(row-starts[i]), files[i].Path)
	}
	for i := 0; i < len(names) && err == nil; i++ {
		parts := make([]*source.Column, len(files))
		for k, f := range files {
			parts[k] = columnNamed(f, names[i])
			if parts[k] == nil {
				parts[k] = &source.Column{Quantity: data.Quantity{Name: names[i]}, Values: data.Constant(math.NaN(), f.Table.Rows)}
			}
		}
		var c *source.Column
		c, err = column(parts, files)
		joined.Columns = append(joined.Columns, c)
	}
	return joined, err
}

func columnNamed(f *source.File, name string) *source.Column {
	if i := slices.IndexFunc(f.Table.Columns, func(c *source.Column) bool { return c.Name == name }); i >= 0 {
		return f.Table.Columns[i]
	}
	return nil
}

func blank(c *source.Column) bool {
	return !slices.ContainsFunc(c.Values.Floats(), func(x float64) bool { return !math.IsNaN(x) })
}

// column joins the parts of a column. It is text if any part is, and a blank part agrees with anything.
func column(parts []*source.Column, files []*source.File) (*source.Column, error) {
	model := max(0, slices.IndexFunc(parts, func(c *source.Column) bool { return !blank(c) }))
	joined := *parts[model]
	joined.Text = func() (data.Column, []string) { return text(parts) }
	var values []data.Column
	for _, part := range parts {
		if !blank(part) && part.Labels != nil {
			joined.Unsure = joined.Labels == nil || joined.Unsure
			joined.Quantity, joined.NotNumber = data.Quantity{Name: joined.Name}, cmp.Or(joined.NotNumber, part.NotNumber)
			joined.Values, joined.Labels = joined.Text()
			return &joined, nil
		}
	}
	for i, part := range parts {
		var s data.Source = part.Values
		var err error
		if !blank(part) {
			joined.Whole, joined.Identifier = joined.Whole && part.Whole && part.Unit == joined.Unit, joined.Identifier || part.Identifier
			joined.Caveat = cmp.Or(joined.Caveat, part.Caveat)
			s, err = conform(s, part.Quantity, joined.Quantity, files[i].Path, files[model].Path)
			if err != nil {
				return nil, err
			}
		}
		own, err := data.Load(s, []int{part.Values.Len()})
		if err != nil {
			return nil, err
		}
		values = append(values, own)
	}
	joined.Values = data.Concat(0, values...)
	return &joined, nil
}

func text(parts []*source.Column) (data.Column, []string) {
	var all []string
	for _, part := range parts {
		codes := part.Values
		labels := part.Labels
		if labels == nil && part.Text != nil {
			codes, labels = part.Text()
		}
		for _, code := range codes.Floats() {
			all = append(all, "")
			if code >= 0 && code < float64(len(labels)) {
				all[len(all)-1] = labels[int(code)]
			}
		}
	}
	return cells.Labels(len(all), func(row int) string { return all[row] })
}
