package cf

// How stored numbers become measurements, in CF's words and in those of HDF-EOS and the satellite agencies.

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/avid/avid/internal/read/block"
)

// cfNames gives CF's name for an attribute, by its other spellings in lower case and without punctuation.
var cfNames = map[string]string{
	"scalefactor": "scale_factor", "addoffset": "add_offset",
	"fillvalue": "missing_value", "missingvalue": "missing_value", "codemissingvalue": "missing_value", "missingdata": "missing_value",
	"nodata": "missing_value", "nodatavalue": "missing_value", "badvalue": "missing_value", "badvaluescaled": "missing_value",
	"validrange": "valid_range", "validmin": "valid_min", "validmax": "valid_max",
	"longname": "long_name", "standardname": "standard_name", "units": "units", "unit": "units",
}

// looseNames are plain words, which mean packing only as a pair or on integers.
var looseNames = map[string]string{"scale": "scale_factor", "slope": "scale_factor", "gain": "scale_factor", "offset": "add_offset", "intercept": "add_offset"}

func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// respell adds CF's names for the attributes that a variable spells otherwise. CF's own come first.
func respell(v variable) {
	own := v.array.Attributes
	a := Attributes{} // the fields of a record share their own
	maps.Copy(a, own)
	loose := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(own)) {
		folded := fold(name)
		switch standard := cfNames[folded]; {
		case name == standard || name == "_FillValue":
		case standard == "missing_value":
			a[standard] = Attribute{Numbers: slices.Concat(a.Numbers(standard), own.Numbers(name))}
		case standard != "" && !a.Has(standard):
			a[standard] = own[name]
		case looseNames[folded] != "" && len(own.Numbers(name)) > 0:
			loose[looseNames[folded]] = name
		case folded == "scalingfactor" && factor(own, name, 1) != 1:
			v.caveat("has the attribute %s = %g, which is not applied, since some makers multiply by it and others divide", name, factor(own, name, 1))
		}
	}
	v.array.Attributes = a
	if own.Has("scale_factor") || own.Has("add_offset") {
		return
	}
	if name := loose["scale_factor"]; name != "" && !a.Has("scale_factor") && (v.array.Kind.Whole() || len(loose) == 2) {
		a["scale_factor"] = own[name]
		if factor(own, name, 1) != 1 || factor(own, loose["add_offset"], 0) != 0 {
			v.caveat("is read as %g × stored + %g, after its attribute %s", factor(own, name, 1), factor(own, loose["add_offset"], 0), name)
		}
	}
	if name := loose["add_offset"]; name != "" && a.Has("scale_factor") && !a.Has("add_offset") {
		a["add_offset"] = own[name]
	}
}

// packing gives the rule value = stored·scale + offset.
func packing(v variable) (scale, offset float64) {
	a := v.array.Attributes
	for _, name := range []string{"scale_factor", "add_offset"} {
		if numbers := a.Numbers(name); len(numbers) > 1 && slices.Min(numbers) < slices.Max(numbers) {
			v.caveat("has %d values of %s, so it is shown as it is stored", len(numbers), name)
			return 1, 0
		}
	}
	scale, offset = factor(a, "scale_factor", 1), factor(a, "add_offset", 0)
	if scale == 0 {
		v.caveat("has a scale_factor of 0, so it is shown as it is stored")
		return 1, 0
	}
	// HDF4's rule takes the offset in stored units. Some products carry its attributes, and yet follow CF.
	fromHDF4 := a.Has("calibrated_nt") || a.Has("scale_factor_err")
	if fromHDF4 && offset != 0 && scale != 1 && block.IsWhole(offset) {
		v.caveat("comes from HDF4, so it is read as %g × (stored − %g)", scale, offset)
		return scale, -scale * offset
	}
	if fromHDF4 && scale > 1 {
		v.caveat("is multiplied by its scale_factor of %g; some MODIS products mean it to be divided", scale)
	}
	return scale, offset
}

// factor reads a packing attribute. A float32 stands for its shortest decimal, so 2833 × 0.01f is 28.33.
func factor(a Attributes, name string, otherwise float64) float64 {
	numbers := a.Numbers(name)
	if len(numbers) == 0 || math.IsNaN(numbers[0]) {
		return otherwise
	}
	if a[name].Kind == block.Float32 {
		if x, err := strconv.ParseFloat(strconv.FormatFloat(numbers[0], 'g', -1, 32), 64); err == nil {
			return x
		}
	}
	return numbers[0]
}

// limit applies valid_range, or else valid_min and valid_max.
func (m *mask) limit(v variable, scale, offset float64) {
	a := v.array.Attributes
	ends := [2]float64{factor(a, "valid_min", math.Inf(-1)), factor(a, "valid_max", math.Inf(1))}
	kind := max(a["valid_min"].Kind, a["valid_max"].Kind)
	if both := a.Numbers("valid_range"); len(both) == 2 {
		ends = [2]float64(both)
		kind = a["valid_range"].Kind
	}
	stored, fits := m.repacked(ends, scale, offset)
	_, count := span(m.kind)
	narrow := ends[1]-ends[0] < count/100
	// CF states limits in the stored type, so those of another type are in unpacked units.
	if fits && (kind != 0 && !kind.Whole() || kind == 0 && (narrow || offset != 0)) {
		ends = stored
	} else if fits && narrow && math.Abs(scale) < 1 {
		v.caveat("has a valid range of the stored type, so its values outside %g to %g are MISSING", ends[0]*scale+offset, ends[1]*scale+offset)
	}
	low, _ := m.sample(ends[0])
	high, _ := m.sample(ends[1])
	if low <= high { // unlike the range 0, -1 on bytes that were meant as unsigned
		m.low, m.high = low, high
	}
}

// repacked gives the stored integers nearest to limits in unpacked units, if the type has such integers.
func (m *mask) repacked(ends [2]float64, scale, offset float64) (stored [2]float64, fits bool) {
	lowest, count := span(m.kind)
	fits = m.kind.Whole() && (scale != 1 || offset != 0)
	for i, x := range ends {
		stored[i] = math.Round((x - offset) / scale)
		fits = fits && (math.IsInf(x, 0) || stored[i] > lowest-count/100 && stored[i] < lowest+count*1.01)
	}
	if scale < 0 {
		slices.Reverse(stored[:])
	}
	// Limits that no stored sample could equal can only be unpacked ones.
	_, lowOK := m.sample(ends[0])
	_, highOK := m.sample(ends[1])
	alien := !lowOK && !math.IsInf(ends[0], 0) || !highOK && !math.IsInf(ends[1], 0)
	return stored, fits || alien && m.kind.Whole() && (scale != 1 || offset != 0)
}
