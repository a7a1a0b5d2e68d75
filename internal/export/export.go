// Package export writes a display to files, in the format that their extension stands for.
//
// A target is a path with its format, which is a row of the table in formats.go. An output is one file in
// the making. A target is one file or, if its name has a frame's number in it, a sequence. A part is one
// machine's share of a target: package parts joins them, and slurm writes the job that makes them.
//
// For sea.gif, NewTarget finds the row of .gif before any data is read. Write draws each step of the
// display, as many at once as the memory budget allows, and hands the scenes in order to the encoder. The
// bytes go to a draft beside the path, which takes its place only when all of it is written.
package export

import (
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/atomicfile"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/stream"
)

// Options say how to write.
type Options struct {
	Inputs   []string // files that no output may replace
	Rate     float64  // frames a second
	Progress func(done, total int)
}

// Target is a path whose format is known.
type Target struct {
	path      string
	extension string
	format    format
}

// NewTarget checks a path's extension, so that a mistake shows before any work is done.
func NewTarget(path string) (Target, error) {
	t := Target{path: path, extension: strings.ToLower(filepath.Ext(path))}
	var known bool
	t.format, known = formats[t.extension]
	if !known {
		return t, diag.Errorf(diag.Pos{File: path}, "avid writes no format with the extension %q", filepath.Ext(path)).
			Fix("end the name with one of %s", strings.Join(slices.Sorted(maps.Keys(formats)), ", "))
	}
	return t, nil
}

// frameNumber is the place for a frame's number in a name, as in f%04d.png. A bare %d that runs on into
// a word, as in 50%done.png, is none.
var frameNumber = regexp.MustCompile(`(%0[1-9]\d?d)|(%d)[^\pL\pN]`)

var likeFrameNumber = regexp.MustCompile(`%\d*d`)

// Notes tells of a name that might have been meant for a sequence of a display's frames, and is not one.
func (t Target) Notes(d *display.Display) []string {
	if t.isSequence() || d.Frames() == 1 || !likeFrameNumber.MatchString(t.path) {
		return nil
	}
	return []string{t.path + " is one file; for a file for each frame, use a name like f%04d.png"}
}

// isSequence reports whether the target is a file for each frame.
func (t Target) isSequence() bool {
	return !t.format.animated && frameNumber.MatchString(filepath.Base(t.path))
}

func (t Target) pathOf(frame int) string {
	folder, name := filepath.Split(t.path)
	at := frameNumber.FindStringSubmatchIndex(name)[2:]
	if at[0] < 0 {
		at = at[2:]
	}
	return folder + name[:at[0]] + fmt.Sprintf(name[at[0]:at[1]], frame) + name[at[1]:]
}

// Write writes the target. Nothing is replaced until all of it is written.
func (t Target) Write(ctx context.Context, d *display.Display, options Options) error {
	var batch atomicfile.Batch
	defer batch.Discard()
	var err error
	if t.isSequence() {
		err = t.writeFrames(ctx, &batch, d, options, 0, d.Frames())
	} else {
		if !t.format.animated && !t.format.joins {
			d.SetStill()
		}
		err = atomicfile.CheckNotInput(options.Inputs, t.path)
		if err == nil {
			err = t.writeFile(ctx, &batch, t.path, output{Options: options, display: d, state: d.Start()})
		}
	}
	if err != nil {
		return err
	}
	return batch.Commit()
}

// writeFrames prepares the files of a sequence from lo up to hi.
func (t Target) writeFrames(ctx context.Context, batch *atomicfile.Batch, d *display.Display, options Options, lo, hi int) error {
	paths := make([]string, hi-lo)
	for i := range paths {
		paths[i] = t.pathOf(lo + i)
	}
	if err := atomicfile.CheckNotInput(options.Inputs, paths...); err != nil {
		return err
	}
	frame := func(i int) (int, error) {
		return i, t.writeFile(ctx, batch, paths[i], output{Options: options, display: d, state: d.Step(lo + i)})
	}
	ahead, err := framesAtOnce(ctx, d, d.Start())
	if err != nil {
		return err
	}
	return stream.Ordered(ctx, hi-lo, ahead, frame, func(i, _ int) error {
		if options.Progress != nil {
			options.Progress(i+1, hi-lo)
		}
		return nil
	})
}

func (t Target) writeFile(ctx context.Context, batch *atomicfile.Batch, path string, o output) error {
	ctx, end := timing.Begin(ctx, timing.Write)
	defer end()
	o.extension = t.extension
	if t.format.seek != nil {
		return batch.WriteSeekable(ctx, path, func(w io.WriteSeeker) error { return t.format.seek(o, ctx, w) })
	}
	return batch.Write(ctx, path, func(w io.Writer) error { return t.format.write(o, ctx, w) })
}
