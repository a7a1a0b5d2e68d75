// Package dicom reads DICOM images, one file or a folder of slices, in the patient's
// coordinates. It follows parts 3, 5 and 10 of the standard.
package dicom

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream"
)

// Format reads DICOM.
var Format = source.Format{Name: "dicom", Extensions: []string{".dcm", ".ima"}, Match: match, Open: open}

func match(path string, head []byte) bool {
	if head != nil {
		return isDICOM(head)
	}
	paths, _ := filesIn(path) // a folder that cannot be listed does not match
	return slices.ContainsFunc(paths[:min(len(paths), mostTried)], Recognises)
}

// Recognises reports whether a path is a DICOM file.
func Recognises(path string) bool {
	content, err := block.OpenDecompressed(path)
	if err != nil {
		return false
	}
	head, err := content.Head(preambleBytes + len(signature))
	return errors.Join(err, content.Close()) == nil && isDICOM(head)
}

// indexName is the file that lists the images of a disc.
const indexName = "DICOMDIR"

// The bounds on the search of a folder. A disc has folders for patients, studies and series.
const mostFolders, deepest, mostTried = 1024, 5, 4096

// filesIn lists the ordinary files of a folder that are not hidden. If it has no images, but perhaps an
// index of them, it lists those of the folders within it too.
func filesIn(root string) (paths []string, err error) {
	level := []string{root}
	listed := 0
	for depth := 0; depth <= deepest && len(level) > 0; depth++ {
		var below []string
		for _, folder := range level {
			entries, err := os.ReadDir(folder)
			if err != nil {
				return nil, block.CannotRead(folder, err)
			}
			for _, entry := range entries {
				path := filepath.Join(folder, entry.Name())
				if info, err := os.Stat(path); err != nil || strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(entry.Name(), indexName) {
					continue
				} else if entry.IsDir() {
					below = append(below, path)
				} else if info.Mode().IsRegular() {
					paths = append(paths, path)
				}
			}
		}
		listed += len(below)
		if listed > mostFolders || depth == 0 && slices.ContainsFunc(paths, Recognises) {
			break
		}
		level = below
	}
	return paths, nil
}

func open(path string, options source.Options) (*source.File, error) {
	folder := path
	if filepath.Base(path) == indexName {
		folder = filepath.Dir(path)
	} else if info, err := os.Stat(path); err != nil || !info.IsDir() {
		if !Recognises(path) {
			return nil, source.Damaged(path, "it does not start as a DICOM file does")
		}
		return OpenSlices(path, []string{path}, options)
	}
	paths, err := filesIn(folder)
	if err != nil {
		return nil, err
	}
	return OpenSlices(path, paths, options)
}

// OpenSlices reads the longest series among some files, as one file of the given name.
func OpenSlices(name string, paths []string, options source.Options) (*source.File, error) {
	file := &source.File{Path: name, Format: "dicom", Others: paths}
	images, err := readImages(file, paths)
	if err != nil {
		return nil, err
	}
	frames := longestSeries(file, images)
	whole := true
	for _, f := range frames {
		if f.image.unsupported != nil {
			return nil, f.image.unsupported
		}
		whole = whole && f.image.sample.Whole() && block.IsWhole(f.rescale())
	}
	layout, err := arrange(file, frames)
	if err != nil {
		return nil, err
	}
	value := source.Var{Whole: whole, Source: block.Stack{
		Outer: layout.Shape()[:2],
		Parts: func(i int, start, count []int) (data.Column, error) { return frames[i].Read(start, count) },
	}}
	value.Unit = frames[0].unit()
	file.Notes = append(file.Notes, frames[0].notes()...)
	if err := layout.Fill(file, options, value); err != nil {
		return nil, err
	}
	file.Grid.Title = strings.ToValidUTF8(frames[0].text(seriesDescription), "?")
	return file, nil
}

// readImages reads the headers, in parallel, and notes the files that are not images.
func readImages(file *source.File, paths []string) ([]*image, error) {
	images := make([]*image, len(paths))
	err := stream.For(context.Background(), len(paths), 1, func(i, _ int) error {
		if !Recognises(paths[i]) {
			return nil
		}
		return withContent(paths[i], func(content *block.Content) (err error) {
			images[i], err = readImage(content)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	var strays []string
	for i, m := range images {
		if m == nil {
			strays = append(strays, filepath.Base(paths[i]))
		}
	}
	switch {
	case len(strays) == len(paths):
		return nil, diag.Errorf(diag.Pos{File: file.Path}, "there is no DICOM image here").
			Fix("reports, plans and indexes have no pixels; if this should be an image, it is cut short")
	case strays != nil:
		file.Notes = append(file.Notes, "left out what is not a DICOM image: "+diag.List(strays))
	}
	return slices.DeleteFunc(images, func(m *image) bool { return m == nil }), nil
}

// longestSeries picks the most frames that make one volume, and notes the rest.
func longestSeries(file *source.File, images []*image) []frame {
	type key struct {
		series                  string
		rows, columns, channels int
	}
	alike := map[key][][]frame{}
	longest := []frame(nil)
	total := 0
	for _, m := range images {
		k := key{m.text(seriesUID), m.short(rowCount), m.short(columnCount), m.shownChannels()}
		for _, f := range m.frames() {
			// The latest group is the likeliest, and a bound on the search keeps it linear.
			groups := alike[k][max(0, len(alike[k])-64):]
			i := slices.IndexFunc(groups, func(group []frame) bool { return parallel(group[0], f) })
			if i < 0 {
				alike[k] = append(alike[k], nil)
				groups = alike[k]
				i = len(alike[k]) - 1
			}
			groups[i] = append(groups[i], f)
			total++
			if len(groups[i]) > len(longest) {
				longest = groups[i]
			}
		}
	}
	if len(longest) < total {
		file.Notes = append(file.Notes, fmt.Sprintf("read the series that %s belongs to, the longest, and left out %d of the %d slices for their other series, size or orientation; to see another, name its files with a pattern",
			longest[0].image.path, total-len(longest), total))
	}
	return longest
}

// parallel reports whether two frames have one orientation and pixel spacing, but for how they were rounded.
func parallel(a, b frame) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) < 1e-3 }
	return slices.EqualFunc(a.numbers(imageOrientation, 6), b.numbers(imageOrientation, 6), near) &&
		slices.EqualFunc(a.numbers(pixelSpacing, 2), b.numbers(pixelSpacing, 2), near)
}

// plane lays out one frame: channels, columns and rows.
func plane(f frame) lattice.Layout {
	m := f.image
	layout := lattice.Layout{Axes: []lattice.Axis{
		lattice.Channels(m.shownChannels(), lattice.Colour), {Len: m.short(columnCount)}, {Len: m.short(rowCount)},
	}}
	across, down := f.orientation()
	for _, t := range []tag{pixelSpacing, imagerSpacing, planeSpacing, scannedSpacing} {
		if spacing := f.numbers(t, 2); spacing != nil && spacing[0] > 0 && spacing[1] > 0 { // between rows first
			across, down = across.Times(spacing[1]), down.Times(spacing[0])
			layout.Axes[1].Unit, layout.Axes[2].Unit = "mm", "mm"
			break
		}
	}
	if aspect := f.numbers(pixelAspect, 2); aspect != nil && aspect[0] > 0 && aspect[1] > 0 && layout.Axes[1].Unit == "" {
		down = down.Times(aspect[0] / aspect[1])
	}
	if f.numbers(imagePosition, 3) != nil {
		layout.Patient = source.LPS
	}
	layout.Axes[1].Direction, layout.Axes[2].Direction = across, down
	return layout
}
