package netcdf

import (
	"path"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/format/hdf5"
	"github.com/avid/avid/internal/read/source"
)

const (
	// bareDimension starts the NAME of a dimension scale that holds no coordinates.
	bareDimension = "This is a netCDF dimension but not a netCDF variable"
	// namesakePrefix marks a variable that has a dimension's name but is not its coordinate.
	namesakePrefix = "_nc4_non_coord_"
)

// enhanced finds NetCDF's data model in an HDF5 file, where dimensions are datasets called scales.
type enhanced struct {
	dataset  *cf.Dataset
	isNetCDF bool
	scales   map[uint64]*source.Dim // by address
	numbered map[float64]*source.Dim
	growing  map[*source.Dim]bool
	phony    cf.Phony
}

// member is a dataset with what has been found out about it.
type member struct {
	*hdf5.Dataset
	attributes cf.Attributes
	dims       []*source.Dim // nil where the file names none
}

func readEnhanced(content *block.Content) (dataset *cf.Dataset, format string, err error) {
	file, err := hdf5.Open(content)
	if err != nil {
		return nil, "", err
	}
	e := &enhanced{dataset: &cf.Dataset{Path: content.Path, Attributes: attributesOf(file.Attributes)},
		scales: map[uint64]*source.Dim{}, numbered: map[float64]*source.Dim{}, growing: map[*source.Dim]bool{}}
	e.isNetCDF = e.dataset.Attributes.Has("_NCProperties") || e.dataset.Attributes.Has("_nc3_strict")
	var members []*member
	for _, d := range file.Datasets {
		m := &member{Dataset: d, attributes: attributesOf(d.Attributes)}
		if bare := e.addScale(m); !bare {
			members = append(members, m)
		}
	}
	for _, m := range members {
		e.findDims(m)
	}
	for _, m := range members {
		e.addArrays(m)
	}
	if len(file.External) > 0 {
		e.dataset.Notes = append(e.dataset.Notes, "links to other files are not followed: "+diag.List(file.External))
	}
	if e.isNetCDF {
		return e.dataset, netcdfName, nil
	}
	return e.dataset, hdf5Name, nil
}

func attributesOf(list []hdf5.Attribute) cf.Attributes {
	attributes := cf.Attributes{}
	for _, a := range list {
		attributes[a.Name] = cf.Attribute{Texts: a.Texts, Numbers: a.Numbers, Kind: a.Kind}
	}
	return attributes
}

// addScale makes a dimension of a dataset that is a scale, and reports whether it is nothing else.
func (e *enhanced) addScale(m *member) (bare bool) {
	if m.attributes.Text("CLASS") != "DIMENSION_SCALE" || len(m.Shape) == 0 || e.scales[m.Address] != nil {
		return false
	}
	id := m.attributes.Numbers("_Netcdf4Dimid")
	bare = strings.HasPrefix(m.attributes.Text("NAME"), bareDimension)
	if len(m.Shape) > 1 && !m.attributes.Has("_Netcdf4Coordinates") {
		return false
	}
	dim := &source.Dim{Name: m.Name, Len: m.Shape[0]}
	if len(id) == 0 { // early versions numbered them in order
		id = []float64{float64(len(e.scales))}
	}
	e.isNetCDF = e.isNetCDF || bare || m.attributes.Has("_Netcdf4Dimid")
	e.scales[m.Address] = dim
	e.numbered[id[0]] = dim
	e.growing[dim] = m.Unlimited(0)
	e.dataset.Dims = append(e.dataset.Dims, dim)
	return bare
}

// findDims finds the dimensions that a dataset names. An unlimited one is as long as its longest variable.
func (e *enhanced) findDims(m *member) {
	m.dims = make([]*source.Dim, len(m.Shape))
	if own := e.scales[m.Address]; own != nil {
		if ids := m.attributes.Numbers("_Netcdf4Coordinates"); len(ids) == len(m.dims) {
			for axis, id := range ids {
				m.dims[axis] = e.numbered[id]
			}
		}
		m.dims[0] = own
	}
	for _, a := range m.Attributes {
		if a.Name != "DIMENSION_LIST" || len(a.References) != len(m.dims) {
			continue
		}
		for axis, scales := range a.References {
			if len(scales) > 0 {
				m.dims[axis] = e.scales[scales[0]]
			}
		}
	}
	for axis, dim := range m.dims {
		if e.growing[dim] && m.Unlimited(axis) {
			dim.Len = max(dim.Len, m.Shape[axis])
		}
	}
}

// addArrays adds a dataset's array or, if it holds records, one for each of their fields.
func (e *enhanced) addArrays(m *member) {
	for axis, dim := range m.dims {
		padded := e.isNetCDF && e.growing[dim] && m.Unlimited(axis)
		if dim != nil && dim.Len != m.Shape[axis] && !padded {
			m.dims[axis] = nil
		}
	}
	e.phony.Fill(e.dataset, &cf.Array{Name: m.Name, Dims: m.dims}, m.Shape)
	shape := cf.Shape(m.dims)
	for _, field := range m.Fields() {
		group, name := path.Split(field.Name)
		t := field.Type
		a := &cf.Array{Name: group + strings.TrimPrefix(name, namesakePrefix), Dims: slices.Clone(m.dims),
			Attributes: m.attributes, Kind: t.Sample.Kind, Enumerated: t.Enumerated}
		a.Chars = e.isNetCDF && t.Class == hdf5.FixedText && t.Size == 1
		if t.Class == hdf5.Text || t.Class == hdf5.FixedText && !a.Chars {
			a.Strings = func() ([]string, error) { return field.Strings(shape) }
		} else {
			a.Stored, a.Err = field.Samples(shape)
		}
		if t == m.Type && t.Class == hdf5.Number {
			// Bytes have too few values to spare one, unless the file really is filled with it.
			filled := slices.Equal(t.Sample.Floats(m.Fill), []float64{cf.DefaultFill(a.Kind)})
			a.Prefilled = filled || e.isNetCDF && t.Size > 1
		}
		e.dataset.Arrays = append(e.dataset.Arrays, a)
	}
}
