// Package zarr reads Zarr stores in a folder, versions 2 and 3.
//
// A store may have mostNodes groups and arrays, nested mostNesting deep, each described in at most
// mostDocumentBytes. A chunk is read only when it is wanted; one that is not there has the fill value.
package zarr

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// Format is the reader of Zarr. A store is named by its folder, or by a metadata file at its top.
var Format = source.Format{Name: "zarr", Extensions: []string{".zarr"}, Match: match, Open: open}

var documentNames = []string{"zarr.json", ".zarray", ".zgroup", ".zmetadata"}

func match(name string, head []byte) bool {
	if head != nil {
		return slices.Contains(documentNames, filepath.Base(name))
	}
	return strings.EqualFold(filepath.Ext(filepath.Clean(name)), ".zarr") || slices.ContainsFunc(documentNames, func(document string) bool {
		_, err := os.Stat(filepath.Join(name, document))
		return err == nil
	})
}

func open(name string, options source.Options) (*source.File, error) {
	if slices.Contains(documentNames, filepath.Base(name)) {
		name = filepath.Dir(name)
	}
	if info, err := os.Stat(name); err != nil || !info.IsDir() {
		return nil, diag.Errorf(diag.Pos{File: name}, "a Zarr store is a folder, and this is not one").Fix("if it is an archive, unpack it")
	}
	return decode(os.DirFS(name), name, options)
}

func decode(files fs.FS, name string, options source.Options) (*source.File, error) {
	s := &store{files: files, path: name, levels: map[string]omeLevel{}}
	root, arrays, err := s.list()
	if err != nil {
		return nil, err
	}
	if len(arrays) == 0 {
		return nil, diag.Errorf(diag.Pos{File: name}, "this Zarr store holds no arrays").Fix("copy it again, with its hidden files such as .zarray")
	}
	b := builder{formerLens: map[string]int{}, dataset: &cf.Dataset{Path: name, Attributes: root, Notes: s.notes}, dims: map[string]*source.Dim{}, arrays: map[string]bool{}}
	for _, a := range arrays {
		b.arrays[a.key] = true
	}
	for _, a := range arrays {
		b.add(a)
	}
	file, err := cf.Decode(b.dataset, options)
	if lone := arrays[0]; err == nil && lone.key == "." && len(lone.shape) > 0 && lone.dimensionNames() == nil {
		return byPosition(file, options)
	}
	return file, err
}

// byPosition presents a lone array that names no dimension as any other format without names is.
func byPosition(file *source.File, options source.Options) (*source.File, error) {
	value := *file.Grid.Vars[0]
	if value.Err != nil {
		return nil, value.Err
	}
	lengths := cf.Shape(value.Dims)
	slices.Reverse(lengths)
	return lattice.Plain(lengths...).File(file.Path, options, value)
}

// builder gathers arrays, and the dimensions that they name.
type builder struct {
	formerLens map[string]int // of the dimensions that OME-Zarr renames

	dataset *cf.Dataset
	dims    map[string]*source.Dim
	arrays  map[string]bool
	phony   cf.Phony
}

func (b *builder) add(a *array) {
	stored := a.open()
	stored.Name = a.key
	if a.key == "." {
		stored.Name = lattice.ValueName
	}
	stored.Dims = make([]*source.Dim, len(a.shape))
	if level, ok := a.store.levels[a.key]; ok && len(level.axes) == len(a.shape) {
		stored.Dims = b.omeDims(a, level)
		stored.Attributes["Title"] = cf.Attribute{Texts: []string{level.name}} // the array's own name is a number
	}
	b.nameDims(a, stored)
	b.dataset.Arrays = append(b.dataset.Arrays, stored)
}

// nameDims gives an array the dimensions that Zarr itself names, or phony ones. Where OME-Zarr has made them, those
// are their former names.
func (b *builder) nameDims(a *array, stored *cf.Array) {
	plain := &cf.Array{Name: stored.Name, Dims: make([]*source.Dim, len(a.shape))}
	for axis, name := range a.dimensionNames() {
		switch own := stored.Dims[axis]; {
		case name == "":
		case own == nil:
			plain.Dims[axis] = b.dim(path.Dir(a.key), name, a.shape[axis])
		case b.formerLens[name] == 0 || b.formerLens[name] == own.Len:
			b.formerLens[name] = own.Len
			plain.Dims[axis] = &source.Dim{Name: path.Join(path.Dir(a.key), name)}
		}
	}
	b.phony.Fill(&cf.Dataset{}, plain, a.shape)
	for axis, d := range plain.Dims {
		if own := stored.Dims[axis]; own != nil {
			own.Former = d.Name
			continue
		}
		stored.Dims[axis] = d
		if d.Phony && !slices.Contains(b.dataset.Dims, d) {
			b.dataset.Dims = append(b.dataset.Dims, d)
		}
	}
}

// dim finds or makes a group's dimension. A group inherits one of the same name and length, unless it has
// coordinates of its own for it. Where the name is taken by another length, the result is nil.
func (b *builder) dim(group, name string, length int) *source.Dim {
	own := path.Join(group, path.Base(name))
	for ; b.dims[own] == nil && !b.arrays[own] && group != "."; group = path.Dir(group) {
		if outer := b.dims[path.Join(path.Dir(group), path.Base(name))]; outer != nil && outer.Len == length {
			return outer
		}
	}
	if b.dims[own] == nil {
		b.dims[own] = &source.Dim{Name: own, Len: length}
		b.dataset.Dims = append(b.dataset.Dims, b.dims[own])
	}
	if b.dims[own].Len != length {
		return nil
	}
	return b.dims[own]
}
