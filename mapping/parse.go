package mapping

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
	textfile "github.com/avid/avid/internal/base/textfile"
)

// sections are the keys that hold further keys.
var sections = []string{"define", "map", "display", "at", "camera"}

// Load reads a YAML or JSON file.
func Load(path string) (*Mapping, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > maxBytes {
		return nil, tooLong(path)
	}
	source, _, err := textfile.ReadFile(path, "")
	if err != nil {
		return nil, err
	}
	return Parse(path, source)
}

// Parse reads YAML or JSON, however it is encoded. The path labels errors, and data paths are relative
// to its folder. The error lists every mistake found. Check finds those that depend on the atoms.
func Parse(path string, source []byte) (*Mapping, error) {
	if len(source) > maxBytes {
		return nil, tooLong(path)
	}
	decoded, err := textfile.Decode(path, source, "")
	if err != nil {
		return nil, err
	}
	d := &decoder{path: path, dir: filepath.Dir(path), lines: strings.Split(string(decoded), "\n"), report: &diag.Report{}}
	root, bad := d.document(decoded)
	if bad != nil {
		return nil, bad
	}
	m := &Mapping{}
	for _, p := range d.pairs(root, "a mapping file", "map: {x: PX, y: PY}") {
		d.top(m, p)
	}
	if err := d.report.Err(); err != nil {
		return nil, err
	}
	m.settle()
	return m, nil
}

func tooLong(path string) error {
	return diag.Errorf(diag.Pos{File: path}, "the file is larger than %d MB, the limit for a mapping", maxBytes>>20).
		Fix("check that it is a mapping and not data; give long lists of states as a count")
}

func (d *decoder) top(m *Mapping, p pair) {
	switch {
	case p.key.Value == "views":
		d.views(m, p.value)
	case d.shared(m, p), take(d, dataKeys, p, m, &m.given), take(d, pictureKeys, p, m, &m.given):
	default:
		d.unknown(p.key, "", dataKeys.names(), viewKeys.names(), sections, pictureKeys.names(), []string{"views"})
	}
}

// shared reads a key that both a mapping and a view have, and reports whether it was one.
func (d *decoder) shared(m *Mapping, p pair) bool {
	switch p.key.Value {
	case "define":
		d.definitions(m, p.value)
	case "map":
		for _, entry := range d.pairs(p.value, "map", "map: {time: T, height: PY}") {
			m.Entries = append(m.Entries, d.entry(entry))
		}
	case "display":
		d.display(m, p.value)
	case "at":
		for _, choice := range d.pairs(p.value, "at", `at: {level: 850, time: "@5"}`) {
			m.choose(d.choice(choice))
		}
	case "camera":
		for _, setting := range d.pairs(p.value, "camera", "camera: {azimuth: 30}") {
			if !take(d, cameraKeys, setting, &m.Camera, &m.eye) {
				d.unknown(setting.key, " for the camera", cameraKeys.names())
			}
		}
	default:
		return take(d, viewKeys, p, m, &m.given)
	}
	return true
}

// take reads a key if it is in the table, and reports whether it was.
func take[T any](d *decoder, t table[T], p pair, into *T, given *places) bool {
	k := t.find(p.key.Value)
	if k != nil {
		k.decode(d, d.pos(p.key), p.value, into, given)
	}
	return k != nil
}

func (d *decoder) unknown(key *yaml.Node, where string, known ...[]string) {
	if d.report.Full() {
		return
	}
	e := diag.Errorf(d.pos(key), "no key named %q%s", key.Value, where).Suggest(key.Value, slices.Concat(known...))
	_, isAtom := ParseAtom(key.Value)
	switch {
	case isAtom:
		e = e.Fix("the settings of %s go under display:, indented", key.Value)
	case strings.Contains(key.Value, ":"):
		e = e.Fix("put a space after the colon")
	case earthKeys.find(key.Value) != nil:
		e = e.Fix("it is a setting of a map's axes: write display: {PXY: {%s: …}}, or --set PXY.%[1]s=…", key.Value)
	case settingKeys.find(key.Value) != nil:
		e = e.Fix("it is a setting of a display atom: write display: {R1: {%s: …}}, or --set R1.%[1]s=…", key.Value)
	case entryKeys.find(key.Value) != nil:
		e = e.Fix("it is a setting of a mapped atom: write map: {NAME: {%s: …}}, or --set NAME.%[1]s=…", key.Value)
	}
	d.report.Add(e)
}

