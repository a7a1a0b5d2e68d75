package mapping

import (
	"fmt"
	"strings"
	"testing"
)

func TestSpreadsAndBinsAreReadAndWrittenBack(t *testing.T) {
	for setting, want := range map[string]string{
		"spread: std":                      "[± std]",
		"spread: [p2.5, P97.5]":            "[p2.5 to p97.5]",
		"spread: [sem, std]":               "[± sem ± std]",
		"spread: [[p25, p75], [min, max]]": "[p25 to p75 min to max]",
		"spread: [std, [min, max]]":        "[± std min to max]",
		"every: 10 years":                  "[]10 years",
		"every: 0.25":                      "[]0.25",
		"spread: median":                   "std, sem or a pair of rules",
		"spread: [min, std]":               "on the scale of the values",
		"spread: [p25, p101]":              "p0 to p100",
		"every: 0":                         "a width above 0",
		"every: fortnight":                 "such as 10 years",
	} {
		m, err := Parse("m.yaml", []byte("map: {v: {"+setting+"}}"))
		if err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%s: %v", setting, err)
			}
			continue
		}
		back, err := Parse("back.yaml", m.YAML())
		if err != nil {
			t.Fatal(err)
		}
		if e := back.Entries[0]; fmt.Sprint(e.Spread)+e.Every != want {
			t.Errorf("%s comes back as %v %s", setting, e.Spread, e.Every)
		}
	}
}
