package avid_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// within moves a test into a folder of synthetic files.
func within(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
}

// toldOf draws a picture, and gives its notes or its error.
func toldOf(t *testing.T, args ...string) string {
	t.Helper()
	f := command(t, args...)
	if _, err := f.Image(t.Context()); err != nil {
		return err.Error()
	}
	return strings.Join(f.Notes(), "\n")
}

func zarrArray(shape string) string {
	return `{"zarr_format": 2, "shape": ` + shape + `, "chunks": ` + shape + `, "dtype": "|u1", "compressor": null, "fill_value": null, "filters": null, "order": "C"}`
}

func npyOf(shape string, samples []byte) []byte {
	header := fmt.Sprintf("%-117s\n", "{'descr': '<f4', 'fortran_order': False, 'shape': "+shape+"}")
	return append([]byte("\x93NUMPY\x01\x00\x76\x00"+header), samples...)
}

func TestFilesGiveTheirNumbers(t *testing.T) {
	const rows = "1 2 3\n2 4 5\n"
	const scaled = `"coordinateTransformations": [{"type": "scale", "scale": [5, 5]}]`
	within(t, map[string]string{
		"units.dat":          "# t [s] x [m] y [m]\n" + rows,
		"close.dat":          "#t x y\n" + rows,
		"numbered.dat":       "#1:t 2:x 3:y\n" + rows,
		"dashes.csv":         "t,x\n-,-\n1,2\n2,4\n",
		"hex.csv":            "t,x\n1,0x1.8p1\n2,-0X1.Dp+4\n",
		"ome.zarr/.zgroup":   `{"zarr_format": 2}`,
		"ome.zarr/.zattrs":   `{"multiscales": [{"axes": ["y", "x"], "datasets": [{"path": "a", ` + scaled + `}, {"path": "b", ` + scaled + `}]}]}`,
		"ome.zarr/a/.zarray": zarrArray("[2, 3]"),
		"ome.zarr/a/0.0":     "\x01\x02\x03\x04\x05\x06",
		"ome.zarr/b/.zarray": zarrArray("[2, 1]"),
		"ome.zarr/b/0.0":     "\x07\x08",
		"ome.avid":           "INTEGER phony_dim_0, phony_dim_2, b\nDATA d (phony_dim_0 -> (phony_dim_2 -> b)) FROM \"ome.zarr\"",
		"steps.csv":          "step,hour,v\n1,0,5\n2,6,7\n3,12,9\n",
		"steps.avid":         "REAL step, hour, v\nDATA d (step -> (hour, v)) FROM \"steps.csv\"",
	})
	for args, want := range map[string]string{
		"units.dat --map column1=PX,column3=PY":                                "table,1,3 table,2,5",
		"close.dat --map #t=PX,x=PY":                                           "table,1,2 table,2,4",
		"numbered.dat --map #1:t=PX,3:y=PY":                                    "table,1,3 table,2,5",
		"hex.csv --map t=PX,x=PY":                                              "table,1,3 table,2,-29",
		"ome.zarr --map phony_dim_1=PX,a=PY,phony_dim_0=S1 --at S1=1":          "a,0,4 a,1,5 a,2,6",
		"ome.zarr --map phony_dim_0=PX,b=PY":                                   "b,0,7 b,1,8",
		"ome.zarr --map y=PX,a=PY --at x=10":                                   "a,0,3 a,5,6",
		"ome.avid --map phony_dim_0=PX,b=PY":                                   "d,0,7 d,1,8",
		"steps.avid --map step=T,v=R1 --at hour=6":                             "d,7",
		"steps.csv --map v=PX --set PX.states=[5,8] --set TWO.composite=count": "table,5,1 table,8,2",
	} {
		if got := strings.Join(strings.Fields(csvOf(t, command(t, strings.Fields(args)...)))[1:], " "); got != want {
			t.Errorf("%s gives %q, want %q", args, got, want)
		}
	}
	for _, args := range []string{"units.dat --map column1=PX,column3=PY", "dashes.csv"} {
		if told := toldOf(t, strings.Fields(args)...); told != "" {
			t.Errorf("%s: %s", args, told)
		}
	}
}

