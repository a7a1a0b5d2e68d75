package csv

// The lines and the ends of lines that are not data.

import (
	"strings"

	"github.com/avid/avid/internal/read/cells"
)

// opensWithNumbers reports whether most lines, comments aside, start with a number or a date.
func opensWithNumbers(sample string) bool {
	numbers, others := 0, 0
	for line := range strings.Lines(sample) {
		line = strings.TrimLeft(line, " \t\"(+-.")
		switch {
		case len(line) < 2 || markOf(line) != "":
		case line[0]-'0' <= 9:
			numbers++
		default:
			others++
		}
	}
	return numbers > 0 && 2*numbers >= others
}

// markOf gives the mark that a text starts with, if some program begins its comments so.
func markOf(text string) string {
	for _, mark := range []string{"#", "%", "!", "//", ";", "*", "@", "&"} {
		if strings.HasPrefix(text, mark) {
			return mark
		}
	}
	return ""
}

// isComment reports whether a line, without its indent, is one. "# " always starts a comment. Other marks may
// start a label, such as #ff0000, unless the first column has numbers.
func (d dialect) isComment(line string) bool {
	mark := markOf(line)
	rest := line[len(mark):]
	switch apart := rest == "" || rest[0] == ' ' || rest[0] == '\t' && d.delimiter != '\t'; {
	case mark == "" || mark[0] == d.delimiter:
		return false
	case mark == "#" && (apart || strings.HasPrefix(rest, "# ")), mark == "%" && apart && d.delimiter == ' ':
		return true
	case mark == ";" || mark == "*":
		return d.numbered && apart && !cells.IsValue(strings.Fields(rest + " -")[0])
	}
	first, _, _ := strings.Cut(line, string(d.delimiter))
	named := mark != "#" && d.delimiter != ' ' && strings.HasPrefix(d.text, line) && len(d.fieldsOf(line)) > 1 // as in "% change,year"
	return d.numbered && !named && !cells.IsAbsent(strings.TrimSpace(first))
}

// isRule reports whether a line is drawn across a table. In a single column, dashes are a missing value.
func (d dialect) isRule(line string) bool {
	drawn := strings.Trim(line, "-=_+|:~ \t─━═") == ""
	return drawn && d.delimiter != none && (strings.ContainsAny(line, "=_+:~─━═") || strings.Contains(line, "--") || strings.Contains(line, "|-|"))
}

// skips reports whether the line at a place is a comment or a rule.
func (d dialect) skips(at int) bool {
	at = d.skipSpace(at)
	if d.endsLine(at) || d.text[at]-'0' <= 9 || d.text[at]|0x20-'a' < 26 || d.text[at] == '-' && at+1 < len(d.text) && d.text[at+1]-'0' <= 9 {
		return false // as most rows are
	}
	line := d.text[at:d.lineEnd(at)]
	return d.isComment(line) || d.isRule(line)
}

// remarkMarks may start a comment after the last value of a row.
var remarkMarks = []string{"#", "!", "//", " % ", " ; "}

// dropRemark ends the latest row before any comment that follows its last value.
func (d dialect) dropRemark(r *rows) {
	first := int(r.first[r.len()])
	begin := int(r.starts[first])
	line := d.text[begin : r.starts[len(r.starts)-1]-1]
	for _, mark := range remarkMarks {
		before, after, found := strings.Cut(line, mark)
		kept := strings.TrimRight(before, " \t")
		if !found || kept == before && mark[0] != ' ' || kept == "" || mark[0] == ' ' && (d.fields == 0 || d.delimiter == ';') {
			continue
		}
		end := first + 1
		for int(r.starts[end]) <= begin+len(kept) {
			end++
		}
		last := strings.TrimSpace(kept[int(r.starts[end-1])-begin:])
		complete := d.fields > 0 && end-first >= d.fields
		if d.fields == 0 { // it is not known yet, so only a plain comment counts
			complete = strings.HasSuffix(before, " ") && strings.HasPrefix(after, " ")
		}
		if complete && (cells.IsValue(last) || cells.IsAbsent(last) || d.delimiter == ' ' && d.fields > 0) {
			r.starts = append(r.starts[:end], uint32(begin+len(kept)+1))
			return
		}
	}
}

// comment is the text of one, without its mark.
type comment struct {
	offset int
	text   string
}

// commentsIn lists the comments that say something, in the lines between two rows.
func (d dialect) commentsIn(from, to int) (comments []comment) {
	for line := range strings.Lines(d.text[from:to]) {
		text := uncommented(line)
		if d.isComment(strings.TrimSpace(line)) && text != "" && !d.isRule(text) {
			comments = append(comments, comment{from, text})
		}
		from += len(line)
	}
	return comments
}

// uncommented gives a line without the mark of a comment, unless that is part of a name, as in %CPU.
func uncommented(line string) string {
	line = strings.TrimSpace(line)
	if len(line) > 1 && strings.Contains("%@", line[:1]) && line[1] > ' ' && line[1] != line[0] || strings.HasPrefix(line, "#,") || strings.HasPrefix(line, "#;") {
		return line
	}
	return strings.TrimSpace(strings.TrimLeft(line, "#%!/;*@&"))
}
