// Package picture reads PNG and JPEG files as grids of samples, upright and with row 0 on top.
package picture

import (
	"bufio"
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"path/filepath"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/raster"
	"github.com/avid/avid/internal/read/source"
)

const (
	// mostPixels bounds a picture, which is decoded whole.
	mostPixels = 1 << 30
	// mostPixelsPerByte is above what deflate makes of one-bit pixels, and what JPEG makes of blank blocks.
	mostPixelsPerByte = 8400
)

// Format reads PNG.
var Format = codec{"\x89PNG\r\n\x1a\n", png.DecodeConfig, png.Decode, pngFacts}.format("png", ".png")

// JPEG reads JPEG.
var JPEG = codec{"\xff\xd8\xff", jpeg.DecodeConfig, jpeg.Decode, jpegFacts}.format("jpeg", ".jpg", ".jpeg")

type codec struct {
	signature string
	measure   func(io.Reader) (image.Config, error)
	decode    func(io.Reader) (image.Image, error)
	facts     func(*block.Content) facts
}

func (c codec) format(name string, extensions ...string) source.Format {
	return source.Format{
		Name:       name,
		Extensions: extensions,
		Match:      func(_ string, head []byte) bool { return bytes.HasPrefix(head, []byte(c.signature)) },
		Open:       c.open,
	}
}

func (c codec) open(path string, options source.Options) (*source.File, error) {
	content, err := block.OpenDecompressed(path)
	if err != nil {
		return nil, err
	}
	file, err := c.read(content, options)
	return file, errors.Join(err, content.Close())
}

func (c codec) read(content *block.Content, options source.Options) (*source.File, error) {
	content, err := content.Flat()
	if err != nil {
		return nil, err
	}
	size, err := c.measure(bufio.NewReader(content.Reader(0)))
	if err != nil {
		return nil, describe(content.Path, err)
	}
	stored := content.StoredSize()
	const tiled = "save it as a tiled TIFF, which is read in parts"
	switch pixels := int64(size.Width) * int64(size.Height); {
	case pixels == 0 || pixels > mostPixelsPerByte*stored:
		return nil, source.Damaged(content.Path, "%d bytes cannot hold the %d by %d pixels that its header states", stored, size.Width, size.Height)
	case pixels > mostPixels:
		return nil, diag.Errorf(diag.Pos{File: content.Path}, "the picture has %d by %d pixels, and the limit is %d in all", size.Width, size.Height, mostPixels).
			Fix(tiled)
	}
	held := float64(size.Width) * float64(size.Height)
	if size.ColorModel != color.GrayModel {
		held *= 4
	}
	if err := budget.Check(diag.Pos{File: content.Path}, held, "a picture is decoded whole, and this", tiled); err != nil {
		return nil, err
	}
	decoded, err := c.decode(bufio.NewReaderSize(content.Reader(0), 64<<10))
	if err != nil {
		return nil, describe(content.Path, err)
	}
	return lay(content.Path, options, samples(decoded), c.facts(content))
}

// lay makes a file of samples over rows, columns and channels.
func lay(path string, options source.Options, values data.Column, f facts) (*source.File, error) {
	rows, columns, channels := values.Shape()[0], values.Shape()[1], values.Shape()[2]
	file := &source.File{Path: path, Notes: f.notes}
	description := &raster.Description{Bands: make([]raster.Band, channels), Kind: block.Uint16}
	if err := description.ReadBeside(file); err != nil {
		return nil, err
	}
	if raster.Beside(file, filepath.Ext(path)+".msk") != "" {
		file.Notes = append(file.Notes, "its .msk file is not applied, so the pixels that it hides are read as values")
	}
	orientation := orientationIn(f.exif)
	if description.Place != nil {
		orientation = 1 // the place is that of the pixels as they are stored
	}
	layout := lattice.Layout{Axes: []lattice.Axis{lattice.Channels(channels, lattice.Colour), {Len: columns, Stated: true}, {Len: rows, Stated: true}}}
	if orientation.Transposed() {
		slices.Reverse(layout.Axes[raster.ColumnAxis:])
		slices.Reverse(f.density[:])
	}
	raster.Stretch(&layout, f.density[0], f.density[1])
	description.Locate(file, &layout)

	value := source.Var{Source: orientation.Upright(values, rows, columns), Whole: true}
	if channels == 4 {
		layout.Axes[raster.BandAxis].AlphaHides = true
		value.Source = description.HideClear(file, value.Source)
	}
	description.Interpret(file, &value, channels > 1)
	if err := layout.Fill(file, options, value); err != nil {
		return nil, err
	}
	return file, nil
}

func describe(path string, err error) error {
	if worded, ok := errors.AsType[*diag.Error](err); ok {
		return worded
	}
	if feature, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return source.Unsupported(path, "this kind of JPEG (%s)", string(feature))
	}
	if feature, ok := errors.AsType[png.UnsupportedError](err); ok {
		return source.Unsupported(path, "this kind of PNG (%s)", string(feature))
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return source.Damaged(path, "it is cut short")
	}
	return source.Damaged(path, "%v", err)
}
