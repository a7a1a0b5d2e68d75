// Package csv reads delimited text: CSV as RFC 4180 has it, TSV, and what spreadsheets and people make of them.
//
// The text is held whole, up to 2 GB. Fields are found in parallel and kept as offsets into it, four bytes
// each, so that no field is ever copied.
package csv

import (
	"math"
	"strings"
	"unsafe"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/source"
)

// Format reads delimited text, plain or gzipped.
var Format = source.Format{Name: "csv", Extensions: []string{".csv", ".tsv", ".tab", ".psv", ".txt", ".dat"}, Match: match, Open: open}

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
	start := d.chooseDelimiter(options.Delimiter)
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
	lines := lineCounter{text: d.text}
	var gapped func(row int) bool
	if d.delimiter == ' ' {
		gapped = rows.gapped
	}
	return cells.Sheet{
		Path: path, Rows: rows.len(), Fields: rows.fields, At: rows.at, Semicolons: d.delimiter == ';', Gapped: gapped,
		Delimited: true, RowNames: d.delimiter == '\t' || d.delimiter == ' ' || strings.HasPrefix(d.text, `"`) && strings.Contains(d.text, "\n\""),
		Line: func(row int) int { return lines.at(int(rows.starts[rows.first[row]])) },
		Pos: func(row, column int) diag.Pos {
			field := int(rows.first[row]) + min(column, rows.fields(row)-1)
			return textfile.Pos(path, decoded, int(rows.starts[field]), int(rows.starts[field+1]-rows.starts[field])-1)
		},
	}.Table(options)
}
