package block

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"github.com/klauspost/compress/gzip"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/compressed"
)

const (
	// KeptBytes is how much of a stream stays in memory. Content up to this size is decompressed once.
	KeptBytes = 32 << 20
	// mostKeptBytes bounds the window where large or concurrent requests widen it.
	mostKeptBytes = 512 << 20
	pageBytes     = 256 << 10
	// deflateRatio is the most that deflate can shrink anything.
	deflateRatio = 1032
	// mostExpansion bounds what is decompressed beyond deflate's ratio, which only bzip2 and xz can reach.
	mostExpansion = 1 << 30
)

var errExpansion = errors.New("it expands more than a thousandfold and past a gigabyte")

// inflater gives random access to compressed data that can only be decoded from its start. It keeps a
// window of the latest pages, so only a request for something before the window starts it again.
type inflater struct {
	method  compressed.Method
	stored  *io.SectionReader
	callers atomic.Int64

	mu       sync.Mutex
	decoder  io.Reader
	pages    [][]byte // all full but the last
	start    int64    // of the first page
	end      int64    // of the last
	err      error    // what follows the last page, once known
	expected int64    // the size that was taken on trust
	window   int64
	rewound  bool // it has had to start again
	used     bool // it has been read since its size was taken
	checked  bool // it has been decoded to its end, and its checksum was right
}

func (s *inflater) readAt(p []byte, offset int64) (n int, err error) {
	s.callers.Add(1)
	defer s.callers.Add(-1)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.used = s.expected > 0
	if int64(len(p)) < s.expected/2 {
		// Any waiting caller may want what lies before this request, and then the plane before that.
		s.window = max(s.window, min((s.callers.Load()+1)*int64(len(p))+2*pageBytes, int64(budget.Cap(mostKeptBytes, 4))))
	}
	if 0 < s.expected && s.expected <= KeptBytes && !s.checked { // cheap enough to check before any of it is used
		if err := s.finish(); err != nil {
			return 0, err
		}
	}
	if offset < s.start {
		s.decoder = nil
		s.pages = nil
		s.start = 0
		s.end = 0
		s.err = nil
		s.rewound = true
	}
	for n < len(p) {
		at := offset + int64(n)
		for at >= s.end && s.err == nil {
			s.advance()
		}
		if at >= s.end {
			return n, s.err
		}
		at -= s.start
		n += copy(p[n:], s.pages[at/pageBytes][at%pageBytes:])
	}
	if s.expected == 0 || s.end < s.expected {
		return n, nil
	}
	if s.err == nil && s.end == s.expected {
		s.advance() // to the checksum
	}
	if !errors.Is(s.err, io.EOF) {
		return n, s.err
	}
	return n, nil
}

// kept is how far back the pages reach. Content that is too large to keep whole is seldom read but from
// start to end, so it gets the full window only once it has been read otherwise.
func (s *inflater) kept() int64 {
	if s.expected > KeptBytes && !s.rewound {
		return max(s.window, 8*pageBytes)
	}
	return max(s.window, int64(budget.Cap(KeptBytes, 4)))
}

// advance decodes one more page.
func (s *inflater) advance() {
	if s.decoder == nil {
		input := bufio.NewReaderSize(io.NewSectionReader(s.stored, 0, s.stored.Size()), 64<<10)
		s.decoder, s.err = s.method.Open(input)
		if s.err != nil {
			if errors.Is(s.err, io.EOF) {
				s.err = io.ErrUnexpectedEOF
			}
			return
		}
	}
	var page []byte
	if s.end-s.start > s.kept() {
		page = s.pages[0]
		s.pages = s.pages[1:]
		s.start += pageBytes
	} else {
		page = make([]byte, pageBytes)
	}
	filled := 0
	for filled < len(page) && s.err == nil {
		var n int
		n, s.err = s.decoder.Read(page[filled:])
		filled += n
	}
	s.pages = append(s.pages, page[:filled])
	s.end += int64(filled)
	switch {
	case errors.Is(s.err, gzip.ErrHeader): // padding after a member whose checksum was right
		s.err = io.EOF
	case s.end > max(mostExpansion, deflateRatio*s.stored.Size()):
		s.err = errExpansion
	}
	s.checked = s.checked || errors.Is(s.err, io.EOF)
}

// finish decodes the rest.
func (s *inflater) finish() error {
	for s.err == nil {
		s.advance()
	}
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// unchecked reports whether samples have been taken from a stream whose checksum has not been reached.
func (s *inflater) unchecked() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.method != compressed.Deflate && s.used && !s.checked
}

func (s *inflater) size(expected int64) (int64, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil && s.bearsOut(expected) {
		s.expected = expected
		return expected, nil
	}
	if err := s.finish(); err != nil {
		return 0, err
	}
	s.expected = s.end
	return s.end, nil
}

// bearsOut reports whether a size can be believed without decoding.
func (s *inflater) bearsOut(size int64) bool {
	if size <= 0 || size > deflateRatio*s.stored.Size() {
		return false
	}
	switch s.method {
	case compressed.Gzip: // it ends with its size, which a file cut short does not
		var trailer [4]byte
		_, err := s.stored.ReadAt(trailer[:], s.stored.Size()-4)
		return err == nil && binary.LittleEndian.Uint32(trailer[:]) == uint32(size)
	case compressed.Zlib, compressed.Deflate: // the header around it says how many bytes are stored, and its reader checks that
		return size > KeptBytes
	}
	return false
}
