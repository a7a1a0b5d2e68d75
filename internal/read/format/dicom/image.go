package dicom

import (
	"cmp"
	"encoding/binary"
	"errors"
	"maps"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

const (
	preambleBytes = 128
	signature     = "DICM"

	implicitLittle = "1.2.840.10008.1.2"
	explicitLittle = implicitLittle + ".1"
	deflated       = implicitLittle + ".1.99"
	explicitBig    = implicitLittle + ".2"

	// mostFrames bounds the frames in one file.
	mostFrames = 1 << 18
)

// image is the header of one file. The file is opened again for each read.
type image struct {
	attributes
	path        string
	perFrame    []attributes
	order       binary.ByteOrder
	deflatedAt  int64 // where the compressed part starts, or 0
	pixels      element
	stored      block.Block // over frames, without its Content
	unsupported error
}

// isDICOM recognises a file by its signature or, in old files that have none, by its first element.
func isDICOM(head []byte) bool {
	if len(head) < preambleBytes+len(signature) {
		return false
	}
	if string(head[preambleBytes:][:len(signature)]) == signature {
		return true
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		group := order.Uint16(head)
		number := order.Uint16(head[2:])
		length := int(order.Uint32(head[4:]))
		if isVR(head[4:]) {
			length = int(order.Uint16(head[6:]))
		}
		if (group == 2 || group == 8) && number <= 0x16 && length <= 64 && order.Uint16(head[8+length:]) == group {
			return true
		}
	}
	return false
}

// withContent opens a file for as long as use runs.
func withContent(path string, use func(*block.Content) error) error {
	content, err := block.OpenDecompressed(path)
	if err != nil {
		return err
	}
	flat, err := content.Flat()
	if err == nil {
		err = use(flat)
	}
	return errors.Join(err, content.Close())
}

// readImage reads a header. It gives nil for a file that is not an image, such as a report or an index.
func readImage(content *block.Content) (*image, error) {
	m := &image{attributes: attributes{}, path: content.Path}
	p, err := m.start(content)
	if err == nil {
		err = p.dataset(m.attributes, p.content.StoredSize(), 0)
	}
	switch {
	case err == nil && m.attributes[rowCount] != "" && m.attributes[bitsAllocated] != "":
		return nil, source.Damaged(m.path, "it is cut short: it ends before its pixels")
	case !errors.Is(err, errPixels):
		return nil, err
	}
	m.order = p.order
	m.pixels = p.pixels
	m.perFrame = p.frames
	return m, m.describePixels(p)
}

// start reads the file's meta information, and gives a parser for what follows.
func (m *image) start(content *block.Content) (*parser, error) {
	p := newParser(content, 0)
	if head, _ := p.reader.Peek(preambleBytes + len(signature)); strings.HasSuffix(string(head), signature) {
		p = newParser(content, int64(len(head)))
	}
	for p.explicit = true; ; {
		if group, _ := p.reader.Peek(2); string(group) != "\x02\x00" {
			break
		}
		e, err := p.next()
		if err == nil {
			err = p.value(e, m.attributes, 0)
		}
		if err != nil {
			return nil, err
		}
	}
	syntax := m.text(transferSyntax)
	if syntax == deflated {
		m.deflatedAt = p.offset
		inflated, err := m.body(content).Flat()
		if err != nil {
			return nil, err
		}
		p = newParser(inflated, 0)
	}
	if err := p.need(8); err != nil {
		return nil, err
	}
	first, err := p.reader.Peek(8)
	if err != nil {
		return nil, err
	}
	p.explicit = isVR(first[4:])
	if syntax == explicitBig || syntax == "" && p.explicit && first[0] == 0 {
		p.order = binary.BigEndian
	}
	return p, nil
}

// body gives the content that offsets count in.
func (m *image) body(content *block.Content) *block.Content {
	if m.deflatedAt == 0 {
		return content
	}
	return content.Section(m.deflatedAt, -1).Decompress(compressed.Deflate)
}

// short reads an unsigned short, or gives 0.
func (m *image) short(t tag) int {
	if len(m.attributes[t]) < 2 {
		return 0
	}
	return int(m.order.Uint16([]byte(m.attributes[t])))
}

func (m *image) channels() int { return max(1, m.short(samplesPerPixel)) }

func (m *image) kind() block.Kind {
	if m.pixels.tag != pixelData {
		return map[tag]block.Kind{floatPixels: block.Float32, doublePixels: block.Float64}[m.pixels.tag]
	}
	kinds := map[int][2]block.Kind{8: {block.Uint8, block.Int8}, 16: {block.Uint16, block.Int16}, 32: {block.Uint32, block.Int32}, 64: {block.Uint64, block.Int64}}
	return kinds[m.short(bitsAllocated)][min(1, m.short(signedPixels))]
}

func (m *image) describePixels(p *parser) error {
	frames := m.number(numberOfFrames, 1)
	rows := m.short(rowCount)
	columns := m.short(columnCount)
	if rows == 0 || columns == 0 || frames < 0 || frames > mostFrames {
		return source.Damaged(m.path, "it claims %v frames of %d by %d pixels", frames, columns, rows)
	}
	m.stored = block.Block{Content: p.content, Offset: p.offset, Sample: block.Sample{Kind: m.kind(), BigEndian: m.order == binary.BigEndian}}
	m.stored.Shape = []int{max(1, int(frames)), rows, columns, m.channels()}
	if m.short(planar) == 1 {
		m.stored.Shape = []int{max(1, int(frames)), m.channels(), rows, columns}
	}
	m.unsupported = m.refusal()
	if m.unsupported != nil {
		m.stored.Shape[0] = 1 // nothing bears the count out
		return nil
	}
	end, err := m.stored.End()
	if err == nil && end > p.offset+m.pixels.length {
		return source.Damaged(m.path, "its pixels take %d bytes, and its header calls for %d", m.pixels.length, end-p.offset)
	}
	err = m.stored.Check()
	m.stored.Content = nil
	return err
}

func (m *image) refusal() error {
	switch colours := m.text(photometric); {
	case m.pixels.length == undefined:
		return source.Unsupported(m.path, "compressed DICOM (transfer syntax %.64s)", m.text(transferSyntax)).
			Fix("decompress it first, as gdcmconv --raw does, or convert it to NIfTI")
	case m.stored.Sample.Kind == 0:
		return source.Unsupported(m.path, "DICOM pixels of %d bits", m.short(bitsAllocated))
	case m.channels() > 1 && colours != "RGB":
		return source.Unsupported(m.path, "DICOM colours given as %.20q", colours)
	case m.stored.Sample.BigEndian && m.stored.Sample.Size() == 1 && m.pixels.vr == "OW":
		return source.Unsupported(m.path, "bytes packed in big-endian words")
	}
	return nil
}

// frame is one picture of a file.
type frame struct {
	attributes // the file's, and then its own
	image      *image
	index      int
}

func (m *image) frames() []frame {
	frames := make([]frame, m.stored.Shape[0])
	for i := range frames {
		frames[i] = (frame{m.attributes, m, i})
		if i < len(m.perFrame) {
			frames[i].attributes = maps.Clone(m.attributes)
			maps.Copy(frames[i].attributes, m.perFrame[i])
		}
	}
	return frames
}

func (f frame) rescale() (slope, intercept float64) {
	return cmp.Or(f.number(rescaleSlope, 0), f.number(doseScaling, 0), 1), f.number(rescaleIntercept, 0)
}

// Read reads a box over rows, columns and channels.
func (f frame) Read(start, count []int) (box data.Column, err error) {
	m := f.image
	err = withContent(m.path, func(content *block.Content) error {
		stored := m.stored
		stored.Content = m.body(content)
		view := block.Permuted{Source: stored, Rank: 4, From: []int{0, 1, 2, 3}}
		if m.short(planar) == 1 {
			view.From = []int{0, 2, 3, 1}
		}
		box, err = view.Read(append([]int{f.index}, start...), append([]int{1}, count...))
		return err
	})
	if err != nil {
		return box, err
	}
	box = box.Reshape(count...)
	m.keepStoredBits(box)
	slope, intercept := f.rescale()
	return block.Unpack(box, slope, intercept).Read(make([]int, len(count)), count)
}

// keepStoredBits clears, in place, the bits of each sample that are not its value, and extends its sign.
func (m *image) keepStoredBits(box data.Column) {
	all, stored, high := m.short(bitsAllocated), m.short(bitsStored), m.short(highBit)
	if high < stored-1 || high >= all {
		high = stored - 1
	}
	if stored == 0 || stored >= all {
		return
	}
	switch up, down := all-1-high, all-stored; samples := box.Native().(type) {
	case []int8:
		shift(samples, up, down)
	case []uint8:
		shift(samples, up, down)
	case []int16:
		shift(samples, up, down)
	case []uint16:
		shift(samples, up, down)
	case []int32:
		shift(samples, up, down)
	case []uint32:
		shift(samples, up, down)
	}
}

func shift[T int8 | uint8 | int16 | uint16 | int32 | uint32](samples []T, up, down int) {
	for i, v := range samples {
		samples[i] = v << up >> down
	}
}
