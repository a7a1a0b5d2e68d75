package csv

// What lies above the data, cut so that it has the data's columns.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/cells"
)

const (
	mostHeadings = 500 // rows that are looked at for the first of the data
	mostTried    = 3   // lines above the data that are cut in other ways, to find its names
)

// heading is a line above the data.
type heading struct {
	offset int
	fields []string
	row    int // among the rows, or -1 for a comment
}

// page is a text's headings, and then its rows from the first that has data.
type page struct {
	dialect
	rows     *rows
	headings []heading
	shift    int // from a row of the page to the same of rows

	stamp, stampExtra int   // the column whose date runs on into a time, and by how many fields
	vectors           []int // the length of each value of a row, if some are in parentheses
}

func (p *page) len() int { return p.rows.len() - p.shift }

func (p *page) width(row int) int {
	if row < len(p.headings) {
		return len(p.headings[row].fields)
	}
	return max(1, p.rows.fields(row+p.shift)-p.stampExtra)
}

func (p *page) at(row, column int) string {
	if row < len(p.headings) {
		if fields := p.headings[row].fields; column < len(fields) {
			return fields[column]
		}
		return ""
	}
	row += p.shift
	switch {
	case p.vectors != nil:
		return strings.Trim(p.rows.at(row, column), "()")
	case p.stampExtra == 0 || column < p.stamp:
		return p.rows.at(row, column)
	case column > p.stamp:
		return p.rows.at(row, column+p.stampExtra)
	}
	from, to := p.rows.span(row, column, column+p.stampExtra)
	return strings.TrimSpace(p.text[from:to])
}

// span gives the place of a field in the text.
func (p *page) span(row, column int) (from, to int) {
	switch {
	case p.isRemark(row):
		return p.headings[row].offset, p.lineEnd(p.headings[row].offset)
	case column > p.stamp && row >= len(p.headings):
		column += p.stampExtra
	}
	return p.rows.span(p.rowOf(row), column, column)
}

func (p *page) isRemark(row int) bool { return row < len(p.headings) && p.headings[row].row < 0 }

// rowOf gives the place among the rows of one of the page, which is 0 for a comment.
func (p *page) rowOf(row int) int {
	if row < len(p.headings) {
		return max(0, p.headings[row].row)
	}
	return row + p.shift
}

// layOut makes the page of some rows, whose text begins at start. header is the place of the line that WITH
// names, or -1.
func (d dialect) layOut(r *rows, start, header int) *page {
	p := &page{dialect: d, rows: r}
	if r.len() == 0 {
		return p
	}
	body := r.firstOfData(d.fields)
	if d.delimiter == ' ' {
		p.vectors = vectorsOf(r.line(body))
		p.findStamp(body, start)
	}
	p.fields = r.fields(body) - p.stampExtra
	for row := range body + 1 {
		from, to := r.span(row, 0, r.fields(row)-1)
		comments := d.commentsIn(start, from)
		switch named := slices.IndexFunc(comments, func(c comment) bool { return c.offset == header }); {
		case named >= 0:
			p.addNamed(comments[named])
		case row == 1 && p.width(len(p.headings)-1) == p.fields: // under a header, they can only give units
			p.addComments(slices.DeleteFunc(comments, func(c comment) bool { return !cells.AreUnits(bracketed.FindAllString(c.text, -1)) }), true)
		default:
			p.addComments(comments, row == body && (d.delimiter == ' ' || r.values(row) == p.fields))
		}
		if row < body {
			p.addRow(row, body-row <= mostTried)
		}
		start = d.lineEnd(to)
	}
	p.shift = body - len(p.headings)
	return p
}

// values counts the fields of a row that are numbers, dates or MISSING. It is 0 if all are MISSING.
func (r *rows) values(row int) int {
	present, absent := 0, 0
	for c := range r.fields(row) {
		if s := strings.Trim(r.at(row, c), "()"); cells.IsAbsent(s) {
			absent++
		} else if cells.IsValue(s) {
			present++
		}
	}
	if present == 0 {
		return 0
	}
	return present + absent
}

// firstOfData finds the first row that has the usual number of fields, and over half as many values as the next.
func (r *rows) firstOfData(fields int) int {
	for row := range min(r.len(), mostHeadings) {
		if r.fields(row) == fields && 2*r.values(row) > r.values(min(row+1, r.len()-1)) {
			return row
		}
	}
	return 0
}

// findStamp makes one column of a date and the time after it, if a line above has only one name for both.
func (p *page) findStamp(body, start int) {
	fields := p.fieldsOf(p.rows.line(body))
	stamp := 0
	isDate := func(n int) bool {
		return stamp+n <= len(fields) && cells.IsDate(strings.Join(fields[stamp:stamp+n], " "))
	}
	for stamp+1 < len(fields) && (!strings.Contains(fields[stamp+1], ":") || !isDate(2)) {
		stamp++
	}
	extra := 1
	switch {
	case !isDate(2):
		return
	case isDate(3) && !cells.IsValue(fields[stamp+2]): // PM, or a zone
		extra++
	}
	end, _ := p.rows.span(body, 0, 0)
	above := slices.Collect(strings.Lines(p.text[start:end]))
	for _, line := range slices.Backward(above[max(0, len(above)-mostTried):]) {
		text := uncommented(line)
		if p.titlesIn(text, len(fields)) != nil {
			return
		}
		indexed := stamp == 0 && line[0] == ' ' && p.titlesIn(text, len(fields)-extra-1) != nil // as pandas prints a frame
		if indexed || p.titlesIn(text, len(fields)-extra) != nil {
			p.stamp, p.stampExtra = stamp, extra
			return
		}
	}
}

