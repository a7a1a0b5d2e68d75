// Package reduce has the rules that make one number of many. Composites and the reductions of formulas
// both use it, so that they agree to the last digit of their definitions.
//
// A [Tally] applies one rule at each of a number of places, to values that come a block at a time:
//
//	t := reduce.New(reduce.Spec{Rule: reduce.Median}, places)
//	for t.Pending() {
//		for each block {
//			reduce.Add(t, values, reduce.To{Step: 1}) // value i goes to place i
//		}
//		t.EndPass()
//	}
//	results := t.Results()
//
// Most rules keep a few sums at each place, and need one pass. A percentile must see its values side by
// side, so it takes as many passes as it needs to be exact within its share of memory. Every rule skips
// MISSING, which is NaN. The order of the values matters to first, last and a program's own rule.
package reduce

import (
	"regexp"
	"slices"
	"strconv"
)

// Rule is the name of a rule, as users write it.
type Rule string

// The rules, beside the percentiles p0 to p100.
const (
	Mean   Rule = "mean"
	Sum    Rule = "sum"
	Min    Rule = "min"
	Max    Rule = "max"
	First  Rule = "first"
	Last   Rule = "last"
	Count  Rule = "count" // zero where no value came; every other rule is MISSING there
	Median Rule = "median"
	Std    Rule = "std"   // with n − 1, so MISSING for one value
	Sem    Rule = "sem"   // std / √n
	Slope  Rule = "slope" // by least squares; MISSING unless two positions differ
)

// Named lists the rules that are not spelt with a number.
var Named = []Rule{Mean, Sum, Min, Max, First, Last, Count, Median, Std, Sem, Slope}

// PercentilePattern matches the names of percentiles, such as p10 and p97.5.
const PercentilePattern = `^p(100|[1-9]?[0-9](\.[0-9]+)?)$`

var percentileName = regexp.MustCompile(PercentilePattern)

// Valid reports whether there is such a rule.
func (r Rule) Valid() bool { return slices.Contains(Named, r) || percentileName.MatchString(string(r)) }

// Percentile gives the rank, from 0 to 100, of a percentile or the median.
func (r Rule) Percentile() (rank float64, ok bool) {
	if r == Median {
		return 50, true
	}
	if slices.Contains(Named, r) || !r.Valid() {
		return 0, false
	}
	rank, err := strconv.ParseFloat(string(r[1:]), 64)
	return rank, err == nil
}

// Weighs reports whether weights bear on the rule.
func (r Rule) Weighs() bool { return r == Mean || r == Sum }

// Picks reports whether the result is always one of the values, so that the rule suits categories, and a
// value that comes twice changes nothing.
func (r Rule) Picks() bool { return r == Min || r == Max || r == First || r == Last }

// Spec is a rule, with what it needs to know of its values.
type Spec struct {
	Rule Rule
	// Custom, if set, is a program's own rule. It gets all the values at one place, at least one.
	Custom func([]float64) float64
	// Weighted makes To.With the values' weights, in a rule that Weighs.
	Weighted bool
	// Turn is a full circle, such as 360, if the values are compass directions. Their mean is then that of
	// their unit vectors, from 0 up to Turn, and MISSING if those cancel.
	Turn float64
	// Depth, if it is known, bounds the number of values at any one place. It saves a percentile one pass.
	Depth int
	// Room is how many values a percentile may hold at once. Zero means a share of the memory budget.
	Room int
}

// Bytes tells how much memory a tally takes for each place, beside the values that a percentile holds.
func (s Spec) Bytes() int {
	switch s.Rule {
	case Min, Max, First, Last:
		return 8
	case Mean, Sum, Count:
		return 16
	case Slope:
		return 56
	}
	return 32
}
