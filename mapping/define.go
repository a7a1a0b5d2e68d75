package mapping

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/typelang"
)

// Definition names a formula, whose type is inferred.
type Definition struct {
	Name    string
	Formula string
	Pos     typelang.Pos // of the formula's first character
}

// Define applies --define: one definition such as "speed = hypot(u, v)", in place of any earlier one of
// its name. The formula is checked when the data is known.
func (m *Mapping) Define(text string) error {
	const example = "'speed = hypot(u, v)'"
	name, formula, pos, err := cutAssignment("--define", text, example)
	switch {
	case err != nil:
		return err
	case formula == "" || strings.HasPrefix(formula, "="):
		return diag.Errorf(pos, `expected a name, "=" and a formula`).Fix("write it like --define %s", example)
	case unquoted(name) == name && syntax.QuoteName(name) != name:
		return diag.Errorf(pos, "%q is not a plain name", name).Fix("put it in backquotes, or write it like --define %s", example)
	}
	pos = flagPos("--define", text, strings.LastIndex(text, formula), len(formula))
	m.define(Definition{Name: unquoted(name), Formula: formula, Pos: pos})
	return nil
}

func (m *Mapping) define(d Definition) {
	if i := slices.IndexFunc(m.Definitions, func(old Definition) bool { return old.Name == d.Name }); i >= 0 {
		m.Definitions[i] = d
	} else {
		m.Definitions = append(m.Definitions, d)
	}
}

func (d *decoder) definitions(m *Mapping, n *yaml.Node) {
	const example = `define: {speed: "hypot(u, v)"}`
	for _, p := range d.pairs(n, "define", example) {
		d.key = p.key.Value
		formula, err := text.read(d, p.value)
		if err == nil && (strings.TrimSpace(formula) == "" || p.key.Value == "") {
			err = diag.Errorf(d.pos(p.key), "a definition needs a name and a formula")
		}
		if err != nil {
			d.report.Add(err.Fix("write it like %s; a formula with a comma or a square bracket needs quotation marks there", example))
			continue
		}
		m.define(Definition{Name: unquoted(p.key.Value), Formula: formula, Pos: d.formulaPos(p.value)})
	}
}

// formulaPos gives the place of a formula's first character, which may follow a quotation mark or a "|".
func (d *decoder) formulaPos(n *yaml.Node) diag.Pos {
	pos := d.pos(n)
	switch {
	case d.fixed != nil:
		pos.Text = n.Value
		pos.Col = 1
	case n.Style&(yaml.DoubleQuotedStyle|yaml.SingleQuotedStyle) != 0:
		pos.Col++
	case n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		pos.Line++
		pos.Text, _, _ = strings.Cut(n.Value, "\n")
		pos.Col = 1
	}
	pos.Width = utf8.RuneCountInString(n.Value)
	pos.File = cmp.Or(pos.File, "define")
	return pos
}

func (m *Mapping) definitionsNode() *yaml.Node {
	n := mapNode(0)
	for _, d := range m.Definitions {
		put(n, quotedIfNeeded(d.Name), textNode(d.Formula))
	}
	return n
}
