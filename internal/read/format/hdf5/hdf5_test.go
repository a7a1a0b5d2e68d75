package hdf5

// The values of datasets are held against the reference library in package netcdf.

import (
	"bytes"
	"encoding/binary"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/arraytest"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
)

// exercise opens a file without regard to its checksums, and reads a little of each dataset.
func exercise(content []byte) (faults []error) {
	f := &File{content: block.FromBytes("test.h5", content), unchecked: true}
	if err := f.open(); err != nil {
		return []error{err}
	}
	for _, d := range f.Datasets {
		for _, field := range d.Fields() {
			samples, err := field.Samples(d.Shape)
			if n, _ := chunk.Bytes(1, d.Shape); n < 1000 && (field.Type.Class == Text || field.Type.Class == FixedText) {
				_, err = field.Strings(d.Shape)
			} else if err == nil {
				err = arraytest.Corners(samples, d.Shape)
			}
			if err != nil {
				faults = append(faults, err)
			}
		}
	}
	return faults
}

func TestFixturesHaveEveryStructure(t *testing.T) {
	names, err := fs.Glob(arraytest.Files(t), "*.h5")
	arraytest.Must(t, err)
	var all []byte
	for _, name := range names {
		all = append(all, arraytest.File(t, name)...)
	}
	marks := strings.Fields("TREE SNOD HEAP GCOL OHDR OCHK FRHP FHDB FHIB BTHD BTIN BTLF FAHD FADB EAHD EAIB EASB EADB SMTB")
	for _, mark := range append(marks, signature+"\x00", signature+"\x02", signature+"\x03") {
		if !bytes.Contains(all, []byte(mark)) {
			t.Errorf("no fixture has %q", mark)
		}
	}
}

func TestTreeThatHoldsItselfIsRefused(t *testing.T) {
	content := arraytest.File(t, "layouts-earliest.h5")
	node := bytes.Index(content, []byte("TREE"))
	content[node+5] = 1                                            // its level
	binary.LittleEndian.PutUint64(content[node+32:], uint64(node)) // its first child
	if faults := exercise(content); len(faults) != 1 || !strings.Contains(faults[0].Error(), "wrong level") {
		t.Errorf("got %v", faults)
	}
}

func TestSlicesLieTogether(t *testing.T) {
	for _, c := range []struct{ shape, want []int }{
		{[]int{10, 20}, []int{10, 20}},
		{[]int{5, 1000, 1024}, []int{1, 32, 1024}},
		{[]int{5, 1 << 20}, []int{1, 1 << 15}},
	} {
		if got := sliceShape(c.shape, 8); !slices.Equal(got, c.want) {
			t.Errorf("%v: got %v, want %v", c.shape, got, c.want)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, kind := range []string{"types", "layouts", "filters", "groups"} {
		f.Add(arraytest.File(f, kind+"-earliest.h5"))
		f.Add(arraytest.File(f, kind+"-latest.h5"))
	}
	f.Add(arraytest.File(f, "shared-messages.h5"))
	f.Fuzz(func(t *testing.T, content []byte) {
		for _, err := range exercise(content) {
			if !strings.HasPrefix(err.Error(), "test.h5: ") {
				t.Errorf("the error does not name the file: %v", err)
			}
		}
	})
}
