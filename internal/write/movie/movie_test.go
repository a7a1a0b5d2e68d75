package movie

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	st "github.com/avid/avid/internal/scene/scenetest"
)

const storyFrames = 8

// story has frames that change wholly, not at all, and in two distant spots.
func story(i int) (*scene.Scene, error) {
	s := st.Map(49, 37, min(i, 3))
	if x := 100 + 9*float64(i); i > 4 {
		s.Items = append(s.Items, &scene.Marks{Centres: st.Points(x, 100, 700-x, 500), Radii: []float32{6}, Colors: []color.NRGBA{st.White}})
	}
	return s, nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t *testing.T, format Format, frames int, build func(int) (*scene.Scene, error), o Options) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	if err := Write(t.Context(), &file, format, frames, build, o); err != nil {
		t.Fatal(err)
	}
	return &file
}

func TestGIF(t *testing.T) {
	var reports []int
	g := must(gif.DecodeAll(write(t, GIF, storyFrames, story, Options{Rate: 8, Progress: func(done, _ int) { reports = append(reports, done) }})))
	if want := []int{13, 12, 13, 12, 13, 12, 13, 12}; !slices.Equal(g.Delay, want) || g.LoopCount != 0 {
		t.Fatalf("delays %v, loop count %d", g.Delay, g.LoopCount)
	}
	if !slices.Equal(reports, []int{1, 2, 3, 4, 5, 6, 7, 8}) {
		t.Errorf("progress was %v", reports)
	}
	if got := g.Image[4].Rect; got.Dx()*got.Dy() != 1 {
		t.Errorf("an unchanged frame holds %v", got)
	}
	screen := image.NewRGBA(image.Rect(0, 0, 800, 600))
	shownAs := map[color.RGBA]color.RGBA{color.RGBA(st.White): color.RGBA(st.White)}
	for i, frame := range g.Image {
		draw.Draw(screen, frame.Rect, frame, frame.Rect.Min, draw.Over)
		want := must(raster.Draw(t.Context(), must(story(i)), 1))
		if strays, _ := golden.Difference(screen, want, 4); strays > 2500 {
			t.Errorf("frame %d: %d pixels are off", i, strays)
		}
		for k := 0; k < 800*600; k += 7 {
			colour, shown := want.RGBAAt(k%800, k/800), screen.RGBAAt(k%800, k/800)
			if before, ok := shownAs[colour]; ok && before != shown {
				t.Fatalf("frame %d: %v flickers from %v to %v", i, colour, before, shown)
			}
			shownAs[colour] = shown
		}
	}
}

func TestGIFKeepsColoursThatWereAnnounced(t *testing.T) {
	g := must(gif.DecodeAll(write(t, GIF, 20, func(i int) (*scene.Scene, error) {
		if i == 1 {
			return &scene.Scene{Width: 480, Height: 320, Background: color.NRGBA{250, 0, 250, 255}}, nil
		}
		return st.Sampler(), nil
	}, Options{Colors: []color.NRGBA{{250, 0, 250, 255}}})))
	if got := g.Image[1].At(9, 9); got != (color.RGBA{250, 0, 250, 255}) {
		t.Errorf("got %v", got)
	}
}

// playAPNG yields the screen after each frame, which it has image/png decode as a file of its own.
func playAPNG(t *testing.T, file []byte) (screens []*image.RGBA) {
	word := func(b []byte, i int) int { return int(binary.BigEndian.Uint32(b[4*i:])) }
	chunk := func(name string, content []byte) []byte {
		body := append([]byte(name), content...)
		return binary.BigEndian.AppendUint32(append(binary.BigEndian.AppendUint32(nil, uint32(len(content))), body...), crc32.ChecksumIEEE(body))
	}
	screen := image.NewRGBA(must(png.Decode(bytes.NewReader(file))).Bounds())
	var header, control []byte
	sequence, promised := 0, 0
	for rest := file[8:]; len(rest) > 0; rest = rest[12+word(rest, 0):] {
		name, content := string(rest[4:8]), rest[8:][:word(rest, 0)]
		if name == "fcTL" || name == "fdAT" {
			if word(content, 0) != sequence {
				t.Fatalf("chunk %d is numbered %d", sequence, word(content, 0))
			}
			sequence, content = sequence+1, content[4:]
		}
		switch name {
		case "IHDR":
			header = content
		case "acTL":
			promised = word(content, 0)
		case "fcTL":
			control = content
		case "IDAT", "fdAT":
			alone := slices.Concat(file[:8], chunk("IHDR", slices.Concat(control[:8], header[8:])), chunk("IDAT", content), chunk("IEND", nil))
			part := must(png.Decode(bytes.NewReader(alone)))
			draw.Draw(screen, part.Bounds().Add(image.Pt(word(control, 2), word(control, 3))), part, image.Point{}, draw.Src)
			screens = append(screens, &image.RGBA{Pix: slices.Clone(screen.Pix), Stride: screen.Stride, Rect: screen.Rect})
		}
	}
	if promised != len(screens) {
		t.Errorf("the file promises %d frames and has %d", promised, len(screens))
	}
	return screens
}

