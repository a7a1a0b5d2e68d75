package cells

import (
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

func TestWhatProgramsWrite(t *testing.T) {
	for _, c := range []struct{ column, want, caveat string }{
		{"v|1.5d0|1.234D+02|1d-1|2.Q0|0.35+001|0.5-100|0x1.8p+1", "v: 1.5 123.4 0.1 2 3.5 5e-101 3", ""},
		{"v|******|-nan(ind)|NaNQ|1.#QNAN0|-1.#IND00|1", "v: _ _ _ _ _ 1", ""},
		{"v|1.#INF00|-Infinity|∞|1", "v: +Inf -Inf +Inf 1", "3 of its 4 rows are infinite"},
		{"dice|1d6|2d4", `dice: "1d6" "2d4"`, ""},

		{"v|1|-9999|2", "v: 1 -9999 2", "missing = -9999"},
		{"v|1|99.0|2", "v: 1 99 2", "missing = 99"},
		{"v|1010|9999.0|1020", "v: 1010 9999 1020", "missing = 9999"},
		{"v|1|9.9e37", "v: 1 9.9e+37", "missing = 9.9e+37"},
		{"v|1|-1e30", "v: 1 -1e+30", "missing = -1e+30"},
		{"v|97|98|99", "v: 97 98 99", ""},
		{"v|-999|-998|5", "v: -999 -998 5", ""},

		{"v|1.5|ND|2.5|ND|ND", "v: 1.5 _ 2.5 _ _", `3 of its 5 rows have "ND"`},
		{"v|1.5|<0.5|2.5", "v: 1.5 _ 2.5", `"<0.5"`},
		{"chromosome|1|2|3|4|X|X|Y", `chromosome: "1" "2" "3" "4" "X" "X" "Y"`, `because of "X"`},
		{"v|1.5|2.5|3.5|odd|4o", `v: "1.5" "2.5" "3.5" "odd" "4o"`, `because of "odd"`},
		{"town|Rome|Oslo|7", `town: "Rome" "Oslo" "7"`, ""},

		{"time|20010116|20010216", "time: 2001-01-16 2001-02-16", ""},
		{"TIMESTAMP_START|200101160030", "TIMESTAMP_START: 2001-01-16T00:30:00", ""},
		{"MESS_DATUM|2001011623", "MESS_DATUM: 2001-01-16T23:00:00", ""},
		{"month|200112|200201", "month: 2001-12-01 2002-01-01", ""},
		{"time|200112|200201", "time: 200112 200201", ""},
		{"timestamp|1701011210", "timestamp: 1.70101121e+09", ""},
		{"when|20010130|20010131|20010201", "when: 2.001013e+07 2.0010131e+07 2.0010201e+07", `dates = "ymd"`},
		{"t|06:00:00|06:00:01.5|1:00:00 PM", "t[s]: 21600 21601.5 46800", ""},
		{"t|100:00:00|2 days 00:00:01", "t[s]: 360000 172801", ""},
		{"t|23:59:00|00:01:00", "t[s]: 86340 60", "passes midnight"},
		{"v|1|ND|ND|ND|2", "v: 1 _ _ _ 2", `"ND"`},
		{"t|3:45", "t[s]: 13500", "hours and minutes"},
		{"timestamp|1700000000000000000|1700000001000000000", "timestamp: 1.7e+18 1.700000001e+18", ""},
		{"t_ns|1700000000000000000|1700000000000000001", "t_ns: 1.7e+18 1.7e+18", "read as the same"},
		{"n|1700000000000000001", `n: "1700000000000000001"`, "read as labels"},
	} {
		file := readColumns(source.Options{}, c.column)
		cellstest.Expect(t, c.column, file, nil, c.want)
		if got := file.Table.Columns[0].Caveat; !strings.Contains(got, c.caveat) || c.caveat == "" && got != "" {
			t.Errorf("%s: the caveat is %q, want %q", c.column, got, c.caveat)
		}
	}
}
