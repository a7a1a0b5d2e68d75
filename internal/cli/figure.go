package cli

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/mapping"
)

// figureFlags are the arguments that every command on a figure takes.
type figureFlags struct {
	Files []string `arg:"" name:"file" help:"Any mix of .avid, .yaml and data files."`

	Map     []string     `sep:"none" placeholder:"ATOM=PX,…" help:"Map atoms to PX, PY, PZ, PXY, PXZ, PYZ, P3, T, S1…, R1… or none."`
	Set     []string     `sep:"none" placeholder:"R1.KEY=VALUE" help:"Change a setting; the value is YAML."`
	At      []string     `sep:"none" placeholder:"ATOM=STATE" help:"Select the nearest state, or an index from 0, as in time=@5."`
	Where   []string     `sep:"none" placeholder:"'FORMULA'" help:"Leave out the samples that fail a condition, as in 'abs(lat) <= 5'."`
	Define  []string     `sep:"none" placeholder:"'NAME = FORMULA'" help:"Compute another atom from the data's, to map or show."`
	Show    []string     `sep:"none" placeholder:"NAME" help:"Show only the named objects."`
	Task    string       `enum:",explore,compare,find-extremes" default:"" placeholder:"TASK" help:"Steer an inferred mapping: explore, compare or find-extremes."`
	Size    string       `placeholder:"800x600" help:"The picture's width and height."`
	Threads int          `placeholder:"N" help:"How many cores to use; all by default."`
	Memory  budget.Bytes `placeholder:"2GB" help:"The most memory to use; by default, what the machine has."`
	Timings bool         `help:"Report how long each stage took."`
}

var sizeForm = regexp.MustCompile(`^\d+ *[xX×] *\d+$`)

// Validate is called by kong.
func (f *figureFlags) Validate() error {
	const mostThreads = 1024
	if f.Threads < 0 || f.Threads > mostThreads {
		return errors.New("--threads takes a number from 1 to 1024")
	}
	if f.Size != "" && !sizeForm.MatchString(f.Size) {
		return fmt.Errorf("--size takes a width and a height, as in 800x600, not %q", f.Size)
	}
	for _, text := range slices.Concat(f.Map, f.Set, f.At) {
		if !strings.Contains(text, "=") {
			return fmt.Errorf(`%q needs "=" and a value, as in --map lon=PX, --set R1.level=20 or --at time=@5`, text)
		}
	}
	return nil
}

// open reads the files and applies the flags.
func (f *figureFlags) open() (*avid.Figure, error) {
	figure, err := avid.Open(f.Files...)
	if err != nil {
		return nil, err
	}
	m := figure.Mapping
	var errs []error
	apply := func(change func(string) error, texts ...string) {
		for _, text := range texts {
			errs = append(errs, change(text))
		}
	}
	apply(m.Define, f.Define...)
	apply(m.Filter, f.Where...)
	apply(m.Map, f.Map...)
	apply(m.Set, f.Set...)
	apply(m.Select, f.At...)
	if f.Size != "" {
		apply(m.Set, "size="+f.Size)
	}
	if f.Task != "" {
		m.Task = mapping.Task(f.Task)
	}
	if f.Show != nil {
		m.Show = nil
	}
	for _, name := range f.Show {
		m.Show = append(m.Show, mapping.Name{Text: name, Pos: diag.Pos{File: "--show"}})
	}
	return figure, errors.Join(errs...)
}

// with does some work on the figure, within the limits of the flags, then reports its notes.
func (f *figureFlags) with(t *terminal, work func(context.Context, *avid.Figure) error) error {
	if f.Threads > 0 {
		runtime.GOMAXPROCS(f.Threads)
	}
	if f.Memory > 0 {
		budget.Set(f.Memory)
	}
	budget.SetDefault()
	ctx := t.ctx
	clock := new(timing.Clock)
	start := time.Now()
	if f.Timings {
		ctx = clock.Attach(ctx)
	}
	_, parsed := timing.Begin(ctx, timing.Parse)
	figure, err := f.open()
	parsed()
	if err != nil {
		return err
	}
	err = budget.Enforce(ctx, func(ctx context.Context) error { return work(ctx, figure) })
	t.note(figure.Notes())
	if f.Timings {
		t.reportTimings(clock, time.Since(start))
	}
	return errors.Join(err, figure.Close())
}
