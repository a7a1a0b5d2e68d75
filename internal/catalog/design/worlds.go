package design

import (
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// mostInWorlds is how many samples all the inner worlds may have between them, and still show at once.
const mostInWorlds = 1 << 23

// worlds is the rule for a function of more than three variables besides time. Its innermost ones make a
// height field, or a volume if they are those of space, and a grid of copies samples two or three more.
func worlds(p *plan) bool {
	variables, measures := where(p.open(), func(d *item) bool { return !d.isTime() }), p.measures()
	if east, _ := eastAndNorth(variables); len(variables) <= 3 || east != nil || len(measures) == 0 || !isFunction(measures[0]) ||
		p.user.Worlds != nil || p.base != nil {
		return false
	}
	inner := surface
	axes := 2 // height fields would hide one another in a third
	if dims := p.spatial(); len(dims) >= 3 && (dims[2].part == 3 || named("z")(dims[2])) {
		inner = volume
		axes = 3
	}
	if !inner(p) {
		return false
	}
	samples := 1
	for _, d := range where(p.placed, (*item).isDomain) {
		samples *= min(d.len(), 1<<20)
	}
	rest := where(p.open(), func(d *item) bool { return !d.isTime() })
	slices.Reverse(rest)
	outer := rest[:min(len(rest), axes)]
	for _, d := range rest[len(outer):] {
		p.startMidway(d)
	}
	p.score = 95
	p.ground = ""
	p.nest(outer, samples)
	return true
}

func isFunction(v *item) bool {
	_, computed := v.fields[0].Source.(data.Computed)
	return computed
}

// nest puts some dimensions on the axes of a world, with as fine a grid as reads well and is quick to fill.
func (p *plan) nest(outer []*item, samples int) {
	places := []int{1: 4, 2: 3, 3: 3}[len(outer)]
	if []int{1: 4, 2: 9, 3: 27}[len(outer)]*min(samples, mostInWorlds) > mostInWorlds {
		places = 2
	}
	var axes []string
	for _, d := range outer {
		axes = append(axes, p.next(d, mapping.Selector).String())
		if name := d.spelling(); typelang.Quote(d.Name) == d.Name && !strings.EqualFold(name, "null") {
			axes[len(axes)-1] = name
		}
	}
	p.settings = append(p.settings, setting{key: "worlds", value: "{axes: [" + strings.Join(axes, ", ") + "], grid: " + strconv.Itoa(places) + "}"})
	p.because("it is a function of more than three variables, so copies of that stand in a world of %s", diag.List(names(outer)))
}

// inWorld reports whether the user makes the atom an axis of a world.
func (p *plan) inWorld(it *item) bool {
	return slices.ContainsFunc(p.user.Worlds, func(w mapping.World) bool {
		return slices.ContainsFunc(w.Axes, func(n mapping.Name) bool { return n.Text == it.Name || n.Text == it.spelling() })
	})
}

// hasWorlds reports whether the display will stand in worlds, which leave no room for panels.
func (p *plan) hasWorlds() bool { return p.user.Worlds != nil || p.rule == "worlds" }
