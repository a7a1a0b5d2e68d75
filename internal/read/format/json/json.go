// Package json reads JSON and JSON Lines. A document takes its shape from the type that reads it, so it is
// kept as its text and 16 bytes a value, each with its place for messages. Flat records are a table too.
//
// The text may be up to 2 GB, and may nest 200 deep.
package json

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/source"
)

var linesExtensions = []string{".jsonl", ".ndjson"}

// Format reads JSON and JSON Lines, plain or compressed.
var Format = source.Format{Name: "json", Extensions: append([]string{".json"}, linesExtensions...), Match: match, Open: open}

// match looks for brackets and then the start of a value, which a title such as [Results] does not have.
func match(_ string, head []byte) bool {
	start := bytes.TrimSpace(textfile.Peek(head))
	inner := bytes.TrimLeft(start, "[{ \t\n")
	if len(inner) == len(start) {
		return false
	}
	return len(inner) == 0 || bytes.ContainsAny(inner[:1], `"-0123456789]}`) ||
		slices.ContainsFunc([]string{"null", "true", "false", "NaN"}, func(word string) bool { return bytes.HasPrefix(inner, []byte(word)) })
}

func open(path string, options source.Options) (*source.File, error) {
	doc, notes, err := Load(path, options)
	if err != nil {
		return nil, err
	}
	file := doc.File()
	file.Notes = append(notes, file.Notes...)
	return file, nil
}

// Load reads and parses a file. The notes say what was assumed of its encoding.
func Load(path string, options source.Options) (doc *Document, notes []string, err error) {
	decoded, notes, err := textfile.ReadFile(path, options.Encoding)
	if err != nil {
		return nil, nil, err
	}
	const valueBytes = 32 // its node, and the number that it becomes
	if err := textfile.Hold(path, len(decoded), valueBytes*(bytes.Count(decoded, []byte(","))+bytes.Count(decoded, []byte(":")))); err != nil {
		return nil, nil, err
	}
	extension := filepath.Ext(strings.ToLower(compressed.Bare(path)))
	lines := slices.Contains(linesExtensions, extension) || slices.Contains(linesExtensions, "."+strings.ToLower(options.Format))
	doc, err = Parse(path, decoded, lines, options)
	return doc, notes, err
}

// File presents the document as a tree and, if it is one, as a table.
func (d *Document) File() *source.File {
	file := &source.File{Path: d.path, Format: "json", Tree: d, Matrix: d.matrix()}
	file.Table, file.Notes = d.table()
	return file
}
