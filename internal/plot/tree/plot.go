package tree

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/plot/tree/partition"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// FootHeight is the room under a layout for the line that says what it shows.
const FootHeight = 20

// Plot is a frame laid out in an area.
type Plot struct {
	frame    *Frame
	encoding *encode.Encoding
	figure   *partition.Figure
	foot     scene.Rect
}

// Lay arranges the branch at the end of a path of states, or as far along it as the tree goes.
func (f *Frame) Lay(ctx context.Context, e *encode.Encoding, area scene.Rect, zoom []int) (p *Plot, err error) {
	p = &Plot{frame: f, encoding: e, foot: area}
	if area.Bottom-area.Top > 4*FootHeight {
		area.Bottom -= FootHeight
	}
	p.foot.Top = area.Bottom
	top := partition.Root
	for _, state := range zoom {
		child, ok := f.tree.Child(top, state)
		if !ok || f.tree.IsLeaf(child) {
			break
		}
		top = child
	}
	p.figure, err = layouts[f.As](ctx, &partition.Frame{Tree: f.tree, Top: top, Sizes: f.sizes, Colors: f.paint(e), Theme: e.Theme, Words: p.words}, area)
	return p, err
}

// Draw gives the shapes, their labels, and the line under them.
func (p *Plot) Draw(ctx context.Context) ([]scene.Item, error) {
	mesh, err := p.figure.Mesh(ctx)
	if err != nil {
		return nil, err
	}
	return slices.Concat([]scene.Item{mesh}, p.figure.Labels(), p.footer()), nil
}

func (p *Plot) path(n int) (states []int) {
	for _, node := range p.figure.Ancestry(n) {
		states = append(states, p.figure.State(node))
	}
	return states
}

// words are a node's name, the values that are meant for labels, and its size.
func (p *Plot) words(n int) []string {
	f := p.frame
	words := []string{"All"}
	if n != partition.Root {
		words[0] = f.name(f.Selector(f.tree.Level(n)-1), f.tree.State(n))
	}
	for i, c := range p.encoding.Channels {
		if v := f.values[i][n]; c.Has(mapping.Label) && !c.Has(mapping.Size) && f.tree.IsLeaf(n) && !math.IsNaN(v) {
			words = append(words, withUnit(c.Text(v), c))
		}
	}
	if c := p.sizer(); c != nil {
		words = append(words, withUnit(amount(f.sizes[n]), c))
	}
	return words
}

func (p *Plot) sizer() *encode.Channel {
	if i := wayIndex(p.frame.ways, mapping.Size); i >= 0 {
		return p.encoding.Channels[i]
	}
	return nil
}

// amount writes a size to three digits, in a form that compares at a glance.
func amount(v float64) string {
	for i, word := range []string{"million", "billion", "trillion"} {
		if in := v / math.Pow10(6+3*i); in >= 0.9995 && in < 999.5 {
			return scale.Digits(in, 3) + " " + word
		}
	}
	return scale.Digits(v, 3)
}

func withUnit(text string, c *encode.Channel) string {
	if !isAmount(c.Dimension) {
		return text
	}
	return strings.TrimSpace(text + " " + units.Pretty(c.Unit))
}

// footer gives the path that is zoomed in on, and the key to the sizes.
func (p *Plot) footer() []scene.Item {
	if p.foot.Top == p.foot.Bottom {
		return nil
	}
	theme := p.encoding.Theme
	top := p.figure.Top
	left := p.foot.Left
	var items []scene.Item
	write := func(text string, f scene.Font) {
		text = typeset.Shorten(text, f, p.foot.Right-left)
		if text != "" {
			items = append(items, &scene.Text{Text: text, Font: f, Color: theme.Muted, At: typeset.At(left, p.foot.Bottom-3), AlignY: 1})
			left += font.Width(text, f) + 14
		}
	}
	if top != partition.Root {
		write("All"+pathSeparator+p.frame.spell(p.path(top)), scene.Font{Size: typeset.Tick.Size, Bold: true})
	}
	switch c := p.sizer(); {
	case p.frame.sizes[top] == 0:
		write("no data", typeset.Tick)
	case c != nil && (c.Settings.Legend == nil || *c.Settings.Legend):
		write(p.sizeKey(c), typeset.Tick)
	}
	return items
}

func (p *Plot) sizeKey(c *encode.Channel) string {
	f := p.frame
	if f.As == mapping.Sunburst { // its hub has the total
		return "angle: " + c.Title()
	}
	key := "area: " + c.Title() + ", " + withUnit(amount(f.sizes[p.figure.Top]), c) + " in all"
	var others []string
	for _, s := range f.view.Selectors {
		if !f.Has(s) && s.Len() > 1 {
			others = append(others, s.Names...)
		}
	}
	if f.As == mapping.Box && others != nil {
		key += "; in grey, the greatest over " + diag.List(others)
	}
	return key
}

// Probe names the node at a place by its path, and gives its values and an outline of it.
func (p *Plot) Probe(x, y float64) (readings []scene.Reading, highlight []scene.Item) {
	n, ok := p.figure.At(x, y)
	if !ok {
		return nil, nil
	}
	return p.readings(n), p.figure.Highlight(n)
}

// Regions yields what Probe would find anywhere.
func (p *Plot) Regions(yield func(scene.Region) bool) {
	for n, outline := range p.figure.Outlines {
		if !yield(scene.Region{Outline: outline, Readings: p.readings(n)}) {
			return
		}
	}
}

func (p *Plot) readings(n int) (readings []scene.Reading) {
	f := p.frame
	path := p.path(n)
	add := func(name, text string) { readings = append(readings, scene.Reading{Name: name, Text: text}) }
	var atoms []string
	for level := range max(len(path), 1) {
		atoms = append(atoms, diag.List(f.Selector(level).Names))
	}
	add(strings.Join(atoms, pathSeparator), cmp.Or(f.spell(path), "All"))
	for i, c := range p.encoding.Channels {
		switch v := f.values[i][n]; {
		case c.Has(mapping.Size):
			add(c.Title(), withUnit(scale.Digits(f.sizes[n], 12), c))
		case math.IsNaN(v):
		case f.tree.IsLeaf(n) || !isAmount(c.Dimension):
			add(c.Title(), withUnit(c.Text(v), c))
		default:
			add("mean "+c.Title(), withUnit(c.Text(v), c))
		}
	}
	add("share", scale.Digits(100*f.sizes[n]/f.sizes[p.figure.Top], 3)+"%")
	return readings
}

// In gives the path one level further in, towards a place. It is false if no branch lies that way.
func (p *Plot) In(x, y float64) (zoom []int, ok bool) {
	depth := p.figure.Level(p.figure.Top) + 1
	n, ok := p.figure.At(x, y)
	if !ok || n == p.figure.Top || depth == p.figure.Depth() {
		return nil, false
	}
	return p.path(n)[:depth], true
}

// Out gives the path one level further out.
func (p *Plot) Out() []int { return p.path(p.figure.Parent(p.figure.Top)) }
