package mapping

// The values that say how samples are pooled.

import (
	"cmp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/typelang"
)

var rule = codec[Rule]{
	read: func(d *decoder, n *yaml.Node) (Rule, *diag.Error) {
		if name := strings.ToLower(n.Value); reduce.Rule(name).Valid() {
			return Rule(name), nil
		}
		named := texts(reduce.Named)
		e := d.expected(n, "one of "+diag.List(append(named, "p0 to p100")))
		if near := diag.Nearest(n.Value, named); near != "" {
			e = e.Suggest(n.Value, []string{near})
		}
		return "", e
	},
	write:  func(r Rule) *yaml.Node { return textNode(string(r)) },
	schema: anyOf(schema{"enum": reduce.Named}, schema{"type": "string", "pattern": reduce.PercentilePattern}),
}

// Spread is a stretch about a composite: from one rule to another, such as p25 to p75, or else as far to
// each side as Std or Sem, with nothing in second place.
type Spread [2]Rule

// String spells a spread as a caption does: "± std", or "p25 to p75".
func (s Spread) String() string {
	if s[1] == "" {
		return "± " + string(s[0])
	}
	return string(s[0]) + " to " + string(s[1])
}

// mostSpreads is more than can be told apart in one picture.
const mostSpreads = 8

var (
	deviation = oneOf(Std, Sem)
	rulePair  = checked(listOf(rule, 2, 2), func(ends []Rule) string {
		if slices.ContainsFunc(ends, func(r Rule) bool { return slices.Contains([]Rule{Std, Sem, Slope, Count}, r) }) {
			return "the ends of a spread must be on the scale of the values, as percentiles, min and max are"
		}
		return ""
	})
)

var oneSpread = codec[Spread]{
	read: func(d *decoder, n *yaml.Node) (Spread, *diag.Error) {
		if n.Kind != yaml.SequenceNode {
			r, err := deviation.read(d, n)
			if err != nil {
				err = d.expected(n, "std, sem or a pair of rules")
			}
			return Spread{r}, err
		}
		ends, err := rulePair.read(d, n)
		if err != nil {
			return Spread{}, err
		}
		return Spread(ends), nil
	},
	write: func(s Spread) *yaml.Node {
		if s[1] == "" {
			return deviation.write(s[0])
		}
		return rulePair.write(s[:])
	},
	schema: anyOf(deviation.schema, rulePair.schema),
}

// spreads is one spread or a list. So [p25, p75] is one, and [sem, std] is two.
var spreads = func() codec[[]Spread] {
	c := several(oneSpread, mostSpreads)
	readList := c.read
	c.read = func(d *decoder, n *yaml.Node) ([]Spread, *diag.Error) {
		isEnd := func(n *yaml.Node) bool {
			_, err := deviation.read(d, n)
			return n.Kind == yaml.ScalarNode && err != nil
		}
		if len(n.Content) != 2 || !slices.ContainsFunc(n.Content, isEnd) {
			return readList(d, n)
		}
		pair, err := oneSpread.read(d, n)
		return []Spread{pair}, err
	}
	return c
}()

// binWidth is a positive number or a period.
var binWidth = codec[string]{
	read: func(d *decoder, n *yaml.Node) (string, *diag.Error) {
		if width, ok := parseNumber(n.Value); ok && width > 0 {
			return n.Value, nil
		}
		if _, ok := calendar.ParsePeriods(n.Value); ok {
			return n.Value, nil
		}
		return "", d.expected(n, "a width above 0, or a period").
			Fix("for dates, give hour, day, week, month, season or year, or a multiple such as 10 years")
	},
	write:  plainNode,
	schema: anyOf(schema{"type": "number", "exclusiveMinimum": 0}, schema{"type": "string", "pattern": calendar.PeriodsPattern}),
}

// pooling reports the keys of an entry that cannot pool what it is mapped to.
func (c *checker) pooling(e Entry, final bool) {
	name := e.spelling()
	at := func(key string) diag.Pos { return cmp.Or(e.given[key], e.Pos) }
	isCount := e.derived && e.Name == "count"
	switch {
	case isCount && (e.To.Kind == Selector || e.To.Kind == Time):
		c.report.Add(diag.Errorf(e.Pos, "count is the number of samples in a frame, so it cannot choose the frame").Fix("map it to an axis or a range"))
	case isCount && (e.Every != "" || e.Spread != nil || cmp.Or(e.Composite, Count) != Count):
		c.report.Add(diag.Errorf(e.Pos, "count is the number of samples, so it takes no every, composite or spread").Fix("give every to the atom whose samples are counted"))
	case e.Every != "" && (e.Composite != "" || e.Spread != nil):
		c.report.Add(diag.Errorf(at("every"), "%s cannot both make the bins and be combined in them", name).Fix("give every to the atom on the other axis"))
	case e.Every != "" && c.atoms[e.Name].Class == typelang.String:
		c.report.Add(diag.Errorf(at("every"), "%s is text, and every makes bins of numbers or dates", name).Fix("leave it out: each category is a bin already"))
	case e.Every != "" && c.components(e) > 1 && e.To.Kind != Space && e.To.Kind != Unmapped:
		c.report.Add(diag.Errorf(at("every"), "%s has several components, which every can only pool on axes", name).Fix("map them singly, as %s.x", name))
	case !final || e.None || e.To.Kind == Space:
	case e.Spread != nil:
		c.report.Add(diag.Errorf(at("spread"), "spread applies to a value on an axis, but %s is mapped to %s", name, e.To).
			Fix("map it to PY or, to show the spread itself, set composite to std"))
	case e.Every != "" && e.To.Kind == Unmapped && c.components(e) > 1:
		c.report.Add(diag.Errorf(at("every"), "%s is not mapped as a whole", name).Fix("give every to each component that is mapped, as %s.x.every", name))
	case e.Every != "" && e.To.Kind == Unmapped:
		c.report.Add(diag.Errorf(at("every"), "%s is not mapped, so its bins would all be combined", name).Fix("map it to an axis, T or a selector"))
	}
}
