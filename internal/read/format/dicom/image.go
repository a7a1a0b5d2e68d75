package dicom

import (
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
	sample      block.Sample
	count       int         // of frames
	stored      data.Source // over frames, rows, columns and channels; nil if it is unsupported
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
	case m.attributes[rowCount] == "" && m.attributes[columnCount] == "": // private data in the place of pixels
		return nil, nil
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

// frame is one picture of a file.
type frame struct {
	attributes // the file's, and then its own
	image      *image
	index      int
}

func (m *image) frames() []frame {
	frames := make([]frame, m.count)
	for i := range frames {
		frames[i] = frame{m.attributes, m, i}
		if i < len(m.perFrame) {
			frames[i].attributes = maps.Clone(m.attributes)
			maps.Copy(frames[i].attributes, m.perFrame[i])
		}
	}
	return frames
}
