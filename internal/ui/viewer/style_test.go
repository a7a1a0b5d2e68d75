package viewer_test

import (
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/avid/avid"
	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/typelang"
)

type countedSource struct {
	data.Source
	reads *atomic.Int64
}

func (s countedSource) Read(start, count []int) (data.Column, error) {
	s.reads.Add(1)
	return s.Source.Read(start, count)
}

func TestARestyleReadsNothing(t *testing.T) {
	file := must(typelang.Parse("all.avid", []byte(declarations[:strings.Index(declarations, "DATA table")])))
	for object, c := range map[string]struct{ mapped, as string }{
		"field": {"x=PX,y=PY,t=S1,height=R1", "bands + contour"},
		"ball":  {"x=PX,y=PY,z=PZ,density=R1", "contour"},
	} {
		o := must(formula.Objects(file, nil))[object]
		value := o.Root
		for value.Range != nil {
			value = value.Range
		}
		var reads atomic.Int64
		value.Fields[0].Source = countedSource{value.Fields[0].Source, &reads}
		figure := must(avid.Open())
		figure.Add(o)
		if err := errors.Join(figure.Mapping.Map(c.mapped), figure.Mapping.Set("R1.as=[color,contour]")); err != nil {
			t.Fatal(err)
		}
		source := must(viewer.NewSource(func() (*viewer.Subject, error) { return sealed.Open(figure)(), nil }))
		defer source.Close()
		v := &tab{t: t, Viewer: viewer.New(source)}
		last := v.do(set("range:R1", 1, 8))
		before := reads.Load()
		for _, e := range []viewer.Event{choose("theme", "dark"), choose("scale:R1", "log"), choose("as:R1", c.as), choose("as:R1", "color")} {
			next := v.do(e)
			if n := reads.Load() - before; n != 0 || before == 0 || same(last, next) {
				t.Errorf("%s: %s = %s reads %d times after %d, or changes nothing", object, e.Widget, e.Text, n, before)
			}
			last = next
		}
		v.do(set("range:R1", 2, 7), choose("scale:R1", "linear"))
		if got := v.widget("range:R1").Values; !slices.Equal(got, []float64{2, 7}) {
			t.Errorf("a new scale left the range at %v", got)
		}
	}
}
