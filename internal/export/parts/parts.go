// Package parts lets several processes, on any machines that share a folder, write one output.
//
// They meet in the folder OUT.parts. The range pass leaves the ranges there, so that the parts agree on
// scales, levels and camera without each reading all the data. Each part leaves a receipt for the files
// that it wrote. Both carry a fingerprint of the inputs, the mapping and the version, and every file
// appears whole or not at all. So a process may be killed at any moment, and what is done stays done.
package parts

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/atomicfile"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/export"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/mapping"
)

// Most is the greatest number of parts.
const Most = 100_000

// Output is a file, or a sequence of them, that is written in parts.
type Output struct {
	path   string
	target export.Target
}

// NewOutput fails if the path's format cannot be written in parts.
func NewOutput(path string) (Output, error) {
	target, err := export.NewTarget(path)
	if err == nil {
		err = target.CheckDivisible()
	}
	return Output{path, target}, err
}

// Folder is where the parts meet.
func (o Output) Folder() string { return o.path + ".parts" }

func (o Output) file(name string) string { return filepath.Join(o.Folder(), name) }

// Job is the making of an output from a display.
type Job struct {
	Output
	display     *display.Display
	options     export.Options
	inputs      []stamp
	fingerprint string
}

// Begin fingerprints the work and makes the output's folder. The display is that of the mapping, and the
// options list its inputs. Version is the program's.
func (o Output) Begin(d *display.Display, m *mapping.Mapping, options export.Options, version string) (*Job, error) {
	if err := atomicfile.CheckNotInput(options.Inputs, o.path); err != nil {
		return nil, err
	}
	if err := os.Mkdir(o.Folder(), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, diag.Errorf(diag.Pos{File: o.Folder()}, "cannot make the folder for the parts: %v", errors.Unwrap(err)).
			Fix("write to a folder that exists, and that every machine can write to")
	}
	if atomicfile.CheckNotInput(options.Inputs, o.Folder()) != nil {
		_ = os.Remove(o.Folder()) // only if it is empty
		return nil, diag.Errorf(diag.Pos{File: o.path}, "the output is inside an input, which each part would change").Fix("write it elsewhere")
	}
	inputs, err := stampAll(options.Inputs)
	if err != nil {
		return nil, err
	}
	return &Job{o, d, options, inputs, fingerprint(version, m, inputs)}, nil
}

// Render writes one part, after the range pass if that is still to do. It reports whether it had to: a
// part that is there, current and intact is left as it is.
func (j *Job) Render(ctx context.Context, share stream.Share) (rendered bool, err error) {
	if err := j.Survey(ctx); err != nil {
		return false, err
	}
	name := nameOf(share)
	if _, state := j.inspect(name, j.fingerprint); state == done {
		return false, nil
	}
	files, err := j.target.WritePart(ctx, j.display, j.options, share, j.file(name+".part"))
	if err != nil {
		return false, err
	}
	return true, j.sign(ctx, name, j.fingerprint, files)
}

// Work is what is left of a job.
type Work struct {
	Ranges bool
	Parts  []int // from 1
	Join   bool
}

// Left tells what is still to do for the output to be made from so many parts.
func (j *Job) Left(count int) Work {
	if _, state := j.inspect(joined, j.fingerprint); state == done {
		return Work{}
	}
	r, err := j.readRanges()
	w := Work{Ranges: err != nil || r.Fingerprint != j.fingerprint, Join: true}
	for k := 1; k <= count; k++ {
		if _, state := j.inspect(nameOf(stream.Share{Number: k, Count: count}), j.fingerprint); state != done {
			w.Parts = append(w.Parts, k)
		}
	}
	return w
}

const nameFormat = "%d-of-%d"

func nameOf(s stream.Share) string { return fmt.Sprintf(nameFormat, s.Number, s.Count) }

// load reads a record from the folder.
func (o Output) load(name string, record any) error {
	text, err := os.ReadFile(o.file(name + ".json"))
	if err != nil {
		return err
	}
	return json.Unmarshal(text, record)
}

func (o Output) store(ctx context.Context, name string, record any) error {
	return atomicfile.Write(ctx, o.file(name+".json"), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "\t")
		return encoder.Encode(record)
	})
}
