package zarr

import (
	"errors"
	"slices"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/codec"
)

// pipeline is how a chunk is stored: through codecs, or as a shard of smaller chunks.
type pipeline struct {
	shape  []int // of the chunk, in the order of the array's axes
	order  []int // the array's axes, from slowest to fastest in storage
	codecs []codec.Codec
	shard  *shard
}

var byteCodecs = map[string]codec.Codec{
	"gzip": codec.Gzip, "zlib": codec.Zlib, "bz2": codec.Bzip2, "zstd": codec.Zstd, "lz4": codec.SizedLZ4,
	"blosc": codec.Blosc, "crc32c": codec.CRC32C, "fletcher32": codec.Fletcher32,
}

// newPipeline reads a list of codecs, for chunks whose shape is given with the axes in a certain order.
// It sets the element's byte order.
func (a *array) newPipeline(shape, order []int, e *element, codecs []extension) *pipeline {
	p := &pipeline{shape: make([]int, len(order)), order: order}
	if size, ok := chunk.Bytes(16, shape); !ok || size == 0 || len(shape) != len(order) {
		a.damaged("chunks of %v do not suit the shape %v", shape, a.shape)
		return p
	}
	for i, axis := range order {
		p.shape[axis] = shape[i]
	}
	spelt := e.class != objectText
	for _, c := range codecs {
		if p.shard != nil {
			a.unsupported("the codec %q on whole shards", c.name)
		}
		if undo := byteCodecs[c.name]; undo != nil {
			p.codecs = append(p.codecs, undo)
			continue
		}
		switch c.name {
		case "bytes", "endian":
			e.BigEndian = a.settings(c).Endian == "big"
		case "vlen-utf8", "vlen-bytes":
			spelt = true
		case "transpose":
			p.order = a.transposed(p.order, a.settings(c).Order)
		case "sharding_indexed":
			p.shard = a.newShard(p, e, a.settings(c))
			spelt = true
		case "bitround": // it only loses precision
		case "shuffle":
			p.codecs = append(p.codecs, codec.Unshuffle(a.settings(c).ElementSize))
		case "delta", "fixedscaleoffset", "quantize":
			p.codecs = append(p.codecs, a.arithmetic(c.name, a.settings(c)))
		default:
			a.unsupported("the codec %q", c.name)
		}
	}
	if !spelt {
		a.unsupported("objects other than strings")
	}
	slices.Reverse(p.codecs)
	return p
}

// leaf gives the pipeline of the smallest chunks.
func (p *pipeline) leaf() *pipeline {
	for p.shard != nil {
		p = p.shard.inner
	}
	return p
}

// transposed applies a permutation, which early writers spelt "C" or "F", to an order of axes.
func (a *array) transposed(order []int, permutation any) []int {
	result := slices.Clone(order)
	if permutation == "F" {
		slices.Reverse(result)
	} else if permutation != "C" {
		list, _ := permutation.([]any)
		for i, axis := range order {
			to := slices.Index(list, any(float64(i)))
			if to < 0 || len(list) != len(order) {
				a.damaged("%v is not an order of its axes", permutation)
				return order
			}
			result[to] = axis
		}
	}
	return result
}

// permuted gives values for each axis in another order of the axes.
func permuted(values, order []int) []int {
	result := make([]int, len(order))
	for i, axis := range order {
		result[i] = values[axis]
	}
	return result
}

// arithmetic undoes one of numcodecs' filters that store each number as another: its difference from the
// last, its scaled excess over an offset, or itself with less precision.
func (a *array) arithmetic(name string, s settings) codec.Codec {
	to := a.numpyElement(s.Dtype).Sample
	from := to
	if s.Astype != "" {
		from = a.numpyElement(s.Astype).Sample
	}
	return func(src []byte, most int) ([]byte, error) {
		n := len(src) / from.Size()
		if n*to.Size() > most {
			return nil, errors.New("it has too many samples")
		}
		dst := codec.Buffer(n * to.Size())
		if name == "delta" && to.Whole() && from.Whole() {
			sumWhole(dst, src, to, from)
			return dst, nil
		}
		sum := 0.0
		for i, x := range from.Floats(src) {
			switch name {
			case "delta":
				sum += x
				if to.Kind == block.Float32 {
					sum = float64(float32(sum))
				}
				x = sum
			case "fixedscaleoffset":
				x = x/s.Scale + s.Offset
			}
			putFloat(to, dst[i*to.Size():], x)
		}
		return dst, nil
	}
}

// sumWhole makes running sums of integers, which wrap around as the differences did.
func sumWhole(dst, src []byte, to, from block.Sample) {
	spare := 64 - 8*from.Size()
	sum := uint64(0)
	for i := range len(dst) / to.Size() {
		step := from.Bits(src[i*from.Size():])
		if from.Signed() {
			step = uint64(int64(step<<spare) >> spare)
		}
		sum += step
		to.PutBits(dst[i*to.Size():], sum)
	}
}
