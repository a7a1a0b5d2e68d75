package mapping

import (
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/syntax"
)

var partSuffixes = []string{"", ".x", ".y", ".z"}

// cutQuoted splits off a leading name in backquotes, if there is one.
func cutQuoted(text string) (name, rest string, found bool) {
	if !strings.HasPrefix(text, "`") {
		return "", text, false
	}
	scanner := syntax.NewSource("", text, 1).Scan(0)
	token := scanner.Next()
	if token.Type != syntax.Name {
		return "", text, false
	}
	return syntax.Unquote(token), text[len(token.Value):], true
}

// unquoted drops the backquotes that the type language needs round some names, and a mapping allows.
func unquoted(text string) string {
	if name, rest, found := cutQuoted(text); found && rest == "" {
		return name
	}
	return text
}

func quotedIfNeeded(name string) string {
	if strings.HasPrefix(name, "`") {
		return syntax.Quote(name, '`')
	}
	return name
}

// parseEntryName reads an atom or its component. Without backquotes, a.x may be either.
func parseEntryName(text string) Entry {
	if name, rest, found := cutQuoted(text); found {
		if part := slices.Index(partSuffixes, rest); part >= 0 {
			return Entry{Name: name, Part: part}
		}
		if date, _ := cutDatePart(name + rest); date == name {
			return Entry{Name: name + rest}
		}
	}
	for part := 1; part < len(partSuffixes); part++ {
		if name, found := strings.CutSuffix(text, partSuffixes[part]); found && name != "" {
			return Entry{Name: name, Part: part, unsettled: true}
		}
	}
	return Entry{Name: text}
}

// spelling is the atom or component as a user would name it.
func (e Entry) spelling() string { return e.Name + partSuffixes[e.Part] }

// key is the entry's key in YAML, which parseEntryName reads back.
func (e Entry) key() string {
	if back := parseEntryName(e.spelling()); back.Name == e.Name && back.Part == e.Part {
		return e.spelling()
	}
	return syntax.Quote(e.Name, '`') + partSuffixes[e.Part]
}

// names reports whether two entries are for the same atom or component.
func (e Entry) names(other Entry) bool {
	return e.Name == other.Name && e.Part == other.Part || (e.unsettled || other.unsettled) && e.spelling() == other.spelling()
}
