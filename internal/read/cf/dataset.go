// Package cf applies the Climate and Forecast conventions, which NetCDF, HDF5 and Zarr files share. It
// turns arrays with attributes into variables that are ready to use.
//
// Samples stay in the file. Only text, coordinates, bounds and the indexes of ragged layouts are read at
// once, and no more than mostEager values of them for a file.
package cf

import (
	"path"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// Dataset is a file's content as it is stored.
type Dataset struct {
	Path       string
	Attributes Attributes
	Dims       []*source.Dim // with only their names and lengths
	Arrays     []*Array
	Notes      []string
}

// Array is a variable as it is stored. Unless Err is set, either Stored or Strings is.
type Array struct {
	Name       string // group/name inside a group
	Dims       []*source.Dim
	Attributes Attributes

	Kind   block.Kind
	Stored data.Source // each Read gives memory of its own, which the caller may change
	// Chars tells that the samples are uint8 characters, which may spell text along the last dimension.
	Chars bool
	// Strings reads all of an array of text, last dimension fastest.
	Strings func() ([]string, error)

	// Prefilled tells that NetCDF's default fill value means MISSING, where no attribute names another.
	Prefilled bool
	// Fill lists more stored values that mean MISSING.
	Fill       []float64
	Enumerated bool
	Err        error

	twinOf *variable // the list of spelt-out times that this one is derived from
}

// Attributes are the attributes of a file or an array, by name.
type Attributes map[string]Attribute

// Attribute is a list of texts or of numbers.
type Attribute struct {
	Texts   []string
	Numbers []float64
	Kind    block.Kind // of the numbers, or 0 if the format does not say
}

// Text gives an attribute's texts as one, or "".
func (a Attributes) Text(name string) string {
	return strings.TrimSpace(cleanText(strings.Join(a[name].Texts, " ")))
}

// Numbers gives an attribute's numbers, even if they are written as text.
func (a Attributes) Numbers(name string) []float64 {
	if a[name].Texts == nil {
		return a[name].Numbers
	}
	var numbers []float64
	for word := range strings.FieldsSeq(strings.ReplaceAll(a.Text(name), ",", " ")) {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// Has reports whether there is an attribute, whatever its value.
func (a Attributes) Has(name string) bool {
	_, ok := a[name]
	return ok
}

// firstText gives the first of several attributes that has text.
func (a Attributes) firstText(names ...string) string {
	for _, name := range names {
		if text := a.Text(name); text != "" {
			return text
		}
	}
	return ""
}

// Shape gives the length of each dimension.
func Shape(dims []*source.Dim) []int {
	shape := make([]int, len(dims))
	for i, d := range dims {
		shape[i] = d.Len
	}
	return shape
}

// Phony invents dimensions where a file names none. As in the NetCDF library, arrays of one group share
// a dimension wherever their lengths agree, but no array has one twice.
type Phony struct {
	made  map[phonyKey]*source.Dim
	count int
}

type phonyKey struct {
	group        string
	length, turn int
}

// Fill sets those of an array's dimensions that are nil, and lists new ones in the dataset.
func (p *Phony) Fill(d *Dataset, a *Array, shape []int) {
	if p.made == nil {
		p.made = map[phonyKey]*source.Dim{}
	}
	turns := map[int]int{}
	for axis, length := range shape {
		if a.Dims[axis] != nil {
			continue
		}
		key := phonyKey{path.Dir(a.Name), length, turns[length]}
		turns[length]++
		if p.made[key] == nil {
			p.made[key] = &source.Dim{Name: path.Join(key.group, "phony_dim_"+strconv.Itoa(p.count)), Len: length, Phony: true}
			d.Dims = append(d.Dims, p.made[key])
			p.count++
		}
		a.Dims[axis] = p.made[key]
	}
}
