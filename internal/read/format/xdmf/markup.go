package xdmf

// The markup, and the paths by which one element stands for another.

import (
	"encoding/xml"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

type node struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []*node    `xml:",any"`
	Text       string     `xml:",chardata"`
}

func parse(content *block.Content) (*node, error) {
	decoder := xml.NewDecoder(content.Reader(0))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	root := &node{}
	if err := decoder.Decode(root); err != nil {
		return nil, source.Damaged(content.Path, "it is cut short, or is not XML: %v", err)
	}
	return root, nil
}

func (n *node) is(name string) bool { return n.XMLName.Local == name }

// get gives the first of some attributes that it has.
func (n *node) get(names ...string) string {
	for _, name := range names {
		if i := slices.IndexFunc(n.Attributes, func(a xml.Attr) bool { return strings.EqualFold(a.Name.Local, name) }); i >= 0 {
			return strings.TrimSpace(n.Attributes[i].Value)
		}
	}
	return ""
}

// word is get for a keyword, in lower case.
func (n *node) word(names ...string) string { return strings.ToLower(n.get(names...)) }

// children gives those of a name, with what includes and references stand for in their place.
func (r *reader) children(n *node, name string) (found []*node) {
	for _, c := range n.Children {
		meant := []*node{c}
		for hops := 0; len(meant) == 1 && r.pathOf(meant[0]) != ""; hops++ {
			path := r.pathOf(meant[0])
			meant = r.find(path)
			if meant == nil || hops > deepest {
				r.fail("it refers to %.80q, which is not there", path)
				return nil
			}
		}
		for _, m := range meant {
			if m.is(name) {
				found = append(found, m)
			}
		}
	}
	return found
}

// child gives the first of the children. It is empty if there is none.
func (r *reader) child(n *node, name string) *node { return append(r.children(n, name), &node{})[0] }

// pathOf gives the path of what an element stands for, if anything.
func (r *reader) pathOf(n *node) string {
	switch reference := n.get("Reference"); {
	case n.is("include") && n.get("href") != "":
		r.refuse("an XDMF file that includes another")
		return ""
	case n.is("include"):
		return strings.TrimSuffix(strings.TrimPrefix(n.get("xpointer"), "xpointer("), ")")
	case strings.EqualFold(reference, "XML"):
		return strings.TrimSpace(n.Text)
	default:
		return reference
	}
}

var (
	pathStep  = regexp.MustCompile(`(//?)([\w*]+)((?:\[[^\]]*\])*)`)
	predicate = regexp.MustCompile(`\[\s*(?:(\d+)|@(\w+)\s*=\s*["']([^"']*)["']|([^\]]*?))\s*\]`)
	wordsOf   = regexp.MustCompile(`\w+`)
)

// find follows an XPath of names, places, attributes and self::, or the numbers of element(/1/2).
func (r *reader) find(path string) []*node {
	if found, ok := r.paths[path]; ok {
		return found
	}
	at := []*node{{Children: []*node{r.root}}}
	for _, step := range pathStep.FindAllStringSubmatch(path, deepest) {
		name, tests := step[2], step[3]
		if _, err := strconv.Atoi(name); err == nil {
			name, tests = "*", "["+name+"]"
		}
		predicates := predicate.FindAllStringSubmatch(tests, deepest)
		var next []*node
		met := map[*node]bool{}
		for len(at) > 0 {
			n := at[0]
			at = at[1:]
			if met[n] {
				continue
			}
			met[n] = true
			next = append(next, matching(n.Children, name, predicates)...)
			if step[1] == "//" {
				at = append(at, n.Children...)
			}
		}
		at = next
	}
	r.paths[path] = at
	return at
}

func matching(nodes []*node, name string, predicates [][]string) []*node {
	nodes = slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return name != "*" && !n.is(name) })
	for _, p := range predicates {
		if place, err := strconv.Atoi(p[1]); err == nil {
			nodes = nodes[min(max(place-1, 0), len(nodes)):min(place, len(nodes))]
			continue
		}
		nodes = slices.DeleteFunc(nodes, func(n *node) bool {
			if p[2] != "" {
				return n.get(p[2]) != p[3]
			}
			return !slices.ContainsFunc(wordsOf.FindAllString(p[4], -1), n.is)
		})
	}
	return nodes
}
