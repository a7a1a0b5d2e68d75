package tiff

// GeoTIFF (OGC 19-008), and the tags in which GDAL describes bands.

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/raster"
	"github.com/avid/avid/internal/read/source"
)

// describe reads where a page lies, and what its bands stand for.
func describe(file *source.File, d directory, p *page) *raster.Description {
	keys := readKeys(d)
	description := &raster.Description{Place: placeOf(d, keys), System: keys.system(), Bands: make([]raster.Band, p.samples), Kind: p.sample.Kind}
	missing := noData(d, p.sample.Kind)
	for i := range description.Bands {
		description.Bands[i].NoData = missing
	}
	if text := d.text(tagGDALMetadata); text != "" {
		if err := describeBands(text, description.Bands); err != nil {
			file.Notes = append(file.Notes, fmt.Sprintf("the values are as stored, since its GDAL metadata cannot be read: %v", err))
		}
	}
	return description
}

func placeOf(d directory, keys geoKeys) *raster.Place {
	const pixelIsPoint = 2
	var place raster.Place
	matrix := d.numbers(tagTransformation)
	scale := d.numbers(tagPixelScale)
	ties := d.numbers(tagTiePoints)
	switch {
	case len(scale) >= 2 && len(ties) >= 6 && scale[0] != 0 && scale[1] != 0:
		place.Across = [3]float64{scale[0]}
		place.Down = [3]float64{1: -scale[1]}
		place.Origin = [3]float64{ties[3] - float64(ties[0]*scale[0]), ties[4] + float64(ties[1]*scale[1])}
	case len(matrix) == 16:
		place.Across = [3]float64{matrix[0], matrix[4]}
		place.Down = [3]float64{matrix[1], matrix[5]}
		place.Origin = [3]float64{matrix[3], matrix[7]}
	default:
		return nil
	}
	if keys.numbers[keyRasterType] == pixelIsPoint {
		return &place
	}
	return place.FromCorner()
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

// describeBands reads the items of GDAL's metadata. On an error, it has changed nothing.
func describeBands(text string, into []raster.Band) (err error) {
	var metadata struct {
		Item []struct {
			Name   string `xml:"name,attr"`
			Role   string `xml:"role,attr"`
			Sample int    `xml:"sample,attr"`
			Text   string `xml:",chardata"`
		}
	}
	if err := xml.Unmarshal([]byte(strings.ToValidUTF8(text, "?")), &metadata); err != nil {
		return err
	}
	bands := slices.Clone(into)
	for _, item := range metadata.Item {
		if item.Sample < 0 || item.Sample >= len(bands) {
			continue
		}
		band := &bands[item.Sample]
		value := strings.TrimSpace(html.UnescapeString(item.Text)) // GDAL escapes it twice
		switch cmp.Or(item.Role, item.Name) {
		case "scale":
			band.Scale, err = strconv.ParseFloat(value, 64)
		case "offset":
			band.Offset, err = strconv.ParseFloat(value, 64)
		case "unittype":
			band.Unit = value
		case "description":
			band.Name = value
		case "NODATA_VALUES":
			for i, word := range strings.Fields(value) {
				if x, err := strconv.ParseFloat(word, 64); err == nil && i < len(bands) {
					bands[i].NoData = []float64{x}
				}
			}
		}
		if err != nil {
			return fmt.Errorf("the %s %.40q is not a number", item.Role, value)
		}
	}
	copy(into, bands)
	return nil
}
