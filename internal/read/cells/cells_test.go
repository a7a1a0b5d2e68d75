package cells

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

// readColumns reads columns, each written as name|cell|cell.
func readColumns(options source.Options, columns ...string) *source.File {
	var all []Cells
	for _, c := range columns {
		texts := strings.Split(c, "|")
		all = append(all, Cells{
			Name: texts[0], Rows: len(texts) - 1,
			At:  func(row int) string { return texts[row+1] },
			Pos: func(row int) diag.Pos { return diag.Pos{File: "f", Line: row + 2} },
		})
	}
	file := &source.File{Table: &source.Table{Rows: all[0].Rows}}
	file.Table.Columns, file.Notes = Read(all, options)
	return file
}

func TestColumns(t *testing.T) {
	for column, want := range map[string]string{
		"v|1|-2.5|+.5|1e3|1.5D+02|inf":         "v: 1 -2.5 0.5 1000 150 +Inf",
		"v|NA|1||n/a|#DIV/0!|-|NaN|null":       "v: _ 1 _ _ _ _ _ _",
		"v|1,5|2|1.234,5|1,5e2":                "v: 1.5 2 1234.5 150",
		"v|1,234.5|1,000,000":                  "v: 1234.5 1e+06",
		"v|1\u00a0234,5|1'000":                 "v: 1234.5 1000",
		"v|0,123|1,234":                        "v: 0.123 1.234",
		"v|−1|(2.5)|3-|１２":                     "v: -1 -2.5 -3 12",
		"v|12.5 °C|-3 °C":                      "v[°C]: 12.5 -3",
		"v|$1,200.50|-$3":                      "v[$]: 1200.5 -3",
		"v|1 m|2 m|3 km":                       `!f:4…"3 km"…not written as the rest`,
		"v|1,234|12":                           `!f:2…may be 1234 or 1.234…decimal = ","`,
		"v|1.5|2.5|3,5":                        `!f:4…"3,5"…not written as the rest`,
		"v|1|2|3|4o":                           `!f:5…"4o"…missing = "4o"`,
		"v|0x10|1_000|1e":                      `v: "0x10" "1_000" "1e"`,
		"zip|02134|10001|NA":                   `zip: "02134" "10001" _`,
		"id|9007199254740993|9007199254740992": `id: "9007199254740993" "9007199254740992"`,
		"DATE|20200131|20200229":               "DATE: 2020-01-31 2020-02-29",
		"date|20200131|20200230":               "date: 2.0200131e+07 2.020023e+07",
		"sales|20200131":                       "sales: 2.0200131e+07",
		"v|1990Q1|1990-Q4":                     "v: 1990-01-01 1990-10-01",
		"n|1.200|950":                          `!f:2…may be 1.2 or 1200`,
		"v|1.200|9.500":                        "v: 1.2 9.5",
		"v|1.234|950":                          "v: 1.234 950",
		"v|3 mag|4 mag":                        "v[mag]: 3 4",
		"Lon (deg)|94.5 W|5°E|3":               "Lon (deg): -94.5 5 3",
		`lat|28.5S|28°30'00"N`:                 "lat: -28.5 28.5",
		"power|94.5 W|5 W":                     "power[W]: 94.5 5",
		"hour|00|06|12":                        "hour: 0 6 12",
		"code|NA|EU|AS":                        `code: "NA" "EU" "AS"`,
		"sex|NA|M|F":                           `sex: _ "M" "F"`,
		"pain|None|mild|N/A":                   `pain: "None" "mild" _`,
		"sky|rain|Rain":                        `!"rain" and "Rain" are spelt differently`,
		"version|1.2.10|1.3.11":                `version: "1.2.10" "1.3.11"`,

		"d|2020-04-03|2020-04-03 06:30:00+02:00":         "d: 2020-04-03 2020-04-03T04:30:00",
		"d|2020/4/3|2020年4月5日":                           "d: 2020-04-03 2020-04-05",
		"d|03/04/2020|13/04/2020":                        "d: 2020-04-03 2020-04-13",
		"d|3/4/2020 12:05 AM|4/13/2020 1:00:30 pm":       "d: 2020-03-04T00:05:00 2020-04-13T13:00:30",
		"d|03.04.2020|1.5.2020":                          "d: 2020-04-03 2020-05-01",
		"d|3 Apr 2020|Friday, April 3rd, 2020|NA":        "d: 2020-04-03 2020-04-03 _",
		"d|Jan 2020|Sept 2020":                           "d: 2020-01-01 2020-09-01",
		"d|03-Apr-99|04-Apr-01":                          "!1999-04-03 2001-04-04…two digits",
		"d|01/01/2020|01/01/2021":                        "d: 2020-01-01 2021-01-01",
		"d|03/04/2020|05/06/2020":                        `!f:2…2020-04-03 or 2020-03-04…dates = "dmy"`,
		"d|13/04/2020|14/04/2020|04/15/2020":             `!f:4…not written as the rest`,
		"d|2021-02-27|2021-02-28|2021-02-29":             `!f:4…not a number or a date`,
		"d|2020M02|03/2020|03APR2020":                    "d: 2020-02-01 2020-03-01 2020-04-03",
		"d|20200113T100000Z|Mon Jan  6 10:00:00 2020":    "d: 2020-01-13T10:00:00 2020-01-06T10:00:00",
		"d|13/01/2020 24:00":                             "d: 2020-01-14",
		"d|3. März 2020|4 juil. 2020|5 de abril de 2020": "d: 2020-03-03 2020-07-04 2020-04-05",
		"d|4 jui 2020|5 jui 2020":                        `d: "4 jui 2020" "5 jui 2020"`,
		"date|40909|40910":                               `!40909…dates = "serial"`,
	} {
		cellstest.Expect(t, column, readColumns(source.Options{}, column), nil, want)
	}
}

