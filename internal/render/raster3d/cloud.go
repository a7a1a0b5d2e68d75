package raster3d

import (
	"image/color"
	"math"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
)

// The bounds on the number of steps along a volume's diagonal.
const fewestSteps, mostSteps = 200, 1500

// cloud is a volume as one pass sees it. Rays run through grid space, in which each axis is scaled
// to go from 0 to its number of cells. Along an even axis, a coordinate is then an index.
type cloud struct {
	*scene.Volume
	object  int
	fromEye geom.Matrix
	normals [3]vec // from gradients in grid space to eye space
	axes    [3]axis
	uneven  bool
	stride  float64    // the length of a step in eye space
	depth   float64    // the same in units of Thickness
	outline scene.Rect // around it, in the picture
	slabs   *slabs
	kernel  kernel
}

// newCloud returns nil for a volume that has been flattened. It shares tables with the earlier clouds.
func newCloud(l *scene.Lens, v *scene.Volume, object int, toEye *geom.Matrix, quality scene.Quality, earlier []*cloud) *cloud {
	c := &cloud{Volume: v, object: object, kernel: kernelOf(v.Samples)}
	var spacing, origin geom.Vec
	for i, at := range v.Axes {
		c.axes[i] = newAxis(at)
		c.uneven = c.uneven || c.axes[i].at != nil
		spacing[i], origin[i] = float64(at[len(at)-1]-at[0])/float64(len(at)-1), float64(at[0])
	}
	gridToEye := toEye.After(geom.Stretch(spacing, origin))
	c.fromEye = gridToEye.Inverse()
	c.normals = normalRows(&gridToEye)
	if !c.fromEye.Column(3).Finite() {
		return nil
	}
	var sides, cell geom.Vec
	for i := range 3 {
		cell[i] = gridToEye.Column(i).Len()
		sides[i] = cell[i] * float64(c.axes[i].cells)
	}
	c.outline = outlineOf(l, &gridToEye, c.size())
	fewest := float64(fewestSteps)
	if !v.Maximum { // slabs miss nothing between steps, so a small volume needs only one for two pixels
		fewest = clamp(sides.Len()/2, fewestSteps/4, fewestSteps)
	}
	steps := math.Round(clamp(sides.Len()/(0.8*min(cell[0], cell[1], cell[2])), fewest, mostSteps))
	if quality == scene.Coarse {
		steps /= 2
	}
	c.stride, c.depth = sides.Len()/steps, 1/(steps*v.Thickness)
	for _, e := range earlier {
		if *e.Ramp == *v.Ramp && e.Relief == v.Relief && e.depth == c.depth && e.slabs != nil {
			c.slabs = e.slabs
		}
	}
	if c.slabs == nil && !v.Maximum {
		c.slabs = newSlabs(v.Ramp, c.depth, v.Relief)
	}
	return c
}

// size is the far corner of grid space.
func (c *cloud) size() geom.Vec {
	return geom.Vec{float64(c.axes[0].cells), float64(c.axes[1].cells), float64(c.axes[2].cells)}
}

// outlineOf gives the rectangle around a box. Its sides are NaN if the box reaches behind the eye.
func outlineOf(l *scene.Lens, toEye *geom.Matrix, size geom.Vec) scene.Rect {
	r := scene.Rect{Left: math.Inf(1), Top: math.Inf(1), Right: math.Inf(-1), Bottom: math.Inf(-1)}
	for corner := range 8 {
		p := toEye.Apply(geom.Corner(geom.Vec{}, size, corner))
		x, y, _ := l.Flatten(p[0], p[1], p[2])
		r = scene.Rect{Left: min(r.Left, x), Top: min(r.Top, y), Right: max(r.Right, x), Bottom: max(r.Bottom, y)}
	}
	return r
}

// misses reports whether the line of sight through a point is sure to pass the volume by.
func (c *cloud) misses(x, y float64) bool {
	return x < c.outline.Left || x > c.outline.Right || y < c.outline.Top || y > c.outline.Bottom
}

// axis is one axis of grid space.
type axis struct {
	cells int
	at    []float32 // the coordinate of each sample; nil if they are even
	first []int32   // for each whole coordinate, the cell that holds it
}

