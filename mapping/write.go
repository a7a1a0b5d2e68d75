package mapping

import (
	"bytes"
	"maps"
	"slices"

	"gopkg.in/yaml.v3"
)

// YAML writes the mapping as a file that Parse reads back. Data paths are written as they stand, so make
// them relative to where the file will be. A Go program's own composite rule is left out.
func (m *Mapping) YAML() []byte {
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	if err := encoder.Encode(m.node()); err != nil {
		panic(err) // the nodes are our own, and a buffer takes every write
	}
	return out.Bytes()
}

func (m *Mapping) node() *yaml.Node {
	root := mapNode(0)
	if m == nil {
		return root
	}
	section := func(name string, n *yaml.Node) {
		if len(n.Content) > 0 {
			put(root, name, n)
		}
	}
	dataKeys.write(root, m, m.given)
	viewKeys.write(root, m, m.given)

	entries, display, at, camera := mapNode(0), mapNode(0), mapNode(0), mapNode(yaml.FlowStyle)
	for _, e := range m.Entries {
		put(entries, e.key(), e.node())
	}
	for _, atom := range slices.SortedFunc(maps.Keys(m.Display), Atom.Compare) {
		settings := mapNode(yaml.FlowStyle)
		m.Display[atom].write(settings)
		if len(settings.Content) > 0 {
			put(display, atom.String(), settings)
		}
	}
	for _, choice := range m.At {
		put(at, quotedIfNeeded(choice.Name), stateNode(choice.State))
	}
	cameraKeys.write(camera, &m.Camera, m.eye)
	section("define", m.definitionsNode())
	section("map", entries)
	section("display", display)
	section("at", at)
	section("camera", camera)

	pictureKeys.write(root, m, m.given)
	views := &yaml.Node{Kind: yaml.SequenceNode}
	for _, v := range m.Views {
		view := v.Mapping.node()
		insetKeys.write(view, &v, nil)
		views.Content = append(views.Content, view)
	}
	section("views", views)
	return root
}

func (e Entry) node() *yaml.Node {
	n := mapNode(yaml.FlowStyle)
	entryKeys.write(n, &e, e.given)
	e.waiting.write(n)
	if len(n.Content) == 2 && n.Content[0].Value == "to" {
		return n.Content[1]
	}
	return n
}

func (s *Settings) write(n *yaml.Node) {
	if s != nil {
		settingKeys.write(n, s, s.Pos)
	}
}

func stateNode(state string) *yaml.Node {
	if _, ok := parseNumber(state); ok {
		return plainNode(state)
	}
	return textNode(state)
}
