package mapping

import (
	"bytes"
	"encoding/json"
	"flag"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/mistakes"
)

var update = flag.Bool("update", false, "rewrite docs/mapping.schema.json")

func properties[T any](t table[T], keep func(key[T]) bool) schema {
	all := schema{}
	for _, k := range t {
		if keep == nil || keep(k) {
			all[k.name] = described(k.doc, k.schema)
		}
	}
	return all
}

func described(doc string, s schema) schema {
	s = maps.Clone(s)
	s["description"] = doc
	return s
}

func object(parts ...schema) schema {
	all := schema{}
	for _, part := range parts {
		maps.Copy(all, part)
	}
	return schema{"type": "object", "properties": all, "additionalProperties": false}
}

func reference(name string) schema { return schema{"$ref": "#/definitions/" + name} }

func settingsSchema(kind Kind, axes int) schema {
	all := properties(settingKeys, func(k key[Settings]) bool { return slices.Contains(k.on, kind) })
	if ways := map[Kind][]As{Selector: selectorAs, Range: rangeAs}[kind]; ways != nil {
		all["as"] = described(settingKeys.find("as").doc, several(oneOf(ways...), len(ways)).schema)
	}
	for _, name := range perAxis {
		if k := settingKeys.find(name); axes > 1 {
			all[name] = described(k.doc, anyOf(k.schema, schema{"type": "array", "items": k.schema, "minItems": 2, "maxItems": axes}))
		}
	}
	return object(all)
}

func mappingSchema() schema {
	each := func(s schema) schema { return schema{"type": "object", "additionalProperties": s} }
	definitions := schema{
		"define": described("Names, and the formulas that compute them from the data.", each(text.schema)),
		"map": described("Application atoms, and the display atoms that they go to.",
			each(anyOf(target.schema, object(properties(settingKeys, nil), properties(entryKeys, nil))))),
		"display": described("The settings of display atoms.", schema{"type": "object", "additionalProperties": false, "patternProperties": schema{
			"^P[XYZ]$": settingsSchema(Space, 1), "^P(XY|XZ|YZ|3)$": settingsSchema(Space, 3), "^T$": settingsSchema(Time, 0),
			"^S[1-9][0-9]*$": settingsSchema(Selector, 0), `^R[1-9][0-9]*(\.[xyz])?$`: settingsSchema(Range, 0), "^TWO$": settingsSchema(Member, 0),
		}}),
		"at":     described("The selected states, by application atom or display atom.", each(chosenState.schema)),
		"camera": described("The eye of a 3-D display.", object(properties(cameraKeys, nil))),
	}
	shared := properties(viewKeys, nil)
	for _, name := range sections {
		shared[name] = reference(name)
	}
	root := object(shared, properties(dataKeys, nil), properties(pictureKeys, nil), schema{
		"views": described("Several displays of the same data. Each adds to the enclosing mapping.",
			schema{"type": "array", "maxItems": maxViews, "items": object(shared, properties(insetKeys, nil))}),
	})
	maps.Copy(root, schema{"$schema": "http://json-schema.org/draft-07/schema#", "title": "avid mapping", "definitions": definitions})
	return root
}

func TestSchemaIsCurrent(t *testing.T) {
	const path = "../docs/mapping.schema.json"
	want, err := json.MarshalIndent(mappingSchema(), "", " ")
	if err != nil {
		t.Fatal(err)
	}
	want = append(want, '\n')
	if *update {
		if err := os.WriteFile(path, want, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want) {
		t.Errorf("%s is stale (%v); run go test ./mapping -update", path, err)
	}
}

// Each key's example is offered as a remedy, so it must work, change the mapping, and survive writing.
func TestEveryKey(t *testing.T) {
	var flags []string
	add := func(owner string, a about) { flags = append(flags, owner+a.name+"="+a.example) }
	for _, k := range settingKeys {
		add(Atom{Kind: k.on[0], N: 1}.String()+".", k.about)
	}
	for _, k := range entryKeys {
		add("v.", k.about)
	}
	for _, k := range cameraKeys {
		add("camera.", k.about)
	}
	for _, k := range slices.Concat(dataKeys, viewKeys, pictureKeys) {
		add("", k.about)
	}
	for _, flag := range flags {
		m := &Mapping{}
		if err := m.Set(flag); err != nil {
			t.Fatal(err)
		}
		written := string(m.YAML())
		if again := string(mustParse(t, written).Clone().YAML()); written == "{}\n" || strings.Contains(written, "null") || again != written {
			t.Errorf("%s is written as %q, then as %q", flag, written, again)
		}
	}
}

func TestManual(t *testing.T) {
	const page = "../docs/mapping.md"
	for _, example := range mistakes.Examples(t, page, "yaml") {
		mustParse(t, example)
	}
	manual, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range slices.Concat(settingKeys.names(), entryKeys.names(), cameraKeys.names(), dataKeys.names(), viewKeys.names(), pictureKeys.names(), insetKeys.names()) {
		if !bytes.Contains(manual, []byte("`"+name+"`")) {
			t.Errorf("%s does not mention %s", page, name)
		}
	}
}
