package encode

import (
	"slices"

	"github.com/avid/avid/transforms"
)

// Seeds lists the layers of a frame at whose positions the channel's streamlines start.
func (c *Channel) Seeds(f *transforms.Frame) []*transforms.Layer {
	return slices.DeleteFunc(slices.Clone(f.Layers), func(l *transforms.Layer) bool { return l.Object != c.Settings.Seeds })
}

// Seeded reports whether some channel has seeds.
func (e *Encoding) Seeded() bool {
	return slices.ContainsFunc(e.Channels, func(c *Channel) bool { return c.Settings.Seeds != "" })
}
