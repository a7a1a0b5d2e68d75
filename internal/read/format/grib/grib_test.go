package grib

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/dev/testfiles"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

// synthetic is a message, with its points as ecCodes reads them.
type synthetic struct {
	Name, Refusal      string
	Message            []byte
	Values, Lons, Lats []float64
}

const gap = 9999

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fixture[T any](t testing.TB, name string) (content T) {
	file, err := os.Open(filepath.Join("testdata", name))
	must(t, err)
	text, err := gzip.NewReader(file)
	must(t, err)
	must(t, json.NewDecoder(text).Decode(&content))
	must(t, file.Close())
	return content
}

func decode(content []byte) (*source.File, error) {
	return read("test.grib", block.FromBytes("test.grib", content), nil, source.Options{})
}

func find(t *testing.T, file *source.File, name string) *source.Var {
	i := slices.IndexFunc(file.Grid.Vars, func(v *source.Var) bool { return v.Name == name || v.Alias == name })
	if i < 0 {
		t.Fatalf("there is no %s", name)
	}
	return file.Grid.Vars[i]
}

// over loads a variable, repeated along those of some dimensions that it lacks.
func over(t *testing.T, v *source.Var, dims []*source.Dim) data.Column {
	must(t, v.Err)
	all, err := data.Load(v.Source, cf.Shape(v.Dims))
	must(t, err)
	var from []int
	for _, d := range dims {
		from = append(from, slices.Index(v.Dims, d))
	}
	return all.Arrange(from, cf.Shape(dims))
}

func TestValuesLieWhereEcCodesHasThem(t *testing.T) {
	for _, c := range fixture[[]synthetic](t, "synthetic.json.gz") {
		t.Run(c.Name, func(t *testing.T) {
			file, err := decode(c.Message)
			must(t, err)
			v := find(t, file, "value")
			if c.Refusal != "" {
				if text := fmt.Sprint(v.Err); !strings.Contains(text, "valid, but") || !strings.Contains(text, c.Refusal) {
					t.Errorf("got %s", text)
				}
				return
			}
			whole := over(t, v, v.Dims)
			values := whole.Floats()
			lons, lats := over(t, find(t, file, "longitude"), v.Dims).Floats(), over(t, find(t, file, "latitude"), v.Dims).Floats()
			if len(values) != len(c.Values) {
				t.Fatalf("got %d values, want %d", len(values), len(c.Values))
			}
			for i, want := range c.Values {
				at := 0
				for at < len(lons) && !(math.Hypot(geo.East(lons[at], c.Lons[i]), lats[at]-c.Lats[i]) < 1e-4) {
					at++
				}
				if at == len(lons) {
					t.Fatalf("no point is at %g, %g; ours is at %g, %g", c.Lons[i], c.Lats[i], lons[i], lats[i])
				}
				if got := values[at]; math.IsNaN(got) != (want == gap) || math.Abs(got-want) > 1e-12*want {
					t.Fatalf("point %d is %v, want %v", i, got, want)
				}
			}
			compareLastBox(t, v, whole)
		})
	}
}

// compareLastBox holds the reading of a part against that of the whole.
func compareLastBox(t *testing.T, v *source.Var, whole data.Column) {
	var start, count []int
	for _, n := range whole.Shape() {
		start = append(start, n/2)
		count = append(count, n-n/2)
	}
	box, err := v.Source.Read(start, count)
	must(t, err)
	if got, want := fmt.Sprint(box.Floats()), fmt.Sprint(whole.Slice(start, count).Floats()); got != want {
		t.Errorf("the box at %v holds %s, want %s", start, got, want)
	}
}

func TestMessagesBecomeArrays(t *testing.T) {
	for _, name := range []string{"synthetic-ensemble.grib1", "synthetic-ensemble.grib2"} {
		whole, err := os.ReadFile(filepath.Join("testdata", name))
		must(t, err)
		cut := strings.LastIndex(string(whole[:len(whole)/2]), "BULLETIN")
		paths := []string{filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "b")}
		must(t, os.WriteFile(paths[0], whole[cut:], 0o666))
		must(t, os.WriteFile(paths[1], whole[:cut], 0o666))
		file, err := OpenAll("*", paths, source.Options{})
		must(t, err)
		got := ""
		for _, v := range []*source.Var{find(t, file, "t"), find(t, file, "2t")} {
			dims := v.Dims[:len(v.Dims)-2]
			for _, d := range dims {
				got += d.Name + " "
			}
			got += fmt.Sprintln(v.Unit, over(t, v, dims).Floats())
		}
		times := find(t, file, "time")
		got += calendar.Format(times.Calendar, over(t, times, times.Dims).At(1))
		if want := "time number level K [NaN 85010 50020 85020 50016 85016 50026 85026]\ntime number K [NaN NaN 216 NaN]\n2024-03-01"; got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
		must(t, file.Close())
	}
}

