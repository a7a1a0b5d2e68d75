// Package diag carries mistakes in users' input as data: where, what, and the remedy.
package diag

import (
	"fmt"
	"strings"
	"unicode"
)

// Pos is a stretch of one line of input. Any part may be unknown, and is then zero.
type Pos struct {
	File      string // a path, or a flag such as "--map"
	Line, Col int    // from 1; Col counts characters
	Width     int    // characters to underline
	Text      string // the whole line
}

// String gives file:line:column, as far as they are known.
func (p Pos) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Col == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Col)
}

// Error is one mistake. Several are reported together with errors.Join.
type Error struct {
	Pos    Pos
	Cause  string
	Remedy string
}

// Errorf describes a mistake at pos.
func Errorf(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Cause: fmt.Sprintf(format, args...)}
}

// Fix sets the remedy and returns e.
func (e *Error) Fix(format string, args ...any) *Error {
	e.Remedy = fmt.Sprintf(format, args...)
	return e
}

// Suggest sets the remedy to the known name closest to a misspelt one, or else lists the known names.
func (e *Error) Suggest(name string, known []string) *Error {
	if near := Nearest(name, known); near != "" {
		return e.Fix("the closest name is %q", near)
	}
	if len(known) == 0 {
		return e
	}
	return e.Fix("the choices are %s", List(known))
}

func (e *Error) Error() string {
	var b strings.Builder
	if place := e.Pos.String(); place != "" {
		b.WriteString(place + ": ")
	}
	b.WriteString(e.Cause)
	if e.Pos.Text != "" {
		line, col := excerpt(e.Pos.Text, e.Pos.Col)
		b.WriteString("\n    " + string(line))
		if col > 0 {
			width := max(1, min(e.Pos.Width, len(line)-col+1))
			b.WriteString("\n    " + strings.Repeat(" ", col-1) + "^" + strings.Repeat("~", width-1))
		}
	}
	if e.Remedy != "" {
		b.WriteString("\n    " + e.Remedy)
	}
	return Printable(b.String())
}

// excerpt cuts a long line down to the part around col, and gives col's place in that part.
func excerpt(text string, col int) ([]rune, int) {
	const most, before = 120, 60
	line := []rune(strings.ReplaceAll(strings.TrimRight(text, "\r\n"), "\t", " "))
	col = min(col, len(line)+1)
	if len(line) > most && col > before {
		line = append([]rune{'…'}, line[col-before:]...)
		col = before + 1
	}
	if len(line) > most {
		line = append(line[:most:most], '…')
	}
	return line, col
}

// IsControl reports whether r is a code, other than newline, that a terminal obeys.
func IsControl(r rune) bool {
	return r != '\n' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r))
}

// Printable replaces control codes, so that text from a file cannot drive the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// List joins names for a sentence, and shortens a long list.
func List(names []string) string {
	const most = 12
	switch n := len(names); {
	case n > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), n-most)
	case n > 1:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}
