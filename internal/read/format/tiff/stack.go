package tiff

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// stack says what a file's pages run along.
type stack struct {
	axes        []lattice.Axis // fastest first
	pixel       [2]float64     // width and height; zero if unknown
	units       [2]string
	origin      [3]float64
	calibration calibration
	order       []int // the page of each plane; nil if they are in order
	// continuous tells that planes may follow the first without directories of their own.
	continuous bool
}

// planes counts the images that the axes call for, or gives 0 if that is impossible.
func (s stack) planes() int {
	n, _ := chunk.Bytes(1, lattice.Layout{Axes: s.axes}.Shape())
	return n
}

// describedStack reads the description that ImageJ, OME or tifffile leaves on the first page. It has no axes if there is none.
func describedStack(file *source.File, d directory, f form, pages int) stack {
	switch text := d.text(tagDescription); {
	case strings.HasPrefix(text, "ImageJ="):
		return imageJStack(d, text)
	case strings.HasPrefix(text, "<") && strings.HasSuffix(text, "OME>"):
		return omeStack(file, text, f, pages)
	case strings.HasPrefix(text, "{"):
		return shapedStack(text, f)
	}
	return stack{}
}

func depth(n int, step float64, unit string) lattice.Axis {
	if step == 0 {
		unit = ""
	}
	return lattice.Axis{Len: n, Direction: [3]float64{2: step}, Unit: unit}
}

func times(n int, step float64, unit string) lattice.Axis {
	if step == 0 {
		unit = ""
	}
	return lattice.Axis{Len: n, Use: lattice.Series, Step: step, Unit: unit}
}

// shapedStack reads the shape of the array that tifffile saved, whose last axes are a page's own.
func shapedStack(text string, f form) (s stack) {
	var saved struct {
		Shape     []int
		Axes      string
		Truncated bool
	}
	if json.Unmarshal([]byte(text), &saved) != nil || len(saved.Shape) > lattice.MostAxes-3 {
		return s
	}
	s.continuous = saved.Truncated
	outer, inner := len(saved.Shape), 1
	for ; outer > 0 && inner < f.width*f.height*f.samples; outer-- {
		inner *= saved.Shape[outer-1]
	}
	named, spatial := len(saved.Axes) == len(saved.Shape), false
	for i, n := range slices.Backward(saved.Shape[:outer]) {
		switch {
		case named && saved.Axes[i] == 'C':
			s.axes = append(s.axes, lattice.Channels(n, ""))
		case spatial || n == 1 || named && (saved.Axes[i] == 'T' || saved.Axes[i] != 'Z' && strings.Contains(saved.Axes, "Z")):
			s.axes = append(s.axes, times(n, 0, ""))
		default:
			s.axes = append(s.axes, depth(n, 0, ""))
			spatial = true
		}
	}
	return s
}

type omePixels struct {
	DimensionOrder    string  `xml:",attr"`
	SizeC             int     `xml:",attr"`
	SizeZ             int     `xml:",attr"`
	SizeT             int     `xml:",attr"`
	PhysicalSizeX     float64 `xml:",attr"`
	PhysicalSizeY     float64 `xml:",attr"`
	PhysicalSizeZ     float64 `xml:",attr"`
	TimeIncrement     float64 `xml:",attr"`
	PhysicalSizeXUnit string  `xml:",attr"`
	PhysicalSizeYUnit string  `xml:",attr"`
	PhysicalSizeZUnit string  `xml:",attr"`
	TimeIncrementUnit string  `xml:",attr"`
	TiffData          []omePlanes
}

// omePlanes says which pages hold a run of planes.
type omePlanes struct {
	IFD        *int `xml:",attr"`
	PlaneCount int  `xml:",attr"`
	FirstC     int  `xml:",attr"`
	FirstZ     int  `xml:",attr"`
	FirstT     int  `xml:",attr"`
	UUID       string
}

func omeStack(file *source.File, text string, f form, pages int) (s stack) {
	var ome struct {
		UUID   string      `xml:",attr"`
		Images []omePixels `xml:"Image>Pixels"`
	}
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(text, "µ"))) // the one letter that writers leave in Latin-1
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := decoder.Decode(&ome); err != nil || ome.Images == nil || !slices.Contains([]string{"XYZCT", "XYZTC", "XYCZT", "XYCTZ", "XYTZC", "XYTCZ"}, ome.Images[0].DimensionOrder) {
		file.Notes = append(file.Notes, "its OME description does not describe an image, so its pages are read as slices")
		return s
	}
	if len(ome.Images) > 1 {
		file.Notes = append(file.Notes, fmt.Sprintf("it holds %d images, and only the first is read", len(ome.Images)))
	}
	p := ome.Images[0]
	axes := map[rune]lattice.Axis{
		'C': lattice.Channels(max(1, p.SizeC/f.samples), ""),
		'Z': depth(p.SizeZ, p.PhysicalSizeZ, cmp.Or(p.PhysicalSizeZUnit, "µm")),
		'T': times(p.SizeT, p.TimeIncrement, cmp.Or(p.TimeIncrementUnit, "s")),
	}
	for _, letter := range p.DimensionOrder[2:] {
		s.axes = append(s.axes, axes[letter])
	}
	if p.PhysicalSizeX > 0 && p.PhysicalSizeY > 0 {
		s.pixel = [2]float64{p.PhysicalSizeX, p.PhysicalSizeY}
		s.units = [2]string{cmp.Or(p.PhysicalSizeXUnit, "µm"), cmp.Or(p.PhysicalSizeYUnit, "µm")}
	}
	if s.planes() <= pages {
		s.order = p.order(s, ome.UUID, pages)
	}
	return s
}

// order finds each plane's page. It gives nil unless this file has them all.
func (p omePixels) order(s stack, own string, pages int) []int {
	order := slices.Repeat([]int{-1}, s.planes())
	runs := p.TiffData
	if runs == nil {
		runs = []omePlanes{{}}
	}
	placed := 0
	for _, run := range runs {
		plane, stride := 0, 1
		for i, letter := range p.DimensionOrder[2:] {
			plane += stride * map[rune]int{'C': run.FirstC, 'Z': run.FirstZ, 'T': run.FirstT}[letter]
			stride *= s.axes[i].Len
		}
		page, count := 0, cmp.Or(run.PlaneCount, len(order))
		if run.IFD != nil {
			page, count = *run.IFD, cmp.Or(run.PlaneCount, 1)
		}
		if id := strings.TrimSpace(run.UUID); id != "" && own != "" && id != own || plane < 0 || page < 0 {
			continue
		}
		for ; count > 0 && plane < len(order) && page < pages && order[plane] < 0; count-- {
			order[plane], plane, page, placed = page, plane+1, page+1, placed+1
		}
	}
	if placed < len(order) {
		return nil
	}
	return order
}
