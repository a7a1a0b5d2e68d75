package html

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/dev/testfiles"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/write/svg"
)

// archive reads a file as the page does.
type archive struct {
	t        *testing.T
	text     string
	contents contents
}

func export(t *testing.T, d *display.Display) archive {
	t.Helper()
	var out strings.Builder
	if err := Write(t.Context(), &out, d, Options{}); err != nil {
		t.Fatal(err)
	}
	a := archive{t: t, text: out.String()}
	if err := json.Unmarshal([]byte(a.element("contents")), &a.contents); err != nil {
		t.Fatal(err)
	}
	return a
}

func (a archive) element(id name) string {
	_, rest, _ := strings.Cut(a.text, fmt.Sprintf(` id="%s">`, id))
	content, _, _ := strings.Cut(rest, "</script>")
	return content
}

func (a archive) bytes(n name) []byte {
	z, err := zlib.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(a.element(n))))
	if err != nil {
		a.t.Fatalf("blob %q: %v", n, err)
	}
	content, err := io.ReadAll(z)
	if err != nil {
		a.t.Fatal(err)
	}
	return content
}

func decode[T any](a archive, n name) (value T) {
	if err := json.Unmarshal(a.bytes(n), &value); err != nil {
		a.t.Fatal(err)
	}
	return value
}

func (a archive) floats(w *words) (values []float64) {
	planes := a.bytes(w.Blob)
	raw := make([]uint32, len(planes)/4)
	for i := range raw {
		raw[i] = binary.LittleEndian.Uint32([]byte{planes[i], planes[len(raw)+i], planes[2*len(raw)+i], planes[3*len(raw)+i]})
		if i >= w.Lag {
			raw[i] += raw[i-w.Lag]
		}
	}
	for halves := range slices.Chunk(raw, w.Lag) {
		if w.Lag == 1 {
			values = append(values, float64(math.Float32frombits(halves[0])))
		} else {
			values = append(values, math.Float64frombits(uint64(halves[0])|uint64(halves[1])<<32))
		}
	}
	return values
}

const waves = `REAL k, t, x, y, v
STATES k = [1, 2, 3]
STATES t = [0, 1, 2, 3]
STATES x = 0 .. 9 COUNT 10
STATES y = 0 .. 4 COUNT 5
DATA wave (k -> (t -> (y -> (x -> v)))) = 1000*k + 100*t + 10*y + x`

const flat = "k=S1,t=T,x=PX,y=PY,v=R1"

func TestEveryFrameHasItsPictureAndItsValues(t *testing.T) {
	d := open(t, waves, flat)
	a := export(t, d)
	if len(a.contents.Frames) != 12 {
		t.Fatalf("%d frames, want 3 × 4", len(a.contents.Frames))
	}
	for i, n := range a.contents.Frames {
		f, state := decode[frame](a, n), d.Start()
		state.Selection = []int{i / 4, i % 4}
		drawn, err := d.Draw(t.Context(), state)
		if err != nil {
			t.Fatal(err)
		}
		s := sealed.Open(drawn)
		var got, want bytes.Buffer
		for _, piece := range f.Picture.Pieces {
			got.Write(a.bytes(piece))
		}
		if err := svg.Write(t.Context(), &want, s, 1); err != nil || got.String() != want.String() {
			t.Errorf("frame %d is not the rendered picture (%v)", i, err)
		}
		l := decode[layer](a, f.Panels[0].Layers[0])
		last := func(r reading) float64 {
			c := r.Columns[0]
			return a.floats(c.Bits)[(l.Shape[0]-1)*c.Strides[0]+(l.Shape[1]-1)*c.Strides[1]]
		}
		if x, y, v := last(l.Coordinates[0]), last(l.Coordinates[1]), last(l.Values[0]); x != 9 || y != 4 || v != float64(1000*(i/4+1)+100*(i%4)+49) {
			t.Errorf("frame %d ends with %v at (%v, %v)", i, v, x, y)
		}
	}
}

func TestWhatFramesShareIsStoredOnce(t *testing.T) {
	size := func(frames int) int {
		return len(export(t, open(t, fmt.Sprintf(`REAL t, x, y, v
STATES t = 1 .. %d COUNT %[1]d
STATES x = 0 .. 90 COUNT 200
STATES y = 0 .. 90 COUNT 200
DATA noise (t -> (y -> (x -> v))) = sin(x * y)`, frames), "t=T,x=PX,y=PY,v=R1")).text)
	}
	if few, many := size(2), size(12); many > few*11/10 {
		t.Errorf("2 frames of one field take %d bytes, and 12 take %d", few, many)
	}
}

