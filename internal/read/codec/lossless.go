package codec

// Lossless JPEG: process 14 of ITU-T T.81, annex H. Each sample is predicted from its neighbours to the
// left and above, and the difference is stored as a Huffman code for its size and then its bits.

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// The markers of JPEG.
const (
	markerLossless = 0xc3
	markerTables   = 0xc4
	markerRestart0 = 0xd0
	markerEnd      = 0xd9
	markerScan     = 0xda
	markerInterval = 0xdd
	markerJFIF     = 0xe0
	markerAdobe    = 0xee
)

var errNotJPEG = errors.New("its JPEG headers are corrupt")

// nextSegment passes a marker and its segment, and any bytes before them that are not a marker.
func nextSegment(src []byte) (marker byte, segment, rest []byte, err error) {
	for ; len(src) >= 2; src = src[1:] {
		marker = src[1]
		switch {
		case src[0] != 0xff || marker == 0 || marker == 0xff || markerRestart0 <= marker && marker < markerEnd:
			continue
		case marker == markerEnd:
			return marker, nil, nil, nil
		case len(src) < 4:
			return 0, nil, nil, errShort
		}
		end := 2 + int(binary.BigEndian.Uint16(src[2:]))
		if end < 4 || end > len(src) {
			return 0, nil, nil, errShort
		}
		return marker, src[4:end], src[end:], nil
	}
	return 0, nil, nil, errShort
}

// lossless is the state of a decoder.
type lossless struct {
	Image
	samples   []uint16
	precision int
	pending   []int // the identifier of each component, or -1 once it is decoded
	tables    [4]*sizeTable
	interval  int // the pixels between restarts, or 0
}

// LosslessJPEG decodes an image that must have the given size, to samples that are interleaved.
func LosslessJPEG(src []byte, size Image) ([]uint16, error) {
	d := lossless{Image: size}
	if size.Samples() > 8*len(src) { // each takes at least a bit
		return nil, errShort
	}
	for left := size.Channels; left > 0; {
		marker, segment, rest, err := nextSegment(src)
		src = rest
		switch {
		case err != nil:
		case marker == markerLossless:
			err = d.readFrame(segment)
		case marker == markerTables:
			err = d.readTables(segment)
		case marker == markerInterval && len(segment) == 2:
			d.interval = int(binary.BigEndian.Uint16(segment))
		case marker == markerScan && len(segment) > 0:
			left -= int(segment[0])
			src, err = d.readScan(segment, src)
		}
		if err != nil {
			return nil, err
		}
	}
	return d.samples, nil
}

func (d *lossless) readFrame(b []byte) error {
	if len(b) < 6 || len(b) != 6+3*int(b[5]) || b[0] < 2 || b[0] > 16 || d.samples != nil {
		return errNotJPEG
	}
	stated := Image{Height: int(binary.BigEndian.Uint16(b[1:])), Width: int(binary.BigEndian.Uint16(b[3:])), Channels: int(b[5])}
	if stated != d.Image {
		return fmt.Errorf("its JPEG has %d by %d pixels of %d samples", stated.Width, stated.Height, stated.Channels)
	}
	for component := b[6:]; len(component) > 0; component = component[3:] {
		if component[1] != 0x11 && d.Channels > 1 {
			return fmt.Errorf("lossless JPEG with subsampled colours: %w", errors.ErrUnsupported)
		}
		d.pending = append(d.pending, int(component[0]))
	}
	d.precision = int(b[0])
	d.samples = make([]uint16, d.Samples())
	return nil
}

// sizeTable gives, for any 16 bits, the length of the code that they start with and the size that it stands for.
type sizeTable [1 << 16]struct{ length, size uint8 }

func (d *lossless) readTables(b []byte) error {
	for len(b) > 0 {
		if len(b) < 17 {
			return errNotJPEG
		}
		table := d.tables[b[0]&3]
		if table == nil {
			table = new(sizeTable)
			d.tables[b[0]&3] = table
		}
		counts := b[1:17]
		b = b[17:]
		filled := 0
		for i, count := range counts {
			span := 1 << (15 - i)
			if int(count) > len(b) || filled+int(count)*span > len(table) {
				return errNotJPEG
			}
			for _, size := range b[:count] {
				for end := filled + span; filled < end; filled++ {
					table[filled].length = uint8(i + 1)
					table[filled].size = min(size, 16)
				}
			}
			b = b[count:]
		}
		clear(table[filled:])
	}
	return nil
}

