package slurm

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/export/parts"
)

// standIn is an sbatch that runs its job at once, as task 2.
const standIn = `#!/bin/sh
for word; do case $word in --wrap=*) SLURM_ARRAY_TASK_ID=2 sh -c "${word#--wrap=}";; esac; done
echo '7;cluster'
`

func TestTextStaysText(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no shell")
	}
	const awkward = "it's \"$HOME\" `echo a` $(echo b) \\ ; * %d\n# ~"
	dir := filepath.Join(t.TempDir(), awkward)
	plan := Plan{
		Work: parts.Work{Ranges: true, Parts: []int{2}, Join: true}, Count: 3,
		Program: filepath.Join(dir, "avid"), Dir: dir, Logs: dir,
		Args: []string{awkward, "", "a=b"}, Output: awkward, Options: []string{"--comment=" + awkward},
	}
	for _, err := range []error{
		os.Mkdir(dir, 0o700),
		os.WriteFile(plan.Program, []byte("#!/bin/sh\nprintf '%s\\0' \"$@\" >>words\n"), 0o700),
		os.WriteFile(filepath.Join(dir, "sbatch"), []byte(standIn), 0o700),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	var out strings.Builder
	if err := plan.Submit(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	if want := "ranges: job 7\nparts 2 of 3: job 7\njoin: job 7\n"; out.String() != want {
		t.Errorf("it printed %q, want %q", out.String(), want)
	}
	words, err := os.ReadFile(filepath.Join(dir, "words"))
	want := slices.Concat([]string{"render", "--ranges"}, plan.Args, []string{"render", "--part", "2/3"}, plan.Args, []string{"join", "--", awkward, ""})
	if got := strings.Split(string(words), "\x00"); err != nil || !slices.Equal(got, want) {
		t.Errorf("the jobs got %q (%v), want %q", got, err, want)
	}
}

func TestWithoutSbatch(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := (Plan{}).Submit(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "--print") {
		t.Errorf("got %v", err)
	}
}