func TestAPNG(t *testing.T) {
	for tolerance, background := range []color.NRGBA{st.White, {}} {
		build := func(i int) (*scene.Scene, error) {
			s, err := story(i)
			s.Background = background
			return s, err
		}
		screens := playAPNG(t, write(t, APNG, storyFrames, build, Options{Scale: 0.5}).Bytes())
		for i := range storyFrames {
			if strays, _ := golden.Difference(screens[i], must(raster.Draw(t.Context(), must(build(i)), 0.5)), tolerance); strays > 0 {
				t.Errorf("frame %d on %v: %d pixels differ", i, background, strays)
			}
		}
	}
}

func TestSameBytesOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, format := range []Format{GIF, APNG} {
		runtime.GOMAXPROCS(1)
		want := write(t, format, storyFrames, story, Options{})
		runtime.GOMAXPROCS(3)
		if !bytes.Equal(write(t, format, storyFrames, story, Options{}).Bytes(), want.Bytes()) {
			t.Errorf("the %s files differ", format)
		}
	}
}

type brokenWriter struct{ err error }

func (w brokenWriter) Write([]byte) (int, error) { return 0, w.err }

func TestFailuresStopTheWork(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	broken := errors.New("broken")
	blank := func(int) (*scene.Scene, error) { return st.On(9, 9), nil }
	for bad := range 30 {
		err := Write(t.Context(), io.Discard, GIF, 40, func(i int) (*scene.Scene, error) {
			if i == bad {
				return nil, broken
			}
			return blank(i)
		}, Options{})
		if !errors.Is(err, broken) {
			t.Errorf("frame %d failed, and the error is %v", bad, err)
		}
	}
	if err := Write(t.Context(), brokenWriter{broken}, APNG, 1e9, blank, Options{}); !errors.Is(err, broken) {
		t.Errorf("the writer failed, and the error is %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := Write(ctx, io.Discard, GIF, 1e9, blank, Options{Progress: func(int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("the work was cancelled, and the error is %v", err)
	}
	for want, err := range map[string]error{
		"no frames":         Write(t.Context(), io.Discard, GIF, 0, blank, Options{}),
		"choose a rate":     Write(t.Context(), io.Discard, GIF, 1, blank, Options{Rate: -1}),
		"frame 1 is 2 by 9": Write(t.Context(), io.Discard, APNG, 2, func(i int) (*scene.Scene, error) { return st.On(1+i, 9), nil }, Options{}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMP4(t *testing.T) {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip(err)
	}
	colours := []color.NRGBA{st.Red, st.Blue, st.Blue, st.White}
	decoder := exec.Command("ffmpeg", "-v", "error", "-i", "pipe:0", "-f", "rawvideo", "-pix_fmt", "rgb24", "pipe:1")
	decoder.Stdin = write(t, MP4, len(colours), func(i int) (*scene.Scene, error) {
		return &scene.Scene{Width: 63, Height: 47, Background: colours[i]}, nil
	}, Options{Rate: 2.5})
	const frameBytes = 64 * 48 * 3
	raw := must(decoder.Output())
	if len(raw) != len(colours)*frameBytes {
		t.Fatalf("the video holds %v frames", float64(len(raw))/frameBytes)
	}
	for i, c := range colours {
		for k, want := range []uint8{c.R, c.G, c.B} {
			if got := raw[i*frameBytes+k]; max(got, want)-min(got, want) > 4 {
				t.Errorf("frame %d, channel %d: got %d, want %d", i, k, got, want)
			}
		}
	}
}

func TestMP4WithoutAWorkingFFmpeg(t *testing.T) {
	programs, temporary := t.TempDir(), t.TempDir()
	t.Setenv("PATH", programs)
	t.Setenv("TMPDIR", temporary)
	expect := func(want string) {
		if err := Write(t.Context(), io.Discard, MP4, 3, story, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	expect("install ffmpeg")
	if runtime.GOOS == "windows" {
		return
	}
	if err := os.WriteFile(filepath.Join(programs, "ffmpeg"), []byte("#!/bin/sh\necho Unknown encoder >&2\nexit 3\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	expect("(exit status 3): Unknown encoder")
	if left := must(os.ReadDir(temporary)); len(left) > 0 {
		t.Errorf("%v was left behind", left)
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, format := range []Format{GIF, APNG} {
		b.Run(string(format[1:]), func(b *testing.B) {
			var file bytes.Buffer
			for b.Loop() {
				file.Reset()
				if err := Write(b.Context(), &file, format, 240, func(i int) (*scene.Scene, error) { return st.Map(49, 37, i), nil }, Options{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(file.Len()), "file-bytes")
		})
	}
}