var vector = regexp.MustCompile(`\((?:\s*[-+]?\d[\d.eE+-]*\s)+\s*[-+]?\d[\d.eE+-]*\s*\)`)

// vectorsOf gives the length of each value in a row that has vectors as OpenFOAM writes them, and else nil.
func vectorsOf(line string) (lengths []int) {
	if !vector.MatchString(line) || strings.ContainsAny(line, `",;`) {
		return nil
	}
	for _, value := range bracketed.FindAllString(line, -1) {
		lengths = append(lengths, len(strings.Fields(value)))
	}
	return lengths
}

// addRow adds a row above the data. One that is near it is cut anew if its names and units have blanks in them.
func (p *page) addRow(row int, near bool) {
	from, _ := p.rows.span(row, 0, 0)
	var titles []title
	n := p.rows.fields(row)
	misfit := p.delimiter == ' ' && (n != p.fields || p.vectors != nil) || p.delimiter == '\t' && n == 1 && p.fields > 2
	if near && misfit && p.rows.values(row) < n {
		titles = p.titlesFor(p.rows.line(row))
	}
	if titles == nil {
		for c := range p.rows.fields(row) {
			titles = append(titles, title{name: p.rows.at(row, c)})
		}
	}
	p.add(from, row, titles)
}

// addNamed adds the comment that is said to be the header, whether or not it fits.
func (p *page) addNamed(c comment) {
	titles := p.titlesFor(c.text)
	if titles == nil {
		titles = asWritten(p.fieldsOf(c.text))
	}
	p.add(c.offset, -1, titles)
}

// addComments adds those that could name the columns or give their units. Unless they are to be searched,
// they must be written as the rows are.
func (p *page) addComments(comments []comment, search bool) {
	if len(comments) == 0 {
		return
	}
	last := comments[len(comments)-1]
	if titles := titlesListed(comments, p.fields); titles != nil && search && (p.titlesFor(last.text) == nil || listedColumn.MatchString(last.text) || p.text[last.offset] == '@') {
		p.add(last.offset, -1, titles)
		return
	}
	if i := slices.IndexFunc(comments, func(c comment) bool { return announced.MatchString(c.text) && p.titlesFor(c.text) != nil }); i >= 0 && search {
		p.addNamed(comments[i])
		return
	}
	for _, c := range comments[max(0, len(comments)-mostTried):] {
		var titles []title
		if search && (p.delimiter == ' ' || !prose.MatchString(c.text)) {
			titles = p.titlesFor(c.text)
		}
		// A mark may stand over a column of the rows' names or numbers.
		if fields := p.fieldsOf(c.text); titles == nil && (len(fields) == p.fields || search && c == last && len(fields) == p.fields-1 && p.isIndexed()) {
			titles = asWritten(fields)
		}
		if titles == nil || !areNames(titles) {
			continue
		}
		if titles[0].name == "Probe" && last.text == "Time" { // OpenFOAM heads its probes in two lines
			titles[0].name = last.text
		}
		p.add(c.offset, -1, titles)
	}
}

// isIndexed reports whether the last rows, between blanks or tabs, start with a word or count by one.
func (p *page) isIndexed() bool {
	last := p.rows.len() - 1
	before, _ := strconv.Atoi(p.rows.at(max(0, last-1), 0))
	lead := p.rows.at(last, 0)
	return p.delimiter <= ' ' && (!cells.IsValue(lead) && !strings.HasPrefix(lead, "(") || lead == strconv.Itoa(before+1))
}

// areNames tells names, and numbered columns, from a row that is struck out and from a setting such as "dt 0.1".
func areNames(titles []title) bool {
	numbered := len(titles) > 2 || titles[0].name == "Time" || titles[0].name == "Probe"
	return !cells.IsValue(titles[0].name) && !slices.ContainsFunc(titles, func(t title) bool {
		_, err := strconv.Atoi(t.name)
		return cells.IsValue(t.name) && (err != nil || !numbered)
	})
}

// titlesFor gives a title for each column, or nil. The components of a vector may share one in the line.
func (p *page) titlesFor(line string) []title {
	if p.vectors == nil {
		return p.titlesIn(line, p.fields)
	}
	if words := strings.Fields(strings.NewReplacer("(", " ", ")", " ").Replace(line)); len(words) == p.fields {
		return asWritten(words)
	}
	var titles []title
	for i, t := range p.titlesIn(line, len(p.vectors)) {
		for c := range p.vectors[i] {
			switch n := p.vectors[i]; {
			case n == 1:
				titles = append(titles, t)
			case n <= 3:
				titles = append(titles, title{t.name + "_" + "xyz"[c:c+1], t.unit})
			default:
				titles = append(titles, title{t.name + "_" + strconv.Itoa(c+1), t.unit})
			}
		}
	}
	return titles
}

// add adds a heading of names and, if they have units, one of those.
func (p *page) add(offset, row int, titles []title) {
	var names, units []string
	for _, t := range titles {
		names = append(names, t.name)
		units = append(units, "["+t.unit+"]")
	}
	p.headings = append(p.headings, heading{offset, names, row})
	if slices.ContainsFunc(titles, func(t title) bool { return t.unit != "" }) {
		p.headings = append(p.headings, heading{offset, units, row})
	}
}
