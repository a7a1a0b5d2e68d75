package grib

// The names and units of parameters.

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"sync"
)

// The statistics of code table 4.10 that edition 1 has too.
const (
	mean        = 0
	accumulated = 1
	difference  = 4
)

// parameter is all that decides what a field is called.
type parameter struct {
	edition, centre            int
	discipline, category, code int // in edition 1, the category is the table's version
	level
	statistic   int     // over time, or none
	period      float64 // of the statistic, in seconds
	constituent int     // of the air, or none
	variant     string  // such as an ensemble's spread, in words
}

// name is what a parameter is called.
type name struct {
	short, caption, unit string
	// These tell that the name is that of one level, or of one statistic, alone.
	hasLevel, hasStatistic bool
	note                   string // for a parameter that has only its numbers
}

// entriesByCode has the common parameters under each of their codes.
var entriesByCode = sync.OnceValue(func() map[string][]entry {
	entries := map[string][]entry{}
	for _, e := range common {
		for _, code := range strings.Fields(e.codes) {
			own := e
			if strings.Count(code, ".") == 1 {
				own.conditions = anywhere
			}
			entries[code] = append(entries[code], own)
		}
	}
	return entries
})

var centreNames = map[int]string{7: "ncep", 78: "dwd", ecmwf: "ecmwf"}

// unitsOfSums has the units that rates take when edition 2 accumulates them.
var unitsOfSums = map[string]string{"W m-2": "J m-2", "kg m-2 s-1": "kg m-2", "N m-2": "N m-2 s"}

// name finds the entry with the most conditions that all hold. The centre's own wins a tie with the WMO's.
func (p parameter) name() name {
	if p.edition == 2 && p.centre == ecmwf && p.discipline == 192 { // it stands for a table of edition 1
		p.edition, p.discipline = 1, 0
	}
	found := p.numbered()
	most := 0
	for _, code := range p.codes() {
		for _, e := range entriesByCode()[code] {
			if conditions := strings.Fields(e.conditions); len(conditions) >= most && p.meets(conditions) {
				most = len(conditions)
				found = name{short: e.short, caption: e.caption, unit: e.unit,
					hasLevel: strings.Contains(e.conditions, "first="), hasStatistic: strings.Contains(e.conditions, "statistic=")}
			}
		}
	}
	if p.edition == 2 && p.statistic == accumulated {
		found.unit = cmp.Or(unitsOfSums[found.unit], found.unit)
	}
	return found
}

// codes spells a parameter in the ways that an entry may, the WMO's first.
func (p parameter) codes() []string {
	const lastTableOfWMO = 3
	switch {
	case p.edition == 2:
		code := fmt.Sprintf("%d.%d.%d", p.discipline, p.category, p.code)
		return []string{code, centreNames[p.centre] + ":" + code}
	case p.category <= lastTableOfWMO:
		return []string{strconv.Itoa(p.code)}
	case p.centre == ecmwf:
		return []string{fmt.Sprintf("%d.%d", p.category, p.code)}
	}
	return nil
}

// numbered names a parameter that is not a common one.
func (p parameter) numbered() name {
	short := fmt.Sprintf("p%d_%d_%d", p.discipline, p.category, p.code)
	place := fmt.Sprintf("discipline %d, category %d, number %d in GRIB 2's code table 4.2", p.discipline, p.category, p.code)
	if p.edition == 1 {
		short = fmt.Sprintf("p%d_%d", p.category, p.code)
		place = fmt.Sprintf("number %d in version %d of GRIB 1's code table 2", p.code, p.category)
	}
	return name{short: short, note: fmt.Sprintf("%s is not a common parameter, so it is named by its numbers and has no unit; "+
		"look up %s, the WMO's or the centre's own, or run ecCodes' grib_ls -p name,units", short, place)}
}

func (p parameter) meets(conditions []string) bool {
	own := map[string]float64{
		"firstKind": float64(p.firstKind), "secondKind": float64(p.secondKind), "first": p.first, "second": p.second,
		"statistic": float64(p.statistic), "period": p.period,
	}
	for _, condition := range conditions {
		key, text, _ := strings.Cut(condition, "=")
		if want, err := strconv.ParseFloat(text, 64); err != nil || own[key] != want {
			return false
		}
	}
	return true
}

// statisticWord names a statistic over time.
func statisticWord(code int) string {
	if word, ok := map[int]string{none: "", mean: "mean", accumulated: "accumulated", 2: "maximum", 3: "minimum", difference: "difference", 6: "std"}[code]; ok {
		return word
	}
	return fmt.Sprint("statistic ", code)
}
