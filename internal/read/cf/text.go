package cf

import (
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// spellingDims finds the dimensions that only count the characters of strings.
func (d *decoder) spellingDims() map[*source.Dim]bool {
	spelling := map[*source.Dim]bool{}
	for _, a := range d.Arrays {
		for axis, dim := range a.Dims {
			soFar, seen := spelling[dim]
			spelling[dim] = (soFar || !seen) && a.Chars && axis == len(a.Dims)-1
		}
	}
	return spelling
}

// readText reads a variable of text, and numbers its labels. An empty string is MISSING.
func (d *decoder) readText(v variable, spelling map[*source.Dim]bool) error {
	a := v.array
	read := v.array.Strings
	width := 1
	if last := len(a.Dims) - 1; a.Chars && last >= 0 && (spelling[a.Dims[last]] || last > 0) {
		v.Dims = a.Dims[:last]
		width = a.Dims[last].Len
	}
	if a.Chars {
		read = func() ([]string, error) { return spell(a, Shape(v.Dims), width) }
	}
	if !d.afford(a.Dims) || width == 0 && !d.afford(v.Dims) {
		return source.Unsupported(d.Path, "as much text as %q holds", a.Name)
	}
	texts, err := read()
	if err != nil {
		return err
	}
	codes := make([]float32, len(texts))
	known := map[string]float32{"": float32(math.NaN())} // exact up to mostEager
	if fill := a.Attributes.Text("_FillValue"); fill != "" {
		known[fill] = known[""]
	}
	v.Labels = []string{}
	for i, text := range texts {
		text = cleanText(text)
		code, ok := known[text]
		if !ok {
			code = float32(len(v.Labels))
			known[text] = code
			v.Labels = append(v.Labels, text)
		}
		codes[i] = code
	}
	v.Source = data.NewColumn(codes, Shape(v.Dims)...)
	v.Whole = true
	return nil
}

// spell cuts an array of characters into strings.
func spell(a *Array, shape []int, width int) ([]string, error) {
	texts := make([]string, data.Constant(0, shape...).Len())
	column, err := data.Load(a.Stored, Shape(a.Dims))
	if err != nil || column.Len() == 0 {
		return texts, err
	}
	all := string(column.Native().([]uint8))
	for i := range texts {
		texts[i] = all[i*width:][:width]
	}
	return texts, nil
}

// cleanText drops a string's padding. Text that is not UTF-8 is taken as Windows-1252, which older files use.
func cleanText(text string) string {
	text, _, _ = strings.Cut(text, "\x00")
	text = strings.TrimRight(text, " ")
	if utf8.ValidString(text) {
		return text
	}
	var b strings.Builder
	for _, c := range []byte(text) {
		b.WriteRune(charmap.Windows1252.DecodeByte(c))
	}
	return b.String()
}
