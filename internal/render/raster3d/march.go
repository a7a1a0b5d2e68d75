package raster3d

import (
	"context"
	"fmt"
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
)

// kernel is the work on a volume that depends on the type of its samples.
type kernel interface {
	march(c *cloud, r *ray, steps []step) []step
	span(v *scene.Volume, x, y, z int) (low, high float64)
}

func kernelOf(samples any) kernel {
	switch s := samples.(type) {
	case []uint8:
		return grid[uint8](s)
	case []int8:
		return grid[int8](s)
	case []uint16:
		return grid[uint16](s)
	case []int16:
		return grid[int16](s)
	case []uint32:
		return grid[uint32](s)
	case []int32:
		return grid[int32](s)
	case []uint64:
		return grid[uint64](s)
	case []int64:
		return grid[int64](s)
	case []float32:
		return grid[float32](s)
	case []float64:
		return grid[float64](s)
	}
	panic(fmt.Sprintf("raster3d: a volume of %T", samples))
}

type grid[T stream.Sample] []T

func blocks(samples []float32) int { return (len(samples) + scene.VolumeBlock - 2) / scene.VolumeBlock }

// Peaks computes what belongs in a volume's field of that name, from all the others.
func Peaks(ctx context.Context, v *scene.Volume) ([]int16, error) {
	var visible [257]int // how many places on the ramp before this one have any opacity
	for i, c := range v.Ramp {
		visible[i+1] = visible[i] + int(min(c.A, 1))
	}
	k := kernelOf(v.Samples)
	perValue := 255 / (v.High - v.Low)
	nx, ny, nz := blocks(v.Axes[0]), blocks(v.Axes[1]), blocks(v.Axes[2])
	peaks := make([]int16, nx*ny*nz)
	err := stream.For(ctx, len(peaks), 1<<10, func(lo, hi int) error {
		for i := lo; i < hi; i++ {
			low, high := k.span(v, i%nx, i/nx%ny, i/nx/ny)
			first, last := rampPlace((low-v.Low)*perValue), rampPlace((high-v.Low)*perValue)
			peaks[i] = -1
			if low <= high && visible[last+1] > visible[first] {
				peaks[i] = int16(last)
			}
		}
		return nil
	})
	return peaks, err
}

func rampPlace(place float64) int { return int(clamp(place, 0, 255) + 0.5) }

// span returns the least and greatest sample of a block, NaN aside.
func (g grid[T]) span(v *scene.Volume, x, y, z int) (low, high float64) {
	const side = scene.VolumeBlock
	nx, ny, nz := len(v.Axes[0]), len(v.Axes[1]), len(v.Axes[2])
	low, high = math.Inf(1), math.Inf(-1)
	for k := z * side; k < min((z+1)*side+1, nz); k++ {
		for j := y * side; j < min((y+1)*side+1, ny); j++ {
			row := g[(k*ny+j)*nx:]
			for _, sample := range row[x*side : min((x+1)*side+1, nx)] {
				if float64(sample) < low {
					low = float64(sample)
				}
				if float64(sample) > high {
					high = float64(sample)
				}
			}
		}
	}
	return low, high
}

// spot is a place in a grid: a cell, and the fractions of the way across it.
type spot struct {
	x, y, z    int
	fx, fy, fz float64
}

// locate finds a ray's step in the grid.
func (c *cloud) locate(r *ray, step int, s *spot) {
	p := r.from.add(r.along.times(float32(step)))
	if c.uneven {
		p = vec{c.axes[0].index(p.x), c.axes[1].index(p.y), c.axes[2].index(p.z)}
	}
	s.x, s.y, s.z = max(min(int(p.x), c.axes[0].cells-1), 0), max(min(int(p.y), c.axes[1].cells-1), 0), max(min(int(p.z), c.axes[2].cells-1), 0)
	s.fx, s.fy, s.fz = float64(p.x)-float64(s.x), float64(p.y)-float64(s.y), float64(p.z)-float64(s.z)
}

// skip returns the last step in the block of s if its peak is no more than floor, and else −1.
func (c *cloud) skip(r *ray, s *spot, floor int) int {
	const side = scene.VolumeBlock
	if c.Peaks == nil || int(c.Peaks[(s.z/side*blocks(c.Axes[1])+s.y/side)*blocks(c.Axes[0])+s.x/side]) > floor {
		return -1
	}
	leave := min(c.axes[0].leave(s.x, r.from.x, r.along.x), c.axes[1].leave(s.y, r.from.y, r.along.y), c.axes[2].leave(s.z, r.from.z, r.along.z))
	return int(clamp(leave-0.01, 0, float32(r.steps)))
}

