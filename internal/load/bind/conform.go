package bind

import (
	"math"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/typelang"
)

// conform makes a field's values what their atom declares: text or numbers, in its unit or its order.
func (b *binder) conform(a *typelang.Atom, f data.Field) (data.Field, error) {
	switch {
	case a.Class == typelang.String:
		return b.asText(a, f)
	case f.Labels != nil:
		return f, b.errorf(a, "%q in %s holds text, and %s is a number", f.Name, b.file.Path, a.Name).Fix("declare %s as STRING", a.Name)
	case a.Class == typelang.Two:
		f.Source = mapped{f.Source, membership}
		f.Quantity = data.Quantity{Name: f.Name}
		return f, nil
	}
	return b.inUnit(a, f)
}

func membership(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return math.NaN()
	}
	return 1
}

func (b *binder) inUnit(a *typelang.Atom, f data.Field) (data.Field, error) {
	from := f.Unit
	switch {
	case a.Unit == "":
		return f, nil
	case f.Calendar != "":
		return f, b.errorf(a, "%q in %s holds dates, and %s is declared in %s", f.Name, b.file.Path, a.Name, a.Unit).
			Fix("declare %s without a unit", a.Name)
	}
	f.Unit = a.Unit
	if from == "" || from == a.Unit {
		return f, nil
	}
	scale, offset, ok := units.Convert(from, a.Unit)
	if !ok {
		return f, b.errorf(a, "%q in %s is in %s, which does not convert to %s, the unit of %s", f.Name, b.file.Path, from, a.Unit, a.Name).
			Fix("declare %s [%s], or leave its unit out", a.Name, from)
	}
	convert := func(x float64) float64 { return float64(x*scale) + offset } // the conversion forbids a fused multiply-add
	if steps, regular := f.Source.(data.Steps); regular {
		f.Source = data.Steps{Start: convert(steps.Start), Step: steps.Step * scale}
	} else {
		f.Source = block.Unpack(f.Source, scale, offset)
	}
	f.Bounds = slices.Clone(f.Bounds)
	for i, ends := range f.Bounds {
		f.Bounds[i] = [2]float64{convert(ends[0]), convert(ends[1])}
	}
	return f, nil
}

// asText spells numbers as labels, and puts the labels in the order that STATES gives.
func (b *binder) asText(a *typelang.Atom, f data.Field) (data.Field, error) {
	if f.Labels == nil {
		bytes := 16.0 // a value and its code
		for _, n := range f.Shape() {
			bytes *= float64(n)
		}
		if err := budget.Check(diag.Pos{File: b.file.Path}, bytes, "reading "+f.Name+" as text", "declare "+a.Name+" as INTEGER or REAL"); err != nil {
			return f, err
		}
		values, err := f.Load()
		if err != nil {
			return f, err
		}
		codes, labels := spellOut(f.Quantity, values.Floats())
		f.Source = data.NewColumn(codes, f.Shape()...)
		f.Quantity = data.Quantity{Name: f.Name, Caption: f.Caption, Labels: labels}
	}
	declared := b.states[a.Name]
	if declared == nil || declared.Labels == nil {
		return f, nil
	}
	labels := slices.Clone(declared.Labels)
	rank := map[string]float64{}
	for i, label := range labels {
		rank[label] = float64(i)
	}
	recode := make([]float64, len(f.Labels))
	for i, label := range f.Labels {
		var listed bool
		recode[i], listed = rank[label]
		if !listed {
			recode[i] = float64(len(labels))
			labels = append(labels, label)
		}
	}
	if others := labels[len(declared.Labels):]; len(others) > 0 {
		b.note("STATES %s does not list %s; what it leaves out comes last", a.Name, diag.List(others))
	}
	f.Labels = labels
	f.Ordered = true
	f.Source = mapped{f.Source, func(code float64) float64 {
		if math.IsNaN(code) {
			return code
		}
		return recode[int(code)]
	}}
	return f, nil
}

func spellOut(q data.Quantity, values []float64) (codes []float64, labels []string) {
	codes = make([]float64, len(values))
	labels = []string{}
	codeOf := map[float64]float64{}
	for i, x := range values {
		code, seen := codeOf[x]
		if math.IsNaN(x) {
			code = x
		} else if !seen {
			code = float64(len(labels))
			codeOf[x] = code
			labels = append(labels, spell(q, x))
		}
		codes[i] = code
	}
	return codes, labels
}

// spell writes one value of a quantity.
func spell(q data.Quantity, x float64) string {
	switch {
	case math.IsNaN(x):
		return "MISSING"
	case q.Labels != nil:
		return q.Labels[int(x)]
	case q.Calendar != "":
		return calendar.Format(q.Calendar, x)
	case math.Abs(x) < 1e21 && x == math.Trunc(x):
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// declaredStates gives what STATES says of one component of an atom. Labels are given by their indices.
func (b *binder) declaredStates(a *typelang.Atom, component int) (states []float64, labels []string) {
	switch s := b.states[a.Name]; {
	case s == nil:
		return nil, nil
	case s.Labels == nil:
		return s.Numbers[min(component, len(s.Numbers)-1)], nil
	default:
		for i := range s.Labels {
			states = append(states, float64(i))
		}
		return states, s.Labels
	}
}

// miscounted reports that STATES does not have one state for each of the n elements that where holds.
func (b *binder) miscounted(a *typelang.Atom, states, n int, where string) error {
	return diag.Errorf(b.states[a.Name].Pos, "STATES gives %s %s, but %s has %d", a.Name, count(states, "state"), where, n).
		Fix("give one state for each, in the file's order")
}

// mapped is a source with a function applied to each sample.
type mapped struct {
	data.Source
	apply func(float64) float64
}

func (m mapped) Read(start, count []int) (data.Column, error) {
	stored, err := m.Source.Read(start, count)
	if err != nil {
		return stored, err
	}
	values := stored.AppendFloats(nil)
	for i, x := range values {
		values[i] = m.apply(x)
	}
	return data.NewColumn(values).Reshape(count...), nil
}