func TestWorldsShareTheirSolids(t *testing.T) {
	a := export(t, open(t, strings.Replace(waves, "1000*k + 100*t", "k*x", 1), "k=S1,t=T,x=PX,y=PY,v=PZ"))
	solidOf := func(i int) name { return decode[frame](a, a.contents.Frames[i]).Worlds[0].Objects[0].Solid }
	if solidOf(0) != solidOf(1) || solidOf(0) == solidOf(4) {
		t.Errorf("the surface should change with k and not with t: %s, %s, %s", solidOf(0), solidOf(1), solidOf(4))
	}
	f := decode[frame](a, a.contents.Frames[0])
	if f.Picture == nil || f.Panels[0].World != 0 || f.Worlds[0].Axes[2].Caption != "v" || len(f.Worlds[0].Axes[0].Ticks) < 2 {
		t.Errorf("the world lacks its stand-in, its samples or its labels: %+v", f)
	}
	if under := a.bytes(f.Under.Pieces[0]); bytes.Contains(under, []byte("<path")) {
		t.Errorf("the box is also in the picture that holds still: %s", under)
	}
}

func TestVolumesAreKeptForTurning(t *testing.T) {
	a := export(t, open(t, waves, "k=S1,t=PZ,x=PX,y=PY,v=R1", "size=200x150"))
	f := decode[frame](a, a.contents.Frames[0])
	v := decode[solid](a, f.Worlds[0].Objects[0].Solid).Volume
	if v == nil || v.Shape[0]*v.Shape[1]*v.Shape[2] != 200 || len(a.bytes(v.Places.Blob)) != 200 || v.Absent != nil || a.contents.Notes != nil {
		t.Errorf("got %+v, with the notes %q", v, a.contents.Notes)
	}
}

func TestALatticeFollowsUnevenAxesAndGaps(t *testing.T) {
	v := &scene.Volume{Axes: [3][]float32{{0, 0.25, 1}, {0, 1}, {0, 1}}, High: 255, Samples: []float64{
		0, 10, 40,
		0, 10, math.NaN(),

		-5, 300, 0,
		0, 0, 0,
	}}
	shape, thinned := lattice(v.Axes, 100)
	places, absent := onRamp(v, shape)
	if shape != [3]int{5, 2, 2} || thinned || !slices.Equal(places[:15], []uint8{0, 10, 20, 30, 40, 0, 10, 0, 0, 0, 0, 255, 200, 100, 0}) ||
		!slices.Equal(absent[:10], []uint8{7: 255, 255, 255}) {
		t.Errorf("%v has %v, and lacks %v", shape, places, absent)
	}
	shape, thinned = lattice(v.Axes, 8)
	if shape != [3]int{2, 2, 2} || !thinned {
		t.Errorf("8 voxels make %v, thinned %v", shape, thinned)
	}
}

func TestThePointerPassesOverHiddenObjects(t *testing.T) {
	a := export(t, open(t, waves+"\nDATA other (y -> (x -> v)) = x", flat, "hide=wave"))
	if layers := decode[frame](a, a.contents.Frames[0]).Panels[0].Layers; len(layers) != 1 || decode[layer](a, layers[0]).Name != "other" {
		t.Errorf("the pointer reads %d layers, or the wrong one", len(layers))
	}
}

func TestRefusalsGiveTheCountAndTheRemedy(t *testing.T) {
	for _, c := range []struct {
		states    string
		mostBytes int
		want      string
	}{
		{"0 .. 1 COUNT 10000", 0, `30000 frames.*20000 \(3 of k × 10000 of t\)\s+keep fewer states with --set T.states=6666 \(`},
		{"0 .. 1 COUNT 1000", 1e5, `about \d+ MB for its 3000 frames.*0.1 MB`},
		{"0 .. 1 COUNT 4", 1e3, `for its 12 frames.*\s+show less`},
	} {
		var out bytes.Buffer
		frames := 0
		options := Options{mostBytes: c.mostBytes, Progress: func(int, int) { frames++ }}
		err := Write(t.Context(), &out, open(t, strings.Replace(waves, "[0, 1, 2, 3]", c.states, 1), flat), options)
		if err == nil || !regexp.MustCompile(c.want).MatchString(err.Error()) || frames > 0 {
			t.Errorf("after %d frames got %v, want %s at once", frames, err, c.want)
		}
	}
}

