package bind

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
)

// mostLevels bounds a hierarchy's depth below its root.
const mostLevels = 6

// levelName starts the names of the columns that hold a leaf's path.
const levelName = "level"

// Leaves gives a hierarchy as a table with a row for each leaf: its path in the columns level1, level2
// and so on, and then its numbers. A leaf above the last level repeats its name. The hierarchy is rows with an
// id and a parent, or JSON objects with a name and children. Any other file gives nil, as does a hierarchy
// whose branches have numbers of their own, which the table would lose.
func Leaves(file *source.File) *source.Table {
	nodes := file.Table
	parents := []int(nil)
	if doc, ok := file.Tree.(*json.Document); ok && doc.Kind(doc.Member(json.Root, "children")) == json.List {
		nodes, parents = descendants(doc)
	} else if nodes != nil {
		parents = parentsIn(nodes)
	}
	if parents == nil || len(parents)*(mostLevels+len(nodes.Columns)) > mostRecast {
		return nil
	}
	name := columnCalled(nodes, "name", "label", "id")
	leaves, paths := pathsOf(parents)
	if name == nil || leaves == nil {
		return nil
	}
	table := &source.Table{Rows: len(leaves), Place: func(row int) string { return nodes.Place(leaves[row]) }}
	names := spelt(name)
	depth := len(slices.MaxFunc(paths, func(a, b []int) int { return len(a) - len(b) }))
	for level := range depth {
		c := &source.Column{}
		c.Name = fmt.Sprint(levelName, level+1)
		c.Values, c.Labels = cells.Labels(len(leaves), func(row int) string { return names[paths[row][min(level, len(paths[row])-1)]] })
		table.Columns = append(table.Columns, c)
	}
	for _, c := range nodes.Columns {
		if c == name || c.Labels != nil && !c.Unsure || c.Calendar != "" || isCalled(c, "id") || isCalled(c, parentNames...) {
			continue
		}
		values := c.Values.Floats()
		if slices.ContainsFunc(parents, func(p int) bool { return p >= 0 && math.Abs(values[p]) > 0 }) {
			return nil
		}
		table.Columns = append(table.Columns, rowsOf(c, leaves))
	}
	if len(table.Columns) == depth || slices.Contains(names, "") {
		return nil
	}
	return table
}

var parentNames = []string{"parent", "parent_id", "parentid", "parent id"}

func isCalled(c *source.Column, names ...string) bool {
	return slices.Contains(names, strings.ToLower(c.Name))
}

// columnCalled gives the column of the first name that the table has.
func columnCalled(t *source.Table, names ...string) *source.Column {
	for _, name := range names {
		if i := slices.IndexFunc(t.Columns, func(c *source.Column) bool { return isCalled(c, name) }); i >= 0 {
			return t.Columns[i]
		}
	}
	return nil
}

// spelt gives a column's cells as text, empty where they are MISSING.
func spelt(c *source.Column) []string {
	texts := make([]string, c.Values.Len())
	for row, x := range c.Values.Floats() {
		if !math.IsNaN(x) {
			texts[row] = spell(c.Quantity, x)
		}
	}
	return texts
}

// parentsIn gives the row of each row's parent, or -1. It is nil unless every parent is one row.
func parentsIn(t *source.Table) (parents []int) {
	id, parent := columnCalled(t, "id", "name"), columnCalled(t, parentNames...)
	if id == nil || parent == nil {
		return nil
	}
	rows := map[string]int{"": -1}
	for row, text := range spelt(id) {
		if _, seen := rows[text]; seen {
			return nil
		}
		rows[text] = row
	}
	for _, text := range spelt(parent) {
		row, ok := rows[text]
		if !ok {
			return nil
		}
		parents = append(parents, row)
	}
	return parents
}

// descendants lists a document's root and all its children, each with the row of its parent.
func descendants(doc *json.Document) (*source.Table, []int) {
	nodes := []json.Node{json.Root}
	parents := []int{-1}
	for i := 0; i < len(nodes); i++ {
		for child := range doc.Items(doc.Member(nodes[i], "children")) {
			nodes = append(nodes, child)
			parents = append(parents, i)
		}
	}
	series, _ := doc.Flatten(nodes)
	columns, _ := doc.Columns(series...)
	return &source.Table{Rows: len(nodes), Columns: columns, Place: func(row int) string { return doc.Path(nodes[row]) }}, parents
}

// pathsOf gives the leaves, and the way down to each, less a root that all share. They are nil if there is
// only one level, too many, or a circle.
func pathsOf(parents []int) (leaves []int, paths [][]int) {
	branch := make([]bool, len(parents))
	roots := 0
	depth := 0
	for _, p := range parents {
		if p < 0 {
			roots++
		} else {
			branch[p] = true
		}
	}
	for node := range parents {
		var path []int
		for at := node; at >= 0 && (roots > 1 || parents[at] >= 0); at = parents[at] {
			path = append(path, at)
			if len(path) > mostLevels {
				return nil, nil
			}
		}
		slices.Reverse(path)
		if !branch[node] {
			leaves = append(leaves, node)
			paths = append(paths, path)
			depth = max(depth, len(path))
		}
	}
	if depth < 2 {
		return nil, nil
	}
	return leaves, paths
}
