// What the manual's Go blocks take for granted.
package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"slices"

	"github.com/avid/avid"
	"github.com/avid/avid/isosurface"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
)

var (
	ctx         = context.Background()
	figure, err = avid.Open()

	grid    = [][]float64{{0, 1, 2}, {3, 4, 5}}
	pixels  = [][]uint8{{0, 1, 2}, {3, 4, 5}}
	edges   = map[int][][2]image.Point{1: {{{0, 0}, {2, 1}}}}
	heights = slices.Repeat([]uint16{0, 18000, 30000}, 375*399/3)
	samples = append(make([]uint8, 256*256*64), bytes.Repeat([]uint8{100}, 256*256*64)...)
	file    = bytes.NewReader(samples)
)

func relax(grid [][]float64) { grid[0][0]++ }

func draw(...any) {}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
