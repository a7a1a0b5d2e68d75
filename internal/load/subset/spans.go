package subset

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/typelang"
)

// Spans says how far some atoms of an object run, of those that are quick to read, so that the user can mend a condition.
func Spans(o *data.Object, names []string) (sentences []string) {
	var walk func(t *typelang.Type, n *data.Node)
	walk = func(t *typelang.Type, n *data.Node) {
		for i, f := range n.Fields {
			if name := t.Atom.Name; slices.Contains(names, name) && f.Labels == nil && samples(f) <= mostEvaluated {
				if len(n.Fields) > 1 {
					name += "." + "xyz"[i:i+1]
				}
				sentences = append(sentences, name+" "+spanOf(f))
			}
		}
		for i, elem := range t.Elems {
			walk(elem, n.Elems[i])
		}
		if t.IsArray() {
			walk(t.Range, n.Range)
		}
	}
	walk(o.Type, o.Root)
	return slices.Compact(sentences)
}

func spanOf(f data.Field) string {
	low, high := math.Inf(1), math.Inf(-1)
	err := eachBlock(f, func(values []float64) bool {
		for _, v := range values {
			if !math.IsNaN(v) {
				low, high = min(low, v), max(high, v)
			}
		}
		return true
	})
	switch {
	case err != nil || low > high:
		return "has no values"
	case f.Calendar != "":
		return fmt.Sprintf("runs from %q to %q", calendar.Format(f.Calendar, low), calendar.Format(f.Calendar, high))
	}
	return strings.TrimSpace(fmt.Sprintf("runs from %.6g to %.6g %s", low, high, units.Pretty(f.Unit)))
}
