package transforms

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// gauge brings all that is mapped to one axis, one range or one component of a selector into common
// terms: one unit, one calendar, one list of categories, one state set.
type gauge struct {
	Dimension
	slots       []*slot
	categorical bool
	trimmed     bool                  // a range leaves some of the data's states out of a selector
	cuts        bool                  // its states are planes through cells
	snap        func(float64) float64 // to the nearest state; nil unless the user gave numeric states
	notes       []string
}

func (g *gauge) add(c *slot, name string) {
	if c.gauge == g {
		return
	}
	c.gauge = g
	if c.isCount && isRange(g.Atom) {
		g.Settings.Composite = mapping.Count
		g.Settings.Combine = nil
	}
	g.slots = append(g.slots, c)
	if !slices.Contains(g.Names, name) {
		g.Names = append(g.Names, name)
	}
}

// ruleOf gives the composite rule that was asked for a slot's values, if any was.
func (g *gauge) ruleOf(c *slot) mapping.Rule {
	switch {
	case isRange(g.Atom) && g.Settings.Combine == nil:
		return g.Settings.Composite
	case g.Atom.Kind == mapping.Space && c.combines():
		return c.entry.Composite
	}
	return ""
}

// counts reports whether what shows of a slot is the number of its values.
func (g *gauge) counts(c *slot) bool { return g.ruleOf(c) == mapping.Count }

// settle fixes the common terms, and has each slot convert to them.
func (g *gauge) settle(ctx context.Context) error {
	g.Limits = [2]float64{math.NaN(), math.NaN()}
	g.Whole = true
	var measures []*slot
	for _, c := range g.slots {
		g.Measured = g.Measured || !c.site.array
		if !g.counts(c) {
			measures = append(measures, c)
			class := c.site.atom.Class
			g.Whole = g.Whole && (class == typelang.Integer || class == typelang.List)
			g.categorical = g.categorical || c.isText() || g.Settings.Scale == mapping.Category
		}
	}
	if measures == nil {
		g.Quantity = data.Quantity{Name: "count", Caption: "count"}
	} else {
		g.Quantity = measures[0].Quantity
	}
	if len(g.Names) > 1 {
		g.Bounds = nil
	}
	var err error
	if g.categorical {
		err = cmp.Or(g.settleBins(ctx, measures), g.settleCategories(ctx, measures))
	} else {
		err = cmp.Or(g.settleUnits(measures), g.settleChange(measures))
	}
	if err != nil {
		return err
	}
	for i, limit := range g.Settings.Limits {
		if limit.Text != "" || limit.IsNumber {
			g.Limits[i], err = g.number(limit, "range")
			if err != nil {
				return err
			}
		}
	}
	if g.categorical {
		return nil
	}
	if err := g.settleBins(ctx, measures); err != nil {
		return err
	}
	return g.settleStates(ctx, measures)
}

func (g *gauge) settleUnits(slots []*slot) error {
	for _, c := range slots {
		if want := c.entry.Unit; want != "" && !c.convertTo(want) {
			return diag.Errorf(c.entry.Pos, "%s is in %s, which cannot be converted to %s", c.name, c.terms(), want).
				Fix("give a unit of the same kind, or leave it out")
		}
	}
	if len(slots) == 0 {
		return nil
	}
	leader := slots[max(0, slices.IndexFunc(slots, func(c *slot) bool { return c.entry.Unit != "" }))]
	mixed := g.settleEarth(slots)
	g.Projection = slots[0].Projection
	g.Unit, g.Calendar = leader.Unit, leader.Calendar
	if mixed {
		return nil
	}
	for _, c := range slots {
		from := c.Calendar
		switch {
		case from != "" && g.Calendar != "":
			if from != g.Calendar {
				c.series = c.then(func(v float64) float64 { return calendar.Convert(from, g.Calendar, v) })
			}
		case from == g.Calendar && g.Unit == "":
			g.Unit = c.Unit
		case from != g.Calendar || !c.convertTo(g.Unit):
			g.notes = append(g.notes, fmt.Sprintf("%s (%s) and %s (%s) share %s, but their units cannot be converted; their numbers are shown as they are",
				leader.name, leader.terms(), c.name, c.terms(), g.Atom))
		}
		if c.convert != nil {
			g.Bounds = nil
		}
	}
	if g.notes != nil && g.Calendar == "" {
		g.Unit = ""
	}
	return nil
}

// settleChange describes a deviation or a slope, if that is all that shows, in place of the values themselves.
func (g *gauge) settleChange(slots []*slot) error {
	if len(slots) == 0 || slices.ContainsFunc(slots, func(c *slot) bool { return !measuresChange(g.ruleOf(c)) }) {
		return nil
	}
	if g.Calendar != "" {
		g.Unit = "s"
	}
	g.Calendar = ""
	g.Role = data.Plain
	g.Whole = false
	if g.ruleOf(slots[0]) != mapping.Slope {
		return nil
	}
	along, err := slots[0].site.slopeDomain()
	if err != nil {
		return err
	}
	per := cmp.Or(along.Unit, along.name)
	if along.Calendar != "" {
		per = "year"
	}
	g.Unit = strings.TrimSpace(units.Pretty(g.Unit) + " per " + units.Pretty(per))
	return nil
}

// terms names what a slot is measured in.
func (c *slot) terms() string {
	switch {
	case c.Calendar != "":
		return "dates"
	case c.Unit == "":
		return "plain numbers"
	}
	return c.Unit
}

