package natural

import (
	"slices"
	"strings"
	"testing"
)

func TestSort(t *testing.T) {
	for _, sorted := range []string{
		"run run-1 run02 run2 run2b run10 run99999999999999999999999999 runs",
		"Jan february MAR Dec",
		"Monday Tue Sunday",
		"Apr Jan other",
	} {
		texts := strings.Fields(sorted)
		slices.Reverse(texts)
		Sort(texts)
		if got := strings.Join(texts, " "); got != sorted {
			t.Errorf("got %s, want %s", got, sorted)
		}
	}
}
