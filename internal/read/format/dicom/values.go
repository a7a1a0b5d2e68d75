package dicom

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
)

// What stored samples stand for: part 3, sections C.7.5.1.1.2 (padding), C.7.6.3 (colours) and C.11.1 (modality).

// Read reads a box over rows, columns and channels.
func (f frame) Read(start, count []int) (data.Column, error) {
	m := f.image
	var samples data.Source = storedFrame(f)
	if m.inYBR() && !m.lossy() {
		return block.Recoded[uint8]{Stored: samples, In: 3, Out: 3, Pixel: fromYBR}.Read(start, count)
	}
	if colours := m.palette(); colours != nil {
		first, _ := m.table(redDescriptor, redTable)
		return block.Painted(samples, first, colours).Read(start, count)
	}
	low, high, padded := m.padding()
	if padded && low == high {
		samples = block.Unpack(samples, 1, 0, low)
	} else if padded {
		samples = block.Through(samples, 1, func(x float64) float64 {
			if low <= x && x <= high {
				return math.NaN()
			}
			return x
		})
	}
	if first, table := m.table(tableDescriptor, tableData); table != nil {
		return block.Through(samples, m.channels(), func(x float64) float64 {
			if math.IsNaN(x) {
				return x
			}
			return table[min(max(int(x)-first, 0), len(table)-1)]
		}).Read(start, count)
	}
	slope, intercept := f.rescale()
	return block.Unpack(samples, slope, intercept).Read(start, count)
}

func fromYBR(in []float64, out []uint8) {
	out[0], out[1], out[2] = color.YCbCrToRGB(uint8(in[0]), uint8(in[1]), uint8(in[2]))
}

func (f frame) rescale() (slope, intercept float64) {
	return cmp.Or(f.number(doseScaling, 0), f.number(rescaleSlope, 0), 1), f.number(rescaleIntercept, 0)
}

// binaryValues decodes an attribute that is not text.
func (m *image) binaryValues(a attributes, t tag, kind block.Kind) []float64 {
	if len(a[t]) < kind.Size() {
		return nil
	}
	return block.Sample{Kind: kind, BigEndian: m.sample.BigEndian}.Floats([]byte(a[t]))
}

// wordKind is that of the attributes that hold a stored value.
func (m *image) wordKind() block.Kind {
	if m.sample.Signed() {
		return block.Int16
	}
	return block.Uint16
}

// padding gives the range of the stored values that lie outside the image.
func (m *image) padding() (low, high float64, padded bool) {
	value, limit, kind := paddingValue, paddingLimit, m.wordKind()
	switch m.sample.Kind {
	case block.Float32:
		value, limit, kind = floatPadding, floatPaddingLimit, block.Float32
	case block.Float64:
		value, limit, kind = doublePadding, doublePaddingLimit, block.Float64
	}
	ends := m.binaryValues(m.attributes, value, kind)
	if ends == nil || m.channels() > 1 {
		return 0, 0, false
	}
	ends = append(ends, m.binaryValues(m.attributes, limit, kind)...)
	return slices.Min(ends), slices.Max(ends), true
}

// table reads a lookup table, whose first entry is for the stored value first. It is nil if there is none.
func (m *image) table(descriptor, entries tag) (first int, table []float64) {
	shape := m.binaryValues(m.attributes, descriptor, block.Uint16)
	if len(shape) != 3 {
		return 0, nil
	}
	length := cmp.Or(int(shape[0]), 1<<16)
	kind := block.Uint16
	if len(m.attributes[entries]) < 2*length && shape[2] == 8 {
		kind = block.Uint8
	}
	table = m.binaryValues(m.attributes, entries, kind)
	if len(table) < length {
		return 0, nil
	}
	return int(m.binaryValues(m.attributes, descriptor, m.wordKind())[1]), table[:length]
}

func (m *image) indexed() bool { return m.channels() == 1 && m.text(photometric) == "PALETTE COLOR" }

