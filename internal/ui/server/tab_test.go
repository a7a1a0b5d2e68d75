package server

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/avid/avid/internal/ui/viewer"
)

func TestTabsKeepTheirOwnState(t *testing.T) {
	s := start(t)
	a, b := s.open(t), s.open(t)
	a.send(`{"kind":"step","delta":2}`)
	a.until(func() bool { return a.time() == 2 })
	b.send(`{"kind":"step","delta":1}`)
	b.until(func() bool { return b.time() != 0 })
	if b.time() != 1 {
		t.Errorf("one step took the second tab to %d", b.time())
	}
}

// The page's picture is put together from patches, and must still be the one that is saved.
func TestPatchesAddUpToThePicture(t *testing.T) {
	c := start(t).open(t)
	c.send(`{"kind":"move","x":120,"y":100}`)
	c.until(func() bool { return c.update.Hover != nil })
	c.send(`{"kind":"leave"}`, `{"kind":"step","delta":3}`)
	c.until(func() bool { return c.time() == 3 && c.update.Hover == nil && c.atRest() })
	if saved := decode(t, c.save("png")); !bytes.Equal(saved.Pix, c.picture.Pix) || c.patches == 0 {
		t.Errorf("after %d patches, the page's picture is not the saved one", c.patches)
	}
}

func TestASlowPageSkipsPictures(t *testing.T) {
	c := start(t).open(t)
	c.mute = true
	for state := 1; state <= 30; state++ {
		c.send(fmt.Sprintf(`{"kind":"set","widget":%q,"index":[%d]}`, c.update.Player.Widget, state))
		c.save("yaml") // it waits for the state to be drawn
	}
	if c.owed > inFlight {
		t.Fatalf("%d updates were sent to a page that had shown none", c.owed)
	}
	before := c.updates
	c.mute = false
	c.acknowledge()
	c.until(func() bool { return c.time() == 30 })
	if c.updates != before+1 {
		t.Errorf("it took %d updates to catch up", c.updates-before)
	}
}

func TestNoEventNamesAFile(t *testing.T) {
	s := start(t)
	other := filepath.Join(filepath.Dir(s.path), "other.yaml")
	check(t, os.WriteFile(other, []byte("title: private"), 0o600))
	c := s.open(t)
	for _, w := range c.widgets {
		for _, text := range []string{other, "PX\ndata: " + other} {
			event, err := json.Marshal(viewer.Event{Kind: viewer.Set, Widget: w.ID, Text: text})
			check(t, err)
			c.send(string(event))
		}
	}
	if yaml := string(c.save("yaml")); strings.Contains(yaml, "other.yaml") || strings.Contains(yaml, "private") || !strings.Contains(yaml, "map:") {
		t.Errorf("the mapping became\n%s", yaml)
	}
	c.save(other)
	if c.failure == "" {
		t.Error("a path was taken for a format")
	}
}

func TestLinkTellsSlownessFromDistance(t *testing.T) {
	const pixels = 2_000_000
	for _, c := range []struct {
		latency, crossing time.Duration
		slow              bool
	}{
		{time.Millisecond, 10 * time.Millisecond, false},
		{140 * time.Millisecond, 20 * time.Millisecond, false},
		{20 * time.Millisecond, time.Second, true},
	} {
		l, now := newLink(), time.Unix(0, 0)
		l.arrived(now) // of nothing
		for range 5 {
			check(t, l.wait(t.Context()))
			l.sent(now, pixels)
			now = now.Add(c.latency + c.crossing)
			l.arrived(now)
		}
		if l.tooSlowFor(pixels) != c.slow || l.tooSlowFor(fewestPixels) {
			t.Errorf("%+v: %g s a pixel", c, l.perPixel)
		}
	}
}

func TestASlowLinkGetsLessUntilRest(t *testing.T) {
	whole, tint := image.NewRGBA(image.Rect(0, 0, 1001, 600)), color.RGBA{200, 100, 40, 255}
	whole.SetRGBA(2, 2, tint)
	whole.SetRGBA(3, 3, tint)
	slow := &tab{link: &link{perPixel: 1}}
	small, _, reduced := slow.cut(whole, false)
	if !reduced || small.Rect.Size() != image.Pt(500, 300) || small.RGBAAt(1, 1) != (color.RGBA{100, 50, 20, 128}) {
		t.Errorf("while moving it got %v with %v", small.Rect, small.RGBAAt(1, 1))
	}
	if all, _, reduced := slow.cut(whole, true); reduced || all != whole {
		t.Errorf("at rest it got %v", all.Rect)
	}
}
