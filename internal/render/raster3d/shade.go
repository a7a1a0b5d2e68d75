package raster3d

import (
	"image/color"
	"math"

	"github.com/avid/avid/internal/scene"
)

// vec is a direction. Unlike an array, it stays in registers.
type vec struct{ x, y, z float32 }

func vecOf(p [3]float32) vec         { return vec{p[0], p[1], p[2]} }
func (v vec) dot(w vec) float32      { return v.x*w.x + v.y*w.y + v.z*w.z }
func (v vec) times(k float32) vec    { return vec{v.x * k, v.y * k, v.z * k} }
func (v vec) add(w vec) vec          { return vec{v.x + w.x, v.y + w.y, v.z + w.z} }
func (v vec) turn(rows *[3]vec) vec  { return vec{rows[0].dot(v), rows[1].dot(v), rows[2].dot(v)} }
func (v vec) cross(w vec) vec        { return vec{v.y*w.z - v.z*w.y, v.z*w.x - v.x*w.z, v.x*w.y - v.y*w.x} }
func (v vec) toward(w vec) vec       { return vec{w.x - v.x, w.y - v.y, w.z - v.z} }
func squareRoot(v float32) float32   { return float32(math.Sqrt(float64(v))) }
func positivePart(v float32) float32 { return (v + absolute(v)) / 2 }
func absolute(v float32) float32     { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// paint is a premultiplied colour, from 0 to 1.
type paint struct{ r, g, b, a float32 }

func paintOf(c color.NRGBA) paint {
	a := float32(c.A) * (1.0 / 255)
	k := a * (1.0 / 255)
	return paint{float32(c.R) * k, float32(c.G) * k, float32(c.B) * k, a}
}

func (p paint) times(k float32) paint { return paint{p.r * k, p.g * k, p.b * k, p.a * k} }
func (p paint) add(q paint) paint     { return paint{p.r + q.r, p.g + q.g, p.b + q.b, p.a + q.a} }
func (p paint) over(q paint) paint    { return p.add(q.times(1 - p.a)) }

// lit returns the colour under diffuse light, with a white highlight.
func (p paint) lit(diffuse, highlight float32) paint {
	h := highlight * p.a
	return paint{p.r*diffuse + h, p.g*diffuse + h, p.b*diffuse + h, p.a}
}

// The lights move with the eye: a key light above and to the left, a weak one from the right, and
// one at the eye. A surface that faces the key light has about its own colour.
var (
	keyLight  = vec{-0.42, 0.62, 0.663}
	fillLight = vec{0.8, -0.25, 0.545}
	halfway   = vec{-0.23, 0.34, 0.912} // between the key light and the eye
)

// light returns the light on whichever side of a surface faces the eye. The normal is in eye space,
// and of any length. Without one, colours stay as they are.
func light(n vec) (diffuse, highlight float32) {
	square := n.dot(n)
	if !(square > 1e-30 && square < math.MaxFloat32) {
		return 1, 0
	}
	n = n.times(math.Float32frombits(math.Float32bits(1/squareRoot(square)) | math.Float32bits(n.z)&(1<<31)))
	gleam := positivePart(n.dot(halfway)) + 0.25 // kept from zero, whose neighbours multiply slowly
	gleam *= 0.8
	for range 5 {
		gleam *= gleam
	}
	return 0.28 + 0.58*positivePart(n.dot(keyLight)) + 0.14*positivePart(n.dot(fillLight)) + 0.26*n.z, 0.16 * gleam
}

// shade returns the colour of primitive i at a point of the picture, or at its nearest part.
func (pt *part) shade(l *scene.Lens, i int, x, y float32) paint {
	if pt.mesh != nil {
		return pt.shadeTriangle(l, i, x, y)
	}
	a, b := pt.ends(i)
	ax, ay := pt.points[a].pixels()
	bx, by := pt.points[b].pixels()
	dx, dy := bx-ax, by-ay
	along := clamp(((x-ax)*dx+(y-ay)*dy)/(dx*dx+dy*dy), 0, 1)
	colour := paintOf(entry(pt.colors, int(a))).times(1 - along).add(paintOf(entry(pt.colors, int(b))).times(along))
	if pt.lines != nil && !pt.lines.Lit {
		return colour
	}
	n := vec{x - ax - along*dx, ay + along*dy - y, 0}.times(1 / pt.radius(i))
	n.z = squareRoot(positivePart(1 - n.dot(n)))
	diffuse, highlight := light(n)
	// Rods and balls are small, and must be matched with a legend, so their shadows are lighter.
	return colour.lit(0.25+0.75*diffuse, 1.5*highlight)
}

func (pt *part) shadeTriangle(l *scene.Lens, i int, x, y float32) paint {
	m := pt.mesh
	a, b, c := m.Corners[3*i], m.Corners[3*i+1], m.Corners[3*i+2]
	wa, wb, wc := pt.weights(l, &pt.points[a], &pt.points[b], &pt.points[c], x, y)
	var colour paint
	switch {
	case m.Texture != nil:
		column := wa*m.Texels[a][0] + wb*m.Texels[b][0] + wc*m.Texels[c][0]
		row := wa*m.Texels[a][1] + wb*m.Texels[b][1] + wc*m.Texels[c][1]
		size := m.Texture.Rect.Max
		colour = paintOf(m.Texture.NRGBAAt(min(int(column), size.X-1), min(int(row), size.Y-1)))
	case len(m.Colors) == 1:
		colour = paintOf(m.Colors[0])
	default:
		colour = paintOf(m.Colors[a]).times(wa).add(paintOf(m.Colors[b]).times(wb)).add(paintOf(m.Colors[c]).times(wc))
	}
	if m.Unlit {
		return colour
	}
	var normal vec
	if m.Normals != nil {
		normal = vecOf(m.Normals[a]).times(wa).add(vecOf(m.Normals[b]).times(wb)).add(vecOf(m.Normals[c]).times(wc))
	}
	if !(normal.dot(normal) > 0) {
		origin := vecOf(m.Points[a])
		normal = origin.toward(vecOf(m.Points[b])).cross(origin.toward(vecOf(m.Points[c])))
	}
	normal = normal.turn(&pt.normals)
	if m.Film && colour.a > 0 && colour.a < 1 {
		// The path through the shell is longer by one over the cosine of the slant.
		cosine := clamp(absolute(normal.z)/squareRoot(normal.dot(normal)), 0.12, 1)
		colour = colour.times(1 / (colour.a + (1-colour.a)*cosine))
	}
	return colour.lit(light(normal))
}

// weights returns the share of each corner at a point of the picture, corrected for perspective.
// They are never negative, and add up to one.
func (pt *part) weights(l *scene.Lens, a, b, c *point, x, y float32) (wa, wb, wc float32) {
	px, py := int64(x*unit), int64(y*unit)
	ax, ay, bx, by, cx, cy := int64(a.x)-px, int64(a.y)-py, int64(b.x)-px, int64(b.y)-py, int64(c.x)-px, int64(c.y)-py
	ia, ib, ic := bx*cy-by*cx, cx*ay-cy*ax, ax*by-ay*bx
	sign := (ia+ib+ic)>>63 | 1
	k := float32(l.Convergence)
	wa = float32(max(ia*sign, 0)) * (1 + k*(a.nearness-pt.lift))
	wb = float32(max(ib*sign, 0)) * (1 + k*(b.nearness-pt.lift))
	wc = float32(max(ic*sign, 0)) * (1 + k*(c.nearness-pt.lift))
	perSum := 1 / (wa + wb + wc)
	return wa * perSum, wb * perSum, wc * perSum
}
