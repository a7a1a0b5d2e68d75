package shapefile

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// The .dbf file: a dBASE table, whose records are text in fields of fixed width.

type table struct {
	fields       []field
	records      []byte
	count, width int  // of the records
	language     byte // which stands for a code page
}

type field struct {
	name          []byte
	class         byte // C for text, N or F for numbers, D for dates, L for truth
	offset, width int
}

func readTable(file *source.File, b []byte) (*table, error) {
	const entryBytes, endOfFields = 32, 0x0d
	if len(b) <= entryBytes {
		return nil, source.Damaged(file.Path, "its .dbf file has no whole header")
	}
	start := int(little.Uint16(b[8:]))
	t := &table{count: int(little.Uint32(b[4:])), width: int(little.Uint16(b[10:])), language: b[29]}
	if start <= entryBytes || t.width == 0 || start+t.count*t.width > len(b) {
		return nil, source.Damaged(file.Path, "its .dbf file is cut short: %d bytes cannot hold %d records of %d", len(b), t.count, t.width)
	}
	t.records = b[start:]
	offset := 1 // after the mark of a deleted record
	for entries := b[entryBytes:start]; len(entries) >= entryBytes && entries[0] != endOfFields; entries = entries[entryBytes:] {
		name, _, _ := bytes.Cut(entries[:11], []byte{0})
		f := field{name: name, class: entries[11], offset: offset, width: int(entries[16])}
		offset += f.width
		if f.width > 0 && strings.IndexByte("CNFDL", f.class) >= 0 {
			t.fields = append(t.fields, f)
		} else {
			file.Note(fmt.Sprintf("the attribute %q is left out: its type is %q", name, f.class))
		}
	}
	if offset > t.width {
		return nil, source.Damaged(file.Path, "the fields of its .dbf file take %d bytes, and a record has %d", offset, t.width)
	}
	return t, nil
}

// kept lists the records that are not deleted.
func (t *table) kept() (kept []int) {
	for i := range t.count {
		if t.records == nil || t.records[i*t.width] != '*' {
			kept = append(kept, i)
		}
	}
	return kept
}

// languages gives the code pages of the commoner marks in a header.
var languages = map[byte]string{
	0x01: "cp437", 0x02: "cp850", 0x03: "windows-1252", 0x13: "shift_jis", 0x26: "cp866", 0x4d: "gbk", 0x4e: "euc-kr", 0x4f: "big5",
	0x50: "windows-874", 0x65: "cp866", 0x7d: "windows-1255", 0x7e: "windows-1256", 0xc8: "windows-1250", 0xc9: "windows-1251",
	0xca: "windows-1254", 0xcb: "windows-1253", 0xcc: "windows-1257",
}

// encodingOf spells the text of a .cpg file as package textfile does.
func encodingOf(cpg string) string {
	name := strings.ToLower(strings.TrimSpace(cpg))
	name = strings.TrimPrefix(strings.TrimPrefix(name, "ansi "), "oem ")
	if _, err := strconv.Atoi(strings.ReplaceAll(name, "-", "")); err != nil {
		return name
	}
	if part, ok := strings.CutPrefix(name, "8859"); ok {
		return "iso-8859-" + strings.TrimPrefix(part, "-")
	}
	return cmp.Or(map[string]string{"65001": "utf-8", "874": "windows-874", "950": "big5"}[name], "cp"+name)
}

// decoder gives a function that turns a field's bytes into text.
func (t *table) decoder(file *source.File, cpg string, options source.Options) (func([]byte) string, error) {
	encoding := cmp.Or(options.Encoding, encodingOf(cpg), languages[t.language])
	if _, err := textfile.Decode(file.Path, nil, encoding); err != nil && options.Encoding != "" {
		return nil, err
	} else if err != nil {
		file.Note(fmt.Sprintf("the encoding %.40q of its .cpg file is not known", encoding))
		encoding = ""
	}
	return func(b []byte) string {
		b, _, _ = bytes.Cut(b, []byte{0})
		b = bytes.Trim(b, " ")
		if !slices.ContainsFunc(b, func(c byte) bool { return c >= utf8.RuneSelf }) {
			return string(b)
		}
		decoded, notes, err := textfile.DecodeNoting(file.Path, b, encoding)
		if err != nil { // a field may end in the middle of a letter
			return strings.ToValidUTF8(string(b), "")
		}
		for _, note := range notes {
			file.Note(note)
		}
		return string(decoded)
	}, nil
}

// columns reads some of the records.
func (t *table) columns(file *source.File, rows []int, cpg string, options source.Options) (*source.Table, error) {
	decode, err := t.decoder(file, cpg, options)
	if err != nil {
		return nil, err
	}
	var spelt []cells.Cells
	taken := map[string]int{}
	for _, f := range t.fields {
		texts := make([]string, len(rows))
		for i, row := range rows {
			texts[i] = f.plain(decode(t.records[row*t.width+f.offset:][:f.width]))
		}
		name := decode(f.name) // cut to ten letters, and so not always distinct
		spelt = append(spelt, cells.Cells{
			Name: lattice.Numbered(name, taken[name]), Rows: len(rows), Literal: true,
			At:    func(row int) string { return texts[row] },
			Pos:   func(int) diag.Pos { return diag.Pos{File: file.Path} },
			Typed: func(int) bool { return f.numeric() },
		})
		taken[name]++
	}
	columns, notes := cells.Read(spelt, options)
	file.Notes = append(file.Notes, notes...)
	return &source.Table{Rows: len(rows), Columns: columns, Place: func(row int) string { return fmt.Sprint("record ", rows[row]+1) }}, nil
}

func (f field) numeric() bool { return f.class == 'N' || f.class == 'F' }

// plain spells a value as a table of text would, and gives "" for dBASE's ways to say that there is none.
func (f field) plain(text string) string {
	switch {
	case f.numeric() && strings.HasPrefix(text, "*"), f.class == 'D' && strings.Trim(text, "0") == "":
		return ""
	case f.class == 'D' && len(text) == 8:
		return text[:4] + "-" + text[4:6] + "-" + text[6:]
	case f.class == 'L':
		return map[string]string{"T": "true", "Y": "true", "F": "false", "N": "false"}[strings.ToUpper(text)]
	}
	return text
}
