// Package columns tells which columns of a table could be domains: which tell its rows apart, run in order,
// or lie on a lattice.
package columns

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

// Groups divides a table's rows by their values in some columns.
type Groups struct {
	of    []int32 // each row's group, or -1 if it lacks one of the values
	Count int
	Rows  int // that are in a group
}

// Whole is one group of all the rows.
func Whole(rows int) Groups { return Groups{make([]int32, rows), min(rows, 1), rows} }

// By divides the groups further.
func (g Groups) By(columns ...[]float64) Groups {
	for _, values := range columns {
		g = g.divide(values)
	}
	return g
}

func (g Groups) divide(values []float64) Groups {
	type key struct{ group, value uint64 }
	finer := Groups{of: make([]int32, len(g.of))}
	known := map[key]int32{}
	for row, group := range g.of {
		if group < 0 || math.IsNaN(values[row]) {
			finer.of[row] = -1
			continue
		}
		k := key{uint64(group), math.Float64bits(values[row] + 0)} // adding zero makes -0 the same as 0
		id, seen := known[k]
		if !seen {
			id = int32(len(known))
			known[k] = id
		}
		finer.of[row] = id
		finer.Rows++
	}
	finer.Count = len(known)
	return finer
}

// Single reports whether no group has two rows.
func (g Groups) Single() bool { return g.Count == g.Rows }

// Ordered reports whether the values ascend strictly in every group, or descend in every group, and
// most groups have several.
func (g Groups) Ordered(values []float64) bool {
	last := slices.Repeat([]float64{math.NaN()}, g.Count)
	rises, falls := 0, 0
	for row, group := range g.of {
		if group < 0 || math.IsNaN(values[row]) {
			continue
		}
		switch v := values[row]; {
		case v == last[group]:
			return false
		case v > last[group]:
			rises++
		case v < last[group]:
			falls++
		}
		last[group] = values[row]
		if rises > 0 && falls > 0 {
			return false
		}
	}
	return rises+falls >= max(g.Count, 1)
}

// Series reports whether values are the states of a curve in each group: in order or, for times, merely distinct.
func (g Groups) Series(values []float64, times bool) bool {
	return g.Ordered(values) || times && g.Rows >= 2*g.Count && g.By(values).Single()
}

// Lattice reports whether x and y take each pair of their values at most once in a group, and at
// least the fraction fill of all the pairs.
func (g Groups) Lattice(x, y []float64, fill float64) bool {
	all := Whole(len(x))
	most := g.Rows * 3 / 4 / max(g.Count, 1) // places that share no line are no grid, however often they recur
	across := all.By(x).Count
	if across < 2 || across > most {
		return false
	}
	up := all.By(y).Count
	return up >= 2 && up <= most && fill*float64(across)*float64(up)*float64(g.Count) <= float64(g.Rows) && g.By(x, y).Single()
}

// Words splits a name at punctuation and where its case rises, and gives the words in lower case.
func Words(name string) []string {
	var b strings.Builder
	last := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(last) {
			b.WriteByte(' ')
		}
		b.WriteRune(unicode.ToLower(r))
		last = r
	}
	return strings.FieldsFunc(b.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// HasWord reports whether one of a name's words is among those given.
func HasWord(name string, words ...string) bool {
	return slices.ContainsFunc(Words(name), func(w string) bool { return slices.Contains(words, w) })
}

// NamesTime reports whether a name is one that people give to time.
func NamesTime(name string) bool {
	words := Words(name[strings.LastIndexByte(name, '/')+1:])
	if len(words) == 0 || name == "T" || words[0] == "t" && len(words) > 2 {
		return false
	}
	if words[0] == "t" { // alone, or with a unit; t_max is a temperature
		return name[0] != 'T' && (len(words) == 1 || slices.Contains([]string{"s", "ms", "sec", "min", "h"}, words[1]) && !strings.Contains(name, "_min"))
	}
	return slices.Contains([]string{"time", "times", "date", "datetime", "timestamp", "year", "yr", "month", "week", "day", "hour", "epoch", "step", "frame"}, words[0])
}

// NamesCode reports whether a name is one that people give to identifiers and flags.
func NamesCode(name string) bool {
	words := Words(name)
	return len(words) > 0 && slices.Contains([]string{"id", "ids", "code", "zip", "fips", "flag", "flags", "qc", "class", "label", "cluster", "group", "type",
		"parent", "rep", "replicate", "subject"}, words[len(words)-1])
}
