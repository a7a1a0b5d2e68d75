package formula

import (
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/dev/mistakes"
	"github.com/avid/avid/typelang"
)

// fatal is what testing.TB and rapid.T share.
type fatal interface{ Fatal(...any) }

func must[T any](value T, err error) func(fatal) T {
	return func(t fatal) T {
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func declarations(t fatal, source string) *typelang.File {
	return must(typelang.Parse("f.avid", []byte(source)))(t)
}

// computed makes the object f. The roots are those of the file's first objects.
func computed(t fatal, source string, roots ...*data.Node) *data.Object {
	file := declarations(t, source)
	return must(Objects(file, storedObjects(file, roots)))(t)["f"]
}

func storedObjects(file *typelang.File, roots []*data.Node) map[string]*data.Object {
	stored := map[string]*data.Object{}
	for i, root := range roots {
		stored[file.Data[i].Name] = &data.Object{Name: file.Data[i].Name, Type: file.Data[i].Type, Root: root}
	}
	return stored
}

// scalars lists the fields of an object other than its domains.
func scalars(n *data.Node) (fields []data.Field) {
	if n.Range != nil {
		return scalars(n.Range)
	}
	for _, elem := range n.Elems {
		fields = append(fields, scalars(elem)...)
	}
	return append(fields, n.Fields...)
}

func wantValues(t *testing.T, what string, object *data.Object, want ...float64) {
	t.Helper()
	var got []float64
	for _, field := range scalars(object.Root) {
		got = must(field.Load())(t).AppendFloats(got)
	}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 || math.IsNaN(a) && math.IsNaN(b) }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestMeaning(t *testing.T) {
	for formula, want := range map[string]float64{
		"-x^2": -9, "2^x^2": 512, "2^-x": 0.125, "x**2 − 1": 8, "1 - x - 1": -3, "12 / x / 2": 2, "1 + 2 * x": 7, "2 * -x^2": -18, "- -x": 3,
		"-x % 5": 2, "1 < x <= 3": 1, "1 < x < 2": 0, "x >= 4": 0, "not x > 4 and x != 2": 1, "0 and 0 or x": 1, "x^0.5 * sqrt(x)": 3,
		"IF x > 5 THEN 1 ELSE if x > 2 then 2 else 3": 2, "where(x, 1, missing)": 1, "let a = x + 1, x = a * 2 in x + a": 12,
		"let k = 2, f(t, u) = k * t + u, k = 5 in f(x, k)": 11, "let sin(t) = sin(t) + 1 in sin(0)": 1,
		"atan2(x, 0)": math.Pi / 2, "erf(0) + ln(e)": 1, "degrees(pi)": 180, "max(1, x, 2)": 3, "clamp(x, 0, 2)": 2, "hypot(x, 4)": 5,
		"length(p * 2 + [1, 0])": 5, "dot(p, [x, 1])": 5, "p.y": 2, "cross([x, 0, 0], [0, 2, 0]).z": 6, "normalize([x, 4]).x": 0.6,
		`s == "b"`: 1, `"nowhere" != s`: 1, "g.w.y * g.x": -18, "ismissing(log(-x))": 1, "1 / (1 / (x - 3))": 0,
		"1 / (x - 3)": missing, "sqrt(-x) > 0": missing, "max(x, missing)": missing, "missing ^ 0": missing, "if missing then x else x": missing,
	} {
		wantValues(t, formula, computed(t, `REAL x, v
			REAL2D p, w
			STRING s
			STATES x = [3]
			STATES p = [[1], [2]]
			STATES s = ["b"]
			DATA g (x -> (x, w)) = (2 * x, [x, -x])
			DATA f (s -> (p -> (x -> v))) = `+formula), want)
	}
}

func TestResultsFollowTheType(t *testing.T) {
	f := computed(t, "REAL a, x\nREAL2D p, w\nSTATES p = [[1, 2, 3], [10, 20]]\nSTATES x = [0, 1]\n"+
		"DATA f ((p -> (a, w)), (x -> TWO)) = ((p.x + p.y, [p.y, 7]), x)")
	wantValues(t, "x fastest, each field over the axes it needs", f, 11, 12, 13, 21, 22, 23, 10, 20, 7, missing, 1)
}

func TestMistakes(t *testing.T) {
	mistakes.Check(t, "testdata/mistakes.avid", func(name string, source []byte) error {
		return Check(must(typelang.Parse(name, source))(t))
	})
}

func TestLimits(t *testing.T) {
	calls, lists := "let f0(t) = t + t", "let a0 = (x, x)"
	for i := range 60 {
		calls += fmt.Sprintf(", f%d(t) = f%d(f%[2]d(t))", i+1, i)
		lists += fmt.Sprintf(", a%d = (a%d, a%[2]d)", i+1, i)
	}
	for _, formula := range []string{calls + " in f60(x)", lists + " in -a60", strings.Repeat("x + ", maxTokens) + "x", strings.Repeat("if ", 5000) + "x"} {
		if err := Check(declarations(t, "REAL x\nSTATES x = [1]\nDATA f (x -> x) = "+formula)); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.30s: got %v, want a refusal", formula, err)
		}
	}
	huge := scalars(computed(t, "REAL3D p\nREAL v\nSTATES p = 0 .. 1 COUNT 10000\nDATA f (p -> v) = length(p)").Root)[0]
	if _, err := huge.Load(); err == nil || !strings.Contains(err.Error(), "selectors") {
		t.Errorf("got %v for 1e12 samples at once", err)
	}
}

func TestDescribe(t *testing.T) {
	f := computed(t, "REAL k, t, y, x, v\nSTATES k = [1, 2]\nSTATES t = [1, 2]\nSTATES y = [1, 2, 3]\nSTATES x = [1, 2]\n"+
		"DATA f (t -> (k -> (y -> (x -> v)))) = sin(2 * pi * k * x - t / k) * (y + 1)^2 - exp(-(1 + y))")
	const want = `for the selected k:
  $1 = 6.28319 * k
for the frame's t, k:
  $2 = t / k
for each y (3 a frame):
  $3 = y + 1
  $4 = $3 * $3
  $5 = exp(-$3)
for each k, x (2 a frame):
  $6 = $1 * x
for each t, k, x (2 a frame):
  $7 = sin($6 - $2)
for each t, k, y, x (6 a frame):
  v = $7 * $4 - $5
`
	if got := Describe(f, map[string]Level{"k": Selector, "t": Time}); got != want {
		t.Errorf("got\n%s", got)
	}
}

func FuzzFormula(f *testing.F) {
	f.Add("let f(a) = a^2 in if x > 0 and s == 'a' then f(p).x else -min(x, 2) % 3")
	f.Add("dot(p, [x, g]) / length(p)")
	f.Fuzz(func(t *testing.T, formula string) {
		file, err := typelang.Parse("f.avid", []byte("REAL x, v\nREAL2D p\nSTRING s\nSTATES x = [-1, 0]\nSTATES p = [1, 2]\nSTATES s = ['a']\n"+
			"DATA g (x -> v) = 1 / x\nDATA f (s -> (x -> (p -> v))) = "+formula))
		if err != nil {
			return
		}
		if objects, err := Objects(file, nil); err == nil && objects["f"] != nil {
			Describe(objects["f"], nil)
			if values := must(scalars(objects["f"].Root)[0].Load())(t).Floats(); slices.ContainsFunc(values, func(v float64) bool { return math.IsInf(v, 0) }) {
				t.Fatalf("%s gives %v", formula, values)
			}
		}
	})
}

// A box this large has its tables fused, runs in parallel, and gets memory that is not cleared.
func TestLargeBoxesEqualTheirSlabs(t *testing.T) {
	const rows, columns = 2100, 2050
	field := scalars(computed(t, fmt.Sprintf("REAL k, y, x, v\nSTATES k = [2, 3]\nSTATES y = 0 .. 1 COUNT %d\nSTATES x = 0 .. 1 COUNT %d\n"+
		"DATA f (k -> (y -> (x -> v))) = k * (sin(x) - y)", rows, columns)).Root)[0]
	whole := must(field.Source.Read([]int{1, 0, 0}, []int{1, rows, columns}))(t).Floats()
	if fused := field.Source.(*source).programs[0b110]; fused == nil || len(fused.stages) != 2 {
		t.Errorf("the large box was not fused into a stage for x and one for the rest")
	}
	for y := 0; y < rows; y += 690 {
		if slab := must(field.Source.Read([]int{1, y, 0}, []int{1, 30, columns}))(t).Floats(); !slices.Equal(slab, whole[y*columns:][:len(slab)]) {
			t.Fatalf("the slab at row %d differs", y)
		}
	}
}

func TestManual(t *testing.T) {
	const page = "../../../docs/formulas.md"
	for _, example := range mistakes.Examples(t, page, "avid") {
		if err := Check(declarations(t, example)); err != nil {
			t.Error(err)
		}
	}
	manual := string(must(os.ReadFile(page))(t))
	for _, name := range slices.Concat(slices.Collect(maps.Keys(builtins())), differentiators, ruleNames()) {
		if !strings.Contains(manual, "`"+name+"`") && !strings.Contains(manual, "`"+name+"(") {
			t.Errorf("%s does not mention %s", page, name)
		}
	}
}
