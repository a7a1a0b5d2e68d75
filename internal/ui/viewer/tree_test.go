package viewer_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/avid/avid/internal/ui/viewer"
)

const (
	stockTypes = `STRING aisle, shelf, item
REAL mass [kg], price
DATA stock (aisle -> (shelf -> (item -> (mass, price)))) FROM "stock.csv"`
	// Rice is most of each branch that it is in, so it lies at one place at every zoom.
	stockTable = "aisle,shelf,item,mass,price\ndry,low,rice,80,2\ndry,low,oats,8,4\ndry,high,tea,2,29\ncold,top,milk,10,1\n"
)

func openStock(t *testing.T, layout string) *tab {
	v := open(t, marks)
	v.write("stock.csv", stockTable)
	v.write("stock.avid", stockTypes)
	v.write("map.yaml", "data: stock.avid\nsize: 400x300\nmap: {aisle: S1, shelf: S2, item: S3, mass: R1, price: R2}\ndisplay: {S1: {as: "+layout+"}}\n")
	v.source.Changed()
	v.do()
	return v
}

func (v *tab) click(x, y float64) *viewer.Update {
	v.t.Helper()
	return v.do(drag(x, y, x, y, false)...)
}

func TestHoverNamesAPathAndClicksZoom(t *testing.T) {
	for layout, at := range map[string][2]float64{"treemap": {100, 150}, "box": {100, 100}, "sunburst": {270, 140}} {
		t.Run(layout, func(t *testing.T) {
			v, x, y := openStock(t, layout), at[0], at[1]
			whole := v.do()
			want := map[string]string{"aisle › shelf › item": "dry › low › rice", "mass": "80 kg", "price": "2"}
			// In twice, out once from the leaves, and in again.
			for _, want["share"] = range []string{"80%", "88.9%", "90.9%", "88.9%"} {
				if got := v.read(x, y); !maps.Equal(got, want) {
					t.Fatalf("read %v, not %v", got, want)
				}
				v.click(x, y)
			}
			if same(whole, v.do()) || !same(whole, v.do(viewer.Event{Kind: viewer.Reset})) {
				t.Error("the zoom does not show, or a reset does not undo it")
			}
			v.do(viewer.Event{Kind: viewer.Wheel, X: x, Y: y, Delta: 1})
			if got := v.read(x, y)["share"]; got != "88.9%" {
				t.Errorf("after the wheel the share is %s", got)
			}
			if !same(whole, v.do(viewer.Event{Kind: viewer.Wheel, X: x, Y: y, Delta: -1}, viewer.Event{Kind: viewer.Leave})) {
				t.Error("the wheel does not go back")
			}
		})
	}
}

func TestASunburstsBranchesAreReadAndItsHubGoesBack(t *testing.T) {
	v := openStock(t, "sunburst")
	whole := v.do()
	want := map[string]string{"aisle": "dry", "mass": "90 kg", "mean price": "2.778", "share": "90%"}
	if got := v.read(210, 140); !maps.Equal(got, want) {
		t.Errorf("read %v, not %v", got, want)
	}
	if same(whole, v.click(210, 140)) || !same(whole, v.click(175, 140)) {
		t.Error("the ring does not zoom in, or the hub out")
	}
}

func TestAZoomSurvivesReloadingAndSaving(t *testing.T) {
	v := openStock(t, "treemap")
	v.click(100, 150)
	v.write("stock.csv", stockTable+"bakery,top,bread,5,3\n") // it takes the first state
	v.source.Changed()
	zoomed := v.do()
	if got := v.read(100, 150)["share"]; got != "88.9%" {
		t.Errorf("after reloading, the share is %s", got)
	}
	saved := string(must(v.YAML(v.context())))
	if !strings.Contains(saved, "aisle: dry") {
		t.Fatalf("saved %s", saved)
	}
	again := open(t, marks)
	again.write("map.yaml", saved)
	again.source.Changed()
	if !same(zoomed, again.do()) {
		t.Errorf("another picture comes of %s", saved)
	}
	again.click(100, 280) // the line under the layout
	if saved := string(must(again.YAML(v.context()))); strings.Contains(saved, "dry") {
		t.Errorf("after going back, saved %s", saved)
	}
}
