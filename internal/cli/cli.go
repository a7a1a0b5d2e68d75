// Package cli is the avid command: its flags, its help and its exit status. It decides nothing about data
// or pictures, so that a Go program can do all that the command can.
//
// A command is a struct. Kong fills its fields from the arguments, makes its help from their tags and its
// Help method, and calls its Run. Those that work on a figure embed figureFlags, which has the files and the
// flags that change the mapping. A terminal is where a command runs: results go to its standard output, and
// notes, progress and errors to its standard error, with control codes made harmless. To add a command, write
// such a struct and list it in commands; help and completion follow from that.
//
// Take `avid render sea.nc --at time=2001-07 -o july.png`. Main parses it into a renderCommand, and a fault
// there is bad usage, status 2. Run calls figureFlags.with, which sets the limits on threads and memory, opens
// the figure, and lays the flags over its mapping. The work itself is one call of Figure.Render. Whether that
// fails or not, the figure's notes are printed and its files closed. An error from here on is bad input, status 1.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/avid/avid/internal/base/diag"
)

// The exit statuses.
const (
	success     = 0
	badInput    = 1
	badUsage    = 2
	interrupted = 130
)

type commands struct {
	Info    infoCommand    `cmd:"" help:"Tell what a file holds: dimensions, variables, units and types."`
	Render  renderCommand  `cmd:"" help:"Write a picture, an animation, a mesh or the numbers behind them."`
	Join    joinCommand    `cmd:"" help:"Assemble an output from the parts that render --part wrote."`
	Explain explainCommand `cmd:"" help:"Show how the display follows from the types and the mapping."`
	View    viewCommand    `cmd:"" help:"Explore in a window, with widgets."`
	Serve   serveCommand   `cmd:"" help:"Explore the display in a browser, with widgets."`
	Init    initCommand    `cmd:"" help:"Write out the types and the mapping that are inferred for a data file."`

	Example    exampleCommand    `cmd:"" help:"List, render or copy the built-in examples."`
	Completion completionCommand `cmd:"" help:"Print a script that completes commands and flags in a shell."`
	Help       helpCommand       `cmd:"" help:"Show this help, or that of one command."`

	Version kong.VersionFlag `help:"Print the version."`
}

// helpCommand is only listed: Main turns it into --help.
type helpCommand struct {
	Command string `arg:"" optional:"" help:"The command to explain."`
}

const description = `Display scientific data from its type.

Name a data file for an automatic display. Or say what the data is (a .avid file) and which of its atoms go to which dimensions of the screen (YAML, or --map). For example:

  avid info sea.nc
  avid render sea.nc -o sea.png
  avid render sea.avid --map lon=PX,lat=PY,time=T,tos=R1 -o sea.gif
  avid explain sea.avid --map lon=PX,lat=PY,tos=R1`

// terminal is where a command runs.
type terminal struct {
	ctx            context.Context
	args           []string
	stdout, stderr io.Writer
}

// say writes a line to standard error. There is nowhere to report its failure.
func (t *terminal) say(format string, args ...any) {
	_, _ = fmt.Fprintln(t.stderr, diag.Printable(fmt.Sprintf(format, args...)))
}

func (t *terminal) note(notes []string) {
	for _, note := range notes {
		t.say("note: %s", note)
	}
}

// Main runs the command with its arguments, and returns its exit status.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	t := &terminal{ctx, args, stdout, stderr}

	finished := false // --help and --version end the command while it is parsed
	parser := kong.Must(&commands{}, kong.Name("avid"), kong.Description(description), kong.Writers(stdout, stderr),
		kong.Vars{"version": "avid " + version()}, kong.Exit(func(int) { finished = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}))
	if len(args) == 0 {
		parser.Stdout = stderr
		_, _ = parser.Parse([]string{"--help"}) // it fails only for want of a command
		return badUsage
	}
	if args[0] == "help" {
		args = append(slices.Clone(args[1:min(2, len(args))]), "--help")
	}
	command, err := parser.Parse(filesFirst(parser.Model, args))
	switch {
	case finished:
		return success
	case err != nil:
		t.say("avid: %v\n    see %s --help", err, commandName(err))
		return badUsage
	}
	switch err := command.Run(t); {
	case err == nil:
		return success
	case ctx.Err() != nil:
		t.say("avid: interrupted")
		return interrupted
	default:
		t.say("%v", err)
		return badInput
	}
}

func commandName(err error) string {
	if e, ok := errors.AsType[*kong.ParseError](err); ok && e.Context != nil && e.Context.Selected() != nil {
		return "avid " + e.Context.Selected().Name
	}
	return "avid"
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
