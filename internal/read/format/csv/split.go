package csv

import (
	"context"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/stream"
)

const (
	chunkBytes = 1 << 20
	none       = '\n' // the delimiter of a single column
)

// dialect is a text and its delimiter. A space stands for any run of spaces and tabs.
type dialect struct {
	text      string
	delimiter byte
	numbered  bool // most lines start with a number
	fields    int  // that most rows have, or 0 if that is not known yet
}

// rows is the fields of the rows that are not blank, comments or rules.
type rows struct {
	text     string
	starts   []uint32 // of each field of a row and then, as if a delimiter ended the row, of one more
	first    []uint32 // each row's first entry in starts, and then their number
	end      int      // where the text that follows these rows begins
	unclosed int      // the place of a quote that does not end, or -1
}

func (r *rows) len() int { return len(r.first) - 1 }

func (r *rows) fields(row int) int { return int(r.first[row+1]-r.first[row]) - 1 }

func (r *rows) at(row, column int) string {
	i := r.first[row] + uint32(column)
	if i+1 >= r.first[row+1] {
		return ""
	}
	s := r.text[r.starts[i] : r.starts[i+1]-1]
	if s == "" || s[0] > '"' && s[0] < utf8.RuneSelf && s[len(s)-1] > '"' && s[len(s)-1] < utf8.RuneSelf {
		return s
	}
	return unquote(s)
}

// span gives the place of some neighbouring fields of a row, or of its last if it has too few.
func (r *rows) span(row, first, last int) (from, to int) {
	starts := r.starts[r.first[row]:r.first[row+1]]
	return int(starts[min(first, len(starts)-2)]), int(starts[min(last+1, len(starts)-1)]) - 1
}

func (r *rows) line(row int) string {
	from, to := r.span(row, 0, r.fields(row)-1)
	return strings.TrimRight(r.text[from:to], " \t")
}

// gapped reports whether a row has a wide blank within it, and yet ends where the one before it does.
func (r *rows) gapped(row int) bool {
	return row > 0 && r.fields(row) > 1 && strings.Contains(r.line(row), "    ") && len(r.line(row))+2 >= len(r.line(row-1)) && r.fields(row) < r.fields(row-1)
}

func unquote(s string) string {
	const invisible = "\ufeff\u200b"
	s = strings.TrimSpace(strings.Trim(s, invisible))
	if strings.HasPrefix(s, `="`) { // how spreadsheets are told to keep leading zeros
		s = s[1:]
	}
	if len(s) < 2 || s[0] != '"' || s[len(s)-1] != '"' {
		return s
	}
	return strings.TrimSpace(strings.ReplaceAll(s[1:len(s)-1], `""`, `"`))
}

// splitAll splits the text from start in chunks, each on the guess that it does not begin inside quotes.
// Where the chunk before it proves that wrong, it is split again.
func (d dialect) splitAll(start, chunk int) *rows {
	cuts := []int{start}
	for at := start; at < len(d.text); cuts = append(cuts, at) {
		at = d.lineEnd(min(at+chunk, len(d.text))) + 1
	}
	parts := make([]*rows, len(cuts)-1)
	_ = stream.For(context.Background(), len(parts), 1, func(i, _ int) error { // nothing here fails
		parts[i] = d.split(cuts[i], cuts[i+1])
		return nil
	})
	all := &rows{text: d.text, end: start, unclosed: -1}
	fields := 0
	count := 0
	for i := range parts {
		if all.end != cuts[i] {
			parts[i] = d.split(all.end, cuts[i+1])
		}
		if parts[i].unclosed >= 0 {
			return parts[i]
		}
		all.end, fields, count = parts[i].end, fields+len(parts[i].starts), count+parts[i].len()
	}
	all.starts, all.first = make([]uint32, 0, fields), make([]uint32, 1, count+1)
	for _, p := range parts {
		for _, at := range p.first[1:] {
			all.first = append(all.first, at+uint32(len(all.starts)))
		}
		all.starts = append(all.starts, p.starts...)
	}
	return all
}

func (d dialect) lineEnd(at int) int {
	if n := strings.IndexByte(d.text[at:], '\n'); n >= 0 {
		return at + n
	}
	return len(d.text)
}

