package solid

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
)

// The default view, in degrees, and the eye's distance in diagonals of the box.
const (
	defaultAzimuth   = 32
	defaultElevation = 26
	reliefElevation  = 38 // shows more of the far side of a height surface
	eyeDistance      = 2.6
)

// View says how to look at a Geometry.
type View struct {
	Camera mapping.Camera
	// Turn is the fraction of a turn about Z that the turntable has made.
	Turn float64
	// Steady frames the box for every azimuth, so that it keeps its size and place while it turns.
	// A camera with a turntable is always steady.
	Steady   bool
	Lettered bool // the axes are called x, y and z
	Quality  scene.Quality
}

// Angles returns the azimuth and elevation of a camera, or the defaults that suit the geometry.
func (g Setting) Angles(c mapping.Camera) (azimuth, elevation float64) {
	// A wall that carries data belongs at the back.
	azimuth, elevation = defaultAzimuth, defaultElevation
	if g.relief && !g.walls[2][0] {
		elevation = reliefElevation
	}
	if g.walls[1][0] {
		azimuth = 180 - 0.75*azimuth
	}
	if g.walls[0][1] {
		azimuth = -azimuth
	}
	return *cmp.Or(c.Azimuth, &azimuth), *cmp.Or(c.Elevation, &elevation)
}

// proportions sets the lengths of the box's edges, of which the longest is 1.
func (b *builder) proportions(given []float64) {
	if len(given) == 3 {
		b.sides = geom.Vec(given).Times(1 / max(given[0], given[1], given[2]))
		return
	}
	axes := b.enc.Axes
	b.sides = geom.Vec{1, 1, 0.65}
	if b.floor {
		b.sides[2] = 0.9 // leaves room to see under a surface
	} else if b.relief {
		b.sides[2] = 0.42 // steep slopes would hide what is behind them
	}
	terrain := slices.ContainsFunc(b.enc.Series, func(s encode.Series) bool { return s.Form == encode.Mesh })
	var stretched []string
	for i, axis := range axes {
		longest := axis.Scale.Max - axis.Scale.Min
		shared, height := false, false
		for j, other := range axes {
			if i != j && encode.SameUnit(axis, other) {
				longest = max(longest, other.Scale.Max-other.Scale.Min)
				shared = true
				height = height || axis.Measured && (terrain || !other.Measured) && !encode.OneVector(axis, other)
			}
		}
		if !shared {
			continue
		}
		// A true scale would press the relief of a landscape, or the depth of an ocean, flat.
		const legible = 0.25
		b.sides[i] = (axis.Scale.Max - axis.Scale.Min) / longest
		if b.sides[i] < 0.02 || b.sides[i] < 0.1 && height {
			stretched = append(stretched, fmt.Sprintf("%s is stretched %s times", axis.Atom, scale.Digits(legible/b.sides[i], 2)))
			b.sides[i] = legible
		}
	}
	if stretched != nil {
		b.stretch = diag.List(stretched) + ", as true scale would look flat; camera.aspect sets the box's proportions"
	}
	if flat := min(b.sides[0], b.sides[1]); !encode.SameUnit(axes[2], axes[0]) && !encode.SameUnit(axes[2], axes[1]) {
		b.sides[2] *= max(math.Sqrt(flat)*flat, 0.55)
	}
}

// frame returns the camera that shows the box and its labels as large as the area allows, and then
// applies the view's zoom and pan.
func (b *box) frame(g *Geometry, v View, area scene.Rect) scene.Camera {
	c := scene.Camera{Distance: eyeDistance * b.sides.Len(), Orthographic: v.Camera.Orthographic}
	if b.placed != nil {
		c.Distance *= 2.5 // the copies in a cage are to be compared, so they should be much the same size
	}
	c.Azimuth, c.Elevation = g.Angles(v.Camera)
	azimuths := []float64{c.Azimuth}
	if v.Steady || v.Camera.Turntable > 0 {
		azimuths = azimuths[:0]
		for a := 5.0; a < 360; a += 20 {
			azimuths = append(azimuths, a)
		}
	}
	width, height := area.Right-area.Left, area.Bottom-area.Top
	c.Scale = max(min(width, height), 1) / b.sides.Len()
	// Labels do not grow with the box, and change with it, so the scale is found by trial.
	var all scene.Rect
	for trial := 0; ; trial++ {
		var bare scene.Rect
		bare, all = b.bounds(c, azimuths)
		fit := min(room(width, bare.Right-bare.Left, all.Right-all.Left), room(height, bare.Bottom-bare.Top, all.Bottom-all.Top))
		if trial == 6 || fit >= 1 && (fit < 1.02 || trial >= 2) {
			break
		}
		c.Scale *= 0.995 * fit
	}
	zoom := cmp.Or(v.Camera.Zoom, 1)
	c.Scale *= zoom
	c.Centre.X = float32((area.Left+area.Right)/2 - zoom*(all.Left+all.Right)/2 + v.Camera.Pan[0]*height)
	c.Centre.Y = float32((area.Top+area.Bottom)/2 - zoom*(all.Top+all.Bottom)/2 - v.Camera.Pan[1]*height)
	c.Azimuth += 360 * v.Turn
	return c
}

// room tells how much the box may grow along one side of the picture, beside its labels.
// However long they are, it keeps a third of the space.
func room(space, bare, all float64) float64 {
	return max(space-(all-bare), space/3, 1) / max(bare, 1e-9)
}

// bounds returns what the box takes up over some azimuths, without and with its labels.
func (b *box) bounds(c scene.Camera, azimuths []float64) (bare, all scene.Rect) {
	for _, c.Azimuth = range azimuths {
		view := b.seenBy(c)
		for _, corner := range view.corners {
			const overhang = 7 // for marks and arrows on the faces
			bare = including(bare, corner)
			all = including(including(all, corner.plus(spot{1, 1}, overhang)), corner.plus(spot{1, 1}, -overhang))
		}
		labels, _ := view.annotate()
		for _, l := range labels {
			for _, corner := range l.corners() {
				all = including(all, corner)
			}
		}
	}
	return bare, all
}

func including(r scene.Rect, p spot) scene.Rect {
	return scene.Rect{Left: min(r.Left, p.x), Top: min(r.Top, p.y), Right: max(r.Right, p.x), Bottom: max(r.Bottom, p.y)}
}
