package display

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/mapping"
)

const randomAtoms = `
REAL a [m], b [m], c [m], d [m], u [K], v [K], w [K], q [K]
REAL2D f
STATES a = 1 .. 5 COUNT 5
STATES b = 1 .. 4 COUNT 4
STATES c = 2 .. 5 COUNT 4
STATES d = 1 .. 3 COUNT 3
`

// randomObject declares nested arrays around a tuple, and maps each of its atoms somewhere. No two of its
// values are equal, so that whatever is done with them shows.
func randomObject(random *rand.Rand) (declaration string, to map[string]string) {
	domains := []string{"a", "b", "c", "d"}[:1+random.IntN(4)]
	values := []string{"u", "v", "w", "q", "f"}
	random.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	values = values[:1+random.IntN(3)]
	wave := func() string {
		sum := "0"
		for _, d := range domains {
			sum += fmt.Sprintf(" + %.2f * %s", 0.5+random.Float64(), d)
		}
		return "3 * exp(2.5 * sin(" + sum + "))"
	}
	var formulas []string
	for _, v := range values {
		formulas = append(formulas, wave())
		if v == "f" {
			formulas[len(formulas)-1] = "(" + wave() + ", " + wave() + ")"
		}
	}
	typ, formula := strings.Join(values, ", "), strings.Join(formulas, ", ")
	if len(values) > 1 {
		typ, formula = "("+typ+")", "("+formula+")"
	}
	for _, d := range domains {
		typ = "(" + d + " -> " + typ + ")"
	}
	to = map[string]string{}
	axes := []string{"PX", "PY", "PZ"}[:random.IntN(4)]
	for i, atom := range slices.Concat(domains, values) {
		switch {
		case len(axes) > 0 && atom != "f" && random.IntN(4) > 0:
			to[atom], axes = axes[0], axes[1:]
		case i < len(domains):
			to[atom] = []string{"none", "none", fmt.Sprint("S", i+1)}[random.IntN(3)]
		default:
			to[atom] = fmt.Sprint("R", i-len(domains)+1)
		}
	}
	return randomAtoms + "DATA it " + typ + " = " + formula, to
}

// randomRequest gives one that differs from every default.
func randomRequest(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	switch random.IntN(10) {
	case 0, 1:
		return pick("PX", "PY", "PZ", "PXY") + "." + pick("range=[2.2,3.9]", "scale=log", "label=Other", "reverse=true", "scan=false", "resample=linear", "states=[1.3,2.2,3.4]")
	case 2:
		return pick("a", "b", "u", "v") + "." + pick("unit=km", "unit=degC", "composite=max", "weight=cell")
	case 3:
		return pick("camera.azimuth=100", "camera.zoom=2", "title=Other", "theme=dark", "task=compare", "TWO.colormap=Reds", "TWO.legend=false", "S1.as=panels", "S2.range=[2,3]", "S1.resample=linear")
	}
	return pick("R1", "R1", "R2") + "." + pick("range=[2.2,3.9]", "scale=log", "label=Other", "legend=false", "colormap=Reds", "levels=[2.1,3.2]",
		"opacity=0.4", "volume=mip", "colorby=order", "composite=count", "states=[2,4]")
}

// A request changes the picture, or gets a note; and one that is said to have no effect has none.
func TestEachRequestIsHonouredOrReported(t *testing.T) {
	random, judged, reported := rand.New(rand.NewPCG(uint64(*requestSeed), 12)), 0, 0
	ways := []string{"", "", "color", "opacity", "size", "label", "contour", "bands", "slices", "vector", "streamline", "[color,contour]", "[color,size]"}
	for range *requestCases {
		declaration, to := randomObject(random)
		set := load(t, declaration, nil)
		base := &mapping.Mapping{}
		var flags []string
		for _, atom := range slices.Sorted(maps.Keys(to)) {
			flags = append(flags, atom+".to="+to[atom])
			if as := ways[random.IntN(len(ways))]; to[atom][0] == 'R' && as != "" {
				flags = append(flags, to[atom]+".as="+as)
			}
		}
		for _, setting := range append(flags, "size=360x300") {
			must(0, base.Set(setting))(t)
		}
		outcome := func(setting string) (pixels []byte, notes string) {
			m := base.Clone()
			if setting != "" {
				must(0, m.Set(setting))(t)
			}
			d, err := set.open(t, string(m.YAML()))
			var p *Picture
			if err == nil {
				p, err = d.Draw(t.Context(), d.Start())
			}
			if err != nil {
				return nil, ""
			}
			return must(p.Image(t.Context()))(t).Pix, strings.Join(p.Notes, "\n")
		}
		before, told := outcome("")
		asked := []string{randomRequest(random), randomRequest(random), randomRequest(random)}
		for _, atom := range slices.Sorted(maps.Keys(to)) {
			if to[atom][0] == 'R' && !strings.Contains(strings.Join(flags, " "), to[atom]+".as") {
				asked = append(asked, atom+".to=none") // so its mapping must have made a difference
			}
		}
		for _, setting := range asked {
			if setting[1:] == ".composite=max" && strings.HasPrefix(to[setting[:1]], "R") {
				continue // it applies wherever samples happen to coincide, which may be nowhere
			}
			after, notes := outcome(setting)
			if before == nil || after == nil {
				continue // it is refused with an error
			}
			judged++
			key, _, _ := strings.Cut(setting, "=")
			idle := regexp.MustCompile(regexp.QuoteMeta(key) + `\b.* no effect`).MatchString(notes)
			if idle {
				reported++
			}
			if same := bytes.Equal(before, after); same && notes == told || !same && idle {
				t.Errorf("%s\n%s\n%s: the picture is the same: %v; notes: %s", strings.TrimPrefix(declaration, randomAtoms), flags, setting, same, notes)
			}
		}
	}
	if judged < *requestCases || reported < judged/10 {
		t.Errorf("only %d requests were judged, and %d of them reported", judged, reported)
	}
}

var (
	requestSeed  = flag.Int("requests.seed", 1, "of the random requests")
	requestCases = flag.Int("requests.cases", 80, "how many random objects to try requests on")
)
