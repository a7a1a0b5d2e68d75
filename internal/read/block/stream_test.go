package block

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"testing"

	"github.com/avid/avid/internal/base/compressed"
)

func TestWindowWidensOnlyAfterAStepBack(t *testing.T) {
	const size, request = KeptBytes + 4<<20, 1 << 18
	content := make([]byte, size)
	for at := 0; at < size; at += request {
		content[at] = byte(at / request)
	}
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	if _, err := w.Write(content); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}
	s := &inflater{method: compressed.Gzip, stored: io.NewSectionReader(bytes.NewReader(packed.Bytes()), 0, int64(packed.Len()))}
	if n, err := s.size(size); n != size || err != nil {
		t.Fatal(n, err)
	}
	got := make([]byte, request)
	for pass, wide := range []bool{false, true} {
		for at := 0; at < size; at += request {
			if _, err := s.readAt(got, int64(at)); err != nil || !bytes.Equal(got, content[at:at+request]) {
				t.Fatalf("pass %d: wrong bytes at %d, and error %v", pass, at, err)
			}
		}
		if held := len(s.pages) * pageBytes; held >= KeptBytes != wide || !wide && held > 4<<20 {
			t.Errorf("pass %d holds %d bytes", pass, held)
		}
	}
}
