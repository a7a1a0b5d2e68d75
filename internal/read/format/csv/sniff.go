package csv

import (
	"strings"

	"github.com/avid/avid/internal/read/cells"
)

const sniffBytes = 1 << 16

// chooseDelimiter takes the delimiter from WITH, or from a first line such as sep=;, or from the text
// at start. It gives the place where the rows begin.
func (d *dialect) chooseDelimiter(start int, given string) int {
	line := d.text[start:d.lineEnd(start)]
	end := d.lineEnd(min(len(d.text), start+max(sniffBytes, 8*len(line))))
	sample := d.text[start:end]
	if stated, ok := strings.CutPrefix(strings.ToLower(strings.Trim(line, `"`)), "sep="); ok && stated != "" && stated == strings.Repeat(stated[:1], len(stated)) {
		d.delimiter = stated[0]
		start = min(start+len(line)+1, len(d.text))
	} else {
		d.delimiter, _ = sniff(sample)
	}
	if given != "" {
		d.delimiter = given[0]
	}
	d.numbered = opensWithNumbers(sample)
	d.fields, _ = d.split(start, end).usualFields()
	d.fields = max(d.fields, 1)
	return start
}

// sniff finds the delimiter that cuts the greatest share of the rows into one number of fields. On a tie
// the comma loses, since it also turns up in numbers. Spaces are the last resort, unless they part more values.
func sniff(sample string) (delimiter byte, agreement float64) {
	delimiter = none
	numbered := opensWithNumbers(sample)
	words := 0
	for _, candidate := range []byte("\t;|, ") {
		if candidate == ' ' && agreement >= 0.5 && words == 0 {
			break
		}
		r := dialect{text: sample, delimiter: candidate, numbered: numbered}.split(0, len(sample))
		fields, share := r.usualFields()
		better := share > agreement
		if candidate == ' ' && agreement >= 0.5 {
			own := r.lastWords()
			better = own <= lastRows && (share > agreement && own <= words && delimiter == ',' || share >= agreement && own < words)
		}
		if fields > 1 && better && !r.isOneColumn(candidate, fields) {
			delimiter = candidate
			agreement = share
			words = r.lastWords()
		}
	}
	return delimiter, agreement
}

const lastRows = 4

// lastWords counts the fields of the last few rows that are not one value each.
func (r *rows) lastWords() (n int) {
	for row := max(0, r.len()-min(lastRows, (r.len()+1)/2)); row < r.len(); row++ {
		for c := range r.fields(row) {
			s := strings.Trim(r.at(row, c), "()")
			if !cells.IsAbsent(s) && (!cells.IsValue(s) || strings.Contains(s, " ") && strings.Trim(s, "0123456789 ") == "") {
				n++
			}
		}
	}
	return n
}

// usualFields gives the commonest number of fields above one, and the share of the rows that have it.
func (r *rows) usualFields() (fields int, share float64) {
	counts := map[int]int{}
	for row := range r.len() {
		n := r.fields(row)
		if n > 1 {
			counts[n]++
			if counts[n] >= counts[fields] {
				fields = n
			}
		}
	}
	return fields, float64(counts[fields]) / float64(max(r.len(), 1))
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
		if cells.IsValue(strings.TrimSpace(r.line(row))) {
			whole++
		}
	}
	if r.fields(0) == 1 && (whole == cut || values == 0 && 2*cut < r.len()) {
		return true
	}
	return delimiter == ' ' && 2*values < cut
}
