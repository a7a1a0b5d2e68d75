package scene

import (
	"image"
	"image/color"

	"github.com/avid/avid/internal/base/geom"
)

// World is a three-dimensional view, drawn with a depth buffer over whatever lies beneath it.
// Its space is right-handed, with Z up. Solids know nothing of the camera or of their place, so
// views from any angle, and copies in one view, share them.
type World struct {
	Rect    Rect // nothing is drawn outside it
	Camera  Camera
	Quality Quality
	Objects []Object
	Box     *Box // may be nil
}

// Quality trades the finish of a World for speed.
type Quality uint8

// The qualities.
const (
	Smooth Quality = iota // eight samples a pixel
	Plain                 // one sample a pixel
	Coarse                // one sample for four pixels, and long steps through volumes
)

// Camera looks at Target with Z upright.
type Camera struct {
	Target geom.Vec
	// Azimuth turns the eye anticlockwise about Z, from the side of negative Y, where X runs to the
	// right. Elevation raises it above the XY plane. Both are in degrees.
	Azimuth, Elevation float64
	// Distance is from the eye to Target. A triangle, segment or ball that reaches behind the eye is
	// left out, so zoom with Scale instead.
	Distance     float64
	Orthographic bool
	Centre       Point   // where Target appears
	Scale        float64 // points for each unit of length at Target
}

// Object places a solid in a world.
type Object struct {
	Solid Solid
	Model geom.Matrix // from the solid's coordinates to the world's
	// Lift brings it this many points nearer in the depth test, to settle what lies on top where
	// objects share a surface.
	Lift float64
}

// Solid is a *Mesh, *Lines, *Balls or *Volume. Parts at positions that are not finite are left out.
type Solid interface{ solid() }

// Mesh is a surface of triangles, lit on both sides. Translucent parts blend in the order of depth.
type Mesh struct {
	Points  [][3]float32
	Normals [][3]float32  // one for each point; nil gives flat faces
	Corners []uint32      // three for each triangle
	Colors  []color.NRGBA // one for all the points, or one for each
	// Texture, instead of Colors, is drawn in flat cells. Texels has each point's column and row in it.
	Texture *image.NRGBA
	Texels  [][2]float32
	Unlit   bool // it keeps its exact colours
	// Film makes a lit, translucent surface more opaque where it is seen at a slant, as a thin shell is.
	// That shows its outline, and leaves a clear view through its middle.
	Film bool
}

// Lines is a set of segments with round ends. Their width does not change with distance.
type Lines struct {
	Points [][3]float32
	Ends   []uint32      // two for each segment
	Colors []color.NRGBA // one for all the points, or one for each
	Width  float64       // in points
	Lit    bool          // they are shaded as rods
}

// Balls is a set of shaded round marks. Radii and Colors have one entry for all, or one for each.
// Their size does not change with distance, as it may stand for a value.
type Balls struct {
	Centres [][3]float32
	Radii   []float32 // in points
	Colors  []color.NRGBA
}

// Volume is a rectilinear grid of samples, interpolated linearly, that glows and absorbs.
// A cell with a NaN corner is clear.
type Volume struct {
	Samples any          // a slice of integers or floats, first axis fastest
	Axes    [3][]float32 // the ascending coordinates of the samples; at least two each

	// Ramp has the colours of values evenly spaced from Low to High, which is the greater. Values
	// beyond take its ends. Its alpha is the opacity of a layer as deep as Thickness, which is a
	// fraction of the volume's diagonal.
	Ramp      *[256]color.NRGBA
	Low, High float64
	Thickness float64
	// Relief brings out boundaries. It is the optical depth that a ray gains by crossing the whole
	// Ramp, however quickly, if all of that is opaque. Fainter parts count by the fourth root of their alpha.
	Relief  float64
	Maximum bool // each ray shows only its greatest value, with that value's alpha

	// Peaks lets a renderer skip what cannot show, and may be nil. For each block of VolumeBlock³
	// cells it has the greatest place on the Ramp, or −1 if the block is clear.
	Peaks []int16
}

// VolumeBlock is the length in cells of the blocks of Volume.Peaks.
const VolumeBlock = 4

func (*Mesh) solid()   {}
func (*Lines) solid()  {}
func (*Balls) solid()  {}
func (*Volume) solid() {}