// edited gives the first synthetic message of a name, with octets of its section of some number changed.
func edited(t *testing.T, name string, number byte, octets map[int]byte) []byte {
	cases := fixture[[]synthetic](t, "synthetic.json.gz")
	message := cases[slices.IndexFunc(cases, func(c synthetic) bool { return c.Name == name })].Message
	rest := message[16:]
	for rest[4] != number {
		rest = rest[(&section{octets: rest}).count(1, 4):]
	}
	for octet, value := range octets {
		rest[octet-1] = value
	}
	return message
}

func TestFieldsOfOneTimeAreKeptApartOrReported(t *testing.T) {
	first := edited(t, "regular2", 1, map[int]byte{17: 12})
	earlier := edited(t, "regular2", 1, map[int]byte{17: 6})
	earlier[len(earlier)-len(first[strings.Index(string(first), "\x00\x00\x00\x22\x04"):])+21] = 6 // its step
	file, err := decode(slices.Concat(first, earlier, first))
	must(t, err)
	if v := find(t, file, "value"); v.Dims[0].Name != "run" || v.Dims[0].Len != 2 || v.Dims[1].Len != 1 || len(v.Caveats) != 1 {
		t.Errorf("got %v over %+v and %+v", v.Caveats, v.Dims[0], v.Dims[1])
	}
}

func TestWindsAlongTheGrid(t *testing.T) {
	for flags, want := range map[byte]data.Role{0: data.Plain, 8: data.AlongGrid} {
		message := edited(t, "lambert2", 3, map[int]byte{47: flags})
		copy(message[strings.Index(string(message), "\x00\x00\x00\x22\x04")+9:], []byte{2, 2})
		file, err := decode(message)
		must(t, err)
		if got := find(t, file, "u").Role; got != want {
			t.Errorf("the flags %d give the role %d", flags, got)
		}
	}
}

func TestCutShortIsRefusedAtOpen(t *testing.T) {
	for _, c := range fixture[[]synthetic](t, "synthetic.json.gz")[:10] {
		for n := 16; n < len(c.Message); n += 7 {
			if _, err := decode(c.Message[:n]); err == nil || !strings.Contains(err.Error(), "damaged") {
				t.Fatalf("%s cut to %d bytes: got %v", c.Name, n, err)
			}
		}
	}
}

func TestRealFilesMatchEcCodes(t *testing.T) {
	type summary struct {
		Name        string
		Date, Clock int
		Sum         float64
	}
	for name, messages := range fixture[map[string][]summary](t, "real.json.gz") {
		content, err := block.Open(testfiles.Path(t, "more/grib/"+name))
		must(t, err)
		x := &index{first: content, grids: map[geometry]*geometry{}}
		must(t, x.scan(content))
		if len(x.fields) != len(messages) {
			t.Fatalf("%s: got %d fields, want %d", name, len(x.fields), len(messages))
		}
		for i, f := range x.fields {
			values, err := f.whole(content)
			must(t, err)
			d := calendar.ToDate(calendar.Gregorian, f.time)
			got, want := summary{f.name().short, d.Year*10000 + d.Month*100 + d.Day, d.Hour*100 + d.Minute, 0}, messages[i]
			for _, x := range slices.DeleteFunc(values.AppendFloats(nil), math.IsNaN) {
				got.Sum += x
			}
			if want.Name == "unknown" {
				want.Name = f.numbered().short
			}
			if got.Name != want.Name || got.Date != want.Date || got.Clock != want.Clock || math.Abs(got.Sum-want.Sum) > 1e-9*math.Abs(want.Sum) {
				t.Errorf("%s, field %d: got %v, want %v", name, i, got, want)
			}
		}
		must(t, content.Close())
	}
}

func FuzzGRIB(f *testing.F) {
	for _, c := range fixture[[]synthetic](f, "synthetic.json.gz") {
		f.Add(c.Message)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		file, err := decode(content)
		for i := 0; err == nil && i < len(file.Grid.Vars); i++ {
			v := file.Grid.Vars[i]
			if shape := cf.Shape(v.Dims); v.Err == nil && data.Constant(0, shape...).Len() < 1<<16 {
				_, err = data.Load(v.Source, shape)
			}
		}
		if err != nil && !strings.Contains(err.Error(), "test.grib") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}
