package viewer_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/mapping"
)

// FuzzEvents sends what a page might. A widget is named by a letter, for its place among those on show.
func FuzzEvents(f *testing.F) {
	mappings := []string{flat, solid, marks, "show: many\nmap: {x: PX, level: PY, place: S1, position: S2}\n"}
	for i := range mappings {
		f.Add(uint8(i), `{"kind":"down","x":90,"y":80}{"kind":"move","x":120,"y":70}{"kind":"up","x":130,"y":60}{"kind":"wheel","x":99,"y":99,"delta":3}`)
		f.Add(uint8(i), `{"kind":"set","widget":"a","index":[1,0]}{"kind":"set","widget":"b","values":[2,30]}{"kind":"set","widget":"c","text":"magma","on":true}`)
		f.Add(uint8(i), `{"kind":"step","delta":-1}{"kind":"orbit","x":9,"y":90}{"kind":"zoom","delta":99}{"kind":"pan","x":9e5}{"kind":"reset","on":true}`)
	}
	f.Add(uint8(0), `{"kind":"resize","width":90,"height":17,"scale":1.5}{"kind":"speed","values":[0]}{"kind":"set","widget":"e","text":"PZ"}`)
	f.Fuzz(func(t *testing.T, which uint8, events string) {
		v := open(t, mappings[int(which)%len(mappings)])
		decoder := json.NewDecoder(strings.NewReader(events))
		for range 6 {
			var e viewer.Event
			if decoder.Decode(&e) != nil || float64(max(e.Width, e.Height))*max(e.Scale, 1) > 1000 { // legal, but slow
				break
			}
			if widgets := v.try().Widgets; len(e.Widget) == 1 && len(widgets) > 0 {
				e.Widget = widgets[int(e.Widget[0]-'a')%len(widgets)].ID
			}
			v.try(e, viewer.Event{Kind: viewer.Pause})
		}
		saved := must(v.YAML(v.context()))
		if _, err := mapping.Parse("saved.yaml", saved); err != nil {
			t.Errorf("the saved mapping does not load: %v\n%s", err, saved)
		}
	})
}
