package mapping

import (
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// Filter applies --where: one more condition that a sample must meet, such as "abs(lat) <= 5".
// The formula is checked when the display is planned.
func (m *Mapping) Filter(formula string) error {
	pos := flagPos("--where", formula, 0, len(formula))
	if strings.TrimSpace(formula) == "" {
		return diag.Errorf(pos, "no condition is given").Fix("write it like --where 'abs(lat) <= 5'")
	}
	m.Merge(&Mapping{Where: []Name{{Text: formula, Pos: pos}}})
	return nil
}

var condition = codec[Name]{
	read: func(d *decoder, n *yaml.Node) (Name, *diag.Error) {
		formula, err := text.read(d, n)
		return Name{Text: formula, Pos: d.formulaPos(n)}, err
	},
	write:  func(n Name) *yaml.Node { return textNode(n.Text) },
	schema: text.schema,
}

// whereKey gathers conditions where other keys replace their values, so that a view narrows its mapping.
var whereKey = func() key[Mapping] {
	k := field(about{name: "where", example: `'abs(lat) <= 5'`, doc: "Conditions that a sample must meet. They add to any earlier ones; null drops those."},
		several(condition, maxList), func(m *Mapping) *[]Name { return &m.Where })
	k.copy = func(into, from *Mapping) {
		if from.Where == nil {
			into.Where = nil
		}
		for _, c := range from.Where {
			into.addCondition(c)
		}
	}
	return k
}()

func (m *Mapping) addCondition(c Name) {
	if !slices.ContainsFunc(m.Where, func(old Name) bool { return old.Text == c.Text }) {
		m.Where = append(slices.Clip(m.Where), c)
	}
}

// rangesAsConditions turns the range of each atom that goes to none into a condition.
func (m *Mapping) rangesAsConditions() {
	for i, e := range m.Entries {
		if !e.None || e.waiting == nil || len(e.waiting.Limits) != 2 {
			continue
		}
		terms := []string{typelang.Quote(e.Name) + [...]string{"", ".x", ".y", ".z"}[e.Part]}
		if low := literal(e.waiting.Limits[0]); low != "" {
			terms = slices.Insert(terms, 0, low)
		}
		if high := literal(e.waiting.Limits[1]); high != "" {
			terms = append(terms, high)
		}
		if formula := strings.Join(terms, " <= "); len(terms) > 1 {
			m.addCondition(Name{Text: formula, Pos: flagPos("the range of "+e.spelling(), formula, 0, len(formula))})
		}
		rest := &Settings{}
		rest.merge(e.waiting)
		rest.Limits = nil
		delete(rest.Pos, "range")
		if len(rest.Pos) == 0 {
			rest = nil
		}
		m.Entries[i].waiting = rest
	}
}

// literal spells a value as a formula does, and null as "". What may be a year is text, which suits dates and numbers alike.
func literal(v Value) string {
	switch {
	case v.IsNumber && (len(v.Text) != len("2001") || strings.Trim(v.Text, "0123456789") != ""):
		return formatNumber(v.Number)
	case v.Text == "":
		return ""
	}
	return strconv.Quote(v.Text)
}
