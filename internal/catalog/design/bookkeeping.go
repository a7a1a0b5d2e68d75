package design

// The values that a file keeps about its measurements, and that are none themselves.

import (
	"path"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/typelang"
)

// The last words of their names.
var (
	dateWords   = []string{"date", "datesec", "datetime", "timestamp", "doy", "dayofyear", "jd", "mjd", "minute", "second"}
	countWords  = []string{"idx", "no", "nr", "seq", "sequence", "serial", "record", "rownames", "zipcode", "postcode", "key", "status", "cd"}
	gridWords   = []string{"bnds", "bounds", "edges", "vertices", "mask", "landmask", "lsm", "lsmask", "qc", "flag", "flags", "quality", "gw", "wgt", "weights", "connectivity"}
	cellMeasure = []string{"area", "areacella", "areacello", "cell_area", "index", "indices"}
	clockFields = []string{"YY", "YYYY", "MM", "DD", "hh", "mm", "ss"}
)

// isBookkeeping reports whether a number of a file is a date, a count of rows, a code, a mask or the bounds of cells.
// The user may still ask for it.
func (it *item) isBookkeeping() bool {
	if it.subject.File == "" || len(it.fields) != 1 || it.Class == typelang.String || it.Class == typelang.Two {
		return false
	}
	name := path.Base(it.Name)
	endsIn := func(text string, words []string) bool {
		own := columns.Words(text)
		return len(own) > 0 && slices.Contains(words, own[len(own)-1])
	}
	whole := it.Class == typelang.Integer
	switch {
	case it.isDate() || endsIn(name, dateWords) && !columns.HasWord(name, "per") || whole && slices.Contains(clockFields, name):
		return true
	case whole && endsIn(name, countWords) && name != "NO" && name != "Cd":
		return true
	case !it.subject.Variable:
		return whole && strings.EqualFold(name, "index")
	}
	return it.isTime() || it.isCategory() || endsIn(name, gridWords) || slices.Contains(cellMeasure, strings.ToLower(name)) ||
		columns.HasWord(it.fields[0].Caption, "mask", "lsm", "bounds", "boundaries")
}

func (p *plan) showsOnlyBookkeeping() bool {
	shown := where(p.placed, func(it *item) bool { return !it.isDomain() && it.subject.Variable && it.isMain() && !it.isGeographic() })
	return shown != nil && !slices.ContainsFunc(shown, func(it *item) bool { return !it.isBookkeeping() })
}