func newAxis(coordinates []float32) axis {
	a := axis{cells: len(coordinates) - 1}
	at := make([]float32, len(coordinates))
	even := true
	for i, c := range coordinates {
		at[i] = (c - coordinates[0]) / (coordinates[a.cells] - coordinates[0]) * float32(a.cells)
		even = even && absolute(at[i]-float32(i)) < 0.01
	}
	if even {
		return a
	}
	a.at = at
	a.first = make([]int32, a.cells+1)
	cell := 0
	for i := range a.first {
		for cell < a.cells-1 && at[cell+1] <= float32(i) {
			cell++
		}
		a.first[i] = int32(cell)
	}
	return a
}

// index turns a coordinate into a cell's number plus the fraction of the way across it.
func (a *axis) index(coordinate float32) float32 {
	if a.at == nil {
		return coordinate
	}
	cell := int(a.first[min(max(int(coordinate), 0), a.cells)])
	for cell < a.cells-1 && a.at[cell+1] <= coordinate {
		cell++
	}
	return float32(cell) + clamp((coordinate-a.at[cell])/(a.at[cell+1]-a.at[cell]), 0, 1)
}

// coordinate returns that of a sample, or of the last one if there are fewer.
func (a *axis) coordinate(sample int) float32 {
	sample = min(sample, a.cells)
	if a.at != nil {
		return a.at[sample]
	}
	return float32(sample)
}

// leave returns the step at which a ray leaves the block that holds a cell.
func (a *axis) leave(cell int, from, along float32) float32 {
	start := cell / scene.VolumeBlock * scene.VolumeBlock
	switch {
	case along > 0:
		return (a.coordinate(start+scene.VolumeBlock) - from) / along
	case along < 0:
		return (a.coordinate(start) - from) / along
	}
	return math.MaxFloat32
}

// ray is a line of sight in grid space. Step i is at from + i·along, and has the eye-space z − i·dz.
type ray struct {
	lens        *scene.Lens
	from, along vec
	steps       int
	z, dz       float64
}

func (r *ray) nearness(step float64) float32 { return float32(r.lens.Nearness(r.z - step*r.dz)) }

// ray returns the part of a line of sight that is in the volume and nearer than the limit.
func (c *cloud) ray(l *scene.Lens, x, y, limit float64) ray {
	from, along := l.Ray(x, y)
	dz := c.stride / along.Len()
	from, along = c.fromEye.Apply(from), c.fromEye.Turn(along)
	far := math.Inf(-1)
	if limit > -math.MaxFloat32 {
		far = limit / (1 + limit*l.Convergence)
	}
	far, near := geom.Clip(from, along, geom.Vec{}, c.size(), far, 1/l.Convergence)
	if !(far < near) {
		return ray{}
	}
	// Neighbouring rays start at different fractions of a step, which turns banding into fine grain.
	_, grain := math.Modf(x*0.7548776662 + y*0.5698402910)
	near -= grain * dz
	return ray{
		lens: l, z: near, dz: dz, steps: int(math.Floor((near-far)/dz)) + 1,
		from: vecOf(from.Add(along.Times(near)).Narrow()), along: vecOf(along.Times(-dz).Narrow()),
	}
}

// slabs has the colour of one step, for each pair of places on the ramp at its two ends. Integrating
// the ramp between them keeps thin features that the samples themselves would miss (Engel, Kraus and
// Ertl's pre-integration).
type slabs [256][256]paint

func newSlabs(ramp *[256]color.NRGBA, depth, relief float64) *slabs {
	// These are the running sums of optical depth, alone and times each colour.
	var bulk, boundary [257][4]float64
	for i, c := range ramp {
		alpha := float64(c.A) / 255
		inside, across := -math.Log(1-min(alpha, 0.999))*depth, math.Sqrt(math.Sqrt(alpha))*relief/255
		for j, part := range [4]uint8{c.R, c.G, c.B, 255} {
			bulk[i+1][j] = bulk[i][j] + inside*float64(part)/255
			boundary[i+1][j] = boundary[i][j] + across*float64(part)/255
		}
	}
	s := new(slabs)
	for low := range 256 {
		for high := low; high < 256; high++ {
			var sum [4]float64
			for j := range sum {
				sum[j] = (bulk[high+1][j]-bulk[low][j])/float64(high+1-low) + boundary[high+1][j] - boundary[low+1][j]
			}
			if sum[3] > 0 {
				k := (1 - math.Exp(-sum[3])) / sum[3]
				s[low][high] = paint{float32(sum[0] * k), float32(sum[1] * k), float32(sum[2] * k), float32(sum[3] * k)}
				s[high][low] = s[low][high]
			}
		}
	}
	return s
}
