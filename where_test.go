package avid_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/avid/avid"
)

func csvOf(t *testing.T, f *avid.Figure) string {
	t.Helper()
	d, err := f.Display(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := d.WriteCSV(t.Context(), &text, d.Start()); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// A table under a condition is the table that never had the other rows.
func TestWhereOnATableIsASmallerFile(t *testing.T) {
	synthetic(t)
	whole, err := os.ReadFile("lives.csv")
	if err != nil {
		t.Fatal(err)
	}
	for condition, row := range map[string]string{
		`continent == "k1"`:                  `,k1,`,
		`country == "c7"`:                    `^c7,`,
		`year == 2001 and continent != "k0"`: `,k1,2001,`,
	} {
		kept := slices.DeleteFunc(slices.Collect(strings.Lines(string(whole))), func(line string) bool {
			return !regexp.MustCompile("^country|" + row).MatchString(line)
		})
		if err := os.WriteFile("kept.csv", []byte(strings.Join(kept, "")), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, mapped := range []string{"year=PX,life=PY", "income=PX,life=PY,country=R1", "country=S1,life=R1"} {
			got := pixelsOf(t, "lives.csv", "--map", mapped, "--where", condition)
			want := pixelsOf(t, "kept.csv", "--map", mapped, "--where", condition) // for its subtitle
			if !bytes.Equal(got, want) || csvOf(t, command(t, "lives.csv", "--map", mapped, "--where", condition)) != csvOf(t, command(t, "kept.csv", "--map", mapped)) {
				t.Errorf("%s where %s differs from the smaller file", mapped, condition)
			}
		}
	}
}

func TestWhereComesBeforeComposites(t *testing.T) {
	synthetic(t)
	for want, args := range map[string][]string{
		"0.5": {"sheet.avid", "--map", "f=R1", "--where", "t < 2"},
		"2":   {"sheet.avid", "--map", "f=R1,t=none", "--set", "t.range=[1.5,null]"},
		"1":   {"sheet.avid", "--map", "f=R1", "--at", "t=1"},
		"3":   {"sheet.avid", "--map", "f=R1", "--where", "f > 2.99"},
		"6.5": {"sales.csv", "--map", "sold=R1", "--define", "twice = 2 * sold", "--where", "twice > 7"},
		"9":   {"sales.csv", "--map", "sold=R1", "--at", "shop=b"},
		"4":   {"years.csv", "--map", "value=R1", "--where", `year == 1990 and land == "b"`},
		"2.5": {"sheet.avid", "--map", "f=R1", "--define", "g = f + 1", "--where", "abs(x) == 1 and abs(y) == 1 and g > 2.5", "--where", "t == 1 or f == 3"},
	} {
		f := command(t, args...)
		text := strings.TrimSpace(csvOf(t, f))
		got, err := strconv.ParseFloat(text[strings.LastIndex(text, ",")+1:], 64)
		if err != nil || strconv.FormatFloat(got, 'g', 9, 64) != want {
			t.Errorf("%s gives %q, not %s", args, text, want)
		}
		if _, err := f.Image(t.Context()); err != nil || strings.Contains(fmt.Sprint(f.Notes()), "no effect") {
			t.Errorf("%s: %v, with the notes %q", args, err, f.Notes())
		}
	}
}

func TestAConditionBorrowsOnlyIfItMust(t *testing.T) {
	t.Chdir(t.TempDir())
	const types = "REAL t, x, v, land\nSTATES t = [0, 10]\nSTATES x = [1, 2, 3]\n" +
		"DATA field (t -> (x -> v)) = t + x\nDATA mask (x -> land) FROM \"mask.csv\"\n"
	if err := errors.Join(os.WriteFile("a.avid", []byte(types), 0o600), os.WriteFile("mask.csv", []byte("x,land\n3,1\n2,1\n1,0\n0,1\n"), 0o600)); err != nil {
		t.Fatal(err)
	}
	for mapped, want := range map[string]string{"v=R1": "field,7.5", "v=R1,land=R2": "field,7,"} {
		if got := csvOf(t, command(t, "a.avid", "--map", mapped, "--where", "land > 0")); !strings.Contains(got, want) {
			t.Errorf("%s gives %q, not %q", mapped, got, want)
		}
	}
}

func TestWhereOnAProgramsValues(t *testing.T) {
	f := command(t)
	type reading struct{ Depth, Warmth float64 }
	if err := errors.Join(f.Show("cast", []reading{{1, 20}, {5, 10}, {9, 6}}), f.Mapping.Map("Warmth=R1"), f.Mapping.Filter("Depth > 2")); err != nil {
		t.Fatal(err)
	}
	if got := csvOf(t, f); !strings.HasSuffix(got, ",8\n") {
		t.Errorf("got %q", got)
	}
}

func TestViewsAddConditionsThatSurviveSaving(t *testing.T) {
	synthetic(t)
	const views = "data: [lives.csv, sales.csv]\nwhere: year > 2000\nviews:\n" +
		"- {map: {life: R1}, where: '\"k0\" == continent'}\n- {map: {life: R1}}\n- {map: {life: R1}, where: null}\n- {map: {sold: R1}}\n"
	text := []byte(views)
	for range 2 {
		if err := os.WriteFile("m.yaml", text, 0o600); err != nil {
			t.Fatal(err)
		}
		f := command(t, "m.yaml")
		var told []string
		for _, o := range explanationOf(t, "m.yaml").Objects {
			if o.Display != "NULL" {
				told = append(told, strings.Join(o.Where, ": "))
			}
		}
		want := []string{`year > 2000; "k0" == continent: 20 of the 60 rows are kept`, "year > 2000: 40 of the 60 rows are kept", "", ""}
		d, err := f.Display(t.Context())
		if err != nil || !slices.Equal(told, want) || d.Views()[0] == d.Views()[1] {
			t.Fatalf("%v, and %q under\n%s", err, told, text)
		}
		text = f.Mapping.YAML()
	}
}

func TestMistakesInConditions(t *testing.T) {
	synthetic(t)
	for want, args := range map[string][]string{
		`the closest name is "year"`:           {"lives.csv", "--where", "yeer > 1"},
		"year runs from 2000 to 2002":          {"lives.csv", "--where", "life > 1", "--where", "year > 2020"},
		"where year > 2001 and year < 2001":    {"lives.csv", "--where", "year > 2001", "--where", "year < 2001"},
		`the closest name is "c17"`:            {"lives.csv", "--where", `country == "cc17"`},
		"nothing of sheet is left where f > 9": {"sheet.avid", "--where", "f > 9"},
		"no object that is shown has z":        {"sheet.avid", "--where", "z > 0"},
		"a date is compared with a bare":       {"weather.csv", "--where", "date > 2020"},
		"expected a value":                     {"sheet.avid", "--where", "x >"},
	} {
		if _, err := command(t, args...).Image(t.Context()); err == nil || !strings.HasPrefix(err.Error(), "--where") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", args, err, want)
		}
	}
}

// A loose table's curves, tracks and cells break where rows are left out, as those of a declared one do.
func TestWhereLeavesGapsInATable(t *testing.T) {
	t.Chdir(t.TempDir())
	rows := "site,day,x,y\n"
	for i := range 24 {
		rows += fmt.Sprintf("s%d,2020-01-%02d,%d,%d\n", i%2, 1+i/2, i+i%2*40, i*i%7)
	}
	const atoms = "STRING site\nREAL day\nINTEGER x, y\nLIST row\n"
	for _, c := range []struct{ declared, flags string }{
		{"(site -> (day -> y))", `--map day=PX,y=PY,site=R1 --where day.day<4||day.day>7`},
		{"(site -> (day -> y))", `--map day=PX,y=PY --where site=="s1" --where day.day!=5`},
		{"(site -> (day -> y))", `--map day=PX,y=PY,site=R1 --where y!=4`},
		{"(site -> (day -> y))", `--map day=PX,y=PY,site=R1 --where day.day%2==0`},
		{"(site -> (row -> (day, x, y)))", `--map x=PX,y=PY,site=S1 --set row.join=true --where day.day!=5`},
	} {
		err := errors.Join(os.WriteFile("table.csv", []byte(rows), 0o600),
			os.WriteFile("table.avid", []byte(atoms+"DATA table "+c.declared+` FROM "table.csv"`), 0o600))
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(pixelsOf(t, strings.Fields("table.csv "+c.flags)...), pixelsOf(t, strings.Fields("table.avid "+c.flags)...)) {
			t.Errorf("%s: the loose table differs from the declared one", c.flags)
		}
	}
}

func TestDeclaredLongitudesWrap(t *testing.T) {
	t.Chdir(t.TempDir())
	const text = "REAL east [degrees_east], f\nSTATES east = [0, 90, 180, 270]\nDATA ring (east -> f) = east"
	if err := os.WriteFile("ring.avid", []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	for want, flags := range map[string]string{"225": "--define g=ring(east=-135) --map g=R1", "135": "--where -100<=east<=10 --map f=R1"} {
		got := csvOf(t, command(t, strings.Fields("ring.avid "+flags)...))
		if !strings.HasSuffix(got, ","+want+"\n") {
			t.Errorf("%s gives %q, want %s", flags, got, want)
		}
	}
}
