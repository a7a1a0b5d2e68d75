package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// job is one of the main paths from files to an output.
type job struct {
	name, work string
	usual      int                                        // its size, in the things that work counts
	prepare    func(b *bench, folder string, n int) error // writes the input, and in.avid if it needs types
	args       string                                     // of render, with * for the folder
	streams    bool                                       // its memory should not follow its size
}

var jobs = []job{
	{"table", "rows of a table to a picture", 300_000, writeTable, "*/in.csv --map x=PX,y=PY,v=R1 -o */out.png", false},
	{"series", "rows of a table to curves, a group each", 100_000, writeTable, "*/in.csv --map day=PX,v=PY,site=R1 -o */out.png", false},
	{"animation", "frames of a grid to a GIF", 24, writeFrames, "*/in.avid --map x=PX,y=PY,t=T,v=R1 -o */out.gif", true},
	{"contours", "samples to bands and labelled contours", 500_000, writeField, "*/in.avid --map x=PX,y=PY,v=R1 --set R1.as=[bands,contour] -o */out.png", false},
	{"isosurface", "samples of a volume to a mesh", 1 << 24, writeVolume, "*/in.avid --map p=P3,v=R1 --set R1.as=contour --set R1.level=200 -o */out.ply", true},
	{"nesting", "leaves of JSON, six levels deep, to a treemap", 20_000, writeTree, "*/in.avid --map a=S1,b=S2,c=S3,d=S4,e=S5,f=S6,v=R1 --set S1.as=treemap -o */out.png", false},
	{"files", "NetCDF files to their time mean", 200, writeSeries, "*/in.avid --map lon=PX,lat=PY,air=R1 -o */out.png", true},
}

func init() {
	for _, j := range jobs {
		register("growth/"+j.name, j.grow)
	}
}

// grow sets the whole command's costs at ten times the usual size beside what they would be if they grew
// in proportion. The target of time allows for sorting, and for data that outgrows the processor's caches.
func (j job) grow(b *bench) (err error) {
	var sides []side
	for _, n := range []int{j.usual, 10 * j.usual} {
		folder := fmt.Sprint(j.name, n)
		defer func() { err = errors.Join(err, os.RemoveAll(filepath.Join(b.scratch, folder))) }()
		if err := os.Mkdir(filepath.Join(b.scratch, folder), 0o700); err != nil {
			return err
		}
		if err := j.prepare(b, folder, n); err != nil {
			return err
		}
		args := strings.Fields("render " + strings.ReplaceAll(j.args, "*", folder))
		sides = append(sides, b.afresh(args[len(args)-1], b.command(args...)), b.commandMemory(args...))
	}
	costs, err := b.measure(sides...)
	if err != nil {
		return err
	}
	work := fmt.Sprint(10*j.usual, " ", j.work)
	allowed := func(r row, usual, times float64) row {
		r.peer = fmt.Sprintf("%g × the %s of a tenth", times, r.cost(usual))
		r.theirs = times * usual
		return r
	}
	times := 10.0
	if j.streams {
		times = 2
	}
	fmt.Print(allowed(row{work: work, target: 0.8, ours: costs[2]}, costs[0], 10))
	fmt.Print(allowed(row{work: work + ", peak memory", target: 1, memory: true, ours: costs[3]}, costs[1], times))
	return nil
}
