package bind

import (
	"slices"
	"testing"
)

func TestTable(t *testing.T) {
	const table = "name,s,t,v,Wind Speed\nA,east,1,10,1\nB,west,2,21,2\nA,east,2,11,\nB,,1,20,4\n"
	for _, c := range []struct{ declared, want string }{
		{`(l -> (t, v)) FROM "d.csv"`, "{0:(1 10) 1:(2 21) 2:(2 11) 3:(1 20)}"},
		{`(name -> (t -> v)) FROM "d.csv"`, "{A:{1:10 2:11} B:{1:20 2:21}}"},
		{`(t -> (name -> w)) FROM "d.csv" (w = "wind_speed")`, "{1:{A:1 B:4} 2:{A:_ B:2}}"},
		{`(name -> (s, (l -> v))) FROM "d.csv"`, "{A:(east {0:10 1:11}) B:(west {0:21 1:20})}"},
		{`(s -> (l -> v)) FROM "d.csv"`, "{east:[0:10 1:11] west:[0:21]}"},
		{`(p -> name) FROM "d.csv" (p = ["t", "v"])`, "{1,10:A 2,21:B 2,11:A 1,20:B}"},
		{`(v -> TWO) FROM "d.csv"`, "{10:1 21:1 11:1 20:1}"},
		{`(v -> s) FROM "d.csv" (s = "t") WITH (missing = 21)`, "{10:1 11:2 20:1}"},
		{"(x -> h) FROM \"d.csv\" (h = \"v\")\nSTATES x = 0 .. 3 COUNT 4\nREAL h [m]", "{0:10m 1:21m 2:11m 3:20m}"},

		{`(name -> v) FROM "d.csv"`, "!o.avid:7…line 2 and line 4…name = A"},
		{`(name -> (v, (l -> t))) FROM "d.csv"`, "!one v…line 2 and line 4…10 and 11"},
		{`(l -> w) FROM "d.csv" (w = "Wind Sped")`, `!o.avid:7:31…closest name is "Wind Speed"`},
		{`(l -> w) FROM "d.csv" (w = "name")`, `!d.csv:2:1…"A"…STRING`},
		{`(l -> p) FROM "d.csv"`, `!p needs 2 columns…(p = ["x", "y"])`},
		{`(l -> p) FROM "d.csv" (p = ["t", "v", "t"])`, `!p needs 2 names`},
		{`(l -> v) FROM "d.csv" WITH (delimeter = ";", shape = [1.5])`, `!closest name is "delimiter"…shape must be`},
	} {
		o, err := bindText(t, c.declared, table)
		expect(t, c.declared, o, err, c.want)
	}
}

func TestStatesOrderLabels(t *testing.T) {
	o, err := bindText(t, "(l -> s) FROM \"d.csv\"\nSTATES s = [\"low\", \"mid\", \"high\"]", "s\nhigh\nodd\nlow\n")
	expect(t, "labels", o, err, "{0:high 1:odd 2:low}")
	if f := o.Root.Range.Fields[0]; !f.Ordered || !slices.Equal(f.Labels, []string{"low", "mid", "high", "odd"}) {
		t.Errorf("labels %v, ordered %v", f.Labels, f.Ordered)
	}
}
