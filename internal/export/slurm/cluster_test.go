//go:build slurm && linux

package slurm

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// gyroid has surfaces of some megabytes in each third, at levels that follow from its range.
const gyroid = `REAL x, y, z, v
STATES x = 0 .. 12 COUNT 60
STATES y = 0 .. 12 COUNT 60
STATES z = 0 .. 12 COUNT 60
DATA gyroid (z -> (y -> (x -> v))) = z + 9 * (sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x))
`

func TestKilledTaskIsRedoneAlone(t *testing.T) {
	// A shell or sbatch would make something else of these names, given the chance.
	const input, output = "it's $HOME; `a`.avid", "a \"mesh\" $(b) %j %%.ply"
	n := startNode(t)
	if out, err := exec.Command("go", "build", "-o", n.path("avid"), "../../../cmd/avid").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	must(0, os.WriteFile(n.path(input), []byte(gyroid), 0o600))
	render := func(want string, args ...string) []string {
		t.Helper()
		args = append([]string{"render", input, "--map", "x=PX,y=PY,z=PZ,v=R1", "--set", "R1.as=contour", "--threads", "1"}, args...)
		out, err := n.command(n.path("avid"), args...).CombinedOutput()
		found := regexp.MustCompile("^" + want + "$").FindStringSubmatch(string(out))
		if err != nil || found == nil {
			t.Fatalf("avid %q printed %q (%v), want %q", args, out, err, want)
		}
		return found
	}
	inParts := func(name string) string { return n.path(filepath.Join(output+".parts", name)) }
	render("", "-o", "whole.ply")

	// The second task writes into a pipe, which holds it part-way until it is killed.
	must(0, os.Mkdir(inParts(""), 0o700))
	must(0, syscall.Mkfifo(inParts("2-of-3.part"), 0o600))
	pipe := must(os.OpenFile(inParts("2-of-3.part"), os.O_RDWR, 0))
	defer func() { must(0, pipe.Close()) }()
	array := render(`ranges: job \d+\nparts 1-3 of 3: job (\d+)\njoin: job \d+\n`, "--slurm", "3", "-o", output)[1]
	begun := make([]byte, 4096)
	must(0, pipe.SetReadDeadline(time.Now().Add(patience)))
	if _, err := io.ReadFull(pipe, begun); err != nil {
		t.Fatalf("the second task wrote nothing: %v", err)
	}
	if out, err := n.command("scancel", "--signal=KILL", array+"_2").CombinedOutput(); err != nil {
		t.Fatalf("scancel: %v: %s", err, out)
	}
	n.drain()
	must(0, os.Remove(pipe.Name()))
	must(0, os.WriteFile(pipe.Name(), begun, 0o600))

	if log := string(must(os.ReadFile(inParts("join.log")))); !strings.Contains(log, "part 2/3 is missing") {
		t.Errorf("the join said %q", log)
	}
	if _, err := os.Stat(n.path(output)); err == nil {
		t.Error("there is an output, without its second part")
	}
	kept := map[string]os.FileInfo{}
	for _, name := range []string{"ranges.json", "1-of-3.part", "3-of-3.part"} {
		kept[name] = must(os.Stat(inParts(name)))
	}

	render(`parts 2 of 3: job \d+\njoin: job \d+\n`, "--slurm", "3", "-o", output)
	n.drain()
	if !bytes.Equal(must(os.ReadFile(n.path(output))), must(os.ReadFile(n.path("whole.ply")))) {
		t.Error("the parts do not join into what one process writes")
	}
	for name, before := range kept {
		if now := must(os.Stat(inParts(name))); !os.SameFile(now, before) || !now.ModTime().Equal(before.ModTime()) {
			t.Errorf("%s was made again", name)
		}
	}
	render(".* is done already\n", "--slurm", "3", "-o", output)
}
