package mapping

// The values that say how samples are pooled.

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream/reduce"
)

var rule = codec[Rule]{
	read: func(d *decoder, n *yaml.Node) (Rule, *diag.Error) {
		if name := strings.ToLower(n.Value); reduce.Rule(name).Valid() {
			return Rule(name), nil
		}
		named := texts(reduce.Named)
		e := d.expected(n, "one of "+diag.List(append(named, "p0 to p100")))
		if near := diag.Nearest(n.Value, named); near != "" {
			e = e.Suggest(n.Value, []string{near})
		}
		return "", e
	},
	write:  func(r Rule) *yaml.Node { return textNode(string(r)) },
	schema: anyOf(schema{"enum": reduce.Named}, schema{"type": "string", "pattern": reduce.PercentilePattern}),
}
