package bind

import (
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

func parseJSON(text string) *source.File {
	doc, err := json.Parse("d.json", []byte(text), false, source.Options{})
	if err != nil {
		return nil
	}
	if file, err := geojson.Read(doc, ""); err == nil {
		return file
	}
	return doc.File()
}

var naturals = []struct{ text, kind, want string }{
	{`[{"id": "007", "v": 1.5}]`, "(row -> (id, v))", "{0:(007 1.5)}"},
	{`[[1, 2], [1, 4]]`, "(y -> (x -> value))", "{0:{0:1 1:2} 1:{0:1 1:4}}"},
	{`[[1, 2], [3, 4]]`, "(key -> value)", "{1:2 3:4}"},
	{`{"2001": {"a": 1, "b": 2}}`, "(year -> (a, b))", "{2001:(1 2)}"},
	{`{"t": {"2001": {"a": 1}}, "n": 2}`, "((year -> (a)), n)", "({2001:(1)} 2)"},
	{`[{"name": "A", "v": [[1990, 1]], "w": [[1990, 2]]}, {"name": "B", "at": {"x": 3}}]`,
		"(name -> ((year -> v), (year -> w), `at/x`))", "{A:({1990:1} {1990:2} _) B:({1990:_} {1990:_} 3)}"},
	{`{"v": 1, "runs": [{"v": 2, "path": [[3, 1], [2, 2], [1, 1], [0, 0]], "odd": [1, []]}]}`,
		"(v, (runs -> (v_2, (item -> path))))", "(1 {0:(2 {0:3,1 1:2,2 2:1,1 3:0,0})})"},
	{lines + points, "(feature -> ((line -> (vertex -> position)), name, s)) (feature -> (position, z, name, s))",
		"{0:({0:{0:1,100 1:2,100} 1:{0:3,100 1:4,100}} C all)} {0:(1,100 7 A all) 1:(2,100 _ B all) 2:(3,100 _ B all)}"},
}

func TestNaturalTypesBindBack(t *testing.T) {
	for _, c := range naturals {
		file := parseJSON(c.text)
		natural := Natural(file)
		var kinds, shown []string
		for _, d := range natural.Data {
			o, err := Object(d, nil, file)
			if err != nil {
				t.Fatalf("%s as %s: %v", c.text, d.Type, err)
			}
			d.Path, kinds, shown = "d.json", append(kinds, d.Type.String()), append(shown, show(t, o))
		}
		if got := strings.Join(kinds, " ") + "\n" + strings.Join(shown, " "); got != c.kind+"\n"+c.want {
			t.Errorf("%s:\n%s\nwant\n%s\n%s", c.text, got, c.kind, c.want)
		}
		if _, err := typelang.Parse("d.avid", []byte(natural.String())); err != nil {
			t.Errorf("%s: %v", natural, err)
		}
	}
}

// FuzzJSON reads a document as its own type, and as others. Whatever binds must keep the rules of data.Axis.
func FuzzJSON(f *testing.F) {
	for _, c := range naturals {
		f.Add(c.text)
	}
	f.Add(land)
	var declared []*typelang.Data
	for _, kind := range []string{"(p -> v)", "(s -> (x -> (a, (l -> b))))", "(l -> (name, (m -> (k -> p))))", "(r -> TWO)", "(y -> (p -> s))", "(l -> (m -> q))"} {
		declared = append(declared, declare(f, kind+` FROM "d.json"`).Data[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		file := parseJSON(text)
		if file == nil {
			return
		}
		for _, d := range append(Natural(file).Data, declared...) {
			if o, err := Object(d, nil, file); err == nil {
				show(t, o)
			}
		}
	})
}
