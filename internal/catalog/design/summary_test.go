package design

import (
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
)

func TestThresholdPartsTheClasses(t *testing.T) {
	two := slices.Concat(slices.Repeat([]float64{9, 10, 11}, 3000), slices.Repeat([]float64{49, 51}, 500))
	for name, values := range map[string][]float64{"two classes": two, "an outlier": append(slices.Clone(two), 1e9, math.NaN())} {
		if level, ok := summarise(values).threshold(); !ok || level != 30 {
			t.Errorf("%s: level %v, want 30", name, level)
		}
	}
	if _, ok := summarise([]float64{4, 4, math.NaN()}).threshold(); ok {
		t.Error("a constant has a level")
	}
}

// tally is a volume of zeros that counts the samples read.
type tally struct{ read int }

func (s *tally) Read(_, count []int) (data.Column, error) {
	s.read += count[0] * count[1] * count[2] * count[3]
	return data.Constant(0, count...), nil
}

func TestSurveyReadsFewPlanesOfOneTime(t *testing.T) {
	source, axes := &tally{}, []*data.Axis{{Len: 50}, {Len: 4000}, {Len: 30}, {Len: 20}}
	if _, err := survey(data.Field{Axes: axes, Source: source}, axes[1:], nil); err != nil || source.read != mostPlanes*30*20 {
		t.Errorf("read %d samples, error %v", source.read, err)
	}
}

func TestComponentNames(t *testing.T) {
	for pair, want := range map[string]bool{
		"u v": true, "U V": true, "uas vas": true, "u10 v10": true, "wind_u wind_v": true, "taux tauy": true, "vel_x vel_y": true,
		"eastward_wind northward_wind": true, "x y": false, "max may": false, "u u": false, "u10 v100": false, "v u": false,
	} {
		if x, y, _ := strings.Cut(pair, " "); isComponent(x, y, 1) != want {
			t.Errorf("%s: want %v", pair, want)
		}
	}
}

func TestShellPassesTextOnUnchanged(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	args := []string{"Höhe=PX", "it's", "$HOME", "a b", "`x`", "[a]*", "~", "", `a\b"`}
	out, err := exec.CommandContext(t.Context(), "sh", "-c", `printf '%s\n' `+Shell(args...)).Output()
	if want := strings.Join(args, "\n") + "\n"; err != nil || string(out) != want {
		t.Errorf("got %q, %v; want %q", out, err, want)
	}
}
