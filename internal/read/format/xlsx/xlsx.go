// Package xlsx reads one sheet of an Excel workbook as a table. Cells give their stored values, not the
// rounded ones on show, and a formula gives its last result.
//
// A sheet is read in one pass, into only the cells that hold something. Libraries that edit workbooks lay
// out every cell up to the farthest, which for a file of a few kilobytes can take gigabytes.
//
// A workbook may expand to 200 times its size, or to 128 MB if that is more.
package xlsx

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

const (
	mostExpansion = 200
	allowance     = 128 << 20
)

// Format reads .xlsx and .xlsm.
var Format = source.Format{Name: "xlsx", Extensions: []string{".xlsx", ".xlsm", ".xls"}, Match: match, Open: open}

// match looks for a ZIP archive that starts with one of a workbook's parts.
func match(_ string, head []byte) bool {
	const nameAt = 30
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) && len(head) > nameAt &&
		slices.ContainsFunc([]string{"[Content_Types].xml", "_rels/", "docProps/", "xl/"}, func(part string) bool { return bytes.HasPrefix(head[nameAt:], []byte(part)) })
}

func open(path string, options source.Options) (file *source.File, err error) {
	content, err := block.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, content.Close()) }()
	return read(content, options)
}

func read(content *block.Content, options source.Options) (*source.File, error) {
	if head, _ := content.Head(4); string(head) == "\xd0\xcf\x11\xe0" {
		return nil, source.Unsupported(content.Path, "an old .xls workbook, or one with a password,").Fix("save it as .xlsx, with no password")
	}
	book, err := openWorkbook(content)
	if err != nil {
		return nil, err
	}
	tabs, err := book.candidates(options.Sheet)
	if err != nil {
		return nil, err
	}
	return book.readFirst(tabs, options)
}

// candidates gives the sheet that WITH names or numbers, or else all that are not hidden.
func (b *workbook) candidates(wanted string) ([]tab, error) {
	if wanted == "" {
		return slices.DeleteFunc(slices.Clone(b.tabs), func(t tab) bool { return t.hidden }), nil
	}
	if i := slices.IndexFunc(b.tabs, func(t tab) bool { return strings.EqualFold(t.name, wanted) }); i >= 0 {
		return b.tabs[i : i+1], nil
	}
	if n, err := strconv.Atoi(wanted); err == nil && n >= 1 && n <= len(b.tabs) {
		return b.tabs[n-1 : n], nil
	}
	return nil, diag.Errorf(diag.Pos{File: b.path}, "the workbook has no sheet named %q", wanted).Suggest(wanted, namesOf(b.tabs))
}

func namesOf(tabs []tab) (names []string) {
	for _, t := range tabs {
		names = append(names, t.name)
	}
	return names
}

// readFirst reads the first sheet that has numbers or dates, which a cover sheet has not, or else the first with a table.
func (b *workbook) readFirst(tabs []tab, options source.Options) (*source.File, error) {
	var (
		best    *source.File
		chosen  string
		failure error
	)
	for _, t := range tabs {
		s, err := b.load(t)
		if err != nil {
			return nil, err
		}
		file, err := s.cells().Table(options)
		if err != nil {
			failure = cmp.Or(failure, err)
			continue
		}
		numeric := slices.ContainsFunc(file.Table.Columns, func(c *source.Column) bool { return c.Labels == nil || c.Unsure })
		if best == nil || numeric {
			best = file
			chosen = t.name
		}
		if numeric {
			break
		}
	}
	if best == nil {
		return nil, cmp.Or(failure, b.damaged(errors.New("it has no sheet")))
	}
	if len(tabs) > 1 {
		best.Notes = append(best.Notes, fmt.Sprintf("read the sheet %q; WITH (sheet = …) chooses among %s", chosen, diag.List(namesOf(tabs))))
	}
	return best, nil
}
