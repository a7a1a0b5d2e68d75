package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"github.com/avid/avid"
	"github.com/avid/avid/data"
	"github.com/avid/avid/typelang"
)

func init() {
	register("pictures/png", picturePNG)
	register("pictures/gif", pictureGIF)
	register("pictures/points", picturePoints)
}

// airCommand gives the path of a NetCDF-4 file of 240 maps, and the arguments that render it.
func (b *bench) airCommand(out string) (path string, args []string, err error) {
	path, err = b.data("netcdf/A1B_north_america.nc")
	if err != nil {
		return "", nil, err
	}
	return path, []string{"render", filepath.ToSlash(path), "--size", "800x600", "-o", out}, nil
}

func picturePNG(b *bench) error {
	path, args, err := b.airCommand("air.png")
	if err != nil {
		return err
	}
	return b.compare(row{work: "NetCDF file to PNG, whole process", peer: "xarray with matplotlib", target: 15},
		b.command(args...), b.peer("pictures.py", "process", "still", path))
}

func pictureGIF(b *bench) error {
	path, args, err := b.airCommand("air.gif")
	if err != nil {
		return err
	}
	const work = "The same, 240 frames to GIF"
	memory, err := b.measure(b.commandMemory(args...))
	if err != nil {
		return err
	}
	err = b.compare(row{work: work, peer: "xarray with matplotlib", target: 15}, b.command(args...), b.peer("pictures.py", "process", "movie", path))
	fmt.Print(row{work: work + ", peak memory", peer: "the bound", target: 1, memory: true, ours: memory[0], theirs: 100e6})
	return err
}

// picturePoints goes from two columns in memory to the pixels of their density.
func picturePoints(b *bench) error {
	const n = 10_000_000
	file, err := typelang.Parse("points.avid", []byte("LIST row\nREAL x, y\nTYPE points (row -> (x, y))"))
	if err != nil {
		return err
	}
	rows := []*data.Axis{{Len: n}}
	random := rand.New(rand.NewPCG(1, 2))
	root := &data.Node{Axes: rows, Fields: []data.Field{{Axes: rows, Source: data.Steps{Step: 1}}}, Range: &data.Node{}}
	for range 2 {
		values := make([]float64, n)
		for i := range values {
			values[i] = random.NormFloat64()
		}
		root.Range.Elems = append(root.Range.Elems, &data.Node{Fields: []data.Field{{Axes: rows, Source: data.NewColumn(values)}}})
	}
	draw := func() error {
		figure, err := avid.Open()
		if err != nil {
			return err
		}
		figure.Add(&data.Object{Name: "points", Type: file.Types[0], Root: root})
		if err := errors.Join(figure.Mapping.Map("x=PX,y=PY"), figure.Mapping.Set("TWO.composite=count")); err != nil {
			return err
		}
		_, err = figure.Image(context.Background())
		return err
	}
	return b.compare(row{work: "10 million points to a binned picture", peer: "matplotlib hist2d", target: 5},
		timed(draw), b.peer("pictures.py", "density", n))
}
