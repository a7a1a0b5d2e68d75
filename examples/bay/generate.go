//go:build ignore

// This program writes the synthetic data of the example: rings of triangles that grow away from an island, with
// a tide that runs round it.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"strings"
)

const rings, spokes = 13, 44

func main() {
	var points, triangles, tide, depth strings.Builder
	for ring := range rings {
		out := math.Pow(float64(ring)/(rings-1), 1.5)
		for spoke := range spokes {
			angle := 2 * math.Pi * (float64(spoke) + float64(ring)/2) / spokes
			island := 2.2 + 0.35*math.Sin(3*angle) + 0.2*math.Cos(5*angle)
			shore := 9 + 0.8*math.Sin(3*angle+1) + 0.5*math.Cos(4*angle)
			radius := island + out*(shore-island)
			x, y := 1.4*radius*math.Cos(angle), radius*math.Sin(angle)
			fmt.Fprintf(&points, "%.2f %.2f 0\n", x, y)
			fmt.Fprintf(&tide, "%.3f\n", 0.05*x+1.6/radius*math.Sin(angle+0.25*radius))
			fmt.Fprintf(&depth, "%.1f\n", 1+math.Sin(math.Pi*out)*(28-9*math.Cos(angle)))
			if here, next := ring*spokes+spoke, ring*spokes+(spoke+1)%spokes; ring < rings-1 {
				fmt.Fprintf(&triangles, "3 %d %d %d\n3 %d %d %d\n", here, here+spokes, next, next, here+spokes, next+spokes)
			}
		}
	}
	const nodes, cells = rings * spokes, 2 * (rings - 1) * spokes
	text := "# vtk DataFile Version 4.2\nA synthetic bay\nASCII\nDATASET POLYDATA\n" +
		fmt.Sprintf("POINTS %d float\n%sPOLYGONS %d %d\n%s", nodes, &points, cells, 4*cells, &triangles) +
		fmt.Sprintf("POINT_DATA %d\nFIELD arrays 2\ntide 1 %[1]d float\n%sdepth 1 %[1]d float\n%[3]s", nodes, &tide, &depth)
	if err := os.WriteFile("synthetic-bay.vtk", []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}