func TestWhatAFileHidesIsTold(t *testing.T) {
	samples := make([]float32, 200*300)
	for i := range samples {
		samples[i] = float32(i % 31)
	}
	samples[101*300+77] = -9999
	filled, _ := binary.Append(nil, binary.LittleEndian, samples)
	files := map[string]string{"lone.npy": string(npyOf("(200, 300)", filled))}
	for name, alphas := range map[string][]uint8{"soft.png": {0, 100, 255}, "hard.png": {0, 255, 255}} {
		picture := image.NewNRGBA(image.Rect(0, 0, 3, 2))
		for x, alpha := range alphas {
			picture.SetNRGBA(x, 0, color.NRGBA{200, 10, 0, alpha})
		}
		var packed bytes.Buffer
		if err := png.Encode(&packed, picture); err != nil {
			t.Fatal(err)
		}
		files[name] = packed.String()
	}
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	member, _ := w.Create("v.npy")
	if _, err := member.Write(npyOf("(900, 100, 100)", make([]byte, 36e6))); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot write the archive")
	}
	files["large.npz"] = archive.String()
	const checksumAt = 16 // in the directory's entry
	archive.Bytes()[bytes.LastIndex(archive.Bytes(), []byte("PK\x01\x02"))+checksumAt]++
	files["corrupt.npz"] = archive.String()
	within(t, files)
	const plane = " --map position.x=PX,position.y=PY,position.z=S1,value=R1 --set R1.range=[0,1]"
	for args, want := range map[string]string{
		"lone.npy --map value=R1":              "values of -9999",
		"soft.png":                             "partly clear",
		"hard.png":                             "",
		"large.npz" + plane:                    "checksum was not checked",
		"large.npz" + plane + " --at S1=899":   "",
		"corrupt.npz" + plane + " --at S1=899": "damaged",
	} {
		if got := toldOf(t, strings.Fields(args)...); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: told %q, want %q", args, got, want)
		}
	}
}

func TestNothingIsDrawnAcrossALongOutage(t *testing.T) {
	const declarations = "REAL t [s], z, v, low, high\nSTATES z = 0 .. 3 COUNT 4\nSTATES t = [%s]\n" +
		"DATA field (t -> (z -> v)) = z\nDATA curve (t -> low) = 1 + t / 100\nDATA band (t -> (low, high)) = (0, 1)\n"
	within(t, map[string]string{
		"outage.avid":  fmt.Sprintf(declarations, "0, 1, 2, 3, 40, 41, 42, 43"),
		"weekend.avid": fmt.Sprintf(declarations, "0, 5, 10, 15, 28, 33, 38, 43"),
	})
	for _, flags := range []string{
		"--show curve --map t=PX,low=PY",
		"--show band --map t=PX,low=PY,high=PY",
		"--show field --map t=PX,z=PY,v=R1 --set R1.as=bands --set R1.legend=false",
		"--show field --map t=PX,z=PY,v=R1 --set R1.as=contour --set R1.legend=false",
	} {
		for file, want := range map[string]bool{"outage.avid": false, "weekend.avid": true} {
			const width, middle = 320, 185
			pixels := pixelsOf(t, strings.Fields(file+" "+flags)...)
			coloured := false
			for at := 4 * middle; at < len(pixels); at += 4 * width {
				coloured = coloured || max(pixels[at], pixels[at+1], pixels[at+2])-min(pixels[at], pixels[at+1], pixels[at+2]) > 30
			}
			if coloured != want {
				t.Errorf("%s %s: the middle is coloured: %v", file, flags, coloured)
			}
		}
	}
	if told := toldOf(t, "outage.avid", "--show", "field", "--map", "t=PX,z=PY,v=PZ"); !strings.Contains(told, "outage") {
		t.Errorf("a surface is told %q", told)
	}
}
