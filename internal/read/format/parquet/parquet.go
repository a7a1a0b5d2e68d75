// Package parquet reads the flat columns of an Apache Parquet file, whole and in parallel.
//
// The library reads the footer and the schema. Pages are decoded here, because it believes the sizes
// and counts in them, so that one wrong byte can make it allocate without end.
//
// A file may expand to 2,000 times its size, or to 128 MB if that is more.
package parquet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream"
)

const (
	mostExpansion = 2000
	allowance     = 128 << 20
)

// Format reads Parquet.
var Format = source.Format{Name: "parquet", Extensions: []string{".parquet", ".pq"}, Match: match, Open: open}

func match(_ string, head []byte) bool {
	const firstPage = "PAR1\x15" // not a table whose first column is named PAR1
	return bytes.HasPrefix(head, []byte(firstPage)) || bytes.HasPrefix(head, []byte("PARE\x00"))
}

func open(path string, options source.Options) (file *source.File, err error) {
	content, err := block.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, content.Close()) }()
	return read(content, options)
}

// table is an open file.
type table struct {
	content *block.Content
	groups  []format.RowGroup
	halves  []bool // of each leaf, whether it is Float16, which the library takes for bytes
	rows    int
	options source.Options
	limit   int64
	decoded atomic.Int64 // bytes so far, of all columns
}

func read(content *block.Content, options source.Options) (*source.File, error) {
	path := content.Path
	stored, err := openFooter(content)
	if head, _ := content.Head(4); err != nil && string(head) == "PARE" {
		return nil, source.Unsupported(path, "encrypted Parquet")
	} else if err != nil {
		return nil, source.Damaged(path, "its Parquet footer is missing or corrupt (%v)", err)
	}
	leaves, skipped := leavesOf(stored.Root())
	if len(leaves) == 0 {
		return nil, source.Unsupported(path, "a Parquet file whose columns are all lists or maps")
	}
	t := &table{content: content, groups: stored.Metadata().RowGroups, options: options, limit: max(allowance, mostExpansion*content.StoredSize())}
	for _, element := range stored.Metadata().Schema {
		if element.Type.Valid && element.NumChildren.V <= 0 {
			_, half := element.LogicalType.Value.(*format.Float16Type)
			t.halves = append(t.halves, half)
		}
	}
	if err := t.countRows(stored.NumRows(), len(leaves)); err != nil {
		return nil, err
	}
	err = budget.Check(diag.Pos{File: path}, 8*float64(stored.NumRows())*float64(len(leaves)), "a table is read whole, and this", "save only the columns that are shown")
	if err != nil {
		return nil, err
	}
	columns := make([]*source.Column, len(leaves))
	notes := make([][]string, len(leaves))
	err = stream.For(context.Background(), len(leaves), 1, func(i, _ int) (err error) {
		columns[i], notes[i], err = t.readColumn(leaves[i])
		if worded, ok := errors.AsType[*diag.Error](err); ok {
			return worded
		} else if err != nil {
			return source.Damaged(path, "column %q cannot be decoded (%v)", nameOf(leaves[i]), err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	file := &source.File{Path: path, Table: &source.Table{Rows: t.rows, Columns: columns, Place: place}, Notes: slices.Concat(notes...)}
	if description, ok := stored.Lookup("pandas"); ok {
		restoreFrame(file.Table, description)
	}
	if schema, ok := stored.Lookup("ARROW:schema"); ok {
		restoreDurations(file.Table, schema)
	}
	if skipped != nil {
		file.Notes = append(file.Notes, "columns of lists or maps are left out: "+diag.List(skipped))
	}
	return file, nil
}

func place(row int) string { return fmt.Sprint("row ", row+1) }

func nameOf(c *parquet.Column) string { return strings.Join(c.Path(), "/") }

// leavesOf lists the columns that have one value a row, and names the fields that have more.
func leavesOf(group *parquet.Column) (leaves []*parquet.Column, skipped []string) {
	for _, c := range group.Columns() {
		switch {
		case c.Repeated() && group.Depth() > 0 && len(group.Columns()) == 1:
			skipped = append(skipped, nameOf(group))
		case c.Repeated():
			skipped = append(skipped, nameOf(c))
		case c.Leaf():
			leaves = append(leaves, c)
		default:
			inner, more := leavesOf(c)
			leaves = append(leaves, inner...)
			skipped = append(skipped, more...)
		}
	}
	return leaves, skipped
}

// countRows adds up the row groups, since some writers leave the footer's total at 0.
func (t *table) countRows(total int64, columns int) error {
	rows := 0.0
	for _, group := range t.groups {
		rows += float64(max(0, group.NumRows))
	}
	if total != 0 && float64(total) != rows {
		return source.Damaged(t.content.Path, "its footer counts %d rows, and its row groups %.0f", total, rows)
	}
	if 8*rows*float64(columns) > float64(t.limit) {
		return t.tooLarge()
	}
	t.rows = int(rows)
	return nil
}

// spend counts bytes that are about to be decoded against the limit.
func (t *table) spend(bytes int64) error {
	if t.decoded.Add(bytes) > t.limit {
		return t.tooLarge()
	}
	return nil
}

func (t *table) tooLarge() error {
	return diag.Errorf(diag.Pos{File: t.content.Path}, "the table expands to more than %d MB, the limit for a Parquet file of this size", t.limit>>20).
		Fix("if that is its true size, save it without compression or dictionaries")
}
