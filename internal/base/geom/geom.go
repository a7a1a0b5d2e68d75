// Package geom is the arithmetic of three dimensions: vectors, affine maps and convex hulls.
package geom

import "math"

// Vec is a position or a direction.
type Vec [3]float64

// Wide converts from the precision of buffers.
func Wide(p [3]float32) Vec { return Vec{float64(p[0]), float64(p[1]), float64(p[2])} }

// Narrow converts to the precision of buffers.
func (v Vec) Narrow() [3]float32 { return [3]float32{float32(v[0]), float32(v[1]), float32(v[2])} }

// Add returns v + w.
func (v Vec) Add(w Vec) Vec { return Vec{v[0] + w[0], v[1] + w[1], v[2] + w[2]} }

// Sub returns v − w.
func (v Vec) Sub(w Vec) Vec { return Vec{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }

// Times returns v scaled by k.
func (v Vec) Times(k float64) Vec { return Vec{v[0] * k, v[1] * k, v[2] * k} }

// AddTimes returns v + k·w.
func (v Vec) AddTimes(w Vec, k float64) Vec { return Vec{v[0] + k*w[0], v[1] + k*w[1], v[2] + k*w[2]} }

// Dot returns the scalar product.
func (v Vec) Dot(w Vec) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// Cross returns the right-handed vector product.
func (v Vec) Cross(w Vec) Vec {
	return Vec{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// Len returns the length.
func (v Vec) Len() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v with length 1, or v itself if it has no length.
func (v Vec) Unit() Vec {
	if length := v.Len(); length > 0 {
		return v.Times(1 / length)
	}
	return v
}

// Lerp returns the point that is the fraction t of the way from v to w.
func (v Vec) Lerp(w Vec, t float64) Vec { return v.AddTimes(w.Sub(v), t) }

// Finite reports whether no component is NaN or infinite.
func (v Vec) Finite() bool { return v[0]*0+v[1]*0+v[2]*0 == 0 }

// Across returns two unit vectors that make a right-handed frame with the unit vector v.
func (v Vec) Across() (Vec, Vec) {
	other := Vec{0, 0, 1}
	if math.Abs(v[2]) > 0.9 {
		other = Vec{1, 0, 0}
	}
	a := other.Cross(v).Unit()
	return a, v.Cross(a)
}

// Matrix is an affine map. Row i gives coordinate i of the result; the last column is the shift.
type Matrix [3][4]float64

// Identity is the map that changes nothing.
func Identity() Matrix { return Stretch(Vec{1, 1, 1}, Vec{}) }

// Stretch scales each axis, then shifts.
func Stretch(scale, shift Vec) Matrix {
	var m Matrix
	for i := range 3 {
		m[i][i], m[i][3] = scale[i], shift[i]
	}
	return m
}

// Apply maps a position.
func (m *Matrix) Apply(p Vec) Vec { return m.Turn(p).Add(m.Column(3)) }

// Turn maps a direction, which takes no shift.
func (m *Matrix) Turn(d Vec) Vec { return Vec{m.Row(0).Dot(d), m.Row(1).Dot(d), m.Row(2).Dot(d)} }

// Row returns a row without its shift.
func (m *Matrix) Row(i int) Vec { return Vec(m[i][:3]) }

// Column returns the image of an axis, or the shift for 3.
func (m *Matrix) Column(j int) Vec { return Vec{m[0][j], m[1][j], m[2][j]} }

// After returns the map that applies first, and then m.
func (m Matrix) After(first Matrix) Matrix {
	var product Matrix
	for i := range 3 {
		for j := range 4 {
			product[i][j] = m.Row(i).Dot(first.Column(j))
		}
		product[i][3] += m[i][3]
	}
	return product
}

// Det returns the determinant, which is negative for a mirror.
func (m *Matrix) Det() float64 { return m.Row(0).Dot(m.Row(1).Cross(m.Row(2))) }

// Normals returns the map of surface normals and gradients: the inverse transpose, with no shift.
// It is not finite if m flattens space.
func (m *Matrix) Normals() Matrix {
	var n Matrix
	for i := range 3 {
		row := m.Row((i + 1) % 3).Cross(m.Row((i + 2) % 3)).Times(1 / m.Det())
		copy(n[i][:], row[:])
	}
	return n
}

// Inverse returns the map that undoes m. It is not finite if m flattens space.
func (m *Matrix) Inverse() Matrix {
	var inverse Matrix
	normals := m.Normals()
	for i := range 3 {
		row := normals.Column(i)
		inverse[i] = [4]float64{row[0], row[1], row[2], -row.Dot(m.Column(3))}
	}
	return inverse
}

// Corner returns one of the eight corners of a box. Bit i of the number chooses high on axis i.
func Corner(low, high Vec, number int) Vec {
	for i := range 3 {
		if number>>i&1 == 1 {
			low[i] = high[i]
		}
	}
	return low
}

// Clip narrows the stretch of the line from + t·along between enter and leave to the part inside a
// box. The result has enter > leave if there is none.
func Clip(from, along, low, high Vec, enter, leave float64) (float64, float64) {
	for i := range 3 {
		if along[i] != 0 {
			a, b := (low[i]-from[i])/along[i], (high[i]-from[i])/along[i]
			enter, leave = max(enter, min(a, b)), min(leave, max(a, b))
		} else if from[i] < low[i] || from[i] > high[i] {
			return 1, 0
		}
	}
	return enter, leave
}
