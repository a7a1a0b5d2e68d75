package main

import (
	"flag"
	"fmt"
	"path/filepath"
)

var gribMessages = flag.Int("grib-messages", 1000, "messages of 721 × 1440 in the GRIB file, which is made once in the user's cache folder")

func init() { register("grib", gribPicture) }

// gribPicture times both whole processes for the first picture from a file, so cfgrib has no index of it yet.
// The colours of both span the field that is shown.
func gribPicture(b *bench) error {
	python := func(args ...string) error {
		return b.run(b.scratch, b.python, append([]string{"-B", filepath.Join(b.root, "bench", "peers", "forecast.py")}, args...)...)
	}
	path, err := cached(fmt.Sprintf("forecast-%d.grib2", *gribMessages), func(path string) error {
		return python("generate", path, fmt.Sprint(*gribMessages))
	})
	if err != nil {
		return err
	}
	work := fmt.Sprintf("The first picture from %d GRIB messages of 721 × 1440", *gribMessages)
	ours := b.command("render", path, "--map", "longitude=PX,latitude=PY,time=T,level=S1,t=R1", "--set", "R1.range=frame", "-o", "grib.png")
	theirs := timed(func() error { return python("draw", path, "cfgrib.png") })
	return b.compare(row{work: work, peer: "cfgrib with matplotlib", target: 20}, ours, theirs)
}