// palette gives the colours that the samples are indices of, or nil.
func (m *image) palette() (colours [][3]uint8) {
	if !m.indexed() {
		return nil
	}
	var tables [3][]float64
	for i := range tables {
		_, tables[i] = m.table(redDescriptor+tag(i), redTable+tag(i))
		if tables[i] == nil || len(tables[i]) != len(tables[0]) {
			return nil
		}
	}
	shift := 0
	if slices.Max(slices.Concat(tables[:]...)) > math.MaxUint8 { // writers are not true to the width that they state
		shift = 8
	}
	for i := range tables[0] {
		colours = append(colours, [3]uint8{uint8(int(tables[0][i]) >> shift), uint8(int(tables[1][i]) >> shift), uint8(int(tables[2][i]) >> shift)})
	}
	return colours
}

// shownChannels counts the channels that Read gives.
func (m *image) shownChannels() int {
	if m.palette() != nil {
		return 3
	}
	return m.channels()
}

// unitNames spells DICOM's units as others do.
var unitNames = map[string]string{"GY": "Gy", "BQML": "Bq/ml", "GML": "g/ml", "1CM": "1/cm", "PCNT": "%"}

func (f frame) unit() string {
	if stated := cmp.Or(f.text(rescaleType), f.text(tableType)); stated != "" && stated != "US" { // which means unspecified
		return stated
	}
	return unitNames[cmp.Or(f.text(doseUnits), f.text(activityUnits))]
}

// notes tells what a frame says of its values and places, and is not applied.
func (f frame) notes() (notes []string) {
	m := f.image
	if f.text(photometric) == "MONOCHROME1" {
		notes = append(notes, "its least value is meant to be white (MONOCHROME1), as with --set R1.colormap=gray_r")
	}
	if m.indexed() && m.palette() == nil {
		notes = append(notes, "the values are indices into a palette, which is segmented or incomplete, and is not used")
	}
	if _, table := m.table(tableDescriptor, tableData); table == nil && f.attributes[tableDescriptor] != "" {
		notes = append(notes, "the values are as stored, since its modality lookup table is incomplete")
	}
	slope, intercept := f.rescale()
	mapping := append(m.binaryValues(f.attributes, realSlope, block.Float64), m.binaryValues(f.attributes, realIntercept, block.Float64)...)
	if len(mapping) == 2 && math.Abs(mapping[0]-slope)+math.Abs(mapping[1]-intercept) > 1e-5*math.Abs(slope) {
		notes = append(notes, fmt.Sprintf("its real-world value mapping, %.6g × stored + %.6g, is not applied", mapping[0], mapping[1]))
	}
	if strings.Contains(f.text(imageType), "MOSAIC") {
		notes = append(notes, "each image is a mosaic of slices, which are not at their places; dcm2niix makes a volume of them")
	}
	if f.attributes[regionStep] != "" && f.attributes[pixelSpacing] == "" {
		notes = append(notes, "positions are in pixels, without the scales of its ultrasound regions")
	}
	return notes
}

// storedFrame reads a frame's samples, with only the bits that are their values.
type storedFrame frame

func (f storedFrame) Read(start, count []int) (data.Column, error) {
	box, err := f.image.stored.Read(append([]int{f.index}, start...), append([]int{1}, count...))
	if err != nil {
		return box, err
	}
	box = box.Reshape(count...)
	f.image.keepStoredBits(box)
	return box, nil
}

// keepStoredBits clears, in place, the bits of each sample that are not its value, and extends its sign.
func (m *image) keepStoredBits(box data.Column) {
	all, stored, high := m.short(bitsAllocated), m.short(bitsStored), m.short(highBit)
	if high < stored-1 || high >= all {
		high = stored - 1
	}
	if stored == 0 || stored >= all {
		return
	}
	switch up, down := all-1-high, all-stored; samples := box.Native().(type) {
	case []int8:
		shift(samples, up, down)
	case []uint8:
		shift(samples, up, down)
	case []int16:
		shift(samples, up, down)
	case []uint16:
		shift(samples, up, down)
	case []int32:
		shift(samples, up, down)
	case []uint32:
		shift(samples, up, down)
	}
}

func shift[T int8 | uint8 | int16 | uint16 | int32 | uint32](samples []T, up, down int) {
	for i, v := range samples {
		samples[i] = v << up >> down
	}
}
