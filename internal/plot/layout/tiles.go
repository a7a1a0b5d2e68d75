package layout

import (
	"math"

	"github.com/avid/avid/internal/scene"
)

// Tiles cuts a rectangle into n for views that stand side by side, in several rows if they are many.
func Tiles(bounds scene.Rect, n int) []scene.Rect {
	const gap = 22
	width, height := size(bounds)
	rows := 1
	for float64((n+rows-1)/rows)*height > 2.9*width*float64(rows) && rows < n { // a tile would be too narrow
		rows++
	}
	columns := (n + rows - 1) / rows
	w, h := (width+gap)/float64(columns), (height+gap)/float64(rows)
	tiles := make([]scene.Rect, n)
	for i := range tiles {
		x, y := bounds.Left+w*float64(i%columns), bounds.Top+h*float64(i/columns)
		tiles[i] = scene.Rect{Left: x, Top: y, Right: x + max(w-gap, 1), Bottom: y + max(h-gap, 1)}
	}
	return tiles
}

// LayAll lays out views whose bounds are Tiles, so that those in a row line up. It also gives the top of
// what they take.
func LayAll(requests []Request) (layouts []*Layout, top float64) {
	for len(layouts) < len(requests) {
		first := len(layouts)
		headRoom := 0.0
		row := requests[first:]
		for i, r := range row {
			if r.Bounds.Top != row[0].Bounds.Top {
				row = row[:i]
				break
			}
			headRoom = max(headRoom, r.Heading.Height(r.Bounds.Right-r.Bounds.Left))
		}
		for _, r := range row {
			r.headRoom = headRoom
			layouts = append(layouts, Lay(r))
		}
		if rowTop := lineUp(layouts[first:]); first == 0 {
			top = rowTop
		}
	}
	return layouts, top
}

// lineUp moves layouts that stand side by side so that their plots begin at one height, with the whole
// row in the middle of its bounds. It gives the top of what they then take.
func lineUp(row []*Layout) (top float64) {
	var above, below float64
	for _, l := range row {
		above, below = max(above, l.block.Top-l.Used.Top), max(below, l.Used.Bottom-l.block.Top)
	}
	_, height := size(row[0].Bounds)
	top = row[0].Bounds.Top + max(0, height-above-below)/2
	for _, l := range row {
		shift := math.Round(min(top+above-l.block.Top, l.Bounds.Bottom-l.Used.Bottom))
		move := func(r *scene.Rect) { r.Top, r.Bottom = r.Top+shift, r.Bottom+shift }
		move(&l.Used)
		move(&l.block)
		for i := range l.Areas {
			move(&l.Areas[i])
		}
	}
	return top
}
