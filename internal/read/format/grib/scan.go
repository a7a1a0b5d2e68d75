package grib

// Finding the messages, and reading numbers from their sections.

import (
	"bytes"
	"errors"
	"io"
	"math"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

const (
	// windowBytes is enough for the end of one message and all the headers of the next.
	windowBytes = 1 << 10
	// mostHeaderBytes bounds a section that is read while a file opens.
	mostHeaderBytes = 1 << 20
	mostFields      = 1 << 22
)

// findMessage gives the offset of the first message that starts in some bytes, or -1. Bulletins put text between them.
func findMessage(b []byte) int {
	for at := 0; ; at++ {
		n := bytes.Index(b[at:], []byte("GRIB"))
		at += n
		if n < 0 || at+8 > len(b) {
			return -1
		}
		if edition := b[at+7]; edition == 1 || edition == 2 {
			return at
		}
	}
}

// window reads headers, a little at a time. After a fault, it gives empty sections.
type window struct {
	content *block.Content
	start   int64
	held    []byte
	err     error
}

// peek gives at least n bytes from an offset, unless the file ends first.
func (w *window) peek(offset int64, n int) []byte {
	if offset < w.start || offset+int64(n) > w.start+int64(len(w.held)) {
		w.start = offset
		w.held = make([]byte, max(n, windowBytes))
		read, err := w.content.ReadAt(w.held, offset)
		w.held = w.held[:read]
		if w.err == nil && !errors.Is(err, io.EOF) {
			w.err = err
		}
	}
	return w.held[offset-w.start:]
}

// section reads the first bytes of a section.
func (w *window) section(offset, length int64) *section {
	n := int(min(length, mostHeaderBytes))
	b := w.peek(offset, n)
	if len(b) < n && w.err == nil {
		w.err = source.Damaged(w.content.Path, "it is cut short: a GRIB message runs past byte %d", offset+int64(len(b)))
	}
	return &section{octets: b[:min(n, len(b))]}
}

// scan adds a file's fields to the index.
func (x *index) scan(content *block.Content) error {
	w := &window{content: content}
	before := len(x.fields)
	for offset := int64(0); w.err == nil; {
		ahead := w.peek(offset, 16)
		at := findMessage(ahead)
		if at < 0 && len(ahead) < 16 {
			break
		}
		if at < 0 {
			offset += int64(len(ahead)) - 7
			continue
		}
		m := field{path: content.Path, offset: offset + int64(at), number: none}
		read := x.readEdition1
		if ahead[at+7] == 2 {
			read = x.readEdition2
		}
		end, err := read(w, m)
		if w.err == nil && err != nil {
			return err
		}
		if w.err == nil && string(w.section(end-4, 4).octets) != "7777" && w.err == nil {
			return m.damaged("does not end where its length says")
		}
		offset = end
	}
	if w.err == nil && len(x.fields) == before {
		return source.Unsupported(content.Path, "a file with no message of GRIB edition 1 or 2").Fix("see what it holds with ecCodes' grib_ls")
	}
	return w.err
}

// add keeps a field, unless one of its sections ended before an octet that was read.
func (x *index) add(f field, sections ...*section) error {
	for _, s := range sections {
		if s.short && f.err == nil {
			return f.damaged("has a section that is too short")
		}
	}
	if len(x.fields) == mostFields {
		return source.Unsupported(f.path, "over %d GRIB fields at once", mostFields)
	}
	if f.err == nil && !f.grid.sound() {
		return f.damaged("has an impossible grid")
	}
	if x.grids[*f.grid] == nil {
		x.grids[*f.grid] = f.grid
	}
	f.grid = x.grids[*f.grid]
	x.fields = append(x.fields, &f)
	return nil
}

// section is the octets of one section. Past its end they read as zeros.
type section struct {
	octets []byte
	short  bool // such an octet has been read
}

// count reads the unsigned number in the octets from first to last.
func (s *section) count(first, last int) (n int) {
	if last > len(s.octets) {
		s.short = true
		return 0
	}
	for _, b := range s.octets[first-1 : last] {
		n = n<<8 | int(b)
	}
	return n
}

func (s *section) code(octet int) int { return s.count(octet, octet) }

// signed reads a number whose first bit is its sign.
func (s *section) signed(first, last int) int {
	sign := 1 << (8*(last-first) + 7)
	n := s.count(first, last)
	if n&sign != 0 {
		return -(n - sign)
	}
	return n
}

// missing reports whether all the bits of a number are set.
func (s *section) missing(first, last int) bool {
	return s.count(first, last) == 1<<(8*(last-first+1))-1
}

// scaled reads a decimal exponent and the four octets that it divides, or gives 0 for a missing number.
func (s *section) scaled(first int) float64 {
	if s.missing(first+1, first+4) {
		return 0
	}
	value := float64(s.signed(first+1, first+4))
	if s.missing(first, first) {
		return value
	}
	return value / math.Pow10(s.signed(first, first))
}

// date reads a year of two octets, and the month to the second in one each.
func (s *section) date(first int) calendar.Date {
	return calendar.Date{Year: s.count(first, first+1), Month: s.code(first + 2), Day: s.code(first + 3),
		Hour: s.code(first + 4), Minute: s.code(first + 5), Second: float64(s.code(first + 6))}
}

var (
	unitSeconds = map[int]float64{0: 60, 1: 3600, 2: 86400, 10: 3 * 3600, 11: 6 * 3600, 12: 12 * 3600, 13: 1, 14: 1800, 254: 1}
	unitMonths  = map[int]int{3: 1, 4: 12, 5: 120, 6: 360, 7: 1200}
)

// after gives the time that lies so many steps after a date. The unit is of code table 4.4.
func after(date calendar.Date, steps, unit int) float64 {
	date.Month += steps * unitMonths[unit]
	return calendar.ToSeconds(calendar.Gregorian, date) + float64(steps)*unitSeconds[unit]
}
