package csv

// The names that a line of prose gives to columns.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// title is a column's name, and the unit that was written after it.
type title struct{ name, unit string }

var (
	// leadIn comes before the names, as in "columns: t x", "ITEM: ATOMS id x" and "VARIABLES = t x".
	leadIn = regexp.MustCompile(`(?i)^(?:ITEM: ATOMS\s|(?:\d+ )?\pL[\pL\d ]*(?:[:=]\s|\pL[:=])|(?:col(?:umn)?s?|fields|var(?:iable)?s|header|names|labels|data|format|legend)\s)\s*`)
	// announced is a line that says that it has the names.
	announced = regexp.MustCompile(`(?i)^(?:columns\s*[:=]|fields[\s:])`)
	// prose is a sentence, which over rows with a delimiter of their own is no header.
	prose = regexp.MustCompile(`^\p{Lu}\p{Ll}+(?: \p{Ll}{2,})+\.?$|(?i)\b(?:the|of|by|from|for|with|my|data|file|table|results?)\b[^:=]*$`)
	// ordinal numbers a column, as in "1:t", "(1) t", "[1]=t" and "1. t".
	ordinal = regexp.MustCompile(`(^|\s)(?:[(\[]\d+[)\]][:=]?|\d+[:)]|\d+\.\s)\s*`)
	// bracketed is a word, or a text in brackets or quotes with whatever touches it.
	bracketed = regexp.MustCompile(`(?:\[[^\]]*\]|\([^)]*\)|"[^"]*"|\S)+`)
	unitAfter = regexp.MustCompile(`^(.*\S)\s+(?:\[([^\]]*)\]|\((.*)\))$`)
	wideBlank = regexp.MustCompile(`\s{2,}|\t`)
	stop      = regexp.MustCompile(`[,;|]`)
)

// titlesIn finds the way of cutting a line that gives one title for each of n columns. It is nil if none does.
func (d dialect) titlesIn(line string, n int) []title {
	line = strings.TrimSpace(line)
	bare := leadIn.ReplaceAllString(line, "")
	texts := []string{strings.TrimSpace(ordinal.ReplaceAllString(bare, "$1")), bare, line}
	if d.delimiter != ' ' { // names between delimiters stay as they are written
		written := line
		if announced.MatchString(line) {
			written = bare
		}
		if fields := d.fieldsOf(written); len(fields) == n {
			return asWritten(fields)
		}
	}
	if first, _, _ := strings.Cut(line, " "); strings.HasSuffix(first, ":") {
		texts = texts[:2]
	}
	for _, text := range texts {
		for _, parts := range [][]string{stop.Split(text, -1), withUnits(bracketed.FindAllString(text, -1)), wideBlank.Split(text, -1)} {
			if len(parts) == n && !slices.Contains(parts, "") {
				return titled(parts)
			}
		}
	}
	return nil
}

func (d dialect) fieldsOf(line string) (fields []string) {
	r := &rows{text: line, first: []uint32{0}, unclosed: -1}
	dialect{text: line, delimiter: d.delimiter}.row(r)
	r.first = append(r.first, uint32(len(r.starts)))
	for c := range r.fields(0) {
		fields = append(fields, r.at(0, c))
	}
	return fields
}

// withUnits joins each part in brackets to the name before it.
func withUnits(words []string) (parts []string) {
	named := false
	for _, word := range words {
		isUnit := word[0] == '[' || word[0] == '('
		if isUnit && named {
			parts[len(parts)-1] += " " + word
		} else {
			parts = append(parts, word)
		}
		named = !isUnit
	}
	return parts
}

func asWritten(names []string) (titles []title) {
	for _, name := range names {
		titles = append(titles, title{name: name})
	}
	return titles
}

func titled(parts []string) (titles []title) {
	for _, part := range parts {
		t := title{name: unquote(part)}
		if m := unitAfter.FindStringSubmatch(t.name); m != nil {
			t = title{m[1], m[2] + m[3]}
		}
		titles = append(titles, t)
	}
	return titles
}

var (
	listedColumn = regexp.MustCompile(`(?i)^(?:col(?:umn)?\.?\s*#?)?(\d+)\s*[:.)= ]\s*(\pL.*)$`)
	graceLabel   = regexp.MustCompile(`^(?:([xy])axis\s+label|(?:s|legend string )(\d+)(?:\s+legend)?)\s+"(.*)"$`)
	graceEscape  = regexp.MustCompile(`\\(?:f\{[^}]*\}|.)`)
)

// titlesListed reads comments that name one column each: "Column 2: flux [Jy]", or the labels of a Grace
// plot, as GROMACS writes them. It is nil unless all n columns have one.
func titlesListed(comments []comment, n int) []title {
	titles := make([]title, n)
	var ordinate title
	put := func(number string, from int, t title) {
		if i, err := strconv.Atoi(number); err == nil && i+from >= 0 && i+from < n {
			titles[i+from] = t
		}
	}
	for _, c := range comments {
		if m := listedColumn.FindStringSubmatch(c.text); m != nil {
			t := titled(m[2:])[0]
			t.name = wideBlank.Split(t.name, 2)[0] // a description may follow
			put(m[1], -1, t)
		} else if m := graceLabel.FindStringSubmatch(c.text); m != nil {
			label := graceEscape.ReplaceAllString(m[3], "")
			switch m[1] {
			case "x":
				titles[0] = titled([]string{label})[0]
			case "y":
				ordinate = titled([]string{label})[0]
				if units, bare := strings.CutPrefix(label, "("); bare {
					ordinate = title{unit: strings.TrimSuffix(units, ")")}
				}
			default:
				put(m[2], 1, title{name: label})
			}
		}
	}
	if n == 2 && titles[1].name == "" {
		titles[1] = ordinate
	}
	for c, unit := range strings.Split(ordinate.unit, "), (") { // one for all, or one for each
		for i := c + 1; i < n && unit != ""; i++ {
			titles[i].unit = unit
		}
	}
	if slices.ContainsFunc(titles, func(t title) bool { return t.name == "" }) {
		return nil
	}
	return titles
}
