package zarr

import (
	"errors"
	"io"
	"math"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/codec"
)

const (
	// entryBytes is an offset and a length, which are all ones for a chunk that is absent.
	entryBytes = 16
	// mostIndexBytes bounds the indexes that an array keeps.
	mostIndexBytes = 4 << 20
	mostShardDepth = 4
)

// shard is a file of inner chunks, with an index of them at its start or its end.
type shard struct {
	inner     *pipeline
	across    []int // inner chunks along each of the array's axes
	count     int
	atStart   bool
	checksums int
	entry     block.Sample
}

func (a *array) newShard(outer *pipeline, e *element, s settings) *shard {
	a.shardDepth++
	if a.shardDepth > mostShardDepth {
		a.unsupported("shards nested over %d deep", mostShardDepth)
		return nil
	}
	sh := &shard{inner: a.newPipeline(s.ChunkShape, outer.order, e, s.Codecs), count: 1,
		atStart: s.IndexLocation == "start", entry: block.Sample{Kind: block.Uint64}}
	for axis, length := range sh.inner.shape {
		if length == 0 || outer.shape[axis]%length != 0 {
			a.damaged("chunks of %v do not divide shards of %v", sh.inner.shape, outer.shape)
			return nil
		}
		sh.across = append(sh.across, outer.shape[axis]/length)
		sh.count *= sh.across[axis]
	}
	for _, c := range s.IndexCodecs {
		switch c.name {
		case "bytes", "endian":
			sh.entry.BigEndian = a.settings(c).Endian == "big"
		case "crc32c":
			sh.checksums++
		default:
			a.unsupported("the codec %q on the index of a shard", c.name)
		}
	}
	return sh
}

type indexKey struct {
	shard *shard
	file  string
	at    int64 // of the shard in the file
}

func (sh *shard) readIndex(stored *io.SectionReader) ([]byte, error) {
	size := int64(sh.count*entryBytes + 4*sh.checksums)
	at := stored.Size() - size
	if at < 0 {
		return nil, errors.New("it is too short to hold its index")
	} else if sh.atStart {
		at = 0
	}
	index := make([]byte, size)
	_, err := stored.ReadAt(index, at)
	for i := 0; i < sh.checksums && err == nil; i++ {
		index, err = codec.CRC32C(index, 0)
	}
	return index, err
}

// find narrows a file down to the smallest chunk that holds an element, or gives nil if that is absent.
func (a *array) find(file string, stored *io.SectionReader, element []int) (*io.SectionReader, error) {
	var base int64
	for p := a.pipeline; p.shard != nil; p = p.shard.inner {
		sh := p.shard
		nth := 0
		index, err := a.indexes.Get(indexKey{sh, file, base}, mostIndexBytes, func() ([]byte, int, error) {
			index, err := sh.readIndex(stored)
			return index, len(index), err
		})
		if err != nil {
			return nil, err
		}
		for _, axis := range p.order {
			nth = nth*sh.across[axis] + element[axis]%p.shape[axis]/sh.inner.shape[axis]
		}
		offset, length := sh.entry.Bits(index[nth*entryBytes:]), sh.entry.Bits(index[nth*entryBytes+8:])
		if offset == math.MaxUint64 && length == math.MaxUint64 {
			return nil, nil
		}
		if size := uint64(stored.Size()); offset > size || length > size-offset {
			return nil, errors.New("its index points past its end")
		}
		stored = io.NewSectionReader(stored, int64(offset), int64(length))
		base += int64(offset)
	}
	return stored, nil
}
