package transforms_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

func TestChoosingByWhatIsMeant(t *testing.T) {
	const day = 86400
	longitude, pascals := data.Quantity{Unit: "degrees_east"}, data.Quantity{Unit: "Pa"}
	dates := data.Quantity{Calendar: "360_day"}
	monthEnds := []float64{30 * day, 60 * day, 90 * day}
	months := data.Quantity{Calendar: "360_day", Bounds: [][2]float64{{0, 30 * day}, {30 * day, 60 * day}, {60 * day, 90 * day}}}
	for _, c := range []struct {
		data.Quantity
		states     []float64
		text, want string
	}{
		{longitude, []float64{0, 90, 180, 270}, "-105", "270"},
		{longitude, []float64{0, 90, 180, 270}, "105W", "270"},
		{longitude, []float64{0, 90, 180, 270}, "359", "0"},
		{longitude, []float64{-180, -90, 0, 90}, "255", "-90"},
		{longitude, []float64{0, 180, 360}, "360", "360"},
		{longitude, []float64{10, 20, 30}, "-105", "10, far"},
		{pascals, []float64{1000, 50000, 85000}, "500hPa", "50000"},
		{pascals, []float64{1000, 50000, 85000}, "850 mb", "85000"},
		{pascals, []float64{1000, 50000, 85000}, "500", "1000, far"},
		{pascals, []float64{1000, 50000, 85000}, "5km", "km does not convert to Pa"},
		{data.Quantity{}, []float64{0, 1, 2}, "1m", "the data gives it no unit"},
		{data.Quantity{}, []float64{0, 1, 2}, "2.4", "2"},
		{data.Quantity{}, []float64{0, 1, 2}, "2.6", "2, far"},
		{data.Quantity{}, []float64{0, 1, 20, 21}, "8", "1, far"},
		{dates, monthEnds, "2050-07-01", "1970-04-01, far"},
		{dates, monthEnds, "1970-02", "1970-02-01"},
		{months, monthEnds, "1970-02", "1970-03-01"},
		{months, monthEnds, "1970-02-03", "1970-03-01"},
		{months, monthEnds, "1970", "1970-02-01"},
		{months, monthEnds, "1970-02-01", "1970-02-01"}, // as saved
		{months, monthEnds, "1970-04-05", "1970-04-01, far"},
	} {
		var pairs []string
		for _, state := range c.states {
			pairs = append(pairs, fmt.Sprintf("[%.0f, 1]", state))
		}
		r, err := resolve(t, fmt.Sprintf(`{map: {x: S1, v: R1}, at: {x: %q}}`, c.text), "(x -> v)", "["+strings.Join(pairs, ",")+"]")
		must(t, err)
		r.Objects[0].Root.Fields[0].Quantity = c.Quantity
		view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %v, want %q", c.text, err, c.want)
			}
			continue
		}
		got := view.Selectors[0].Text(view.Start[0])
		if len(view.Notes) > 0 {
			got += ", far"
		}
		if got != c.want {
			t.Errorf("%s among %v: %q, want %q", c.text, c.states, got, c.want)
		}
	}
}

func TestARangeOfStatesWrapsAndConverts(t *testing.T) {
	for limits, want := range map[string]string{"[-100, 10]": "[0 270]", "[100W, 100E]": "[0 90 270]", "[-180, 180]": "[0 90 180 270]"} {
		r, err := resolve(t, "{map: {x: S1, v: R1}, display: {S1: {range: "+limits+"}}}", "(x -> v)", "[[0, 1], [90, 1], [180, 1], [270, 1]]")
		must(t, err)
		r.Objects[0].Root.Fields[0].Unit = "degrees_east"
		view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
		must(t, err)
		if got := fmt.Sprint(view.Selectors[0].States[0]); got != want {
			t.Errorf("%s keeps %s, not %s", limits, got, want)
		}
	}
}

func TestAnUnmappedAtomIsPinnedToItsChosenState(t *testing.T) {
	view := viewOf(t, `{map: {x: PX, v: R1}, at: {t: "@1"}}`, "(t -> (x -> v))", "[[[0, 1], [2, 3]], [[0, 20], [2, 50]], [[0, 90], [2, 90]]]")
	extents, err := view.Extents(t.Context(), mapping.R(1))
	must(t, err)
	if x := extents[mapping.R(1)]; x.Min != 20 || x.Max != 50 || !view.Selectors[0].Pinned || view.Reductions != nil {
		t.Errorf("the values span %v to %v, reduced by %v", x.Min, x.Max, view.Reductions)
	}
}
