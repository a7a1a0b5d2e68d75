package tiff

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/source"
)

// Values of tags.
const (
	whiteIsZero, blackIsZero, rgb, palette, yCbCr = 0, 1, 2, 3, 6
	unsignedFormat, signedFormat, floatFormat     = 1, 2, 3
	horizontalPredictor, floatPredictor           = 2, 3
)

// form is what the pages of one stack share.
type form struct{ width, height, samples, bits, format int }

func (d directory) form() form {
	return form{d.integer(tagWidth, 0), d.integer(tagHeight, 0), d.integer(tagSamples, 1), d.integer(tagBits, 1), d.integer(tagSampleFormat, unsignedFormat)}
}

// kind gives the narrowest kind that holds a sample, or 0.
func (f form) kind() block.Kind {
	if f.format == floatFormat {
		return map[int]block.Kind{16: block.Float16, 32: block.Float32, 64: block.Float64}[f.bits]
	}
	kinds := []block.Kind{block.Uint8, block.Uint16, block.Uint32, block.Uint64}
	switch f.format {
	case signedFormat:
		kinds = []block.Kind{block.Int8, block.Int16, block.Int32, block.Int64}
	case 5, 6: // complex
		return 0
	}
	if i := slices.IndexFunc(kinds, func(k block.Kind) bool { return f.bits <= 8*k.Size() }); i >= 0 {
		return kinds[i]
	}
	return 0
}

// page is one image, cut into strips or tiles. Both are called tiles here.
type page struct {
	form
	content               *block.Content
	sample                block.Sample
	compression           compression
	predictor, colours    int
	reversedBits, striped bool
	planes                int // 1, or samples if each has tiles of its own
	tileWidth, tileHeight int
	offsets, lengths      []float64
	tables                []byte // of JPEG
}

func newPage(d directory) (*page, error) {
	p := &page{
		form: d.form(), content: d.content, planes: 1, predictor: d.integer(tagPredictor, 1), colours: d.integer(tagPhotometric, blackIsZero),
		reversedBits: d.integer(tagFillOrder, 1) == 2, tileWidth: d.integer(tagTileWidth, 0), tileHeight: d.integer(tagTileHeight, 0),
		offsets: d.numbers(tagTileOffsets), lengths: d.numbers(tagTileBytes),
	}
	p.sample = block.Sample{Kind: p.kind(), BigEndian: d.order == binary.BigEndian}
	p.tables, _ = d.field(tagJPEGTables)
	if d.integer(tagPlanar, 1) == 2 {
		p.planes = p.samples
	}
	p.striped = p.tileWidth == 0
	if p.striped {
		p.tileWidth, p.tileHeight = p.width, d.integer(tagRowsPerStrip, 0)
		if p.tileHeight == 0 || p.tileHeight > p.height {
			p.tileHeight = p.height
		}
	}
	if p.offsets == nil {
		p.offsets, p.lengths = d.numbers(tagStripOffsets), d.numbers(tagStripBytes)
	}
	if _, ok := chunk.Bytes(64, []int{max(p.width, p.tileWidth), max(p.height, p.tileHeight), p.samples}); !ok || p.samples > math.MaxUint16 || min(p.width, p.height, p.samples, p.bits, p.tileHeight) < 1 {
		d.fail("a page cannot have %d by %d pixels of %d samples in tiles of %d by %d", p.width, p.height, p.samples, p.tileWidth, p.tileHeight)
	}
	feature := p.chooseDecoding(d)
	switch {
	case d.err != nil:
		return nil, d.err
	case feature != "":
		return nil, source.Unsupported(d.content.Path, "TIFF with %s", feature).Fix("save it with deflate, LZW or no compression, in samples of one type")
	}
	return p, p.checkTiles()
}

// chooseDecoding sets the compression, and names any feature that we cannot read.
func (p *page) chooseDecoding(d directory) (feature string) {
	code := d.integer(tagCompression, uncompressed)
	bits := d.numbers(tagBits)
	p.compression = compressions[code]
	if code == uncompressed || code == packBits || code == jpegCode {
		p.predictor = 1 // libtiff ignores the tag with these
	}
	switch {
	case p.compression.ratio == 0:
		return fmt.Sprintf("the compression %d%s", code, otherCompressions[code])
	case p.sample.Kind == 0 || len(slices.Compact(bits)) > 1:
		return fmt.Sprintf("samples of %v bits in the format %d", d.numbers(tagBits), p.format)
	case code == jpegCode && (p.bits != 8 || p.interleaved() != 1 && p.interleaved() != 3):
		return fmt.Sprintf("JPEG of %d samples of %d bits", p.samples, p.bits)
	case p.colours == yCbCr && (code != jpegCode || p.planes > 1):
		return "YCbCr colours outside JPEG"
	case p.predictor > floatPredictor || p.predictor > 1 && !p.whole():
		return fmt.Sprintf("the predictor %d on samples of %d bits", p.predictor, p.bits)
	case d.integer(tagDepth, 1) > 1:
		return "three-dimensional pages"
	}
	return ""
}

