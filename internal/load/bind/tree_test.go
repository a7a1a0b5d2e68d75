package bind

import (
	"strings"
	"testing"
)

func TestJSON(t *testing.T) {
	for _, c := range []struct{ declared, json, want string }{
		{"v", "2.5", "2.5"},
		{"(x -> v)", "[3, null, 4]", "{0:3 1:_ 2:4}"},
		{"(x -> v)", "[[5, 3], [2, null]]", "{5:3 2:_}"},
		{"(x -> v)", "[[5, 3], null]", "{5:3}"},
		{"(x -> v)", `[{"x": 1, "v": 2}, {"v": 4, "x": 3}, {"x": 5}]`, "{1:2 3:4 5:_}"},
		{"(x -> v)", `{"1.5": 2, "3": 4}`, "{1.5:2 3:4}"},
		{"(x -> v)", `{"x": [1, 2], "v": [3, 4], "title": "two"}`, "{1:3 2:4}"},
		{"(x -> v)", `{"about": {"by": "me"}, "data": [7, 8]}`, "{0:7 1:8}"},
		{"(x -> v)", "null", "{}"},
		{"(t -> v)", `{"2001-02-03": 1, "2001-02-04T06:00": 2}`, "{2001-02-03:1 2001-02-04T06:00:00:2}"},
		{"(s -> v)", `{"NA": 1, "007": 2}`, "{NA:1 007:2}"},
		{"(s -> (l -> v))", `{"only": [1, 2]}`, "{only:{0:1 1:2}}"},
		{"(x -> TWO)", "[true, false, null]", "{0:1 1:_ 2:_}"},

		// What looks like pairs is pairs only if the values fit.
		{"(y -> (x -> v))", "[[0, 1], [2, 3]]", "{0:{0:0 1:1} 1:{0:2 1:3}}"},
		{"(x -> p)", "[[5, 1], [2, 3]]", "{0:5,1 1:2,3}"},
		{"(x -> (a, b))", "[[5, 1], [2, null]]", "{0:(5 1) 1:(2 _)}"},
		{"(x -> (a, (l -> b)))", "[[5, [1, 2]]]", "{0:(5 {0:1 1:2})}"},
		{"(l -> (a, b))", "[[5, 1], null]", "{0:(5 1) 1:(_ _)}"},

		// Dense wherever the states agree, and ragged all the way out from where they do not.
		{"(y -> (x -> v))", "[[0, [[1, 10], [2, 20]]], [1, null], [2, [[2, 21], [1, 11]]]]", "{0:{1:10 2:20} 1:{1:_ 2:_} 2:{1:11 2:21}}"},
		{"(y -> (x -> v))", "[[0, [[1, 10]]], [1, [[2, 20]]]]", "{0:[1:10] 1:[2:20]}"},
		{"(z -> (y -> (l -> v)))", "[[[1, 2, 3]], [[4]], null]", "{0:[0:[0:1 1:2 2:3]] 1:[0:[0:4]] 2:[]}"},
		{"(l -> (m -> (k -> v)))", "[[[1], [2]], [[3]]]", "{0:[0:{0:1} 1:{0:2}] 1:[0:{0:3}]}"},
		{"(p -> v)", "[[[1, 6], 4], [[0, 5], 1], [[1, 5], 2], [[0, 6], 3]]", "{{0,5:1 1,5:2 0,6:3 1,6:4}}"},
		{"(p -> v)", "[[[1, 6], 4], [[0, 5], 1]]", "{1,6:4 0,5:1}"},
		{"(p -> v)", "[[1, 2, 3], [4, 5, 6]]", "{{0,0:1 1,0:2 2,0:3 0,1:4 1,1:5 2,1:6}}"},
		{"(p -> v)\nSTATES p = [[10, 20], [7, 8]]", `{"width": 2, "values": [1, 2, 3, 4]}`, "{{10,7:1 20,7:2 10,8:3 20,8:4}}"},
		{"(x -> v)\nSTATES x = [10, 5]", "[1, 2]", "{10:1 5:2}"},
		{"(s -> v)\nSTATES s = [\"lo\", \"hi\"]", "[1, 2]", "{lo:1 hi:2}"},

		// Records.
		{"(name -> (s, (t -> v)))", `[{"name": "A", "s": "east", "v": [[1990, 1], [1991, 2]]}, {"name": "B"}]`, "{A:(east {1990:1 1991:2}) B:(_ {1990:_ 1991:_})}"},
		{"(name -> (t -> v))", `[{"name": "A", "t": 1, "v": 2}, {"name": "A", "t": 2, "v": 3}]`, "{A:{1:2 2:3}}"},
		{"(l -> (p, v))", `{"rows": [{"p": [1, 2], "v": 3}, {"p": {"x": 4, "y": 5}}]}`, "{0:(1,2 3) 1:(4,5 _)}"},
		{"(a, series)\nTYPE series (x -> v)", `{"series": [4, 5], "a": 1}`, "(1 {0:4 1:5})"},
		{"((x -> a), (x -> b))", `{"a": [1], "b": [2, 3]}`, "({0:1} {0:2 1:3})"},
		{`(p -> v) FROM "d.json" (p = ["lon", "lat"], v = "m/h")`, `[{"lon": 1, "lat": 2, "m": {"h": 3}, "tags": []}]`, "{1,2:3}"},
		{`(l -> v) FROM "d.jsonl"`, "{\"v\": 1}\n", "{0:1}"},

		{"(x -> v)", "[[1, 2], [1, 3]]", "!d.json:1:11…$[1][0]…x = 1 repeats…$[0][0]"},
		{"(x -> v)", "[1,\n[2]]", "!d.json:2:1…$[1]…a list of 1…o.avid:7"},
		{"(x -> v)", `[1, "two"]`, `!d.json:1:5…"two"…not a number…o.avid:7`},
		{"(x -> n)", `[1, 2.5]`, `!INTEGER…$[1]`},
		{"(l -> (a, b))", "[[1, 2, 3]]", "!$[0]…a list of 3…a list of 2"},
		{"(l -> (a, name))", `[{"a": 1, "nmae": "x", "more": []}]`, `!o.avid:7…$[0]…"name"…closest name is "nmae"`},
		{"((x -> a), (x -> b))", `{"a": [1], "c": 2}`, `!no key named "b"`},
		{"(p -> v)\nSTATES p = [[1, 2], [1, 2, 3]]", "[[1, 2, 3], [4, 5, 6]]", "!3 states…along y…has 2"},
		{"(x -> v)\nSTATES x = [1, 2, 3]", "[1, 2]", "!o.avid:8…3 states…has 2"},
	} {
		declared := c.declared
		if !strings.Contains(declared, "FROM") {
			first, rest, _ := strings.Cut(declared, "\n")
			declared = first + ` FROM "d.json"` + "\n" + rest
		}
		o, err := bindText(t, declared, c.json)
		expect(t, c.declared+" on "+c.json, o, err, c.want)
	}
}

func TestFewArraysAmongManyNullsStayRagged(t *testing.T) {
	o, err := bindText(t, `(l -> (m -> v)) FROM "d.json"`, "[["+strings.Repeat("1,", 2000)+"1]"+strings.Repeat(",null", 2000)+"]")
	if err != nil {
		t.Fatal(err)
	}
	if axis := o.Root.Range.Axes[0]; axis.Parent == nil || axis.Len != 2001 {
		t.Errorf("the inner axis is %d long, with parent %v", axis.Len, axis.Parent)
	}
}
