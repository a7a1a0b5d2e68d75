package manual

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"github.com/avid/avid/examples"
)

// furnish fills a folder with the files that the pages speak of.
func furnish(folder string) error {
	surface, air := []dimension{months, latitudes, longitudes}, []dimension{months, levels, latitudes, longitudes}
	density := make([]byte, 64*64*64)
	for i := range density {
		density[i] = byte(max(0, 255-9*math.Hypot(math.Hypot(float64(i%64-32), float64(i/64%64-32)), float64(i/64/64-32))))
	}
	forecast, err := os.ReadFile("../../read/format/grib/testdata/synthetic-ensemble.grib2")
	part, partErr := examples.Files.ReadFile("parts/synthetic-plate.vtu")
	errs := []error{err, partErr, os.CopyFS(folder, os.DirFS("testdata/files")), os.CopyFS(filepath.Join(folder, "examples"), examples.Files)}
	for name, content := range map[string][]byte{
		"sea.nc":     netCDF(surface, variable{"tos", "K"}),
		"uvt.nc":     netCDF(surface, variable{"T", "K"}, variable{"U", "m/s"}, variable{"V", "m/s"}),
		"old.nc":     netCDF(surface, variable{"u", "m/s"}, variable{"v", "m/s"}),
		"new.nc":     netCDF(surface, variable{"v", "m/s"}, variable{"u", "m/s"}),
		"era.nc":     netCDF(air, variable{"z", "m"}, variable{"u", "m/s"}, variable{"v", "m/s"}),
		"air.nc":     netCDF(air, variable{"air", "K"}),
		"neghip.raw": density,
		"part.vtu":   part,
		"gfs.grib2":  forecast,
	} {
		errs = append(errs, os.WriteFile(filepath.Join(folder, name), content, 0o600))
	}
	return errors.Join(append(errs, borrowScans(folder))...)
}

// borrowScans copies some of the readers' synthetic files under other names.
func borrowScans(folder string) error {
	scans, err := zip.OpenReader("../../read/testdata/scans.zip")
	if err != nil {
		return err
	}
	errs := []error{os.Mkdir(filepath.Join(folder, "ct"), 0o700)}
	for name, own := range map[string]string{
		"ct/1.dcm": "enhanced.dcm", "mask.nii.gz": "two.nii.gz", "dem.tif": "utm.tif", "utm.tif": "utm.tif",
		"states.shp": "lakes.shp", "states.shx": "lakes.shx", "states.dbf": "lakes.dbf",
	} {
		content, err := fs.ReadFile(scans, own)
		errs = append(errs, err, os.WriteFile(filepath.Join(folder, name), content, 0o600))
	}
	return errors.Join(append(errs, scans.Close())...)
}

type variable struct{ name, unit string }

type dimension struct {
	variable
	count       int
	start, step float32
}

var (
	months     = dimension{variable{"time", "days since 2001-01-16"}, 12, 0, 30}
	levels     = dimension{variable{"level", "hPa"}, 3, 850, -250}
	latitudes  = dimension{variable{"lat", "degrees_north"}, 9, -80, 20}
	longitudes = dimension{variable{"lon", "degrees_east"}, 18, 0, 20}
)

// netCDF writes a classic file of synthetic waves over the dimensions.
func netCDF(dimensions []dimension, fields ...variable) []byte {
	const dimensionList, variableList, attributeList, char, float = 10, 11, 12, 2, 5
	const headerRoom = 1024
	var header, body bytes.Buffer
	put := func(items ...any) {
		for _, item := range items {
			switch item := item.(type) {
			case int:
				header.Write(binary.BigEndian.AppendUint32(nil, uint32(item)))
			case string:
				header.Write(binary.BigEndian.AppendUint32(nil, uint32(len(item))))
				header.WriteString(item + "\x00\x00\x00"[:-len(item)&3])
			}
		}
	}
	add := func(v variable, over []any, count int, value func(i int) float32) {
		put(v.name, len(over))
		put(over...)
		put(attributeList, 1, "units", char, v.unit, float, 4*count, headerRoom+body.Len())
		for i := range count {
			body.Write(binary.BigEndian.AppendUint32(nil, math.Float32bits(value(i))))
		}
	}
	header.WriteString("CDF\x01")
	put(0, dimensionList, len(dimensions))
	all, count := []any{}, 1
	for i, d := range dimensions {
		put(d.name, d.count)
		all, count = append(all, i), count*d.count
	}
	put(0, 0, variableList, len(dimensions)+len(fields))
	for k, d := range dimensions {
		add(d.variable, []any{k}, d.count, func(i int) float32 { return d.start + float32(i)*d.step })
	}
	for k, field := range fields {
		add(field, all, count, func(i int) float32 { return float32(285 + 15*math.Sin(float64(i)/3+float64(k))) })
	}
	header.Write(make([]byte, headerRoom-header.Len()))
	return append(header.Bytes(), body.Bytes()...)
}
