package contour_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"log"
	"math"

	"github.com/avid/avid/isosurface/contour"
)

var hill = []uint8{
	0, 0, 0,
	0, 8, 0,
	0, 0, 0,
}

func Example() {
	field, err := contour.NewField(hill, contour.Regular([2]int{3, 3}, [2]float64{0, 0}, [2]float64{10, 10}))
	if err != nil {
		log.Fatal(err)
	}
	levels, err := field.Lines(context.Background(), contour.Options{Levels: []float64{4}})
	if err != nil {
		log.Fatal(err)
	}
	for _, lines := range levels {
		for i := range lines.Len() {
			fmt.Println(lines.Level, lines.Closed[i], lines.Path(i))
		}
	}
	// Output: 4 true [15 10 10 15 5 10 10 5 15 10]
}

func ExampleField_Bands() {
	field, err := contour.NewField(hill, contour.Grid{Size: [2]int{3, 3}})
	if err != nil {
		log.Fatal(err)
	}
	bands, err := field.Bands(context.Background(), contour.Options{Levels: []float64{math.Inf(-1), 4, math.Inf(1)}})
	if err != nil {
		log.Fatal(err)
	}
	for _, band := range bands {
		for p := range len(band.Polygons) - 1 {
			outer, end := band.Polygons[p], band.Polygons[p+1]
			fmt.Printf("%g to %g: %d corners, holes: %d\n", band.Lower, band.Upper, len(band.Path(outer))/2-1, end-outer-1)
		}
	}
	// Output:
	// -Inf to 4: 8 corners, holes: 1
	// 4 to +Inf: 4 corners, holes: 0
}

func ExampleField_Indexed() {
	ctx := context.Background()
	field, err := contour.NewField(hill, contour.Grid{Size: [2]int{3, 3}})
	if err != nil {
		log.Fatal(err)
	}
	field, err = field.Indexed(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, level := range []float64{2, 9} { // as a slider moves
		lines, err := field.Lines(ctx, contour.Options{Levels: []float64{level}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(level, lines[0].Len())
	}
	// Output:
	// 2 1
	// 9 0
}

func ExampleReadPieces() {
	grid, opts := contour.Grid{Size: [2]int{3, 3}}, contour.Options{Levels: []float64{2, 6}}
	for piece, err := range contour.ReadPieces[uint8](context.Background(), bytes.NewReader(hill), binary.LittleEndian, grid, opts) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(piece.Level, piece.XY)
	}
	// Output:
	// 2 [1.75 1 1 1.75 0.25 1 1 0.25 1.75 1]
	// 6 [1.25 1 1 1.25 0.75 1 1 0.75 1.25 1]
}
