package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

func init() {
	register("memory/volume", volumeBeyondMemory)
	register("memory/mean", meanBeyondMemory)
}

// within prints the peak memory of a render beside a bound in bytes.
func (b *bench) within(work string, bound float64, args string) error {
	costs, err := b.measure(b.commandMemory(strings.Fields("render " + args)...))
	if err == nil {
		fmt.Print(row{work: work + ", peak memory", peer: "the bound", target: 1, memory: true, ours: costs[0], theirs: bound})
	}
	return err
}

// volumeBeyondMemory has a volume of 4 GB that is empty but for four plates, and takes little room on disk.
func volumeBeyondMemory(b *bench) (err error) {
	const side, planes = 1024, 4096
	file, err := os.Create(filepath.Join(b.scratch, "large.raw"))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.Remove(file.Name())) }()
	plate := make([]byte, side*side)
	for i := range plate {
		if x, y := i%side, i/side; min(x, y) >= 100 && max(x, y) < 900 {
			plate[i] = 255
		}
	}
	err = file.Truncate(side * side * planes)
	for z := int64(500); z < planes && err == nil; z += 1000 {
		_, err = file.WriteAt(plate, z*side*side)
	}
	err = errors.Join(err, file.Close(), b.declare("",
		"REAL3D p\nREAL v\nDATA d (p -> v) FROM 'large.raw' WITH (shape = [%d, %[1]d, %d], sample = 'uint8')", side, planes))
	if err != nil {
		return err
	}
	const volume, surface = "in.avid --map p=P3,v=R1 ", "--set R1.as=contour --set R1.level=128 "
	return errors.Join(
		b.within("A volume of 4 GB to a mesh", 150e6, volume+surface+"-o out.ply"),
		b.within("A volume of 4 GB to a picture, with `--memory 150MB`", 150<<20, volume+"--memory 150MB -o out.png"),
		b.within("A volume of 4 GB to a picture of its surface, with `--memory 150MB`", 150<<20, volume+surface+"--memory 150MB -o out.png"),
		os.RemoveAll(filepath.Join(b.scratch, "out.ply")))
}

func meanBeyondMemory(b *bench) error {
	if _, err := b.largeNetCDF(); err != nil {
		return err
	}
	return b.within(fmt.Sprintf("Time mean of a %d MB NetCDF-4 file, with `--memory 100MB`", *netcdfMegabytes), 100<<20,
		"large.avid --map lon=PX,lat=PY,air=R1 --memory 100MB -o mean.png")
}
