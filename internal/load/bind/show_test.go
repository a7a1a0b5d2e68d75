package bind

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

const atoms = "REAL a, b, c, t, x, y, z, v, w\nINTEGER n\nREAL2D p, q\nREAL3D r\nLIST l, m, k\nSTRING s, name\n"

// declare parses `DATA o ` + declaration, which may go on with more statements.
func declare(t testing.TB, declaration string) *typelang.File {
	t.Helper()
	file, err := typelang.Parse("o.avid", []byte(atoms+"DATA o "+declaration+"\n"))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func bindFile(t testing.TB, declaration string, file *source.File) (*data.Object, error) {
	t.Helper()
	declared := declare(t, declaration)
	return Object(declared.Data[0], declared.States, file)
}

// bindText saves content under the name that the declaration reads, and binds it.
func bindText(t testing.TB, declaration, content string) (*data.Object, error) {
	t.Helper()
	d := declare(t, declaration).Data[0]
	path := filepath.Join(t.TempDir(), d.Path)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	options, err := Options(d)
	if err != nil {
		return nil, err
	}
	file, err := read.Open(path, options)
	if err != nil {
		return nil, err
	}
	if file.Close != nil {
		t.Cleanup(func() { _ = file.Close() })
	}
	return bindFile(t, declaration, file)
}

// expect compares an outcome with want: the object as show writes it or, after "!", parts of the error between "…".
func expect(t *testing.T, what string, o *data.Object, err error, want string) {
	t.Helper()
	parts, fails := strings.CutPrefix(want, "!")
	switch {
	case err == nil:
		if got := show(t, o); got != want {
			t.Errorf("%s:\n got %s\nwant %s", what, got, want)
		}
	case !fails || slices.ContainsFunc(strings.Split(parts, "…"), func(part string) bool { return !strings.Contains(err.Error(), part) }):
		t.Errorf("%s:\n got %v\nwant %s", what, err, want)
	}
}

// show writes out an object one sample at a time, and checks the rules of data.Axis on the way.
// Dense arrays are in braces, ragged ones in square brackets, and MISSING is _.
func show(t testing.TB, o *data.Object) string { return showNode(t, o.Root, nil, map[*data.Axis]int{}) }

func showNode(t testing.TB, n *data.Node, around []*data.Axis, at map[*data.Axis]int) string {
	var parts []string
	for _, e := range n.Elems {
		parts = append(parts, showNode(t, e, around, at))
	}
	if n.Elems != nil {
		return "(" + strings.Join(parts, " ") + ")"
	}
	if n.Range == nil {
		return showFields(t, n.Fields, at)
	}
	var walk func(axes []*data.Axis, at map[*data.Axis]int)
	walk = func(axes []*data.Axis, at map[*data.Axis]int) {
		if len(axes) == 0 {
			parts = append(parts, showFields(t, n.Fields, at)+":"+showNode(t, n.Range, slices.Concat(around, n.Axes), at))
			return
		}
		axis := axes[len(axes)-1]
		lo, hi := 0, axis.Len
		if _, twice := at[axis]; twice {
			t.Fatal("an axis appears twice on one path")
		}
		if axis.Parent != nil {
			lo, hi = axis.Offsets[at[axis.Parent]], axis.Offsets[at[axis.Parent]+1]
			checkAncestors(t, axis, around)
		}
		at = maps.Clone(at)
		for at[axis] = lo; at[axis] < hi; at[axis]++ {
			walk(axes[:len(axes)-1], at)
		}
	}
	walk(n.Axes, at)
	if n.Axes[0].Parent != nil {
		return "[" + strings.Join(parts, " ") + "]"
	}
	return strings.Repeat("{", len(n.Axes)) + strings.Join(parts, " ") + strings.Repeat("}", len(n.Axes))
}

func checkAncestors(t testing.TB, axis *data.Axis, around []*data.Axis) {
	for _, outer := range slices.Backward(around) {
		axis = axis.Parent
		if axis != outer {
			t.Fatal("an axis around a ragged one is not its ancestor")
		}
	}
}

func showFields(t testing.TB, fields []data.Field, at map[*data.Axis]int) string {
	var parts []string
	for _, f := range fields {
		var start []int
		for _, axis := range f.Axes {
			i, around := at[axis]
			if !around {
				t.Fatalf("%s is over an axis that is not around it", f.Name)
			}
			start = append(start, i)
		}
		box, err := f.Source.Read(start, slices.Repeat([]int{1}, len(start)))
		if err != nil || len(box.Shape()) != len(start) {
			t.Fatalf("%s: read the shape %v for %d axes: %v", f.Name, box.Shape(), len(start), err)
		}
		parts = append(parts, fmt.Sprint(strings.Replace(spell(f.Quantity, box.Floats()[0]), "MISSING", "_", 1), f.Unit))
	}
	return strings.Join(parts, ",")
}
