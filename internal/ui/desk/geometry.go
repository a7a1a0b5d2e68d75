package desk

import "github.com/avid/avid/internal/scene"

type point struct{ x, y float64 }

// nowhere is where the pointer is once it has left.
var nowhere = point{-1, -1}

func (p point) in(r scene.Rect) bool {
	return r.Left <= p.x && p.x < r.Right && r.Top <= p.y && p.y < r.Bottom
}

func rect(x, y, width, height float64) scene.Rect {
	return scene.Rect{Left: x, Top: y, Right: x + width, Bottom: y + height}
}

func width(r scene.Rect) float64  { return r.Right - r.Left }
func height(r scene.Rect) float64 { return r.Bottom - r.Top }
func middle(r scene.Rect) point   { return point{(r.Left + r.Right) / 2, (r.Top + r.Bottom) / 2} }

// inset moves the sides inwards by x, and the top and bottom by y.
func inset(r scene.Rect, x, y float64) scene.Rect {
	return scene.Rect{Left: r.Left + x, Top: r.Top + y, Right: r.Right - x, Bottom: r.Bottom - y}
}

// cutTop takes a strip off a rectangle and gives it, as the other cuts do.
func cutTop(r *scene.Rect, size float64) scene.Rect {
	r.Top += size
	return rect(r.Left, r.Top-size, width(*r), size)
}

func cutBottom(r *scene.Rect, size float64) scene.Rect {
	r.Bottom -= size
	return rect(r.Left, r.Bottom, width(*r), size)
}

func cutLeft(r *scene.Rect, size float64) scene.Rect {
	r.Left += size
	return rect(r.Left-size, r.Top, size, height(*r))
}

func cutRight(r *scene.Rect, size float64) scene.Rect {
	r.Right -= size
	return rect(r.Right, r.Top, size, height(*r))
}

// fraction tells how far v is from low to high, within 0 and 1.
func fraction(v, low, high float64) float64 {
	if f := (v - low) / (high - low); f > 0 {
		return min(f, 1)
	}
	return 0
}
