package encode

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/request"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/mapping"
)

// Consume marks the requests that the encoding honours, and refuses those that it has no use for.
func (e *Encoding) Consume(l request.Ledger) {
	for _, d := range e.Dimensions {
		owner := request.Atom(d.Atom)
		l.Take(owner)
		names := name(d)
		switch asked := d.Settings.Scale; {
		case d.Labels != nil && asked != mapping.Category:
			l.Refuse(owner, names+" has categories, which are evenly spaced", "scale")
		case d.Calendar != "" && asked != mapping.Category && asked != mapping.LinearScale:
			l.Refuse(owner, names+" has dates, which are evenly spaced", "scale")
		}
		if d.Settings.RangeMode != mapping.All && categorical(d) && (d.Settings.RangeMode != "" || d.Atom.Kind != mapping.Space) {
			l.Refuse(owner, names+" has categories; states picks some of them", "range")
		}
		if c := e.Channel(d.Atom); c != nil {
			e.consumeChannel(l, c)
		} else if d.Atom == mapping.TWO {
			l.Refuse(owner, "TWO has a scale only if it counts, as with TWO.composite=count", "colormap", "range", "scale", "label")
			l.Require(e.Keyed(), owner, "there are no overlaid objects for a legend to tell apart", "legend")
		}
	}
	joined := slices.ContainsFunc(e.Series, func(s Series) bool { return s.Joins > 0 || s.Samples == 0 })
	for _, owner := range l.Owners(request.Map) {
		if l.Value(owner, "join") == "true" && !joined {
			l.Refuse(owner, "the samples are counted or combined, which leaves no path through them", "join")
		}
	}
}

// Keyed reports whether the series need a legend to tell them apart.
func (e *Encoding) Keyed() bool { return len(e.Series) > 1 && e.Side(0) != nil && e.Side(1) != nil }

func (e *Encoding) consumeChannel(l request.Ledger, c *Channel) {
	owner := request.Atom(c.Atom)
	if e.Tabular() {
		l.Refuse(owner, "without an axis, values are only written out", slices.AppendSeq([]string{"as", "legend", "opacity", "volume", "colorby"}, maps.Keys(readers))...)
		return
	}
	drawn := fmt.Sprintf("%s is drawn with as: %s", c.Name(), spellWays(c.As, "and"))
	for key, own := range readers {
		read := c.Has(own...) || key == "scale" && c.Settings.Scale == mapping.Category || key == "range" && (c.Settings.StateCount > 0 || c.Settings.RangeMode == mapping.All)
		l.Require(read, owner, fmt.Sprintf("it is for as: %s, and %s", spellWays(own, "or"), drawn), key)
	}
	l.Require(e.Tree == "" || c.Has(mapping.Color, mapping.Opacity) || !c.Has(mapping.Size), owner, "the areas of a layout are in proportion to their values", "range", "scale")
	keyless := !slices.ContainsFunc(c.As, func(as mapping.As) bool {
		return WayOf(as).Key != 0 && (as != mapping.Label || !categorical(c.Dimension))
	})
	l.Require(!keyless, owner, drawn+", which has no legend", "legend", "label")
	l.Require(c.HasLegend(), owner, "the legend that would show it is hidden", "label")
	l.Require(!c.onlyLabels(), owner, "labels are always opaque", "opacity")
	l.Require(e.Shells(c), owner, c.Name()+" is not drawn as isosurfaces", "colorby")
	l.Require(len(c.Parts) == 0 || c.Parts.any(func(p Part) bool { return !p.isMesh() }), owner,
		"the cells of a mesh, or of a grid that is cut, are contoured in one way", "method")
	cloud := c.Has(mapping.Color, mapping.Bands, mapping.Opacity) && !categorical(c.Dimension) && c.Parts.any(func(p Part) bool {
		sized := c.Has(mapping.Size) || e.shares(p, c, func(other *Channel) bool { return other.Has(mapping.Size) })
		shelled := !c.Has(mapping.Contour) && e.shares(p, c, func(other *Channel) bool { return other.Has(mapping.Contour) })
		return p.Form == Block && p.Joins == 3 && !sized && !shelled || p.Crowded && e.Solid()
	})
	l.Require(cloud, owner, c.Name()+" is not drawn as a volume", "volume")
	l.Require(!categorical(c.Dimension), owner, c.Name()+" has categories", "levels", "method")
	painted := e.Shells(c) && len(c.As) == 1 && len(c.Parts) > 0 && !c.Parts.any(func(p Part) bool {
		return !e.shares(p, c, (*Channel).PaintsShells)
	})
	l.Require(!painted, owner, "another value colours the isosurfaces of "+c.Name(), "colormap")
	if len(c.As) == 1 && c.Has(mapping.Contour) && c.Scale.Kind == scale.Log && c.Settings.Levels == nil && c.Settings.LevelCount == 0 && !e.Shells(c) {
		linear := scale.Scale{Min: c.Scale.Min, Max: c.Scale.Max}
		l.Require(!slices.Equal(c.Levels, linear.Levels(usualLevels)), owner, c.Name()+" spans too little for its levels to differ", "scale")
	}
}

// shares reports whether a part has another channel than c that passes a test.
func (e *Encoding) shares(p Part, c *Channel, test func(*Channel) bool) bool {
	return slices.ContainsFunc(p.Atoms, func(a mapping.Atom) bool {
		other := e.Channel(a)
		return other != nil && other != c && test(other)
	})
}

// readers has, for each setting that only some ways read, those ways.
var readers = func() map[string][]mapping.As {
	found := map[string][]mapping.As{}
	for _, w := range ways {
		for key := range strings.FieldsSeq(w.reads) {
			found[key] = append(found[key], w.As)
		}
	}
	return found
}()

func spellWays(list []mapping.As, conjunction string) (text string) {
	for i, as := range list {
		switch {
		case i > 0 && i == len(list)-1:
			text += " " + conjunction + " "
		case i > 0:
			text += ", "
		}
		text += string(as)
	}
	return text
}

// Explain says in words what a series is drawn as.
func (e *Encoding) Explain(s Series) string {
	text := s.Form.String()
	switch {
	case e.Tabular():
		return "its values are written out"
	case s.Crowded:
		text = fmt.Sprintf("%d marks, too many to tell apart, and so binned by their rules", s.Samples)
	case s.Paths > 0:
		text += fmt.Sprintf(" (%d in the first frame)", s.Paths)
	}
	for _, atom := range s.Atoms {
		if c := e.Channel(atom); c != nil {
			text += fmt.Sprintf("; %s with as: %s", c.Title(), spellWays(c.As, "and"))
		}
	}
	return strings.TrimPrefix(s.Series+": "+text, ": ")
}
