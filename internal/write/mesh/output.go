package mesh

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"sync"
)

const bufferSize = 64 << 10

// sink is a buffered writer whose buffer is filled in place, while the one before is being written.
// Writing costs about as much as making the triangles, so the two are best done at once.
type sink struct {
	w             io.Writer
	buffer, other []byte
	writing       sync.WaitGroup
	err           error
}

func newSink(w io.Writer) *sink {
	return &sink{w: w, buffer: make([]byte, 0, bufferSize), other: make([]byte, 0, bufferSize)}
}

// records writes n records of one size. Encode fills dst with those from first on.
func (s *sink) records(n, size int, encode func(dst []byte, first int)) error {
	for first := 0; first < n; {
		if err := s.reserve(size); err != nil {
			return err
		}
		count, used := min(n-first, (cap(s.buffer)-len(s.buffer))/size), len(s.buffer)
		s.buffer = s.buffer[:used+count*size]
		encode(s.buffer[used:], first)
		first += count
	}
	return nil
}

// reserve makes room to append some bytes.
func (s *sink) reserve(size int) error {
	if cap(s.buffer)-len(s.buffer) >= size {
		return nil
	}
	return s.flush()
}

// flush starts to write the buffer. It reports the failure of an earlier write.
func (s *sink) flush() error {
	if err := s.wait(); err != nil {
		return err
	}
	full := s.buffer
	s.buffer, s.other = s.other[:0], full
	s.writing.Go(func() { _, s.err = s.w.Write(full) })
	return nil
}

func (s *sink) wait() error {
	s.writing.Wait()
	return s.err
}

// readFrom copies all that a reader has.
func (s *sink) readFrom(r io.Reader) error {
	for {
		if err := s.reserve(1); err != nil {
			return err
		}
		n, err := r.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer = s.buffer[:len(s.buffer)+n]
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// output is a file in two parts that grow together: the body, and the tail that will follow it.
type output struct {
	file       io.WriteSeeker
	body, tail *sink
	spool      spool
}

func newOutput(w io.WriteSeeker, spoolDir string) *output {
	out := &output{file: w, spool: spool{dir: spoolDir}}
	out.body, out.tail = newSink(w), newSink(&out.spool)
	return out
}

// finish appends the tail, and replaces the header.
func (o *output) finish(header []byte) error {
	if err := o.tail.wait(); err != nil {
		return err
	}
	if err := o.body.readFrom(io.MultiReader(o.spool.content(), bytes.NewReader(o.tail.buffer))); err != nil {
		return err
	}
	if err := cmp.Or(o.body.flush(), o.body.wait()); err != nil {
		return err
	}
	if _, err := o.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	if _, err := o.file.Write(header); err != nil {
		return err
	}
	_, err := o.file.Seek(0, io.SeekEnd)
	return err
}

func (o *output) close() error {
	o.body.writing.Wait()
	o.tail.writing.Wait()
	return o.spool.close()
}

// spool is a temporary file, made when it is first written to.
type spool struct {
	dir   string
	file  *os.File
	named bool // it could not be removed while open
}

func (s *spool) Write(data []byte) (int, error) {
	if s.file == nil {
		file, err := os.CreateTemp(s.dir, ".avid-spool-*")
		if err != nil {
			return 0, fmt.Errorf("making a spool file for triangles: %w", err)
		}
		// Where the system allows it, the name goes at once, so that not even a kill leaves the file behind.
		s.file = file
		s.named = os.Remove(file.Name()) != nil
	}
	return s.file.Write(data)
}

func (s *spool) content() io.Reader {
	if s.file == nil {
		return bytes.NewReader(nil)
	}
	return io.NewSectionReader(s.file, 0, math.MaxInt64)
}

func (s *spool) close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if s.named {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}

var little = binary.LittleEndian

// putVector encodes three floats.
func putVector(dst []byte, v *[3]float32) {
	_ = dst[11]
	little.PutUint32(dst, math.Float32bits(v[0]))
	little.PutUint32(dst[4:], math.Float32bits(v[1]))
	little.PutUint32(dst[8:], math.Float32bits(v[2]))
}

// putVectors encodes a vector at the start of each record of dst.
func putVectors(dst []byte, size int, vectors []float32) {
	for at := 0; at < len(dst); at, vectors = at+size, vectors[3:] {
		putVector(dst[at:], (*[3]float32)(vectors))
	}
}

// putTriangles encodes three corners at the end of each record of dst.
func putTriangles(dst []byte, size int, corners []uint32, number numbering) {
	for end, i := size, 0; end <= len(dst); end, i = end+size, i+3 {
		out := (*[12]byte)(dst[end-12 : end])
		in := (*[3]uint32)(corners[i : i+3])
		little.PutUint32(out[:], number.of(in[0]))
		little.PutUint32(out[4:], number.of(in[1]))
		little.PutUint32(out[8:], number.of(in[2]))
	}
}

// putSums encodes an origin plus a vector, as three float64, at the start of each record of dst.
func putSums(dst []byte, size int, origin [3]float64, vectors []float32) {
	for at := 0; at < len(dst); at, vectors = at+size, vectors[3:] {
		for axis, x := range origin {
			little.PutUint64(dst[at+8*axis:], math.Float64bits(x+float64(vectors[axis])))
		}
	}
}

// vertexRecords writes a piece's own vertices: the position, any normal, and then any colour, which
// takes colorSize bytes. Positions are float64 if there is an origin to add to them.
func (s *sink) vertexRecords(p *Piece, origin [3]float64, colorSize int, putColor func(dst []byte, rgb *[3]uint8)) error {
	wide := origin != [3]float64{}
	positionSize := 12
	if wide {
		positionSize = 24
	}
	size := positionSize
	if p.Normals != nil {
		size += 12
	}
	if p.Colors != nil {
		size += colorSize
	}
	return s.records(len(p.Positions)/3-p.Shared, size, func(dst []byte, first int) {
		from := 3 * (p.Shared + first)
		if wide {
			putSums(dst, size, origin, p.Positions[from:])
		} else {
			putVectors(dst, size, p.Positions[from:])
		}
		if p.Normals != nil {
			putVectors(dst[positionSize:], size, p.Normals[from:])
		}
		for at := size - colorSize; p.Colors != nil && at < len(dst); at, from = at+size, from+3 {
			putColor(dst[at:], (*[3]uint8)(p.Colors[from:]))
		}
	})
}
