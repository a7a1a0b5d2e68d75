package cf

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// mostEager bounds the values that opening a file reads.
const mostEager = 1 << 24

// variable is a result beside the array that it comes from.
type variable struct {
	*source.Var
	array *Array
}

type decoder struct {
	*Dataset
	vars   []variable
	byName map[string]variable
	eager  int64 // values read so far
}

// Decode applies the conventions. It takes over the dataset. A variable that cannot be read has its Err set.
func Decode(dataset *Dataset, options source.Options) (*source.File, error) {
	d := &decoder{Dataset: dataset, byName: map[string]variable{}}
	grid := &source.Grid{Title: d.Attributes.firstText("title", "Title", "TITLE")}
	for _, a := range d.Arrays {
		v := variable{&source.Var{Dims: a.Dims, Err: a.Err}, a}
		v.Name = a.Name
		d.vars = append(d.vars, v)
		d.byName[a.Name] = v
	}
	d.inheritByBounds()
	spelling := d.spellingDims()
	for _, v := range d.vars {
		d.describe(v, spelling)
	}
	d.undoGathering()
	d.namePhony()
	d.shareSwath()
	d.arrangeRagged()
	d.placeEOSGrids()
	d.readStamps()
	d.findCoordinates()
	d.findMeshes(grid)
	d.implyStates()
	twins := d.separateTwins()
	for _, v := range d.vars {
		grid.Vars = append(grid.Vars, v.Var)
		d.readBounds(v)
		d.addCaveats(v)
		if !v.Auxiliary && v.Labels == nil {
			if err := lattice.MarkMissing(d.Path, options, v.Var); err != nil {
				return nil, err
			}
		}
	}
	grid.Vars = append(grid.Vars, twins...)
	grid.Dims = slices.DeleteFunc(d.Dims, func(dim *source.Dim) bool { return spelling[dim] })
	d.locate(grid)
	return &source.File{Path: d.Path, Grid: grid, Notes: d.Notes, Late: []func() []string{d.lacksMesh()}}, nil
}

// describe sets all that follows from a variable's own array.
func (d *decoder) describe(v variable, spelling map[*source.Dim]bool) {
	respell(v)
	attributes := v.array.Attributes
	v.Caption = attributes.firstText("long_name", "Title")
	v.Standard = attributes.Text("standard_name")
	v.Unit = attributes.Text("units")
	switch {
	case v.Err != nil:
	case v.array.Chars || v.array.Strings != nil:
		v.Err = d.readText(v, spelling)
	default:
		unpack(v)
		d.readDates(v)
		setGeographicRole(v)
		v.Flags = v.Calendar == "" && isFlags(v)
		d.readMeanings(v)
	}
	if v.Err != nil {
		v.Source = failed{v.Err}
	}
}

// isFlags reports whether a variable's numbers are only names.
func isFlags(v variable) bool {
	a := v.array.Attributes
	if v.array.Enumerated || a.Has("cf_role") {
		return true
	}
	if a.Has("flag_values") || a.Has("flag_masks") {
		// A measurement may use flags for a few special values, such as land in a map of sea ice.
		return !a.Has("scale_factor") && (v.Whole || v.Unit == "" || v.Unit == "1")
	}
	return v.Whole && slices.Contains([]string{"id", "ids", "code", "category", "class", "flag", "flags"}, strings.ToLower(v.Unit))
}

// readMeanings names the values of flags. Those with masks are sets of bits, which no one name fits.
func (d *decoder) readMeanings(v variable) {
	a := v.array.Attributes
	values := a.Numbers("flag_values")
	words := strings.Fields(strings.ReplaceAll(a.Text("flag_meanings"), ",", " "))
	if !v.Flags || len(values) == 0 || len(words) == 0 || a.Has("flag_masks") || a.Has("add_offset") {
		return
	}
	if len(values) != len(words) {
		d.note("%s has %d flag_values and %d flag_meanings, so its categories are shown by number", v.Name, len(values), len(words))
		return
	}
	kind := a["flag_values"].Kind
	for i, x := range values {
		if x < 0 && kind != 0 && strings.EqualFold(a.Text("_Unsigned"), "true") {
			x += math.Ldexp(1, 8*kind.Size())
		}
		v.Meanings = append(v.Meanings, source.Meaning{Value: x, Text: strings.ReplaceAll(words[i], "_", " ")})
	}
}

// failed stands for the samples of a variable that cannot be read.
type failed struct{ err error }

func (f failed) Read(_, _ []int) (data.Column, error) { return data.Column{}, f.err }

func (d *decoder) note(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}

// elements counts the values of an array, unless there are impossibly many.
func elements(dims []*source.Dim) (int64, bool) {
	return block.Sample{Kind: block.Uint8}.Bytes(Shape(dims)...)
}

// afford reports whether an array may be read while the file opens, and charges for it if so.
func (d *decoder) afford(dims []*source.Dim) bool {
	n, ok := elements(dims)
	if !ok || n > mostEager-d.eager {
		return false
	}
	d.eager += n
	return true
}

// load reads a whole variable, unless it is too large or cannot be read. It sets Err in the latter case.
func (d *decoder) load(v variable) ([]float64, bool) {
	if v.Err != nil || !d.afford(v.Dims) {
		return nil, false
	}
	column, err := data.Load(v.Source, Shape(v.Dims))
	if err != nil {
		v.Err = err
		v.Source = failed{err}
		return nil, false
	}
	if column.Len() > 0 {
		v.Source = column
	}
	return column.Floats(), true
}

// search finds what a name in one of an array's attributes refers to: a path from the root, or else the
// nearest match from the array's group upwards.
func search[T any](known map[string]T, from *Array, name string) (found T, ok bool) {
	if strings.HasPrefix(name, "/") {
		found, ok = known[name[1:]]
		return found, ok
	}
	for group := path.Dir(from.Name); name != ""; group = path.Dir(group) {
		found, ok = known[path.Join(group, name)]
		if ok || group == "." || group == "/" {
			break
		}
	}
	return found, ok
}

// referred lists the variables that an attribute names. Keys, as in "area: cell_area", are tried too.
func (d *decoder) referred(from *Array, attribute string) (vars []variable) {
	for name := range strings.FieldsSeq(strings.ReplaceAll(from.Attributes.Text(attribute), ",", " ")) {
		if v, ok := search(d.byName, from, strings.TrimSuffix(name, ":")); ok && v.array != from {
			vars = append(vars, v)
		}
	}
	return vars
}
