package geo

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

func systemsInWKT(t testing.TB) (rows [][]string) {
	table, err := os.ReadFile("testdata/wkt.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

func TestWKTAgainstPROJ(t *testing.T) {
	for _, row := range systemsInWKT(t) {
		var lon, lat, wantX, wantY float64
		if _, err := fmt.Sscan(row[1], &lon, &lat, &wantX, &wantY); err != nil {
			t.Fatal(err)
		}
		p, err := ParseWKT(row[2])
		if err != nil {
			t.Errorf("%s: %v", row[0], err)
			continue
		}
		if x, y := p.Forward(lon, lat); !(math.Hypot(x-wantX, y-wantY) < 1e-6*p.PerDegree()) {
			t.Errorf("%s, read as %s: got %v, %v, want %v, %v", row[0], p, x, y, wantX, wantY)
		}
	}
}

func TestWKTRefusals(t *testing.T) {
	for text, want := range map[string]string{
		`PROJCS["a",PROJECTION["Hotine_Oblique_Mercator"]]`:               "Hotine Oblique Mercator",
		`PROJCS["a",PROJECTION["Mercator"],PARAMETER["Azimuth",3]]`:       "Azimuth",
		`GEOGCS["Paris",UNIT["grad",0.0157]]`:                             "not in degrees",
		`LOCAL_CS["Mine"]`:                                                "Mine",
		`PROJCS["a",PROJECTION["Mercator"]`:                               "well-known text",
		`PROJCS["a",PROJECTION["Mercator"],PARAMETER["False_Easting",x]]`: "not a number",
	} {
		if _, err := ParseWKT(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzWKT(f *testing.F) {
	for _, row := range systemsInWKT(f) {
		f.Add(row[2])
	}
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := ParseWKT(text); err == nil {
			parse(t, p.String())
		}
	})
}
