package dicom

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/codec"
	"github.com/avid/avid/internal/read/source"
)

// How pixels are stored: as a plain array, packed, or as compressed fragments (part 5, section 8 and annex G).

// decoder gives the samples of one frame, in the image's byte order, with a pixel's channels together.
type decoder struct {
	decode func(m *image, src []byte) ([]byte, error)
	ratio  int64 // the most that it can shrink anything
}

const jpegSyntaxes = implicitLittle + ".4."

var decoders = map[string]decoder{
	implicitLittle + ".5": {(*image).decodeRLE, 64},
	jpegSyntaxes + "50":   {(*image).decodeJPEG, 2048},
	jpegSyntaxes + "51":   {(*image).decodeJPEG, 2048},
	jpegSyntaxes + "57":   {(*image).decodeLossless, 16},
	jpegSyntaxes + "70":   {(*image).decodeLossless, 16},
}

// otherSyntaxes names the compressions that are not read, by their last numbers.
var otherSyntaxes = map[string]string{
	"80": "JPEG-LS", "81": "JPEG-LS", "90": "JPEG 2000", "91": "JPEG 2000", "92": "JPEG 2000", "93": "JPEG 2000",
	"100": "MPEG", "101": "MPEG", "102": "MPEG", "103": "MPEG", "107": "HEVC", "110": "JPEG XL", "111": "JPEG XL", "112": "JPEG XL",
	"201": "JPEG 2000", "202": "JPEG 2000", "203": "JPEG 2000",
}

// stretch is some of a file's bytes.
type stretch struct{ offset, length int64 }

func (m *image) size() codec.Image {
	return codec.Image{Width: m.short(columnCount), Height: m.short(rowCount), Channels: m.channels()}
}

func (m *image) kind() block.Kind {
	if m.pixels.tag != pixelData {
		return map[tag]block.Kind{floatPixels: block.Float32, doublePixels: block.Float64}[m.pixels.tag]
	}
	kinds := map[int][2]block.Kind{
		1: {block.Uint8, block.Uint8}, 8: {block.Uint8, block.Int8}, 16: {block.Uint16, block.Int16},
		32: {block.Uint32, block.Int32}, 64: {block.Uint64, block.Int64},
	}
	return kinds[m.short(bitsAllocated)][min(1, m.short(signedPixels))]
}

func (m *image) compressed() bool { return m.pixels.length == undefined }

// lossy reports whether the pixels are in the kind of JPEG whose decoder also converts their colours.
func (m *image) lossy() bool {
	syntax := m.text(transferSyntax)
	return m.compressed() && (syntax == jpegSyntaxes+"50" || syntax == jpegSyntaxes+"51")
}

// describePixels makes the image's source. The parser stands at the start of the pixels.
func (m *image) describePixels(p *parser) (err error) {
	frames := m.number(numberOfFrames, 1)
	size := m.size()
	if size.Width == 0 || size.Height == 0 || frames < 0 || frames > mostFrames {
		return source.Damaged(m.path, "it claims %v frames of %d by %d pixels", frames, size.Width, size.Height)
	}
	m.sample = block.Sample{Kind: m.kind(), BigEndian: m.order == binary.BigEndian}
	m.count = max(1, int(frames))
	m.unsupported = m.refusal()
	switch {
	case m.unsupported != nil:
		m.count = 1 // nothing bears the count out
	case m.compressed():
		m.stored, err = m.fragmented(p)
	case m.short(bitsAllocated) == 1 || m.paired() || m.swapped():
		m.stored, err = m.packed(p)
	default:
		m.stored, err = m.plain(p)
	}
	return err
}

func (m *image) refusal() error {
	const remedy = "decompress it first, as gdcmconv --raw does, or convert it to NIfTI"
	syntax := m.text(transferSyntax)
	bits := m.short(bitsAllocated)
	switch colours := m.text(photometric); {
	case m.compressed() && decoders[syntax].decode == nil:
		name := cmp.Or(otherSyntaxes[strings.TrimPrefix(syntax, jpegSyntaxes)], fmt.Sprintf("the transfer syntax %.64q", syntax))
		return source.Unsupported(m.path, "DICOM compressed as %s", name).Fix(remedy)
	case m.lossy() && bits != 8:
		return source.Unsupported(m.path, "DICOM compressed as lossy JPEG of 12 bits").Fix(remedy)
	case m.sample.Kind == 0 || bits == 1 && (m.compressed() || m.channels() > 1):
		return source.Unsupported(m.path, "DICOM pixels of %d bits", bits)
	case m.channels() > 1 && (m.channels() != 3 || colours != "RGB" && (!m.inYBR() || m.sample.Kind != block.Uint8)):
		return source.Unsupported(m.path, "DICOM colours given as %d samples of %.20q", m.channels(), colours)
	}
	return nil
}

