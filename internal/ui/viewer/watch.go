package viewer

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/avid/avid/internal/base/diag"
)

const (
	// quiet is how long files must stay untouched before they are read again, so that one save is one change.
	quiet = 60 * time.Millisecond
	// longestWait is how long a file that is never left alone, such as a running program's log, goes unread.
	longestWait = time.Second
	// mostFolders of one data set are watched, since the system has only so many watches.
	mostFolders = 512
)

// watcher reports changes to files. It watches their folders, because many editors save by renaming
// a new file over the old.
type watcher struct {
	changed func()

	mu     sync.Mutex
	system *fsnotify.Watcher // nil until there is something to watch
	paths  map[string]bool   // absolute; files, folders that are data sets, and patterns
	closed bool
	fault  error
	done   sync.WaitGroup
}

func newWatcher(changed func()) *watcher { return &watcher{changed: changed, paths: map[string]bool{}} }

func (w *watcher) add(paths ...string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, path := range paths {
		path, err := filepath.Abs(path)
		if err != nil || w.closed {
			continue
		}
		w.follow(path)
		if target, err := filepath.EvalSymlinks(path); err == nil && target != path {
			w.follow(target)
		}
	}
}

func (w *watcher) follow(path string) {
	if w.system == nil {
		w.system, w.fault = fsnotify.NewWatcher()
		if w.fault != nil {
			return
		}
		w.done.Go(w.listen)
	}
	w.paths[path] = true
	for _, folder := range foldersOf(path) {
		if err := w.system.Add(folder); err != nil && !errors.Is(err, os.ErrNotExist) {
			w.fault = err
		}
	}
}

// foldersOf lists those in which a change to a file, a data set or the files of a pattern would show.
func foldersOf(path string) []string {
	folders, _ := filepath.Glob(filepath.Dir(path)) // a name that is no pattern is added next
	folders = append(folders, filepath.Dir(path))
	_ = filepath.WalkDir(path, func(inner string, entry fs.DirEntry, err error) error { // what cannot be listed is left out
		if err == nil && entry.IsDir() {
			folders = append(folders, inner)
		}
		if len(folders) > mostFolders {
			return fs.SkipAll
		}
		return nil
	})
	return folders
}

func (w *watcher) listen() {
	timer := time.AfterFunc(time.Hour, w.changed)
	timer.Stop()
	defer timer.Stop()
	var latest time.Time // by when the changes that wait are to be reported
	touch := func() {
		if !timer.Stop() {
			latest = time.Now().Add(longestWait)
		}
		timer.Reset(min(quiet, time.Until(latest)))
	}
	for {
		select {
		case e, open := <-w.system.Events:
			if !open {
				return
			}
			if e.Op != fsnotify.Chmod && w.concerns(e.Name) {
				touch()
			}
		case err := <-w.system.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) {
				touch()
			}
		}
	}
}

func (w *watcher) concerns(name string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	for path := name; path != filepath.Dir(path); path = filepath.Dir(path) {
		if w.paths[path] {
			return true
		}
	}
	for pattern := range w.paths {
		if matched, _ := filepath.Match(pattern, name); matched {
			return true
		}
	}
	return false
}

// notes tells the user if changes may go unseen.
func (w *watcher) notes() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.fault == nil {
		return nil
	}
	return []string{fmt.Sprintf("changes to the files may not be noticed: %v", w.fault)}
}

func (w *watcher) close() {
	w.mu.Lock()
	w.closed = true
	system := w.system
	w.mu.Unlock()
	if system != nil {
		_ = system.Close() // nothing is left to do with it
	}
	w.done.Wait()
}

// blamed lists the file that a mistake lies in, which may be one that no subject has named yet.
func blamed(err error) []string {
	if e, ok := errors.AsType[*diag.Error](err); ok && e.Pos.File != "" {
		return []string{e.Pos.File}
	}
	return nil
}
