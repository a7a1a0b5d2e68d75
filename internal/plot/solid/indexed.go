package solid

import (
	"context"
	"reflect"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/isosurface"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Indexed is a volume in memory, with its span-space index. The zero Indexed is one that had no room.
type Indexed struct {
	samples isosurface.Samples
	Bytes   int64
}

// Indexer keeps the volumes of one layer from level to level. It gives what build gave for an atom
// before, or else calls it with the most bytes that the volume may take.
type Indexer func(atom mapping.Atom, build func(room int64) (Indexed, error)) (Indexed, error)

// samplesOf offers a channel of the grid from memory if it is kept there, and else as a stream.
func (s *levelSet) samplesOf(ctx context.Context, c *encode.Channel) (isosurface.Samples, error) {
	if s.index != nil {
		held, err := s.index(c.Atom, func(room int64) (Indexed, error) { return indexed(ctx, s.layer, c, room) })
		if err != nil || held.samples != nil {
			return held.samples, err
		}
	}
	return planesOf(s.layer, c, s.wide)
}

func indexed(ctx context.Context, l *transforms.Layer, c *encode.Channel, room int64) (held Indexed, err error) {
	if c.Components > 1 {
		return held, nil
	}
	value := encode.Components(l, c)[0]
	size := [3]int{l.Shape[2], l.Shape[1], l.Shape[0]}
	column, err := value.Source.Read([]int{0, 0, 0}, []int{1, 1, 1})
	bytes := func() int64 { return int64(encode.Samples(l)) * int64(reflect.TypeOf(column.Native()).Elem().Size()) }
	if err != nil || bytes() > room {
		return held, err
	}
	column, err = l.Load(value)
	if err != nil {
		return held, err
	}
	column = column.Reshape(l.Shape...) // so that it is gathered only once
	held.Bytes = bytes()
	switch samples := column.Native().(type) {
	case []uint8:
		held.samples, err = isosurface.Indexed(ctx, size, samples)
	case []int16:
		held.samples, err = isosurface.Indexed(ctx, size, samples)
	case []uint16:
		held.samples, err = isosurface.Indexed(ctx, size, samples)
	case []float32:
		held.samples, err = isosurface.Indexed(ctx, size, samples)
	default:
		held.Bytes = 8 * int64(column.Len())
		held.samples, err = isosurface.Indexed(ctx, size, column.Floats())
	}
	return held, err
}
