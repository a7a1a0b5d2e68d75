// Package csv reads delimited text: CSV as RFC 4180 has it, TSV, and what spreadsheets and people make of them.
//
// The text is held whole, up to 2 GB. Fields are found in parallel and kept as offsets into it, four bytes
// each, so that no field is ever copied.
package csv

import (
	"math"
	"regexp"
	"strings"
	"unsafe"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/source"
)

// Format reads delimited text, plain or gzipped.
var Format = source.Format{Name: "csv", Extensions: []string{".csv", ".tsv", ".tab", ".psv", ".txt", ".dat", ".xvg"}, Match: match, Open: open}

func match(_ string, head []byte) bool {
	sample := string(textfile.Peek(head))
	if strings.ContainsFunc(sample, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' }) || strings.Count(sample, "\n") < 2 {
		return false
	}
	delimiter, agreement := sniff(sample[:strings.LastIndexByte(sample, '\n')])
	return delimiter != none && agreement == 1
}

func open(path string, options source.Options) (*source.File, error) {
	decoded, notes, err := textfile.ReadFile(path, options.Encoding)
	if err != nil {
		return nil, err
	}
	file, err := Parse(path, decoded, options)
	if err != nil {
		return nil, err
	}
	file.Notes = append(notes, file.Notes...)
	return file, nil
}

// Parse reads decoded text, which must not change afterwards.
func Parse(path string, decoded []byte, options source.Options) (*source.File, error) {
	if uint64(len(decoded)) >= math.MaxUint32/2 {
		return nil, source.Unsupported(path, "delimited text of 2 GB or more").Fix("split the file, or save it as Parquet")
	}
	d := dialect{text: unsafe.String(unsafe.SliceData(decoded), len(decoded))}
	start, end, notes := firstRun(d.text)
	d.text = d.text[:end]
	start = d.chooseDelimiter(start, options.Delimiter)
	const fieldBytes, rowBytes = 12, 32 // an offset and a number; the keys and the places of a row
	made := fieldBytes*strings.Count(d.text, string(rune(d.delimiter))) + (fieldBytes+rowBytes)*strings.Count(d.text, "\n")
	if d.delimiter == ' ' { // runs of them pad the columns
		made = rowBytes * strings.Count(d.text, "\n")
	}
	if err := textfile.Hold(path, len(decoded), made); err != nil {
		return nil, err
	}
	rows := d.splitAll(start, chunkBytes)
	if rows.unclosed >= 0 {
		return nil, diag.Errorf(textfile.Pos(path, decoded, rows.unclosed, 1), "this quote is not closed where a field ends").
			Fix(`end the field with a quote, and write a quote inside it as ""`)
	}
	p := d.layOut(rows, start, lineStart(d.text, options.Header))
	lines := lineCounter{text: d.text}
	sheet := cells.Sheet{
		Path: path, Rows: p.len(), Fields: p.width, At: p.at, Comment: p.isRemark, Semicolons: d.delimiter == ';',
		Delimited: true, RowNames: d.delimiter == '\t' || d.delimiter == ' ' || strings.HasPrefix(d.text, `"`) && strings.Contains(d.text, "\n\""),
		Line: func(row int) int {
			from, _ := p.span(row, 0)
			return lines.at(from)
		},
		Pos: func(row, column int) diag.Pos {
			from, to := p.span(row, column)
			return textfile.Pos(path, decoded, from, to-from)
		},
	}
	if d.delimiter == ' ' {
		sheet.Gapped = func(row int) bool { return rows.gapped(p.rowOf(row)) }
	}
	file, err := sheet.Table(options)
	if err == nil {
		file.Notes = append(notes, file.Notes...)
	}
	return file, err
}

var lammpsRun = regexp.MustCompile(`(?m)^ *Step `)

// firstRun gives the part of a text that holds its table: all of it, unless it is the log of LAMMPS.
func firstRun(text string) (start, end int, notes []string) {
	if !strings.HasPrefix(text, "LAMMPS (") || !lammpsRun.MatchString(text) {
		return 0, len(text), nil
	}
	start = lammpsRun.FindStringIndex(text)[0]
	run, rest, _ := strings.Cut(text[start:], "Loop time")
	if lammpsRun.MatchString(rest) {
		notes = []string{"the log has several runs, and only the first is read; save another in a file of its own"}
	}
	return start, start + len(run), notes
}

// lineStart gives the place of a line, counted from 1, or -1 if there is none.
func lineStart(text string, line int) int {
	at := 0
	for content := range strings.Lines(text) {
		line--
		if line <= 0 {
			break
		}
		at += len(content)
	}
	if line != 0 {
		return -1
	}
	return at
}
