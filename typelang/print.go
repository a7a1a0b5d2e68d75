package typelang

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/syntax"
)

// Quote writes a name as the language needs it: in backquotes, unless it is plain.
func Quote(name string) string { return syntax.QuoteName(name) }

// String gives the keyword that declares the class.
func (c Class) String() string {
	if c == Two {
		return "TWO"
	}
	return classWords[c]
}

// String prints the type with its references expanded, as in (region -> (line_list -> (location, location))).
func (t *Type) String() string {
	var p printer
	p.structure(t)
	return p.String()
}

// String prints the declarations as source that parses to the same File.
func (f *File) String() string {
	p := printer{named: map[*Type]bool{}}
	for _, t := range f.Types {
		p.named[t] = true
	}
	p.atoms(f.Atoms)
	p.gap(len(f.Types))
	for _, t := range f.Types {
		p.write("TYPE ", Quote(t.Name), " ")
		p.structure(t)
		p.write("\n")
	}
	p.gap(len(f.States))
	for _, s := range f.States {
		p.states(s)
	}
	p.gap(len(f.Data))
	for _, d := range f.Data {
		p.data(d)
	}
	return p.String()
}

// lineWidth is where the printer breaks the statements that it can.
const lineWidth = 100

type printer struct {
	strings.Builder
	named map[*Type]bool // the types to print by name
}

func (p *printer) write(texts ...string) {
	for _, text := range texts {
		p.WriteString(text)
	}
}

// gap sets off a group of statements, if it has any.
func (p *printer) gap(statements int) {
	if statements > 0 && p.Len() > 0 {
		p.write("\n")
	}
}

func (p *printer) reference(t *Type) {
	if p.named[t] {
		p.write(Quote(t.Name))
	} else {
		p.structure(t)
	}
}

func (p *printer) structure(t *Type) {
	switch {
	case t.IsScalar():
		p.write(Quote(t.Atom.Name))
	case t.IsArray():
		p.write("(", Quote(t.Atom.Name), " -> ")
		p.reference(t.Range)
		p.write(")")
	default:
		p.write("(")
		for i, elem := range t.Elems {
			if i > 0 {
				p.write(", ")
			}
			p.reference(elem)
		}
		p.write(")")
	}
}

// atoms puts neighbours of one class on one line.
func (p *printer) atoms(atoms []*Atom) {
	atoms = slices.DeleteFunc(slices.Clone(atoms), func(a *Atom) bool { return a.Intrinsic })
	for len(atoms) > 0 {
		start := p.Len()
		class := atoms[0].Class
		separator := ""
		p.write(fmt.Sprintf("%-8s", class))
		for ; len(atoms) > 0 && atoms[0].Class == class && p.Len()-start < lineWidth; atoms = atoms[1:] {
			p.write(separator, Quote(atoms[0].Name))
			if unit := atoms[0].Unit; unit != "" {
				p.write(" [", unitMarks.Replace(unit), "]")
			}
			separator = ", "
		}
		p.write("\n")
	}
}

// unitMarks replaces what cannot stand between a unit's brackets, but may come from a data file.
var unitMarks = strings.NewReplacer("[", "(", "]", ")", "\n", " ", "\r", " ")

func (p *printer) states(s *States) {
	name := Quote(s.Atom.Name)
	switch {
	case len(s.Numbers) == 0:
		p.write("STATES ", name, " = ", listText(s.Labels), "\n")
	case s.Calendar != "":
		dates := make([]string, len(s.Numbers[0]))
		for i, seconds := range s.Numbers[0] {
			dates[i] = calendar.Format(s.Calendar, seconds)
		}
		p.write("STATES ", name, " = ", listText(dates), "\n")
	case !slices.ContainsFunc(s.Numbers, func(n []float64) bool { return !slices.Equal(n, s.Numbers[0]) }):
		p.write("STATES ", name, " = ", statesText(s.Numbers[0]), "\n")
	default:
		for i, numbers := range s.Numbers {
			p.write("STATES ", name, ".", componentNames[i], " = ", statesText(numbers), "\n")
		}
	}
}

func statesText(states []float64) string {
	n := len(states)
	even := n > 3
	for i := 0; even && i < n; i++ {
		even = states[i] == evenState(states[0], states[n-1], i, n)
	}
	if !even {
		return listText(states)
	}
	return fmt.Sprintf("%s .. %s COUNT %d", valueText(states[0]), valueText(states[n-1]), n)
}

func (p *printer) data(d *Data) {
	start := p.Len()
	p.write("DATA ", Quote(d.Name))
	if d.Type != nil {
		p.write(" ")
		p.reference(d.Type)
	}
	clause := func(text string) {
		if p.Len()-start+len(text) > lineWidth {
			p.write("\n    ")
			start = p.Len()
		}
		p.write(" ", text)
	}
	if d.Formula != "" {
		clause("= " + d.Formula)
	} else {
		clause("FROM " + valueText(d.Path) + settingsText(d.Renames))
	}
	if len(d.With) > 0 {
		clause("WITH" + settingsText(d.With))
	}
	p.write("\n")
}

func settingsText(settings []Setting) string {
	if len(settings) == 0 {
		return ""
	}
	items := make([]string, len(settings))
	for i, s := range settings {
		items[i] = Quote(s.Name) + " = " + valueText(s.Value)
	}
	return " (" + strings.Join(items, ", ") + ")"
}

func listText[T any](values []T) string {
	items := make([]string, len(values))
	for i, v := range values {
		items[i] = valueText(v)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func valueText(value any) string {
	switch v := value.(type) {
	case string:
		return syntax.Quote(v, '"')
	case []any:
		return listText(v)
	case float64:
		if v == math.Trunc(v) && math.Abs(v) < 1e15 {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
	}
	return fmt.Sprint(value)
}