// convertTo changes the slot's unit. Numbers without one are taken to have it already.
func (c *slot) convertTo(unit string) bool {
	if c.Calendar != "" {
		return false
	}
	if c.Unit != "" && c.Unit != unit {
		scale, offset, ok := units.Convert(c.Unit, unit)
		if !ok {
			return false
		}
		if c.Difference {
			offset = 0
		}
		if scale != 1 || offset != 0 {
			c.series = c.then(func(v float64) float64 { return float64(v*scale) + offset })
			c.gauge.Whole = false
			c.rescale(scale)
		}
	}
	c.Unit = unit
	return true
}

// number reads a state or a limit that the user gave under a key.
func (g *gauge) number(v mapping.Value, key string) (float64, error) {
	at := g.Settings.Pos[key]
	switch {
	case g.categorical:
		if i := slices.Index(g.Labels, g.label(v)); i >= 0 {
			return float64(i), nil
		}
		return 0, diag.Errorf(at, "%s has no category %q", diag.List(g.Names), v.Text).Suggest(v.Text, g.Labels)
	case g.Calendar != "":
		if seconds, ok := calendar.Parse(g.Calendar, v.Text); ok {
			return seconds, nil
		}
		return 0, diag.Errorf(at, "%s shows dates, and %q is not one in the %s calendar", g.Atom, v.Text, g.Calendar).
			Fix("write it like 2001-03-15 or 2001-03-15T12:00")
	case !v.IsNumber && g.Atom == mapping.TWO:
		return 0, diag.Errorf(at, "TWO shows counts, and %q is not one", v.Text).Fix("give a number")
	case !v.IsNumber:
		if amount, isNumber, err := g.amount(v.Text, at); isNumber {
			return amount, err
		}
		return 0, diag.Errorf(at, "%s shows the numbers of %s, and %q is not one", g.Atom, diag.List(g.Names), v.Text).
			Fix("give a number")
	}
	return v.Number, nil
}

// settleStates takes the states that the user gave, and rounds scalars to them. Arrays are resampled
// frame by frame.
func (g *gauge) settleStates(ctx context.Context, slots []*slot) error {
	for _, v := range g.Settings.States {
		state, err := g.number(v, "states")
		if err != nil {
			return err
		}
		g.States = append(g.States, state)
	}
	if g.States == nil && g.Settings.StateCount > 0 {
		if err := g.layStates(ctx, slots); err != nil {
			return err
		}
	}
	if g.States == nil {
		return nil
	}
	slices.Sort(g.States)
	g.States = slices.Compact(g.States)
	g.Bounds = nil
	g.snap = g.snapper()
	for _, c := range slots {
		if c.ownAxis() == nil && !g.cuts && !c.combines() && !isStatistic(g.ruleOf(c)) {
			c.series = c.then(g.snap)
			c.bins = nil
		}
	}
	return nil
}

// layStates lays a count of states across the range.
func (g *gauge) layStates(ctx context.Context, slots []*slot) error {
	low, high := g.Limits[0], g.Limits[1]
	if math.IsNaN(low) || math.IsNaN(high) {
		var all summary
		for _, c := range slots {
			if err := all.addSeries(ctx, fullIndex(c.axes), c.series); err != nil {
				return err
			}
		}
		if all.Count == 0 {
			return nil
		}
		if math.IsNaN(low) {
			low = all.lowest(g.Settings.Scale)
		}
		if math.IsNaN(high) {
			high = all.Max
		}
	}
	n := g.Settings.StateCount
	for i := range n {
		state := low + (high-low)*float64(i)/float64(n-1)
		switch {
		case n == 1:
			state = (low + high) / 2
		case i == n-1:
			state = high
		case g.Settings.Scale == mapping.Log && low > 0 && high > 0:
			state = low * math.Pow(high/low, float64(i)/float64(n-1))
		}
		g.States = append(g.States, state)
	}
	return nil
}

// edges gives the limits of the states' cells.
func (g *gauge) edges() []float64 {
	if g.Settings.Scale != mapping.Log || len(g.States) == 1 || !(g.States[0] > 0) {
		return reduce.Edges(g.States)
	}
	logs := make([]float64, len(g.States))
	for i, state := range g.States {
		logs[i] = math.Log(state)
	}
	edges := reduce.Edges(logs)
	for i, edge := range edges {
		edges[i] = math.Exp(edge)
	}
	return edges
}

// snapper rounds to the nearest state. A place beyond a range that the user gave is MISSING, or else
// all that was meant to be cut off would pile up in the outer cells.
func (g *gauge) snapper() func(float64) float64 {
	edges := g.edges()
	inner := edges[1 : len(edges)-1]
	kept := reduce.Interval{Low: math.Inf(-1), High: math.Inf(1)}
	if limits := g.Limits; !isRange(g.Atom) {
		if limits[0] > limits[1] {
			limits[0], limits[1] = limits[1], limits[0]
		}
		if !math.IsNaN(limits[0]) {
			kept.Low = min(limits[0], edges[0])
		}
		if !math.IsNaN(limits[1]) {
			kept.High = max(limits[1], edges[len(edges)-1])
		}
	}
	return func(v float64) float64 {
		if kept.Holds(v) {
			return g.States[sort.SearchFloat64s(inner, v)]
		}
		return math.NaN()
	}
}

// sampling tells how a domain is resampled to the gauge's states. Whole numbers and names stand for
// themselves alone, unless the user chose other states.
func (g *gauge) sampling(c *slot) sampling {
	class := c.site.atom.Class
	switch {
	case g.categorical:
		return exactly
	case g.Settings.Linear:
		return linearly
	case g.snap == nil && (class == typelang.Integer || class == typelang.List):
		return exactly
	}
	return nearest
}
