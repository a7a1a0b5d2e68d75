package transforms

import (
	"context"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
)

// A 3-D grid that a condition cuts goes on as a mesh of hexahedra.

// adoptClips gives the sites' own copies of some axes the clips of the originals.
func adoptClips(own map[*data.Axis]*data.Axis) {
	for a := range own {
		if c := meshaxis.ClipOf(a); c != nil {
			adopted := meshaxis.Clip{Axes: ownAxes(c.Axes, own), Margins: ownFields(c.Margins, own)}
			adopted.Attach()
		}
	}
}

func ownAxes(axes []*data.Axis, own map[*data.Axis]*data.Axis) (copies []*data.Axis) {
	for _, a := range axes {
		copies = append(copies, own[a])
	}
	return copies
}

func ownFields(fields []data.Field, own map[*data.Axis]*data.Axis) []data.Field {
	fields = slices.Clone(fields)
	for i, f := range fields {
		fields[i].Axes = ownAxes(f.Axes, own)
	}
	return fields
}

// clip gives that of the strand's grid, or nil.
func (s *strand) clip() *meshaxis.Clip {
	for _, t := range s.tracks {
		if c := meshaxis.ClipOf(t.axis); c != nil {
			return c
		}
	}
	return nil
}

// orient turns the cells of a grid the right way out, whichever way its axes run.
func (s *strand) orient(ctx context.Context, j *joining) (err error) {
	placed := &topology.Mesh{Cells: j.Cells}
	for axis, own := range s.space {
		if own == nil {
			return nil
		}
		placed.Positions[axis], err = s.index.over([]*dim{j.dim}).floats(own[0].series)
		if err != nil {
			return err
		}
	}
	return placed.Orient(ctx)
}
