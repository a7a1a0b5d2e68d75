package units

import "testing"

func TestAlgebra(t *testing.T) {
	for i, c := range [][2]string{
		{Times("m/s", "s"), "m"},
		{Times("kg", "m s-1"), "kg m s⁻¹"},
		{Times("1", "K"), "K"},
		{Per("K", "K"), "1"},
		{Per("people", "km2"), "people km⁻²"},
		{Per("W/(m2 K)", "s"), "(W/(m² K)) s⁻¹"},
		{Power(Times("m s**-1", "m/s"), 0.5), "m s⁻¹"},
		{Power("m", 0.5), ""},
		{Times("", "m"), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %q, want %q", i, c[0], c[1])
		}
	}
}
