package mapping

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/base/diag"
)

// codec is all that is known of one kind of value: how to read, write, describe and copy it.
type codec[V any] struct {
	read   func(*decoder, *yaml.Node) (V, *diag.Error)
	write  func(V) *yaml.Node
	schema schema
	clone  func(V) V // nil if assignment copies a V
}

// schema is a part of a JSON Schema.
type schema = map[string]any

func anyOf(choices ...schema) schema { return schema{"anyOf": choices} }

var text = codec[string]{
	read: func(d *decoder, n *yaml.Node) (string, *diag.Error) {
		if n.Kind != yaml.ScalarNode || isNull(n) {
			return "", d.expected(n, "text")
		}
		return n.Value, nil
	},
	write:  textNode,
	schema: schema{"type": []string{"string", "number"}},
}

var boolean = codec[bool]{
	read: func(d *decoder, n *yaml.Node) (bool, *diag.Error) {
		switch strings.ToLower(n.Value) {
		case "true", "yes", "on":
			return true, nil
		case "false", "no", "off":
			return false, nil
		}
		return false, d.expected(n, "true or false")
	},
	write:  func(b bool) *yaml.Node { return plainNode(strconv.FormatBool(b)) },
	schema: schema{"type": "boolean"},
}

var number = codec[float64]{
	read: func(d *decoder, n *yaml.Node) (float64, *diag.Error) {
		x, ok := parseNumber(n.Value)
		if !ok {
			return 0, d.expected(n, "a number")
		}
		return x, nil
	},
	write:  func(x float64) *yaml.Node { return plainNode(formatNumber(x)) },
	schema: schema{"type": "number"},
}

// parseNumber reads decimals alone, where YAML 1.1 would take 010 for eight.
func parseNumber(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
	return x, err == nil && !math.IsInf(x, 0) && !math.IsNaN(x)
}

func formatNumber(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func between(low, high float64) codec[float64] {
	c := number
	c.schema = schema{"type": "number", "minimum": low, "maximum": high}
	c.read = func(d *decoder, n *yaml.Node) (float64, *diag.Error) {
		x, ok := parseNumber(n.Value)
		if !ok || x < low || x > high {
			return 0, d.expected(n, "a number from "+formatNumber(low)+" to "+formatNumber(high))
		}
		return x, nil
	}
	return c
}

func whole(low, high int) codec[int] {
	return codec[int]{
		read: func(d *decoder, n *yaml.Node) (int, *diag.Error) {
			x, ok := parseNumber(n.Value)
			if !ok || x < float64(low) || x > float64(high) || x != math.Trunc(x) {
				return 0, d.expected(n, "a whole number from "+strconv.Itoa(low)+" to "+strconv.Itoa(high))
			}
			return int(x), nil
		},
		write:  func(i int) *yaml.Node { return plainNode(strconv.Itoa(i)) },
		schema: schema{"type": "integer", "minimum": low, "maximum": high},
	}
}

func oneOf[S ~string](choices ...S) codec[S] {
	return codec[S]{
		read: func(d *decoder, n *yaml.Node) (S, *diag.Error) {
			if i := slices.IndexFunc(choices, func(c S) bool { return strings.EqualFold(string(c), n.Value) }); i >= 0 {
				return choices[i], nil
			}
			e := d.expected(n, "one of "+diag.List(texts(choices)))
			if near := diag.Nearest(n.Value, texts(choices)); near != "" {
				e = e.Suggest(n.Value, []string{near})
			}
			return "", e
		},
		write:  func(s S) *yaml.Node { return textNode(string(s)) },
		schema: schema{"enum": choices},
	}
}

func texts[S ~string](choices []S) []string {
	all := make([]string, len(choices))
	for i, c := range choices {
		all[i] = string(c)
	}
	return all
}

// toggle is a choice of two words, kept as a bool.
func toggle(off, on string) codec[bool] {
	return convert(oneOf(off, on), func(s string) bool { return s == on }, func(b bool) string {
		if b {
			return on
		}
		return off
	})
}

// convert keeps the values of a codec in another type.
func convert[A, B any](c codec[A], to func(A) B, from func(B) A) codec[B] {
	return codec[B]{
		read: func(d *decoder, n *yaml.Node) (b B, err *diag.Error) {
			a, err := c.read(d, n)
			if err != nil {
				return b, err
			}
			return to(a), nil
		},
		write:  func(b B) *yaml.Node { return c.write(from(b)) },
		schema: c.schema,
	}
}

func optional[V any](c codec[V]) codec[*V] {
	o := convert(c, func(v V) *V { return &v }, func(p *V) V { return *p })
	o.clone = func(p *V) *V { return new(*p) }
	return o
}

func listOf[V any](item codec[V], least, most int) codec[[]V] {
	wanted := "a list of " + strconv.Itoa(least)
	if most > least {
		wanted += " to " + strconv.Itoa(most)
	}
	return codec[[]V]{
		read: func(d *decoder, n *yaml.Node) (list []V, err *diag.Error) {
			if n.Kind != yaml.SequenceNode || len(n.Content) < least || len(n.Content) > most {
				return nil, d.expected(n, wanted+" values")
			}
			list = make([]V, len(n.Content))
			for i := 0; i < len(list) && err == nil; i++ {
				list[i], err = item.read(d, n.Content[i])
			}
			return list, err
		},
		write: func(list []V) *yaml.Node {
			n := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
			for _, v := range list {
				n.Content = append(n.Content, item.write(v))
			}
			return n
		},
		schema: schema{"type": "array", "items": item.schema, "minItems": least, "maxItems": most},
		clone:  slices.Clone[[]V],
	}
}

// several is a list, or one value that stands for a list of one.
func several[V any](item codec[V], most int) codec[[]V] {
	list := listOf(item, 1, most)
	return codec[[]V]{
		read: func(d *decoder, n *yaml.Node) ([]V, *diag.Error) {
			if n.Kind == yaml.SequenceNode {
				return list.read(d, n)
			}
			v, err := item.read(d, n)
			return []V{v}, err
		},
		write: func(values []V) *yaml.Node {
			if len(values) == 1 {
				return item.write(values[0])
			}
			return list.write(values)
		},
		schema: anyOf(item.schema, list.schema),
		clone:  list.clone,
	}
}

// either is a setting that is given as a list or as a single value, which mean different things.
type either[V any, S comparable] struct {
	list   []V
	single S
}

func listOr[V any, S comparable](list codec[[]V], single codec[S]) codec[either[V, S]] {
	return codec[either[V, S]]{
		read: func(d *decoder, n *yaml.Node) (e either[V, S], err *diag.Error) {
			if n.Kind == yaml.SequenceNode {
				e.list, err = list.read(d, n)
			} else {
				e.single, err = single.read(d, n)
			}
			return e, err
		},
		write: func(e either[V, S]) *yaml.Node {
			if e.list != nil {
				return list.write(e.list)
			}
			return single.write(e.single)
		},
		schema: anyOf(list.schema, single.schema),
		clone:  func(e either[V, S]) either[V, S] { return either[V, S]{slices.Clone(e.list), e.single} },
	}
}

// checked adds a test of the whole value. The test gives the cause of a refusal, or "".
func checked[V any](c codec[V], test func(V) string) codec[V] {
	read := c.read
	c.read = func(d *decoder, n *yaml.Node) (V, *diag.Error) {
		v, err := read(d, n)
		if err == nil {
			if cause := test(v); cause != "" {
				err = diag.Errorf(d.pos(n), "%s", cause)
			}
		}
		return v, err
	}
	return c
}
