package catalog

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/mapping"
)

// DescribeWorlds says what each of a mapping's worlds does. It needs no data.
func DescribeWorlds(worlds []mapping.World) (sentences []string) {
	for i, w := range worlds {
		var names, counts []string
		for _, name := range w.Axes {
			names = append(names, name.Text)
		}
		for _, n := range w.Grid {
			counts = append(counts, strconv.Itoa(n))
		}
		held := "the next world"
		if i == len(worlds)-1 {
			held = "the display"
		}
		where := "at the selected state"
		switch {
		case len(w.Copies) == 1:
			where = "at one place"
		case len(w.Copies) > 1:
			where = fmt.Sprintf("at %d places", len(w.Copies))
		case !slices.ContainsFunc(w.Grid, func(n int) bool { return n > 1 }):
		case len(w.Grid) == 1:
			where = "on a grid of " + counts[0] + " along each axis"
		default:
			where = "on a grid of " + strings.Join(counts, " by ")
		}
		sentences = append(sentences, fmt.Sprintf("The place of %s sets %s; it stands %s.", held, diag.List(names), where))
	}
	return sentences
}

// Derived tells in plain words how an object, and each defined atom in it, is computed.
func (r *Resolved) Derived(o *data.Object) []string {
	names := []string{o.Name}
	for _, a := range infer.AtomsOf(o.Type) {
		names = append(names, a.Name)
	}
	return r.library.Tell(names...)
}
