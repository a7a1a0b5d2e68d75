package cf

// What a file says that is not applied, and so must be told.

import (
	"cmp"
	"fmt"
	"path"
	"strings"
)

// caveat adds a note for those who use a variable. The text follows its name.
func (v variable) caveat(format string, args ...any) {
	v.Caveats = append(v.Caveats, v.Name+" "+fmt.Sprintf(format, args...))
}

func (d *decoder) addCaveats(v variable) {
	a := v.array.Attributes
	if a.Has("formula_terms") {
		v.caveat("is a parametric coordinate (%s) and its formula_terms are not applied, so its levels are not true heights or pressures",
			cmp.Or(v.Standard, "of no standard name"))
	}
	if a.Has("coordinate_interpolation") {
		v.caveat("has subsampled coordinates, which are not interpolated, so it is shown on its own indices")
	}
	if a.Has("geometry") {
		v.caveat("belongs to the shapes of %s, which are not drawn", a.Text("geometry"))
	}
	if a.Has("flag_masks") && v.Flags {
		v.caveat("is a set of bits, shown by the number that they add up to%s", glossary(a, 1, 0))
	} else if a.Has("flag_values") && !v.Flags && v.Labels == nil {
		v.caveat("mixes flags with its measurements%s", glossary(a, factor(a, "scale_factor", 1), factor(a, "add_offset", 0)))
	}
	d.nameComplexPart(v)
}

// glossary lists the first few flags with their meanings, after a colon.
func glossary(a Attributes, scale, offset float64) string {
	const most = 8
	values := a.Numbers("flag_values")
	if values == nil {
		values = a.Numbers("flag_masks")
	}
	words := strings.Fields(a.Text("flag_meanings"))
	var entries []string
	for i := range min(len(values), len(words), most) {
		entries = append(entries, fmt.Sprintf("%.10g is %s", values[i]*scale+offset, words[i]))
	}
	if len(values) > most {
		entries = append(entries, "…")
	}
	return strings.TrimSuffix(": "+strings.Join(entries, ", "), ": ")
}

// nameComplexPart captions the two fields of a record that is a complex number, as h5py and MATLAB write one.
func (d *decoder) nameComplexPart(v variable) {
	whole, field := path.Split(v.Name)
	for _, pair := range [][2]string{{"r", "i"}, {"re", "im"}, {"real", "imag"}} {
		for i, part := range []string{"real", "imaginary"} {
			if other := whole + pair[1-i]; whole != "" && field == pair[i] && d.byName[other].Var != nil {
				v.Caption = part + " part of " + cmp.Or(v.Caption, path.Base(whole))
				v.caveat("is the %s part of complex numbers; %s is the other", part, other)
			}
		}
	}
}
