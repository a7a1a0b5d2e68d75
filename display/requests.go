package display

import (
	"context"
	"maps"
	"slices"

	"github.com/avid/avid/internal/base/request"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// What each output makes of the user's requests. Package request has the idea.

// pictureKeys are those at a mapping's top level that only a picture has a use for.
var pictureKeys = []string{"title", "size", "scale", "theme", "fps", "worlds"}

// requestsOf lists what a mapping asks for, with the rules of a Go program, which YAML leaves out.
func requestsOf(m *mapping.Mapping) []request.Request {
	all := request.List(m.YAML())
	for _, atom := range slices.SortedFunc(maps.Keys(m.Display), mapping.Atom.Compare) {
		if s := m.Display[atom]; s != nil && s.Combine != nil {
			all = append(all, request.Request{Owner: request.Atom(atom), Key: "Combine"})
		}
	}
	return all
}

// account opens a view's ledger with what the user gave it, and marks what holds for every output.
func (v *view) account(given *mapping.Mapping) {
	l := request.Open(requestsOf(given), requestsOf(v.mapping))
	v.requests = l
	sealed.Open(v.View).Consume(l)
	l.Require(!given.Mapped(), request.Owner{}, "it steers a mapping that is inferred, and this one is given", "task")
	l.TakeAllBut(request.Owner{}, pictureKeys...)
	for _, owner := range l.Owners(request.At) {
		all := slices.ContainsFunc(v.Selectors, func(s *transforms.Selector) bool {
			return inPanels(s) && (slices.Contains(s.Names, owner.Name) || s.Atom.String() == owner.Name)
		})
		l.Require(!all, owner, "every state has a panel; states picks some of them")
	}
}

// unheard tells of the requests that no view of a picture has a use for, and of objects that others cover.
func (d *Display) unheard(ctx context.Context, stages []*stage) ([]string, error) {
	var ledgers []request.Ledger
	var notes []string
	for _, st := range stages {
		v := st.view
		l := v.requests.Clone()
		st.encoding.Consume(l)
		l.Take(request.Owner{})
		l.Require(d.Frames() > 1, request.Owner{}, "nothing is animated; map a domain to T", "fps")
		camera := request.Owner{Section: request.Camera}
		l.Require(v.kind == layout.Solid || v.worlds != nil || st.encoding.Projected(), camera, "the picture is flat; a camera needs PX, PY and PZ")
		st.consumeMapCamera(l, camera)
		l.Require(v.kind == layout.Solid, camera, "the display has no box of three axes", "aspect")
		ledgers = append(ledgers, l)
		if len(v.Objects) > 1 && v.tree == nil && len(st.state.Hidden) == 0 {
			covered, err := v.covered.Output(func() ([]string, error) {
				first, err := v.frame(ctx, v.Start)
				if err != nil {
					return nil, err
				}
				return st.encoding.Hidden(first)
			})
			if err != nil {
				return nil, err
			}
			notes = append(notes, covered...)
		}
	}
	return append(notes, request.Notes("the picture has no use for it", ledgers...)...), nil
}

// noteUnheard is unheard for a file that holds no picture, but only part of the first view. That part
// follows the plan and, if there is an encoding, some settings of its channels.
func (d *Display) noteUnheard(holds string, e *encode.Encoding, keys ...string) {
	l := d.views[0].requests.Clone()
	if e != nil {
		pictured := l.Clone()
		e.Consume(pictured)
		for _, c := range e.Channels {
			l.Follow(pictured, request.Atom(c.Atom), keys...)
		}
	}
	d.note(request.Notes(holds+", not a picture", l)...)
	if len(d.views) > 1 {
		d.note(holds + ", of the first view alone")
	}
}
