package vtk

// The images and rectilinear grids of XML files, whose pieces are boxes of one grid.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/unstructured"
)

// extent is the first and the last index of the points along x, y and z.
type extent [6]int

func extentOf(f *payload.Fields) extent {
	f.Need("Extent")
	return extent(f.Ints(6, "Extent", -payload.Largest, payload.Largest))
}

// lengths counts the points or the cells, x first.
func (e extent) lengths(ofCells bool) (lengths []int) {
	for axis := range 3 {
		n := max(e[2*axis+1]-e[2*axis]+1, 0)
		if ofCells && n > 1 {
			n--
		}
		lengths = append(lengths, n)
	}
	return lengths
}

func (e extent) count(ofCells bool) float64 {
	n := e.lengths(ofCells)
	return float64(n[0]) * float64(n[1]) * float64(n[2])
}

func (p part) isRegular() bool { return p.kind == "ImageData" || p.kind == "RectilinearGrid" }

// box is a piece of a grid.
type box struct {
	part
	extent extent
	arrays []unstructured.Array
}

// regular puts the pieces of a grid together.
func regular(parts []part) (piece unstructured.Piece, err error) {
	var boxes []box
	for _, p := range parts {
		f := &payload.Fields{Path: p.path, Text: p.attributes}
		b := box{part: p, extent: extentOf(f)}
		if !p.couldHold(b.extent.count(false) / 8) {
			f.Fail("it is cut short, or has no numbers on its points or cells")
		}
		if f.Err != nil {
			return piece, f.Err
		}
		b.arrays, err = p.arrays(int(b.extent.count(false)), int(b.extent.count(true)))
		if err != nil {
			return piece, err
		}
		if b.extent.count(false) > 0 {
			boxes = append(boxes, b)
		}
	}
	if boxes == nil {
		return unstructured.Piece{Path: parts[0].path}, nil
	}
	whole := boxes[0].extent
	covered := 0.0
	for _, b := range boxes {
		for i := 0; i < len(whole); i += 2 {
			whole[i], whole[i+1] = min(whole[i], b.extent[i]), max(whole[i+1], b.extent[i+1])
		}
		covered += b.extent.count(false)
	}
	given := boxes[0].body().attributes
	f := &payload.Fields{Path: parts[0].path, Text: map[string]string{"ORIGIN": given["Origin"], "SPACING": given["Spacing"], "DIRECTION": given["Direction"]}}
	if whole.count(false) > 8*covered {
		f.Fail("its pieces leave most of its extent empty")
		return piece, f.Err
	}
	var coordinates [3][]float64
	if n := whole.lengths(false); boxes[0].kind == "RectilinearGrid" {
		f.Text["DIMENSIONS"] = fmt.Sprint(n[0], n[1], n[2])
		coordinates, err = coordinatesOf(boxes, whole)
	} else {
		f.Text["EXTENT"] = fmt.Sprint(whole[0], whole[1], whole[2], whole[3], whole[4], whole[5])
	}
	if err != nil {
		return piece, err
	}
	piece, err = unstructured.Regular(f.Path, layoutOf(f, coordinates))
	piece.Arrays = slices.Clone(boxes[0].arrays)
	if len(boxes) > 1 {
		// Here a ghost has the value of the point or the cell whose place it shares.
		piece.Arrays = slices.DeleteFunc(piece.Arrays, func(a unstructured.Array) bool { return a.Name == "vtkGhostType" })
		for i, a := range piece.Arrays {
			piece.Arrays[i].Shaped = unstructured.Run(func(from, n int) (data.Column, error) { return gather(boxes, whole, a, from, n) }).Shaped
		}
	}
	return piece, cmp.Or(f.Err, err)
}

func coordinatesOf(boxes []box, whole extent) (coordinates [3][]float64, err error) {
	for axis, n := range whole.lengths(false) {
		coordinates[axis] = slices.Repeat([]float64{math.NaN()}, n)
		for _, b := range boxes {
			own := &element{}
			if axes := b.child("Coordinates").children; axis < len(axes) {
				own = axes[axis]
			}
			along, err := b.numbers(own, b.extent.lengths(false)[axis])
			if err != nil {
				return coordinates, err
			}
			copy(coordinates[axis][b.extent[2*axis]-whole[2*axis]:], along.Floats())
		}
	}
	return coordinates, nil
}

// gather reads a run of an array from the boxes that its planes cross. It is MISSING where none has it.
func gather(boxes []box, whole extent, like unstructured.Array, from, n int) (data.Column, error) {
	size := whole.lengths(like.OnCells)
	row := size[0] * like.Components
	plane := row * size[1]
	first, end := from/plane, (from+n+plane-1)/plane
	if err := unstructured.Afford(boxes[0].path, 8*float64((end-first)*plane)); err != nil {
		return data.Column{}, err
	}
	planes := slices.Repeat([]float64{math.NaN()}, (end-first)*plane)
	for _, b := range boxes {
		i := slices.IndexFunc(b.arrays, func(a unstructured.Array) bool {
			return a.Name == like.Name && a.OnCells == like.OnCells && a.Components == like.Components
		})
		own := b.extent.lengths(like.OnCells)
		x, y, z := b.extent[0]-whole[0], b.extent[2]-whole[2], b.extent[4]-whole[4]
		low, high := max(first, z), min(end, z+own[2])
		if i < 0 || low >= high || x+own[0] > size[0] || y+own[1] > size[1] {
			continue
		}
		width := own[0] * like.Components
		read, err := b.arrays[i].Shaped([]int{own[2], own[1], width}).Read([]int{low - z, 0, 0}, []int{high - low, own[1], width})
		if err != nil {
			return read, err
		}
		values := read.Floats()
		for k := range (high - low) * own[1] {
			copy(planes[(low-first+k/own[1])*plane+(y+k%own[1])*row+x*like.Components:], values[k*width:][:width])
		}
	}
	return data.NewColumn(planes[from-first*plane:][:n]), nil
}
