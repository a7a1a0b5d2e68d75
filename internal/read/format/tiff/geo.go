package tiff

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// GeoTIFF's keys, and their values.
const (
	keyModelType, keyRasterType, keyAngularUnit, keyLinearUnit = 1024, 1025, 2054, 3076

	geographic, pixelIsPoint, degrees = 2, 2, 9102
)

var linearUnits = map[float64]string{9001: "m", 9002: "ft", 9003: "US survey ft", 9036: "km"}

// placeOnEarth sets the columns' and rows' world coordinates, and reports whether the page has any.
func placeOnEarth(file *source.File, d directory, layout *lattice.Layout) bool {
	x, y := &layout.Axes[columnAxis], &layout.Axes[rowAxis]
	matrix, scale, ties := d.numbers(tagTransformation), d.numbers(tagPixelScale), d.numbers(tagTiePoints)
	switch {
	case len(scale) >= 2 && len(ties) >= 6 && scale[0] != 0 && scale[1] != 0:
		x.Direction, y.Direction = [3]float64{scale[0]}, [3]float64{1: -scale[1]}
		layout.Origin = [3]float64{ties[3] - float64(ties[0]*scale[0]), ties[4] + float64(ties[1]*scale[1])}
	case len(matrix) == 16:
		x.Direction, y.Direction = [3]float64{matrix[0], matrix[4]}, [3]float64{matrix[1], matrix[5]}
		layout.Origin = [3]float64{matrix[3], matrix[7]}
	default:
		if ties != nil {
			file.Notes = append(file.Notes, "it is placed only by control points, so positions are in pixels")
		}
		return false
	}
	keys := map[float64]float64{}
	for key := range slices.Chunk(d.numbers(tagGeoKeys), 4) {
		if len(key) == 4 && key[1] == 0 { // the value is here, not in another tag
			keys[key[0]] = key[3]
		}
	}
	if keys[keyRasterType] != pixelIsPoint { // the origin is a corner, and samples are at their pixels' centres
		for world := range 2 {
			layout.Origin[world] += (x.Direction[world] + y.Direction[world]) / 2
		}
	}
	x.Unit, y.Unit = linearUnits[keys[keyLinearUnit]], linearUnits[keys[keyLinearUnit]]
	if unit := keys[keyAngularUnit]; keys[keyModelType] == geographic && (unit == 0 || unit == degrees) {
		layout.Geographic = true
	}
	return true
}

// noData gives the values that GDAL's tag marks as missing.
func noData(d directory, kind block.Kind) []float64 {
	text := d.text(tagNoData)
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case text == "":
		return nil
	case text == "-nan" || text == "1.#QNAN":
		return []float64{math.NaN()}
	case err != nil:
		d.fail("its value for no data, %.40q, is not a number", text)
		return nil
	case kind == block.Float32 && math.Abs(math.Abs(value)/math.MaxFloat32-1) < 1e-5: // the extreme, with too few digits
		return []float64{math.Copysign(math.MaxFloat32, value), value}
	}
	return []float64{value}
}

var gdalItem = regexp.MustCompile(`role="(scale|offset|unittype)"[^>]*>([^<]*)<`)

// bandUnit gives the unit that GDAL states for the first band, unless the band has to be scaled to be in it.
func bandUnit(file *source.File, d directory) string {
	items := map[string]string{"scale": "1", "offset": "0"}
	for _, match := range gdalItem.FindAllStringSubmatch(d.text(tagGDALMetadata), 3) {
		items[match[1]] = match[2]
	}
	scale, errScale := strconv.ParseFloat(items["scale"], 64)
	offset, errOffset := strconv.ParseFloat(items["offset"], 64)
	if errScale == nil && errOffset == nil && (scale != 1 || offset != 0) {
		file.Notes = append(file.Notes, fmt.Sprintf("the values are as stored, without the file's scale of %v and offset of %v", scale, offset))
		return ""
	}
	return items["unittype"]
}
