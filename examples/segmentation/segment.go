package main

import (
	"math"
	"math/rand/v2"
)

const (
	side    = 64
	binSize = 8 // of brightness
	bins    = 22
)

type point = [2]float64

var neighbours = [][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

// hills make the synthetic image. Their tops are the seeds of the regions.
var hills = []struct{ x, y, height, width float64 }{{20, 19, 65, 6}, {18, 46, 140, 5.5}, {46, 42, 95, 6}}

func syntheticImage() [][]float64 {
	noise := rand.New(rand.NewPCG(1991, 1015))
	image := newGrid(0)
	for y, row := range image {
		for x := range row {
			row[x] = 12 + noise.NormFloat64()*0.6
			for _, h := range hills {
				dx, dy := float64(x)-h.x, float64(y)-h.y
				row[x] += h.height * math.Exp(-(dx*dx+dy*dy+0.6*dx*dy)/(2*h.width*h.width))
			}
		}
	}
	return image
}

func newGrid(value float64) [][]float64 {
	grid := make([][]float64, side)
	for y := range grid {
		for range side {
			grid[y] = append(grid[y], value)
		}
	}
	return grid
}

// segmentation is a watershed from markers: as a level falls, each region takes in the neighbouring
// pixels that are brighter than it.
type segmentation struct {
	image     [][]float64
	partition [][]float64 // each pixel's region, from 1, or NaN
	level     float64
}

func newSegmentation(image [][]float64) *segmentation {
	s := &segmentation{image: image, partition: newGrid(math.NaN()), level: 150}
	for i, h := range hills {
		s.partition[int(h.y)][int(h.x)] = float64(i + 1)
	}
	return s
}

// region gives that of a pixel, or 0 if it has none or is outside.
func (s *segmentation) region(x, y int) int {
	if min(x, y) < 0 || max(x, y) >= side || math.IsNaN(s.partition[y][x]) {
		return 0
	}
	return int(s.partition[y][x])
}

// members yields the pixels that have a region.
func (s *segmentation) members(yield func(pixel [2]int, region int) bool) {
	for i := range side * side {
		if x, y := i%side, i/side; s.region(x, y) > 0 && !yield([2]int{x, y}, s.region(x, y)) {
			return
		}
	}
}

// grow lowers the level and floods down to it. It reports false once the background is reached.
func (s *segmentation) grow() bool {
	const background = 15
	s.level *= 0.9
	if s.level < background {
		return false
	}
	var queue [][2]int
	for pixel := range s.members {
		queue = append(queue, pixel)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, d := range neighbours {
			x, y := from[0]+d[0], from[1]+d[1]
			if min(x, y) >= 0 && max(x, y) < side && s.region(x, y) == 0 && s.image[y][x] > s.level {
				s.partition[y][x] = s.partition[from[1]][from[0]]
				queue = append(queue, [2]int{x, y})
			}
		}
	}
	return true
}

// boundaries gives, for each region, the edges between its pixels and any others.
func (s *segmentation) boundaries() map[int][][2]point {
	edges := map[int][][2]point{}
	for p, region := range s.members {
		for _, d := range neighbours {
			if s.region(p[0]+d[0], p[1]+d[1]) != region {
				dx, dy := float64(d[0])/2, float64(d[1])/2
				x, y := float64(p[0])+dx, float64(p[1])+dy
				edges[region] = append(edges[region], [2]point{{x - dy, y + dx}, {x + dy, y - dx}})
			}
		}
	}
	return edges
}

// histograms gives, for each region, how many of its pixels are near each brightness, in fives.
func (s *segmentation) histograms() map[int]map[float64]float64 {
	counts := map[int]map[float64]float64{}
	for p, region := range s.members {
		if counts[region] == nil {
			counts[region] = map[float64]float64{}
			for bin := 1; bin < bins; bin++ {
				counts[region][float64(bin*binSize)] = 0
			}
		}
		counts[region][math.Round(s.image[p[1]][p[0]]/binSize)*binSize] += 1.0 / 5
	}
	return counts
}
