package read

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/natural"
	"github.com/avid/avid/internal/read/format/dicom"
	"github.com/avid/avid/internal/read/format/grib"
	"github.com/avid/avid/internal/read/join"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// OpenAll opens a path or, as one, the files that a pattern matches or the parts of a table in a folder. A file whose own name looks like a
// pattern is just that file.
func OpenAll(pattern string, options source.Options) (*source.File, error) {
	paths, err := expand(pattern)
	if err != nil {
		return nil, err
	} else if paths == nil {
		return Open(pattern, options)
	}
	if slices.Contains([]string{"", dicom.Format.Name}, options.Format) && options.Shape == nil && dicom.Recognises(paths[0]) {
		return dicom.OpenSlices(pattern, paths, options)
	}
	if format, _ := formatOf(paths[0], options); format.Name == grib.Format.Name {
		return grib.OpenAll(pattern, paths, options)
	}
	if file, err := openMeshes(pattern, paths, options); file != nil || err != nil {
		return file, err
	}
	each := options
	if len(paths) > 1 && max(len(options.Spacing), len(options.Origin)) > 2 {
		each = withinOneFile(paths[0], options)
	}
	var late lateNotes
	var first sync.Once
	file, err := join.Files(pattern, paths, func(path string) (*source.File, error) {
		file, err := Open(path, each)
		if err == nil {
			addPartitions(file, each)
			late.follow(file)
			first.Do(func() { each.Patient = cmp.Or(each.Patient, file.Patient) }) // before any other is opened
		}
		return file, err
	})
	if err != nil {
		return nil, err
	}
	if len(paths) > 1 {
		file.Late = append(file.Late, late.notes)
		file.Patient = each.Patient
	}
	if len(each.Spacing) < len(options.Spacing) || len(each.Origin) < len(options.Origin) {
		lattice.PlaceSeries(file.Grid.Dims[0], options.Origin[len(each.Origin):], options.Spacing[len(each.Spacing):])
	}
	return file, nil
}

// lateNotes gathers the late notes of files that are opened and closed as they are needed.
type lateNotes struct {
	mu     sync.Mutex
	open   []*source.File
	closed []string
}

func (l *lateNotes) follow(file *source.File) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if file.Late == nil {
		return
	}
	l.open = append(l.open, file)
	closeFile := file.Close
	file.Close = func() error {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.open = slices.DeleteFunc(l.open, func(f *source.File) bool { return f == file })
		l.closed = slices.Compact(append(l.closed, file.LateNotes()...))
		return closeFile()
	}
}

func (l *lateNotes) notes() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	notes := slices.Clone(l.closed)
	for _, file := range l.open {
		notes = append(notes, file.LateNotes()...)
	}
	return notes
}

// withinOneFile leaves out the last number of a spacing or an origin that is for the dimension that the files make.
func withinOneFile(path string, options source.Options) source.Options {
	bare := options
	bare.Spacing, bare.Origin = nil, nil
	file, err := Open(path, bare)
	if err != nil || file.Close != nil && file.Close() != nil || file.Grid == nil {
		return options // the fault is met again when the files are joined
	}
	n := len(file.Grid.Space)
	if n < 2 || slices.ContainsFunc(file.Grid.Dims, func(d *source.Dim) bool { return d.Name == lattice.SeriesName }) {
		return options
	}
	if len(options.Spacing) == n+1 && options.Spacing[n] != 0 {
		options.Spacing = options.Spacing[:n]
	}
	if len(options.Origin) == n+1 {
		options.Origin = options.Origin[:n]
	}
	return options
}

// expand lists what a pattern matches, in natural order. As in a shell, a wildcard passes over hidden files.
// It gives nil for a path that is to be opened as it is.
func expand(pattern string) ([]string, error) {
	if _, err := os.Lstat(pattern); err == nil || !strings.ContainsAny(filepath.ToSlash(pattern), "*?[") {
		return partsIn(pattern), nil
	}
	paths, err := filepath.Glob(pattern)
	if err != nil {
		return nil, diag.Errorf(diag.Pos{File: pattern}, "this is neither a file nor a valid pattern").Fix("use *, ? and [0-9], and close each bracket")
	}
	hidden := func(path string) bool { return strings.HasPrefix(filepath.Base(path), ".") }
	if !hidden(pattern) {
		paths = slices.DeleteFunc(paths, hidden)
	}
	if len(paths) == 0 {
		return nil, diag.Errorf(diag.Pos{File: pattern}, "no file matches this pattern")
	}
	slices.SortFunc(paths, natural.Compare)
	return paths, nil
}
