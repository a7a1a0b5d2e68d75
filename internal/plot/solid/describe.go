package solid

import (
	"strings"

	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/typeset"
)

// describe tells of the box in terms that hold from every angle. Items are those that draw it from this one.
func (b *box) describe(c scene.Camera, tags []tag, items []scene.Item) *scene.Box {
	const steps, foreshortening = 64, 0.8
	described := &scene.Box{Sides: b.sides, Items: items}
	for i, a := range b.axes {
		axis := &described.Axes[i]
		ticks := a.Scale.Fit(foreshortening*c.Scale*b.sides[i], tickSpacing, func(t scale.Tick) float64 {
			return min(font.Width(tickText(t), typeset.Tick), 2*typeset.Tick.Size)
		})
		axis.Caption = strings.TrimSpace(typeset.Shorten(a.Caption, typeset.Caption, 2*longestTick) + " " + ticks.Note)
		for _, t := range ticks.Major {
			axis.Ticks = append(axis.Ticks, scene.Tick{At: a.Fraction(t.Value), Text: tickText(t)})
		}
		for step := range steps + 1 {
			fraction := float64(step) / steps
			if a.Reversed {
				fraction = 1 - fraction
			}
			axis.Values = append(axis.Values, a.Scale.Value(fraction))
		}
	}
	for _, t := range tags {
		described.Tags = append(described.Tags, scene.Tag{At: t.at, Text: typeset.Shorten(t.text, typeset.Label, 2*longestTick)})
	}
	return described
}
