// Package request keeps account of what a user asked of a display, so that nothing is ignored in silence.
//
// A Ledger opens with every key that the user wrote. Each stage then takes the keys that it consumes, and
// refuses, with a reason, those that it was meant to and cannot. Notes reports all that nothing took.
//
// A stage usually takes all the keys of an owner that it uses, so a new key needs no work here: it counts
// as honoured where its atom shows, and is reported elsewhere. A key that needs more gets one call of Require.
package request

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"gopkg.in/yaml.v3"
)

// Section is a part of a mapping. The keys at its top level are of the zero Section.
type Section string

// The sections.
const (
	Map     Section = "map"
	Display Section = "display"
	At      Section = "at"
	Camera  Section = "camera"
)

// Owner is what a key was given to: an atom of the data under Map and At, and a display atom under Display.
type Owner struct {
	Section Section
	Name    string
}

// Atom is the Owner of a display atom's settings.
func Atom(a fmt.Stringer) Owner { return Owner{Display, a.String()} }

// Request is one key and its value.
type Request struct {
	Owner
	Key, Value string
}

// String spells the request as a flag does, without the value of a setting.
func (r Request) String() string {
	switch {
	case r.Section == At:
		return "--at " + r.Name
	case r.Key == "to":
		return r.Name + "=" + r.Value
	}
	return strings.TrimPrefix(cmp.Or(r.Name, string(r.Section))+"."+r.Key, ".")
}

// List gives the requests in a mapping's own YAML. A key that is set back to its default asks for nothing.
func List(written []byte) (all []Request) {
	var document yaml.Node
	if yaml.Unmarshal(written, &document) != nil || len(document.Content) == 0 {
		return nil
	}
	add := func(o Owner, key string, value *yaml.Node) {
		if value.Tag != "!!null" {
			all = append(all, Request{o, key, spell(value)})
		}
	}
	for name, section := range pairs(document.Content[0]) {
		switch s := Section(name); s {
		case Camera:
			for key, value := range pairs(section) {
				add(Owner{Section: s}, key, value)
			}
		case Map, Display, At:
			for owner, keys := range pairs(section) {
				o := Owner{s, strings.ReplaceAll(owner, "`", "")}
				if keys.Kind != yaml.MappingNode {
					add(o, "to", keys)
				}
				for key, value := range pairs(keys) {
					add(o, key, value)
				}
			}
		default:
			add(Owner{}, name, section)
		}
	}
	return all
}

func pairs(n *yaml.Node) iter.Seq2[string, *yaml.Node] {
	return func(yield func(string, *yaml.Node) bool) {
		for i := 0; n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
			if !yield(n.Content[i].Value, n.Content[i+1]) {
				return
			}
		}
	}
}

// spell writes a value briefly.
func spell(n *yaml.Node) string {
	const most = 12
	if n.Kind == yaml.ScalarNode {
		return n.Value
	}
	var items []string
	for _, item := range n.Content[:min(len(n.Content), most)] {
		items = append(items, spell(item))
	}
	if len(n.Content) > most {
		items = append(items, "…")
	}
	return "[" + strings.Join(items, ",") + "]"
}
