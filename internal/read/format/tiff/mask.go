package tiff

import (
	"math"
	"path/filepath"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/raster"
	"github.com/avid/avid/internal/read/source"
)

// maskOf gives the transparency mask of a file's one page, over rows, columns and one sample. It lies among the
// file's pages, or in a .msk file. It is nil if there is none, and also, with a note, if it cannot be applied.
func maskOf(file *source.File, all, pages []directory) data.Source {
	masks := slices.DeleteFunc(slices.Clone(all), func(d directory) bool { return subfileType(d) != maskPage })
	if subfileType(pages[0]) == maskPage {
		return nil
	}
	if len(masks) == 0 {
		path := raster.Beside(file, filepath.Ext(file.Path)+".msk")
		if path == "" {
			return nil
		}
		masks = pagesOf(file, path)
	}
	if len(pages) == 1 && len(masks) == 1 {
		p, err := newPage(masks[0])
		if image := pages[0].form(); err == nil && p.width == image.width && p.height == image.height && p.samples == 1 {
			if mask, err := p.source(0); err == nil {
				return mask
			}
		}
	}
	file.Notes = append(file.Notes, "its transparency mask is not applied, so the pixels that it hides are read as values")
	return nil
}

// pagesOf opens another TIFF for as long as a file is open, and gives its pages but for overviews, or none if it cannot.
func pagesOf(file *source.File, path string) []directory {
	content, err := block.Open(path)
	if err != nil {
		return nil
	}
	block.CloseWith(file, content)
	all, err := directories(content)
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(all, func(d directory) bool { return subfileType(d)&overviewPage != 0 })
}

// masked is MISSING where a mask is zero. The last three axes of both are rows, columns and samples.
type masked struct{ values, mask data.Source }

func (m masked) Read(start, count []int) (data.Column, error) {
	box, err := m.values.Read(start, count)
	if err != nil {
		return box, err
	}
	rows := len(count) - 3
	mask, err := m.mask.Read([]int{start[rows], start[rows+1], 0}, []int{count[rows], count[rows+1], 1})
	if err != nil {
		return mask, err
	}
	shown := mask.Floats()
	if !slices.Contains(shown, 0) {
		return box, nil
	}
	values := box.AppendFloats(nil)
	for i := range values {
		if shown[i/count[rows+2]%len(shown)] == 0 {
			values[i] = math.NaN()
		}
	}
	return data.NewColumn(values, count...), nil
}
