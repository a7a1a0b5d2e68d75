// Package catalog answers one question: given a mapping, which objects are shown, and with what data?
//
// Objects come from three places. A declared one is a DATA statement of a .avid file, read from a file or
// computed by a formula. A given one is a program's own value. An inferred one comes from a loose file: a
// data file that no statement names. A candidate is any of these before its data is read; a file is opened
// only when an object of it is shown, and once for all the objects that read it alike.
//
// Two packages below this one stand in for what the user leaves out. Package infer declares types for loose
// files. Its sketch has all that a file holds, in the file's own shape; the types that it gives in the end
// follow the mapping, since the same rows are curves under one mapping and marks under another. Package
// design chooses a mapping where no atom is mapped by hand.
//
// Take `avid render gapminder.tsv --show lifeExp`. Open lists the table as loose. Resolve opens it, and infer
// declares an atom for each column and sketches (row -> (country, year, lifeExp, …)). Nothing is mapped, so
// design ranks its rules on that sketch, and picks a curve for each country: year=PX,lifeExp=PY. Infer then
// follows that mapping to (country -> (year -> lifeExp)), which is bound to the file just as a written
// declaration would be. Last, design.Imply adds what the file leaves no doubt of, such as that flags are
// categories. The caller gets the objects and the completed mapping, and need not know which was inferred.
package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/load/govalue"
	"github.com/avid/avid/internal/read"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// Catalog is safe for concurrent use.
type Catalog struct {
	// Values has a program's Go values. Changing them never waits for a file to be read.
	Values govalue.Shelf

	declared *typelang.File
	untyped  []*typelang.Data // the DATA statements that are definitions, which declared lacks
	sources  []string         // the .avid files
	loose    []string         // data files that no DATA statement names

	mu      sync.Mutex
	given   []*data.Object
	files   []openFile
	objects map[*typelang.Data]*data.Object // stored ones
	notes   []string                        // of formulas

	*edition // the latest that was asked for
	editions []*edition
	filter   *filter // of the mapping that is being resolved
}

// openFile is a file as some options read it. Objects that agree in both share it.
type openFile struct {
	pattern, options string
	*source.File
}

// Open reads the declarations among the paths. The other paths are data files.
func Open(paths ...string) (*Catalog, error) {
	c := &Catalog{declared: &typelang.File{}, objects: map[*typelang.Data]*data.Object{}}
	for _, path := range paths {
		if strings.EqualFold(filepath.Ext(path), ".avid") {
			c.sources = append(c.sources, path)
		} else {
			c.loose = append(c.loose, path)
		}
	}
	if c.sources == nil {
		return c, nil
	}
	var err error
	c.declared, err = typelang.Load(c.sources...)
	if err != nil {
		return nil, err
	}
	isTyped := func(d *typelang.Data) bool { return d.Type != nil }
	c.untyped = slices.DeleteFunc(slices.Clone(c.declared.Data), isTyped)
	if len(c.untyped) == 0 {
		c.untyped = nil
		return c, formula.Check(c.declared)
	}
	// Definitions may name what is not known yet: the atoms of loose files, and a program's values.
	c.declared.Data = slices.DeleteFunc(c.declared.Data, func(d *typelang.Data) bool { return !isTyped(d) })
	return c, nil
}

// Add offers a program's own objects, each in place of any earlier one of its name.
func (c *Catalog) Add(objects ...*data.Object) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.add(objects)
}

func (c *Catalog) add(objects []*data.Object) {
	for _, o := range objects {
		if i := slices.IndexFunc(c.given, func(old *data.Object) bool { return old.Name == o.Name }); i >= 0 {
			c.given[i] = o
		} else {
			c.given = append(c.given, o)
		}
	}
}

// open gives the file, or the files as one, that a path or a pattern names.
func (c *Catalog) open(pattern string, options source.Options) (*source.File, error) {
	key := fmt.Sprintf("%#v", options)
	if i := slices.IndexFunc(c.files, func(f openFile) bool { return f.pattern == pattern && f.options == key }); i >= 0 {
		return c.files[i].File, nil
	}
	for _, f := range c.files {
		options.Patient = cmp.Or(options.Patient, f.Patient)
	}
	file, err := read.OpenAll(pattern, options)
	if err == nil {
		c.files = append(c.files, openFile{pattern, key, file})
	}
	return file, err
}

// load gives the object of a DATA statement.
func (c *Catalog) load(d *typelang.Data) (*data.Object, error) {
	if d.Formula != "" {
		return c.library.Object(d.Name)
	}
	if file := c.extension.File(pathOf(d)); file != nil && c.weaves(d) {
		return bind.Object(d, c.declared.States, file)
	}
	return c.stored(d)
}

// stored reads a declared object from its file, once.
func (c *Catalog) stored(d *typelang.Data) (*data.Object, error) {
	if c.objects[d] != nil {
		return c.objects[d], nil
	}
	file, err := c.fileOf(d)
	if err != nil {
		return nil, err
	}
	c.objects[d], err = bind.Object(d, c.declared.States, file)
	return c.objects[d], err
}

func (c *Catalog) fileOf(d *typelang.Data) (*source.File, error) {
	options, err := bind.Options(d)
	if err != nil {
		return nil, err
	}
	file, err := c.open(pathOf(d), options)
	if e, ok := errors.AsType[*diag.Error](err); ok && e.Pos.Line == 0 && !exists(pathOf(d)) {
		e.Pos, e.Cause = d.FromPos, e.Pos.File+": "+e.Cause
	}
	if err == nil && options.Mesh != "" {
		err = c.lendMesh(file, d, options.Mesh)
	}
	return file, err
}

func pathOf(d *typelang.Data) string {
	if filepath.IsAbs(d.Path) {
		return d.Path
	}
	return filepath.Join(d.Dir, d.Path)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Inputs lists the files that are named or have been read.
func (c *Catalog) Inputs() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	paths := slices.Concat(c.sources, c.loose)
	for _, d := range c.declared.Data {
		if d.Path != "" {
			paths = append(paths, pathOf(d))
		}
	}
	for _, f := range c.files {
		paths = append(append(paths, f.Path), f.Others...)
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// Notes tells what the user should know of how the files were read.
func (c *Catalog) Notes() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	var notes []string
	for _, f := range c.files {
		all := slices.Concat(f.Notes, f.LateNotes())
		for _, e := range c.editions {
			if extended := e.extension.File(f.pattern); extended != nil {
				all = append(all, extended.Notes...)
			}
		}
		for _, note := range all {
			note = f.pattern + ": " + note
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return append(notes, c.notes...)
}

func (c *Catalog) note(notes []string) {
	for _, note := range notes {
		if !slices.Contains(c.notes, note) {
			c.notes = append(c.notes, note)
		}
	}
}

// Close closes the files. Their objects can no longer be read.
func (c *Catalog) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	var errs []error
	for _, f := range c.files {
		if f.Close != nil {
			errs = append(errs, f.Close())
		}
	}
	c.files = nil
	c.edition = nil
	c.editions = nil
	clear(c.objects)
	return errors.Join(errs...)
}
