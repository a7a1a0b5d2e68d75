package catalog

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/subset"
	"github.com/avid/avid/typelang"
)

// What the user is told of conditions that apply to nothing, or leave nothing.

// Conditions has, by its text, nil for each condition that applies to some object, and else why it does not.
type Conditions map[string]error

// Add takes in those of one more view.
func (all Conditions) Add(view Conditions) {
	for text, idle := range view {
		if _, known := all[text]; !known || idle == nil {
			all[text] = idle
		}
	}
}

// Err reports those that apply to nothing.
func (all Conditions) Err() error {
	var mistakes []error
	for _, text := range slices.Sorted(maps.Keys(all)) {
		mistakes = append(mistakes, all[text])
	}
	return errors.Join(mistakes...)
}

// passedOver tells of the objects that a condition leaves whole, though they lie on the grid of one that it cuts.
func (c *condition) passedOver(shown []*data.Object) (notes []string) {
	for _, o := range shown {
		beside := func(other *data.Object) bool { return c.suits(other.Type) && covers(o.Type, other.Type) }
		if !c.suits(o.Type) && slices.ContainsFunc(shown, beside) {
			notes = append(notes, fmt.Sprintf("where %s does not apply to %s, which has no %s", c.Text, o.Name, diag.List(c.Lacks(o.Type))))
		}
	}
	return notes
}

// idle says why a condition applies to none of the objects that are shown.
func (c *condition) idle(shown []*data.Object, all []*typelang.Atom) error {
	var names, own []string
	for _, a := range all {
		names = append(names, a.Name)
	}
	for _, name := range c.Lacks(&typelang.Type{}) {
		if !slices.Contains(names, name) {
			return diag.Errorf(c.Pos, "no atom named %q", name).Suggest(name, names)
		}
	}
	for _, o := range shown {
		for _, a := range infer.AtomsOf(o.Type) {
			own = append(own, a.Name)
		}
	}
	own = slices.Compact(slices.Sorted(slices.Values(own)))
	return diag.Errorf(c.Pos, "no object that is shown has %s, so this condition applies to none", diag.List(c.Lacks(&typelang.Type{}))).
		Fix("name the atoms of one object; those shown have %s", diag.List(own))
}

// nothingLeft blames the first condition that leaves nothing of an object on its own, and else them all.
func nothingLeft(conditions []*condition, o *data.Object, notes []string) error {
	blamed := conditions
	for i := 0; i < len(conditions) && len(blamed) > 1; i++ {
		if tests, _, err := conditions[i].On(o, conditions[i].lenders...); err == nil {
			if _, err := subset.Of(o, tests, use{}); errors.Is(err, subset.ErrEmpty) {
				blamed = conditions[i : i+1]
			}
		}
	}
	var texts, names []string
	for _, c := range blamed {
		texts = append(texts, c.Text)
		names = append(names, c.Names()...)
	}
	remedy := slices.Concat([]string{"widen the condition"}, subset.Spans(o, names))
	for _, note := range notes {
		remedy = append(remedy, note[strings.Index(note, ": ")+len(": "):]) // without its place
	}
	return diag.Errorf(blamed[len(blamed)-1].Pos, "nothing of %s is left where %s", o.Name, strings.Join(texts, " and ")).
		Fix("%s", strings.Join(remedy, "; "))
}
