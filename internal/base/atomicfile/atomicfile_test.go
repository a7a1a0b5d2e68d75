package atomicfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect compares the whole of the current folder with want.
func expect(t *testing.T, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	check(t, err)
	got := map[string]string{}
	for _, entry := range entries {
		content, err := os.ReadFile(entry.Name())
		check(t, err)
		got[entry.Name()] = string(content)
	}
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %.20q, want %q", got, want)
	}
}

func TestFailureKeepsTheEarlierOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, Write(t.Context(), "a", text("first")))
	broken, half := errors.New("broken"), text(strings.Repeat("x", 1<<17))
	if err := Write(t.Context(), "a", func(w io.Writer) error { return errors.Join(half(w), broken) }); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := Write(ctx, "a", func(w io.Writer) error { defer cancel(); return half(w) }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	expect(t, map[string]string{"a": "first"})
	check(t, Write(t.Context(), "a", text("second")))
	expect(t, map[string]string{"a": "second"})
}

func TestBatchIsAllOrNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, want := range []map[string]string{{}, {"a": "1", "b": "2"}} {
		var b Batch
		check(t, errors.Join(b.Write(t.Context(), "a", text("1")), b.Write(t.Context(), "b", text("2"))))
		if len(want) > 0 {
			check(t, b.Commit())
		}
		b.Discard()
		expect(t, want)
	}
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and permissions")
	}
	t.Chdir(t.TempDir())
	check(t, errors.Join(os.WriteFile("a", nil, 0o600), os.Symlink("a", "link")))
	check(t, Write(t.Context(), "link", text("new")))
	expect(t, map[string]string{"a": "new", "link": "new"})
	if info, err := os.Stat("a"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestMessages(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, errors.Join(os.Mkdir("folder", 0o777), os.WriteFile("locked", nil, 0o444)))
	for want, err := range map[string]error{
		"absent/a: cannot write: there is no folder absent": Write(t.Context(), "absent/a", text("")),
		"folder: cannot write: it is a folder":              Write(t.Context(), "folder", text("")),
		"locked: cannot write: permission denied":           Write(t.Context(), "locked", text("")),
		"free some space": explain("a", &fs.PathError{Op: "write", Path: ".tmp", Err: syscall.ENOSPC}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCheckNotInput(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, errors.Join(os.Mkdir("store", 0o777), os.WriteFile("store/part", nil, 0o666),
		os.WriteFile("in", nil, 0o666), os.WriteFile("out", nil, 0o666), os.Link("in", "alias")))
	for path, refused := range map[string]bool{"store/../in": true, "alias": true, "store/part": true, "out": false, "new": false} {
		if err := CheckNotInput([]string{"gone", "[", "st*e", "in"}, "new", path); (err != nil) != refused {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestSeekableOutputCanBeMended(t *testing.T) {
	t.Chdir(t.TempDir())
	var b Batch
	check(t, b.WriteSeekable(t.Context(), "a", func(w io.WriteSeeker) error {
		check(t, text("? items")(w))
		_, err := w.Seek(0, io.SeekStart)
		check(t, err)
		return text("3")(w)
	}))
	check(t, b.Commit())
	expect(t, map[string]string{"a": "3 items"})
}
