package progress

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestBar(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		expect := func(when, want string) {
			if out.String() != want {
				t.Errorf("%s: wrote %q, want %q", when, out.String(), want)
			}
			out.Reset()
		}
		bar := newBar(&out, "frames", 80)
		bar.Update(1, 8)
		expect("at once", "")
		time.Sleep(time.Second)
		bar.Update(2, 8)
		bar.Update(3, 8)
		expect("after a second", "\rframes ██████░░░░░░░░░░░░░░░░░░ 2/8, 3s left\r")
		bar.Close()
		expect("on closing", "\r"+strings.Repeat(" ", 44)+"\r")

		bar = newBar(&out, "a\x1bb", 7)
		time.Sleep(time.Second)
		bar.Update(1, 2)
		expect("when narrow", "\ra\ufffdb ██\r")
	})
}

func TestNothingOffATerminal(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	bar := New(file, "frames")
	bar.Update(1, 2)
	bar.Close()
	if err := file.Close(); err != nil || bar != nil {
		t.Errorf("got %v, %v", bar, err)
	}
}
