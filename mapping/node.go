package mapping

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
)

// decoder knows where the nodes of one file, or one flag, came from.
type decoder struct {
	path, dir string
	lines     []string
	fixed     *diag.Pos // of every node, for a flag
	key       string    // whose value is being read
	report    *diag.Report
}

func (d *decoder) pos(n *yaml.Node) diag.Pos {
	if d.fixed != nil {
		return *d.fixed
	}
	pos := diag.Pos{File: d.path, Line: n.Line, Col: n.Column, Width: utf8.RuneCountInString(n.Value)}
	if n.Style&(yaml.DoubleQuotedStyle|yaml.SingleQuotedStyle) != 0 {
		pos.Width += 2
	}
	if n.Line >= 1 && n.Line <= len(d.lines) {
		pos.Text = d.lines[n.Line-1]
	}
	return pos
}

func (d *decoder) expected(n *yaml.Node, wanted string) *diag.Error {
	found := fmt.Sprintf("%.60q", n.Value)
	switch {
	case n.Kind == yaml.SequenceNode:
		found = "a list of " + strconv.Itoa(len(n.Content))
	case n.Kind == yaml.MappingNode:
		found = "keys and values"
	case isNull(n):
		found = "nothing"
	}
	return diag.Errorf(d.pos(n), "%s needs %s, not %s", d.key, wanted, found)
}

// document parses one YAML document into a tree without aliases. An empty one is null.
func (d *decoder) document(source []byte) (*yaml.Node, *diag.Error) {
	if json.Valid(source) {
		source = escapes.ReplaceAllFunc(source, joinSurrogates)
	}
	root := nullNode()
	for stream := yaml.NewDecoder(bytes.NewReader(source)); ; {
		var doc yaml.Node
		switch err := stream.Decode(&doc); {
		case errors.Is(err, io.EOF):
			budget := maxNodes
			return root, d.expand(root, 0, &budget)
		case err != nil:
			return nil, d.syntaxError(err)
		case len(doc.Content) == 0 || isNull(doc.Content[0]):
		case !isNull(root):
			return nil, diag.Errorf(d.pos(doc.Content[0]), "a second YAML document starts here").Fix(`remove the "---" line, or use two files`)
		default:
			root = doc.Content[0]
		}
	}
}

// escapes finds JSON's surrogate pairs, which YAML lacks. It matches doubled backslashes to step over them.
var escapes = regexp.MustCompile(`(?i)\\\\|\\ud[89ab]..\\ud[c-f]..`)

func joinSurrogates(escape []byte) []byte {
	var pair string
	if len(escape) == 2 || json.Unmarshal(fmt.Appendf(nil, `"%s"`, escape), &pair) != nil {
		return escape
	}
	return []byte(pair)
}

var placedError = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

func (d *decoder) syntaxError(err error) *diag.Error {
	line := 1
	cause := err.Error()
	if match := placedError.FindStringSubmatch(cause); match != nil {
		line, _ = strconv.Atoi(match[1])
		cause = cause[len(match[0]):]
	}
	pos := d.pos(&yaml.Node{Line: max(1, line)})
	e := diag.Errorf(pos, "this is not valid YAML: %s", cause)
	switch {
	case strings.Contains(pos.Text, "\t") || strings.Contains(cause, "tab"):
		return e.Fix("indent with spaces, not tabs")
	case strings.HasPrefix(pos.Text, "```"):
		return e.Fix("remove the lines of backquotes, which are Markdown")
	case slices.ContainsFunc(d.lines, func(line string) bool { return strings.Contains(line, "\u00a0") }):
		return e.Fix("the file has no-break spaces, as text from a web page may; replace them with plain ones")
	}
	return e.Fix("from here on, check the indentation and the brackets, and put quotation marks round text that has #, @, ` or a colon")
}

// expand replaces each alias under n by what it names. The budget bounds the tree as its reader will see it.
func (d *decoder) expand(n *yaml.Node, depth int, budget *int) *diag.Error {
	*budget--
	if *budget < 0 || depth > maxDepth {
		return diag.Errorf(d.pos(n), "with its aliases expanded, the mapping passes the limit of %d values or %d levels", maxNodes, maxDepth).
			Fix("use fewer aliases and shorter lists, and no alias inside what it names")
	}
	for i, child := range n.Content {
		if child.Kind == yaml.AliasNode {
			n.Content[i] = child.Alias
		}
		if err := d.expand(n.Content[i], depth+1, budget); err != nil {
			return err
		}
	}
	return nil
}

type pair struct{ key, value *yaml.Node }

// pairs lists the entries of a YAML map, and those that "<<" brings in. Null has none.
func (d *decoder) pairs(n *yaml.Node, what, example string) []pair {
	if n.Kind != yaml.MappingNode {
		if !isNull(n) {
			d.key = what
			d.report.Add(d.expected(n, "keys and values").Fix("write it like %s, with a space after each colon", example))
		}
		return nil
	}
	var own, merged []pair
	seen := map[string]bool{}
	for p := range slices.Chunk(n.Content, 2) {
		switch key, value := p[0], p[1]; {
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			for _, from := range value.Content {
				merged = append(merged, d.pairs(from, what, example)...)
			}
		case key.Tag == "!!merge":
			merged = append(merged, d.pairs(value, what, example)...)
		case key.Kind != yaml.ScalarNode:
			d.report.Add(diag.Errorf(d.pos(key), "a key must be a name").Fix("put it in quotation marks"))
		case seen[key.Value]:
			d.report.Add(diag.Errorf(d.pos(key), "%q is given twice", key.Value).Fix("remove one of the two, or join them"))
		default:
			seen[key.Value] = true
			own = append(own, pair{key, value})
		}
	}
	for _, p := range merged {
		if !seen[p.key.Value] {
			seen[p.key.Value] = true
			own = append(own, p)
		}
	}
	if len(own) > maxKeys {
		d.report.Add(diag.Errorf(d.pos(n), "%s has more than %d keys, which is the limit", what, maxKeys).Fix("leave out the atoms that are not shown"))
		return nil
	}
	return own
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

func nullNode() *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Value: "null"} }

func plainNode(value string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: value} }

// textNode is quoted wherever it would not read back as the same text.
func textNode(value string) *yaml.Node {
	n := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: strings.ToValidUTF8(value, "\ufffd")}
	if value == "<<" || strings.ContainsFunc(value, func(r rune) bool { return !strconv.IsPrint(r) }) {
		n.Style = yaml.DoubleQuotedStyle
	}
	return n
}

func mapNode(style yaml.Style) *yaml.Node { return &yaml.Node{Kind: yaml.MappingNode, Style: style} }

func put(n *yaml.Node, key string, value *yaml.Node) {
	n.Content = append(n.Content, textNode(key), value)
}
