package html

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"sync"
	"unsafe"

	"github.com/klauspost/compress/zlib"
)

// name stands for a blob, and follows from its content.
type name string

// store knows which blobs are in the file.
type store struct {
	written sync.Map // of names; frames in the making consult it
	size    int
}

// parcel has the blobs of one frame that the file may still lack.
type parcel struct {
	store *store
	root  name // of the frame's description
	blobs []blob
	err   error // the first

	voxels  int  // the most that one volume may keep
	thinned bool // some volume had more
}

type blob struct {
	name     name
	deflated []byte
}

// write appends the new blobs of a parcel, each as an element that the browser holds as text.
func (s *store) write(w io.Writer, p *parcel) error {
	for _, b := range p.blobs {
		if _, present := s.written.LoadOrStore(b.name, true); present {
			continue
		}
		n, err := fmt.Fprintf(w, "<script type=\"text/plain\" id=\"%s\">%s</script>\n", b.name, base64.StdEncoding.EncodeToString(b.deflated))
		s.size += n
		if err != nil {
			return err
		}
	}
	return nil
}

var deflaters = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

func (p *parcel) bytes(content []byte) name {
	sum := sha256.Sum256(content)
	n := name(base64.RawURLEncoding.EncodeToString(sum[:12]))
	if _, present := p.store.written.Load(n); present {
		return n
	}
	var deflated bytes.Buffer
	z := deflaters.Get().(*zlib.Writer)
	defer deflaters.Put(z)
	z.Reset(&deflated)
	_, _ = z.Write(content) // a Buffer cannot fail
	_ = z.Close()
	p.blobs = append(p.blobs, blob{n, deflated.Bytes()})
	return n
}

func (p *parcel) json(value any) name {
	content, err := json.Marshal(value)
	if p.err == nil {
		p.err = err
	}
	return p.bytes(content)
}

// words is an array of unsigned integers in a blob.
type words struct {
	Blob  name `json:"blob"`
	Bytes int  `json:"bytes"` // of each
	Lag   int  `json:"lag"`
}

// pack stores each word less the one lag places before it, and all their lowest bytes first. Smooth
// data then has long runs, which deflate well. It gives nil for no words.
func pack[T uint8 | uint16 | uint32](p *parcel, values []T, lag int) *words {
	if len(values) == 0 {
		return nil
	}
	size := int(unsafe.Sizeof(values[0]))
	planes := make([]byte, size*len(values))
	for i, v := range values {
		if i >= lag {
			v -= values[i-lag]
		}
		for plane := range size {
			planes[plane*len(values)+i] = byte(uint32(v) >> (8 * plane))
		}
	}
	return &words{p.bytes(planes), size, lag}
}
