package typelang

import (
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
)

func (c *checker) declareData(s *statement) {
	source := s.source
	given := s.Data
	d := &Data{Name: syntax.Unquote(given.Name), Dir: filepath.Dir(source.Path), Pos: source.Pos(given.Name)}
	if earlier := c.objects[d.Name]; earlier != nil {
		c.report.Add(diag.Errorf(d.Pos, "the object %q is already declared at %s", d.Name, earlier.Pos).Fix("rename one of the two"))
	} else {
		c.objects[d.Name] = d
		c.file.Data = append(c.file.Data, d)
	}
	formula := given.Defined
	if given.Type != nil {
		d.Type = c.resolveWhole(source, given.Type, d.Pos).Type
		formula = given.Formula
	}
	if formula.Value != "" {
		d.Formula = formula.Value
		d.FromPos = source.Pos(formula)
		return
	}
	d.Path = syntax.Unquote(given.Path)
	d.FromPos = source.Pos(given.Path)
	if d.Path == "" {
		c.report.Add(diag.Errorf(d.FromPos, "the path is empty").Fix("name a data file, relative to this file"))
	}
	d.Renames, d.With = c.settings(source, given.Renames), c.settings(source, given.With)
	c.checkRenames(d)
	seen := map[string]bool{}
	for _, setting := range d.With {
		if seen[setting.Name] {
			c.report.Add(givenTwice(setting))
		}
		seen[setting.Name] = true
	}
}

// checkRenames lets a name be given as many times as the type holds it.
func (c *checker) checkRenames(d *Data) {
	if d.Type == nil || len(d.Renames) == 0 {
		return
	}
	left := map[string]int{}
	countNames(d.Type, left)
	for _, rename := range d.Renames {
		switch n, known := left[rename.Name]; {
		case c.report.Full():
			return
		case n > 0:
			left[rename.Name]--
		case known:
			c.report.Add(givenTwice(rename))
		default:
			e := diag.Errorf(rename.Pos, "the type of %q has no atom %q to rename", d.Name, rename.Name).
				Suggest(rename.Name, slices.Sorted(maps.Keys(left)))
			c.report.Add(e.Fix("%s; settings of the file go after WITH", e.Remedy))
		}
	}
}

func givenTwice(s Setting) *diag.Error {
	return diag.Errorf(s.Pos, "%q is given twice", s.Name).Fix("remove one of the two")
}

func countNames(t *Type, counts map[string]int) {
	if t.Name != "" {
		counts[t.Name]++
	}
	if t.Atom != nil {
		counts[t.Atom.Name]++
	}
	if t.Range != nil {
		countNames(t.Range, counts)
	}
	for _, elem := range t.Elems {
		countNames(elem, counts)
	}
}

func (c *checker) settings(source *syntax.Source, given *settingsSyntax) []Setting {
	if given == nil {
		return nil
	}
	settings := make([]Setting, len(given.Items))
	for i, item := range given.Items {
		settings[i] = Setting{Name: syntax.Unquote(item.Name), Value: c.value(source, item.Value), Pos: source.Pos(item.Name)}
	}
	return settings
}

// value reads a name other than true and false as its text.
func (c *checker) value(source *syntax.Source, v *valueSyntax) any {
	switch {
	case v.Number != nil:
		number, err := v.Number.value(source)
		if err != nil {
			c.report.Add(err)
		}
		return number
	case v.List != nil:
		items := make([]any, len(v.List.Items))
		for i, item := range v.List.Items {
			items[i] = c.value(source, item)
		}
		return items
	case syntax.Is(v.Text, "true", "false"):
		return strings.EqualFold(v.Text.Value, "true")
	}
	return syntax.Unquote(v.Text)
}

func (n *numberSyntax) value(source *syntax.Source) (float64, *diag.Error) {
	number, err := strconv.ParseFloat(n.Sign+n.Digits.Value, 64)
	if err != nil {
		return 0, source.Errorf(n.Digits, "the number is too large").Fix("numbers reach about 1.8e308")
	}
	return number, nil
}
