package worlds

import (
	"slices"
	"strings"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// mostLabelled is the number of worlds, nearest first, that are tried for labels of their own.
const mostLabelled = 12

// innerLabels labels the axes of the worlds that have no key, and names the place of those that neither
// the grid nor the heading does. The labels keep off some rectangles, and nearer worlds come first.
func (l *Layout) innerLabels(taken []scene.Rect) (items []scene.Item) {
	set := func(labels ...scene.Item) {
		labels = slices.DeleteFunc(labels, func(item scene.Item) bool {
			t, isText := item.(*scene.Text)
			if isText {
				t.Halo = palette.Fade(l.Encoding.Theme.Background, 0.85)
			}
			return isText && touches(typeset.Bounds(t), taken)
		})
		items = append(items, labels...)
		taken = append(taken, textBounds(labels)...)
	}
	worlds := l.nearestFirst(slices.DeleteFunc(slices.Clone(l.inner), func(w *World) bool { return w.depth != 1 }))
	for i, w := range worlds[:min(len(worlds), mostLabelled)] {
		if !l.labelledInPlace(1) {
			break
		}
		// The worlds share their scales, so after the first, only those with room to spare are labelled.
		if labels := l.axisLabels(w); i == 0 || l.clear(textBounds(labels), w, worlds, taken) {
			set(labels...)
		}
	}
	for _, w := range worlds {
		if pinned := slices.Max(l.arranged.levels[0].copies[w.copy].at) != follows; pinned && !l.onGrid(w) {
			set(l.placeLabel(w))
		}
	}
	return items
}

// placeLabel writes above a world the states that its place gives it.
func (l *Layout) placeLabel(w *World) *scene.Text {
	var texts []string
	for _, a := range l.arranged.levels[w.outer.depth].axes {
		texts = append(texts, a.name+" = "+a.texts([]int{a.stateIn(w.Selection)})[0])
	}
	r := l.bounds(w)
	label := &scene.Text{
		Text: strings.Join(texts, ", "), Font: typeset.Label, Color: guideColor,
		At: typeset.At((r.Left+r.Right)/2, r.Top-10), AlignX: 0.5, AlignY: 1,
	}
	if b := typeset.Bounds(label); typeset.Overlap(r, l.Main) {
		label.At.X += float32(max(l.Main.Left-b.Left, 0) - max(b.Right-l.Main.Right, 0))
		label.At.Y += float32(max(l.Main.Top-b.Top, 0))
	}
	return label
}

// axisLabels gives the ticks, labels and captions of a world where it stands.
func (l *Layout) axisLabels(w *World) (items []scene.Item) {
	switch card := w.Card; {
	case card == (scene.Rect{}):
		texts, ticks := l.cage(w.depth, w.Model).Labels(l.Camera, l.Main)
		items = append(items, ticks)
		for _, t := range texts {
			items = append(items, t)
		}
	case l.Encoding.Plane() != [2]int{-1, -1}:
		items = l.cardAxes(card, l.Main)
	}
	return items
}

// clear reports whether the labels of a world keep off the other worlds, and off what is taken.
func (l *Layout) clear(labels []scene.Rect, w *World, worlds []*World, taken []scene.Rect) bool {
	taken = slices.Clone(taken)
	for _, other := range worlds {
		if other != w {
			taken = append(taken, l.bounds(other))
		}
	}
	return !slices.ContainsFunc(labels, func(label scene.Rect) bool { return touches(label, taken) })
}

func touches(r scene.Rect, others []scene.Rect) bool {
	return slices.ContainsFunc(others, func(other scene.Rect) bool { return typeset.Overlap(r, other) })
}

func textBounds(items []scene.Item) (all []scene.Rect) {
	for _, item := range items {
		switch item := item.(type) {
		case *scene.Text:
			all = append(all, typeset.Bounds(item))
		case *scene.Group:
			all = append(all, textBounds(item.Items)...)
		}
	}
	return all
}
