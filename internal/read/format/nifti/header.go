package nifti

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// The sizes of the two versions' headers, with which they start.
const (
	size1 = 348
	size2 = 540
)

// The intents that change how values are read. Those of CIFTI make the file a matrix, and no image.
const labelIntent, neuroNamesIntent, rgbIntent, rgbaIntent, firstCIFTI, lastCIFTI = 1002, 1003, 2003, 2004, 3000, 3099

// statistics names the commoner intents of statistical maps.
var statistics = map[int]string{2: "correlation", 3: "t statistic", 4: "F statistic", 5: "z score", 6: "χ²", 22: "p", 23: "ln p", 24: "log₁₀ p"}

// header holds the fields of either version. Analyze 7.5 is version 1 without a signature.
type header struct {
	size                     int
	bigEndian                bool
	signature                string // n+1, ni1, n+2 or ni2; "" for Analyze
	datatype, units, intent  int
	qform, sform             bool
	dim, pixdim              []float64
	offset                   float64
	slope, intercept, start  float64
	quaternion, corner, rows []float64
	centre                   []float64 // of Analyze: the voxel at the origin, from 1
}

// sizeOf gives the size of the header that head starts, or 0.
func sizeOf(head []byte) (size int, bigEndian bool) {
	for _, size := range []uint32{size1, size2} {
		if len(head) >= 4 && (binary.LittleEndian.Uint32(head) == size || binary.BigEndian.Uint32(head) == size) {
			return int(size), head[0] == 0
		}
	}
	return 0, false
}

// parse reads a whole header, or gives nil.
func parse(head []byte) *header {
	h := &header{}
	h.size, h.bigEndian = sizeOf(head)
	if h.size == 0 || len(head) < h.size {
		return nil
	}
	list := func(kind block.Kind, at, n int) []float64 {
		return block.Sample{Kind: kind, BigEndian: h.bigEndian}.Floats(head[at:][:n*kind.Size()])
	}
	var scaling, codes, placing []float64
	if h.size == size1 {
		h.signature = signature(head[344:])
		h.datatype = int(list(block.Int16, 70, 1)[0])
		h.units = int(head[123])
		h.intent = int(list(block.Int16, 68, 1)[0])
		h.dim, h.pixdim = list(block.Int16, 40, 8), list(block.Float32, 76, 8)
		h.offset, h.start = list(block.Float32, 108, 1)[0], list(block.Float32, 136, 1)[0]
		scaling, codes, placing = list(block.Float32, 112, 2), list(block.Int16, 252, 2), list(block.Float32, 256, 18)
		if h.dim[1] == -1 && h.dim[2] == 1 { // FreeSurfer keeps a length that is too great in glmin
			h.dim[1] = list(block.Int32, 144, 1)[0]
		}
	} else {
		h.signature = signature(head[4:])
		h.datatype = int(list(block.Int16, 12, 1)[0])
		h.units = int(list(block.Int32, 500, 1)[0])
		h.intent = int(list(block.Int32, 504, 1)[0])
		h.dim, h.pixdim = list(block.Int64, 16, 8), list(block.Float64, 104, 8)
		h.offset, h.start = list(block.Int64, 168, 1)[0], list(block.Float64, 216, 1)[0]
		scaling, codes, placing = list(block.Float64, 176, 2), list(block.Int32, 344, 2), list(block.Float64, 352, 18)
	}
	h.slope = usable(scaling[0])
	if h.slope == 0 {
		h.slope = 1
	} else {
		h.intercept = usable(scaling[1])
	}
	h.quaternion, h.corner, h.rows = placing[:3], placing[3:6], placing[6:]
	if h.signature == "" {
		h.centre = list(block.Int16, 253, 3)
		h.units = 0
		h.intent = 0
		h.start = 0
	} else {
		const lastCode = 5
		h.qform, h.sform = 0 < codes[0] && codes[0] <= lastCode, 0 < codes[1] && codes[1] <= lastCode
	}
	return h
}

