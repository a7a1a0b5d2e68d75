package viewer_test

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/ui/viewer"
)

// The mean over t is that at 1.5 s, whatever `where` leaves out.
const anomalies = "define: {anomaly: height - mean(height over t)}\nwhere: [t >= 1, x <= 6]\nmap: {x: PX, y: PY, t: T, anomaly: R1}\nshow: anomaly\n"

func TestAViewerFollowsDefinitionsAndConditions(t *testing.T) {
	v := open(t, anomalies)
	for _, want := range []float64{-50, 50, 150, -50} {
		if got := v.read(150, 150); number(got["anomaly"]) != want || !strings.HasSuffix(got["anomaly"], " K") {
			t.Errorf("read %v, want %v K", got, want)
		}
		v.do(viewer.Event{Kind: viewer.Step, Delta: 1})
	}
	v.do(choose("map:y", "none"), choose("map:t", "PY"))
	for x := 0.0; x < 400; x += 20 {
		if got := v.read(x, 150); len(got) > 0 && (number(got["x"]) > 6 || number(got["anomaly"]) != 100*number(got["t"])-150) {
			t.Errorf("after remapping, read %v", got)
		}
	}
}

func TestAViewerSavesDefinitionsAndConditions(t *testing.T) {
	for _, c := range []struct {
		yaml  string
		event viewer.Event
	}{
		{anomalies, choose("select:t", "3")},
		{"data: table.csv\ndefine: {twice: 2 * level}\nwhere: twice > 0\nmap: {k: PX, level: PY}\n", choose("map:twice", "R1")},
		{"show: field\nwhere: y < 5\nmap: {height: PX, count: PY}\n", choose("map:t", "S1")},
	} {
		v := open(t, c.yaml)
		start := v.do()
		end := v.do(c.event)
		saved := string(must(v.YAML(v.context())))
		v.write("saved.yaml", saved)
		f := must(avid.Open(filepath.Join(v.dir, "saved.yaml")))
		t.Cleanup(func() { _ = f.Close() })
		if same(start, end) || !bytes.Equal(must(f.Image(t.Context())).Pix, end.Image.Pix) {
			t.Errorf("the event changed nothing (%v), or this renders differently:\n%s", same(start, end), saved)
		}
	}
}

func TestAViewerTakesUpAnEditedDefinition(t *testing.T) {
	v := open(t, anomalies)
	v.mapBy(strings.Replace(anomalies, "over t", "over depth", 1))
	v.source.Changed()
	if u := v.try(); !strings.Contains(u.Mistake, `no domain "depth"`) || u.Image == nil {
		t.Errorf("the mistake is %q", u.Mistake)
	}
	v.mapBy(strings.Replace(anomalies, "mean", "min", 1))
	v.source.Changed()
	if got := v.read(150, 150); number(got["anomaly"]) != 100 {
		t.Errorf("read %v", got)
	}
}
