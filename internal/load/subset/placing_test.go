package subset

import (
	"math"
	"testing"

	"github.com/avid/avid/data"
)

func TestACoordinateStaysOnlyBesideWhatPasses(t *testing.T) {
	axes := []*data.Axis{{Len: 4}, {Len: 5}}
	mask := data.Field{Axes: axes, Source: data.NewColumn([]uint8{
		0, 0, 0, 0, 0,
		1, 0, 0, 0, 0,
		0, 0, 0, 0, 0,
		0, 0, 0, 0, 1,
	}, 4, 5)}
	const want = "xx..." + "xx..." + "xx.xx" + "...xx"
	f, err := placing(data.Field{Axes: axes, Source: data.Constant(7, 4, 5)}, axes, []data.Field{mask})
	if err != nil {
		t.Fatal(err)
	}
	column, err := f.Load()
	if err != nil {
		t.Fatal(err)
	}
	for i, v := range column.Floats() {
		if math.IsNaN(v) != (want[i] == '.') {
			t.Errorf("sample %d is %v", i, v)
		}
	}
}
