package meshaxis

import (
	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/sealed"
)

// Clip makes a mesh of a 3-D grid's cells, so that a condition can cut them as it does a mesh's.
type Clip struct {
	Axes    []*data.Axis // of the grid
	Margins []data.Field // as those of a Mesh
}

// ClipOf gives the clip that was attached to an axis, or nil.
func ClipOf(a *data.Axis) *Clip {
	c, _ := sealed.Open(a).(*Clip)
	return c
}

// Attach ties the clip to the last of its axes.
func (c *Clip) Attach() { sealed.Put[any](c.Axes[len(c.Axes)-1], c) }