// whole reports whether stored samples are as wide as their kind.
func (p *page) whole() bool { return p.bits == 8*p.sample.Size() }

// interleaved counts a pixel's samples in one tile.
func (p *page) interleaved() int { return p.samples / p.planes }

func (p *page) across() int { return (p.width-1)/p.tileWidth + 1 }

func (p *page) down() int { return (p.height-1)/p.tileHeight + 1 }

// rowBytes gives the size of a tile's row once decompressed.
func (p *page) rowBytes() int { return (p.tileWidth*p.interleaved()*p.bits + 7) / 8 }

// rows counts the rows of a tile that lie inside the image.
func (p *page) rows(tile int) int {
	return min(p.tileHeight, p.height-tile/p.across()%p.down()*p.tileHeight)
}

// checkTiles makes sure that each tile lies inside the file, and is large enough for its pixels.
func (p *page) checkTiles() error {
	tiles := p.planes * p.down() * p.across()
	if p.lengths == nil && p.compression.decode == nil { // old writers leave them out
		for tile := range p.offsets {
			p.lengths = append(p.lengths, float64(p.rows(tile)*p.rowBytes()))
		}
	}
	if len(p.offsets) < tiles || len(p.lengths) < tiles {
		return source.Damaged(p.content.Path, "a page lists %d of its %d strips or tiles", min(len(p.offsets), len(p.lengths)), tiles)
	}
	p.offsets, p.lengths = p.offsets[:tiles], p.lengths[:tiles]
	for tile, length := range p.lengths {
		offset := p.offsets[tile]
		size := p.rows(tile) * p.rowBytes()
		switch {
		case !(offset >= 0 && length >= 0 && offset+length <= float64(p.content.StoredSize())):
			return source.Damaged(p.content.Path, "it is cut short: it has %d bytes, and a strip or tile ends at byte %.0f", p.content.StoredSize(), offset+length)
		case length == 0 && offset == 0: // absent, in a sparse file
		case float64(size) > length*p.compression.ratio || float64(p.tileHeight*p.rowBytes()) > length*p.compression.ratio+64<<20 && !p.striped:
			return source.Damaged(p.content.Path, "the %.0f bytes at byte %.0f cannot hold a strip or tile of %d by %d pixels", length, offset, p.tileWidth, p.rows(tile))
		}
	}
	return nil
}

// plain describes a page whose samples lie in one uncompressed run, over planes, rows, columns and samples.
func (p *page) plain() (block.Block, bool) {
	ok := p.compression.decode == nil && p.striped && p.whole() && !p.reversedBits
	next := p.offsets[0]
	for tile := 0; ok && tile < len(p.offsets); tile++ {
		ok = p.offsets[tile] == next && p.lengths[tile] > 0
		next += float64(p.rows(tile) * p.rowBytes())
	}
	return block.Block{Content: p.content, Offset: int64(p.offsets[0]), Sample: p.sample, Shape: []int{p.planes, p.height, p.width, p.interleaved()}}, ok
}

// pixels views an array over planes, rows, columns and samples as one over the last three.
func (p *page) pixels(stored data.Source) data.Source {
	if p.planes > 1 {
		return block.Permuted{Source: stored, Rank: 4, From: []int{1, 2, 0}}
	}
	return block.Permuted{Source: stored, Rank: 4, From: []int{1, 2, 3}}
}

// source gives the page over rows, columns and samples. Absent tiles hold fill.
func (p *page) source(fill float64) (data.Source, error) {
	stored, plain := p.plain()
	if plain {
		return p.pixels(stored), nil
	}
	tiles, err := chunk.New(chunk.Layout{
		Path: p.content.Path, Shape: stored.Shape, Chunk: []int{1, p.tileHeight, p.tileWidth, p.interleaved()},
		Size: p.sample.Size(), Fill: encode(p.sample, fill),
		Load: func(index []int) ([]byte, error) { return p.load((index[0]*p.down()+index[1])*p.across() + index[2]) },
	})
	if err != nil {
		return nil, err
	}
	return p.pixels(tiles.Samples(p.sample)), nil
}
