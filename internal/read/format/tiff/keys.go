package tiff

// The coordinate system that GeoTIFF's keys state.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/raster"
)

const (
	keyModelType, keyRasterType, keyCitation                         = 1024, 1025, 1026
	keyAngularUnit                                                   = 2054
	keyMajorAxis, keyMinorAxis, keyInverseFlattening                 = 2057, 2058, 2059
	keyPrimeLongitude, keyProjectedCode, keyProjectedCitation        = 2061, 3072, 3073
	keyConversionCode, keyMethod, keyLinearUnit, keyLinearUnitLength = 3074, 3075, 3076, 3077

	// userDefined is the code of what other keys spell out.
	userDefined = 32767
)

// geoKeys holds the keys that are one number, and those that are text.
type geoKeys struct {
	numbers map[int]float64
	texts   map[int]string
}

func readKeys(d directory) geoKeys {
	k := geoKeys{map[int]float64{}, map[int]string{}}
	directory := d.numbers(tagGeoKeys)
	doubles := d.numbers(tagGeoDoubles)
	text, _ := d.field(tagGeoText)
	for entry := range slices.Chunk(directory[:len(directory)/4*4], 4) {
		key, count, at := int(entry[0]), int(entry[2]), int(entry[3])
		switch where := entry[1]; {
		case where == 0:
			k.numbers[key] = entry[3]
		case where == tagGeoDoubles && 0 <= at && at < len(doubles):
			k.numbers[key] = doubles[at]
		case where == tagGeoText && 0 <= at && at <= len(text) && 0 <= count && (key == keyCitation || key == keyProjectedCitation) && k.texts[key] == "":
			k.texts[key] = strings.TrimRight(string(text[at:][:min(count, len(text)-at)]), "|\x00")
		}
	}
	return k
}

// code gives a key's code in the EPSG dataset, or 0.
func (k geoKeys) code(key int) int {
	if code := int(k.numbers[key]); code != userDefined {
		return code
	}
	return 0
}

var linearUnits = map[int]struct {
	name   string
	metres float64
}{9001: {"m", 1}, 9002: {"ft", 0.3048}, 9003: {"US survey ft", 1200.0 / 3937}, 9036: {"km", 1000}}

func (k geoKeys) system() (s raster.System) {
	const geographic, degree, anyDegree = 2, 9102, 9122
	_, esri, inEsriText := strings.Cut(k.texts[keyProjectedCitation]+k.texts[keyCitation], "ESRI PE String = ")
	switch unit := k.code(keyAngularUnit); {
	case k.numbers[keyModelType] == geographic && unit != 0 && unit != degree && unit != anyDegree:
		s.Unknown = fmt.Errorf("its angles are in the unit EPSG:%d, and not in degrees", unit)
	case k.numbers[keyModelType] == geographic:
		s.Projection, s.Unknown = geo.Compose("longlat", map[string]float64{"pm": k.numbers[keyPrimeLongitude]})
	case k.code(keyProjectedCode) != 0 && k.code(keyMethod) == 0:
		s.Projection, s.Unknown = k.coded()
	case k.code(keyMethod) != 0 || k.code(keyConversionCode) != 0:
		s.Projection, s.Unknown = k.spelt()
	}
	if s.Projection == nil && inEsriText {
		s.Projection, s.Unknown = geo.ParseWKT(esri)
	}
	s.Unit = linearUnits[k.code(keyLinearUnit)].name
	return s
}

// coded gives the projection of an EPSG code. Those that geo knows are in metres, unless the file says otherwise.
func (k geoKeys) coded() (*geo.Projection, error) {
	p, err := geo.EPSG(k.code(keyProjectedCode))
	if err != nil && k.texts[keyCitation] != "" {
		return nil, fmt.Errorf("the projection %.80q (EPSG:%d) is not known", k.texts[keyCitation], k.code(keyProjectedCode))
	}
	if err != nil || k.metres() == 1 {
		return p, err
	}
	return p.In(k.metres()), nil
}

func (k geoKeys) metres() float64 {
	return cmp.Or(linearUnits[k.code(keyLinearUnit)].metres, k.numbers[keyLinearUnitLength], 1)
}

// methods gives PROJ's names for GeoTIFF's. Those that geo does not know are here so that it can name them.
var methods = map[int]string{
	1: "tmerc", 3: "omerc", 7: "merc", 8: "lcc", 9: "lcc", 10: "laea", 11: "aea", 12: "aeqd", 13: "eqdc", 14: "stere", 15: geo.Polar,
	16: "sterea", 17: "eqc", 18: "cass", 19: "gnom", 20: "mill", 21: "ortho", 22: "poly", 23: "robin", 24: "sinu", 25: "vandg",
	26: "nzmg", 28: "cea", 9815: "omerc",
}

// parameters lists, for each of PROJ's terms, the keys that may hold it. The first that is there counts.
var parameters = map[string][]int{
	"lat_1": {3078}, "lat_2": {3079}, "lon_0": {3095, 3084, 3080, 3088}, "lat_0": {3085, 3081, 3089},
	"x_0": {3086, 3082, 3090}, "y_0": {3087, 3083, 3091}, "k_0": {3092, 3093},
}

// spelt gives the projection whose method and parameters are keys of their own.
func (k geoKeys) spelt() (*geo.Projection, error) {
	const northernZones, southernZones = 16000, 16100
	radius, inverseFlattening := k.earth()
	terms := map[string]float64{"a": radius, "rf": inverseFlattening, "to_meter": k.metres(), "pm": k.numbers[keyPrimeLongitude]}
	for term, keys := range parameters {
		for _, key := range slices.Backward(keys) {
			if value, given := k.numbers[key]; given {
				terms[term] = value
			}
		}
	}
	terms["x_0"] *= k.metres()
	terms["y_0"] *= k.metres()
	kind := methods[k.code(keyMethod)]
	switch conversion := k.code(keyConversionCode); {
	case kind != "":
	case northernZones < conversion && conversion <= northernZones+60:
		kind = fmt.Sprintf("utm +zone=%d", conversion-northernZones)
	case southernZones < conversion && conversion <= southernZones+60:
		kind = fmt.Sprintf("utm +south +zone=%d", conversion-southernZones)
	default:
		return nil, fmt.Errorf("GeoTIFF's projection %d is not known", cmp.Or(k.code(keyMethod), conversion))
	}
	return geo.Compose(kind, terms)
}

// earth gives the ellipsoid. Writers spell it out; where one has not, the difference from WGS 84 is less than that of the datum.
func (k geoKeys) earth() (radius, inverseFlattening float64) {
	major := k.numbers[keyMajorAxis]
	minor := k.numbers[keyMinorAxis]
	switch {
	case major == 0:
		return 6378137, 298.257223563
	case minor != 0 && minor != major:
		return major, major / (major - minor)
	}
	return major, k.numbers[keyInverseFlattening]
}
