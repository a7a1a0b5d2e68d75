package inventory

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/catalog/infer"
)

// String lays the file out for a terminal. Text from the file has no control codes, and stays on its line.
func (f *File) String() string {
	var b strings.Builder
	about := []string{f.Format}
	if f.Bytes > 0 {
		about = append(about, size(f.Bytes))
	}
	if f.tabular {
		about = append(about, count(f.Dimensions[0].samples(), "row"))
	}
	fmt.Fprintf(&b, "%s: %s\n", infer.Comment(f.Path), strings.Join(about, ", "))
	if f.Title != "" {
		fmt.Fprintln(&b, cut(f.Title, 2*mostShown))
	}
	if f.tabular {
		section(&b, "Columns", f.Variables, Entry.asVariable)
	} else {
		section(&b, "Dimensions", f.Dimensions, Entry.asDimension)
		byDimensions(&b, f.Variables)
		section(&b, "Coordinates and bounds", f.Coordinates, Entry.asCoordinate)
	}
	section(&b, "Types", alike(f.Objects), func(o Object) []string { return []string{o.Name, o.Type, cut(o.From, mostShown)} })
	if f.Notes != nil {
		b.WriteString("\n")
	}
	for _, note := range f.Notes {
		fmt.Fprintln(&b, "note:", infer.Comment(note))
	}
	return b.String()
}

// mostShown is how many characters of a caption or a list are worth their room.
const mostShown = 72

func cut(text string, most int) string {
	letters := []rune(infer.Comment(text))
	if len(letters) <= most {
		return string(letters)
	}
	return strings.TrimSpace(string(letters[:most-1])) + "…"
}

// section writes a heading and aligned rows, without the columns that are empty throughout.
func section[T any](b *strings.Builder, heading string, items []T, cells func(T) []string) {
	if len(items) == 0 {
		return
	}
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 2, ' ', tabwriter.DiscardEmptyColumns)
	for _, item := range items {
		var row string
		for _, cell := range cells(item) {
			row += cut(cell, 2*mostShown) + "\v"
		}
		_, _ = fmt.Fprintln(w, strings.ToValidUTF8(row, "?")) // a Builder does not fail
	}
	_ = w.Flush()
	fmt.Fprintf(b, "\n%s\n", infer.Comment(heading))
	for line := range strings.Lines(table.String()) {
		fmt.Fprintf(b, "  %s\n", strings.TrimRight(line, " \n"))
	}
}

// byDimensions writes a section for each set of dimensions, with the largest first.
func byDimensions(b *strings.Builder, entries []Entry) {
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(b.samples(), a.samples()) })
	for len(entries) > 0 {
		lead := entries[0]
		beside := func(e Entry) bool { return slices.Equal(e.Over, lead.Over) && slices.Equal(e.Shape, lead.Shape) }
		heading := "Variables"
		if lead.Over != nil {
			heading += " over " + strings.Join(lead.Over, " × ") + ", " + count(lead.samples(), "sample")
		}
		section(b, heading, slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { return !beside(e) }), Entry.asVariable)
		entries = slices.DeleteFunc(entries, beside)
	}
}

// alike keeps one of the objects whose types differ only in their own names, and counts the others.
func alike(objects []Object) (kept []Object) {
	places := map[string]int{}
	more := map[int]int{}
	for _, o := range objects {
		pattern := o.Type
		if at := strings.LastIndex(o.Type, "-> "); at >= 0 && o.From == "" {
			pattern = o.Type[:at] + strings.Replace(o.Type[at:], o.Name, "", 1)
		}
		if i, seen := places[pattern]; seen && pattern != o.Type {
			more[i]++
			kept[i].From = fmt.Sprintf("and %d more like it", more[i])
			continue
		}
		places[pattern] = len(kept)
		kept = append(kept, o)
	}
	return kept
}

func (e Entry) asDimension() []string {
	length := grouped(e.samples())
	if e.Within != "" {
		length += " in all of " + e.Within
	}
	return []string{e.Name, length, e.span(), cut(e.Caption, mostShown)}
}

func (e Entry) asCoordinate() []string {
	return []string{e.Name, strings.Join(e.Over, " × "), e.span(), cut(e.Caption, mostShown)}
}

func (e Entry) asVariable() []string {
	missing := ""
	if e.Values != nil && e.Missing > 0 {
		missing = grouped(float64(e.Missing)) + " missing"
	}
	return []string{e.Name, e.Class, e.span(), missing, cut(e.Caption, mostShown)}
}

// span tells the values, if they were read, and their unit.
func (e Entry) span() string {
	unit := units.Pretty(e.Unit)
	switch v := e.Values; {
	case v == nil && e.Calendar != "":
		return "dates"
	case v == nil || v.Min == nil && v.Distinct == 0:
		return unit
	case v.Distinct > 0:
		return e.labels()
	}
	from, to := spelt(e.Min), spelt(e.Max)
	if e.Falling {
		from, to = to, from
	}
	if e.Min != e.Max {
		from += " to " + to
	}
	parts := []string{strings.TrimSpace(from + " " + unit), e.pace()}
	if !slices.Contains([]string{"", calendar.Gregorian, calendar.Standard}, e.Calendar) {
		parts = append(parts, e.Calendar+" calendar")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

func (e Entry) labels() string {
	const room = 44
	list := cut(strings.Join(e.Examples, ", "), room)
	switch {
	case strings.HasSuffix(list, "…"):
	case e.Distinct > len(e.Examples):
		list += ", …"
	default:
		return list
	}
	return list + " (" + grouped(float64(e.Distinct)) + " different)"
}

// pace tells an even step.
func (e Entry) pace() string {
	every := func(n float64, period string) string {
		return "every " + strings.TrimPrefix(count(n, period), "1 ")
	}
	switch {
	case e.Months > 0 && e.Months%12 == 0:
		return every(float64(e.Months/12), "year")
	case e.Months > 0:
		return every(float64(e.Months), "month")
	case e.Step == 0:
		return ""
	case e.Calendar == "":
		return "by " + strconv.FormatFloat(e.Step, 'g', 5, 64)
	}
	for i, seconds := range []float64{86400, 3600, 60, 1} {
		if n := math.Round(e.Step / seconds); n > 0 && math.Abs(e.Step-n*seconds) < 1e-3 {
			return every(n, []string{"day", "hour", "minute", "second"}[i])
		}
	}
	return "every " + strconv.FormatFloat(e.Step, 'g', 4, 64) + " s"
}

// spelt writes a date, or a number to seven digits; a whole one keeps all of its own.
func spelt(value any) string {
	x, isNumber := value.(float64)
	switch {
	case !isNumber:
		return strings.TrimSuffix(strings.Replace(fmt.Sprint(value), "T", " ", 1), ":00")
	case math.Abs(x) >= 1e6 && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 7, 64)
}

func count(n float64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

func grouped(n float64) string {
	digits := strconv.FormatFloat(n, 'f', 0, 64)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func size(bytes int64) string {
	amount := float64(bytes)
	for _, unit := range []string{"bytes", "kB", "MB", "GB"} {
		if amount < 999.5 {
			return strconv.FormatFloat(amount, 'g', 3, 64) + " " + unit
		}
		amount /= 1000
	}
	return strconv.FormatFloat(amount, 'f', 1, 64) + " TB"
}
