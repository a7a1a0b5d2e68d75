// Package scene is the contract between display, which lays a picture out once, and the renderers.
//
// A [Scene] is a list of items, drawn in order, each of them flat buffers: a [Path] of lines or polygons, [Marks],
// a grid of [Cells], shaded [Triangles], [Text], or a [Group] that clips others. A [World] is the item with depth: solids
// before a [Camera], which a [Lens] projects. The packages below this one serve whoever builds a scene: font
// measures text, typeset fits it into the room that there is, and palette has the colours.
//
// Take a coloured map. It is a Group that clips one Cells to the plot, then Paths for the axes, Texts for
// their labels, and the legend's own items. No data value or scale is left in it, so the PNG, the SVG and
// the page cannot disagree.
//
// Coordinates are in points from the top left corner, x to the right and y down. A point is one pixel
// at scale 1. Colours are sRGB and not premultiplied, and one with no alpha is not drawn.
// A scene is not changed once built, so frames may share items.
package scene

import (
	"image"
	"image/color"
	"iter"
)

// Scene is one picture. Later items cover earlier ones.
type Scene struct {
	Width, Height int
	Background    color.NRGBA
	Title         string // for readers that cannot see the picture; it is not drawn
	Items         []Item
	// Regions lists those of each nested layout, when asked. They are not drawn. Later ones cover earlier ones.
	Regions []iter.Seq[Region]
}

// Region is a part of a picture that reads the same wherever a pointer is in it.
type Region struct {
	Outline  []Point
	Readings []Reading
}

// Reading is one line of what a pointer reads.
type Reading struct{ Name, Text string }

// Item is a *Group, *Path, *Marks, *Text, *Cells, *Triangles, *Picture or *World.
type Item interface{ item() }

// Point is a position.
type Point struct{ X, Y float32 }

// Rect is an upright rectangle.
type Rect struct{ Left, Top, Right, Bottom float64 }

// Group draws its items inside a rectangle.
type Group struct {
	Clip  Rect
	Items []Item
}

// Path is a set of polylines, filled as one shape by the even-odd rule and then stroked, with round
// joins. Its edges are anti-aliased.
type Path struct {
	Points []Point
	Starts []int // polyline i has the points from Starts[i] up to Starts[i+1]; nil for a single one
	Closed bool  // the stroke returns to each polyline's first point

	Fill   color.NRGBA
	Stroke color.NRGBA
	Colors []color.NRGBA // one for each point, instead of Stroke
	Width  float64
	Dash   []float64
	Crisp  bool // upright and level lines snap to whole pixels, as for axes and ticks
}

// Shape is the outline of a mark.
type Shape uint8

// The shapes. All have the area of the circle.
const (
	Circle Shape = iota
	Square
	Triangle
	Diamond
)

// Marks is a set of small shapes. Radii and Colors have one entry for all the marks, or one for each.
type Marks struct {
	Shape   Shape
	Centres []Point
	Radii   []float32
	Colors  []color.NRGBA
	Outline color.NRGBA // a thin line around each
}

// Font is a size and weight of the embedded typeface.
type Font struct {
	Size float64 // the em, in points
	Bold bool
}

// Text is one line of plain text. Unicode superscripts and the minus sign are all the markup there is.
type Text struct {
	Text  string
	Font  Font
	Color color.NRGBA
	Halo  color.NRGBA // an outline that keeps it readable over data
	At    Point
	// AlignX puts the text's start (0), middle (0.5) or end (1) at At. AlignY does so for the top of
	// its capitals (0), their middle (0.5) or its baseline (1).
	AlignX, AlignY float64
	Angle          float64 // degrees anticlockwise about At
}

// Cells is a rectilinear grid of flat cells, which meet without seams. Where cells are smaller than a
// pixel, the pixel has their mean colour.
type Cells struct {
	X, Y   []float64     // the edges of the columns and rows; each ascends or descends
	Colors []color.NRGBA // row by row
}

// Triangles is a mesh whose triangles meet without seams, for curvilinear cells and treemaps.
type Triangles struct {
	Points  []Point
	Corners []uint32      // three for each triangle
	Colors  []color.NRGBA // one for each point; blended across each triangle
}

// Picture stretches an image over a rectangle, with no smoothing.
type Picture struct {
	Rect  Rect
	Image *image.NRGBA
}

func (*Group) item()     {}
func (*Path) item()      {}
func (*Marks) item()     {}
func (*Text) item()      {}
func (*Cells) item()     {}
func (*Triangles) item() {}
func (*Picture) item()   {}
func (*World) item()     {}
