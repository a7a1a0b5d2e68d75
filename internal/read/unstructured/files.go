package unstructured

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/topology"
)

// Description is what a file of meshes holds.
type Description struct {
	Title   string
	Moments []Moment
	Series  bool // it has the atom t even if it has one moment
	Notes   []string
	Others  []string // the other files that it reads
	// Detached tells that it holds no samples, and has no more need of the file's content.
	Detached bool
	Closer   io.Closer // of the other files, if they stay open

	strays bool // one of the Others is outside the folder
}

// Moment is the pieces of one time.
type Moment struct {
	Time   float64
	Timed  bool // the file states the time
	Pieces []Piece
}

// Single describes a file of one piece.
func Single(p Piece) *Description { return &Description{Moments: []Moment{{Pieces: []Piece{p}}}} }

// Note adds a note, unless it is there already.
func (d *Description) Note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(d.Notes, text) {
		d.Notes = append(d.Notes, text)
	}
}

// Locate finds a file that the file at path names, and adds it to the Others.
func (d *Description) Locate(path, name string) (string, error) {
	header := &source.File{Path: path}
	if err := payload.Locate(header, []string{strings.ReplaceAll(name, `\`, "/")}); err != nil {
		return "", err
	}
	if header.Notes != nil && !d.strays {
		d.strays = true
		d.Note("%s", header.Notes[0])
	}
	d.Others = append(d.Others, header.Others[0])
	return header.Others[0], nil
}

// Reader describes flat content.
type Reader func(*block.Content) (*Description, error)

// closers closes several things.
type closers []io.Closer

func (c closers) Close() (err error) {
	for _, closer := range c {
		err = errors.Join(err, closer.Close())
	}
	return err
}

// describe opens a file, which may be compressed, and gives what is to be closed.
func (read Reader) describe(path string) (d *Description, open closers, err error) {
	content, err := block.OpenDecompressed(path)
	if err != nil {
		return nil, nil, err
	}
	flat, err := content.Flat()
	if err == nil {
		d, err = read(flat)
	}
	if err != nil || d.Detached {
		err = errors.Join(err, content.Close())
	} else {
		open = closers{content}
	}
	if err == nil && d.Closer != nil {
		open = append(open, d.Closer)
	}
	return d, open, err
}

// Open is the Open of a source.Format.
func (read Reader) Open(path string, options source.Options) (*source.File, error) {
	d, open, err := read.describe(path)
	if err != nil {
		return nil, err
	}
	file := &source.File{Path: path, Close: open.Close}
	if err := d.fill(file, options, nil); err != nil {
		return nil, errors.Join(err, open.Close())
	}
	return file, nil
}

// OpenAll reads files as a series in time. It gives nil for ordinary grids that stay open, which package join reads.
func (read Reader) OpenAll(name string, paths []string, options source.Options) (file *source.File, err error) {
	all := &Description{Series: true}
	late := &notes{}
	again := &reopener{read: read, late: late}
	kept := closers{again}
	defer func() {
		if file == nil {
			err = errors.Join(err, kept.Close())
		}
	}()
	var steps []Step
	for _, path := range paths {
		d, open, err := read.describe(path)
		if err != nil {
			return nil, err
		}
		if d.Detached {
			kept = append(kept, open)
		} else {
			if steps == nil && isRegular(d.Moments) {
				return nil, open.Close()
			}
			step, err := assembly{path, d.Moments[0].Pieces, late.add}.step()
			if err := errors.Join(err, open.Close()); err != nil {
				return nil, err
			}
			steps = append(steps, again.standIn(step))
			d.Moments[0].Pieces = nil
		}
		all.Title = cmp.Or(all.Title, d.Title)
		all.Moments = append(all.Moments, d.Moments...)
		all.Others = append(append(all.Others, path), d.Others...)
		for _, note := range d.Notes {
			all.Note("%s", note)
		}
	}
	joined := &source.File{Path: name, Close: kept.Close, Late: []func() []string{late.all}}
	if err := all.fill(joined, options, steps); err != nil {
		return nil, err
	}
	return joined, nil
}

// fill makes the file's grid, of the given steps if there are any.
func (d *Description) fill(file *source.File, options source.Options, steps []Step) (err error) {
	times := d.times()
	order := make([]int, len(d.Moments))
	for i := range order {
		order[i] = i
	}
	if times != nil {
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
		slices.Sort(times)
	}
	moments := inOrder(d.Moments, order)
	file.Notes = d.Notes
	file.Others = d.Others
	if steps == nil && len(moments) > 0 && isRegular(moments) {
		err = fillRegular(file, options, moments, timeDim(times))
	} else {
		err = fillMesh(file, options, moments, inOrder(steps, order), times)
	}
	if err == nil {
		file.Grid.Title = d.Title
	}
	return err
}

func inOrder[T any](items []T, order []int) (ordered []T) {
	for _, i := range order[:len(items)] {
		ordered = append(ordered, items[i])
	}
	return ordered
}

// times gives those that the moments state, or else counts them. It is nil if there is no series.
func (d *Description) times() []float64 {
	if len(d.Moments) < 2 && !d.Series {
		return nil
	}
	var stated, counted []float64
	for i, m := range d.Moments {
		counted = append(counted, float64(i))
		if m.Timed && !math.IsNaN(m.Time) && !math.IsInf(m.Time, 0) {
			stated = append(stated, m.Time)
		}
	}
	switch len(slices.Compact(slices.Sorted(slices.Values(stated)))) {
	case len(counted):
		return stated
	case 0:
	default:
		d.Note("not every step states a time of its own, so t counts the steps from 0")
	}
	return counted
}

func fillMesh(file *source.File, options source.Options, moments []Moment, steps []Step, times []float64) error {
	if options.Spacing != nil || options.Origin != nil {
		return diag.Errorf(diag.Pos{File: file.Path}, "a mesh has its own positions, so it takes no spacing or origin").
			Fix("move it with a formula, such as 2 * position")
	}
	late := &notes{}
	file.Late = append(file.Late, late.all)
	for _, m := range moments[len(steps):] {
		step, err := assembly{file.Path, m.Pieces, late.add}.step()
		if err != nil {
			return err
		}
		steps = append(steps, step)
	}
	if !slices.ContainsFunc(steps, func(s Step) bool { return s.Nodes > 0 }) {
		return diag.Errorf(diag.Pos{File: file.Path}, "the file has no points: it is cut short, or its mesh is empty").Fix("copy or write the file again")
	}
	file.Grid = Grid(steps, times)
	for _, v := range slices.Concat(file.Grid.Vars, cmp.Or(file.Grid.Cells, &source.Grid{}).Vars) {
		if err := lattice.MarkMissing(file.Path, options, v); err != nil {
			return err
		}
	}
	return nil
}

// notes gathers what is found as meshes are read.
type notes struct {
	mu    sync.Mutex
	found Description
}

func (n *notes) add(format string, args ...any) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.found.Note(format, args...)
}

func (n *notes) all() []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.found.Notes)
}

// reopener keeps one file of a series open at a time. The series reads one thing at a time.
type reopener struct {
	read Reader
	late *notes
	step Step
	open closers
}

func (r *reopener) Close() error {
	err := r.open.Close()
	r.step = Step{}
	r.open = nil
	return err
}

func (r *reopener) moveTo(path string) error {
	if r.step.Path == path {
		return nil
	}
	if err := r.Close(); err != nil {
		return err
	}
	d, open, err := r.read.describe(path)
	if err != nil {
		return err
	}
	r.open = open
	step, err := assembly{path, d.Moments[0].Pieces, r.late.add}.step()
	if err == nil {
		r.step = step
	}
	return err
}

// standIn gives a step like another, which holds nothing of its file until it is read.
func (r *reopener) standIn(like Step) Step {
	path := like.Path
	step := Step{Path: path, Nodes: like.Nodes, Cells: like.Cells}
	step.divided = func() (*topology.Mesh, []int32, error) {
		if err := r.moveTo(path); err != nil {
			return nil, nil, err
		}
		return r.step.divided()
	}
	for _, a := range like.Arrays {
		a.Shaped = nil
		a.Read = func() (data.Column, error) {
			if err := r.moveTo(path); err != nil {
				return data.Column{}, err
			}
			if i := slices.IndexFunc(r.step.Arrays, a.isLike); i >= 0 {
				return r.step.Arrays[i].Read()
			}
			return data.Column{}, source.Damaged(path, "it has lost the array %q since it was opened", a.Name)
		}
		step.Arrays = append(step.Arrays, a)
	}
	return step
}
