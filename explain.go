package avid

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/request"
	"github.com/avid/avid/internal/catalog"
	"github.com/avid/avid/internal/catalog/design"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Explanation tells how a figure's display follows from its types and its mapping. It prints as plain
// text, and marshals as JSON.
type Explanation struct {
	Objects []Explained `json:"objects"`
	// Design is set if the mapping was inferred; with views, it is that of the first one that was.
	Design *Design `json:"design,omitempty"`
}

// Design tells why a mapping was chosen, and what the next best ones were.
type Design struct {
	Task mapping.Task `json:"task"`
	Proposal
	Alternatives []Proposal `json:"alternatives"`
	Unshown      []string   `json:"unshown,omitempty"` // names that Show could take
}

// Proposal is a mapping that one of the design's rules proposes.
type Proposal struct {
	Rule    string   `json:"rule"`
	Score   float64  `json:"score"` // effectiveness out of about 100, less cost
	Reasons []string `json:"reasons"`
	Args    []string `json:"args"`  // the command's flags that ask for it
	Flags   string   `json:"flags"` // the same, quoted for a POSIX shell
}

// Explained is the derivation of one object or, if there is no data, of one type.
type Explained struct {
	transforms.Derivation
	View int `json:"view,omitempty"` // counted from 1, if the mapping has views
	// Where has the conditions that apply to it, and then what they leave out.
	Where []string `json:"where,omitempty"`
	// Settings are those in force for its view. Implied are those among them that a mapping by hand left to its files.
	Settings []string `json:"settings,omitempty"`
	Implied  []string `json:"implied,omitempty"`
	// Decisions are made on the data, so a type without any has none.
	Decisions []display.Decision `json:"decisions,omitempty"`
	// Derived has the definitions that it rests on, each with its reductions, calls and derivatives in plain words.
	Derived []string `json:"derived,omitempty"`
	// Program is a formula's, staged for the mapping.
	Program string `json:"program,omitempty"`
	// Worlds says in a sentence what each world around the display does, outermost first.
	Worlds []string `json:"worlds,omitempty"`
}

// Explain derives the display. It reads the files' headers, the sample that an inferred isosurface's
// level comes from and, unless it is large, the first frame.
func (f *Figure) Explain() (*Explanation, error) { return f.explain(f.Mapping) }

func (f *Figure) explain(whole *mapping.Mapping) (*Explanation, error) {
	e := &Explanation{Objects: []Explained{}}
	conditions := catalog.Conditions{}
	if len(whole.Views) == 0 {
		err := f.explainView(e, whole, 0, conditions)
		return e, cmp.Or(err, conditions.Err())
	}
	for i, view := range whole.Views {
		m := whole.Clone()
		m.Views = nil
		m.Merge(view.Mapping)
		if err := f.explainView(e, m, i+1, conditions); err != nil {
			return nil, err
		}
	}
	return e, conditions.Err()
}

func (f *Figure) explainView(e *Explanation, m *mapping.Mapping, view int, conditions catalog.Conditions) error {
	resolved, err := f.catalog.Resolve(m)
	if err != nil {
		return err
	}
	conditions.Add(resolved.Conditions)
	if resolved.Design != nil && e.Design == nil {
		e.Design, err = explainDesign(resolved.Design)
		if err != nil {
			return err
		}
	}
	derivations, err := transforms.Derive(resolved.Objects, resolved.Mapping)
	decisions := decide(resolved)
	settings, implied := settingsOf(m, resolved)
	for i, d := range derivations {
		explained := Explained{Derivation: d, View: view, Where: resolved.Told[d.Name]}
		if d.Display != "NULL" {
			explained.Derived = resolved.Derived(resolved.Objects[i])
			explained.Settings = settings
			explained.Implied = implied
			explained.Decisions = slices.DeleteFunc(slices.Clone(decisions), func(made display.Decision) bool { return made.Object != d.Name })
			explained.Worlds = catalog.DescribeWorlds(resolved.Mapping.Worlds)
		}
		if o := resolved.Whole[i]; o.Root != nil {
			explained.Program = formula.Describe(o, bindingTimes(d))
		}
		e.Objects = append(e.Objects, explained)
	}
	return err
}

