//go:build glfw && cgo && linux

package window_test

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/cli"
	"github.com/avid/avid/internal/ui/desk"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/mapping"
)

// asCommand makes the test's binary stand in for avid.
const asCommand = "AVID_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr))
	}
	m.Run()
}

const types = `REAL x, y, time, gain, wave, v, ring
REAL2D shift
REAL3D tilt
STATES x = -2 .. 2 COUNT 21
STATES y = -2 .. 2 COUNT 21
STATES time = [0, 1, 2, 3, 4]
STATES gain = [1, 2, 3]
STATES wave = [1, 2, 30]
STATES shift = [0, 1]
STATES tilt = [0, 1]
DATA field (time -> (gain -> (wave -> (shift -> (tilt -> (y -> (x -> v)))))))
     = gain * sin(wave * x + time + shift.x) + cos(y + shift.y) + tilt.x * x + tilt.y * y + tilt.z
DATA rings (y -> (x -> ring)) = x * x + y * y
`

const flat = `data: synthetic.avid
title: Synthetic
size: 500x860
map: {x: PX, y: PY, time: T, gain: S1, wave: S2, shift: S3, tilt: S4, v: R1, ring: R2}
display:
  S2: {as: menu}
  R2: {as: contour, level: 1}
`

const solid = `data: synthetic.avid
title: Synthetic
size: 500x860
show: rings
map: {x: PX, y: PY, ring: PZ}
camera: {azimuth: 30, elevation: 30}
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// user works the real window, and knows from a desk of the same size where its controls are.
type user struct {
	*screen
	folder, window string
	ended          <-chan error
	process        *os.Process
	layout         *desk.Desk
	figure         *avid.Figure // what the window should show, drawn with no viewer
}

func (u *user) write(name, content string) {
	if err := os.WriteFile(filepath.Join(u.folder, name), []byte(content), 0o644); err != nil {
		u.t.Fatal(err)
	}
}

func newUser(t *testing.T, settings string) *user {
	u := &user{screen: newScreen(t), folder: t.TempDir()}
	u.write("synthetic.avid", types)
	u.write("synthetic.yaml", settings)
	command := exec.Command(must(os.Executable()), "view", "synthetic.yaml")
	command.Dir, command.Stderr, command.Env = u.folder, t.Output(), append(os.Environ(), asCommand+"=1", "DISPLAY="+u.display)
	u.ended, u.process = begin(t, command), command.Process

	u.figure = must(avid.Open(filepath.Join(u.folder, "synthetic.yaml")))
	source := must(viewer.NewSource(func() (*viewer.Subject, error) { return sealed.Open(u.figure)(), nil }))
	defer source.Close()
	v := viewer.New(source)
	u.layout = desk.New(v, u.folder, func() {})
	u.layout.Show(*must(v.Settled(t.Context())))

	u.window = u.do("search --sync --onlyvisible --name Synthetic.*avid")
	u.do("windowmove %[1]s 0 0 windowfocus --sync %[1]s mousemove 1 1", u.window)
	width, height := desk.Around(500, 860)
	u.layout.Resize(width, height, 1)
	return u
}

func (u *user) where(id string) image.Rectangle {
	u.t.Helper()
	r, ok := u.layout.Where(id)
	if !ok {
		u.t.Fatalf("there is no control %q", id)
	}
	return image.Rect(int(r.Left), int(r.Top), int(r.Right), int(r.Bottom))
}

// drag goes from a control's centre to fractions of its width and height, and then out of the way.
func (u *user) drag(id string, x, y float64) {
	u.t.Helper()
	r := u.where(id)
	from := r.Min.Add(r.Max).Div(2)
	u.do("mousemove %d %d mousedown 1 mousemove %.0f %.0f mouseup 1 mousemove 1 1",
		from.X, from.Y, float64(r.Min.X)+x*float64(r.Dx()), float64(r.Min.Y)+y*float64(r.Dy()))
}

func (u *user) click(id string) { u.drag(id, 0.5, 0.5) }

func (u *user) pick(id, text string) {
	u.click(id)
	u.do("type -- %s", text)
	u.do("key Return")
}

// expected draws the figure at the size of the window's picture.
func (u *user) expected() *image.RGBA {
	r := u.where("picture")
	u.figure.Mapping.Picture.Width, u.figure.Mapping.Picture.Height = r.Dx(), r.Dy()
	return must(u.figure.Image(u.t.Context()))
}

// sees makes changes to the mapping, which must alter the picture, and waits for the window to show just that.
func (u *user) sees(change func(*mapping.Mapping, string) error, texts ...string) {
	u.t.Helper()
	before := u.expected()
	for _, text := range texts {
		if err := change(u.figure.Mapping, text); err != nil {
			u.t.Fatal(err)
		}
	}
	if texts != nil && bytes.Equal(before.Pix, u.expected().Pix) {
		u.t.Fatalf("%q does not change the picture", texts)
	}
	u.awaitPicture(fmt.Sprintf("the picture with %q", texts), true)
}

func (u *user) awaitPicture(what string, same bool) {
	u.t.Helper()
	want := u.expected()
	u.await(what, func() bool { return u.shows(u.where("picture"), want) == same })
}

// adopt has the window save its state, and checks that this YAML gives the window's picture.
func (u *user) adopt(name string) *mapping.Mapping {
	u.t.Helper()
	u.awaitPicture("a change", false)
	u.do("key y")
	u.await(name, func() bool {
		info, err := os.Stat(filepath.Join(u.folder, name))
		return err == nil && info.Size() > 0
	})
	u.figure = must(avid.Open(filepath.Join(u.folder, name)))
	want := u.expected()
	u.await("the picture of "+name, func() bool {
		u.do("key Escape") // for the message to go
		return u.shows(u.where("picture"), want)
	})
	return u.figure.Mapping
}

var at, set = (*mapping.Mapping).Select, (*mapping.Mapping).Set

func TestWindow(t *testing.T) {
	u := newUser(t, flat)
	u.sees(at)
	for _, act := range []func(){u.steps, u.selects, u.colours, u.points, u.survivesAMistake, u.resizes, u.remaps, u.idles} {
		act()
	}
	u.do("key q")
	select {
	case err := <-u.ended:
		if err != nil {
			t.Error(err)
		}
	case <-time.After(patience):
		t.Error("q did not close the window")
	}
}

func TestWindowInThreeDimensions(t *testing.T) {
	u := newUser(t, solid)
	u.sees(at)
	start := u.figure
	u.drag("picture", 0.7, 0.5)
	turned := u.adopt("avid-1.yaml").Camera
	if *turned.Azimuth == 30 || *turned.Elevation != 30 {
		t.Errorf("a level drag gave the azimuth %v and the elevation %v", *turned.Azimuth, *turned.Elevation)
	}
	u.do("keydown Shift_L")
	u.drag("picture", 0.5, 0.4)
	u.do("keyup Shift_L")
	if panned := u.adopt("avid-2.yaml").Camera; *panned.Azimuth != *turned.Azimuth || panned.Pan[0] != 0 || panned.Pan[1] <= 0 {
		t.Errorf("a drag upwards with Shift gave the azimuth %v and the pan %v", *panned.Azimuth, panned.Pan)
	}
	u.click("reset")
	u.figure = start
	u.sees(at)

	u.click("save png")
	var saved image.Image
	u.await("the saved picture", func() bool {
		content, _ := os.ReadFile(filepath.Join(u.folder, "avid-1.png")) // what is not there yet does not decode
		saved, _ = png.Decode(bytes.NewReader(content))
		return saved != nil
	})
	got := image.NewRGBA(saved.Bounds())
	if draw.Draw(got, got.Rect, saved, image.Point{}, draw.Src); !bytes.Equal(got.Pix, u.expected().Pix) {
		t.Error("the saved picture is not the window's")
	}
}

func (u *user) steps() {
	u.do("key Right Right")
	u.sees(at, "time=2")
	u.do("key Left")
	u.sees(at, "time=1")
	u.do("key space")
	u.awaitPicture("T to play", false)
	u.do("key space")
	u.drag("select:time", 1, 0.5)
	u.sees(at, "time=4")
}

func (u *user) selects() {
	u.drag("select:gain", 1, 0.5)
	u.sees(at, "gain=3")
	u.drag("select:shift", 0, 0)
	u.sees(at, "shift=[0, 1]")
	u.drag("select:tilt/1", 1, 0.5)
	u.sees(at, "tilt=[0, 1, 0]")
	u.pick("select:wave", "30")
	u.sees(at, "wave=30")
}

func (u *user) colours() {
	u.pick("colormap:R1", "magma")
	u.sees(set, "R1.colormap=magma")
	u.pick("range:R1/value", "-8,8")
	u.sees(set, "R1.range=[-8, 8]")
	u.drag("range:R1", 0.6, 0.5)
	if limits := u.adopt("avid-1.yaml").Settings(mapping.R(1)).Limits; math.Min(-limits[0].Number, limits[1].Number) > 3 {
		u.t.Errorf("the range is %v, with neither end near the middle", limits)
	}
	u.drag("level:R2", 0.5, 0.5)
	if levels := u.adopt("avid-2.yaml").Settings(mapping.R(2)).Levels; len(levels) != 1 || math.Abs(levels[0]-4) > 0.1 {
		u.t.Errorf("the levels are %v, and not the middle of 0 and 8", levels)
	}
	u.click("show:rings")
	u.awaitPicture("the rings to go", false)
	u.click("show:rings")
	u.sees(at)
}

func (u *user) points() {
	r := u.where("picture")
	centre := r.Min.Add(r.Max).Div(2)
	u.do("mousemove %d %d", centre.X, centre.Y)
	u.awaitPicture("the values under the pointer", false)
	u.do("mousemove 1 1")
	u.sees(at)
	u.do("mousemove %d %d click 4 mousemove 1 1", centre.X, centre.Y)
	if limits := u.adopt("avid-3.yaml").Settings(mapping.PX).Limits; limits == nil || limits[1].Number-limits[0].Number >= 4 {
		u.t.Errorf("the wheel gave x the range %v", limits)
	}
	u.do("key question")
	u.awaitPicture("the keys", false)
	u.do("key Escape")
	u.sees(at)
}

func (u *user) survivesAMistake() {
	r, want := u.where("picture"), u.expected()
	u.write("synthetic.avid", strings.Replace(types, "-> ring", "-> rign", 1))
	u.awaitPicture("the mistake", false)
	if half := len(want.Pix) / 2; !bytes.Equal(u.grab(r).Pix[half:], want.Pix[half:]) {
		u.t.Error("the last good picture is gone")
	}
	u.write("synthetic.avid", types)
	u.sees(at)
}

func (u *user) resizes() {
	u.do("windowsize %s 900 1020", u.window)
	u.layout.Resize(900, 1020, 1)
	u.sees(at)
}

func (u *user) remaps() {
	u.layout.Move(800, 60)
	u.layout.Wheel(-30)
	u.do("mousemove 800 60 click --repeat 30 --delay 1 5")
	u.pick("map:gain", "none")
	u.layout.Type('e')
	u.sees(func(m *mapping.Mapping, text string) error {
		m.At = slices.DeleteFunc(m.At, func(c mapping.Choice) bool { return c.Name == "gain" || c.Name == "S1" })
		return m.Map(text)
	}, "gain=none")
}

// idles waits for a stretch in which the process has used no time at all.
func (u *user) idles() {
	ticks := func() string {
		const userTime, systemTime = 13, 14
		fields := strings.Fields(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/stat", u.process.Pid)))))
		return fields[userTime] + " " + fields[systemTime]
	}
	u.await("the window to idle", func() bool {
		before := ticks()
		time.Sleep(700 * time.Millisecond)
		return ticks() == before
	})
}
