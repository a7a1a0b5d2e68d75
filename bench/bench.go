package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"
)

// bench is what a case works with.
type bench struct {
	ctx     context.Context
	rounds  int
	python  string
	root    string // of the module
	scratch string // commands and peers run here
	binary  string // of avid, once it is built
	peers   []*peer
}

// side does one side's work once, and returns what it cost: seconds, or bytes of memory.
type side func() (float64, error)

// timed is the side of work in this process.
func timed(work func() error) side {
	return func() (float64, error) {
		start := time.Now()
		err := work()
		return time.Since(start).Seconds(), err
	}
}

// data gives the path of a real file.
func (b *bench) data(name string) (string, error) {
	folder := os.Getenv("AVID_DATA")
	if folder == "" {
		return "", errors.New("set AVID_DATA to the folder of real data files")
	}
	path, err := filepath.Abs(filepath.Join(folder, filepath.FromSlash(name)))
	if err == nil {
		_, err = os.Stat(path)
	}
	return path, err
}

// write makes a file in the scratch folder, where commands and peers find it by its name.
func (b *bench) write(name string, content []byte) error {
	return os.WriteFile(filepath.Join(b.scratch, name), content, 0o600)
}

// afresh removes a side's output before each run. Replacing a large file can cost more than writing it.
func (b *bench) afresh(output string, run side) side {
	return func() (float64, error) {
		if err := os.RemoveAll(filepath.Join(b.scratch, output)); err != nil {
			return 0, err
		}
		return run()
	}
}

// measure runs the sides in turn, round after round, and returns the median of each.
func (b *bench) measure(sides ...side) ([]float64, error) {
	costs := make([][]float64, len(sides))
	for range 1 + max(b.rounds, 1) {
		runtime.GC() // as a peer frees its last result
		for i, run := range sides {
			time.Sleep(5 * time.Millisecond) // for the threads of the last side to stop spinning
			cost, err := run()
			err = errors.Join(err, b.ctx.Err())
			if err != nil {
				return nil, err
			}
			costs[i] = append(costs[i], cost)
		}
	}
	medians := make([]float64, len(sides))
	for i, all := range costs {
		medians[i] = median(all[1:])
	}
	return medians, nil
}

// compare measures two sides, and prints their row.
func (b *bench) compare(r row, ours, theirs side) error {
	costs, err := b.measure(ours, theirs)
	if err == nil {
		r.ours, r.theirs = costs[0], costs[1]
		fmt.Print(r)
	}
	return err
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// row is one line of the table.
type row struct {
	work, peer   string
	target       float64 // for theirs/ours; zero if there is none
	memory       bool    // the costs are bytes, not seconds
	ours, theirs float64
	limit        float64 // a cost that no method could beat, if one is known
}

const heading = "| Work | avid | Limit | Peer | Peer's | Ratio | Target |\n|---|--:|--:|---|--:|--:|---|\n"

func (r row) String() string {
	ratio := r.theirs / r.ours
	verdict := ""
	switch {
	case r.target == 0:
	case ratio >= r.target:
		verdict = fmt.Sprintf("%g×, met", r.target)
	default:
		verdict = fmt.Sprintf("%g×, **missed**", r.target)
	}
	return fmt.Sprintf("| %s | %s | %s | %s | %s | %s× | %s |\n", r.work, r.cost(r.ours), r.cost(r.limit), r.peer, r.cost(r.theirs), rounded(ratio), verdict)
}

func (r row) cost(value float64) string {
	switch {
	case value == 0:
		return ""
	case r.memory:
		return rounded(value/1e6) + " MB"
	}
	return rounded(value*1e3) + " ms"
}

// rounded has three significant digits, or all those before the point.
func rounded(value float64) string {
	return fmt.Sprintf("%.*f", max(0, 2-int(math.Floor(math.Log10(value)))), value)
}

// mean is the row r with the geometric means of the costs of some rows.
func mean(r row, rows []row) row {
	r.ours, r.theirs, r.limit = 1, 1, 1
	share := 1 / float64(len(rows))
	for _, one := range rows {
		r.ours *= math.Pow(one.ours, share)
		r.theirs *= math.Pow(one.theirs, share)
		r.limit *= math.Pow(one.limit, share)
	}
	return r
}
