package read

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

func TestEveryScanOpensUnderXZ(t *testing.T) {
	folder, digests := scans(t)
	for _, name := range []string{"one.nii", "raw.nrrd", "turned.mha", "b.vtk", "enhanced.dcm", "tiles.tif", "8.png", "c.npy"} {
		plain, err := os.ReadFile(filepath.Join(folder, name))
		must(t, err)
		var packed bytes.Buffer
		w, err := xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&packed)
		must(t, err)
		_, err = w.Write(plain)
		must(t, err)
		must(t, w.Close())
		path := filepath.Join(folder, name+".xz")
		must(t, os.WriteFile(path, packed.Bytes(), 0o666))
		compare(t, path, digests[name])
	}
}

func TestATableOpensUnderBzip2(t *testing.T) {
	const packed = "BZh91AY\x26SY\x03\x0c\x1f\x1b\x00\x00\x05Y\x00\x00\x10\x00\x04\x3c\x000\x00\x20\x00\x22\x1e\xa1\x88C\x02\x274\xe3\x80\x1e\x2e\xe4\x8ap\xa1\x20\x06\x18\x3e6"
	file := opened(t, filepath.Join(folderOf(t, map[string]string{"t.csv.bz2": packed}), "t.csv.bz2"), source.Options{})
	if got := file.Table.Columns[1].Values.Floats(); !slices.Equal(got, []float64{2, 4}) {
		t.Errorf("got %v", got)
	}
}

// gzippedRows writes rows of a kilobyte as NRRD, and flips a bit of the first if asked.
func gzippedRows(t *testing.T, rows int, damaged bool) *source.File {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.NoCompression)
	_, err := w.Write(make([]byte, rows<<10))
	must(t, err)
	must(t, w.Close())
	if damaged {
		packed.Bytes()[100] ^= 1
	}
	header := fmt.Sprintf("NRRD0004\ntype: uchar\ndimension: 2\nsizes: 1024 %d\nencoding: gzip\n\n", rows)
	return opened(t, filepath.Join(folderOf(t, map[string]string{"a": header + packed.String()}), "a"), source.Options{})
}

func TestAChecksumIsCheckedOrNoted(t *testing.T) {
	readRow := func(file *source.File, row int) error {
		_, err := file.Grid.Vars[0].Source.Read([]int{row, 0}, []int{1, 1024})
		return err
	}
	if err := readRow(gzippedRows(t, 2048, true), 0); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("the first row of a damaged stream gives %v", err)
	}
	const rows = block.KeptBytes>>10 + 1
	large := gzippedRows(t, rows, false)
	must(t, readRow(large, 0))
	if notes := large.LateNotes(); len(notes) != 1 || !strings.Contains(notes[0], "checksum") {
		t.Errorf("after the first row, the notes are %q", notes)
	}
	must(t, readRow(large, rows-1))
	if notes := large.LateNotes(); notes != nil {
		t.Errorf("after the last row, the notes are %q", notes)
	}
}
