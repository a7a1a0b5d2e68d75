package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/export"
	"github.com/avid/avid/internal/export/parts"
	"github.com/avid/avid/internal/export/slurm"
	"github.com/avid/avid/internal/stream"
)

// partFlags share one output among processes.
type partFlags struct {
	Part   *share   `xor:"parts" placeholder:"K/N" help:"Write only part K of N, counted from 1, for avid join."`
	Ranges bool     `xor:"parts" help:"Only find the ranges that the parts will share."`
	Slurm  *int     `xor:"parts" placeholder:"N" help:"Submit what is left to do to Slurm, in N parts."`
	Sbatch []string `sep:"none" placeholder:"OPTION" help:"Pass an option on, as in --sbatch=--time=10."`
	Print  bool     `help:"Print the script that would submit the jobs."`
}

// share is the value of --part.
type share stream.Share

// UnmarshalText is called by kong.
func (s *share) UnmarshalText(text []byte) error {
	number, count, _ := strings.Cut(string(text), "/")
	var errs [2]error
	s.Number, errs[0] = strconv.Atoi(number)
	s.Count, errs[1] = strconv.Atoi(count)
	if errors.Join(errs[:]...) != nil || s.Number < 1 || s.Number > s.Count || s.Count > parts.Most {
		return fmt.Errorf("%q is not K/N, such as 3/16, with K from 1 to N and N at most %d", text, parts.Most)
	}
	return nil
}

func (f *partFlags) check() error {
	switch {
	case f.Slurm == nil && (f.Print || f.Sbatch != nil):
		return errors.New("--print and --sbatch go with --slurm N")
	case f.Slurm != nil && (*f.Slurm < 1 || *f.Slurm > parts.Most):
		return fmt.Errorf("--slurm takes a number of parts from 1 to %d", parts.Most)
	case slices.ContainsFunc(f.Sbatch, func(option string) bool { return !strings.HasPrefix(option, "-") }):
		return errors.New("--sbatch takes one option with its value, as in --sbatch=--time=10")
	}
	return nil
}

func (f *partFlags) divided() bool { return f.Part != nil || f.Ranges || f.Slurm != nil }

// renderInParts does what the part flags ask.
func (c *renderCommand) renderInParts(ctx context.Context, t *terminal, figure *avid.Figure) error {
	output, err := parts.NewOutput(c.Out)
	if err != nil {
		return err
	}
	d, err := figure.Display(ctx)
	if err != nil {
		return err
	}
	options := export.Options{Inputs: sealed.Open(figure)().Files(), Rate: figure.Mapping.Picture.FPS, Progress: figure.Progress}
	job, err := output.Begin(d, figure.Mapping, options, version())
	if err != nil {
		return err
	}
	defer func() { t.note(d.Notes()) }()
	switch {
	case c.Ranges:
		return job.Survey(ctx)
	case c.Slurm != nil:
		return c.submit(ctx, t, job)
	}
	rendered, err := job.Render(ctx, stream.Share(*c.Part))
	if err == nil && !rendered {
		t.say("part %d/%d is done already", c.Part.Number, c.Part.Count)
	}
	return err
}

func (c *renderCommand) submit(ctx context.Context, t *terminal, job *parts.Job) error {
	plan := slurm.Plan{Work: job.Left(*c.Slurm), Count: *c.Slurm, Args: forJobs(t.args), Output: c.Out}
	if c.Threads > 0 {
		plan.Options = append(plan.Options, fmt.Sprint("--cpus-per-task=", c.Threads))
	}
	if c.Memory > 0 {
		plan.Options = append(plan.Options, fmt.Sprintf("--mem=%dM", c.Memory/budget.MB))
	}
	plan.Options = append(plan.Options, c.Sbatch...)
	var errs [3]error
	plan.Program, errs[0] = os.Executable()
	plan.Dir, errs[1] = os.Getwd()
	plan.Logs, errs[2] = filepath.Abs(job.Folder())
	switch err := errors.Join(errs[:]...); {
	case err != nil:
		return err
	case c.Print:
		_, err := io.WriteString(t.stdout, plan.Script())
		return err
	case !plan.Join:
		t.say("%s is done already", c.Out)
		return nil
	}
	return plan.Submit(ctx, t.stdout)
}

// forJobs gives the arguments of render, less those that concern the submission.
func forJobs(args []string) (kept []string) {
	for i := slices.Index(args, "render") + 1; i < len(args); i++ {
		switch name, _, joined := strings.Cut(args[i], "="); name {
		case "--":
			return append(kept, args[i:]...)
		case "--print":
		case "--slurm", "--sbatch":
			if !joined {
				i++
			}
		default:
			kept = append(kept, args[i])
		}
	}
	return kept
}

type joinCommand struct {
	Out string `arg:"" help:"The output, as it was given to render."`
}

// Help is called by kong.
func (*joinCommand) Help() string {
	return `The parts are in the folder OUT.parts, which can be removed afterwards. Numbered frames need no joining, and are only checked.

Example:

  avid render sea.nc --part 1/2 -o sea.gif
  avid render sea.nc --part 2/2 -o sea.gif
  avid join sea.gif`
}

// Run is called by kong.
func (c *joinCommand) Run(t *terminal) error {
	output, err := parts.NewOutput(c.Out)
	if err != nil {
		return err
	}
	notes, err := output.Join(t.ctx)
	t.note(notes)
	return err
}
