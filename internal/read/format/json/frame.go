package json

import (
	"slices"
	"strconv"

	"github.com/avid/avid/internal/read/cells"
)

// dataFrame reads the two forms in which pandas saves a table other than as records, and rows under a header.
func (d *Document) dataFrame(n Node) (series []Series, places []Node) {
	if d.Kind(n) == List {
		series = d.headedRows(n)
	} else {
		series = d.splitFrame(n)
		if series == nil {
			series = d.numberedColumns(n)
		}
	}
	if series == nil || len(series[0].Nodes) == 0 {
		return nil, nil
	}
	for _, s := range series {
		if slices.ContainsFunc(s.Nodes, func(cell Node) bool { return d.Kind(cell) >= List }) {
			return nil, nil
		}
	}
	return series, series[0].Nodes
}

// headedRows reads [["x", "y"], [1, 2], [3, 4]]. The names must all be words, and the next row have a value.
func (d *Document) headedRows(n Node) []Series {
	for header := range d.Items(n) {
		for name := range d.Items(header) {
			if d.Kind(name) != String || cells.IsValue(d.Text(name)) {
				return nil
			}
		}
		series := d.underNames(header, slices.Collect(d.Items(n))[1:])
		if slices.ContainsFunc(series, func(s Series) bool { return len(s.Nodes) > 0 && cells.IsValue(d.Text(s.Nodes[0])) }) {
			return series
		}
		break
	}
	return nil
}

// underNames gives the columns of rows that are lists, each as long as the list of names.
func (d *Document) underNames(names Node, rows []Node) (series []Series) {
	for name := range d.Items(names) {
		if d.Text(name) == "" || slices.ContainsFunc(series[max(0, len(series)-mostCompared):], func(s Series) bool { return s.Name == d.Text(name) }) {
			return nil
		}
		series = append(series, Series{Name: d.Text(name)})
	}
	for _, row := range rows {
		if d.Kind(row) != List || d.Len(row) != len(series) {
			return nil
		}
		for c, cell := range slices.Collect(d.Items(row)) {
			series[c].Nodes = append(series[c].Nodes, cell)
		}
	}
	return series
}

// splitFrame reads {"columns": [names], "data": [rows]}, and an "index" that does more than count.
func (d *Document) splitFrame(n Node) []Series {
	series := d.underNames(d.Member(n, "columns"), slices.Collect(d.Items(d.Member(n, "data"))))
	index := slices.Collect(d.Items(d.Member(n, "index")))
	if series != nil && len(index) == len(series[0].Nodes) && !d.counts(index) && !slices.ContainsFunc(series, func(s Series) bool { return s.Name == "index" }) {
		series = slices.Insert(series, 0, Series{"index", index})
	}
	return series
}

// mostCompared keeps the search for a repeated name linear.
const mostCompared = 1024

// numberedColumns reads {"x": {"0": …, "1": …}, "y": {"0": …, "1": …}}.
func (d *Document) numberedColumns(n Node) (series []Series) {
	for name, column := range d.Members(n) {
		var keys, cells []Node
		for key, cell := range d.Members(column) {
			keys, cells = append(keys, key), append(cells, cell)
		}
		if keys == nil || !d.counts(keys) || series != nil && len(cells) != len(series[0].Nodes) {
			return nil
		}
		series = append(series, Series{d.Text(name), cells})
	}
	return series
}

// counts reports whether values are 0, 1, 2 and so on.
func (d *Document) counts(values []Node) bool {
	for i, v := range values {
		if d.Text(v) != strconv.Itoa(i) {
			return false
		}
	}
	return true
}
