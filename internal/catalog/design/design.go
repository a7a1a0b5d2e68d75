// Package design chooses a mapping where none is given, after AutoVisual (Beshers and Feiner).
//
// Each of a few named rules proposes a display of each relation in the objects. Those that are expressive
// are kept: every state can be reached, and nothing is silently averaged. They are ranked by how effective
// they are for the task, less their cost. Other objects that fit the best one's axes are drawn over it.
package design

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Subject is an object that could be shown.
type Subject struct {
	*data.Object
	File string // the data file, if the type is inferred and so will follow the mapping
	// Variable marks one of a file's variables, which shares a tuple with others if they are shown together.
	Variable bool
	Traits   map[string]infer.Trait
}

// rule proposes a display by filling in a plan, and reports whether it applies. It maps what is particular
// to it; the dimensions that it leaves get widgets.
type rule struct {
	name    string
	propose func(*plan) bool
}

// rules is the whole of the design's knowledge. Of two proposals that score alike, the earlier rule's wins.
var rules = []rule{
	{"mesh", mesh},
	{"map", geographicMap},
	{"places", places},
	{"flow", solidFlow},
	{"isosurface", isosurface},
	{"image", image},
	{"lattice", lattice},
	{"volume", volume},
	{"slices", sections},
	{"curves", curves},
	{"bars", bars},
	{"counts", counts},
	{"scatter", scatter},
	{"surface", surface},
	{"worlds", worlds},
	{"nested", nested},
	{"strip", strip},
}

// Design is the best proposal, with the others in reserve.
type Design struct {
	Mapping *mapping.Mapping // with the user's settings laid over it
	Choice
	Unshown []string // what else could be shown, by name

	user      *mapping.Mapping
	subjects  []*Subject
	relations []*relation
	others    []*plan
}

// Choose designs a mapping that the user's adjusts. It gives nil if no rule applies.
func Choose(subjects []*Subject, user *mapping.Mapping) (*Design, error) {
	d := &Design{user: user, subjects: subjects, relations: wanted(relationsOf(subjects), user)}
	var plans []*plan
	for _, r := range d.relations {
		plans = append(plans, d.propose(r, nil)...)
	}
	plans = ranked(plans)
	if len(plans) == 0 {
		return nil, nil
	}
	best, err := d.complete(plans[0])
	if err != nil {
		return nil, err
	}
	d.others, d.Choice, d.Unshown = plans[1:], d.describe(best), d.unshown(best)
	d.Mapping, err = d.mapping(best)
	return d, err
}

// wanted puts in focus the variables and columns that `show` names. Of an object that is there only for
// them, it drops the relations that have none.
func wanted(relations []*relation, user *mapping.Mapping) []*relation {
	if len(user.Show) == 0 {
		return relations
	}
	return slices.DeleteFunc(relations, func(r *relation) bool {
		for _, name := range user.Show {
			r.focus = append(r.focus, where(r.values, func(v *item) bool {
				if v.subject.Variable {
					return v.subject.Name == name.Text && v.isMain()
				}
				return v.subject.File != "" && v.Name == name.Text
			})...)
		}
		return r.focus == nil && !slices.ContainsFunc(user.Show, func(n mapping.Name) bool { return n.Text == r.subject.Name })
	})
}

// propose gives the expressive plans for a relation, on its own or over another plan.
func (d *Design) propose(r *relation, base *plan) (plans []*plan) {
	for _, rule := range rules {
		p := &plan{relation: r, user: d.user, rule: rule.name, base: base}
		if !rule.propose(p) {
			continue
		}
		p.chooseRest()
		p.check()
		if p.flaw != "" {
			continue
		}
		if p.yields && slices.ContainsFunc(d.relations, func(other *relation) bool { return other.subject.Variable && other.subject.File != r.subject.File }) {
			p.score -= 3
		}
		if p.focus == nil && p.showsOnlyBookkeeping() {
			p.score -= 60
		}
		// A file's largest variables are its subject, and every widget hides most of the data from a picture.
		p.score += math.Log10(max(r.samples(), 1)) / 2
		for i, to := range p.targets {
			if to.Kind == mapping.Selector && p.placed[i].len() > 1 {
				p.score -= 0.1
			}
		}
		plans = append(plans, p)
	}
	return plans
}

func ranked(plans []*plan) []*plan {
	slices.SortStableFunc(plans, func(a, b *plan) int { return cmp.Compare(b.score, a.score) })
	return plans
}

