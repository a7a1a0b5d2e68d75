// Package netcdf reads NetCDF files: the classic formats CDF-1, CDF-2 and CDF-5, and NetCDF-4. It reads
// any other HDF5 file as NetCDF-4 that names fewer of its dimensions.
package netcdf

import (
	"bytes"
	"errors"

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
		err = source.Damaged(content.Path, "it starts as neither NetCDF nor HDF5 does")
	}
	if err != nil {
		return nil, err
	}
	file, err := cf.Decode(dataset, options)
	if err == nil {
		file.Format = format
	}
	return file, err
}
