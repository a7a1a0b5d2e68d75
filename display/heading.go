package display

import (
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

const separator = "  ·  "

func (v *view) ownTitle() string {
	if v.own.Mapping == nil {
		return ""
	}
	return v.own.Mapping.Title
}

// subtitle says which states are selected, and what was reduced.
func (v *view) subtitle(selection transforms.Selection) string {
	var parts []string
	for i, s := range v.Selectors {
		if !inPanels(s) && !v.worlds.Fixes(i) && !v.tree.Has(s) {
			parts = append(parts, choice(s, selection[i]))
		}
	}
	if conditions := v.conditions(); conditions != "" {
		parts = append(parts, conditions)
	}
	parts = append(parts, v.Methods...)
	reductions := slices.DeleteFunc(slices.Clone(v.Reductions), v.onlyGroups)
	for _, r := range reductions {
		parts = append(parts, reduction(r, len(reductions) > 1 || v.values() > len(r.Names)))
	}
	return strings.Join(parts, separator)
}

var (
	comparisons = strings.NewReplacer("<=", " ≤ ", ">=", " ≥ ", "!=", " ≠ ", "==", " = ", "<", " < ", ">", " > ", `"`, "", "`", "")
	minus       = regexp.MustCompile(`(^|[ (])-([\d .])`) // but not the hyphen of a date or a name
)

// conditions says which samples were kept, as a reader would write it.
func (v *view) conditions() string {
	var texts []string
	for _, c := range v.mapping.Where {
		text := strings.Join(strings.Fields(comparisons.Replace(c.Text)), " ")
		text = minus.ReplaceAllString(text, "$1−$2")
		if len(v.mapping.Where) > 1 && strings.Contains(text, " or ") {
			text = "(" + text + ")"
		}
		texts = append(texts, text)
	}
	if texts == nil {
		return ""
	}
	return "where " + strings.Join(texts, " and ")
}

// onlyGroups reports whether a reduction is of the categories that group a value on an axis. Those are
// alike within each group, so nothing is lost of them.
func (v *view) onlyGroups(r transforms.Reduction) bool {
	return r.Rule == mapping.Last && slices.ContainsFunc(v.Reductions, func(other transforms.Reduction) bool {
		return other.Rule != mapping.Last && slices.Equal(other.Over, r.Over) && slices.ContainsFunc(v.Dimensions, func(d *transforms.Dimension) bool {
			return d.Atom.Kind == mapping.Space && overlap(d.Names, other.Names)
		})
	})
}

// values counts the atoms whose values the view shows as a range.
func (v *view) values() (n int) {
	for _, d := range v.Dimensions {
		if d.Atom.Kind == mapping.Range {
			n += len(d.Names)
		}
	}
	return n
}

// panelHeading names the states that one panel shows, with their atoms and without.
func (v *view) panelHeading(selection transforms.Selection) (full, brief string) {
	var choices, states []string
	for i, s := range v.Selectors {
		if inPanels(s) {
			choices, states = append(choices, choice(s, selection[i])), append(states, state(s, selection[i]))
			if s.Labels != nil || s.Calendar != "" { // these explain themselves
				choices[len(choices)-1] = states[len(states)-1]
			}
		}
	}
	return strings.Join(choices, ", "), strings.Join(states, ", ")
}

func choice(s *transforms.Selector, i int) string {
	name := s.Atom.String()
	switch {
	case s.Settings.Label != nil:
		name = *s.Settings.Label
	case len(s.Names) > 0:
		name = s.Names[0]
	}
	if name == "" {
		return state(s, i)
	}
	return name + " = " + state(s, i)
}

// state writes a state with its unit. A date loses the time of day unless two states share a day.
func state(s *transforms.Selector, i int) string {
	text, unit := s.Text(i), units.Pretty(s.Unit)
	switch {
	case s.Labels != nil:
		return text
	case s.Calendar != "":
		if date, _, timed := strings.Cut(text, "T"); timed && len(s.States) == 1 && daysApart(s.States[0]) {
			return date
		}
		return strings.TrimSuffix(strings.Replace(text, "T", " ", 1), zeroSeconds(text))
	}
	text = strings.ReplaceAll(text, "-", "−")
	if unit == "" || strings.HasPrefix(unit, "°") && unit != "°C" && unit != "°F" {
		return text + unit
	}
	return text + " " + unit
}

func zeroSeconds(text string) string {
	if strings.Count(text, ":") == 2 {
		return ":00"
	}
	return ""
}

// daysApart reports whether there are several dates, each at least a day after the one before.
func daysApart(dates []float64) bool {
	for i := 1; i < len(dates); i++ {
		if dates[i]-dates[i-1] < 24*60*60 {
			return false
		}
	}
	return len(dates) > 1
}

var ruleNames = map[mapping.Rule]string{"": "composite", mapping.Min: "minimum", mapping.Max: "maximum"}

// reduction writes one, such as "mean over time", and names its values if the picture has others too.
func reduction(r transforms.Reduction, named bool) string {
	text, renamed := ruleNames[r.Rule]
	if !renamed {
		text = string(r.Rule)
	}
	if r.Circular {
		text = "circular " + text
	}
	if r.Weighted {
		text = "cell-weighted " + text
	}
	if named && !slices.Equal(r.Names, []string{string(r.Rule)}) {
		text += " of " + diag.List(r.Names)
	}
	var spreads []string
	for _, s := range r.Spread {
		spreads = append(spreads, s.String())
	}
	if len(spreads) == 1 && r.Spread[0][1] == "" {
		text += " " + spreads[0]
	} else if spreads != nil {
		text += " (" + strings.Join(spreads, "; ") + ")"
	}
	if r.Over != nil {
		text += " over " + diag.List(r.Over)
	}
	return strings.Join(append([]string{text}, r.Groups...), " ")
}
