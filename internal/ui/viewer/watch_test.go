package viewer

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestChangesAreNoticed(t *testing.T) {
	for name, c := range map[string]struct{ watched, written string }{
		"a file":             {"log.csv", "log.csv"},
		"a data set's chunk": {"run.zarr", "run.zarr/air/c/0"},
		"a pattern's folder": {"day*/air.nc", "day2/air.nc"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir, changed := t.TempDir(), make(chan struct{}, 100)
			path := filepath.Join(dir, c.written)
			if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
				t.Fatal(err)
			}
			w := newWatcher(func() { changed <- struct{}{} })
			defer w.close()
			w.add(filepath.Join(dir, c.watched))
			// The file is never quiet, so only the longest wait can report it.
			for giveUp := time.After(time.Minute); ; {
				if err := os.WriteFile(path, []byte("more"), 0o600); err != nil {
					t.Fatal(err)
				}
				select {
				case <-changed:
					return
				case <-giveUp:
					t.Fatal("no change was reported")
				case <-time.After(quiet / 6):
				}
			}
		})
	}
}