// scanComponent is one channel of a scan.
type scanComponent struct {
	channel int
	table   *sizeTable
}

// readScan decodes the channels of one scan, and gives what follows it.
func (d *lossless) readScan(header, src []byte) ([]byte, error) {
	n := int(header[0])
	if n == 0 || len(header) != 4+2*n {
		return nil, errNotJPEG
	}
	var components []scanComponent
	for c := range slices.Chunk(header[1:1+2*n], 2) {
		channel := slices.Index(d.pending, int(c[0]))
		table := d.tables[c[1]>>4&3]
		if channel < 0 || table == nil {
			return nil, errNotJPEG
		}
		d.pending[channel] = -1
		components = append(components, scanComponent{channel, table})
	}
	predictor := int(header[1+2*n])
	dropped := int(header[3+2*n] & 15) // the low bits that were not stored
	if predictor < 1 || predictor > 7 || dropped >= d.precision || d.interval%d.Width != 0 {
		return nil, errNotJPEG
	}
	bits := jpegBits{src: src}
	rowsInRun := cmp.Or(d.interval/d.Width, d.Height)
	for y := range d.Height {
		if y > 0 && y%rowsInRun == 0 {
			bits.restart()
		}
		d.readRow(&bits, y, components, y%rowsInRun == 0, predictor, 1<<(d.precision-dropped-1))
		if bits.failed() {
			return nil, errors.New("its JPEG data is cut short or corrupt")
		}
	}
	for i := 0; dropped > 0 && i < len(d.samples); i += d.Channels {
		for _, c := range components {
			d.samples[i+c.channel] <<= dropped
		}
	}
	return bits.src, nil
}

// readRow decodes a row. The first of a run has nothing above it, and starts from the middle value.
func (d *lossless) readRow(bits *jpegBits, y int, components []scanComponent, first bool, predictor, middle int) {
	s := d.samples
	left := d.Channels
	up := d.Width * d.Channels
	for x := range d.Width {
		for _, c := range components {
			i := y*up + x*left + c.channel
			var guess int
			switch {
			case first && x == 0:
				guess = middle
			case x == 0:
				guess = int(s[i-up])
			case first || predictor == 1:
				guess = int(s[i-left])
			default:
				guess = predict(predictor, int(s[i-left]), int(s[i-up]), int(s[i-up-left]))
			}
			s[i] = uint16(guess + bits.difference(c.table))
		}
	}
}

func predict(predictor, left, above, corner int) int {
	switch predictor {
	case 2:
		return above
	case 3:
		return corner
	case 4:
		return left + above - corner
	case 5:
		return left + (above-corner)>>1
	case 6:
		return above + (left-corner)>>1
	}
	return (left + above) >> 1
}

// jpegBits reads coded data, in which a zero follows each 0xff. It stops at a marker, and then makes zeros up.
type jpegBits struct {
	src    []byte
	bits   uint64 // from the top
	held   int
	madeUp int // of the bits that have been held
	bad    bool
}

func (b *jpegBits) fill() {
	for ; b.held <= 56; b.held += 8 {
		switch {
		case len(b.src) > 0 && b.src[0] != 0xff:
			b.bits |= uint64(b.src[0]) << (56 - b.held)
			b.src = b.src[1:]
		case len(b.src) > 1 && b.src[1] == 0:
			b.bits |= 0xff << (56 - b.held)
			b.src = b.src[2:]
		default:
			b.madeUp += 8
		}
	}
}

func (b *jpegBits) take(n int) int {
	x := b.bits >> (64 - n)
	b.bits <<= n
	b.held -= n
	return int(x)
}

func (b *jpegBits) difference(table *sizeTable) int {
	if b.held < 32 {
		b.fill()
	}
	code := table[b.bits>>48]
	b.bad = b.bad || code.length == 0
	b.take(int(code.length))
	size := int(code.size)
	if size == 16 {
		return 1 << 15
	}
	x := b.take(size)
	if 2*x < 1<<size {
		x -= 1<<size - 1
	}
	return x
}

func (b *jpegBits) failed() bool { return b.bad || b.madeUp > b.held }

// restart passes the marker between two runs of rows.
func (b *jpegBits) restart() {
	rest := b.src
	for len(rest) > 0 && rest[0] == 0xff {
		rest = rest[1:]
	}
	if len(rest) == len(b.src) || len(rest) == 0 || rest[0]&^7 != markerRestart0 {
		b.bad = true
		return
	}
	*b = jpegBits{src: rest[1:]}
}
