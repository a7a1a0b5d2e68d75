package netcdf

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/read/arraytest"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

func TestNetCDFMatchesItsLibrary(t *testing.T) { arraytest.Compare(t, Format, ".nc") }

func TestHDF5MatchesItsLibrary(t *testing.T) { arraytest.Compare(t, HDF5, ".h5") }

func decodeBytes(content []byte) (*source.File, error) {
	return decode(block.FromBytes("test.nc", content), source.Options{})
}

func find(t *testing.T, file *source.File, name string) *source.Var {
	i := slices.IndexFunc(file.Grid.Vars, func(v *source.Var) bool { return v.Name == name })
	if i < 0 {
		t.Fatalf("there is no %s", name)
	}
	return file.Grid.Vars[i]
}

// everything prints all of a file's values.
func everything(file *source.File) (string, error) {
	var b strings.Builder
	for _, v := range file.Grid.Vars {
		values, err := data.Load(v.Source, cf.Shape(v.Dims))
		if err != nil && !strings.Contains(err.Error(), "valid, but") {
			return "", err
		}
		fmt.Fprintln(&b, v.Name, values.Floats())
	}
	return b.String(), nil
}

func TestScalesAndPhonyDimensions(t *testing.T) {
	name := arraytest.Unpack(t, "groups-latest.h5")
	if !HDF5.Match(name, arraytest.File(t, "groups-latest.h5")[:1024]) {
		t.Error("a long user block hides the signature")
	}
	file := arraytest.Open(t, HDF5, name)
	dims := find(t, file, "field").Dims
	if !strings.HasPrefix(dims[0].Name, "phony_dim_") || dims[1].Coord != find(t, file, "x") {
		t.Errorf("field lies over %+v and %+v", *dims[0], *dims[1])
	}
	if find(t, file, "labelled").Dims[0] != find(t, file, "ordered").Dims[0] {
		t.Error("arrays of one length do not share a dimension")
	}
	if file.Format != "hdf5" || len(file.Notes) != 1 || !strings.Contains(file.Notes[0], "elsewhere") {
		t.Errorf("got the format %q and the notes %q", file.Format, file.Notes)
	}
}

func TestCutShortIsRefusedAtOpen(t *testing.T) {
	for _, name := range []string{"cdf1.nc", "cdf5.nc", "lone-record.nc", "enhanced.nc", "groups-v108.h5", "layouts-earliest.h5"} {
		whole := arraytest.File(t, name)
		for n := 1; n < len(whole)-3; n += 1 + min(n, len(whole)-n)/20 { // the last three bytes may be padding
			if _, err := decodeBytes(whole[:n]); err == nil || !strings.Contains(err.Error(), "test.nc: damaged file") {
				t.Fatalf("%s cut to %d of %d bytes: got %v", name, n, len(whole), err)
			}
		}
	}
}

func TestChecksumsCatchDamage(t *testing.T) {
	for _, mark := range []string{"OHDR", "FRHP", "FHDB", "BTHD", "BTLF", "FAHD", "FADB", "EAHD", "EAIB", "EADB"} {
		content := arraytest.File(t, "layouts-latest.h5")
		content[bytes.Index(content, []byte(mark))+18] ^= 1
		file, err := decodeBytes(content)
		if err == nil {
			_, err = everything(file)
		}
		if err == nil || !strings.Contains(err.Error(), "has the wrong checksum") {
			t.Errorf("%s: got %v", mark, err)
		}
	}
}

func TestOtherFormsOfOneFile(t *testing.T) {
	values := func(content *block.Content) string {
		file, err := decode(content, source.Options{})
		arraytest.Must(t, err)
		text, err := everything(file)
		arraytest.Must(t, err)
		return text
	}
	for _, name := range []string{"cdf1.nc", "enhanced.nc"} {
		content, zipped := arraytest.File(t, name), new(bytes.Buffer)
		w := gzip.NewWriter(zipped)
		_, err := w.Write(content)
		arraytest.Must(t, errors.Join(err, w.Close()))
		want := values(block.FromBytes(name, content))
		if values(block.FromBytes(name, zipped.Bytes()).Decompress(compressed.Gzip)) != want {
			t.Errorf("%s differs when gzipped", name)
		}
		if isClassic(content) {
			copy(content[4:], "\xff\xff\xff\xff")
		} else {
			content = append(make([]byte, 1024), content...)
		}
		if values(block.FromBytes(name, content)) != want {
			t.Errorf("%s differs when its records are not counted, or a user block is put before it", name)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, name := range []string{"cdf1.nc", "cdf5.nc", "lone-record.nc", "groups-earliest.h5", "types-earliest.h5"} {
		f.Add(arraytest.File(f, name))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		file, err := decodeBytes(content)
		for i := 0; err == nil && i < len(file.Grid.Vars); i++ {
			if v := file.Grid.Vars[i]; v.Err == nil {
				err = arraytest.Corners(v.Source, cf.Shape(v.Dims))
			}
		}
		if err != nil && !strings.HasPrefix(err.Error(), "test.nc: ") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	const none = "\x00\x00\x00\x00\x00\x00\x00\x00"
	minc := "CDF\x01\x00\x00\x00\x00" + none + none + "\x00\x00\x00\x0b\x00\x00\x00\x01\x00\x00\x00\x05image\x00\x00\x00\x00\x00\x00\x00" +
		"\x00\x00\x00\x0c\x00\x00\x00\x01\x00\x00\x00\x05varid\x00\x00\x00\x00\x00\x00\x02\x00\x00\x00\x04MINC" +
		"\x00\x00\x00\x04\x00\x00\x00\x04\x00\x00\x00\x60" + none + none
	for want, content := range map[string]string{"mnc2nii": minc, "Common Data Format": "\xcd\xf3\x00\x01", "ncgen": "netcdf x {", "web page": "<html>"} {
		if _, err := decodeBytes([]byte(content)); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got %v", want, err)
		}
	}
}

func TestMINC2IsKnownByItsGroup(t *testing.T) {
	for name, want := range map[string]bool{"minc-2.0/image/0/image": true, "scans/image": false, "image": false} {
		if got := isMINC(&cf.Dataset{Arrays: []*cf.Array{{Name: name}}}); got != want {
			t.Errorf("%s is taken for MINC: %v", name, got)
		}
	}
}
