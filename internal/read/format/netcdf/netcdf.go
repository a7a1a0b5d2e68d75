// Package netcdf reads NetCDF files: the classic formats CDF-1, CDF-2 and CDF-5, and NetCDF-4. It reads
// any other HDF5 file as NetCDF-4 that names fewer of its dimensions.
package netcdf

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/format/hdf5"
	"github.com/avid/avid/internal/read/source"
)

// The names of the formats. A NetCDF-4 file reports the first.
const (
	netcdfName = "netcdf"
	hdf5Name   = "hdf5"
)

// Format is the reader of NetCDF.
var Format = source.Format{
	Name:       netcdfName,
	Extensions: []string{".nc", ".nc3", ".nc4", ".cdf", ".netcdf"},
	Match:      func(_ string, head []byte) bool { return isClassic(head) },
	Open:       open,
}

// HDF5 is the same reader, as it recognises NetCDF-4 and plain HDF5.
var HDF5 = source.Format{
	Name:       hdf5Name,
	Extensions: []string{".h5", ".hdf5", ".he5", ".hdf"},
	Match:      isHDF5,
	Open:       open,
}

func isHDF5(path string, head []byte) bool {
	if _, found := hdf5.Find(block.FromBytes(path, head)); found {
		return true
	}
	content, err := block.Open(path) // the signature may follow a long user block
	if err != nil {
		return false
	}
	_, found := hdf5.Find(content)
	return content.Close() == nil && found
}

func isClassic(head []byte) bool {
	return len(head) >= 4 && string(head[:3]) == "CDF" && bytes.IndexByte([]byte{1, 2, 5}, head[3]) >= 0
}

func open(path string, options source.Options) (*source.File, error) {
	content, err := block.OpenDecompressed(path)
	if err != nil {
		return nil, err
	}
	file, err := decode(content, options)
	if err != nil {
		return nil, errors.Join(err, content.Close())
	}
	block.CloseWith(file, content)
	return file, nil
}

func decode(content *block.Content, options source.Options) (*source.File, error) {
	head, err := content.Head(4)
	if err != nil {
		return nil, err
	}
	var dataset *cf.Dataset
	format := netcdfName
	if isClassic(head) {
		dataset, err = readClassic(content, head[3])
	} else if _, found := hdf5.Find(content); found {
		dataset, format, err = readEnhanced(content)
	} else {
		err = foreign(content.Path, string(head))
	}
	if err != nil {
		return nil, err
	}
	if isMINC(dataset) {
		return nil, source.Unsupported(content.Path, "MINC").Fix("convert it to NIfTI with mnc2nii, or with nibabel's nib-convert")
	}
	file, err := cf.Decode(dataset, options)
	if err == nil {
		file.Format = format
	}
	return file, err
}

// foreign reports a file that has only NetCDF's extension. It may be sound in a format of its own.
func foreign(path, head string) error {
	switch {
	case strings.HasPrefix(head, "\xcd\xf3") || strings.HasPrefix(head, "\xcd\xf2") || head == "\x00\x00\xff\xff":
		return source.Unsupported(path, "NASA's Common Data Format").Fix("convert it with cdflib.xarray.cdf_to_xarray(…).to_netcdf(…) in Python")
	case head == "netc":
		return source.Unsupported(path, "CDL, the text form of NetCDF,").Fix("convert it with ncgen -o")
	case strings.HasPrefix(head, "<"):
		return diag.Errorf(diag.Pos{File: path}, "this is a web page or other XML, and not NetCDF").Fix("if a download left it, fetch the file again")
	}
	return source.Damaged(path, "it starts as neither NetCDF nor HDF5 does")
}

// isMINC recognises both versions of the format of scans, whose values mean nothing until each slice is rescaled.
func isMINC(d *cf.Dataset) bool {
	return slices.ContainsFunc(d.Arrays, func(a *cf.Array) bool {
		return strings.HasPrefix(a.Name, "minc-2.0/") || a.Name == "image" && (a.Attributes.Has("signtype") || strings.HasPrefix(a.Attributes.Text("varid"), "MINC"))
	})
}
