package avid

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/avid/avid/internal/ui/viewer"
)

func mustShow(t *testing.T, f *Figure, name string, value any, options ...string) {
	t.Helper()
	if err := f.Show(name, value, options...); err != nil {
		t.Error(err)
	}
}

func emptyFigure(t *testing.T) *Figure {
	t.Helper()
	f, err := Open()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestValuesNeedNoMapping(t *testing.T) {
	type row struct {
		Kind         string
		Length, Mass float64
	}
	for name, value := range map[string]any{
		"slice":  []float64{1, 3, math.NaN(), 2},
		"matrix": [][]int{{1, 2, 3}, {4, 5, 6}},
		"ragged": [][]int{{1, 2, 3}, {4, 5}},
		"counts": map[string]int{"a": 1, "b": 2},
		"points": []image.Point{{1, 2}, {3, 5}},
		"edges":  [][2][2]float64{{{0, 0}, {1, 2}}},
		"cells":  map[image.Point]struct{}{{1, 2}: {}, {3, 3}: {}},
		"rows":   []row{{"a", 1, 2}, {"b", 3, 5}},
		"grey":   image.NewGray(image.Rect(0, 0, 4, 4)),
	} {
		f := emptyFigure(t)
		for steps := range 3 {
			mustShow(t, f, name, value)
			d, err := f.Display(t.Context())
			if err == nil {
				_, err = f.Image(t.Context())
			}
			if err != nil {
				t.Errorf("%s, after %d steps: %v", name, steps, err)
			} else if d.Frames() != max(steps, 1) {
				t.Errorf("%s has %d frames after %d steps", name, d.Frames(), steps)
			}
			f.Record()
		}
	}
}

func TestImageKeepsItsColoursAndItsTop(t *testing.T) {
	red, blue := color.RGBA{200, 0, 0, 255}, color.RGBA{0, 0, 255, 255}
	flag := image.NewRGBA(image.Rect(0, 0, 8, 8))
	draw.Draw(flag, flag.Rect, image.NewUniform(blue), image.Point{}, draw.Src)
	draw.Draw(flag, image.Rect(0, 0, 8, 4), image.NewUniform(red), image.Point{}, draw.Src)
	for _, byHand := range []bool{false, true} {
		f := emptyFigure(t)
		mustShow(t, f, "flag", flag)
		if byHand {
			if err := f.Mapping.Map("position=PXY,flag=R1"); err != nil {
				t.Fatal(err)
			}
		}
		picture, err := f.Image(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		x, height := picture.Rect.Dx()/2, picture.Rect.Dy()
		if top, bottom := picture.RGBAAt(x, height/4), picture.RGBAAt(x, height*3/4); top != red || bottom != blue {
			t.Errorf("mapped by hand %v: %v is over %v", byHand, top, bottom)
		}
	}
}

func TestValueAgainstADeclaredAtom(t *testing.T) {
	f, err := Open("examples/regions/regions.yaml")
	if err != nil {
		t.Fatal(err)
	}
	mustShow(t, f, "location", []float64{1, 2})
	if _, err := f.Image(t.Context()); err == nil || !strings.Contains(err.Error(), `"location" is REAL2D here, but REAL`) {
		t.Errorf("got %v", err)
	}
}

func TestStepIsTheRecordingsOwnAtom(t *testing.T) {
	f := emptyFigure(t)
	mustShow(t, f, "step", []float64{1, 2})
	f.Record()
	if _, err := f.Image(t.Context()); err == nil || !strings.Contains(err.Error(), "counts the recorded steps") {
		t.Errorf("got %v", err)
	}
}

func TestViewerFollowsTheProgram(t *testing.T) {
	f := emptyFigure(t)
	source, done, err := f.source()
	if err != nil {
		t.Fatal(err)
	}
	defer done()
	v := viewer.New(source)
	settled := func() *viewer.Update {
		u, err := v.Settled(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return u
	}
	t.Log("with nothing shown:", settled().Mistake)
	mustShow(t, f, "v", []int{1, 2, 3})
	first := settled()
	mustShow(t, f, "v", []int{3, 1, 2})
	if second := settled(); first.Image == nil || second.Mistake != "" || bytes.Equal(first.Image.Pix, second.Image.Pix) {
		t.Fatalf("the picture did not follow Show: %q, %q", first.Mistake, second.Mistake)
	}
	stepAfter := func(records int) string {
		for range records {
			f.Record()
		}
		return settled().Widgets[0].Text
	}
	steps := []string{stepAfter(3), stepAfter(2)}
	v.Send(viewer.Event{Kind: viewer.Step, Delta: -4})
	steps = append(steps, stepAfter(0), stepAfter(2))
	if got := strings.Join(steps, " "); got != "2 4 0 0" {
		t.Errorf("the steps in view were %s: they should follow the newest until the user goes back", got)
	}
}

func TestShowWhileDrawing(t *testing.T) {
	f, values := emptyFigure(t), []int{1, 2, 3}
	mustShow(t, f, "v", values)
	heard := 0
	stop := f.watch(func() { heard++ })
	var program sync.WaitGroup
	program.Go(func() {
		for i := range 200 {
			values[i%3]++
			mustShow(t, f, "v", values)
			f.Record()
		}
	})
	for range 5 {
		if _, err := f.Image(t.Context()); err != nil {
			t.Error(err)
		}
	}
	program.Wait()
	stop()
	f.Record()
	if heard != 400 {
		t.Errorf("heard of %d changes, want 400", heard)
	}
}

func TestDefinitionsFollowTheValues(t *testing.T) {
	type row struct{ Length, Mass float64 }
	f := emptyFigure(t)
	if err := errors.Join(f.Mapping.Define("ratio = Mass / Length"), f.Mapping.Map("Length=PX,ratio=PY")); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "o.csv")
	for mass, want := range map[float64]string{6: "rows,2,3\n", 8: "rows,2,4\n"} {
		mustShow(t, f, "rows", []row{{1, 1}, {2, mass}})
		if err := f.Render(t.Context(), path); err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(path); !strings.Contains(string(got), want) {
			t.Errorf("got %s, want the row %s", got, want)
		}
	}
}