func (m *image) inYBR() bool {
	return m.channels() == 3 && strings.HasPrefix(m.text(photometric), "YBR_FULL")
}

// paired reports whether each two pixels share their hue.
func (m *image) paired() bool { return m.inYBR() && m.text(photometric) == "YBR_FULL_422" }

// swapped reports whether bytes are packed in pairs, each the wrong way round.
func (m *image) swapped() bool {
	return m.sample.BigEndian && m.sample.Size() == 1 && m.pixels.vr == "OW"
}

// needPixels checks that the pixels take at least so many bytes, and that the file has them.
func (m *image) needPixels(p *parser, bytes int64) error {
	if bytes > m.pixels.length {
		return source.Damaged(m.path, "its pixels take %d bytes, and its header calls for %d", m.pixels.length, bytes)
	}
	return p.need(bytes)
}

// plainPixels are read a box at a time.
type plainPixels struct {
	image  *image
	stored block.Block // without its Content
	from   []int
}

func (m *image) plain(p *parser) (data.Source, error) {
	size := m.size()
	s := plainPixels{m, block.Block{Offset: p.offset, Sample: m.sample, Shape: []int{m.count, size.Height, size.Width, size.Channels}}, []int{0, 1, 2, 3}}
	if m.short(planar) == 1 {
		s.stored.Shape = []int{m.count, size.Channels, size.Height, size.Width}
		s.from = []int{0, 2, 3, 1}
	}
	return s, m.needPixels(p, int64(m.count)*int64(size.Samples()*m.sample.Size()))
}

func (s plainPixels) Read(start, count []int) (box data.Column, err error) {
	err = withContent(s.image.path, func(content *block.Content) error {
		s.stored.Content = s.image.body(content)
		box, err = block.Permuted{Source: s.stored, Rank: 4, From: s.from}.Read(start, count)
		return err
	})
	return box, err
}

