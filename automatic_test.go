package avid_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid"
	"github.com/avid/avid/mapping"
)

// synthetic writes small data files into a new working folder.
func synthetic(t *testing.T) {
	t.Chdir(t.TempDir())
	rows := func(header string, n int, row func(i int) string) string {
		for i := range n {
			header += "\n" + row(i)
		}
		return header + "\n"
	}
	var picture bytes.Buffer
	img := image.NewRGBA(image.Rect(0, 0, 4, 4))
	for i := range 16 {
		img.Set(i%4, i/4, color.RGBA{uint8(16 * i), 90, 200, 255})
	}
	if err := png.Encode(&picture, img); err != nil {
		t.Fatal(err)
	}
	const space = "STATES x = -1 .. 1 COUNT 20\nSTATES y = -1 .. 1 COUNT 20\nSTATES z = -1 .. 1 COUNT 20\nSTATES t = [0, 1, 2]\nREAL x, y, z, t, f, u, v\n"
	for name, text := range map[string]string{
		"lives.csv": rows("country,continent,year,life,income", 60, func(i int) string {
			c, y := i/3, i%3
			return fmt.Sprintf("c%d,k%d,%d,%d,%d", c, c%2, 2000+y, 40+c*7%31+y*y, 900+(c*c*37+y*511)%700)
		}),
		"weather.csv": rows("date,rain,temp max,temp min", 9, func(i int) string {
			return fmt.Sprintf("2020-01-0%d,%d,%d,%d", i+1, i*i%7*100, 10+i%4, 6+i%3)
		}),
		"wind.csv":   rows("lon,lat,u,v", 30, func(i int) string { return fmt.Sprintf("%d,%d,%d.5,%d.5", i%6, i/6, i%7, i%4) }),
		"sites.csv":  "lon,lat,site_id,depth\n1,2,7,5\n1,2,9,8\n3,1,8,6\n4,4,3,1\n",
		"sales.csv":  "shop,sold\na,3\nb,9\nc,4\n",
		"fruit.json": `{"apples": 3, "pears": 5, "figs": 2.5}`,
		"years.csv":  "land,Y1990,Y1991,Y1992,Y1993\na,1,2,4,3\nb,4,3,6,7\nc,2,5,5,9\n",
		"tree.json":  `{"name": "r", "children": [{"name": "a", "children": [{"name": "x", "size": 3}, {"name": "y", "size": 5}]}, {"name": "b", "size": 4}]}`,
		"swarm.avid": "LIST n\nREAL3D place, velocity\nDATA swarm (n -> (place, velocity)) FROM \"swarm.json\"",
		"swarm.json": "[[[0, 0, 0], [1, 0, 1]], [[1, 2, 1], [0, 1, 0]], [[2, 1, 3], [1, 1, 0]]]",
		"run1.csv":   "x,y\n1,2\n2,1\n3,5\n",
		"run2.csv":   "x,y\n1,4\n2,3\n3,4\n",
		"vague.csv":  "date,v\n03/04/2020,1\n04/04/2020,5\n05/04/2020,2\n",
		"land.json":  `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [3, 1], [4, 4]]}}]}`,
		"colour.png": picture.String(),
		"ball.avid":  space + "DATA ball (z -> (y -> (x -> f))) = exp(-4 * (x*x + y*y + z*z))",
		"wave.avid":  space + "DATA wave (t -> (x -> f)) = sin(x + t)",
		"sheet.avid": space + "DATA sheet (t -> (y -> (x -> f))) = x * y + t",
		"types.avid": "REAL x, f\nTYPE curve (x -> f)",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// command opens the files among some arguments, and applies the flags that follow them.
func command(t *testing.T, args ...string) *avid.Figure {
	t.Helper()
	n := slices.IndexFunc(append(slices.Clone(args), "--"), func(a string) bool { return strings.HasPrefix(a, "--") })
	f, err := avid.Open(args[:n]...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	m := f.Mapping
	m.Picture.Width, m.Picture.Height = 320, 240
	for flag := range slices.Chunk(args[n:], 2) {
		apply := map[string]func(string) error{"--map": m.Map, "--set": m.Set, "--at": m.Select, "--where": m.Filter, "--define": m.Define, "--show": func(name string) error {
			m.Show = append(m.Show, mapping.Name{Text: name})
			return nil
		}}
		if err := apply[flag[0]](flag[1]); err != nil {
			t.Fatal(err)
		}
	}
	return f
}

func explanationOf(t *testing.T, args ...string) *avid.Explanation {
	t.Helper()
	e, err := command(t, args...).Explain()
	if err != nil {
		t.Fatalf("%s: %v", args, err)
	}
	return e
}

func pixelsOf(t *testing.T, args ...string) []byte {
	t.Helper()
	img, err := command(t, args...).Image(t.Context())
	if err != nil {
		t.Fatalf("%s: %v", args, err)
	}
	return img.Pix
}

func TestInferredTypesFollowTheMapping(t *testing.T) {
	synthetic(t)
	for args, want := range map[string]string{
		"lives.csv --map year=PX,life=PY,country=R1":                   "table (country -> (year -> life))",
		"lives.csv --map year=PX,life=PY,continent=R1":                 "table (country -> (year -> (continent, life)))",
		"lives.csv --map income=PX,life=PY,year=T":                     "table (year -> (row -> (life, income)))",
		"lives.csv --map year=PX,life=PY --set life.composite=mean":    "table (year -> (row -> life))",
		"lives.csv --map year=PX,life=PY,income=PY":                    "life (country -> (year -> life)); income (country -> (year -> income))",
		"lives.csv --map year=PX,life=PY,income=PY --show income":      "income (country -> (year -> income))",
		"lives.csv --map year=PX,life=PY,income=PY --set PY.scan=true": "table (country -> (year -> (life, income)))",
		"wind.csv --map lon=PX,lat=PY,u=R1":                            "table (lat -> (lon -> u))",
		"sites.csv --map lon=PX,depth=PY":                              "table (row -> (lon, depth))",
		"run1.csv run2.csv --map x=PX,y=PY":                            "table (x -> y); run2/table (x -> y)",
		"colour.png --map position=PXY,value=R1":                       "value (position -> value)",
		"types.avid":                                                   "curve (x -> f)",
	} {
		var got []string
		for _, o := range explanationOf(t, strings.Fields(args)...).Objects {
			got = append(got, o.Name+" "+o.Type)
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s gives %q, want %s", args, got, want)
		}
	}
}

var designs = map[string]string{
	"weather.csv":                        "--map 'date=PX,temp max=PY,temp min=PY'",
	"sales.csv --show shop":              "--map shop=PX,sold=PY",
	"sheet.avid --at x=0 --at y=0":       "--map t=PX,f=PY,y=S1,x=S2 --set PY.range=frame",
	"weather.csv --show rain":            "--map date=PX,rain=PY",
	"lives.csv":                          "--map life=PX,income=PY,year=T,continent=R1",
	"lives.csv --at country=c3":          "--map year=PX,life=PY,country=S1",
	"sales.csv":                          "--map shop=PX,sold=PY",
	"fruit.json":                         "--map key=PX,value=PY",
	"years.csv":                          "--map year=PX,value=PY,land=R1",
	"years.csv --show Y1991":             "--map land=PX,Y1991=PY",
	"tree.json":                          "--map level1=S1,level2=S2,size=R1 --set S1.as=treemap",
	"swarm.avid":                         "--map place=P3,velocity=R1",
	"wind.csv":                           "--map lon=PX,lat=PY,u=R1.x,v=R1.y",
	"sites.csv":                          "--map lon=PX,lat=PY,depth=R1 --set R1.composite=max",
	"sites.csv land.json":                "--map lon=PX,lat=PY,depth=R1,position=PXY --set R1.composite=max",
	"run1.csv run2.csv":                  "--map x=PX,y=PY",
	"colour.png":                         "--map position=PXY,value=R1",
	"ball.avid":                          "--map x=PX,y=PY,z=PZ,f=R1 --set R1.as=contour --set R1.level=0.25",
	"ball.avid --at z=0":                 "--map x=PX,y=PY,f=R1,z=S1",
	"ball.avid --set task=find-extremes": "--map x=PX,y=PY,z=PZ,f=R1 --set R1.volume=mip",
	"wave.avid":                          "--map x=PX,f=PY,t=T",
	"sheet.avid":                         "--map x=PX,y=PY,f=R1,t=T",
	"sheet.avid --map t=none":            "--map x=PX,y=PY,f=R1",
	"sheet.avid --set task=compare":      "--map x=PX,y=PY,f=R1,t=S1 --set S1.as=panels",

	"sales.csv --set S1.as=box":                               "--map shop=S1,sold=R1",
	"lives.csv --set S1.as=treemap":                           "--map year=T,continent=S1,country=S2,life=R1,income=R2 --set R2.as=color",
	"lives.csv --set S1.as=sunburst --map year=none":          "--map continent=S1,country=S2,life=R1 --set R1.composite=count",
	"lives.csv --set S1.as=box --map year=none --show income": "--map continent=S1,country=S2,income=R1 --set R1.composite=sum",
}

func TestDesigns(t *testing.T) {
	synthetic(t)
	for args, want := range designs {
		if d := explanationOf(t, strings.Fields(args)...).Design; d == nil || d.Flags != want {
			t.Errorf("%s gives %+v, want %s", args, d, want)
		}
	}
}

func TestProposedFlagsDrawWhatWasProposed(t *testing.T) {
	synthetic(t)
	for text := range designs {
		args := strings.Fields(text)
		d := explanationOf(t, args...).Design
		chosen := pixelsOf(t, args...)
		if !bytes.Equal(chosen, pixelsOf(t, slices.Concat(args, d.Args)...)) {
			t.Errorf("%s: %s draws another picture", text, d.Flags)
		}
		for _, other := range d.Alternatives {
			if bytes.Equal(chosen, pixelsOf(t, slices.Concat(args, other.Args)...)) {
				t.Errorf("%s: %s is no alternative", text, other.Flags)
			}
		}
	}
}

// Whatever shape a table has, each proposal draws.
func TestEveryProposalForRandomTablesDraws(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(1, 2))
	names := []string{"x", "y", "z", "u", "v", "lon", "lat", "year", "id", "T", "PX", "a=b", "p.x", "row", "table", "depth"}
	for range 80 {
		var header []string
		var cells []func(row int) any
		for _, i := range random.Perm(len(names))[:1+random.IntN(5)] {
			period := 1 + random.IntN(6)
			header, cells = append(header, names[i]), append(cells, []func(int) any{
				func(row int) any { return row }, func(row int) any { return row % period }, func(row int) any { return row / period },
				func(row int) any { return fmt.Sprint("k", row%period) }, func(int) any { return random.NormFloat64() },
				func(row int) any { return []string{"NA", "1.5", "7"}[(row+1)%3] },
			}[random.IntN(6)])
		}
		text := strings.Join(header, ",")
		for row := range []int{1, 2, 7, 36}[random.IntN(4)] {
			for i, cell := range cells {
				text += fmt.Sprint([]string{"\n", ","}[min(i, 1)], cell(row))
			}
		}
		if err := os.WriteFile("t.csv", []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		d := explanationOf(t, "t.csv").Design
		if d == nil {
			t.Fatalf("no design for\n%s", text)
		}
		for _, p := range append(d.Alternatives, d.Proposal) {
			if _, err := command(t, append([]string{"t.csv"}, p.Args...)...).Image(t.Context()); err != nil {
				t.Errorf("%s: %v, for\n%.80s", p.Flags, err, text)
			}
		}
	}
}

func TestAmbiguousDatesAreReported(t *testing.T) {
	synthetic(t)
	if _, err := command(t, "vague.csv").Image(t.Context()); err == nil || !strings.Contains(err.Error(), "dates =") {
		t.Errorf("got %v, want the option that settles it", err)
	}
}

func TestIdentifiersAreNotAveraged(t *testing.T) {
	synthetic(t)
	if err := command(t, "sites.csv", "--map", "lon=PX,lat=PY,site_id=R1").Render(t.Context(), "out.csv"); err != nil {
		t.Fatal(err)
	}
	if text, _ := os.ReadFile("out.csv"); !strings.Contains(string(text), "table,1,2,9") {
		t.Errorf("the sites 7 and 9 at one place give:\n%s", text)
	}
}

func TestInitDrawsTheSamePicture(t *testing.T) {
	synthetic(t)
	if err := os.Mkdir("my work", 0o700); err != nil {
		t.Fatal(err)
	}
	for i, text := range []string{"weather.csv", "lives.csv", "lives.csv --show life", "sites.csv land.json", "run1.csv run2.csv", "colour.png", "years.csv", "tree.json",
		"lives.csv --map year=PX,life=PY,country=R1", "sites.csv --map lon=PX,lat=PY,site_id=R1",
		`lives.csv --where country=="c7"`, "lives.csv --where year==2001", "lives.csv --map year=PX,life=PY,country=R1 --where income>1000",
		"weather.csv --map date=PX,rain=PY --where date.day!=4", "years.csv --where value>2"} {
		stem := filepath.Join("my work", fmt.Sprint("figure", i))
		if err := command(t, strings.Fields(text)...).Init(t.Context(), stem); err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if !bytes.Equal(pixelsOf(t, strings.Fields(text)...), pixelsOf(t, stem+".yaml")) {
			t.Errorf("%s: what init wrote draws another picture", text)
		}
	}
}

func TestInitOverwritesNothing(t *testing.T) {
	synthetic(t)
	if err := os.WriteFile("mine.yaml", []byte("title: mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := command(t, "sales.csv").Init(t.Context(), "mine")
	kept, _ := os.ReadFile("mine.yaml")
	if _, absent := os.Stat("mine.avid"); err == nil || absent == nil || string(kept) != "title: mine" {
		t.Errorf("error %v, mine.avid %v, mine.yaml %q", err, absent, kept)
	}
}

func TestLegendsCallTablesByTheirFiles(t *testing.T) {
	synthetic(t)
	if err := command(t, "run1.csv", "run2.csv").Render(t.Context(), "runs.svg"); err != nil {
		t.Fatal(err)
	}
	svg, err := os.ReadFile("runs.svg")
	if text := string(svg); err != nil || !strings.Contains(text, ">run1<") || !strings.Contains(text, ">run2<") || strings.Contains(text, "table<") {
		t.Errorf("got %v, and a legend without run1 and run2:\n%s", err, svg)
	}
}

func TestAShallowLeafIsNamedOnce(t *testing.T) {
	synthetic(t)
	if err := command(t, "tree.json").Render(t.Context(), "tree.svg"); err != nil {
		t.Fatal(err)
	}
	svg, err := os.ReadFile("tree.svg")
	if n := bytes.Count(svg, []byte(">b<")); err != nil || n != 1 {
		t.Errorf("b is written %d times, with the error %v", n, err)
	}
}
