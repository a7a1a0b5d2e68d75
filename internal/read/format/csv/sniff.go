package csv

import (
	"strings"

	"github.com/avid/avid/internal/read/cells"
)

const sniffBytes = 1 << 16

// chooseDelimiter takes the delimiter from WITH, or from a first line such as sep=;, or from the text
// itself. It gives the place where the rows begin.
func (d *dialect) chooseDelimiter(given string) (start int) {
	line := d.text[:d.lineEnd(0)]
	if stated, ok := strings.CutPrefix(strings.ToLower(strings.Trim(line, `"`)), "sep="); ok && stated != "" && stated == strings.Repeat(stated[:1], len(stated)) {
		d.delimiter = stated[0]
		start = min(len(line)+1, len(d.text))
	} else {
		d.delimiter, _ = sniff(d.text[:d.lineEnd(min(len(d.text), max(sniffBytes, 8*len(line))))])
	}
	if given != "" {
		d.delimiter = given[0]
	}
	return start
}

// sniff finds the delimiter that cuts the greatest share of the rows into one number of fields. On a tie
// the comma loses, since it also turns up in numbers. Spaces are the last resort.
func sniff(sample string) (delimiter byte, agreement float64) {
	delimiter = none
	for _, candidate := range []byte("\t;|, ") {
		if candidate == ' ' && agreement >= 0.5 {
			break
		}
		r := dialect{sample, candidate}.split(0, len(sample))
		fields, share := r.usualFields()
		if fields > 1 && share > agreement && !r.isOneColumn(candidate, fields) {
			delimiter = candidate
			agreement = share
		}
	}
	return delimiter, agreement
}

// usualFields gives the commonest number of fields above one, and the share of the rows that have it.
func (r *rows) usualFields() (fields int, share float64) {
	counts := map[int]int{}
	total := 0
	for row := range r.len() {
		n := r.fields(row)
		if strings.HasPrefix(r.at(row, 0), "# ") {
			continue
		}
		total++
		if n > 1 {
			counts[n]++
			if counts[n] >= counts[fields] {
				fields = n
			}
		}
	}
	return fields, float64(counts[fields]) / float64(max(total, 1))
}

// isOneColumn reports whether a delimiter only cuts up single values, such as 1,5 or New York.
func (r *rows) isOneColumn(delimiter byte, fields int) bool {
	cut, values, whole := 0, 0, 0
	for row := range r.len() {
		if r.fields(row) != fields {
			continue
		}
		cut++
		if cells.IsValue(r.at(row, 0)) || cells.IsValue(r.at(row, fields-1)) || cells.IsValue(r.at(row, 1)) {
			values++
		}
		if cells.IsValue(strings.TrimSpace(r.text[r.starts[r.first[row]] : r.starts[r.first[row+1]-1]-1])) {
			whole++
		}
	}
	if r.fields(0) == 1 && (whole == cut || values == 0 && 2*cut < r.len()) {
		return true
	}
	return delimiter == ' ' && 2*values < cut
}
