package server

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

const waves = `REAL t, x, y, v
STATES t = 0 .. 39 COUNT 40
STATES x = 0 .. 9 COUNT 10
STATES y = 0 .. 7 COUNT 8
DATA wave (t -> (y -> (x -> v))) = sin(x + y + t)`

// OpenSubject is set from outside the package, since package avid imports this one.
var OpenSubject func(path string) (*viewer.Subject, error)

// newSource gives a small animation, and the file that declares it.
func newSource(t *testing.T) (*viewer.Source, string) {
	path := filepath.Join(t.TempDir(), "waves.avid")
	check(t, os.WriteFile(path, []byte(waves), 0o600))
	source, err := viewer.NewSource(func() (*viewer.Subject, error) { return OpenSubject(path) })
	check(t, err)
	t.Cleanup(source.Close)
	return source, path
}

// site is a handler on loopback.
type site struct {
	*httptest.Server
	*handler
	path string
}

func start(t *testing.T) site {
	source, path := newSource(t)
	h, err := newHandler(source)
	check(t, err)
	s := site{httptest.NewServer(h), h, path}
	t.Cleanup(s.Close)
	return s
}

// client does what the page's script does.
type client struct {
	t    *testing.T
	ctx  context.Context
	conn *websocket.Conn
	mute bool // it answers for no update

	update                 viewer.Update
	widgets                []web.Widget
	picture                *image.RGBA
	reduced                bool
	file                   []byte
	failure                string
	updates, patches, owed int
}

func (s site) dial(t *testing.T) *client { return dial(t, s.URL+"/"+s.token+"/") }

// open waits for a new tab's first picture.
func (s site) open(t *testing.T) *client {
	c := s.dial(t)
	c.until(func() bool { return c.picture != nil && c.atRest() })
	return c
}

func dial(t *testing.T, page string) *client {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	conn, _, err := websocket.Dial(ctx, page+"socket", nil)
	check(t, err)
	t.Cleanup(func() { _ = conn.CloseNow() })
	conn.SetReadLimit(-1)
	return &client{t: t, ctx: ctx, conn: conn}
}

func (c *client) send(events ...string) {
	for _, e := range events {
		check(c.t, c.conn.Write(c.ctx, websocket.MessageText, []byte(e)))
	}
}

func (c *client) acknowledge() {
	for ; c.owed > 0 && !c.mute; c.owed-- {
		c.send(`{"kind":"shown"}`)
	}
}

func (c *client) atRest() bool { return !c.update.Coarse && !c.update.Busy && !c.reduced }

func (c *client) time() int {
	return c.widgets[slices.IndexFunc(c.widgets, func(w web.Widget) bool { return w.ID == c.update.Player.Widget })].Axes[0].Index
}

func (c *client) save(format string) []byte {
	c.file, c.failure = nil, ""
	c.send(fmt.Sprintf(`{"kind":"save","text":%q}`, format))
	c.until(func() bool { return c.file != nil || c.failure != "" })
	return c.file
}

// closed reads to the end, and tells why the server closed the socket.
func (c *client) closed() websocket.StatusCode {
	for {
		if _, _, err := c.conn.Read(c.ctx); err != nil {
			check(c.t, c.ctx.Err())
			return websocket.CloseStatus(err)
		}
	}
}

func (c *client) until(done func() bool) {
	c.t.Helper()
	for !done() {
		_, content, err := c.conn.Read(c.ctx)
		check(c.t, err)
		var m message
		end := 4 + binary.BigEndian.Uint32(content)
		check(c.t, json.Unmarshal(content[4:end], &m))
		switch payload := content[end:]; {
		case m.Update != nil:
			c.show(m, payload)
		case m.File != "":
			c.file = payload
		default:
			c.failure = m.Failure
		}
	}
}

func (c *client) show(m message, payload []byte) {
	widgets := make([]web.Widget, len(m.Widgets))
	copy(widgets, c.widgets)
	for i, w := range m.Widgets {
		if w != nil {
			widgets[i] = *w
		}
	}
	c.update, c.widgets, c.reduced = *m.Update, widgets, m.Reduced
	if m.Patch != nil {
		part := decode(c.t, payload)
		draw.Draw(c.picture, part.Rect.Add(image.Pt(m.Patch[0], m.Patch[1])), part, image.Point{}, draw.Src)
		c.patches++
	} else if len(payload) > 0 {
		c.picture = decode(c.t, payload)
	}
	c.updates++
	c.owed++
	c.acknowledge()
}

func decode(t *testing.T, file []byte) *image.RGBA {
	picture, err := png.Decode(bytes.NewReader(file))
	check(t, err)
	return picture.(*image.RGBA)
}
