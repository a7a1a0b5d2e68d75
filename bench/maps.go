package main

import (
	"errors"
	"fmt"
	"slices"
)

func init() {
	register("maps/still", mapStill)
	register("maps/frames", mapFrames)
}

// mapOf is the time of a whole process that draws a file that maps.py made.
func (b *bench) mapOf(file, out string, settings ...string) side {
	return b.afresh(out, b.command(slices.Concat([]string{"render", file, "--size", "800x600", "-o", out}, settings)...))
}

var robinson = []string{"--set", "PXY.projection=robinson"}

func mapStill(b *bench) error {
	if _, err := b.peer("maps.py", "generate", "one.nc", 1)(); err != nil {
		return err
	}
	r := row{work: "721 × 1440 field in Robinson, ours with coastlines, whole process", peer: "xarray with cartopy", target: 100}
	return b.compare(r, b.mapOf("one.nc", "map.png", robinson...), b.peer("maps.py", "process", "one.nc"))
}

// mapFrames takes the time of one frame from that of many.
func mapFrames(b *bench) error {
	const frames = 25
	_, errOne := b.peer("maps.py", "generate", "one.nc", 1)()
	_, errMany := b.peer("maps.py", "generate", "many.nc", frames)()
	if err := errors.Join(errOne, errMany); err != nil {
		return err
	}
	fixed := []string{"--set", "R1.range=[220,320]"} // a survey of all frames would cost both sides the same
	projected := slices.Concat(fixed, robinson)
	times, err := b.measure(b.mapOf("many.nc", "map.gif", projected...), b.mapOf("one.nc", "map.gif", projected...),
		b.mapOf("many.nc", "map.gif", fixed...), b.mapOf("one.nc", "map.gif", fixed...))
	if err != nil {
		return err
	}
	fmt.Print(row{work: "Each further frame of it", peer: "avid in equal degrees", target: 0.667,
		ours: (times[0] - times[1]) / (frames - 1), theirs: (times[2] - times[3]) / (frames - 1)})
	return nil
}
