package xlsx

import (
	"archive/zip"
	"cmp"
	"errors"
	"path"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// workbook is a ZIP archive of XML parts, and what its sheets share.
type workbook struct {
	path         string
	parts        map[string]*zip.File // by partName
	limit, spent uint64               // bytes unzipped, and of text in cells

	tabs     []tab
	from1904 bool     // its days count from 1904, as old Macs' did
	shared   []string // texts that cells give by number
	formats  []numberFormat
}

// tab is a sheet that has not been read.
type tab struct {
	name, part string
	hidden     bool
}

func openWorkbook(content *block.Content) (*workbook, error) {
	b := &workbook{path: content.Path, parts: map[string]*zip.File{}, limit: uint64(max(allowance, mostExpansion*content.StoredSize()))}
	archive, err := zip.NewReader(content, content.StoredSize())
	if err != nil {
		return nil, b.damaged(err)
	}
	for _, file := range archive.File {
		b.parts[partName("", file.Name)] = file
	}
	top, err := b.linksOf("")
	if err != nil {
		return nil, err
	}
	main := top.byKind["officeDocument"]
	if path.Ext(main) == ".bin" {
		return nil, source.Unsupported(b.path, "a binary workbook").Fix("save it as .xlsx")
	}
	main = cmp.Or(main, "xl/workbook.xml")
	links, err := b.linksOf(main)
	if err != nil {
		return nil, err
	}
	if err := b.readTabs(main, links); err != nil {
		return nil, err
	}
	if part := cmp.Or(links.byKind["styles"], "xl/styles.xml"); b.parts[part] != nil {
		err = b.readStyles(part)
	}
	if part := cmp.Or(links.byKind["sharedStrings"], "xl/sharedstrings.xml"); b.parts[part] != nil && err == nil {
		err = b.readShared(part)
	}
	return b, err
}

// partName resolves a name that another part gives. Writers differ in slashes and letter case.
func partName(from, name string) string {
	name = strings.ToLower(strings.ReplaceAll(name, `\`, "/"))
	if !strings.HasPrefix(name, "/") {
		name = path.Join("/", path.Dir(from), name)
	}
	return path.Clean(name)[1:]
}

// links are the parts that one part refers to.
type links struct{ byID, byKind map[string]string }

func (b *workbook) linksOf(part string) (links, error) {
	l := links{map[string]string{}, map[string]string{}}
	folder, name := path.Split(part)
	list := folder + "_rels/" + name + ".rels"
	if b.parts[list] == nil {
		return l, nil
	}
	return l, b.walk(list, func(e element) error {
		if e.opens("Relationship") {
			target := partName(part, e.attribute("Target"))
			l.byID[e.attribute("Id")], l.byKind[path.Base(e.attribute("Type"))] = target, target
		}
		return nil
	})
}

func (b *workbook) readTabs(main string, l links) error {
	return b.walk(main, func(e element) error {
		switch {
		case e.opens("sheet"):
			b.tabs = append(b.tabs, tab{e.attribute("name"), l.byID[e.attribute("id")], cmp.Or(e.attribute("state"), "visible") != "visible"})
		case e.opens("workbookPr"):
			b.from1904 = b.from1904 || e.attribute("date1904") == "1" || e.attribute("date1904") == "true"
		}
		return nil
	})
}

func (b *workbook) readShared(part string) error {
	var text richText
	return b.walk(part, func(e element) error {
		text.take(e)
		if e.closes("si") {
			b.shared = append(b.shared, text.String())
			text = richText{}
		}
		return nil
	})
}

// spend counts bytes against the limit.
func (b *workbook) spend(bytes uint64) error {
	if bytes > b.limit-b.spent {
		return diag.Errorf(diag.Pos{File: b.path}, "the workbook expands to more than %d MB, the limit for one of this size", b.limit>>20).
			Fix("if that is its true size, save the sheet as CSV")
	}
	b.spent += bytes
	return nil
}

func (b *workbook) damaged(err error) error {
	if worded, ok := errors.AsType[*diag.Error](err); ok {
		return worded
	}
	return source.Damaged(b.path, "it cannot be read as a workbook (%v)", err)
}