func TestWhatSettlesADoubt(t *testing.T) {
	for _, c := range []struct {
		options source.Options
		columns []string
		want    string
	}{
		{source.Options{Decimal: ","}, []string{"v|1,234|1.234"}, "v: 1.234 1234"},
		{source.Options{Decimal: "."}, []string{"v|1,234"}, "v: 1234"},
		{source.Options{}, []string{"a|1,234", "b|2.5"}, "!a: 1234…other columns"},
		{source.Options{}, []string{"a|1.234", "b|2,5"}, "!a: 1234…other columns"},
		{source.Options{}, []string{"a|1.25", "b|2,5"}, "a: 1.25; b: 2.5"},
		{source.Options{Dates: "mdy"}, []string{"d|03/04/2020"}, "d: 2020-03-04"},
		{source.Options{Dates: "ymd"}, []string{"a|20/03/04", "b|20200304", "c|7"}, "a: 2020-03-04; b: 2020-03-04; c: 7"},
		{source.Options{Dates: "serial"}, []string{"date|40909.5", "v|40909"}, "date: 2012-01-01T12:00:00; v: 40909"},
		{source.Options{Missing: []string{"-999", "n.d."}}, []string{"v|-999.0|n.d.|1", "s|-999|a|n.d."}, `v: _ _ 1; s: _ "a" _`},
	} {
		cellstest.Expect(t, c.columns[0], readColumns(c.options, c.columns...), nil, c.want)
	}
}

func TestPlainNumberRoundsAsStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 200_000 {
		s := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(30)-10), 'f', random.IntN(30), 64)
		if i%4 == 0 { // on, or a last digit away from, the midpoint between two floats
			s = strconv.FormatUint(1<<52+random.Uint64N(1<<52), 10) + []string{".5", ".499", ".501", ".500"}[random.IntN(4)]
		}
		want, _ := strconv.ParseFloat(s, 64)
		if got, ok := plainNumber(s, '.'); !ok || got != want {
			t.Fatalf("%s gave %v, %v", s, got, ok)
		}
	}
}

func FuzzCell(f *testing.F) {
	for _, s := range []string{"1.5e3", "(1,234.5)", "3 Apr 2020 10:00", "−€1 000,5", "1.5D+02"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		want, err := strconv.ParseFloat(s, 64)
		if got, ok := plainNumber(s, '.'); ok && (err != nil || got != want) {
			t.Errorf("%q gave %v, and strconv %v, %v", s, got, want, err)
		}
		cellstest.Show(t, readColumns(source.Options{}, "v|"+s).Table)
	})
}
