package design

// The states at which a display's widgets start.

import (
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/mapping"
)

// The bounds on a frame that is looked into, and on the states of a widget that is moved.
const (
	mostSought = 1 << 25
	mostStates = 1 << 20
)

// widget is a dimension of a grid that the user has not pinned, and the state that it is to start at.
type widget struct {
	*item
	order []int // the indices in the file, as the widget lists them: by ascending state
	rank  int   // in order
}

// content is how much a frame has to show.
type content int

const (
	missing content = iota
	constant
	varied
)

// start opens a file's variable on the level nearest the surface, and on a frame that has data.
// m is the plan's mapping, as the user's adjusts it.
func (p *plan) start(m *mapping.Mapping) error {
	v := first(p.placed, func(it *item) bool { return !it.isDomain() && it.subject.Variable && it.isMain() })
	widgets := p.widgets(m)
	if v == nil || widgets == nil {
		return nil
	}
	for _, w := range widgets {
		if rank, ok := w.surface(); ok && rank > 0 {
			w.rank = rank
			p.because("%s starts at the level nearest the surface", w.Name)
		} else if w.part > 0 { // the end of a volume is mostly empty
			w.rank = w.len() / 2
		}
	}
	frames := framesOf{p, v, widgets, nil}
	size := p.samples()
	for _, w := range widgets {
		size /= float64(w.len())
	}
	for _, w := range widgets {
		if size <= mostSought && frames.seek(w) {
			p.because("%s has nothing to show at first, so %s starts where it has", v.Name, w.spelling())
		}
	}
	for _, w := range widgets {
		if w.rank > 0 {
			p.choices = append(p.choices, mapping.Choice{Name: w.spelling(), State: p.stateOf(w)})
		}
	}
	p.opening = frames.indices(nil, 0)
	p.spanBulk(v, m)
	return frames.err
}

// spanBulk keeps a few large values in other frames from leaving the opening one dark. Only a small grid is looked through.
func (p *plan) spanBulk(v *item, m *mapping.Mapping) {
	const mostSamples = 1 << 18
	to, _ := p.target(v)
	given := m.Settings(to)
	free := given.Limits == nil && given.RangeMode == "" && given.Scale == "" && given.As == nil && given.Composite == ""
	if !free || !p.covers || to.Kind != mapping.Range || len(v.fields) != 1 || !v.isNumber() || v.has(infer.Nominal) || p.samples() > mostSamples {
		return
	}
	values, err := v.fields[0].Load()
	if err != nil {
		return // drawing reports it
	}
	all := summarise(values.Floats())
	middle := all.quantile(0)/2 + all.quantile(1)/2
	if all.distinct <= 20 || all.quantile(0) < 0 || all.quantile(0.98) >= middle || all.quantile(0.02) == all.quantile(0.5) {
		return
	}
	start, count := make([]int, len(values.Shape())), slices.Clone(values.Shape())
	for i, axis := range v.fields[0].Axes {
		if at, chosen := p.opening[axis]; chosen {
			start[i] = at
			count[i] = 1
		}
	}
	if summarise(values.Slice(start, count).Floats()).quantile(1) < middle {
		p.set(to, "range", mapping.Robust)
		p.because("a few values of %s in other frames are far above the rest, so the colours span the bulk", v.Name)
	}
}

// widgets lists those whose start is the design's to choose, with time first.
func (p *plan) widgets(m *mapping.Mapping) (widgets []*widget) {
	for i, d := range p.placed {
		to := p.targets[i]
		chosen := slices.ContainsFunc(p.allChoices(), func(c mapping.Choice) bool { return c.Name == d.spelling() })
		if !d.isDomain() || to != mapping.T && to.Kind != mapping.Selector || chosen || !p.isFree(d) || len(d.fields) != 1 || d.isRagged() || d.len() < 2 || d.len() > mostStates {
			continue
		}
		if m.Layout(to) != "" || m.Task == mapping.Compare || isNarrowed(m, d, to) || len(d.column()) != d.len() { // a layout shows every state
			continue
		}
		w := &widget{item: d, order: make([]int, d.len())}
		for k := range w.order {
			w.order[k] = k
		}
		sort.SliceStable(w.order, func(a, b int) bool { return d.column()[w.order[a]] < d.column()[w.order[b]] })
		if to == mapping.T {
			widgets = slices.Insert(widgets, 0, w)
		} else {
			widgets = append(widgets, w)
		}
	}
	return widgets
}

