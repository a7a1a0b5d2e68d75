package streamline

import "github.com/avid/avid/internal/base/geom"

// box has sides along the axes.
type box struct{ min, max geom.Vec }

func (b box) with(p geom.Vec) box {
	for k, v := range p {
		b.min[k], b.max[k] = min(b.min[k], v), max(b.max[k], v)
	}
	return b
}

func (b box) contains(p geom.Vec) bool {
	return b.min[0] <= p[0] && p[0] <= b.max[0] && b.min[1] <= p[1] && p[1] <= b.max[1] && b.min[2] <= p[2] && p[2] <= b.max[2]
}
