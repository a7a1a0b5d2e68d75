// Package browser opens a page in the user's own browser.
package browser

import (
	"fmt"
	"html"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"golang.org/x/term"
)

// Tab is a page in the browser. The zero Tab is not open.
type Tab struct{ folder string }

// Open tries to show a URL, if messages go to a terminal and that is on a desktop. So a script or a test
// never starts a browser. The caller prints the URL in any case, which is why failure is not reported.
func (t *Tab) Open(url string, messages io.Writer) {
	if file, ok := messages.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		t.launch(opener(runtime.GOOS, os.Getenv), url)
	}
}

// Tidy removes what Open left on disk.
func (t *Tab) Tidy() {
	if t.folder != "" {
		_ = os.RemoveAll(t.folder) // it is temporary in any case
	}
}

// opener gives the command that opens a file on the desktop, or nil if the user is not at one.
func opener(system string, getenv func(string) string) []string {
	switch {
	case getenv("SSH_CONNECTION") != "":
		return nil
	case system == "darwin":
		return []string{"open"}
	case system == "windows":
		return []string{"rundll32", "url.dll,FileProtocolHandler"}
	case getenv("DISPLAY") != "" || getenv("WAYLAND_DISPLAY") != "":
		return []string{"xdg-open"}
	}
	return nil
}

// launch runs a command, with no shell, on a private file that leads to the URL. Other users can read a
// command line, and the URL holds the page's key.
func (t *Tab) launch(command []string, url string) {
	if command == nil {
		return
	}
	folder, err := os.MkdirTemp("", "avid-")
	if err != nil {
		return
	}
	t.folder = folder
	path := filepath.Join(folder, "open.html")
	page := fmt.Sprintf(`<!doctype html><title>avid</title><meta http-equiv="refresh" content="0;url=%[1]s"><a href="%[1]s">Open avid</a>`, html.EscapeString(url))
	if os.WriteFile(path, []byte(page), 0o600) == nil {
		// The command may become the browser, which is the user's to close.
		run := exec.Command(command[0], append(command[1:], path)...)
		go func() { _ = run.Run() }()
	}
}