// value interpolates in the cell x, y, z at the fractions of s.
func (g grid[T]) value(c *cloud, x, y, z int, s *spot) float64 {
	row := c.axes[0].cells + 1
	plane := row * (c.axes[1].cells + 1)
	at := z*plane + y*row + x
	v00, v10 := g.between(at, s.fx), g.between(at+row, s.fx)
	v01, v11 := g.between(at+plane, s.fx), g.between(at+plane+row, s.fx)
	v0, v1 := v00+(v10-v00)*s.fy, v01+(v11-v01)*s.fy
	return v0 + (v1-v0)*s.fz
}

func (g grid[T]) between(at int, fraction float64) float64 {
	a := float64(g[at])
	return a + (float64(g[at+1])-a)*fraction
}

// place returns the place on the ramp of the value at s, or −1 for NaN.
func (g grid[T]) place(c *cloud, s *spot, perValue float64) int {
	v := g.value(c, s.x, s.y, s.z, s)
	if math.IsNaN(v) {
		return -1
	}
	return rampPlace((v - c.Low) * perValue)
}

// march appends the steps of a ray that show, until they hide all behind them.
func (g grid[T]) march(c *cloud, r *ray, steps []step) []step {
	if c.Maximum {
		return g.maximum(c, r, steps)
	}
	const (
		unknown = -2   // the last step was in a clear block, and its value was not needed
		relight = 0.01 // faint steps share their light until they add up to this
	)
	var (
		s                  spot
		diffuse, highlight float32
		opacity            float32
	)
	perValue := 255 / (c.High - c.Low)
	last := -1
	unlit := float32(relight)
	for i := 0; i < r.steps && opacity < opaqueEnough; i++ {
		c.locate(r, i, &s)
		end := c.skip(r, &s, -1)
		if end >= 0 && last < 0 {
			i, last = max(i, end), unknown
			continue
		}
		here := g.place(c, &s, perValue)
		if last == unknown {
			var before spot
			c.locate(r, i-1, &before)
			last = g.place(c, &before, perValue)
		}
		if here >= 0 {
			if last < 0 {
				last = here
			}
			if colour := c.slabs[last&255][here&255]; colour.a > 0 {
				gain := colour.a * (1 - opacity)
				unlit += gain
				if unlit >= relight {
					diffuse, highlight = g.light(c, &s)
					unlit = 0
				}
				steps = append(steps, step{r.nearness(float64(i) - 0.5), colour.lit(diffuse, highlight)})
				opacity += gain
			}
		}
		last = here
		if end >= 0 {
			i, last = max(i, end), unknown
		}
	}
	return steps
}

// maximum appends one step: the first at which the ray has its greatest value that shows.
func (g grid[T]) maximum(c *cloud, r *ray, steps []step) []step {
	var s spot
	perValue := 255 / (c.High - c.Low)
	best := -1
	where := 0
	for i := 0; i < r.steps && best < 255; i++ {
		c.locate(r, i, &s)
		if end := c.skip(r, &s, best); end >= 0 {
			i = max(i, end)
		} else if here := g.place(c, &s, perValue); here > best && c.Ramp[here].A > 0 {
			best, where = here, i
		}
	}
	if best < 0 {
		return steps
	}
	return append(steps, step{r.nearness(float64(where)), paintOf(c.Ramp[best])})
}

// light shades a place as the level surface through it. Where values hardly change, the gradient is
// mostly noise, so the shading fades out.
func (g grid[T]) light(c *cloud, s *spot) (diffuse, highlight float32) {
	x0, x1, dx := c.axes[0].around(s.x)
	y0, y1, dy := c.axes[1].around(s.y)
	z0, z1, dz := c.axes[2].around(s.z)
	perValue := 1 / (c.High - c.Low)
	gradient := vec{
		float32((g.value(c, x1, s.y, s.z, s)-g.value(c, x0, s.y, s.z, s))*perValue) / dx,
		float32((g.value(c, s.x, y1, s.z, s)-g.value(c, s.x, y0, s.z, s))*perValue) / dy,
		float32((g.value(c, s.x, s.y, z1, s)-g.value(c, s.x, s.y, z0, s))*perValue) / dz,
	}
	const faint = 0.004 // of the ramp, across one cell
	steepness := squareRoot(gradient.dot(gradient))
	trust := clamp(steepness/(steepness+faint), 0, 1)
	diffuse, highlight = light(gradient.turn(&c.normals))
	return 0.9 + (1.1*diffuse-0.9)*trust, highlight * trust
}

// around returns the cells on either side of one, as far as there are any, and the distance between them.
func (a *axis) around(cell int) (before, after int, distance float32) {
	before, after = max(cell-1, 0), min(cell+1, a.cells-1)
	return before, after, a.coordinate(max(after, before+1)) - a.coordinate(before)
}
