// Package arraytest holds the readers of NetCDF, HDF5 and Zarr against their reference libraries. It has
// small synthetic files, and digests of what those libraries read from them and from real files.
// generate/main.py and generate/zarr_python3.py write them.
package arraytest

import (
	"archive/zip"
	"bytes"
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/dev/testfiles"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

var (
	//go:embed fixtures.zip
	archive []byte
	//go:embed zarr3.zip
	zarr3 []byte
	//go:embed real.json
	realDigests []byte
)

// digest is what a variable should hold.
type digest struct {
	Refusal  string // a part of its error, if it cannot be read
	Shape    []int
	Dims     []string
	Checksum uint32
	// Values that arithmetic has rounded have a checksum of where they are MISSING, and a sample of the rest.
	Gaps   uint32
	Sample []float64
}

// Must stops a test that has met an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Files gives the synthetic files.
func Files(t testing.TB) fs.FS { return unzip(t, archive) }

func unzip(t testing.TB, archive []byte) fs.FS {
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	Must(t, err)
	return files
}

// File gives one synthetic file.
func File(t testing.TB, name string) []byte {
	content, err := fs.ReadFile(Files(t), name)
	Must(t, err)
	return content
}

// Unpack copies a synthetic file or store to disk, and gives its path.
func Unpack(t testing.TB, name string) string {
	target := filepath.Join(t.TempDir(), name)
	if path.Ext(name) != ".zarr" {
		Must(t, os.WriteFile(target, File(t, name), 0o666))
		return target
	}
	store, err := fs.Sub(Files(t), name)
	Must(t, err)
	Must(t, os.CopyFS(target, store))
	return target
}

// Compare holds every variable of every file with an extension against its digest.
func Compare(t *testing.T, format source.Format, extension string) {
	compare := func(digests []byte, locate func(testing.TB, string) string) {
		var files map[string]map[string]digest
		Must(t, json.Unmarshal(digests, &files))
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if path.Ext(name) == extension {
				t.Run(name, func(t *testing.T) { compareFile(t, Open(t, format, locate(t, name)), files[name]) })
			}
		}
	}
	compare(File(t, "digests.json"), Unpack)
	folder := t.TempDir()
	Must(t, os.CopyFS(folder, unzip(t, zarr3)))
	digests, err := os.ReadFile(filepath.Join(folder, "digests.json"))
	Must(t, err)
	compare(digests, func(_ testing.TB, name string) string { return filepath.Join(folder, name) })
	compare(realDigests, testfiles.Path)
}

// Open opens a file until the test ends.
func Open(t testing.TB, format source.Format, name string) *source.File {
	t.Helper()
	file, err := format.Open(name, source.Options{})
	Must(t, err)
	if file.Close != nil {
		t.Cleanup(func() { Must(t, file.Close()) })
	}
	return file
}

func compareFile(t *testing.T, file *source.File, digests map[string]digest) {
	for _, v := range file.Grid.Vars {
		want, ok := digests[v.Name]
		delete(digests, v.Name)
		switch {
		case !ok && v.Projection != "": // places that follow from a grid mapping, which the library does not compute
		case !ok:
			t.Errorf("%s should not be there", v.Name)
		case want.Refusal != "":
			if v.Err == nil || !strings.Contains(v.Err.Error(), "valid, but") || !strings.Contains(v.Err.Error(), want.Refusal) {
				t.Errorf("%s: got %v, want a refusal of %s", v.Name, v.Err, want.Refusal)
			}
		default:
			t.Run(v.Name, func(t *testing.T) { compareVar(t, v, want) })
		}
	}
	for name := range digests {
		t.Errorf("%s is not there", name)
	}
}

func compareVar(t *testing.T, v *source.Var, want digest) {
	var dims []string
	for _, d := range v.Dims {
		dims = append(dims, d.Name)
	}
	shape := cf.Shape(v.Dims)
	if !slices.Equal(shape, want.Shape) || want.Dims != nil && !slices.Equal(dims, want.Dims) {
		t.Fatalf("got %v over %v, want %v over %v", shape, dims, want.Shape, want.Dims)
	}
	whole, err := data.Load(v.Source, shape)
	Must(t, err)
	if want.Sample != nil {
		compareRounded(t, whole.Floats(), want)
	} else if checksum(whole.Floats(), v.Labels) != want.Checksum {
		t.Errorf("the values differ; they start %v, with the labels %.9q", whole.Floats()[:min(whole.Len(), 12)], v.Labels)
	}
	if len(shape) > 0 && whole.Len() > 0 {
		compareBoxes(t, v.Source, whole)
	}
}

func checksum(values []float64, labels []string) uint32 {
	var b []byte
	for _, x := range values {
		switch {
		case labels != nil && math.IsNaN(x):
			b = append(b, '\n')
		case labels != nil:
			b = append(b, labels[int(x)]+"\n"...)
		case math.IsNaN(x):
			b = binary.LittleEndian.AppendUint64(b, math.Float64bits(-1e300))
		default:
			b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
		}
	}
	return crc32.ChecksumIEEE(b)
}

func compareRounded(t *testing.T, values []float64, want digest) {
	gaps := make([]byte, len(values))
	there := []float64{}
	for i, x := range values {
		if math.IsNaN(x) {
			gaps[i] = 1
		} else {
			there = append(there, x)
		}
	}
	if crc32.ChecksumIEEE(gaps) != want.Gaps {
		t.Fatalf("other values are MISSING; they start %v", values[:min(len(values), 12)])
	}
	// The reference may work in float32, whose error follows the size of the terms and not of their sum.
	slack := 2e-7 * max(slices.Max(want.Sample), -slices.Min(want.Sample))
	for i, x := range want.Sample {
		if got := there[i*(len(there)/16+1)]; math.Abs(got-x) > slack {
			t.Errorf("got %v, want %v", got, x)
		}
	}
}

// compareBoxes checks that parts agree with the whole.
func compareBoxes(t *testing.T, s data.Source, whole data.Column) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 6 {
		var start, count []int
		for _, n := range whole.Shape() {
			first := random.IntN(n)
			start, count = append(start, first), append(count, 1+random.IntN(min(n-first, 500)))
		}
		box, err := s.Read(start, count)
		Must(t, err)
		if !slices.Equal(box.Shape(), count) || checksum(box.Floats(), nil) != checksum(whole.Slice(start, count).Floats(), nil) {
			t.Fatalf("the box of %v at %v differs from that part of the whole", count, start)
		}
	}
}

// Corners reads a little from both ends of a source, for fuzz targets, and returns the first error.
func Corners(s data.Source, shape []int) error {
	if slices.Contains(shape, 0) {
		return nil
	}
	last, count := make([]int, len(shape)), make([]int, len(shape))
	for axis, n := range shape {
		count[axis] = 1
		if axis >= len(shape)-3 {
			count[axis] = min(n, 5)
		}
		last[axis] = n - count[axis]
	}
	if _, err := s.Read(make([]int, len(shape)), count); err != nil {
		return err
	}
	_, err := s.Read(last, count)
	return err
}
