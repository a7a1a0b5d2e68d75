package scene

import "github.com/avid/avid/internal/base/geom"

// Box describes the axes around a World, for a viewer that turns it without laying it out again.
// Renderers ignore it. Its centre is the world's origin.
type Box struct {
	Sides geom.Vec
	Axes  [3]BoxAxis
	Tags  []Tag
	// Items are those beside the World that show the box, its labels and the tags to the World's own camera.
	Items []Item
}

// BoxAxis is one of the three directions of a Box.
type BoxAxis struct {
	Caption string
	Ticks   []Tick
	Values  []float64 // the data's, at even steps from the low face to the high one
}

// Tick is a label at some fraction of the way along an axis.
type Tick struct {
	At   float64
	Text string
}

// Tag is a label at a place in a Box, given as a fraction of the way along each axis.
type Tag struct {
	At   geom.Vec
	Text string
}