// isNarrowed reports whether a mapping may give a widget other states than those of the file.
func isNarrowed(m *mapping.Mapping, d *item, to mapping.Atom) bool {
	e, _ := m.Entry(d.Name, 0)
	given := m.Settings(to)
	return given.Limits != nil || given.StateCount > 0 || e.Every != "" ||
		slices.ContainsFunc(m.Where, func(condition mapping.Name) bool { return strings.Contains(condition.Text, d.Name) })
}

func (w *widget) state(rank int) float64 { return w.column()[w.order[rank]] }

// stateOf spells a widget's start as --at takes it.
func (p *plan) stateOf(w *widget) string {
	x, q := w.state(w.rank), w.fields[0].Quantity
	switch e, _ := p.user.Entry(w.Name, 0); {
	case q.Labels != nil:
		return q.Labels[int(x)]
	case q.Calendar != "":
		return calendar.Format(q.Calendar, x)
	case e.Unit != "" || w.part > 0:
		return "@" + strconv.Itoa(w.rank)
	case float64(float32(x)) == x && x != math.Trunc(x):
		return strconv.FormatFloat(x, 'g', -1, 32)
	}
	return number(x)
}

// surface finds the state nearest the ground or the top of the sea, if the dimension is a vertical one.
func (w *widget) surface() (rank int, vertical bool) {
	words := w.Name + " " + w.fields[0].Caption
	_, _, isLength := units.Convert(w.unit(), "m")
	_, _, isPressure := units.Convert(w.unit(), "Pa")
	inSea := strings.HasPrefix(w.unit(), "d") && isPressure || columns.HasWord(words, "depth", "sea", "ocean", "soil") // decibars
	inAir := isPressure || columns.HasWord(words, "lev", "level", "ilev", "sigma", "hybrid", "eta")
	switch {
	case w.part > 0 || !w.isNumber() || w.isTime():
		return 0, false
	case w.role() == data.Downward && inAir && !inSea && !isLength:
		return w.len() - 1, true
	case w.role() != data.Downward && !columns.HasWord(words, "z", "height", "altitude", "alt", "elevation", "depth", "lev", "level", "vertical", "rho", "siglay"):
		return 0, false
	}
	for k := range w.order {
		if math.Abs(w.state(k)) < math.Abs(w.state(rank)) {
			rank = k
		}
	}
	return rank, true
}

// framesOf looks into the frames of one value.
type framesOf struct {
	plan    *plan
	value   *item
	widgets []*widget
	err     error
}

// indices gives the frame that the widgets are at, if one of them is moved.
func (f *framesOf) indices(moved *widget, rank int) map[*data.Axis]int {
	at := map[*data.Axis]int{}
	for _, w := range f.widgets {
		for _, axis := range f.value.axesOf([]*item{w.item}) {
			at[axis] = w.order[w.rank]
			if w == moved {
				at[axis] = w.order[rank]
			}
		}
	}
	return at
}

// look samples such a frame.
func (f *framesOf) look(moved *widget, rank int) content {
	shown := where(f.plan.dimensions(), func(d *item) bool {
		to, _ := f.plan.target(d)
		return to != mapping.T && to.Kind != mapping.Selector
	})
	s, err := survey(f.value.fields[0], f.value.axesOf(shown), f.indices(moved, rank))
	if err != nil {
		f.err = err
		return varied // which ends the search
	}
	return min(content(s.distinct), varied)
}

// seek moves a widget to a state near it that shows more, and reports whether it did. It looks at about
// three times the logarithm of their number.
func (f *framesOf) seek(w *widget) bool {
	now := f.look(w, w.rank)
	if now == varied {
		return false
	}
	better := func(rank int) bool { return f.look(w, rank) > now }
	if middle := w.len() / 2; now == constant && better(middle) { // next to a constant frame is a faint one
		w.rank = middle
		return true
	}
	direction, room := 1, w.len()-1-w.rank
	if w.rank > room {
		direction, room = -1, w.rank
	}
	for near := 0; near < room; near = 2*near + 1 {
		if far := min(2*near+1, room); better(w.rank + direction*far) {
			steps := near + 1 + sort.Search(far-near-1, func(i int) bool { return better(w.rank + direction*(near+1+i)) })
			w.rank += direction * steps
			return true
		}
	}
	return false
}
