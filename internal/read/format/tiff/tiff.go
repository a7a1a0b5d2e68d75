// Package tiff reads TIFF 6.0 and BigTIFF, with GeoTIFF's placement and the stacks of ImageJ and OME.
package tiff

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/raster"
	"github.com/avid/avid/internal/read/source"
)

// Format reads TIFF.
var Format = source.Format{
	Name:       "tiff",
	Extensions: []string{".tif", ".tiff", ".btf", ".geotiff"},
	Match:      func(_ string, head []byte) bool { return isTIFF(head) },
	Open:       block.Reader(read).Open,
}

func isTIFF(head []byte) bool {
	return slices.ContainsFunc([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, func(s string) bool { return bytes.HasPrefix(head, []byte(s)) })
}

func read(content *block.Content, options source.Options) (*source.File, error) {
	content, err := content.Flat()
	if err != nil {
		return nil, err
	}
	all, err := directories(content)
	if err != nil {
		return nil, err
	}
	file := &source.File{Path: content.Path}
	chosen := choosePages(file, all)
	d := chosen[0]
	first, err := newPage(d)
	if err != nil {
		return nil, err
	}
	description := describe(file, d, first)
	fill := append(slices.Clone(description.Bands[0].NoData), 0)[0]
	if err := description.ReadBeside(file); err != nil {
		return nil, err
	}
	s, planes, err := stackPages(file, chosen, first, fill)
	if err != nil {
		return nil, err
	}
	layout := lattice.Plain(0, first.width, first.height)
	layout.Axes = append(layout.Axes, s.axes...)
	description.Locate(file, &layout)
	orientation := lattice.Orientation(d.integer(tagOrientation, 1))
	if layout.Picture {
		measure(file, d, s, orientation, &layout)
	} else if orientation > 1 {
		file.Notes = append(file.Notes, fmt.Sprintf("its place on the earth decides which way is up, not its orientation %d", orientation))
		orientation = 1
	}
	upright := func(i int, start, count []int) (data.Column, error) {
		return orientation.Upright(plane{planes, i}, first.height, first.width).Read(start, count)
	}
	value := source.Var{Source: block.Stack{Outer: lattice.Layout{Axes: s.axes}.Shape(), Parts: upright}, Whole: first.sample.Whole()}
	s.calibration.apply(file, first, &value)
	colours := interpret(file, d, first, description, &layout, &value)
	if mask := maskOf(file, all, chosen); mask != nil {
		value.Source = masked{value.Source, orientation.Upright(mask, first.height, first.width)}
	}
	err = d.err
	if err == nil {
		err = layout.Fill(file, options, value)
	}
	if err != nil {
		return nil, payload.Abandon(file, err)
	}
	if colours != nil {
		offerColours(file, colours)
	}
	return file, nil
}

// measure gives the size of the pixels of a picture that has no place on the earth.
func measure(file *source.File, d directory, s stack, orientation lattice.Orientation, layout *lattice.Layout) {
	x := &layout.Axes[raster.ColumnAxis]
	y := &layout.Axes[raster.RowAxis]
	density := [2]float64{d.number(tagXResolution), d.number(tagYResolution)}
	if orientation.Transposed() {
		x.Len, y.Len = y.Len, x.Len
		slices.Reverse(s.pixel[:])
		slices.Reverse(s.units[:])
		slices.Reverse(density[:])
	}
	x.Direction[0], y.Direction[1] = s.pixel[0], s.pixel[1]
	x.Unit, y.Unit = s.units[0], s.units[1]
	layout.Origin = s.origin
	if d.numbers(tagTiePoints) != nil || d.numbers(tagPolynomials) != nil {
		file.Notes = append(file.Notes, "it is placed only by control points or polynomials, so positions are in pixels")
	}
	if s.pixel[0] != 0 {
		return
	}
	raster.Stretch(layout, density[0], density[1])
	// A resolution is mostly a wish for printing. One that no printer has is a microscope's.
	const inch, centimetre, finestPrinted = 2, 3, 5
	micrometres := map[int]float64{inch: 25400, centimetre: 10000}[d.integer(tagResolutionUnit, inch)] / density[0]
	if 0 < micrometres && micrometres < finestPrinted {
		file.Notes = append(file.Notes, fmt.Sprintf("positions are in pixels, which its resolution says are %.4g µm wide", micrometres))
	}
}

// plane is one part of a stack.
type plane struct {
	parts block.Parts
	index int
}

func (p plane) Read(start, count []int) (data.Column, error) { return p.parts(p.index, start, count) }

// The bits that mark a page which is not an image in its own right.
const overviewPage, maskPage = 1, 4

func subfileType(d directory) int { return d.integer(tagSubfileType, 0) & (overviewPage | maskPage) }

// choosePages leaves out overviews and masks, and then the pages unlike the first of the largest.
func choosePages(file *source.File, all []directory) []directory {
	pages := slices.DeleteFunc(slices.Clone(all), func(d directory) bool { return subfileType(d) != 0 })
	if len(pages) == 0 {
		pages = all
	}
	largest := pages[0].form()
	for _, d := range pages {
		if f := d.form(); f.width > largest.width && f.height > largest.height {
			largest = f
		}
	}
	alike := slices.DeleteFunc(slices.Clone(pages), func(d directory) bool { return d.form() != largest })
	if len(alike) == 0 { // a fault has been met, which the first page will report
		return pages
	}
	if len(alike) < len(pages) {
		file.Notes = append(file.Notes, fmt.Sprintf("left out %d of its %d pages, which differ in size or type from the rest", len(pages)-len(alike), len(pages)))
	}
	return alike
}

// stackPages says what the pages run along, and reads them by plane.
func stackPages(file *source.File, pages []directory, first *page, fill float64) (stack, block.Parts, error) {
	s := describedStack(file, pages[0], first.form, len(pages))
	// ImageJ describes only the first page of a stack that is too large for 32-bit offsets.
	if run, plain := first.plain(); plain && s.continuous && len(pages) == 1 && s.planes() > 1 {
		if size, _ := run.Sample.Bytes(run.Shape...); int64(s.planes()) <= (run.Content.StoredSize()-run.Offset)/size {
			return s, func(i int, start, count []int) (data.Column, error) {
				moved := run
				moved.Offset += int64(i) * size
				return first.pixels(moved).Read(start, count)
			}, nil
		}
		return s, nil, source.Damaged(file.Path, "it is cut short: it cannot hold the %d planes of its description", s.planes())
	}
	if s.order == nil && (s.axes == nil || s.planes() != len(pages)) {
		if s.axes != nil {
			file.Notes = append(file.Notes, fmt.Sprintf("its description calls for %d planes and it has %d, which are read as slices", s.planes(), len(pages)))
		}
		s.axes = []lattice.Axis{depth(len(pages), 0, "")}
	}
	sources := make([]data.Source, s.planes())
	for i := range sources {
		d := pages[i]
		if s.order != nil {
			d = pages[s.order[i]]
		}
		p, err := newPage(d)
		if err == nil {
			sources[i], err = p.source(fill)
		}
		if err != nil {
			return s, nil, err
		}
	}
	return s, func(i int, start, count []int) (data.Column, error) { return sources[i].Read(start, count) }, nil
}
