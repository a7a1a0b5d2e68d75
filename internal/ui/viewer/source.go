package viewer

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// DefaultBudget is the memory in bytes that a display's cache may take, unless its Subject says otherwise
// or the process has little to spare.
const DefaultBudget = 256 << 20

// Subject is some data as it was opened once, and the mapping to begin with. Its functions must be safe
// for concurrent use.
type Subject struct {
	Mapping *mapping.Mapping
	Budget  int64 // of each display's cache, in bytes

	Display func(context.Context, *mapping.Mapping) (*display.Display, error)
	Atoms   func(*mapping.Mapping) ([]*typelang.Atom, error) // those that one view's mapping may name
	Explain func(*mapping.Mapping) (string, error)
	Files   func() []string // paths and patterns; it may learn of more as displays are made
	Notes   func() []string
	Close   func() error // may be nil
}

// edition is a subject in use. It is closed when neither the source nor any viewer holds it.
type edition struct {
	*Subject
	holders atomic.Int32
	plain   dataflow.Constant[*plan] // of the subject's own mapping, which all viewers share
}

func (e *edition) hold() *edition {
	e.holders.Add(1)
	return e
}

func (e *edition) release() {
	if e != nil && e.holders.Add(-1) == 0 && e.Close != nil {
		_ = e.Close() // its files were only read
	}
}

// Source opens a subject again whenever it changes, for any number of viewers.
type Source struct {
	open  func() (*Subject, error)
	watch *watcher

	opening sync.Mutex // held around open, and guards the three below
	current *edition   // nil once closed
	mistake error      // why current is out of date
	opened  int        // the changes that current and mistake take in

	mu      sync.Mutex
	changes int
	viewers []*Viewer
}

// NewSource calls open now, and again after any of the subject's files has changed.
func NewSource(open func() (*Subject, error)) (*Source, error) {
	subject, err := open()
	if err != nil {
		return nil, err
	}
	s := &Source{open: open, current: (&edition{Subject: subject}).hold()}
	s.watch = newWatcher(s.Changed)
	s.watch.add(subject.Files()...)
	return s, nil
}

// Changed has the subject opened again, as after a program's data has changed. It never blocks.
func (s *Source) Changed() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.changes++
	for _, v := range s.viewers {
		v.reload()
	}
}

// latest returns the newest edition that could be opened, which the caller must release, and the
// mistake in any newer one.
func (s *Source) latest() (*edition, error) {
	s.opening.Lock()
	defer s.opening.Unlock()
	if s.current == nil {
		return nil, ErrClosed
	}
	s.mu.Lock()
	changes := s.changes
	s.mu.Unlock()
	if changes != s.opened {
		var subject *Subject
		s.opened = changes
		subject, s.mistake = s.open()
		if s.mistake == nil {
			s.current.release()
			s.current = (&edition{Subject: subject}).hold()
		}
		s.watch.add(blamed(s.mistake)...)
	}
	return s.current.hold(), s.mistake
}

func (s *Source) attach(v *Viewer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.viewers = append(s.viewers, v)
}

func (s *Source) detach(v *Viewer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.viewers = slices.DeleteFunc(s.viewers, func(other *Viewer) bool { return other == v })
}

// Close stops watching, and closes the viewers and the subject.
func (s *Source) Close() {
	s.watch.close()
	s.mu.Lock()
	viewers := slices.Clone(s.viewers)
	s.mu.Unlock()
	for _, v := range viewers {
		v.Close()
	}
	s.opening.Lock()
	defer s.opening.Unlock()
	s.current.release()
	s.current = nil
}
