package dicom

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

const (
	undefined = 0xffffffff // the length of a sequence or item that ends with a delimiter
	// mostDepth is far above how deeply real files nest their sequences.
	mostDepth = 64
)

// tag is a group and an element number.
type tag uint32

// The attributes that place and decode pixels.
const (
	transferSyntax     tag = 0x00020010
	imageType          tag = 0x00080008
	seriesDescription  tag = 0x0008103e
	sliceThickness     tag = 0x00180050
	sliceSpacing       tag = 0x00180088
	echoNumber         tag = 0x00180086
	triggerTime        tag = 0x00181060
	frameTime          tag = 0x00181063
	frameTimes         tag = 0x00181065
	imagerSpacing      tag = 0x00181164
	scannedSpacing     tag = 0x00182010
	regionStep         tag = 0x0018602c
	seriesUID          tag = 0x0020000e
	acquisition        tag = 0x00200012
	instanceNumber     tag = 0x00200013
	imagePosition      tag = 0x00200032
	imageOrientation   tag = 0x00200037
	temporalPosition   tag = 0x00200100
	temporalIndex      tag = 0x00209128
	samplesPerPixel    tag = 0x00280002
	photometric        tag = 0x00280004
	planar             tag = 0x00280006
	numberOfFrames     tag = 0x00280008
	rowCount           tag = 0x00280010
	columnCount        tag = 0x00280011
	pixelSpacing       tag = 0x00280030
	pixelAspect        tag = 0x00280034
	bitsAllocated      tag = 0x00280100
	bitsStored         tag = 0x00280101
	highBit            tag = 0x00280102
	signedPixels       tag = 0x00280103
	paddingValue       tag = 0x00280120
	paddingLimit       tag = 0x00280121
	floatPadding       tag = 0x00280122
	doublePadding      tag = 0x00280123
	floatPaddingLimit  tag = 0x00280124
	doublePaddingLimit tag = 0x00280125
	rescaleIntercept   tag = 0x00281052
	rescaleSlope       tag = 0x00281053
	rescaleType        tag = 0x00281054
	redDescriptor      tag = 0x00281101 // green's and blue's follow it
	redTable           tag = 0x00281201
	tableDescriptor    tag = 0x00283002
	tableType          tag = 0x00283004
	tableData          tag = 0x00283006
	realIntercept      tag = 0x00409224
	realSlope          tag = 0x00409225
	activityUnits      tag = 0x00541001
	planeSpacing       tag = 0x30020011
	doseUnits          tag = 0x30040002
	frameOffsets       tag = 0x3004000c
	doseScaling        tag = 0x3004000e

	regions          tag = 0x00186011
	modalityTable    tag = 0x00283000
	realMapping      tag = 0x00409096
	frameContent     tag = 0x00209111
	planePosition    tag = 0x00209113
	planeOrientation tag = 0x00209116
	pixelMeasures    tag = 0x00289110
	valueTransform   tag = 0x00289145
	sharedGroups     tag = 0x52009229
	frameGroups      tag = 0x52009230

	floatPixels  tag = 0x7fe00008
	doublePixels tag = 0x7fe00009
	pixelData    tag = 0x7fe00010
	item         tag = 0xfffee000
	itemEnd      tag = 0xfffee00d
	sequenceEnd  tag = 0xfffee0dd
)

// wanted reports whether a value is kept. Nothing that identifies a patient is.
func (t tag) wanted() bool {
	switch t {
	case transferSyntax, seriesDescription, sliceThickness, sliceSpacing, frameTime, imagerSpacing, seriesUID, instanceNumber,
		imagePosition, imageOrientation, temporalPosition, temporalIndex, acquisition, triggerTime, echoNumber, frameOffsets, doseScaling,
		imageType, frameTimes, scannedSpacing, regionStep, tableDescriptor, tableType, tableData, realIntercept, realSlope, activityUnits, planeSpacing, doseUnits:
		return true
	}
	return samplesPerPixel <= t && t <= doublePaddingLimit || rescaleIntercept <= t && t <= rescaleType ||
		redDescriptor <= t && t <= redDescriptor+2 || redTable <= t && t <= redTable+2
}

// functional reports whether a tag is a sequence whose attributes hold for one frame, or for all.
func (t tag) functional() bool {
	switch t {
	case frameContent, planePosition, planeOrientation, pixelMeasures, valueTransform, sharedGroups, modalityTable, realMapping, regions:
		return true
	}
	return false
}

// attributes holds values as they are stored.
type attributes map[tag]string

func (a attributes) text(t tag) string { return strings.Trim(a[t], " \x00") }