// split finds the rows that begin from one place and before another.
func (d dialect) split(from, to int) *rows {
	to = min(to, len(d.text))
	span := d.text[min(from, to):to]
	lines := strings.Count(span, "\n") + 1
	r := &rows{text: d.text, first: make([]uint32, 1, lines+1), end: from, unclosed: -1}
	r.starts = make([]uint32, 0, 2*lines+strings.Count(span, string(d.delimiter)))
	remarks := slices.ContainsFunc(remarkMarks, func(mark string) bool { return strings.Contains(span, mark) })
	for r.end < to && r.unclosed < 0 {
		if d.skips(r.end) {
			r.end = d.lineEnd(r.end) + 1
			continue
		}
		d.row(r)
		if remarks && r.unclosed < 0 {
			d.dropRemark(r)
		}
		r.first = append(r.first, uint32(len(r.starts)))
		if row := r.len() - 1; r.isBlank(row) {
			r.starts, r.first = r.starts[:r.first[row]], r.first[:row+1]
		}
	}
	return r
}

func (r *rows) isBlank(row int) bool {
	for column := range r.fields(row) {
		if r.at(row, column) != "" {
			return false
		}
	}
	return true
}

// row adds the fields of the row that begins at r.end.
func (d dialect) row(r *rows) {
	text := d.text
	at := r.end
	spaced := d.delimiter == ' '
	r.starts = append(r.starts, uint32(at))
	for {
		if at < len(text) && text[at] <= '"' {
			at = d.skipSpace(at)
			if at < len(text) && text[at] == '"' {
				at = d.skipQuoted(at, r)
				if r.unclosed >= 0 {
					r.starts = append(r.starts, uint32(at+1))
					return
				}
			}
		}
		if !spaced {
			at = d.skipWords(at)
		}
		for at < len(text) && text[at] != d.delimiter && text[at] != '\n' && (text[at] != '\t' || !spaced) {
			at++
		}
		if spaced && d.endsLine(d.skipSpace(at)) {
			at = d.skipSpace(at)
		}
		r.starts = append(r.starts, uint32(at+1))
		if d.endsLine(at) {
			r.end = at + 1
			return
		}
		at++
	}
}

// skipWords finds the next delimiter or end of a line, eight bytes at a time, or else stops near the text's end.
func (d dialect) skipWords(at int) int {
	const each = 0x0101010101010101
	for ; at+8 <= len(d.text); at += 8 {
		word := textfile.Word(d.text[at:])
		a, b := word^(uint64(d.delimiter)*each), word^('\n'*each)
		if zeros := ((a-each)&^a | (b-each)&^b) & (0x80 * each); zeros != 0 {
			return at + bits.TrailingZeros64(zeros)/8
		}
	}
	return at
}

func (d dialect) endsLine(at int) bool { return at == len(d.text) || d.text[at] == '\n' }

func (d dialect) skipSpace(at int) int {
	for at < len(d.text) && (d.text[at] == ' ' || d.text[at] == '\t' && d.delimiter != '\t') {
		at++
	}
	return at
}

// skipQuoted passes a field that starts with a quote. If more follows the closing quote on the same line,
// as in "Big" Jim, the quotes are only text. On a later line, rows would be swallowed, so that is an error.
func (d dialect) skipQuoted(open int, r *rows) int {
	for at := open + 1; ; at++ {
		n := strings.IndexByte(d.text[at:], '"')
		if n < 0 {
			break
		}
		at += n + 1
		if at < len(d.text) && d.text[at] == '"' {
			continue
		}
		next := d.skipSpace(at)
		if d.endsLine(next) || d.text[next] == d.delimiter || d.delimiter == ' ' && next > at || !strings.Contains(d.text[open:at], "\n") {
			return at
		}
		break
	}
	r.unclosed = open
	return open
}

// lineCounter finds the line of a place, counting on from the last place that it was asked about.
type lineCounter struct {
	text          string
	mu            sync.Mutex
	offset, lines int
}

func (c *lineCounter) at(offset int) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	if offset >= c.offset {
		c.lines += strings.Count(c.text[c.offset:offset], "\n")
	} else {
		c.lines -= strings.Count(c.text[offset:c.offset], "\n")
	}
	c.offset = offset
	return c.lines + 1
}
