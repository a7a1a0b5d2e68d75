package transforms

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/natural"
	"github.com/avid/avid/internal/stream/loan"
	"github.com/avid/avid/mapping"
)

// mostStates bounds the states that a selector or a list of categories takes from the data.
const mostStates = 1 << 22

// settleCategories makes one list of all the slots' categories, and has each slot give indices into it.
func (g *gauge) settleCategories(ctx context.Context, slots []*slot) error {
	if err := g.checkCategories(slots); err != nil {
		return err
	}
	numeric := slices.DeleteFunc(slices.Clone(slots), (*slot).isText)
	numbers, err := g.union(ctx, numeric)
	if err != nil {
		return err
	}
	var found []string
	for _, v := range numbers {
		found = append(found, numberText(v, g.Calendar))
	}
	for _, c := range slots {
		found = append(found, c.Labels...)
	}
	switch {
	case g.Settings.States != nil:
		found = nil
		for _, v := range g.Settings.States {
			found = append(found, g.label(v))
		}
	case g.Atom.Kind < mapping.Space && !g.Ordered && len(numeric) == 0:
		natural.Sort(found)
	}
	place := map[string]int{}
	g.Labels = []string{}
	for _, label := range found {
		if _, seen := place[label]; !seen {
			place[label] = len(g.Labels)
			g.States = append(g.States, float64(len(g.Labels)))
			g.Labels = append(g.Labels, label)
		}
	}
	for _, c := range slots {
		c.recode(numbers, place, g.Calendar)
	}
	g.Calendar = ""
	g.Bounds = nil
	g.Role = data.Plain
	g.Ordered = true
	return nil
}

func (g *gauge) checkCategories(slots []*slot) error {
	text := slices.IndexFunc(slots, (*slot).isText)
	number := slices.IndexFunc(slots, func(c *slot) bool { return !c.isText() })
	if text >= 0 && number >= 0 && g.Settings.Scale != mapping.Category {
		return diag.Errorf(slots[number].entry.Pos, "%s is text and %s is a number, and both are on %s", slots[text].name, slots[number].name, g.Atom).
			Fix("map one of them elsewhere, or set %s.scale=category", g.Atom)
	}
	for _, c := range slots {
		rule := g.Settings.Composite
		at := g.Settings.Pos["composite"]
		if c.combines() {
			rule = c.entry.Composite
			at = c.entry.Pos
		}
		if rule == mapping.Mean || rule == mapping.Sum || isStatistic(rule) {
			return diag.Errorf(at, "the categories of %s have no %s", c.name, rule).Fix("use first, last, min, max or count")
		}
	}
	return nil
}

// label spells a category that the user gave as the data's own are spelt.
func (g *gauge) label(v mapping.Value) string {
	if v.IsNumber && !slices.ContainsFunc(g.slots, (*slot).isText) {
		return numberText(v.Number, "")
	}
	return v.Text
}

// recode makes the slot give each of its labels' place, or that of each of the numbers.
func (c *slot) recode(numbers []float64, place map[string]int, dates string) {
	labels := c.Labels
	if !c.isText() {
		for _, v := range numbers {
			labels = append(labels, numberText(v, dates))
		}
	}
	codes := make([]float64, len(labels))
	same := c.isText()
	for i, label := range labels {
		codes[i] = math.NaN()
		if at, ok := place[label]; ok {
			codes[i] = float64(at)
		}
		same = same && codes[i] == float64(i)
	}
	c.discrete = true
	if same {
		return
	}
	text := c.isText()
	c.series = c.then(func(v float64) float64 {
		i := int(v)
		found := v >= 0 && v < float64(len(codes))
		if !text {
			i, found = slices.BinarySearch(numbers, v)
		}
		if !found {
			return math.NaN()
		}
		return codes[i]
	})
}

// union gives the values that the slots take, in ascending order.
func (g *gauge) union(ctx context.Context, slots []*slot) ([]float64, error) {
	seen := map[float64]struct{}{}
	for _, c := range slots {
		x := fullIndex(c.axes)
		read := func(b box, memory *loan.Loan) (data.Column, error) { return x.borrowing(memory).read(c.series, b) }
		err := sweep(ctx, x.shape(), accessTo(c.series), read, func(block data.Column) error {
			last := math.NaN()
			for _, v := range block.Floats() {
				if v != last && isFinite(v) {
					seen[v] = struct{}{}
					last = v
				}
			}
			if len(seen) > mostStates {
				return diag.Errorf(c.entry.Pos, "%s has over %d different values, too many for %s", c.name, mostStates, g.Atom).
					Fix("set %s.states to a count or a list", g.Atom)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return slices.Sorted(maps.Keys(seen)), nil
}

// numberText spells a number or a date in full.
func numberText(v float64, dates string) string {
	if dates != "" && !math.IsInf(v, 0) {
		return calendar.Format(dates, v)
	}
	return string(appendNumber(nil, v))
}

func appendNumber(text []byte, v float64) []byte {
	if size := math.Abs(v); size != 0 && (size < 1e-5 || size >= 1e17) {
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}