// numbers reads a decimal string, or gives nil unless it holds at least n finite numbers.
func (a attributes) numbers(t tag, n int) []float64 {
	var numbers []float64
	for word := range strings.SplitSeq(a.text(t), `\`) {
		x, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(word), ",", "."), 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil
		}
		numbers = append(numbers, x)
	}
	if len(numbers) < n {
		return nil
	}
	return numbers
}

func (a attributes) number(t tag, otherwise float64) float64 {
	if numbers := a.numbers(t, 1); numbers != nil {
		return numbers[0]
	}
	return otherwise
}

// element is the head of a data element.
type element struct {
	tag    tag
	vr     string // "" if implicit
	length int64
}

// parser walks the elements up to the pixels.
type parser struct {
	content  *block.Content
	reader   *bufio.Reader
	offset   int64
	order    binary.ByteOrder
	explicit bool
	frames   []attributes // from the per-frame functional groups
	pixels   element      // their value starts at offset
}

func newParser(content *block.Content, offset int64) *parser {
	return &parser{content: content, reader: bufio.NewReaderSize(content.Reader(offset), 8<<10), offset: offset, order: binary.LittleEndian}
}

func (p *parser) left() int64 { return p.content.StoredSize() - p.offset }

func (p *parser) need(n int64) error {
	if n > p.left() {
		return source.Damaged(p.content.Path, "it is cut short: %d bytes at byte %d lie past its end", n, p.offset)
	}
	return nil
}

func (p *parser) take(n int64) ([]byte, error) {
	if err := p.need(n); err != nil {
		return nil, err
	}
	b := make([]byte, n)
	p.offset += n
	_, err := io.ReadFull(p.reader, b)
	return b, err
}

func (p *parser) skip(n int64) error {
	err := p.need(n)
	p.offset += n
	if err != nil || n > int64(p.reader.Buffered()) {
		p.reader.Reset(p.content.Reader(p.offset))
		return err
	}
	_, err = p.reader.Discard(int(n))
	return err
}

func isVR(b []byte) bool { return 'A' <= b[0] && b[0] <= 'Z' && 'A' <= b[1] && b[1] <= 'Z' }

func (p *parser) next() (element, error) {
	b, err := p.take(8)
	if err != nil {
		return element{}, err
	}
	e := element{tag: tag(p.order.Uint16(b))<<16 | tag(p.order.Uint16(b[2:])), length: int64(p.order.Uint32(b[4:]))}
	if !p.explicit || e.tag>>16 == item>>16 || !isVR(b[4:]) { // some writers lapse into implicit elements
		return e, nil
	}
	e.vr = string(b[4:6])
	switch e.vr {
	case "OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV":
		b, err = p.take(4)
		if err == nil {
			e.length = int64(p.order.Uint32(b))
		}
	default:
		e.length = int64(p.order.Uint16(b[6:]))
	}
	return e, err
}

// errPixels ends the walk.
var errPixels = errors.New("the pixels are next")

// dataset reads elements up to an offset or a delimiter. It keeps those that are wanted, unless into is nil.
func (p *parser) dataset(into attributes, end int64, depth int) error {
	for p.offset < end {
		e, err := p.next()
		switch {
		case err != nil:
		case e.tag == itemEnd:
			return nil
		case depth == 0 && (e.tag == pixelData || e.tag == floatPixels || e.tag == doublePixels):
			p.pixels = e
			err = errPixels
		default:
			err = p.value(e, into, depth)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) value(e element, into attributes, depth int) error {
	switch {
	case into != nil && (e.tag.functional() || e.tag == frameGroups):
		return p.sequence(e, into, depth+1)
	case e.length == undefined:
		return p.sequence(e, nil, depth+1)
	case into == nil || !e.tag.wanted():
		return p.skip(e.length)
	}
	b, err := p.take(e.length)
	into[e.tag] = string(b)
	return err
}

// end gives the offset after a value that starts here.
func (p *parser) end(e element) int64 {
	if e.length == undefined {
		return math.MaxInt64
	}
	return p.offset + e.length
}

func (p *parser) sequence(e element, into attributes, depth int) error {
	if depth > mostDepth {
		return source.Damaged(p.content.Path, "its sequences nest over %d deep", mostDepth)
	}
	if e.vr == "UN" { // whatever the file's own encoding
		defer func(order binary.ByteOrder, explicit bool) {
			p.order = order
			p.explicit = explicit
		}(p.order, p.explicit)
		p.order = binary.LittleEndian
		p.explicit = false
	}
	for end := p.end(e); p.offset < end; {
		entry, err := p.next()
		switch {
		case err != nil:
		case entry.tag == sequenceEnd:
			return nil
		case entry.tag != item:
			err = source.Damaged(p.content.Path, "before byte %d, a sequence holds something other than an item", p.offset)
		case entry.length != undefined && into == nil:
			err = p.skip(entry.length)
		case e.tag == frameGroups:
			own := attributes{}
			p.frames = append(p.frames, own)
			err = p.dataset(own, p.end(entry), depth)
		default:
			err = p.dataset(into, p.end(entry), depth)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
