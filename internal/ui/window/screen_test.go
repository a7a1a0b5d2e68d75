//go:build glfw && cgo && linux

package window_test

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience is for a slow machine. No test waits that long unless it fails.
const patience = time.Minute

// screen is an X server of the test's own, which keeps its pixels in a file.
type screen struct {
	t       *testing.T
	display string
	file    string
}

// begin starts a process that ends with the test, and gives a channel for how it ended.
func begin(t *testing.T, command *exec.Cmd) <-chan error {
	t.Helper()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	ended, gone := make(chan error, 1), make(chan struct{})
	go func() {
		ended <- command.Wait()
		close(gone)
	}()
	t.Cleanup(func() {
		_ = command.Process.Signal(syscall.SIGTERM) // it may have ended
		select {
		case <-gone:
		case <-time.After(patience):
			t.Errorf("%s did not stop: %v", command, command.Process.Kill())
		}
	})
	return ended
}

func newScreen(t *testing.T) *screen {
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip("it needs", tool)
		}
	}
	folder := t.TempDir()
	// With -r, a key does not repeat when a busy machine is late to release it.
	server := exec.Command("Xvfb", "-r", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-fbdir", folder, "-nolisten", "tcp", "-nocursor", "-noreset")
	out, err := server.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	begin(t, server)
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal("Xvfb did not start:", err)
	}
	return &screen{t, ":" + strings.TrimSpace(number), filepath.Join(folder, "Xvfb_screen0")}
}

// do runs xdotool on words that spaces separate.
func (s *screen) do(format string, args ...any) string {
	s.t.Helper()
	ctx, stop := context.WithTimeout(s.t.Context(), patience)
	defer stop()
	command := exec.CommandContext(ctx, "xdotool", strings.Fields(fmt.Sprintf(format, args...))...)
	command.Env = append(os.Environ(), "DISPLAY="+s.display)
	out, err := command.CombinedOutput()
	if err != nil {
		s.t.Fatalf("%s: %v: %s", command, err, out)
	}
	return strings.TrimSpace(string(out))
}

// grab reads a part of the screen, from its XWD file.
func (s *screen) grab(r image.Rectangle) *image.RGBA {
	s.t.Helper()
	dump, err := os.ReadFile(s.file)
	if err != nil {
		s.t.Fatal(err)
	}
	field := func(i int) int { return int(binary.BigEndian.Uint32(dump[4*i:])) }
	const headerSize, bytesPerLine, colours, colourSize = 0, 12, 19, 12
	pixels := dump[field(headerSize)+field(colours)*colourSize:]
	picture := image.NewRGBA(image.Rectangle{Max: r.Size()})
	for y := range r.Dy() {
		for x := range r.Dx() {
			p := pixels[(r.Min.Y+y)*field(bytesPerLine)+4*(r.Min.X+x):]
			picture.SetRGBA(x, y, color.RGBA{p[2], p[1], p[0], 0xff})
		}
	}
	return picture
}

func (s *screen) shows(r image.Rectangle, want *image.RGBA) bool {
	return bytes.Equal(s.grab(r).Pix, want.Pix)
}

func (s *screen) await(what string, done func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(40 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatal("waited in vain for", what)
		}
	}
}