func TestTheAdvisedCutIsEnough(t *testing.T) {
	many := strings.NewReplacer("[1, 2, 3]", "0 .. 1 COUNT 30000", "[0, 1, 2, 3]", "0 .. 1 COUNT 40000").Replace(waves)
	err := Write(t.Context(), io.Discard, open(t, many, flat), Options{})
	if err == nil || !strings.Contains(err.Error(), "--set T.states=2 --set S1.states=10000 (") {
		t.Errorf("for 30,000 × 40,000 frames, got %v", err)
	}
	long, small := strings.Replace(waves, "[0, 1, 2, 3]", "0 .. 1 COUNT 200", 1), Options{mostBytes: 2e5}
	advice := regexp.MustCompile(`T.states=\d+`).FindString(fmt.Sprint(Write(t.Context(), io.Discard, open(t, long, flat), small)))
	if err := Write(t.Context(), io.Discard, open(t, long, flat, advice), small); err != nil {
		t.Errorf("with %s, still %v", advice, err)
	}
}

func TestTwoYearsOfSeaTemperatureTakeUnderSixMB(t *testing.T) {
	a := export(t, open(t, fmt.Sprintf("REAL time, lat, lon, tos\nDATA sea (time -> (lat -> (lon -> tos))) FROM %q",
		testfiles.Path(t, "netcdf/tos_O1_2001-2002.nc")), "time=T,lon=PX,lat=PY,tos=R1"))
	if len(a.contents.Frames) != 24 || len(a.text) > 6e6 {
		t.Errorf("%d frames take %d bytes", len(a.contents.Frames), len(a.text))
	}
}

func TestTextStaysText(t *testing.T) {
	const markup = "</script><img src=x><!--"
	a := export(t, open(t, strings.ReplaceAll(waves, "k", "`"+markup+"`"), "x=PX,y=PY,v=R1", `title="`+markup+`{{style}}"`))
	if strings.Contains(a.text, "<img") || strings.Contains(a.text, "<!--") || strings.Count(a.text, "<style>") != 1 {
		t.Error("text was written as markup")
	}
	if a.contents.Title != markup+"{{style}}" {
		t.Errorf("the title became %q", a.contents.Title)
	}
}

func TestThreadsChangeNoByte(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := export(t, open(t, waves, flat)).text
	runtime.GOMAXPROCS(5)
	if export(t, open(t, waves, flat)).text != one {
		t.Error("five threads wrote another file than one")
	}
}

func TestColumnsKeepWhatFloat32WouldSpoil(t *testing.T) {
	for _, values := range [][]float64{{0.5, -3}, {1<<24 + 1, 2}, {1e300}, {1e-300}} {
		var out strings.Builder
		p := &parcel{store: &store{}}
		c := p.column(values, []int{1}, data.Quantity{})
		if err := p.store.write(&out, p); err != nil {
			t.Fatal(err)
		}
		if got := (archive{t: t, text: out.String()}).floats(c.Bits); !slices.Equal(got, values) {
			t.Errorf("%v came back as %v", values, got)
		}
	}
}

func TestThinningKeepsToTheLimit(t *testing.T) {
	for _, shape := range [][]int{{7}, {3_000_000}, {4096, 4096}, {2, 5_000_000}, {700, 700}} {
		all, kept := 1, 1
		for axis, indices := range thinning(shape) {
			all, kept = all*shape[axis], kept*len(indices)
		}
		if kept > mostSamples || kept < min(all, mostSamples/4) {
			t.Errorf("%v keeps %d samples", shape, kept)
		}
	}
}

func TestALayoutsRegionsReadAsTheViewerDoes(t *testing.T) {
	for _, layout := range []string{"treemap", "box"} {
		d := open(t, waves, "k=S1,t=S2,y=S3,x=S4,v=R1", "S3.as="+layout)
		a := export(t, d)
		picture, err := d.Draw(t.Context(), d.Start())
		if err != nil {
			t.Fatal(err)
		}
		regions := decode[[]region](a, decode[frame](a, a.contents.Frames[0]).Regions)
		if len(regions) != 1+5+50 {
			t.Fatalf("a %s has %d regions", layout, len(regions))
		}
		for _, leaf := range regions[1+5:] {
			corners := leaf.Outline
			probe, _ := picture.Probe(t.Context(), float64(corners[0]+corners[4])/20, float64(corners[1]+corners[5])/20)
			if probe == nil || !slices.EqualFunc(probe.Readings, leaf.Readings, func(r display.Reading, s [2]string) bool { return s == [2]string{r.Name, r.Text} }) {
				t.Errorf("in a %s, the viewer reads %v where the file has %v", layout, probe, leaf.Readings)
			}
		}
	}
}
