package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

func init() {
	register("derive/series", deriveSeries)
	register("derive/mean", deriveMean)
	register("derive/hours", deriveHours)
	register("derive/anomaly", deriveAnomaly)
	register("derive/where", deriveWhere)
	register("derive/histogram", deriveHistogram)
}

// reanalysis gives the path of a synthetic file like ERA5's: 360 hourly maps of 721 × 1440 packed shorts,
// each a deflated chunk. It is made once, in the user's cache folder.
func (b *bench) reanalysis() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	path := filepath.Join(cache, "avid-bench", "reanalysis.nc")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	_, err = b.peer("derive.py", "generate", path)()
	return path, err
}

// pictureOf gives the arguments that draw a file under a mapping.
func pictureOf(path, entries string, flags ...string) []string {
	return slices.Concat([]string{"render", path, "--map", entries, "-o", "derived.png"}, flags)
}

const timeMean = "longitude=PX,latitude=PY,t2m=R1"

// cdo is the time of a whole cdo process, which writes numbers and no picture.
func (b *bench) cdo(operator, path string) side {
	return b.afresh("cdo.nc", timed(func() error { return b.run(b.scratch, "cdo", "-s", operator, path, "cdo.nc") }))
}

func deriveSeries(b *bench) error {
	path, err := b.reanalysis()
	if err != nil {
		return err
	}
	args := pictureOf(path, "time=PX,t2m=PY", "--set", "t2m.composite=mean", "--set", "t2m.weight=cell")
	costs, err := b.measure(b.command(args...), b.cdo("fldmean", path), b.commandMemory(args...))
	if err != nil {
		return err
	}
	const work = "Area-weighted mean, as a series"
	fmt.Print(row{work: work, peer: "cdo fldmean", target: 1.7, ours: costs[0], theirs: costs[1]})
	fmt.Print(row{work: work + ", peak memory", peer: "the bound", target: 1, memory: true, ours: costs[2], theirs: 150e6})
	return nil
}

func deriveMean(b *bench) error {
	path, err := b.reanalysis()
	if err != nil {
		return err
	}
	return b.compare(row{work: "Time mean", peer: "cdo timmean", target: 1.7}, b.command(pictureOf(path, timeMean)...), b.cdo("timmean", path))
}

func deriveHours(b *bench) error {
	path, err := b.reanalysis()
	if err != nil {
		return err
	}
	return b.compare(row{work: "Mean for each hour of the day, as panels", peer: "cdo dhourmean", target: 1.5},
		b.command(pictureOf(path, timeMean+",time.hour=S1", "--set", "S1.as=panels")...), b.cdo("dhourmean", path))
}

func deriveAnomaly(b *bench) error {
	const frame = 100
	path, err := b.reanalysis()
	if err != nil {
		return err
	}
	args := pictureOf(path, "longitude=PX,latitude=PY,time=T,anomaly=R1",
		"--define", "anomaly = t2m - mean(t2m over time by time.hour)", "--at", fmt.Sprint("time=@", frame))
	return b.compare(row{work: "One frame of the anomaly from that mean", peer: "xarray's groupby, with no picture", target: 10},
		b.command(args...), b.peer("derive.py", "anomaly", path, frame))
}

func deriveWhere(b *bench) error {
	path, err := b.reanalysis()
	if err != nil {
		return err
	}
	return b.compare(row{work: "Time mean where a twentieth of the times pass", peer: "our mean of them all", target: 10},
		b.command(pictureOf(path, timeMean, "--where", `time < "2020-01-01T18:00"`)...), b.command(pictureOf(path, timeMean)...))
}

func deriveHistogram(b *bench) error {
	path, err := b.reanalysis()
	if err != nil {
		return err
	}
	const target = 0.77 // it may take 1.3 times as long
	return b.compare(row{work: "Histogram of all samples", peer: "our time mean", target: target},
		b.command(pictureOf(path, "t2m=PX,count=PY")...), b.command(pictureOf(path, timeMean)...))
}