// byFrame gives frames that are decoded whole, each from some stretches of the file, and cached.
func (m *image) byFrame(stretches func(frame int) []stretch, decode func(frame int, src []byte) ([]byte, error)) (data.Source, error) {
	size := m.size()
	load := func(index []int) ([]byte, error) {
		var src []byte
		err := withContent(m.path, func(content *block.Content) error {
			for _, s := range stretches(index[0]) {
				src = append(src, make([]byte, s.length)...)
				if err := m.body(content).Fill(src[int64(len(src))-s.length:], s.offset); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		samples, err := decode(index[0], src)
		if want := size.Samples() * m.sample.Size(); err == nil && len(samples) != want {
			err = fmt.Errorf("it holds %d bytes in place of %d", len(samples), want)
		}
		if err != nil {
			return nil, chunk.Fault(m.path, fmt.Sprintf("frame %d", index[0]+1), err)
		}
		return samples, nil
	}
	frames, err := chunk.New(chunk.Layout{
		Path: m.path, Size: m.sample.Size(), Load: load,
		Shape: []int{m.count, size.Height, size.Width, size.Channels}, Chunk: []int{1, size.Height, size.Width, size.Channels},
	})
	if err != nil {
		return nil, err
	}
	return frames.Samples(m.sample), nil
}

// packed gives frames of bits, of bytes in swapped pairs, or of pairs of pixels that share their hue.
// A frame need not start on a byte, so each is read from the start of a word.
func (m *image) packed(p *parser) (data.Source, error) {
	const wordBits = 16
	size := m.size()
	frameBits := int64(size.Samples() * m.short(bitsAllocated))
	paired := m.paired()
	if paired {
		frameBits = frameBits / 3 * 2
	}
	if err := m.needPixels(p, (int64(m.count)*frameBits+7)/8); err != nil {
		return nil, err
	}
	start := p.offset
	end := start + min(m.pixels.length, p.left())
	stretches := func(frame int) []stretch {
		offset := start + int64(frame)*frameBits/wordBits*2
		return []stretch{{offset, min(frameBits/8+4, end-offset)}}
	}
	return m.byFrame(stretches, func(frame int, src []byte) ([]byte, error) {
		for i := 0; m.swapped() && i+1 < len(src); i += 2 {
			src[i], src[i+1] = src[i+1], src[i]
		}
		skipped := int(int64(frame) * frameBits % wordBits)
		bits := m.short(bitsAllocated)
		inPlanes := m.short(planar) == 1
		samples := make([]byte, size.Samples())
		for i := range samples {
			pixel, channel := i/size.Channels, i%size.Channels
			switch {
			case bits == 1:
				samples[i] = src[(skipped+i)/8] >> ((skipped + i) % 8) & 1
			case paired: // stored as two brightnesses, and then the hue
				samples[i] = src[min(skipped/8+pixel/2*4+[3]int{pixel % 2, 2, 3}[channel], len(src)-1)]
			case inPlanes:
				samples[i] = src[skipped/8+channel*size.Width*size.Height+pixel]
			default:
				samples[i] = src[skipped/8+i]
			}
		}
		return samples, nil
	})
}

// fragmented gives compressed frames. Each is one or more items, after an item that may list where frames start.
func (m *image) fragmented(p *parser) (data.Source, error) {
	const startOfJPEG = "\xff\xd8\xff"
	var apart, joined [][]stretch // with a frame to each fragment, and with a frame to each JPEG stream
	for listed := false; p.left() > 0; listed = true {
		e, err := p.next()
		if err == nil && e.tag != item {
			break
		}
		fragment := stretch{p.offset, e.length}
		head, _ := p.reader.Peek(len(startOfJPEG)) // a fault is met again below
		switch {
		case err != nil:
			return nil, err
		case !listed:
		case joined == nil || m.count > 1 && string(head) == startOfJPEG:
			joined = append(joined, []stretch{fragment})
		default:
			joined[len(joined)-1] = append(joined[len(joined)-1], fragment)
		}
		if listed {
			apart = append(apart, []stretch{fragment})
		}
		if err := p.skip(e.length); err != nil {
			return nil, err
		}
	}
	frames := joined
	if len(apart) == m.count {
		frames = apart
	}
	if len(frames) != m.count {
		return nil, source.Damaged(m.path, "it claims %d frames, and has the fragments of %d", m.count, len(frames))
	}
	d := decoders[m.text(transferSyntax)]
	return m.byFrame(func(frame int) []stretch { return frames[frame] }, func(_ int, src []byte) ([]byte, error) {
		if int64(m.size().Samples()*m.sample.Size()) > d.ratio*int64(len(src)) {
			return nil, fmt.Errorf("%d bytes cannot hold its pixels", len(src))
		}
		return d.decode(m, src)
	})
}

// decodeRLE reads a segment of runs for each byte of each channel, the most significant first.
func (m *image) decodeRLE(src []byte) ([]byte, error) {
	const headerBytes, mostSegments = 64, 15
	size := m.size()
	width := m.sample.Size()
	segments := size.Channels * width
	pixels := size.Width * size.Height
	if len(src) < headerBytes || segments > mostSegments || int(binary.LittleEndian.Uint32(src)) != segments {
		return nil, fmt.Errorf("it does not start with the header of %d segments", segments)
	}
	samples := make([]byte, pixels*segments)
	for s := range segments {
		start := min(int(binary.LittleEndian.Uint32(src[4+4*s:])), len(src))
		end := len(src)
		if s+1 < segments {
			end = max(start, min(int(binary.LittleEndian.Uint32(src[8+4*s:])), end))
		}
		plane, _ := codec.PackBits(src[start:end], pixels) // it never fails
		if len(plane) < pixels {
			return nil, fmt.Errorf("segment %d is cut short", s+1)
		}
		place := s/width*width + width - 1 - s%width
		for i, b := range plane {
			samples[i*segments+place] = b
		}
		codec.Release(plane)
	}
	return samples, nil
}

func (m *image) decodeJPEG(src []byte) ([]byte, error) {
	return codec.JPEG(src, m.size(), m.inYBR() || codec.DeclaresYCbCr(src))
}

func (m *image) decodeLossless(src []byte) ([]byte, error) {
	words, err := codec.LosslessJPEG(src, m.size())
	width := m.sample.Size()
	samples := make([]byte, len(words)*width)
	for i, word := range words {
		m.sample.PutBits(samples[i*width:], uint64(word))
	}
	return samples, err
}
