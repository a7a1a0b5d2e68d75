package raster3d

import (
	"cmp"
	"slices"
	"sort"

	"github.com/avid/avid/internal/scene"
)

// step is the colour of one stretch of a ray.
type step struct {
	nearness float32
	paint    paint
}

// fog is what the volumes give to the ray through one pixel. Its steps run away from the eye, and
// each has the blend of all up to it, so that surfaces at any depth can be set into it.
type fog struct {
	steps []step
	ray   ray
}

// cast follows the ray through a point of the picture as far as the nearness limit.
func (f *fog) cast(l *scene.Lens, clouds []*cloud, x, y float64, limit float32) {
	f.steps = f.steps[:0]
	mixed := false
	for _, c := range clouds {
		if c.misses(x, y) {
			continue
		}
		earlier := len(f.steps)
		f.ray = c.ray(l, x, y, float64(limit))
		if f.ray.steps > 0 {
			f.steps = c.kernel.march(c, &f.ray, f.steps)
		}
		mixed = mixed || earlier > 0 && len(f.steps) > earlier
	}
	if mixed {
		slices.SortStableFunc(f.steps, func(a, b step) int { return cmp.Compare(b.nearness, a.nearness) })
	}
	var sum paint
	for i := range f.steps {
		sum = sum.over(f.steps[i].paint)
		f.steps[i].paint = sum
	}
}

// before returns the blend of all that is nearer than the given nearness.
func (f *fog) before(nearness float32) paint {
	n := len(f.steps)
	if n > 0 && f.steps[n-1].nearness <= nearness {
		n = sort.Search(n, func(i int) bool { return f.steps[i].nearness <= nearness })
	}
	if n == 0 {
		return paint{}
	}
	return f.steps[n-1].paint
}

// surface finds where the fog becomes half opaque, or else where it begins if it is a maximum.
func (f *fog) surface(maximum bool) (nearness float32, ok bool) {
	for _, s := range f.steps {
		if maximum || s.paint.a >= 0.5 {
			return s.nearness, true
		}
	}
	return 0, false
}
