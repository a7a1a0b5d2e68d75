package mapping

import (
	"slices"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
)

// Map applies --map: entries such as "lon=PX,lat=PY,time=none". A name needs backquotes only if it has
// both a comma and an equals sign. After an error, m is unchanged.
func (m *Mapping) Map(text string) error {
	var (
		added  Mapping
		report diag.Report
	)
	for start := 0; start == 0 || strings.TrimSpace(text[min(start, len(text)):]) != ""; {
		name, value, width, found := cutEntry(text[start:])
		d := &decoder{fixed: new(flagPos("--map", text, start, width)), report: &report}
		if !found || name == "" || value == "" {
			report.Add(diag.Errorf(*d.fixed, "expected an atom, \"=\" and a display atom").Fix("write it like --map lon=PX,lat=PY,time=none"))
		} else {
			added.add(d.entry(pair{plainNode(name), plainNode(value)}))
		}
		start += width + len(",")
	}
	return m.mergeUnless(&report, &added)
}

// cutEntry reads name=value up to the comma that ends it, and gives its length.
func cutEntry(text string) (name, value string, width int, found bool) {
	first := equalsSign(text)
	if first < 0 {
		return "", "", len(text), false
	}
	tail, _, _ := strings.Cut(text[first:], ",")
	last := first + strings.LastIndex(tail, "=")
	width = first + len(tail)
	return strings.TrimSpace(text[:last]), strings.TrimSpace(text[last+1 : width]), width, true
}

// equalsSign finds the first that is not inside a leading name in backquotes, or gives -1.
func equalsSign(text string) int {
	_, rest, _ := cutQuoted(strings.TrimLeft(text, " "))
	if i := strings.Index(rest, "="); i >= 0 {
		return len(text) - len(rest) + i
	}
	return -1
}

// cutAssignment splits the text of a flag at its equals sign.
func cutAssignment(flag, text, example string) (name, value string, pos diag.Pos, err error) {
	pos = flagPos(flag, text, 0, len(text))
	i := equalsSign(text)
	if i < 0 || strings.TrimSpace(text[:i]) == "" {
		return "", "", pos, diag.Errorf(pos, "expected a name, \"=\" and a value").Fix("write it like %s %s", flag, example)
	}
	return strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+1:]), pos, nil
}

func flagPos(flag, text string, offset, width int) diag.Pos {
	return diag.Pos{File: flag, Text: text, Col: 1 + utf8.RuneCountInString(text[:offset]), Width: utf8.RuneCountInString(text[offset:][:width])}
}

func (m *Mapping) mergeUnless(report *diag.Report, added *Mapping) error {
	err := report.Err()
	if err == nil {
		m.Merge(added)
	}
	return err
}

// Select applies --at: one choice such as "level=850" or "time=@5".
func (m *Mapping) Select(text string) error {
	name, state, pos, err := cutAssignment("--at", text, "level=850, or --at time=@5")
	if err != nil {
		return err
	}
	if state == "" {
		return diag.Errorf(pos, "no state is given for %s", name).Fix("give a number, a date, a label, [x, y], or an index such as @5")
	}
	m.choose(Choice{Name: unquoted(name), State: state, Pos: pos})
	return nil
}

// Set applies --set: one setting of a display atom ("R1.levels=[20,40]"), of an application atom
// ("tos.composite=mean"), of the camera ("camera.azimuth=30") or of the whole ("title=Wind"). The value
// is YAML, and null restores the default. An application atom passes settings such as colormap on to its
// display atom, whenever it gets one. After an error, m is unchanged.
func (m *Mapping) Set(text string) error {
	path, raw, pos, err := cutAssignment("--set", text, "R1.levels=[20,40]")
	if err != nil {
		return err
	}
	owner, name := "", path
	if dot := strings.LastIndex(path, "."); dot > 0 {
		owner, name = path[:dot], path[dot+1:]
	}
	d := &decoder{fixed: &pos, report: &diag.Report{}}
	atom, isDisplay := ParseAtom(owner)
	value, bad := d.flagValue(name, raw, len(atom.Axes()) > 1)
	if bad != nil {
		return bad
	}
	var added Mapping
	setting := pair{plainNode(name), value}
	within := &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{setting.key, value}}
	ofEntries := entryKeys.find(name) != nil
	switch {
	case owner == "":
		d.top(&added, setting)
	case owner == "camera" && (cameraKeys.find(name) != nil || !ofEntries && settingKeys.find(name) == nil):
		d.shared(&added, pair{plainNode(owner), within})
	case isDisplay && (!ofEntries || slices.Contains(settingsOf(atom.Kind), name)) && !m.hides(owner, atom, name):
		d.setting(&added, atom, setting)
	default:
		added.add(d.entry(pair{plainNode(owner), within}))
	}
	return m.mergeUnless(d.report, &added)
}

// hides reports whether a setting is for a mapped atom that is named like a display atom without that
// setting, as in T.colormap for a temperature.
func (m *Mapping) hides(owner string, atom Atom, setting string) bool {
	_, mapped := m.Entry(owner, 0)
	return mapped && !slices.Contains(settingsOf(atom.Kind), setting)
}

// flagValue parses YAML. Captions need no quoting, whatever they hold.
func (d *decoder) flagValue(key, raw string, manyAxes bool) (*yaml.Node, *diag.Error) {
	n, err := d.document([]byte(raw))
	isCaption := key == "title" || key == "label" || key == "unit"
	switch {
	case strings.HasPrefix(raw, "#"):
	case !isCaption:
		return n, err
	case err != nil:
	case n.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0, raw == "null", manyAxes && n.Kind == yaml.SequenceNode:
		return n, nil
	}
	return textNode(raw), nil
}
