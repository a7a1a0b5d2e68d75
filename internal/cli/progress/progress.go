// Package progress shows how far long work has come, on a terminal.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/avid/avid/internal/base/diag"
)

const (
	patience = 500 * time.Millisecond // work that ends sooner shows nothing
	interval = 100 * time.Millisecond // between redraws
	barWidth = 24
)

// Bar is one line that redraws itself. It is safe for concurrent use, and a nil Bar shows nothing.
type Bar struct {
	mu          sync.Mutex
	out         io.Writer
	label       string
	columns     int
	start, next time.Time
	shown       int // characters on the line
}

// New starts a bar on out, which is usually standard error. It gives nil if that is not a terminal.
func New(out io.Writer, label string) *Bar {
	file, ok := out.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	columns, _, err := term.GetSize(int(file.Fd()))
	if err != nil || columns < 1 {
		columns = 80
	}
	return newBar(out, label, columns)
}

func newBar(out io.Writer, label string, columns int) *Bar {
	now := time.Now()
	label = strings.ReplaceAll(diag.Printable(label), "\n", " ")
	return &Bar{out: out, label: label, columns: columns, start: now, next: now.Add(patience)}
}

// Update says that done steps of total are complete.
func (b *Bar) Update(done, total int) {
	if b == nil || done <= 0 || done > total {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	now := time.Now()
	if now.Before(b.next) {
		return
	}
	b.next = now.Add(interval)
	filled := barWidth * done / total
	left := time.Duration(float64(now.Sub(b.start)) * float64(total-done) / float64(done))
	b.show(fmt.Sprintf("%s %s%s %d/%d, %v left", b.label,
		strings.Repeat("█", filled), strings.Repeat("░", barWidth-filled), done, total, left.Round(time.Second)))
}

// Close wipes the bar, leaving the line free for a message.
func (b *Bar) Close() {
	if b == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.shown > 0 {
		b.show("")
	}
}

// show overwrites the line, short of the last column, where a terminal would wrap.
func (b *Bar) show(line string) {
	line = fmt.Sprintf("%.*s", b.columns-1, line)
	_, _ = fmt.Fprintf(b.out, "\r%-*s\r", b.shown, line) // work goes on without its terminal
	b.shown = utf8.RuneCountInString(line)
}
