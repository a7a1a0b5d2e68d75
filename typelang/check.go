package typelang

import (
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
)

// checker turns statements into a File. It declares all names first, so statements come in any order.
type checker struct {
	file   *File
	report diag.Report

	names    map[string]*symbol // atoms and types
	declared []string           // their names in order, for suggestions
	doubtful map[string]bool    // names in statements that did not parse
	chain    []string           // the types being resolved, outermost first
	objects  map[string]*Data
	states   map[*Atom]*States
	given    map[statesKey]*statement

	totalSize, totalStates int
}

// symbol is an atom, or a TYPE statement.
type symbol struct {
	pos  diag.Pos
	from *statement // the latest that declared it
	atom *Atom

	resolving, done bool
	resolved        measured
}

func newChecker() *checker {
	return &checker{
		file: &File{}, names: map[string]*symbol{}, doubtful: map[string]bool{},
		objects: map[string]*Data{}, states: map[*Atom]*States{}, given: map[statesKey]*statement{},
	}
}

func (c *checker) run(statements []*statement) {
	for _, s := range statements {
		switch {
		case s.Atoms != nil:
			c.declareAtoms(s)
		case s.Type != nil:
			c.declare(s, s.Type.Name, nil)
		}
	}
	for _, name := range c.declared {
		if named := c.names[name]; named.atom == nil {
			c.file.Types = append(c.file.Types, c.resolveNamed(name, named).Type)
		}
	}
	for _, s := range statements {
		switch {
		case c.report.Full():
			return
		case s.States != nil:
			c.declareStates(s)
		case s.Data != nil:
			c.declareData(s)
		}
	}
	c.checkComponents()
}

func (c *checker) declareAtoms(s *statement) {
	class := Class(slices.IndexFunc(classWords, func(w string) bool { return strings.EqualFold(w, s.Atoms.Class) }))
	for _, a := range s.Atoms.Atoms {
		unit := strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(a.Unit, "["), "]"))
		c.declare(s, a.Name, &Atom{Name: syntax.Unquote(a.Name), Class: class, Unit: unit, Pos: s.source.Pos(a.Name)})
	}
}

// declare enters an atom or, if that is nil, a type.
func (c *checker) declare(s *statement, token syntax.Token, atom *Atom) {
	name := syntax.Unquote(token)
	pos := s.source.Pos(token)
	earlier := c.names[name]
	switch {
	case name == "TWO":
		c.report.Add(diag.Errorf(pos, "TWO cannot be declared").Fix("it is built in; use it as it is, or choose another name"))
	case earlier == nil:
		c.names[name] = &symbol{pos: pos, from: s, atom: atom}
		c.declared = append(c.declared, name)
		if atom != nil {
			c.file.Atoms = append(c.file.Atoms, atom)
		}
	case earlier.from.source == s.source:
		c.report.Add(diag.Errorf(pos, "%q is already declared at %s", name, earlier.pos).
			Fix("atoms and types share one namespace; remove or rename one of the two"))
	case atom == nil && repeats(s, earlier.from):
	case atom != nil && earlier.atom != nil && agree(atom, earlier.atom):
		earlier.from = s
		if atom.Unit != "" {
			earlier.atom.Unit = atom.Unit
		}
	default:
		c.report.Add(diag.Errorf(pos, "%q is declared differently at %s", name, earlier.pos).
			Fix("files that are shown together share their names; make the two agree, or rename one"))
	}
}

func agree(a, b *Atom) bool {
	return a.Class == b.Class && (a.Unit == b.Unit || a.Unit == "" || b.Unit == "")
}

// repeats reports whether two files hold the same statement, spacing and its keyword's case aside.
func repeats(a, b *statement) bool {
	return a.source != b.source && syntax.Is(a.tokens[0], b.tokens[0].Value) &&
		slices.EqualFunc(a.tokens[1:], b.tokens[1:], func(x, y syntax.Token) bool { return x.Value == y.Value })
}

// lookup finds a declared name, or else a display atom. It reports a name that is neither.
func (c *checker) lookup(source *syntax.Source, token syntax.Token) *symbol {
	name := syntax.Unquote(token)
	if found := c.names[name]; found != nil {
		return found
	}
	if c.doubtful[name] || c.report.Full() {
		return nil
	}
	if atom := intrinsic(name); atom != nil {
		c.names[name] = &symbol{atom: atom}
		return c.names[name]
	}
	e := source.Errorf(token, "no atom or type named %q", name).Fix("declare it, as in REAL %s", Quote(name))
	if diag.Nearest(name, c.declared) != "" {
		e = e.Suggest(name, c.declared)
	}
	c.report.Add(e)
	return nil
}
