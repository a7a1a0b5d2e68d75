package design

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
)

// mostAlternatives is how many of the next best choices are worth a look.
const mostAlternatives = 4

// Choice describes one proposal.
type Choice struct {
	Rule    string
	Score   float64
	Reasons []string
	Args    []string // the flags that ask for it by hand
	Flags   string   // the same, quoted for a POSIX shell
}

// Hint tells what else there is to show. There must be something.
func (d *Design) Hint() string {
	const mostNamed = 6
	listed := d.Unshown
	if more := len(listed) - mostNamed; more > 1 {
		listed = append(listed[:mostNamed:mostNamed], strconv.Itoa(more)+" more")
	}
	return "the data also has " + diag.List(listed) + "; try " + Shell("--show", d.Unshown[0]) + ", or avid explain for other displays"
}

// Alternatives describes the next best proposals, one of each rule.
func (d *Design) Alternatives() ([]Choice, error) {
	choices := []Choice{}
	seen := []string{d.Rule, d.Flags, "strip"}
	for _, p := range d.others {
		if slices.Contains(seen, p.rule) || len(choices) == mostAlternatives {
			continue
		}
		top, err := d.complete(p)
		if err != nil {
			return nil, err
		}
		// A look at the values may have changed the rule, and two rules may agree.
		if c := d.describe(top); !slices.Contains(seen, c.Rule) && !slices.Contains(seen, c.Flags) {
			choices = append(choices, c)
			seen = append(seen, c.Rule, c.Flags)
		}
	}
	return choices, nil
}

func (d *Design) describe(top *plan) Choice {
	lowest := top.stack()[0]
	c := Choice{Rule: lowest.rule, Score: math.Round(lowest.score)}
	for _, p := range top.stack() {
		for _, reason := range p.reasons {
			if !slices.Contains(c.Reasons, reason) {
				c.Reasons = append(c.Reasons, reason)
			}
		}
	}
	var entries []string
	for _, e := range top.entries() {
		entries = append(entries, flagName(e.Name, e.Part)+"="+e.To.String())
	}
	c.Args = []string{"--map", strings.Join(entries, ",")}
	for _, setting := range top.allSettings() {
		c.Args = append(c.Args, "--set", setting.String())
	}
	for _, choice := range top.allChoices() {
		c.Args = append(c.Args, "--at", choice.Name+"="+choice.State)
	}
	for _, name := range d.show(top) {
		c.Args = append(c.Args, "--show", name)
	}
	c.Flags = Shell(c.Args...)
	return c
}

// flagName spells an atom or its component so that --map and --set read it back.
func flagName(name string, part int) string {
	if strings.ContainsAny(name, ",=`") || name != strings.TrimSpace(name) || strings.HasPrefix(name, "-") {
		name = syntax.Quote(name, '`')
	}
	return name + [...]string{"", ".x", ".y", ".z"}[part]
}

// Shell writes arguments so that a POSIX shell passes them on unchanged.
func Shell(args ...string) string {
	quoted := slices.Clone(args)
	for i, arg := range args {
		special := func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_.,=/@:+", r)
		}
		if arg == "" || arg[0] == '=' || strings.ContainsFunc(arg, special) {
			quoted[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
