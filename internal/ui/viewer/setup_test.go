package viewer_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
)

// declarations are synthetic, and simple enough to work out what a pointer should read.
const declarations = `
REAL x [m], y [m], z [m], t [s], height [K], density, k, level
REAL2D place
REAL3D position
STRING name
STATES x = 0 .. 10 COUNT 11
STATES y = 0 .. 10 COUNT 11
STATES z = 0 .. 10 COUNT 11
STATES t = [0, 1, 2, 3]
STATES place = [[0, 1, 2], [0, 10]]
STATES position = [[0, 1], [0, 1, 2], [0, 1, 2, 3]]
DATA field (t -> (x -> (y -> height))) = x + 10 * y + 100 * t
DATA ball (x -> (y -> (z -> density))) = sqrt((x - 5) * (x - 5) + (y - 5) * (y - 5) + (z - 5) * (z - 5))
DATA many (place -> (position -> (x -> level))) = x + place.x + position.z
DATA table (name -> (k, level)) FROM "table.csv"
`

const (
	flat  = "show: field\nmap: {x: PX, y: PY, t: T, height: R1}\ndisplay: {R1: {as: [color, contour]}}\n"
	solid = "show: ball\nmap: {x: PX, y: PY, z: PZ, density: R1}\ndisplay: {R1: {as: contour, level: 4}}\n"
	marks = "show: table\nmap: {k: PX, level: PY, name: R1}\n"
)

// tab is a viewer of some files of its own.
type tab struct {
	*viewer.Viewer
	t      *testing.T
	dir    string
	source *viewer.Source
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T, yaml string) *tab {
	v := &tab{t: t, dir: t.TempDir()}
	v.write("all.avid", declarations)
	v.write("table.csv", "name,k,level\nash,0,0\nelm,5,5\noak,10,10\n")
	v.mapBy(yaml)
	v.source = must(viewer.NewSource(func() (*viewer.Subject, error) {
		f, err := avid.Open(filepath.Join(v.dir, "map.yaml"))
		if err != nil {
			return nil, err
		}
		return sealed.Open(f)(), nil
	}))
	t.Cleanup(v.source.Close)
	v.Viewer = viewer.New(v.source)
	v.do()
	return v
}

// write saves as editors do, by renaming.
func (v *tab) write(name, text string) {
	path := filepath.Join(v.dir, name)
	if err := os.WriteFile(path+"~", []byte(text), 0o600); err != nil {
		v.t.Fatal(err)
	}
	if err := os.Rename(path+"~", path); err != nil {
		v.t.Fatal(err)
	}
}

func (v *tab) mapBy(yaml string) {
	if !strings.HasPrefix(yaml, "data:") {
		yaml = "data: all.avid\n" + yaml
	}
	v.write("map.yaml", "size: 400x300\n"+yaml)
}

func (v *tab) context() context.Context {
	ctx, cancel := context.WithTimeout(v.t.Context(), time.Minute)
	v.t.Cleanup(cancel)
	return ctx
}

// try sends events, and waits for what they lead to.
func (v *tab) try(events ...viewer.Event) *viewer.Update {
	for _, e := range events {
		v.Send(e)
	}
	return must(v.Settled(v.context()))
}

// do is try for events that are no mistake.
func (v *tab) do(events ...viewer.Event) *viewer.Update {
	v.t.Helper()
	u := v.try(events...)
	if u.Mistake != "" || u.Coarse || u.Busy {
		v.t.Fatalf("settled with coarse %v, busy %v and the mistake %q", u.Coarse, u.Busy, u.Mistake)
	}
	return u
}

func (v *tab) until(met func(*viewer.Update) bool) *viewer.Update {
	ctx := v.context()
	u := must(v.Next(ctx, 0))
	for !met(u) {
		u = must(v.Next(ctx, u.Serial))
	}
	return u
}

func (v *tab) widget(id string) web.Widget {
	v.t.Helper()
	var ids []string
	for _, w := range v.try().Widgets {
		ids = append(ids, w.ID)
		if w.ID == id {
			return w
		}
	}
	v.t.Fatalf("no widget %s among %v", id, ids)
	return web.Widget{}
}

// read gives the atoms' values at a position.
func (v *tab) read(x, y float64) map[string]string {
	v.t.Helper()
	values := map[string]string{}
	if hover := v.do(viewer.Event{Kind: viewer.Move, X: x, Y: y}).Hover; hover != nil {
		for _, line := range hover.Lines {
			values[line.Name] = line.Text
		}
	}
	v.do(viewer.Event{Kind: viewer.Leave})
	return values
}

func drag(x, y, toX, toY float64, pan bool) []viewer.Event {
	return []viewer.Event{
		{Kind: viewer.Down, X: x, Y: y, On: pan}, {Kind: viewer.Move, X: toX, Y: y}, {Kind: viewer.Up, X: toX, Y: toY}, {Kind: viewer.Leave},
	}
}

func set(id string, values ...float64) viewer.Event {
	return viewer.Event{Kind: viewer.Set, Widget: id, Values: values}
}

func choose(id, text string) viewer.Event {
	return viewer.Event{Kind: viewer.Set, Widget: id, Text: text}
}

func same(a, b *viewer.Update) bool { return bytes.Equal(a.Image.Pix, b.Image.Pix) }
