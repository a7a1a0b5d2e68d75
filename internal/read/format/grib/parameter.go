package grib

// The names and units of parameters.

import (
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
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

// name is a parameter's entry in ecCodes' tables.
type name struct {
	short, caption, unit string
	// These tell that the name is that of one level, or of one statistic, alone.
	hasLevel, hasStatistic, hasConstituent bool
}

// packedTable is made by generate/parameters.py from the definitions of ECMWF's ecCodes (Apache License 2.0).
// A line has a key, its further conditions, a short name, a caption and a unit, between tabs.
//
//go:embed parameters.tsv.gz
var packedTable []byte

var table = sync.OnceValue(func() map[string][]string {
	r, err := gzip.NewReader(bytes.NewReader(packedTable))
	if err != nil {
		panic(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		panic(err)
	}
	entries := map[string][]string{}
	for line := range strings.Lines(string(text)) {
		key, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		entries[key] = append(entries[key], rest)
	}
	return entries
})

// name finds the entry with the most conditions that all hold, in the centre's own table or the WMO's. The later wins a tie.
func (p parameter) name() name {
	if p.edition == 2 && p.centre == ecmwf && p.discipline == 192 { // it stands for a table of edition 1
		p.edition, p.discipline = 1, 0
	}
	found := name{short: fmt.Sprintf("p%d_%d_%d", p.discipline, p.category, p.code)}
	if p.edition == 1 {
		found.short = fmt.Sprintf("p%d_%d", p.category, p.code)
	}
	most := 0
	for _, centre := range []int{0, p.centre} {
		for _, entry := range table()[fmt.Sprint(p.edition, centre, p.discipline, p.category, p.code)] {
			parts := strings.Split(entry, "\t")
			if conditions := strings.Fields(parts[0]); len(conditions) >= most && p.meets(conditions) {
				most = len(conditions)
				has := func(key string) bool { return strings.Contains(" "+parts[0], " "+key+"=") }
				found = name{parts[1], parts[2], parts[3], has("first"), has("statistic"), has("constituent")}
			}
		}
	}
	return found
}

func (p parameter) meets(conditions []string) bool {
	own := map[string]float64{
		"firstKind": float64(p.firstKind), "secondKind": float64(p.secondKind), "first": p.first, "second": p.second,
		"statistic": float64(p.statistic), "period": p.period, "constituent": float64(p.constituent),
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
