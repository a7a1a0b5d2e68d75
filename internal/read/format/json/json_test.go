package json

import (
	stdjson "encoding/json"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

func TestTables(t *testing.T) {
	const want = `x: 1 2; s: "é" _`
	for text, want := range map[string]string{
		`[{"x": 1, "s": "\u00e9"}, {"s": null, "x": 2.0}]`:                        want,
		`{"x": 1, "s": "é"}` + "\n\n" + `{"x": "2"}`:                              want,
		`{"x": [1, 2], "s": ["é", null], "title": "two"}`:                         want,
		`{"n": 2, "result": {"rows": [{"x": 1, "s": "é"}, {"x": 2, "s": ""}]}}`:   want,
		"// note\n[{\"x\": 1, /* c */ \"s\": \"é\",}, {\"x\": 2, \"s\": NaN},]":   want,
		`{"x": {"0": 1, "1": 2}, "s": {"0": "é", "1": null}}`:                     want,
		`{"columns": ["x", "s"], "index": [0, 1], "data": [[1, "é"], [2, null]]}`: want,
		`{"columns": ["x"], "index": ["p", "q"], "data": [[1], [2]]}`:             `index: "p" "q"; x: 1 2`,
		`[["x", "s"], [1, "é"], ["2", null]]`:                                     want,
		`[{"x": "***"}, {"x": 2}]`:                                                "x: _ 2",
		`[{"at": {"x": 1}, "ok": true}, null]`:                                    `at/x: 1 _; ok: "true" _`,
		`[{"a": 1.234, "b": "2,5"}]`:                                              "a: 1.234; b: 2.5",
		`[{"x": 1, "x": 2}]`:                                                      `!d.json:1:11…"x" appears twice`,
		"[1,\n 2":                                                                 "!d.json:2:3…cut short",
		`{'x': 1}`:                                                                "!d.json:1:2…double quotes",
		`[1 2]`:                                                                   "!d.json:1:4…a comma or ]",
		`[None]`:                                                                  "!None is not a JSON value",
		`["C:\data"]`:                                                             "!escape",
		strings.Repeat("[", maxDepth+1):                                           "!nest more than 200 deep",
	} {
		var file *source.File
		doc, err := Parse("d.json", []byte(text), false, source.Options{})
		if err == nil {
			file = doc.File()
		}
		cellstest.Expect(t, text, file, err, want)
	}
}

func TestPath(t *testing.T) {
	doc, err := Parse("d.json", []byte(`{"a": [], "b c": [0, {"d": {"e": 5}}]}`), false, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	n := doc.Member(doc.Item(doc.Member(Root, "b c"), 1), "d/e")
	if got := doc.Path(n) + " = " + doc.Text(n); got != `$["b c"][1].d.e = 5` {
		t.Error(got)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`[{"a": {"b": -1.5e3}, "c": "\n"}, null]`)
	f.Add(`{"a": [1], "b": [true]} // end`)
	f.Fuzz(func(t *testing.T, text string) {
		doc, err := Parse("d.json", []byte(text), false, source.Options{})
		if err != nil {
			if stdjson.Valid([]byte(text)) && !strings.Contains(err.Error(), "twice") && !strings.Contains(err.Error(), "nest more") {
				t.Errorf("refused valid JSON: %v", err)
			}
			return
		}
		if table := doc.File().Table; table != nil {
			cellstest.Show(t, table)
			table.Place(table.Rows - 1)
		}
	})
}
