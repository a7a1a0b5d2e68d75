package html

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/scene"
)

const (
	// longestSide is that of the largest 3-D texture that every browser with WebGL 2 takes.
	longestSide = 256
	// mostVoxels are shared out among all the frames of a file.
	mostVoxels = 64 << 20
	// fewestVoxels make a volume that is still worth turning. With fewer to a frame, the file keeps pictures.
	fewestVoxels = 32 * 32 * 32
)

// volume is a scene.Volume on an even lattice, with a byte for each sample.
type volume struct {
	Shape     [3]int  `json:"shape"`
	Places    *words  `json:"places"`           // on the ramp
	Absent    *words  `json:"absent,omitempty"` // 255 where a sample is NaN
	Ramp      *words  `json:"ramp"`
	Thickness float64 `json:"thickness"`
	Relief    float64 `json:"relief"`
	Maximum   bool    `json:"maximum"`
}

func (p *parcel) volume(v *scene.Volume) solid {
	shape, thinned := lattice(v.Axes, p.voxels)
	p.thinned = p.thinned || thinned
	places, absent := onRamp(v, shape)
	if !slices.Contains(absent, math.MaxUint8) {
		absent = nil
	}
	s := solid{Kind: "volume", Volume: &volume{
		Shape: shape, Places: pack(p, places, 1), Absent: pack(p, absent, 1), Ramp: pack(p, channels(v.Ramp[:]), 4),
		Thickness: v.Thickness, Relief: v.Relief, Maximum: v.Maximum,
	}}
	for i, at := range v.Axes {
		s.Low[i], s.Step[i] = float64(at[0]), float64(at[len(at)-1]-at[0])/float64(shape[i]-1)
	}
	return s
}

// lattice gives the shape of an even grid that resolves some axes' smallest cells, as far as so many
// voxels can. It also reports whether some axis then has fewer samples than it had.
func lattice(axes [3][]float32, voxels int) (shape [3]int, thinned bool) {
	for i, at := range axes {
		smallest := math.Inf(1)
		for k := range len(at) - 1 {
			smallest = min(smallest, float64(at[k+1]-at[k]))
		}
		shape[i] = int(min(math.Round(float64(at[len(at)-1]-at[0])/smallest)+1, longestSide))
	}
	for shape[0]*shape[1]*shape[2] > voxels {
		shape[slices.Index(shape[:], slices.Max(shape[:]))]--
	}
	return shape, shape[0] < len(axes[0]) || shape[1] < len(axes[1]) || shape[2] < len(axes[2])
}

// share is the weight of one sample in the value at a place along an axis.
type share struct {
	sample int
	weight float64
}

// shares lists those of each of n even places. A place on a sample has no other, so that NaN does not spread.
func shares(at []float32, n int) [][]share {
	const near = 0.01
	all := make([][]share, n)
	cell := 0
	for i := range all {
		place := at[0] + (at[len(at)-1]-at[0])*float32(i)/float32(n-1)
		for cell < len(at)-2 && at[cell+1] <= place {
			cell++
		}
		switch past := float64((place - at[cell]) / (at[cell+1] - at[cell])); {
		case past < near:
			all[i] = []share{{cell, 1}}
		case past < 1-near:
			all[i] = []share{{cell, 1 - past}, {cell + 1, past}}
		default:
			all[i] = []share{{cell + 1, 1}}
		}
	}
	return all
}

// onRamp interpolates a volume on a lattice.
func onRamp(v *scene.Volume, shape [3]int) (places, absent []uint8) {
	nx := len(v.Axes[0])
	ny := len(v.Axes[1])
	sample := samplerOf(v.Samples)
	xs, ys := shares(v.Axes[0], shape[0]), shares(v.Axes[1], shape[1])
	places, absent = make([]uint8, shape[0]*shape[1]*shape[2]), make([]uint8, shape[0]*shape[1]*shape[2])
	row := make([]float64, nx)
	i := 0
	for _, planes := range shares(v.Axes[2], shape[2]) {
		for _, rows := range ys {
			clear(row)
			for _, z := range planes {
				for _, y := range rows {
					sample(row, (z.sample*ny+y.sample)*nx, z.weight*y.weight)
				}
			}
			for _, columns := range xs {
				value := 0.0
				for _, x := range columns {
					value += x.weight * row[x.sample]
				}
				if math.IsNaN(value) {
					absent[i] = math.MaxUint8
				} else {
					places[i] = uint8(255*min(max((value-v.Low)/(v.High-v.Low), 0), 1) + 0.5)
				}
				i++
			}
		}
	}
	return places, absent
}

// sampler adds to each of some sums a sample, from one on, times a weight.
type sampler func(sums []float64, first int, weight float64)

func samplerOf(samples any) sampler {
	switch s := samples.(type) {
	case []uint8:
		return adding(s)
	case []int8:
		return adding(s)
	case []uint16:
		return adding(s)
	case []int16:
		return adding(s)
	case []uint32:
		return adding(s)
	case []int32:
		return adding(s)
	case []uint64:
		return adding(s)
	case []int64:
		return adding(s)
	case []float32:
		return adding(s)
	}
	return adding(samples.([]float64))
}

func adding[T data.Number](samples []T) sampler {
	return func(sums []float64, first int, weight float64) {
		for i := range sums {
			sums[i] += weight * float64(samples[first+i])
		}
	}
}
