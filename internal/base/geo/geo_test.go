package geo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

func parse(t testing.TB, text string) *Projection {
	t.Helper()
	p, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAgainstPROJ(t *testing.T) {
	table, err := os.ReadFile("testdata/proj.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		cells := strings.Split(line, "\t")
		p := parse(t, parse(t, cells[0]).String())
		metres := 0.01
		switch {
		case p.kind == "robin": // Robinson gave a table, and no way to interpolate it
			metres = 2500
		case p.kind == "aeqd" && strings.Contains(line, "WGS84"):
			metres = 1
		}
		for _, cell := range cells[1:] {
			var lon, lat, wantX, wantY float64
			if _, err := fmt.Sscan(cell, &lon, &lat, &wantX, &wantY); err != nil {
				t.Fatal(err)
			}
			x, y := p.Forward(lon, lat)
			if off := math.Hypot(x-wantX, y-wantY) / p.radius * 6371e3; !(off < metres) {
				t.Errorf("%s: %g, %g is %g m from its position", cells[0], lon, lat, off)
			}
			if gotLon, gotLat := p.Inverse(x, y); !(math.Hypot(East(lon, gotLon), gotLat-lat) < 1e-7) {
				t.Errorf("%s: %g, %g comes back as %g, %g", cells[0], lon, lat, gotLon, gotLat)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"+proj=bonne +lat_1=10":           "projection bonne is not known",
		"EPSG:2056":                       "EPSG:2056 is not known",
		"+proj=utm":                       "+zone",
		"+proj=merc +lon_0=east":          "not a number",
		"+proj=ortho +lat_0=100":          "not a latitude",
		"+proj=lcc +lat_1=-30 +lat_2=30":  "make no map",
		"+proj=tmerc +axis=wsu":           "+axis",
		"+proj=merc +ellps=potato":        "potato",
		"+proj=geos":                      "+h",
		"robinson":                        "+proj",
		"+proj=ob_tran +o_proj=moll +R=1": "o_proj",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestArc(t *testing.T) {
	for _, c := range []struct {
		lons       []float64
		west, east float64
	}{
		{[]float64{0, 10, 20, 340, 350}, -20, 20},
		{[]float64{-175, 170, math.NaN(), 179}, 170, 185},
		{[]float64{200, 250}, 200, 250},
		{[]float64{0, 90, 180, 270}, 0, 270},
		{[]float64{7}, 7, 7},
	} {
		if west, east := Arc(c.lons); west != c.west || east != c.east {
			t.Errorf("%v: got %g to %g", c.lons, west, east)
		}
	}
}

func someMaps(t testing.TB, random *rand.Rand) (all []*Projection) {
	for _, kind := range []string{"robin", "merc", "ortho", "laea", "stere", "lcc +lat_1=30 +lat_2=60", "tmerc", "ob_tran +o_proj=longlat +o_lat_p=40"} {
		lat := []float64{90, -90, 0, 180*random.Float64() - 90}[random.IntN(4)]
		if strings.HasPrefix(kind, "lcc") {
			lat = 40
		}
		all = append(all, parse(t, fmt.Sprintf("+proj=%s +R=1 +lon_0=%d +lat_0=%g", kind, 30*random.IntN(12), lat)))
	}
	return append(all, Plate(180))
}

// Each ring comes with a plain test of whether a place is in it, which is negative inside and near zero at the edge.
func TestRingsHoldTheSamePlaces(t *testing.T) {
	box := func(west, east, south, north float64) func(lon, lat float64) float64 {
		return func(lon, lat float64) float64 {
			return max(math.Abs(East((west+east)/2, lon))-(east-west)/2, south-lat, lat-north)
		}
	}
	polar := parse(t, "+proj=stere +lat_0=90 +R=1")
	cases := []struct {
		from  *Projection
		ring  []float64
		depth func(lon, lat float64) float64
	}{
		{LonLat, []float64{170, 10, -160, 10, -160, 50, 170, 50}, box(170, 200, 10, 50)},
		{LonLat, []float64{-100, -70, 100, -70, 100, 80, -100, 80}, box(-100, 100, -70, 80)},
		{LonLat, []float64{-180, -23, 180, -23, 180, 23, -180, 23}, box(-200, 200, -23, 23)},
		{LonLat, []float64{0, -90, 360, -90, 360, 90, 0, 90, 0, -90}, box(-200, 200, -99, 99)},
		{LonLat, []float64{-150, -60, -90, -60, 0, -60, 90, -60, 150, -60}, box(-200, 200, -99, -60)},
		{LonLat, []float64{179, 0, 180, 0, -180, 0, -140, 0, -140, 40, -180, 40, 180, 40, 179, 40}, box(179, 220, 0, 40)},
		{polar, []float64{-1, -1, 1, -1, 1, 1, -1, 1}, func(lon, lat float64) float64 {
			x, y := polar.Forward(lon, lat)
			return (max(math.Abs(x), math.Abs(y)) - 1) / Degree
		}},
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 8 {
		for _, to := range someMaps(t, random) {
			for n, c := range cases {
				var rings [][]Vertex
				NewCutter(c.from, to, 2).Ring(c.ring, func(ring []Vertex) { rings = append(rings, append([]Vertex(nil), ring...)) })
				for range 40 {
					lon, lat := 360*random.Float64(), 170*random.Float64()-85
					u, v := to.belt(lon, lat)
					depth := c.depth(lon, lat)
					if math.Abs(depth) < 1 || v < max(to.domain.south+8, -70) || v > to.domain.north-1 || math.Abs(Near(u, 0)) > 179 {
						continue
					}
					x, y := to.Forward(lon, lat)
					inside := false
					for _, ring := range rings {
						inside = inside != holds(ring, x, y)
					}
					if inside != (depth < 0) {
						t.Fatalf("ring %d in %s: %g, %g is on the wrong side", n, to, lon, lat)
					}
				}
			}
		}
	}
}

func TestLinesKeepToTheirPlaces(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		for _, to := range someMaps(t, random) {
			from := [2]float64{360 * random.Float64(), 160*random.Float64() - 80}
			by := [2]float64{340*random.Float64() - 170, 160*random.Float64() - 80 - from[1]}
			at := func(along float64) (lon, lat float64) { return from[0] + along*by[0], from[1] + along*by[1] }
			drawn := 0.0
			NewCutter(LonLat, to, 1).Line([]float64{from[0], from[1], Wrap(from[0]+by[0], -180), from[1] + by[1]}, func(part []Vertex) {
				drawn += part[len(part)-1].Along - part[0].Along
				for i, b := range part[1:] {
					middle := part[i].towards(b, 0.5)
					x, y := to.Forward(at(middle.Along))
					if off := math.Hypot(x-middle.X, y-middle.Y) / to.radius; !(off < 0.02) {
						t.Fatalf("%s: a step of the line from %v by %v is %g radii from its place", to, from, by, off)
					}
				}
			})
			shown := 0.0
			for along := 0.001; along < 1; along += 0.002 {
				if to.Shows(at(along)) {
					shown += 0.002
				}
			}
			if math.Abs(drawn-shown) > 0.01 {
				t.Errorf("%s: %g of the line is drawn, and %g shows", to, drawn, shown)
			}
		}
	}
}

func TestCompassAtTheSeam(t *testing.T) {
	east, north := parse(t, "+proj=eqc +R=1").Compass(180, 60)
	if math.Abs(east[0]/Degree-2) > 1e-6 || math.Abs(north[1]/Degree-1) > 1e-6 || east[1] != 0 || north[0] != 0 {
		t.Errorf("east is %v and north is %v", east, north)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("+proj=lcc +lat_1=25 +lat_2=60 +units=km", 10.0, 20.0)
	f.Add("+proj=ob_tran +o_proj=longlat +o_lat_p=40", 1e300, -90.0)
	f.Fuzz(func(_ *testing.T, text string, x, y float64) {
		if p, err := Parse(text); err == nil {
			ring := []float64{0, 0, x, y, y, x}
			NewCutter(p, LonLat, 5).Ring(ring, func([]Vertex) {})
			NewCutter(LonLat, p, 5).Line(ring, func([]Vertex) {})
		}
	})
}
