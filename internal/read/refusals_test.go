package read

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/source"
)

func TestRefusalsGiveTheCause(t *testing.T) {
	const nrrd = "NRRD0004\ntype: uchar\ndimension: 3\n"
	for content, want := range map[string]string{
		nrrd + "sizes: 90000 90000 90000\nencoding: raw\n\nabc":                                 "damaged file: it is cut short",
		nrrd + "sizes: 1 1 2\nencoding: text\n\n1 300":                                          "not a number of type uint8",
		nrrd + "sizes: 1 1 2\nencoding: zrl\n\nab":                                              "valid, but",
		nrrd + "sizes: 1 1 2\nencoding: raw\ndata file: .\n":                                    "not an ordinary file",
		nrrd + "sizes: 1 1 2\nencoding: raw\ndata file: absent\n":                               "no such file",
		nrrd + "sizes: 2 2 1\nencoding: raw\nspace directions: (1,1,0) (2,2,0) (0,0,1)\n\nabcd": "different directions",
		"# vtk DataFile Version 3.0\nt\nASCII\nDATASET TREE\n":                                  "valid, but",
		"II*\x00\x08\x00\x00\x00\x00\x00\x08\x00\x00\x00":                                       "run in a circle",
	} {
		path := filepath.Join(folderOf(t, map[string]string{"f": content}), "f")
		if err := sample(t, path, source.Options{}); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestRawPlainAndGzipped(t *testing.T) {
	const samples = "xy\x00\x01\xff\xfe\x01\x00\x00\x07"
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(samples))
	must(t, err)
	must(t, w.Close())
	folder := folderOf(t, map[string]string{"a.raw": samples, "a.raw.gz": packed.String()})
	entries, err := os.ReadDir(folder)
	must(t, err)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		options := source.Options{Shape: []int{2, 2}, Sample: "int16", Endian: "big", Offset: 2}
		if got, _ := load(t, opened(t, path, options).Grid.Vars[0]).Native().([]int16); !slices.Equal(got, []int16{1, -2, 256, 7}) {
			t.Errorf("%s: got %v", path, got)
		}
		options.Sample = "uint8"
		if sample(t, path, options) == nil {
			t.Errorf("%s: a wrong type of sample passes", path)
		}
	}
}

func TestForeignFormatsAreNamed(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"sky", "SIMPLE  =                    T" + strings.Repeat(" ", 2850), "FITS"},
		{"modis.hdf", "\x0e\x03\x13\x01\x00\x10", "HDF4"},
		{"solar.cdf", "\xcd\xf3\x00\x01\x00\x00\xff\xff", "NASA's CDF"},
		{"run.PP", "\x00\x00\x01\x00\x00\x00\x07\xd0", "PP"},
		{"roads.db", "SQLite format 3\x00" + strings.Repeat("\x00", 52) + "GPKG", "GeoPackage"},
		{"flow.case", "FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: a.geo\n", "EnSight"},
		{"sea.nc", "\n<!DOCTYPE html>\n<html><body>Log in</body></html>", "HTML"},
	} {
		_, err := Open(filepath.Join(folderOf(t, map[string]string{c.name: c.content}), c.name), source.Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got %v, want %s", c.name, err, c.want)
		}
	}
}

func TestTextOfAnyNameIsATable(t *testing.T) {
	for name, content := range map[string]string{"a.pp": "v\n1\n2\n", "b.mat": "1\n2\n", "c": "GRIB,page\n1,<html>\n2,<svg>"} {
		file := opened(t, filepath.Join(folderOf(t, map[string]string{name: content}), name), source.Options{})
		if got := file.Table.Columns[0].Values.Floats(); !slices.Equal(got, []float64{1, 2}) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
