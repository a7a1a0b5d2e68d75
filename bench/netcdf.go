package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

var netcdfMegabytes = flag.Int("netcdf-mb", 2000, "size on disk of the NetCDF-4 file, which is made once in the user's cache folder")

func init() {
	register("netcdf/frame", netcdfFrame)
	register("netcdf/pass", netcdfPass)
}

// cached gives the path of a large file in the user's cache folder, which is made if it is not there.
func cached(name string, generate func(path string) error) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	path := filepath.Join(cache, "avid-bench", name)
	if _, err := os.Stat(path); err != nil {
		return path, generate(path)
	}
	return path, nil
}

// largeNetCDF gives the path of a synthetic series of global fields, chunked, shuffled and deflated, which
// it declares in large.avid.
func (b *bench) largeNetCDF() (string, error) {
	path, err := cached(fmt.Sprintf("air-%d.nc", *netcdfMegabytes), func(path string) error {
		_, err := b.peer("slabs.py", "generate", path, *netcdfMegabytes)()
		return err
	})
	if err != nil {
		return "", err
	}
	return path, b.declareAir("large.avid", path)
}

func (b *bench) declareAir(name, path string) error {
	return b.write(name, fmt.Appendf(nil, "REAL time, lat, lon, air\nDATA field (time -> (lat -> (lon -> air))) FROM %q\n", filepath.ToSlash(path)))
}

// netcdfFrame draws one frame whose range is given. The peer's time is that of netCDF4 for the slab, plus
// ours for drawing the same frame from a small file that needs no decoding.
func netcdfFrame(b *bench) error {
	const frame = 7
	path, err := b.largeNetCDF()
	if err != nil {
		return err
	}
	_, err = b.peer("slabs.py", "extract", path, frame, "small.nc")()
	err = errors.Join(err, b.declareAir("small.avid", "small.nc"))
	if err != nil {
		return err
	}
	render := func(types string, at int) []string {
		return []string{"render", types, "--map", "lon=PX,lat=PY,time=T,air=R1", "--set", "R1.range=[240,300]",
			"--at", fmt.Sprint("time=@", at), "-o", "frame.png"}
	}
	costs, err := b.measure(b.command(render("large.avid", frame)...), b.peer("slabs.py", "frame", path, frame),
		b.command(render("small.avid", 0)...), b.commandMemory(render("large.avid", frame)...))
	if err != nil {
		return err
	}
	work := fmt.Sprintf("One frame of a %d MB NetCDF-4 file", *netcdfMegabytes)
	fmt.Print(row{work: work, peer: "netCDF4, plus our drawing", target: 1, ours: costs[0], theirs: costs[1] + costs[2]})
	fmt.Print(row{work: work + ", peak memory", peer: "the bound", target: 1, memory: true, ours: costs[3], theirs: 100e6})
	return nil
}

// netcdfPass times the whole command for a picture of the time mean. The peer only reads each frame.
func netcdfPass(b *bench) error {
	path, err := b.largeNetCDF()
	if err != nil {
		return err
	}
	return b.compare(row{work: fmt.Sprintf("Time mean of a %d MB NetCDF-4 file", *netcdfMegabytes), peer: "netCDF4, reading alone", target: 1.5},
		b.command("render", "large.avid", "--map", "lon=PX,lat=PY,air=R1", "-o", "mean.png"), b.peer("slabs.py", "whole", path))
}