func signature(b []byte) string {
	for _, known := range []string{"n+1", "ni1", "n+2", "ni2"} {
		if bytes.HasPrefix(b, []byte(known+"\x00")) {
			return known
		}
	}
	return ""
}

// usable gives 0 for a number that is not finite.
func usable(x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0
	}
	return x
}

func (h *header) attached() bool { return h.signature == "n+1" || h.signature == "n+2" }

// layout places the axes: three in space, then time, then the components of a vector, then any others.
func (h *header) layout(lengths []int) lattice.Layout {
	layout := lattice.Plain(lengths...)
	if h.sform || h.qform {
		layout.Patient = source.RAS
	}
	var directions [3][3]float64
	directions, layout.Origin = h.affine(lengths)
	for i := range layout.Axes {
		switch a := &layout.Axes[i]; {
		case i < 3:
			a.Direction = directions[i]
			a.Unit = map[int]string{1: "m", 2: "mm", 3: "µm"}[h.units&0x07]
		case i == 3 && usable(h.pixdim[4]) > 0:
			a.Start, a.Step = h.start, h.pixdim[4]
			a.Unit = map[int]string{8: "s", 16: "ms", 24: "µs", 32: "Hz", 40: "ppm", 48: "rad/s"}[h.units&0x38]
		case i == 4 && (h.intent == rgbIntent || h.intent == rgbaIntent):
			*a = lattice.Channels(a.Len, lattice.Colour)
		case i == 4:
			*a = lattice.Channels(a.Len, lattice.Component)
		}
	}
	if len(lengths) == 4 {
		layout.Axes[3].Stated = true
	}
	return layout
}

// affine gives the move for a step along each axis, and the first sample's position. As nibabel does,
// it takes the sform, else the qform, else the voxel sizes about the volume's centre with x mirrored.
func (h *header) affine(lengths []int) (directions [3][3]float64, origin [3]float64) {
	var steps [3]float64
	for i := range steps {
		steps[i] = cmp.Or(math.Abs(usable(h.pixdim[i+1])), 1)
	}
	switch {
	case h.sform:
		for world := range 3 {
			for i := range 3 {
				directions[i][world] = h.rows[4*world+i]
			}
			origin[world] = h.rows[4*world+3]
		}
	case h.qform:
		if h.pixdim[0] < 0 {
			steps[2] = -steps[2]
		}
		for i, column := range rotation(h.quaternion[0], h.quaternion[1], h.quaternion[2]) {
			directions[i] = [3]float64{column[0] * steps[i], column[1] * steps[i], column[2] * steps[i]}
		}
		origin = [3]float64(h.corner)
	default:
		steps[0] = -steps[0]
		for i, n := range lengths[:min(3, len(lengths))] {
			directions[i][i], origin[i] = steps[i], -steps[i]*float64(n-1)/2
			if h.centred() {
				origin[i] = -steps[i] * (h.centre[i] - 1)
			}
		}
	}
	return directions, origin
}

// centred reports whether an Analyze header has a likely origin where SPM puts it.
func (h *header) centred() bool {
	given := false
	for i, c := range h.centre {
		given = given || c != 0
		if c <= -h.dim[i+1] || c >= 2*h.dim[i+1] {
			return false
		}
	}
	return given
}

// rotation gives the columns of the rotation whose unit quaternion has the imaginary parts b, c and d.
func rotation(b, c, d float64) [3][3]float64 {
	a, norm := 0.0, b*b+c*c+d*d
	if 1-norm > 1e-7 { // less is the rounding of a half turn
		a = math.Sqrt(1 - norm)
	} else {
		norm = math.Sqrt(norm)
		b, c, d = b/norm, c/norm, d/norm
	}
	return [3][3]float64{
		{a*a + b*b - c*c - d*d, 2 * (b*c + a*d), 2 * (b*d - a*c)},
		{2 * (b*c - a*d), a*a + c*c - b*b - d*d, 2 * (c*d + a*b)},
		{2 * (b*d + a*c), 2 * (c*d - a*b), a*a + d*d - b*b - c*c},
	}
}
