package svg

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	st "github.com/avid/avid/internal/scene/scenetest"
)

func encode(t *testing.T, s *scene.Scene) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(t.Context(), &file, s, 1); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// parse counts the elements of a well-formed file, and lists its text.
func parse(t *testing.T, file []byte) (elements map[string]int, texts []string) {
	t.Helper()
	elements = map[string]int{}
	for decoder := xml.NewDecoder(bytes.NewReader(file)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return elements, texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			if string(token) != "\n" {
				texts = append(texts, string(token))
			}
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for text, want := range map[string]string{
		`</text><script>a & "b"</script>]]>`: `</text><script>a & "b"</script>]]>`,
		"100%d m s⁻¹ 水":                      "100%d m s⁻¹ 水",
		"a\x00b\x1b\nc\xff\uffff":            "a b  c\ufffd\ufffd",
	} {
		s := st.On(99, 99, &scene.Text{Text: text, Font: scene.Font{Size: 9}, Color: st.Black})
		s.Title = text
		if elements, texts := parse(t, encode(t, s)); !slices.Equal(texts, []string{want, want}) || len(elements) != 4 {
			t.Errorf("%q gave %q in %v", text, texts, elements)
		}
	}
}

func TestOnlyDenseItemsArePictures(t *testing.T) {
	elements, _ := parse(t, encode(t, st.Sampler()))
	if elements["image"] != 2 || elements["circle"] != 4 || elements["text"] != 5 || elements["rect"] < 30 {
		t.Errorf("got %v", elements)
	}
}

func wild() *scene.Scene {
	nan, far := math.NaN(), 1e30
	return st.On(200, 200,
		&scene.Path{Points: st.Points(20, 20, far, 20, nan, 5, far, far), Fill: st.Blue},
		&scene.Path{Points: st.Points(-far, 90, 90, 90, nan, nan, 50, 150, 50, far, 90, 150), Stroke: st.Red, Width: 6},
		&scene.Path{Points: st.Points(10, 60, far, 60, nan, 0), Colors: []color.NRGBA{st.Black, st.Red, st.Red}, Width: 6},
		&scene.Marks{Centres: st.Points(nan, 1, far, 1, 150, 170), Radii: []float32{9}, Colors: []color.NRGBA{st.Black}},
		&scene.Cells{X: []float64{-far, 9, 18}, Y: []float64{far, 170}, Colors: []color.NRGBA{st.Red, st.Black}},
		&scene.Text{Text: "lost", Font: scene.Font{Size: 9}, Color: st.Black, At: st.Points(nan, 0)[0]})
}

func TestWildCoordinatesAreLeftOut(t *testing.T) {
	file := string(encode(t, wild()))
	for _, bad := range []string{"NaN", "Inf", "0000000", "lost"} {
		if strings.Contains(file, bad) {
			t.Errorf("the file holds %q:\n%s", bad, file)
		}
	}
}

func TestLongSeriesIsThinned(t *testing.T) {
	points := make([]scene.Point, 500_000)
	for i := range points {
		points[i] = scene.Point{X: float32(i) / 5000, Y: float32(10 + i*7919%50)}
	}
	points[333_333].Y = 98.76
	file := encode(t, st.On(100, 100, &scene.Path{Points: points, Stroke: st.Black, Width: 1}))
	if len(file) > 100_000 || !bytes.Contains(file, []byte(",98.76")) {
		t.Errorf("the file has %d bytes, or lost the spike", len(file))
	}
}

// view gives a scene as an SVG viewer shows it, at twice its size.
func view(t *testing.T, s *scene.Scene) image.Image {
	t.Helper()
	if _, err := exec.LookPath("rsvg-convert"); err != nil {
		t.Skip(err)
	}
	viewer := exec.Command("rsvg-convert", "--zoom=2")
	viewer.Stdin = bytes.NewReader(encode(t, s))
	output, err := viewer.Output()
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(output))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func TestAViewerShowsWhatRasterDraws(t *testing.T) {
	for name, s := range map[string]*scene.Scene{"sampler": st.Sampler(), "map": st.Map(31, 24, 0), "wild": wild()} {
		// Text is left out, since the viewer may lack the typeface.
		s.Items = slices.DeleteFunc(s.Items, func(item scene.Item) bool { _, is := item.(*scene.Text); return is })
		want, err := raster.Draw(t.Context(), s, 2)
		if err != nil {
			t.Fatal(err)
		}
		if strays, _ := golden.Difference(view(t, s), want, 90); strays > s.Width*s.Height/500 {
			t.Errorf("%s: %d pixels differ", name, strays)
		}
	}
}

func TestAViewerShowsNoSeams(t *testing.T) {
	for _, alpha := range []uint8{255, 128} {
		ink := func(float64) color.NRGBA { return color.NRGBA{A: alpha} }
		want := image.NewGray(image.Rect(0, 0, 80, 80))
		for i := range want.Pix {
			want.Pix[i] = 255 - alpha
		}
		for name, items := range map[string][]scene.Item{"bands": st.Bands(20, 20, 50, 6, 40, ink), "triangles": {st.Fan(-80, -80, 200, 20, ink)}} {
			if strays, _ := golden.Difference(view(t, st.On(40, 40, items...)), want, 8); strays > 0 {
				t.Errorf("%s of alpha %d: %d pixels stand out", name, alpha, strays)
			}
		}
	}
}
