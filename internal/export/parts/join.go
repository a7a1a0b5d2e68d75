package parts

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream"
)

// Join assembles the output, or names the parts that stand in the way. A sequence has nothing to
// assemble, and is only checked. The data is not read, and need not be there.
func (o Output) Join(ctx context.Context) (notes []string, err error) {
	r, err := o.readRanges()
	counts := o.counts()
	if err != nil || counts == nil {
		return nil, diag.Errorf(diag.Pos{File: o.Folder()}, "there are no parts to join").
			Fix("write each with avid render … --part K/N -o %s", o.path)
	}
	for _, input := range r.Inputs {
		if now, err := digest(input.Path); err == nil && now != "" && now != input.Digest {
			return nil, diag.Errorf(diag.Pos{File: o.path}, "every part is stale: %s has changed since they were begun", input.Path).
				Fix("render them all again")
		}
	}
	var first error
	for _, count := range counts {
		files, err := o.collect(count, r.Fingerprint)
		if err == nil {
			return o.assemble(ctx, files, r.Fingerprint)
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

// counts lists the numbers of parts that the output has been cut into, the latest first.
func (o Output) counts() []int {
	entries, _ := os.ReadDir(o.Folder()) // without the folder there are none
	latest := map[int]time.Time{}
	for _, e := range entries {
		var s stream.Share
		if _, err := fmt.Sscanf(e.Name(), nameFormat+".json", &s.Number, &s.Count); err != nil || s.Count < 1 || s.Count > Most {
			continue
		}
		if info, err := e.Info(); err == nil && info.ModTime().After(latest[s.Count]) {
			latest[s.Count] = info.ModTime()
		}
	}
	return slices.SortedFunc(maps.Keys(latest), func(a, b int) int { return cmp.Or(latest[b].Compare(latest[a]), b-a) })
}

// collect lists the files of all the parts, in order.
func (o Output) collect(count int, fingerprint string) (files []string, err error) {
	faults := map[state][]int{}
	for k := 1; k <= count; k++ {
		r, state := o.inspect(nameOf(stream.Share{Number: k, Count: count}), fingerprint)
		faults[state] = append(faults[state], k)
		for _, e := range r.Files {
			files = append(files, o.pathOf(e.Name))
		}
	}
	var causes []string
	example := 0
	for _, state := range []state{missing, stale, damaged} {
		switch numbers := faults[state]; len(numbers) {
		case 0:
			continue
		case 1:
			causes = append(causes, fmt.Sprintf("part %d/%d is %s", numbers[0], count, state))
		default:
			causes = append(causes, fmt.Sprintf("parts %s of %d are %s", Runs(numbers), count, state))
		}
		example = cmp.Or(example, faults[state][0])
	}
	if causes == nil {
		return files, nil
	}
	return nil, diag.Errorf(diag.Pos{File: o.path}, "%s", strings.Join(causes, "; ")).
		Fix("render each again, as with --part %d/%d, or repeat the command with --slurm %[2]d", example, count)
}

func (o Output) assemble(ctx context.Context, files []string, fingerprint string) (notes []string, err error) {
	if o.target.NeedsJoining() {
		parts := &chain{paths: files}
		defer parts.close()
		notes, err = o.target.Join(ctx, parts)
		if err != nil {
			return nil, err
		}
		files = []string{o.path}
	}
	return notes, o.sign(ctx, joined, fingerprint, files)
}

// chain reads files end to end, with one open at a time.
type chain struct {
	paths []string
	file  *os.File
}

func (c *chain) Read(p []byte) (n int, err error) {
	if c.file == nil {
		if len(c.paths) == 0 {
			return 0, io.EOF
		}
		c.file, err = os.Open(c.paths[0])
		if err != nil {
			return 0, err
		}
		c.paths = c.paths[1:]
	}
	n, err = c.file.Read(p)
	if errors.Is(err, io.EOF) {
		c.close()
		return c.Read(p)
	}
	return n, err
}

func (c *chain) close() {
	_ = c.file.Close() // it was only read, and may be nil
	c.file = nil
}

// Runs writes ascending numbers briefly, and as Slurm reads them: 1-3,7.
func Runs(numbers []int) string {
	var runs []string
	for first, last := 0, 0; first < len(numbers); first = last + 1 {
		for last = first; last+1 < len(numbers) && numbers[last+1] == numbers[last]+1; {
			last++
		}
		run := strconv.Itoa(numbers[first])
		if last > first {
			run += "-" + strconv.Itoa(numbers[last])
		}
		runs = append(runs, run)
	}
	return strings.Join(runs, ",")
}
