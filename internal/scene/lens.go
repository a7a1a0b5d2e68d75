package scene

import (
	"image"
	"math"

	"github.com/avid/avid/internal/base/geom"
)

// Lens projects the positions of a world onto the picture.
//
// Eye space has the camera's target at its origin, x to the right, y up and z towards the eye, in
// pixels at the target. Nearness is the measure of depth that is linear across the picture: it
// grows towards the eye, and is close to z around the target.
type Lens struct {
	Eye         geom.Matrix // from the world
	Convergence float64     // one over the eye's z; zero for parallel rays
	x, y        float64     // where the target appears
}

// NewLens returns the lens of a camera, in the points of the scene.
func NewLens(c Camera) *Lens { return NewPixelLens(c, 1, image.Point{}) }

// NewPixelLens returns the lens of a camera in pixels, scale of them to a point, counted from origin.
func NewPixelLens(c Camera, scale float64, origin image.Point) *Lens {
	sinA, cosA := math.Sincos(c.Azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(c.Elevation * math.Pi / 180)
	turn := geom.Matrix{{cosA, sinA, 0}, {-sinA * sinE, cosA * sinE, cosE}, {sinA * cosE, -cosA * cosE, sinE}}
	k := c.Scale * scale
	l := &Lens{
		Eye: turn.After(geom.Stretch(geom.Vec{k, k, k}, c.Target.Times(-k))),
		x:   float64(c.Centre.X)*scale - float64(origin.X),
		y:   float64(c.Centre.Y)*scale - float64(origin.Y),
	}
	if !c.Orthographic {
		l.Convergence = 1 / (c.Distance * k)
	}
	return l
}

// Project tells where a position appears, and how near it is. All three are NaN behind the eye.
func (l *Lens) Project(p geom.Vec) (x, y, nearness float64) {
	p = l.Eye.Apply(p)
	return l.Flatten(p[0], p[1], p[2])
}

// Faces reports whether the eye is on the side of a plane that its normal points to.
func (l *Lens) Faces(point, normal geom.Vec) bool {
	return geom.Vec{0, 0, 1}.Sub(l.Eye.Apply(point).Times(l.Convergence)).Dot(l.Eye.Turn(normal)) > 0
}

// Flatten is Project for a position in eye space.
func (l *Lens) Flatten(x, y, z float64) (float64, float64, float64) {
	growth := 1 / (1 - z*l.Convergence)
	if !(growth > 0) {
		growth = math.NaN()
	}
	return l.x + x*growth, l.y - y*growth, z * growth
}

// Ray returns the line of sight through a point of the picture, in eye space, as from + z·along.
func (l *Lens) Ray(x, y float64) (from, along geom.Vec) {
	from = geom.Vec{x - l.x, l.y - y, 0}
	return from, geom.Vec{-from[0] * l.Convergence, -from[1] * l.Convergence, 1}
}

// Nearness is that of a depth in eye space.
func (l *Lens) Nearness(z float64) float64 { return z / (1 - z*l.Convergence) }

// Unproject undoes Project.
func (l *Lens) Unproject(x, y, nearness float64) geom.Vec {
	from, along := l.Ray(x, y)
	toWorld := l.Eye.Inverse()
	return toWorld.Apply(from.Add(along.Times(nearness / (1 + nearness*l.Convergence))))
}
