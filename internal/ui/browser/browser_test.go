package browser

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestOpener(t *testing.T) {
	for _, c := range []struct{ system, set, want string }{
		{"linux", "DISPLAY", "xdg-open"},
		{"linux", "", ""},
		{"linux", "DISPLAY SSH_CONNECTION", ""},
		{"darwin", "", "open"},
	} {
		getenv := func(name string) string { return strings.Repeat("1", strings.Count(c.set, name)) }
		if got := strings.Join(opener(c.system, getenv), " "); got != c.want {
			t.Errorf("%s with %q: got %q, want %q", c.system, c.set, got, c.want)
		}
	}
}

func TestKeyStaysOffTheCommandLine(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("a shell stands in for the browser")
	}
	record := filepath.Join(t.TempDir(), "argument")
	var tab Tab
	tab.launch([]string{"sh", "-c", `printf %s "$1" >"$0"`, record}, `http://127.0.0.1:1/secret/"`)
	var path []byte
	for deadline := time.Now().Add(time.Minute); len(path) == 0 && time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		path, _ = os.ReadFile(record)
	}
	page, err := os.ReadFile(string(path))
	if err != nil || strings.Contains(string(path), "secret") || !strings.Contains(string(page), `url=http://127.0.0.1:1/secret/&#34;"`) {
		t.Errorf("the argument %q holds %q (%v)", path, page, err)
	}
	tab.Tidy()
	if _, err := os.Stat(string(path)); err == nil {
		t.Error("the file is left behind")
	}
}
