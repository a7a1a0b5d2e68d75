// Package avid displays scientific data from its type.
//
// Say what the data is, in a .avid file, and which of its atoms go to which dimensions of the screen.
// One algorithm derives the picture, the animation and the widgets:
//
//	figure, err := avid.Open("sea.avid")
//	if err != nil { … }
//	defer figure.Close()
//	if err := figure.Mapping.Map("lon=PX,lat=PY,time=T,tos=R1"); err != nil { … }
//	err = figure.Render(ctx, "sea.gif")
//
// This package runs the stages in order. Each is a package of its own: typelang, mapping, data,
// transforms and display, with isosurface and contour as kernels.
package avid

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/catalog"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Figure is some data and a mapping to show it by. Its fields may be changed between calls of its methods.
type Figure struct {
	Mapping *mapping.Mapping
	// Progress, unless nil, hears of each finished frame of an animation or a sequence.
	Progress func(done, total int)

	viewable
	catalog *catalog.Catalog
	named   []string // the YAML files, and the data that they name

	mu    sync.Mutex
	notes []string

	watching sync.Mutex       // apart from mu, which is held while the catalog is busy
	watchers map[*func()]bool // the open viewers
}

// Error is one mistake in a user's input, with its place, cause and remedy. An error from this module may
// join several; errors.As finds the first.
type Error = diag.Error

// Open reads any mix of .avid, YAML and data files. Later mappings add to earlier ones, and their
// `data:` counts only if no other file is named. With no paths, the figure is empty.
func Open(paths ...string) (*Figure, error) {
	f := &Figure{Mapping: &mapping.Mapping{}}
	f.viewable = sealed.Seal(f.subject)
	var sources []string
	var errs []error
	for _, path := range paths {
		if extension := strings.ToLower(filepath.Ext(path)); extension != ".yaml" && extension != ".yml" {
			sources = append(sources, path)
			continue
		}
		m, err := mapping.Load(path)
		errs = append(errs, err)
		if err == nil {
			f.named = append(append(f.named, path), m.Data...)
			f.Mapping.Merge(m)
		}
	}
	if sources != nil {
		f.Mapping.Data = sources
	}
	var err error
	f.catalog, err = catalog.Open(f.Mapping.Data...)
	if err := errors.Join(err, errors.Join(errs...)); err != nil {
		return nil, err
	}
	return f, nil
}

// Add offers objects of the program's own, each in place of any earlier one of its name.
func (f *Figure) Add(objects ...*data.Object) {
	f.catalog.Add(objects...)
	f.changed()
}

// inputs lists the files that are named or have been read.
func (f *Figure) inputs() []string {
	return slices.Compact(slices.Sorted(slices.Values(append(f.catalog.Inputs(), f.named...))))
}

// Close closes the data files.
func (f *Figure) Close() error { return f.catalog.Close() }

// Notes tells what the user should know of the work so far, such as how a file was read.
func (f *Figure) Notes() []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Concat(f.catalog.Notes(), f.notes)
}

func (f *Figure) note(notes ...string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, note := range notes {
		if !slices.Contains(f.notes, note) {
			f.notes = append(f.notes, note)
		}
	}
}

// Display plans the display under the mapping as it is now, or under one that it designs if that maps no atom,
// for a program that draws many states of it.
func (f *Figure) Display(ctx context.Context) (*display.Display, error) {
	return f.display(ctx, f.Mapping)
}

func (f *Figure) display(ctx context.Context, whole *mapping.Mapping) (*display.Display, error) {
	ctx, end := timing.Begin(ctx, timing.Open)
	defer end()
	conditions := catalog.Conditions{}
	d, err := display.New(ctx, whole, func(m *mapping.Mapping) (*transforms.View, error) {
		resolved, err := f.catalog.Resolve(m)
		if err != nil {
			return nil, err
		}
		if d := resolved.Design; d != nil && len(d.Unshown) > 0 && len(m.Show) == 0 {
			f.note(d.Hint())
		}
		f.note(slices.Concat(resolved.Hidden(), resolved.Notes)...)
		conditions.Add(resolved.Conditions)
		*m = *resolved.Mapping
		return transforms.NewView(ctx, resolved.Objects, resolved.Mapping)
	})
	if err := cmp.Or(err, conditions.Err()); err != nil {
		return nil, err
	}
	return d, nil
}
