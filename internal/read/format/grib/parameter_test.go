package grib

import (
	"strings"
	"testing"

	"github.com/avid/avid/data"
)

// ourSpelling turns ecCodes' spelling of a unit into ours.
var ourSpelling = strings.NewReplacer("**", "", " of water equivalent", "", "Degree true", "degrees",
	"(0 - 1)", "", "~", "", "Proportion", "", "dimensionless", "")

func TestCommonParametersAgreeWithEcCodes(t *testing.T) {
	cases := fixture[[]struct {
		Code, Short, Unit string
		Message           []byte
	}](t, "names.json.gz")
	for _, e := range common {
		for _, code := range strings.Fields(e.codes) {
			if len(cases) == 0 || cases[0].Code != code {
				t.Fatalf("ecCodes was not asked about %s of %s; run generate/names.py", code, e.short)
			}
			want := cases[0]
			cases = cases[1:]
			file, err := decode(want.Message)
			must(t, err)
			v := find(t, file, "value")
			if v.Name != want.Short || v.Name != e.short || len(v.Caveats) > 0 {
				t.Errorf("%s of %s is read as %s %v, and by ecCodes as %s", code, e.short, v.Name, v.Caveats, want.Short)
			}
			classes := strings.Contains(strings.ToLower(want.Unit), "code table")
			if v.Flags != classes || !classes && v.Unit != ourSpelling.Replace(want.Unit) {
				t.Errorf("%s of %s is in %q, and for ecCodes in %q", code, e.short, v.Unit, want.Unit)
			}
			if (v.Role == data.Direction) != (e.unit == "degrees") {
				t.Errorf("%s has the role %d", e.short, v.Role)
			}
		}
	}
}

func TestNamesFollowCentreLevelAndStatistic(t *testing.T) {
	const ncep, dwd = 7, 78
	height := func(metres float64) level { return level{levelKind{103, noSurface}, metres, 0} }
	for want, p := range map[string]parameter{
		"2t K":        {edition: 2, centre: dwd, level: height(2)},
		"t K":         {edition: 2, centre: dwd, level: height(80)},
		"tp m":        {edition: 2, centre: ecmwf, discipline: 192, category: 128, code: 228},
		"uswrf W m-2": {edition: 2, category: 4, code: 8, statistic: mean},
		"uswrf J m-2": {edition: 2, category: 4, code: 8, statistic: accumulated},
		"p0_16_196 ":  {edition: 2, centre: dwd, category: 16, code: 196},
		"p128_167 ":   {edition: 1, centre: ncep, category: 128, code: 167},
		"p128_26 ":    {edition: 1, centre: ecmwf, category: 128, code: 26},
		"p2_127 ":     {edition: 1, centre: ncep, category: 2, code: 127},
	} {
		if n := p.name(); n.short+" "+n.unit != want {
			t.Errorf("got %+v, want %s", n, want)
		}
	}
}

func TestOtherParametersAreNumberedWithANote(t *testing.T) {
	file, err := decode(edited(t, "regular2", 4, map[int]byte{10: 19, 11: 13}))
	must(t, err)
	v := find(t, file, "p0_19_13")
	if v.Unit != "" || len(v.Caveats) != 1 || !strings.Contains(v.Caveats[0], "discipline 0, category 19, number 13") {
		t.Errorf("got the unit %q and the notes %q", v.Unit, v.Caveats)
	}
}
