//go:build glfw && cgo

package window

import (
	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/avid/avid/internal/ui/desk"
)

var keys = map[glfw.Key]desk.Key{
	glfw.KeyLeft: desk.Left, glfw.KeyRight: desk.Right, glfw.KeyUp: desk.Up, glfw.KeyDown: desk.Down,
	glfw.KeyTab: desk.Tab, glfw.KeyEnter: desk.Enter, glfw.KeyKPEnter: desk.Enter,
	glfw.KeyEscape: desk.Escape, glfw.KeyBackspace: desk.Backspace,
}

// listen passes the window's input to the desk.
func (f *front) listen() {
	f.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) { f.desk.Move(x/f.unit, y/f.unit) })
	f.SetCursorEnterCallback(func(_ *glfw.Window, entered bool) {
		if !entered {
			f.desk.Leave()
		}
	})
	f.SetMouseButtonCallback(func(_ *glfw.Window, button glfw.MouseButton, action glfw.Action, held glfw.ModifierKey) {
		if action == glfw.Press {
			f.desk.Press(button != glfw.MouseButtonLeft || held&glfw.ModShift != 0)
		} else {
			f.desk.Release()
		}
	})
	f.SetScrollCallback(func(_ *glfw.Window, _, notches float64) { f.desk.Wheel(notches) })
	f.SetCharCallback(func(_ *glfw.Window, r rune) { f.desk.Type(r) })
	f.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, _ int, action glfw.Action, held glfw.ModifierKey) {
		switch k, known := keys[key]; {
		case action == glfw.Release:
		case known:
			f.desk.Key(k, held&glfw.ModShift != 0)
		case key == glfw.KeyW && (held == glfw.ModControl || held == glfw.ModSuper):
			f.SetShouldClose(true)
		}
	})
}
