package encode

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

func TestAScalarIsRefusedByTheWayThatWasAskedFor(t *testing.T) {
	scalar := &transforms.Dimension{Atom: mapping.R(1), Components: 1, Settings: mapping.Settings{As: []mapping.As{mapping.Streamline}}}
	_, err := New(Dimensions{{Atom: mapping.PX}, scalar}, nil, nil, Style{})
	if err == nil || !strings.Contains(err.Error(), "as: streamline needs 2 components") {
		t.Errorf("the error is %v", err)
	}
}

// A mapping's schema lists the ways of ranges first, and then those of selectors.
func TestEveryWayOfARangeHasARow(t *testing.T) {
	text, err := os.ReadFile("../../../docs/mapping.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	listed := regexp.MustCompile(`"color",[^\]]*`).Find(text)
	ofRanges, _, _ := strings.Cut(string(listed), `"slider"`)
	names := regexp.MustCompile(`\w+`).FindAllString(ofRanges, -1)
	for _, as := range names {
		if w := WayOf(mapping.As(as)); w.needs != (need{}) && WayOf(w.fallback).components > w.components {
			t.Errorf("%s falls back to %s, which needs more components", as, w.fallback)
		}
	}
	if len(names) != len(ways) {
		t.Errorf("the table has %d rows for %v", len(ways), names)
	}
}
