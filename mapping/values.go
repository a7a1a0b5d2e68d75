package mapping

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
)

// The limits lie far above real use.
const (
	maxBytes  = 1 << 20   // in a file
	maxNodes  = 200_000   // in a file, once aliases are expanded
	maxDepth  = 32        // of lists and maps
	maxStates = 1_000_000 // of one display atom
	maxGrid   = 1 << 28   // states of all three axes together
	maxList   = 1000      // levels, colours, opacities
	maxKeys   = 5000      // of one map
	maxViews  = 64
	minSide   = 16
	maxSide   = 16384
	maxPixels = 1 << 26 // after scaling
)

// value is a number unless it is quoted, and keeps its text, since 007 may be a label.
var value = codec[Value]{
	read: func(d *decoder, n *yaml.Node) (Value, *diag.Error) {
		switch x, ok := parseNumber(n.Value); {
		case n.Kind != yaml.ScalarNode:
			return Value{}, d.expected(n, "a number, a date or a label")
		case isNull(n):
			return Value{}, nil
		case ok && n.Style == 0:
			return Value{Text: n.Value, Number: x, IsNumber: true}, nil
		}
		return Value{Text: n.Value}, nil
	},
	write: func(v Value) *yaml.Node {
		x, numeric := parseNumber(v.Text)
		switch {
		case v.IsNumber && numeric && x == v.Number:
			return plainNode(v.Text)
		case v.IsNumber:
			return number.write(v.Number)
		case v.Text == "":
			return nullNode()
		}
		n := textNode(v.Text)
		if numeric {
			n.Style = yaml.DoubleQuotedStyle
		}
		return n
	},
	schema: schema{"type": []string{"number", "string", "null"}},
}

var stateList = checked(listOf(value, 1, maxStates), func(states []Value) string {
	seen := map[Value]bool{}
	for _, s := range states {
		written := s.Text
		if s.IsNumber {
			s.Text = ""
		}
		switch {
		case s == Value{}:
			return "a state cannot be empty"
		case seen[s]:
			return fmt.Sprintf("the state %s is listed twice", written)
		}
		seen[s] = true
	}
	return ""
})

var limitPair = checked(listOf(value, 2, 2), func(ends []Value) string {
	if low, high := ends[0], ends[1]; low.IsNumber && high.IsNumber && low.Number >= high.Number {
		return fmt.Sprintf("a range must go from low to high, not from %s to %s (reverse: true turns an axis round)", low.Text, high.Text)
	}
	return ""
})

// levelList sorts the levels and drops repeats.
var levelList = convert(listOf(number, 1, maxList),
	func(levels []float64) []float64 { return slices.Compact(slices.Sorted(slices.Values(levels))) },
	func(levels []float64) []float64 { return levels })

var dataPath = codec[string]{
	read: func(d *decoder, n *yaml.Node) (string, *diag.Error) {
		path, err := text.read(d, n)
		switch {
		case err == nil && path == "":
			return "", d.expected(n, "a path")
		case filepath.IsAbs(path):
			return path, err
		}
		return filepath.Join(d.dir, path), err
	},
	write:  func(path string) *yaml.Node { return textNode(filepath.ToSlash(path)) },
	schema: schema{"type": "string"},
}

var objectName = codec[Name]{
	read: func(d *decoder, n *yaml.Node) (Name, *diag.Error) {
		name, err := text.read(d, n)
		return Name{Text: unquoted(name), Pos: d.pos(n)}, err
	},
	write:  func(n Name) *yaml.Node { return textNode(quotedIfNeeded(n.Text)) },
	schema: text.schema,
}

var sides = listOf(whole(minSide, maxSide), 2, 2)

// pictureSize is 800x600, or [800, 600].
var pictureSize = codec[[2]int]{
	read: func(d *decoder, n *yaml.Node) ([2]int, *diag.Error) {
		if n.Kind != yaml.SequenceNode {
			width, height, found := strings.Cut(strings.NewReplacer("X", "x", "×", "x", " ", "").Replace(n.Value), "x")
			if !found {
				return [2]int{}, d.expected(n, "a width and a height")
			}
			w, h := *n, *n
			w.Value, h.Value = width, height
			n = &yaml.Node{Kind: yaml.SequenceNode, Content: []*yaml.Node{&w, &h}}
		}
		size, err := sides.read(d, n)
		if err != nil {
			return [2]int{}, err
		}
		return [2]int(size), nil
	},
	write:  func(size [2]int) *yaml.Node { return textNode(fmt.Sprintf("%dx%d", size[0], size[1])) },
	schema: anyOf(schema{"type": "string", "pattern": "^[0-9]+ ?[xX×] ?[0-9]+$"}, sides.schema),
}

var inset = checked(listOf(between(0, 1), 4, 4), func(box []float64) string {
	const slack = 1e-9 // 0.7 + 0.3 may round upwards
	if box[2] == 0 || box[3] == 0 || box[0]+box[2] > 1+slack || box[1]+box[3] > 1+slack {
		return "an inset must have a width and a height, and lie within the view before it"
	}
	return ""
})

// destination is what an atom is mapped to.
type destination struct {
	atom Atom
	none bool
}

const displayAtoms = "PX, PY, PZ, PXY, PXZ, PYZ, P3, T, S1, S2, … and R1, R2, …"

var target = codec[destination]{
	read: func(d *decoder, n *yaml.Node) (destination, *diag.Error) {
		if isNull(n) || strings.EqualFold(n.Value, "none") {
			return destination{none: true}, nil
		}
		atom, err := d.displayAtom(n)
		if atom == TWO {
			err = diag.Errorf(d.pos(n), "nothing can be mapped to TWO").Fix("choose from %s", displayAtoms)
		}
		return destination{atom: atom}, err
	},
	write:  func(to destination) *yaml.Node { return textNode(to.atom.String()) },
	schema: schema{"type": []string{"string", "null"}, "pattern": `^(none|P(X|Y|Z|XY|XZ|YZ|3)|T|S[1-9][0-9]*|R[1-9][0-9]*(\.[xyz])?)$`},
}

func (d *decoder) displayAtom(n *yaml.Node) (Atom, *diag.Error) {
	if atom, ok := ParseAtom(n.Value); ok {
		return atom, nil
	}
	if n.Kind != yaml.ScalarNode {
		return Atom{}, d.expected(n, "a display atom").Fix("choose one of %s", displayAtoms)
	}
	e := diag.Errorf(d.pos(n), "no display atom named %q", n.Value).Fix("the display atoms are %s", displayAtoms)
	near := strings.ToUpper(n.Value)
	if _, ok := ParseAtom(near); !ok {
		near = diag.Nearest(n.Value, []string{"PX", "PY", "PZ", "PXY", "PXZ", "PYZ", "P3", "T", "S1", "R1", "none"})
	}
	if near != "" {
		e = e.Fix("the closest name is %q; %s", near, e.Remedy)
	}
	return Atom{}, e
}
