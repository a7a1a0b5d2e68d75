// Package slurm submits the parts of an output to a cluster, through a shell script that calls sbatch.
package slurm

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/export/parts"
)

// Plan is the jobs that make one output.
type Plan struct {
	parts.Work
	Count   int      // of all the parts
	Program string   // avid's absolute path
	Dir     string   // where it runs
	Args    []string // of the command render
	Output  string
	Logs    string   // a folder, by its absolute path
	Options []string // for every sbatch
}

// Script is a POSIX shell script that submits the jobs, and prints their numbers. Whatever the plan's
// texts hold, they stay single words in it, and in the jobs.
func (p Plan) Script() string {
	var s strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&s, format+"\n", args...) }
	line("#!/bin/sh\n# Submits what is left to do of an output of avid.\nset -eu")
	if !p.Join {
		line("# Nothing is.")
		return s.String()
	}
	line("\n# Each job is a shell script of its own, so these words are quoted twice.")
	line("avid=%s", quote("cd "+quote(p.Dir)+" && exec "+quote(p.Program)))
	line("figure=%s\noutput=%s", quote(words(p.Args...)), quote(quote(p.Output)))
	line("\nsubmit() {\n\tjob=$(%s \"$@\")\n\tjob=${job%%%%;*}\n}\n",
		words(append([]string{"sbatch", "--parsable", "--kill-on-invalid-dep=yes"}, p.Options...)...))
	after := ""
	if p.Ranges {
		line(`submit --job-name=avid-ranges %s --wrap="$avid render --ranges $figure"`, p.log("ranges"))
		line(`echo "ranges: job $job"`)
		after = ` --dependency="afterok:$job"`
	}
	if p.Parts != nil {
		line("submit --job-name=avid-part %s --array=%s%s \\", p.log(fmt.Sprint("%a-of-", p.Count)), parts.Runs(p.Parts), after)
		line("\t"+`--wrap="$avid render --part \$SLURM_ARRAY_TASK_ID/%d $figure"`, p.Count)
		line(`echo "parts %s of %d: job $job"`, parts.Runs(p.Parts), p.Count)
		after = ` --dependency="afterany:$job"` // after a failure too, so that its log names what is missing
	}
	line(`submit --job-name=avid-join %s%s --wrap="$avid join -- $output"`, p.log("join"), after)
	line(`echo "join: job $job"`)
	return s.String()
}

// log is the option that names a job's log. Slurm reads the whole path as a pattern, even the part that
// --chdir gives it, and the folder of numbered frames always has a % in its name.
func (p Plan) log(pattern string) string {
	if strings.Contains(p.Logs, `\`) { // it would turn off the pattern, and be dropped
		return "--output=avid-%j.log"
	}
	return quote("--output=" + strings.ReplaceAll(p.Logs, "%", "%%") + "/" + pattern + ".log")
}

// Submit runs the script, which writes the numbers of the jobs to w.
func (p Plan) Submit(ctx context.Context, w io.Writer) error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return diag.Errorf(diag.Pos{File: "--slurm"}, "Slurm's sbatch is not on PATH").
			Fix("run this on the cluster's login node, or add --print to get the script")
	}
	var log bytes.Buffer
	shell := exec.CommandContext(ctx, "sh", "-s")
	shell.Stdin = strings.NewReader(p.Script())
	shell.Stdout = w
	shell.Stderr = &log
	if err := shell.Run(); err != nil {
		return diag.Errorf(diag.Pos{File: "--slurm"}, "a job was not submitted (%v): %s", err, strings.TrimSpace(log.String())).
			Fix("give sbatch what the cluster asks for, as in --sbatch=--partition=short")
	}
	return nil
}

var plain = regexp.MustCompile(`^[\w./,=:+@-]+$`)

// quote makes any text one word of the shell.
func quote(text string) string {
	if plain.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func words(texts ...string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = quote(text)
	}
	return strings.Join(quoted, " ")
}
