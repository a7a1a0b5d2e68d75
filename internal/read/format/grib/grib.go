// Package grib reads GRIB, editions 1 and 2, as the WMO's Manual on Codes (No. 306, FM 92) lays them out.
//
// A file is a run of messages in any order. Each holds one field, or in edition 2 several: the values of
// one parameter on a grid, at one time, level and ensemble member. Opening a file reads only the headers,
// and arranges the fields as variables over those dimensions. A field is unpacked when it is wanted.
//
// Octets are counted from 1 within each section, as in the manual's tables.
package grib

import (
	"errors"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// Format is the reader of GRIB.
var Format = source.Format{
	Name:       "grib",
	Extensions: []string{".grib", ".grib1", ".grib2", ".grb", ".grb1", ".grb2"},
	Match:      func(_ string, head []byte) bool { return findMessage(head) >= 0 },
	Open: func(path string, options source.Options) (*source.File, error) {
		return OpenAll(path, []string{path}, options)
	},
}

// OpenAll reads files as one of the given name, as if their messages lay end to end. Only the first stays open.
func OpenAll(name string, paths []string, options source.Options) (*source.File, error) {
	first, err := block.OpenDecompressed(paths[0])
	if err != nil {
		return nil, err
	}
	file, err := read(name, first, paths[1:], options)
	if err != nil {
		return nil, errors.Join(err, first.Close())
	}
	block.CloseWith(file, first)
	if name != paths[0] {
		file.Others = paths
	}
	return file, nil
}

func read(name string, first *block.Content, others []string, options source.Options) (*source.File, error) {
	x := &index{first: first, grids: map[geometry]*geometry{}}
	for _, path := range append([]string{first.Path}, others...) {
		if err := x.with(path, x.scan); err != nil {
			return nil, err
		}
	}
	grid, err := arrange(x, options)
	return &source.File{Path: name, Format: "grib", Grid: grid}, err
}

// index is the fields of all the files, in their order.
type index struct {
	first  *block.Content
	fields []*field
	grids  map[geometry]*geometry // so that equal ones are one
	recent recent
}

// with lends out a file's content.
func (x *index) with(path string, use func(*block.Content) error) error {
	if path == x.first.Path {
		return use(x.first)
	}
	content, err := block.OpenDecompressed(path)
	if err != nil {
		return err
	}
	return errors.Join(use(content), content.Close())
}

// field is what the headers say of one field, and where its values lie.
type field struct {
	path   string
	offset int64 // of its message

	parameter
	run, time float64 // when the forecast starts and when it is valid, in seconds from 1970
	number    int     // of the ensemble member, or none

	grid      *geometry
	scanning  scanning
	alongGrid bool // the components of vectors follow the grid's axes

	packing      packing
	bitmap, data extent
	err          error // why it cannot be read, although it is valid
}

// none stands for a code or a number that a message does not have.
const none = -1

// extent is a stretch of a file.
type extent struct{ offset, length int64 }

// refuse keeps the first feature of a field that is not read.
func (f *field) refuse(what, remedy string) {
	if f.err == nil {
		f.err = source.Unsupported(f.path, "%s", what).Fix("%s", remedy)
	}
}

func (f *field) damaged(what string) error {
	return source.Damaged(f.path, "the GRIB message at byte %d %s", f.offset, what)
}

// The remedies that several refusals share.
const (
	repack = "repack it with ecCodes: grib_set -r -s packingType=grid_simple IN OUT"
	regrid = "put it on a regular grid, as with cdo remapnn,r720x360 IN OUT"
	toGrid = "convert it to grid points: cdo sp2gp IN OUT"
)
