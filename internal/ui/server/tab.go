package server

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"image"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/coder/websocket"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/internal/write/png"
)

// The events that the page sends besides the viewer's own.
const (
	shown viewer.Kind = "shown" // the oldest update that it had not yet answered for is on the screen
	save  viewer.Kind = "save"  // Text is png, svg or yaml
)

const (
	rest      = 250 * time.Millisecond // without news, after which a reduced picture is sent whole
	heartbeat = 30 * time.Second       // a tab that is silent for four of these has gone, as when a laptop sleeps
)

// message is the JSON at the start of all that the page is sent. A picture or a file may follow it.
type message struct {
	Update  *viewer.Update `json:"update,omitempty"`
	Widgets []*web.Widget  `json:"widgets,omitempty"` // nil for one that is as it was in the last message
	Patch   *[2]int        `json:"patch,omitempty"`   // where the picture goes on the last one; nil if it replaces that
	Dark    bool           `json:"dark,omitempty"`
	Reduced bool           `json:"reduced,omitempty"` // the picture will be sent again, with all its pixels
	File    string         `json:"file,omitempty"`    // a name to save it under
	Failure string         `json:"failure,omitempty"`
}

// tab joins one socket to one viewer.
type tab struct {
	conn   *websocket.Conn
	viewer *viewer.Viewer
	link   *link
	saves  chan string

	// What the page has.
	last    viewer.Update
	reduced bool
}

// serveTab returns when the page has gone or the context has ended, and leaves nothing running.
func serveTab(ctx context.Context, conn *websocket.Conn, source *viewer.Source) {
	t := &tab{conn: conn, viewer: viewer.New(source), link: newLink(), saves: make(chan string, 3)}
	defer t.viewer.Close()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var running sync.WaitGroup
	for _, task := range []func(context.Context) error{t.listen, t.show, t.save, t.ping} {
		running.Go(func() {
			_ = task(ctx) // whatever ends one ends the tab, and the page tells its user
			stop()
		})
	}
	running.Wait()
	_ = conn.CloseNow() // it may be closed already
}

func (t *tab) listen(ctx context.Context) error {
	for {
		_, text, err := t.conn.Read(ctx)
		if err != nil {
			return err
		}
		var e viewer.Event
		if err := json.Unmarshal(text, &e); err != nil {
			return t.conn.Close(websocket.StatusUnsupportedData, "The page sent something that is not an event. Reload it.")
		}
		switch e.Kind {
		case shown:
			t.link.arrived(time.Now())
		case save:
			select {
			case t.saves <- e.Text:
			default: // the user is impatient
			}
		default:
			t.viewer.Send(e)
		}
	}
}

// show sends the latest update whenever the link has room, so a slow one skips pictures and never lags.
func (t *tab) show(ctx context.Context) error {
	for {
		if err := t.link.wait(ctx); err != nil {
			return err
		}
		u, atRest, err := t.next(ctx)
		if err != nil {
			return err
		}
		if err := t.sendUpdate(ctx, u, atRest); err != nil {
			return err
		}
	}
}

// next waits for an update. After a reduced picture it waits only briefly, and then gives the last again.
func (t *tab) next(ctx context.Context) (u *viewer.Update, atRest bool, err error) {
	wait := ctx
	if t.reduced {
		var cancel func()
		wait, cancel = context.WithTimeout(ctx, rest)
		defer cancel()
	}
	u, err = t.viewer.Next(wait, t.last.Serial)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		u, err = t.viewer.Next(ctx, 0)
		return u, true, err
	}
	return u, false, err
}

func (t *tab) sendUpdate(ctx context.Context, u *viewer.Update, atRest bool) error {
	bare := *u
	bare.Widgets = nil
	m := message{Update: &bare, Dark: u.Image != nil && u.Image.RGBAAt(0, 0).G < 0x80}
	for i, w := range u.Widgets {
		m.Widgets = append(m.Widgets, &w)
		if i < len(t.last.Widgets) && reflect.DeepEqual(w, t.last.Widgets[i]) {
			m.Widgets[i] = nil
		}
	}
	var payload bytes.Buffer
	pixels := 0
	if u.Image != nil && (atRest || u.Picture != t.last.Picture) {
		var picture *image.RGBA
		picture, m.Patch, t.reduced = t.cut(u.Image, atRest)
		if err := png.Write(ctx, &payload, picture, 1); err != nil {
			return err
		}
		pixels = area(picture)
	}
	t.last = *u
	m.Reduced = t.reduced
	t.link.sent(time.Now(), pixels)
	return t.send(ctx, m, payload.Bytes())
}

// cut chooses what to send of a picture: the part that changed, such as a highlight, with its place;
// or all of it, smaller if the link is slow and more may follow.
func (t *tab) cut(whole *image.RGBA, atRest bool) (picture *image.RGBA, patch *[2]int, reduced bool) {
	if before := t.last.Image; before != nil && before.Rect == whole.Rect && !t.reduced {
		r := pixel.Changed(whole, before)
		if part := whole.SubImage(r).(*image.RGBA); !t.link.tooSlowFor(area(part)) {
			return part, &[2]int{r.Min.X, r.Min.Y}, false
		}
	}
	for picture = whole; !atRest && t.link.tooSlowFor(area(picture)); {
		picture = halve(picture)
	}
	return picture, nil, picture != whole
}

func area(picture *image.RGBA) int { return picture.Rect.Dx() * picture.Rect.Dy() }

func (t *tab) send(ctx context.Context, m message, payload []byte) error {
	text, err := json.Marshal(m)
	if err != nil {
		return err
	}
	return t.conn.Write(ctx, websocket.MessageBinary, slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(text))), text, payload))
}

// save sends the files that the user asks for. The browser stores them; the server writes nothing.
func (t *tab) save(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case format := <-t.saves:
			m := message{File: "figure." + format}
			content, err := t.file(ctx, format)
			if err != nil {
				m = message{Failure: err.Error()}
				content = nil
			}
			if err := t.send(ctx, m, content); err != nil {
				return err
			}
		}
	}
}

func (t *tab) file(ctx context.Context, format string) (content []byte, err error) {
	var file bytes.Buffer
	switch format {
	case "png":
		err = t.viewer.WritePNG(ctx, &file)
	case "svg":
		err = t.viewer.WriteSVG(ctx, &file)
	case "yaml":
		return t.viewer.YAML(ctx)
	default:
		err = errors.New("the page saves png, svg and yaml")
	}
	return file.Bytes(), err
}

// ping finds out that a tab has gone without a word, and keeps an idle tunnel open.
func (t *tab) ping(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(heartbeat):
		}
		wait, cancel := context.WithTimeout(ctx, 4*heartbeat)
		err := t.conn.Ping(wait)
		cancel()
		if err != nil {
			return err
		}
	}
}
