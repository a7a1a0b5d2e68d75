//go:build ignore

// This program writes the synthetic meshes of the example. Their values are textbook solutions, not simulations.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"strings"
)

// array has some numbers for each node.
type array struct {
	name    string
	numbers [][]float64
}

// plate is pulled along x by 100 MPa, and has Kirsch's stresses round its hole of radius 1.
func plate() (size [3]int, arrays []array) {
	size = [3]int{11, 48, 2}
	arrays = []array{{name: "Points"}, {name: "stress"}, {name: "displacement"}}
	for n := range size[0] * size[1] * size[2] {
		out, round, up := n%size[0], n/size[0]%size[1], n/size[0]/size[1]
		angle := 2 * math.Pi * float64(round) / float64(size[1])
		sin, cos := math.Sincos(angle)
		r := math.Pow(3/max(math.Abs(cos), math.Abs(sin)), float64(out)/float64(size[0]-1))
		a := 1 / (r * r)
		sin2, cos2 := math.Sincos(2 * angle)
		radial, hoop, shear := 50*(1-a+(1-4*a+3*a*a)*cos2), 50*(1+a-(1+3*a*a)*cos2), -50*(1+2*a-3*a*a)*sin2
		mises := math.Sqrt(radial*radial - radial*hoop + hoop*hoop + 3*shear*shear)
		const kappa, strain = 2.08, 0.0002 // plane stress, with Poisson's ratio 0.3
		outward := strain * r * (kappa - 1 + 2*a + 2*(1+(kappa+1)*a-a*a)*cos2)
		sideways := -2 * strain * r * (1 + (kappa-1)*a + a*a) * sin2
		arrays[0].numbers = append(arrays[0].numbers, []float64{r * cos, r * sin, 0.6 * float64(up)})
		arrays[1].numbers = append(arrays[1].numbers, []float64{mises})
		arrays[2].numbers = append(arrays[2].numbers, []float64{outward*cos - sideways*sin, outward*sin + sideways*cos, 0})
	}
	return size, arrays
}

// elbow is a pipe that narrows through a bend, with a parabolic flow of one rate along it.
func elbow() (size [3]int, arrays []array) {
	size = [3]int{7, 25, 7}
	arrays = []array{{name: "Points"}, {name: "velocity"}}
	for n := range size[0] * size[1] * size[2] {
		u, v := float64(n%size[0])/3-1, float64(n/size[0]/size[1])/3-1
		u, v = u*math.Sqrt(1-v*v/2), v*math.Sqrt(1-u*u/2)
		along := float64(n/size[0]%size[1]) / float64(size[1]-1)
		radius := 1 - 0.3*math.Pow(math.Sin(math.Pi*along), 4)
		sin, cos := math.Sincos(along * math.Pi / 2)
		speed := max(1-u*u-v*v, 0) / (radius * radius)
		arrays[0].numbers = append(arrays[0].numbers, []float64{(4 + radius*u) * cos, (4 + radius*u) * sin, radius * v})
		arrays[1].numbers = append(arrays[1].numbers, []float64{-speed * sin, speed * cos, 0})
	}
	return size, arrays
}

// write saves the hexahedra between nodes. With ring set, the second index goes round.
func write(path string, size [3]int, arrays []array, ring bool) {
	var corners, offsets, types, values strings.Builder
	cells := 0
	for n := range size[0] * size[1] * (size[2] - 1) {
		next := n + size[0]
		if last := n/size[0]%size[1] == size[1]-1; n%size[0] == size[0]-1 || last && !ring {
			continue
		} else if last {
			next -= size[0] * size[1]
		}
		up := size[0] * size[1]
		cells++
		fmt.Fprintln(&corners, n, n+1, next+1, next, n+up, n+up+1, next+up+1, next+up)
		fmt.Fprint(&offsets, 8*cells, " ")
		types.WriteString("12 ")
	}
	element := func(kind, name string, components int, text string) string {
		return fmt.Sprintf("<DataArray type=%q Name=%q NumberOfComponents=\"%d\" format=\"ascii\">\n%s\n</DataArray>\n", kind, name, components, strings.TrimSpace(text))
	}
	var points string
	for _, a := range arrays {
		var text strings.Builder
		for _, numbers := range a.numbers {
			for i := range numbers {
				numbers[i] = math.Round(numbers[i]*1e6)/1e6 + 0
			}
			fmt.Fprintln(&text, strings.Trim(fmt.Sprintf("%.4g", numbers), "[]"))
		}
		if written := element("Float32", a.name, len(a.numbers[0]), text.String()); points == "" {
			points = written
		} else {
			values.WriteString(written)
		}
	}
	text := fmt.Sprintf(`<?xml version="1.0"?>
<!-- Synthetic. -->
<VTKFile type="UnstructuredGrid" version="0.1"><UnstructuredGrid><Piece NumberOfPoints="%d" NumberOfCells="%d">
<PointData>
%s</PointData>
<Points>
%s</Points>
<Cells>
%s</Cells>
</Piece></UnstructuredGrid></VTKFile>
`, len(arrays[0].numbers), cells, &values, points,
		element("Int32", "connectivity", 1, corners.String())+element("Int32", "offsets", 1, offsets.String())+element("UInt8", "types", 1, types.String()))
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}

func main() {
	size, arrays := plate()
	write("synthetic-plate.vtu", size, arrays, true)
	size, arrays = elbow()
	write("synthetic-elbow.vtu", size, arrays, false)
}
