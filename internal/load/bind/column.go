package bind

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// column reads cells as their atom declares. place names a row in a message.
func (b *binder) column(a *typelang.Atom, c *source.Column, place func(int) string) (column, error) {
	col := column{c.Quantity, c.Values}
	switch isText := c.Labels != nil; {
	case a.Class == typelang.String && c.Text != nil:
		col.Quantity = data.Quantity{Name: c.Name, Caption: c.Caption}
		col.values, col.Labels = c.Text()
	case a.Class == typelang.String:
	case isText:
		var ok bool
		col, ok = truthValues(col)
		if !ok && c.NotNumber != nil {
			return col, b.notNumber(a, c.NotNumber)
		}
	case a.Class == typelang.Integer && !c.Whole && c.Calendar == "":
		values := c.Values.Floats()
		if row := slices.IndexFunc(values, func(x float64) bool { return math.Abs(x-math.Trunc(x)) > 0 }); row >= 0 {
			return col, b.errorf(a, "%s is an INTEGER, but %s of %s has %v", a.Name, place(row), b.file.Path, values[row]).Fix("declare %s as REAL", a.Name)
		}
	}
	return b.conformed(a, col)
}

// conformed is conform for values in memory.
func (b *binder) conformed(a *typelang.Atom, col column) (column, error) {
	f, err := b.conform(a, col.field(&data.Axis{Len: col.values.Len()}))
	if err != nil {
		return col, err
	}
	col.Quantity = f.Quantity
	col.values, err = f.Load()
	return col, err
}

// notNumber adds to a cell's error the declaration that needs a number there.
func (b *binder) notNumber(a *typelang.Atom, err error) error {
	cell, ok := errors.AsType[*diag.Error](err)
	if !ok || b.decl.Pos.Line == 0 {
		return err
	}
	told := *cell
	told.Cause += fmt.Sprintf(" (%s reads it as the number %s)", b.decl.Pos, a.Name)
	return &told
}

// truthValues reads a column of true and false as 1 and 0.
func truthValues(c column) (column, bool) {
	truths := make([]float64, len(c.Labels))
	for i, label := range c.Labels {
		switch strings.ToLower(label) {
		case "true", "yes":
			truths[i] = 1
		case "false", "no":
		default:
			return c, false
		}
	}
	values := c.values.AppendFloats(nil)
	for i, code := range values {
		if !math.IsNaN(code) {
			values[i] = truths[int(code)]
		}
	}
	c.Labels = nil
	c.values = data.NewColumn(values)
	return c, true
}

// countOff gives the elements of p's arrays the states that STATES lists. where names an array in a message.
func (b *binder) countOff(p *part, where func(array int) string) error {
	components := make([]column, p.atom.Class.Components())
	length := 1
	for c := range components {
		states, labels := b.declaredStates(p.atom, c)
		components[c] = column{data.Quantity{Name: p.atom.Name, Unit: p.atom.Unit, Labels: labels, Ordered: labels != nil}, data.NewColumn(states)}
		components[c].Calendar = b.states[p.atom.Name].Calendar
		length *= len(states)
	}
	for i, end := range p.offsets[1:] {
		if n := end - p.offsets[i]; n != 0 && n != length {
			return b.miscounted(p.atom, length, n, where(i))
		}
	}
	p.keys = keys{positions(p.offsets), length}
	picks := make([]int, len(p.keys.ids))
	stride := 1
	for _, c := range components {
		for e, at := range p.keys.ids {
			picks[e] = int(at) / stride % c.values.Len()
		}
		p.columns = append(p.columns, c.pick(picks))
		stride = stride * c.values.Len()
	}
	return nil
}
