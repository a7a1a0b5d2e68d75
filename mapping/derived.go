package mapping

// The atoms that no data declares: count, and the parts of dates. An atom of the user's own with such a name wins.

import (
	"strings"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/typelang"
)

// Source tells whether Check found the entry to be for an atom that is derived, and from which: "time" for
// time.month, and "" for count.
func (e Entry) Source() (name string, derived bool) {
	if !e.derived {
		return "", false
	}
	name, _ = cutDatePart(e.Name)
	return name, true
}

// cutDatePart splits a name such as time.month. For any other, it gives nothing.
func cutDatePart(name string) (string, calendar.Part) {
	dot := strings.LastIndex(name, ".")
	part, ok := calendar.PartNamed(name[dot+1:])
	if dot <= 0 || !ok {
		return "", 0
	}
	return name[:dot], part
}

// derive declares the atom of a name if it is a derived one, and reports whether it is.
func (c *checker) derive(name string) bool {
	if c.atoms[name] != nil {
		return c.derived[name]
	}
	date, part := cutDatePart(name)
	atom := &typelang.Atom{Name: name, Class: typelang.Integer}
	switch {
	case name == "count":
	case part == 0 || c.atoms[date] == nil || c.derived[date] || c.atoms[date].Class.Components() > 1:
		return false
	case part.Labels() != nil:
		atom.Class = typelang.String
	}
	c.atoms[name] = atom
	c.derived[name] = true
	return true
}
