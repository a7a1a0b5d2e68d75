// Bench runs avid and its peers in turn on the same input, and prints a Markdown table of both
// results, their ratio and the target.
//
//	AVID_DATA=folder go run ./bench [-rounds N] [-python PATH] [name...]
//
// A name picks the cases that start with it; -list shows them. Each result is the median of its rounds,
// after one to warm up. The peers are the scripts in bench/peers. Peak memory needs Linux and GNU time.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
)

// cases has every benchmark by name. Each file of cases adds its own, with register.
var cases = map[string]func(*bench) error{}

func register(name string, run func(*bench) error) { cases[name] = run }

func main() {
	b := new(bench)
	flag.IntVar(&b.rounds, "rounds", 7, "measurements of each side")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "the interpreter that has the peers")
	list := flag.Bool("list", false, "name the cases and stop")
	profile := flag.String("cpuprofile", "", "write a profile of our work in this process to a file")
	flag.Parse()
	names, err := choose(flag.Args())
	if err == nil && *list {
		fmt.Println(strings.Join(names, "\n"))
	} else if err == nil {
		err = profiled(*profile, func() error { return b.runAll(names) })
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func profiled(path string, work func() error) error {
	if path == "" {
		return work()
	}
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return err
	}
	err := work()
	pprof.StopCPUProfile()
	return errors.Join(err, os.WriteFile(path, profile.Bytes(), 0o644))
}

func choose(prefixes []string) ([]string, error) {
	all := slices.Sorted(maps.Keys(cases))
	if len(prefixes) == 0 {
		return all, nil
	}
	var chosen []string
	for _, prefix := range prefixes {
		before := len(chosen)
		for _, name := range all {
			if strings.HasPrefix(name, prefix) {
				chosen = append(chosen, name)
			}
		}
		if len(chosen) == before {
			return nil, fmt.Errorf("no case starts with %q; the cases are %s", prefix, strings.Join(all, ", "))
		}
	}
	return chosen, nil
}

// runAll goes on after a case that fails, so that one absent peer does not cost the whole table.
func (b *bench) runAll(names []string) (err error) {
	var stop context.CancelFunc
	b.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	b.root, err = moduleRoot(b.ctx)
	if err != nil {
		return err
	}
	b.scratch, err = os.MkdirTemp("", "avid-bench-")
	if err != nil {
		return err
	}
	fmt.Printf("%s/%s, %d threads, %s; medians of %d rounds.\n\n%s", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), runtime.Version(), b.rounds, heading)
	for _, name := range names {
		if failure := cases[name](b); failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", name, failure))
		}
		b.stopPeers()
		if b.ctx.Err() != nil {
			break
		}
	}
	return errors.Join(err, os.RemoveAll(b.scratch))
}