// complete lays over a plan the other objects that fit it, and does the work that was put off.
func (d *Design) complete(top *plan) (*plan, error) {
	for _, r := range d.relations {
		// A file's other variables are alternatives, unless they are asked for.
		rival := slices.ContainsFunc(top.stack(), func(p *plan) bool {
			return p.relation == r || r.focus == nil && (p.subject == r.subject || r.subject.Variable && p.subject.File == r.subject.File)
		})
		if rival || top.ground == "" {
			continue
		}
		for _, p := range ranked(d.propose(r, top)) {
			if p.fits() {
				top = p
				break
			}
		}
	}
	var errs []error
	if lowest := top.stack()[0]; lowest.opening == nil {
		m, err := d.mapping(lowest)
		if err != nil {
			return nil, err
		}
		errs = append(errs, lowest.start(m))
	}
	for _, p := range top.stack() {
		if p.finish != nil {
			errs = append(errs, p.finish())
			p.finish = nil
		}
	}
	return top, errors.Join(errs...)
}

// fits reports whether an overlay has the axes of the plans beneath it, and hides none of them.
func (p *plan) fits() bool {
	return !slices.ContainsFunc(p.base.stack(), func(q *plan) bool {
		// One atom is drawn in one way, so two fields of it would be one on top of the other.
		twice := q.covers && slices.ContainsFunc(p.placed, func(it *item) bool {
			to, ok := q.target(it)
			return ok && to.Kind == mapping.Range
		})
		return q.ground != p.ground || q.covers && p.covers || twice || q.ground == onPlane && q.onGlobe() != p.onGlobe() && p.subject.File != "" && q.subject.File != ""
	})
}

func (p *plan) onGlobe() bool {
	east, _ := eastAndNorth(p.placed)
	return east != nil || first(p.placed, hasRole(data.Easting)) != nil || slices.ContainsFunc(p.placed, (*item).isGeographic)
}

// mapping gives the mapping of a stack of plans, as the user's adjusts it.
func (d *Design) mapping(top *plan) (*mapping.Mapping, error) {
	m := &mapping.Mapping{Entries: top.entries()}
	for _, s := range top.allSettings() {
		if err := m.Set(s.String()); err != nil {
			return nil, err
		}
	}
	m.At = top.allChoices()
	for _, name := range d.show(top) {
		m.Show = append(m.Show, mapping.Name{Text: name})
	}
	m.Merge(d.user)
	return m, nil
}

// allSettings gives those of a stack of plans, with the joins that a declared type does not get by itself.
func (p *plan) allSettings() (settings []setting) {
	for _, q := range p.stack() {
		own := &plan{settings: slices.Clone(q.settings)}
		if q.subject.File == "" {
			for _, d := range joins(q.relation, func(it *item) mapping.Atom { to, _ := p.target(it); return to }) {
				own.setEntry(d, "join", true)
			}
		}
		for _, s := range own.settings {
			if !slices.Contains(settings, s) {
				settings = append(settings, s)
			}
		}
	}
	return settings
}

// allChoices gives the states that a stack of plans starts at.
func (p *plan) allChoices() (choices []mapping.Choice) {
	for _, q := range p.stack() {
		choices = append(choices, q.choices...)
	}
	return choices
}

// show names the objects that a stack of plans is for, if its mapping would show others too.
func (d *Design) show(top *plan) (chosen []string) {
	m := &mapping.Mapping{Entries: top.entries()}
	stray := false
	for _, s := range d.subjects {
		if slices.ContainsFunc(top.stack(), func(p *plan) bool { return p.uses(s) }) {
			chosen = append(chosen, s.Name)
		} else if s.Variable {
			e, _ := m.Entry(mainAtom(s).Name, 0)
			stray = stray || e.To.Kind != mapping.Unmapped
		} else {
			stray = stray || transforms.Shows(s.Type, m)
		}
	}
	if !stray || len(d.user.Show) > 0 {
		return nil
	}
	return chosen
}

func (p *plan) uses(s *Subject) bool {
	if !s.Variable || !slices.ContainsFunc(p.placed, (*item).isMain) {
		return p.subject == s
	}
	return slices.ContainsFunc(p.placed, func(it *item) bool { return it.subject == s && it.isMain() })
}

// unshown names the objects that a stack of plans leaves out, and the measures of the tables that it shows.
func (d *Design) unshown(top *plan) (list []string) {
	for _, s := range d.subjects {
		if !slices.ContainsFunc(top.stack(), func(p *plan) bool { return p.uses(s) }) {
			list = append(list, s.Name)
		}
	}
	if p := top.stack()[0]; p.subject.File != "" && !p.subject.Variable {
		list = append(list, names(p.measures())...)
	}
	return list
}
