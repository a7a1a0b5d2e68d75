package atomicfile

import (
	"io"
	"strings"
	"syscall"
	"testing"
)

// A limit on the size of files stands in for a full disk.
func TestRefusedWrite(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, Write(t.Context(), "a", text("first")))
	var usual syscall.Rlimit
	check(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: usual.Max}))
	err := Write(t.Context(), "a", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<17)) // a careless producer
		return nil
	})
	check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
	if err == nil || !strings.Contains(err.Error(), "a: cannot write: file too large") {
		t.Errorf("got %v", err)
	}
	expect(t, map[string]string{"a": "first"})
}
