// Package join reads many files as one: tables row after row, JSON item after item, and grids along one dimension or, if
// their variables differ, side by side.
package join

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
)

// At most mostBusy files are being read at once, and mostIdle more are kept open for the next read.
const mostBusy, mostIdle = 8, 4

// Files joins files, which are in the order of their names, as one with the given name.
func Files(name string, paths []string, open func(string) (*source.File, error)) (*source.File, error) {
	first, err := open(paths[0])
	if err != nil {
		return nil, err
	}
	if len(paths) == 1 {
		first.Others = append(first.Others, paths[0])
		return first, nil
	}
	apart := &others{paths: map[string][]string{}}
	joined := &source.File{Path: name, Format: first.Format, Close: first.Close}
	files := &pool{open: open, busy: make(chan struct{}, mostBusy)}
	block.CloseWith(joined, files)
	// each visits the files in turn.
	each := func(visit func(*source.File) error) error {
		for i, path := range paths {
			use := func(f *source.File) error {
				if apart.take(f, first) {
					return nil
				}
				joined.Others = append(append(joined.Others, path), f.Others...)
				for _, note := range f.Notes {
					if !slices.Contains(joined.Notes, note) {
						joined.Notes = append(joined.Notes, note)
					}
				}
				if (f.Grid == nil) != (first.Grid == nil) || (f.Table == nil) != (first.Table == nil) || isGeoJSON(f) != isGeoJSON(first) {
					return mismatch(path, first.Path, "it holds another kind of data")
				}
				return visit(f)
			}
			if i == 0 {
				err = use(first)
			} else {
				err = files.with(path, use)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	switch {
	case first.Grid != nil:
		err = grids(joined, first, each, files)
		if err == nil {
			err = apart.merge(joined, open)
		}
	case isGeoJSON(first):
		joined.Tree, joined.Table, err = features(first, each)
	case first.Table != nil:
		joined.Table, err = tables(first, each)
	default:
		joined.Tree, err = documents(name, each)
	}
	if err != nil {
		return nil, errors.Join(err, joined.Close())
	}
	return joined, nil
}

// documents joins nested JSON at its outermost level.
func documents(name string, each func(func(*source.File) error) error) (*json.Document, error) {
	var parts []*json.Document
	err := each(func(f *source.File) error {
		parts = append(parts, f.Tree.(*json.Document))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return json.Join(name, parts)
}

func mismatch(path, first, format string, args ...any) error {
	return diag.Errorf(diag.Pos{File: path}, "cannot be joined to %s: %s", first, fmt.Sprintf(format, args...)).
		Fix("narrow the pattern to files of one kind")
}

// conform gives a source's numbers the unit that the first file has.
func conform(s data.Source, own, want data.Quantity, path, first string) (data.Source, error) {
	if own.Calendar != want.Calendar {
		return nil, mismatch(path, first, "%s has the calendar %q in place of %q", own.Name, own.Calendar, want.Calendar)
	}
	scale, offset, ok := units.Convert(own.Unit, want.Unit)
	if !ok {
		return nil, mismatch(path, first, "%s is in %q, which does not convert to %q", own.Name, own.Unit, want.Unit)
	}
	return block.Unpack(s, scale, offset), nil
}

// pool lends out open files, each to one user at a time.
type pool struct {
	open func(string) (*source.File, error)
	busy chan struct{}
	mu   sync.Mutex
	idle []*source.File // the oldest first
}

func (p *pool) with(path string, use func(*source.File) error) (err error) {
	p.busy <- struct{}{}
	defer func() { <-p.busy }()
	var file *source.File
	p.mu.Lock()
	if i := slices.IndexFunc(p.idle, func(f *source.File) bool { return f.Path == path }); i >= 0 {
		file = p.idle[i]
		p.idle = slices.Delete(p.idle, i, i+1)
	}
	p.mu.Unlock()
	if file == nil {
		file, err = p.open(path)
		if err != nil {
			return err
		}
	}
	err = use(file)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, file)
	return errors.Join(err, p.trim(mostIdle))
}

func (p *pool) trim(keep int) (err error) {
	for ; len(p.idle) > keep; p.idle = slices.Delete(p.idle, 0, 1) {
		if p.idle[0].Close != nil {
			err = errors.Join(err, p.idle[0].Close())
		}
	}
	return err
}

// Close closes the files that are idle.
func (p *pool) Close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.trim(0)
}