// decide gives what can be told of a display from its data. A display that cannot be drawn still has a derivation.
func decide(r *catalog.Resolved) []display.Decision {
	ctx := context.Background()
	d, err := display.New(ctx, r.Mapping, func(m *mapping.Mapping) (*transforms.View, error) { return transforms.NewView(ctx, r.Objects, m) })
	if err != nil {
		return nil
	}
	decisions, _ := d.Decisions(ctx, 0) // those before an error hold
	return decisions
}

// settingsOf spells those of a resolved mapping as flags do, and the ones that were added to a mapping by hand.
func settingsOf(given *mapping.Mapping, r *catalog.Resolved) (all, implied []string) {
	asked := request.List(given.YAML())
	for _, setting := range request.List(r.Mapping.YAML()) {
		text := setting.String() + "=" + setting.Value
		if setting.Key == "to" && setting.Section == request.Map {
			text = setting.String()
		} else if setting.Section != "" {
			all = append(all, text)
		}
		if r.Design == nil && setting.Section != "" && !slices.Contains(asked, setting) {
			implied = append(implied, text)
		}
	}
	return all, implied
}

func explainDesign(d *design.Design) (*Design, error) {
	told := &Design{Task: cmp.Or(d.Mapping.Task, mapping.Explore), Proposal: Proposal(d.Choice), Alternatives: []Proposal{}, Unshown: d.Unshown}
	others, err := d.Alternatives()
	for _, other := range others {
		told.Alternatives = append(told.Alternatives, Proposal(other))
	}
	return told, err
}

// bindingTimes tells which domains are bound before a frame's loops begin.
func bindingTimes(d transforms.Derivation) map[string]formula.Level {
	levels := map[string]formula.Level{}
	for name, by := range d.Selected {
		levels[name] = formula.Selector
		if by == mapping.T {
			levels[name] = formula.Time
		}
	}
	return levels
}

func (e *Explanation) String() string {
	if len(e.Objects) == 0 {
		return "There is no data and no type to explain.\n"
	}
	var parts []string
	if e.Design != nil {
		parts = append(parts, e.Design.text())
	}
	for _, o := range e.Objects {
		parts = append(parts, o.text())
	}
	return diag.Printable(strings.Join(parts, "\n"))
}

func (d *Design) text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "No atom is mapped, so the mapping was designed, for the task %s.\n", d.Task)
	for i, p := range append([]Proposal{d.Proposal}, d.Alternatives...) {
		label := "next best"
		if i == 0 {
			label = "chosen"
		}
		fmt.Fprintf(&b, "  %-17s%s\n  %-17s  by the rule %q, scoring %v\n", label, p.Flags, "", p.Rule, p.Score)
		for _, reason := range p.Reasons {
			fmt.Fprintf(&b, "  %-17s  %s\n", "", reason)
		}
	}
	return b.String()
}

func (o Explained) text() string {
	var b strings.Builder
	line := func(label, text string) { fmt.Fprintf(&b, "  %-17s%s\n", label, text) }
	b.WriteString(o.Name)
	if o.View > 0 {
		fmt.Fprintf(&b, ", in view %d", o.View)
	}
	b.WriteString("\n")
	label := "derived"
	for _, text := range o.Derived {
		line(label, text)
		label = ""
	}
	line("type", o.Type)
	for i, text := range o.Where {
		if i == 0 {
			line("where", text)
		} else {
			line("", "  "+text)
		}
	}
	line("mapped", o.Mapped)
	for _, step := range o.Steps {
		line(step.Transform, step.Result)
		line("", "  "+step.Meaning)
	}
	line("display", o.Display)
	line("", "  "+o.Meaning)
	for _, d := range o.Decisions {
		line(d.Topic, d.Text)
	}
	if o.Settings != nil {
		line("settings", strings.Join(o.Settings, " "))
	}
	if o.Implied != nil {
		line("implied", strings.Join(o.Implied, " ")+", by what the data is")
	}
	for _, text := range o.Worlds {
		line("world", text)
	}
	label = "program"
	for text := range strings.Lines(o.Program) {
		line(label, strings.TrimSuffix(text, "\n"))
		label = ""
	}
	return b.String()
}
