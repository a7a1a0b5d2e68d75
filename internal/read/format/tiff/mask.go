package tiff

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// maskOf gives the transparency mask of a file's one page, over rows, columns and one sample. It is nil if
// there is none, and also, with a note, if it cannot be applied.
func maskOf(file *source.File, all, pages []directory) data.Source {
	masks := slices.DeleteFunc(slices.Clone(all), func(d directory) bool { return subfileType(d) != maskPage })
	if len(masks) == 0 || subfileType(pages[0]) == maskPage {
		return nil
	}
	if image, f := pages[0].form(), masks[0].form(); len(pages) == 1 && len(masks) == 1 && f.width == image.width && f.height == image.height && f.samples == 1 {
		if p, err := newPage(masks[0]); err == nil {
			if mask, err := p.source(0); err == nil {
				return mask
			}
		}
	}
	file.Notes = append(file.Notes, "its transparency mask is not applied, so the pixels that it hides are read as values")
	return nil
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
