package csv

import (
	stdcsv "encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

func TestAsPeopleSaveIt(t *testing.T) {
	const want = "x: 1 2 3; y: 1.5 _ 3.5"
	for _, text := range []string{
		"x,y\n1,1.5\n2,\n3,3.5\n",
		"x;y\n1;1,5\n2;NA\n3;3,5",
		"x\ty\n1\t1,5\n2\t\n3\t3,5\n",
		"x|y\n1|1.5\n2|\n3|3.5\n",
		"  x    y \n  1  1.5\n  2\tnan \n  3  3.5\n",
		"% x y\n1 1.5\n2 nan\n3 3.5\n",
		"# x y\n1 1.5\n2 nan\n3 3.5\n",
		"# made by a logger, in May\n# x,y\n1,1.5\n# a pause\n2,\n3,3.5\n",
		`"x" , "y"` + "\n" + ` "1", "1,5"` + "\n2, \n" + `"3","3,5"`,
		"sep=;\nx;y\n1;1,5\n2;\n3;3,5\n",
		"Run 3\n\nx;y\n1;1,5\n2;NA\n3;3,5\n",
		"Run 3,\n,\nx,y\n1,1.5\n\n2,\n , \n3,3.5\n,\n",
		"Results, final\nx,y\n1,1.5\n2,\n3,3.5\n",
		"Station,North\nRate,100\n\nx,y\n1,1.5\n2,\n3,3.5\n",
		"Made:,2024-01-05\nx,y\n1,1.5\n2,\n3,3.5\n",
		"x,y,\n1,1.5,\n2,,\n3,3.5,\n",
		"x,y\n1,1.5,\n2,,\n3,3.5,\n",
		"x,y\n1,1.5\n2,\nx,y\n3,3.5\n",
		"x,y\n1,1.5\n2,\n3,3.5\nTotal,5\n\nSource: made up\n",
		"```csv\nx,y\n1,1.5\n2,\n3,3.5\n```\n",
	} {
		file, err := Parse("t.csv", []byte(text), source.Options{})
		cellstest.Expect(t, text, file, err, want)
	}
}

func TestLayouts(t *testing.T) {
	for text, want := range map[string]string{
		"v\n1,5\n2,25\n3\n":                               "v: 1.5 2.25 3",
		"town\nNew York\nSan Jose\n":                      `town: "New York" "San Jose"`,
		"town\nRome\n\"Paris, Texas\"\n":                  `town: "Rome" "Paris, Texas"`,
		"at\n2020-01-01 10:00\n2020-01-02 11:00\n":        "at: 2020-01-01T10:00:00 2020-01-02T11:00:00",
		"a,b\nup,down\nleft,right\n":                      `a: "up" "left"; b: "down" "right"`,
		"1,2.5\n3,4.5\n":                                  "!column1: 1 3; column2: 2.5 4.5…header = 1",
		"up,1\ndown,2\nleft,3\n":                          `column1: "up" "down" "left"; column2: 1 2 3`,
		"land,1990,1991\nA,5,4\nB,7,8\n":                  `land: "A" "B"; 1990: 5 7; 1991: 4 8`,
		"land,2020\nA,5.5\nB,7.5\n":                       `land: "A" "B"; 2020: 5.5 7.5`,
		"nm,10,20\n400,0.5,0.6\n410,0.7,0.8\n":            "nm: 400 410; 10: 0.5 0.7; 20: 0.6 0.8",
		",v\n0,5\n1,6\n":                                  "column1: 0 1; v: 5 6",
		"v\tw\nA\t1\t2\nB\t3\t4\n":                        `column1: "A" "B"; v: 1 3; w: 2 4`,
		"v,v,v_2\n1,2,3\n":                                "v: 1; v_2: 2; v_2_2: 3",
		"t,v\ns,m/s\n1,2\n3,4\n":                          "t[s]: 1 3; v[m/s]: 2 4",
		"t,v\n[-],[kg]\n1,2\n3,4\n":                       "t: 1 3; v[kg]: 2 4",
		"s,v\na,about 1\nb,2\nc,3\nd,4\n":                 `!t.csv:2:3…"about 1"`,
		"s,v,w\na,pending,pending\nb,2,3\nc,3,4\nd,4,5\n": `!s: "a" "b"…t.csv:2:3…"pending"`,
		"s,v,w\na,,\nb,,\nc,1,2\nd,3,4\n":                 `s: "a" "b" "c" "d"; v: _ _ 1 3; w: _ _ 2 4`,
		"s,v\nTotal,1\nMen,2\nTotal,3\n":                  `s: "Total" "Men" "Total"; v: 1 2 3`,
		"colour,v\n#ff0000,1\n#00ff00,2\n":                `colour: "#ff0000" "#00ff00"; v: 1 2`,
		"s,v\n\"a\n\"\"b\"\", c\",1\n5\" nail,2\n":        `s: "a\n\"b\", c" "5\" nail"; v: 1 2`,
		"id,v\n=\"007\",1\n=\"012\",2\n":                  `id: "007" "012"; v: 1 2`,
		"x,y,z\n1,2,3\n4,5\n6,7,8\n":                      "!z: 3 _ 8…line 3 has only 2 of the 3 fields",
		"x,y\n1,2\n3,4,5\n6,7\n":                          "!t.csv:3:5…3 fields…2 columns",
		"x,y\n1,2,5\n3,4,5\n":                             "!t.csv:2:5…3 fields…2 columns",
		"s,v\n\"open,1\nb,2\n\"c\",3\n":                   "!t.csv:2:1…quote is not closed",
		"x,y\n":                                           "!a header and no rows",
		" \n\n":                                           "!holds no table",
	} {
		file, err := Parse("t.csv", []byte(text), source.Options{})
		cellstest.Expect(t, text, file, err, want)
	}
}

func TestOptions(t *testing.T) {
	for _, c := range []struct {
		options    source.Options
		text, want string
	}{
		{source.Options{Header: 3}, "a,b\n\n1,2\n3,4\n", "1: 3; 2: 4"},
		{source.Options{Header: 2}, "a,b\n\n1,2\n", "!t.csv:2…nothing on this line"},
		{source.Options{Header: -1}, "a,b\nc,d\n", `column1: "a" "c"; column2: "b" "d"`},
		{source.Options{Delimiter: ":"}, "a:b\n1,5:2\n", "a: 1.5; b: 2"},
	} {
		file, err := Parse("t.csv", []byte(c.text), c.options)
		cellstest.Expect(t, c.text, file, err, c.want)
	}
}

func allFields(r *rows) (all [][]string) {
	for row := range r.len() {
		all = append(all, nil)
		for c := range r.fields(row) {
			all[row] = append(all[row], r.at(row, c))
		}
	}
	return all
}

func TestChunksSplitAsTheStandardLibraryWrote(t *testing.T) {
	random, pieces := rand.New(rand.NewPCG(1, 2)), []string{"", "a", "b,c", "d\ne", `"`, "\"\n\"", ",\n,", "é f"}
	for range 300 {
		want := make([][]string, 1+random.IntN(20))
		for i := range want {
			want[i] = []string{pieces[random.IntN(len(pieces))], fmt.Sprint(i), pieces[random.IntN(len(pieces))]}
		}
		var text strings.Builder
		if err := stdcsv.NewWriter(&text).WriteAll(want); err != nil {
			t.Fatal(err)
		}
		if got := allFields(dialect{text: text.String(), delimiter: ','}.splitAll(0, random.IntN(30))); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"T\n\na;b\ns;m\n1,5;\"x\n\"\nTotal;3", "# a b\n1 2\n", "sep=,\n,1990,1991\nA,1,2\n"} {
		f.Add(text, 0)
	}
	f.Fuzz(func(t *testing.T, text string, header int) {
		if file, err := Parse("t.csv", []byte(text), source.Options{Header: header % 4}); err == nil {
			cellstest.Show(t, file.Table)
		}
		d := dialect{text: text, delimiter: ',', numbered: header%2 == 0, fields: 2}
		if whole, cut := d.splitAll(0, len(text)), d.splitAll(0, 3); whole.unclosed != cut.unclosed || whole.unclosed < 0 && !slices.Equal(whole.starts, cut.starts) {
			t.Error("the fields depend on the chunks")
		}
	})
}

func TestDoubtsAreTold(t *testing.T) {
	for text, want := range map[string]string{
		"a    b    c\n1    2    3\n4         6\n7    8    9\n": "!t.csv:3…a blank where",
		"a    b    c\n1    2    3\n4    5\n7    8    9\n":      "!c: 3 _ 9…line 3 has only 2",
		"a;b\n1.200;3\n12.500;4\n":                             `!a: 1.2 12.5…decimal = ","`,
	} {
		file, err := Parse("t.csv", []byte(text), source.Options{})
		cellstest.Expect(t, text, file, err, want)
	}
}
