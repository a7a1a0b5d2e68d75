package read

// Tables that are saved in parts, as Spark, Arrow and DuckDB save them: a folder of files, within folders
// such as year=2020 that stand for columns.

import (
	"io/fs"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/natural"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/format/parquet"
	"github.com/avid/avid/internal/read/source"
)

// partsIn lists a folder's files if all are Parquet, but for the marks and checksums that writers leave.
func partsIn(folder string) (paths []string) {
	err := filepath.WalkDir(folder+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || filepath.Clean(path) == filepath.Clean(folder) {
			return err
		}
		switch name := entry.Name(); {
		case name[0] == '.' || name[0] == '_':
			if entry.IsDir() {
				return fs.SkipDir
			}
		case entry.IsDir() && strings.Contains(name, "="):
		case entry.IsDir() || !slices.Contains(parquet.Format.Extensions, filepath.Ext(name)):
			return fs.ErrInvalid
		default:
			paths = append(paths, path)
		}
		return nil
	})
	if err != nil {
		return nil
	}
	slices.SortFunc(paths, natural.Compare)
	return paths
}

// addPartitions gives a table a column for each folder named key=value that it lies in, from the innermost out.
func addPartitions(file *source.File, options source.Options) {
	for folder := filepath.Dir(file.Path); file.Table != nil && file.Tree == nil; folder = filepath.Dir(folder) {
		key, value, ok := strings.Cut(filepath.Base(folder), "=")
		if !ok || key == "" {
			return
		}
		if plain, err := url.PathUnescape(value); value == "__HIVE_DEFAULT_PARTITION__" {
			value = ""
		} else if err == nil {
			value = plain
		}
		if !slices.ContainsFunc(file.Table.Columns, func(c *source.Column) bool { return c.Name == key }) {
			columns, _ := cells.Read([]cells.Cells{{
				Name: key, Rows: file.Table.Rows, Literal: true,
				At: func(int) string { return value }, Pos: func(int) diag.Pos { return diag.Pos{File: folder} },
			}}, options)
			file.Table.Columns = append(file.Table.Columns, columns...)
		}
	}
}
