package payload

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// longestLine bounds a line of a header, and a word.
const longestLine = 1 << 20

// Scanner reads lines, words and written numbers, and knows which byte comes next.
type Scanner struct {
	Content *block.Content // flat
	Offset  int64
	reader  *bufio.Reader
	word    []byte
}

// NewScanner starts at the first byte.
func NewScanner(c *block.Content) *Scanner {
	return &Scanner{Content: c, reader: bufio.NewReaderSize(c.Reader(0), 32<<10)}
}

// MoveTo goes on from another byte.
func (s *Scanner) MoveTo(offset int64) {
	s.Offset = offset
	s.reader.Reset(s.Content.Reader(offset))
}

// Line gives the rest of the line without its ending, or io.EOF.
func (s *Scanner) Line() (string, error) {
	var line []byte
	for len(line) <= longestLine {
		part, err := s.reader.ReadSlice('\n')
		line = append(line, part...)
		s.Offset += int64(len(part))
		ended := bytes.HasSuffix(line, []byte("\n"))
		if i := bytes.IndexByte(line, '\r'); i >= 0 && i+1 < len(line) && (!ended || i < len(bytes.TrimRight(line, "\r\n"))) {
			s.MoveTo(s.Offset - int64(len(line)-i-1)) // a carriage return alone ends a line too
			return string(line[:i]), nil
		}
		if err == nil || errors.Is(err, io.EOF) && len(line) > 0 {
			return string(bytes.TrimRight(line, "\r\n")), nil
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return "", err
		}
	}
	return "", s.Damaged("a line of its header is over %d bytes long", longestLine)
}

// Rest gives the lines that remain and are not blank.
func (s *Scanner) Rest() (lines []string, err error) {
	for len(lines) <= mostFiles {
		line, err := s.Line()
		if errors.Is(err, io.EOF) {
			return lines, nil
		} else if err != nil {
			return nil, err
		}
		line = strings.TrimSpace(line)
		if line != "" {
			lines = append(lines, line)
		}
	}
	return nil, s.Damaged("it lists over %d files", mostFiles)
}

// Damaged reports a fault just before the next byte.
func (s *Scanner) Damaged(format string, args ...any) error {
	return source.Damaged(s.Content.Path, "before byte %d, "+format, append([]any{s.Offset}, args...)...)
}

// Word gives the next word between blanks, which is valid until the next call, or io.EOF.
func (s *Scanner) Word() ([]byte, error) { return s.next(' ') }

// next gives the next word, which a delimiter may also end.
func (s *Scanner) next(delimiter byte) ([]byte, error) {
	for s.word = s.word[:0]; len(s.word) <= longestLine; {
		b, err := s.reader.ReadByte()
		if errors.Is(err, io.EOF) && len(s.word) > 0 {
			return s.word, nil
		} else if err != nil {
			return nil, err
		}
		s.Offset++
		if b > ' ' && b != delimiter {
			s.word = append(s.word, b)
		} else if len(s.word) > 0 {
			return s.word, nil
		}
	}
	return nil, s.Damaged("a word is over %d bytes long", longestLine)
}

// Numbers reads an array that is written out in decimal.
func (s *Scanner) Numbers(kind block.Kind, shape []int) (data.Column, error) {
	count, ok := block.Sample{Kind: block.Uint8}.Bytes(shape...)
	if rest := s.Content.StoredSize() - s.Offset; !ok || 2*count-1 > rest {
		return data.Column{}, source.Damaged(s.Content.Path, "it is cut short: %d bytes cannot hold %v numbers", rest, shape)
	}
	sample := block.Sample{Kind: kind}
	return sample.Column(shape, func(dst []byte) error {
		for i := range int(count) {
			word, err := s.next(',')
			if errors.Is(err, io.EOF) {
				return source.Damaged(s.Content.Path, "it is cut short: it has %d of its %d numbers", i, count)
			} else if err != nil {
				return err
			}
			bits, ok := parse(kind, word)
			if !ok {
				return s.Damaged("%.40q is not a number of type %s", word, kind)
			}
			sample.PutBits(dst[i*kind.Size():], bits)
		}
		return nil
	})
}

// parse gives the bits of a written sample.
func parse(kind block.Kind, word []byte) (bits uint64, ok bool) {
	width := 8 * kind.Size()
	if kind.Signed() {
		if n, err := strconv.ParseInt(string(word), 10, width); err == nil {
			return uint64(n), true
		}
	} else if kind.Whole() {
		if n, err := strconv.ParseUint(string(word), 10, width); err == nil {
			return n, true
		}
	}
	x, err := strconv.ParseFloat(string(word), 64)
	if err != nil && bytes.EqualFold(word, []byte("-nan")) { // as C prints some
		x = math.NaN()
		err = nil
	}
	switch limit := math.Ldexp(1, width); {
	case err != nil && !errors.Is(err, strconv.ErrRange):
		return 0, false
	case kind == block.Float32:
		return uint64(math.Float32bits(float32(x))), true
	case kind == block.Float64:
		return math.Float64bits(x), true
	case kind.Signed(): // written as 3.0 or 1e3
		return uint64(int64(x)), block.IsWhole(x) && -limit/2 <= x && x < limit/2
	default:
		return uint64(x), block.IsWhole(x) && 0 <= x && x < limit
	}
}
