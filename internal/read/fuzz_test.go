package read

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/arraytest"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

func FuzzPicture(f *testing.F)   { fuzzScans(f, "png", "jpeg") }
func FuzzDICOM(f *testing.F)     { fuzzScans(f, "dicom") }
func FuzzTIFF(f *testing.F)      { fuzzScans(f, "tiff") }
func FuzzNRRD(f *testing.F)      { fuzzScans(f, "nrrd") }
func FuzzNIfTI(f *testing.F)     { fuzzScans(f, "nifti") }
func FuzzVTK(f *testing.F)       { fuzzScans(f, "vtk") }
func FuzzNumPy(f *testing.F)     { fuzzScans(f, "npy", "npz") }
func FuzzEsriGrid(f *testing.F)  { fuzzScans(f, "asc") }
func FuzzMetaImage(f *testing.F) { fuzzScans(f, "metaimage") }

// fuzzScans starts from every synthetic file of some formats. The fuzzed file lies among them, so that a
// detached header finds its samples.
func fuzzScans(f *testing.F, names ...string) {
	folder, _ := scans(f)
	must(f, filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if format, _ := formatOf(path, source.Options{}); err == nil && !entry.IsDir() && slices.Contains(names, format.Name) {
			content, err := os.ReadFile(path)
			f.Add(uint8(slices.Index(names, format.Name)), content)
			return err
		}
		return err
	}))
	f.Fuzz(func(t *testing.T, format uint8, content []byte) {
		exercise(t, folder, content, source.Options{Format: names[int(format)%len(names)]})
	})
}

func FuzzRaw(f *testing.F) {
	f.Add([]byte("xy\x00\x01\xff\xfe\x01\x00\x00\x07"), 2, 2, 1, int64(2), "int16", "256")
	f.Add([]byte("\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03KLJN\x01\x00\x11\xcd\x82\xed\x04\x00\x00\x00"), 1, 2, 2, int64(0), "uint8", "")
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content []byte, x, y, z int, offset int64, sample, missing string) {
		exercise(t, folder, content, source.Options{Shape: []int{x, y, z}, Offset: offset, Sample: sample, Missing: strings.Fields(missing)})
	})
}

// exercise reads from both ends of all that a file holds. Errors must name a file, and memory stay modest.
func exercise(t *testing.T, folder string, content []byte, options source.Options) {
	path := filepath.Join(folder, "fuzzed")
	must(t, os.WriteFile(path, content, 0o666))
	before := allocated()
	file, err := Open(path, options)
	errs := []error{err}
	if err == nil {
		errs = readEnds(t, file)
	}
	for _, err := range errs {
		if err != nil && !strings.Contains(err.Error(), folder) {
			t.Errorf("the error names no file: %v", err)
		}
	}
	if used := allocated() - before; used > 300<<20+10_000*uint64(len(content)) {
		t.Errorf("%d bytes of input took %d MB", len(content), used>>20)
	}
}

func readEnds(t *testing.T, file *source.File) (errs []error) {
	if file.Close != nil {
		defer func() { must(t, file.Close()) }()
	}
	if file.Table != nil {
		cellstest.Show(t, file.Table)
		return nil
	}
	vars := append(slices.Clone(file.Grid.Vars), file.Grid.Position)
	if file.Grid.Cells != nil {
		vars = append(vars, file.Grid.Cells.Vars...)
	}
	for _, d := range file.Grid.Dims {
		vars = append(vars, d.Coord)
	}
	for _, v := range vars {
		if v != nil && v.Err == nil {
			errs = append(errs, arraytest.Corners(v.Source, cf.Shape(v.Dims)))
		}
	}
	return errs
}

func allocated() uint64 {
	total := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(total)
	return total[0].Value.Uint64()
}