func (d *decoder) entry(p pair) Entry {
	e := parseEntryName(p.key.Value)
	e.Pos = d.pos(p.key)
	settings := []pair{{&yaml.Node{Value: "to", Line: p.key.Line, Column: p.key.Column}, p.value}}
	if p.value.Kind == yaml.MappingNode {
		settings = d.pairs(p.value, p.key.Value, "{to: R1, unit: degC}")
	}
	for _, setting := range settings {
		switch {
		case setting.key.Value == "to" && isNull(setting.value):
			e.None = true
		case take(d, entryKeys, setting, &e, &e.given):
		case settingKeys.find(setting.key.Value) == nil:
			d.unknown(setting.key, " for a mapped atom", entryKeys.names(), settingKeys.names())
		default:
			if e.waiting == nil {
				e.waiting = &Settings{}
			}
			take(d, settingKeys, setting, e.waiting, &e.waiting.Pos)
		}
	}
	return e
}

// display reads the axes' own settings last, so that they win over lists given to PXY or P3.
func (d *decoder) display(m *Mapping, n *yaml.Node) {
	pairs := d.pairs(n, "display", "display: {R1: {as: contour}}")
	slices.SortStableFunc(pairs, func(a, b pair) int {
		first, _ := ParseAtom(a.key.Value)
		second, _ := ParseAtom(b.key.Value)
		return len(second.Axes()) - len(first.Axes())
	})
	for _, p := range pairs {
		atom, err := d.displayAtom(p.key)
		if err != nil {
			d.report.Add(err)
			continue
		}
		for _, setting := range d.pairs(p.value, p.key.Value, p.key.Value+": {range: [0, 1]}") {
			d.setting(m, atom, setting)
		}
	}
}

func (d *decoder) setting(m *Mapping, atom Atom, p pair) {
	if axes := atom.Axes(); len(axes) > 1 && isPerAxis(p) {
		if len(p.value.Content) != len(axes) {
			d.report.Add(diag.Errorf(d.pos(p.value), "%s has %d axes, but %s lists %d", atom, len(axes), p.key.Value, len(p.value.Content)).
				Fix("give one value for each axis, or a single one for all"))
			return
		}
		for i, axis := range axes {
			d.setting(m, Axis(axis), pair{p.key, p.value.Content[i]})
		}
		return
	}
	if s := m.own(atom); !take(d, settingKeys, p, s, &s.Pos) {
		d.unknown(p.key, " for "+atom.String(), settingsOf(atom.Kind))
	}
}

// isPerAxis tells a list of one value for each axis from a list that is itself the value.
func isPerAxis(p pair) bool {
	if p.value.Kind != yaml.SequenceNode || !slices.Contains(perAxis, p.key.Value) {
		return false
	}
	isList := func(n *yaml.Node) bool { return n.Kind == yaml.SequenceNode }
	return p.key.Value != "states" && p.key.Value != "range" || slices.ContainsFunc(p.value.Content, isList)
}

// settingsOf lists the keys that a kind of display atom takes.
func settingsOf(kind Kind) (names []string) {
	for _, k := range settingKeys {
		if slices.Contains(k.on, kind) {
			names = append(names, k.name)
		}
	}
	return names
}

var chosenState = several(text, 3)

func (d *decoder) choice(p pair) Choice {
	d.key = p.key.Value
	parts, err := chosenState.read(d, p.value)
	if err != nil {
		d.report.Add(err.Fix(`give a number, a date, a label, [x, y], or an index such as "@5"`))
	}
	state := strings.Join(parts, ", ")
	if len(parts) > 1 {
		state = "[" + state + "]"
	}
	return Choice{Name: unquoted(p.key.Value), State: state, Pos: d.pos(p.key)}
}

func (d *decoder) views(m *Mapping, n *yaml.Node) {
	const example = "views: [{title: Mean}, {map: {time: T}}]"
	if !isNull(n) && (n.Kind != yaml.SequenceNode || len(n.Content) > maxViews) {
		d.key = "views"
		d.report.Add(d.expected(n, "a list of at most "+formatNumber(maxViews)+" views").Fix("write it like %s", example))
		return
	}
	for i, item := range n.Content {
		view := View{Mapping: &Mapping{}}
		for _, p := range d.pairs(item, "a view", example) {
			if !d.shared(view.Mapping, p) && !take(d, insetKeys, p, &view, new(places)) {
				d.unknown(p.key, " for a view", viewKeys.names(), sections, insetKeys.names())
			}
		}
		if i == 0 && view.Inset != nil {
			d.report.Add(diag.Errorf(d.pos(item), "the first view cannot be an inset").Fix(`list the main view first; "- {}" shows the mapping as it is`))
		}
		m.Views = append(m.Views, view)
	}
}
