// Package atomicfile writes outputs whole or not at all.
//
// Content goes to a temporary file beside its target, which it replaces only once complete. A failure,
// a full disk or a cancellation leaves nothing behind, and an earlier output stays as it was.
// Nothing is synced to disk, so this guards against the end of the process, not a loss of power.
package atomicfile

import (
	"bufio"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/avid/avid/internal/base/diag"
)

// Write creates or replaces the file at path with what produce writes. The writer is buffered, and
// fails once ctx has ended.
func Write(ctx context.Context, path string, produce func(io.Writer) error) error {
	var b Batch
	defer b.Discard()
	if err := b.Write(ctx, path, produce); err != nil {
		return err
	}
	return b.Commit()
}

// Batch is a set of files, none of which appears until all are complete. The zero value is ready, and
// is safe for concurrent use.
type Batch struct {
	mu      sync.Mutex
	pending []*draft
	held    atomic.Int64 // nameless files, which stay open until Commit so that a kill leaves none behind
}

// Write prepares one file, as the function Write does, but leaves it for Commit.
func (b *Batch) Write(ctx context.Context, path string, produce func(io.Writer) error) error {
	return b.WriteSeekable(ctx, path, func(out io.WriteSeeker) error {
		buffered := bufio.NewWriterSize(out, 64<<10)
		if err := produce(buffered); err != nil {
			return err
		}
		return buffered.Flush()
	})
}

// WriteSeekable is Write for a format that goes back to fill in its header. The writer is not buffered,
// and has a method Name that gives the path of the temporary file.
func (b *Batch) WriteSeekable(ctx context.Context, path string, produce func(io.WriteSeeker) error) error {
	d, err := newDraft(path)
	if err != nil {
		return explain(path, err)
	}
	kept := false
	defer func() {
		if !kept {
			d.discard()
		}
	}()
	out := &sink{ctx: ctx, file: d.file}
	err = produce(out)
	if err == nil {
		err = ctx.Err()
	}
	if err == nil && (!d.nameless || b.held.Add(1) > spareHandles()) {
		out.err = d.close()
	}
	if out.err != nil { // the cause, whatever produce made of it
		return explain(path, out.err)
	}
	if err != nil {
		return err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.pending = append(b.pending, d)
	kept = true
	return nil
}

// Commit puts every prepared file in its place.
func (b *Batch) Commit() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, d := range b.pending { // a name takes room, so all get theirs before any replaces its target
		if err := d.close(); err != nil {
			return explain(d.target, err)
		}
	}
	for ; len(b.pending) > 0; b.pending = b.pending[1:] {
		if err := b.pending[0].commit(); err != nil {
			return explain(b.pending[0].target, err)
		}
	}
	return nil
}

// Discard removes the files that have not been committed. Defer it.
func (b *Batch) Discard() {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, d := range b.pending {
		d.discard()
	}
	b.pending = nil
}

// sink is a file that remembers its own failure.
type sink struct {
	ctx  context.Context
	file *os.File
	err  error
}

func (s *sink) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := s.file.Write(p)
	if err != nil {
		s.err = err
	}
	return n, err
}

func (s *sink) Seek(offset int64, whence int) (int64, error) { return s.file.Seek(offset, whence) }

func (s *sink) Name() string { return s.file.Name() }

var errFolder = errors.New("it is a folder")

// explain words a failure in terms of the output, since its temporary name means nothing to the user.
func explain(path string, err error) error {
	cause := err
	if inner := errors.Unwrap(err); inner != nil {
		cause = inner
	}
	problem := diag.Errorf(diag.Pos{File: path}, "cannot write: %v", cause)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return diag.Errorf(problem.Pos, "cannot write: there is no folder %s", filepath.Dir(path)).Fix("create it, or write elsewhere")
	case errors.Is(err, errFolder):
		return problem.Fix("name a file")
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return problem.Fix("check the permissions of the file and its folder, or write elsewhere")
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return problem.Fix("free some space, or write to another disk")
	}
	return problem
}
