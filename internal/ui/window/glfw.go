//go:build glfw && cgo

package window

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"os"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/avid/avid/internal/ui/desk"
	"github.com/avid/avid/internal/ui/viewer"
)

// macOS gives windows to the main thread alone, and only a lock taken this early keeps main on it.
func init() { runtime.LockOSThread() }

// inUse is held while GLFW, which has one state for the whole process, is initialised.
var inUse sync.Mutex

// front is an open window.
type front struct {
	*glfw.Window
	gl   gl
	desk *desk.Desk

	frame image.Point // in pixels
	scale float64     // pixels to a point
	unit  float64     // screen coordinates to a point
	title string
}

// run shows a source in a window with room for its picture, until that is closed or ctx ends. If there can
// be no window, the error is an unavailable.
func run(ctx context.Context, source *viewer.Source) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if !inUse.TryLock() {
		return unavailable("the program has one open already")
	}
	defer inUse.Unlock()
	if err := start(); err != nil {
		return err
	}
	defer glfw.Terminate()
	picture := source.Picture()
	f, err := open(desk.Around(cmp.Or(picture.Width, 800), cmp.Or(picture.Height, 600)))
	if err != nil {
		return err
	}
	defer f.Destroy()
	v := viewer.New(source)
	defer v.Close()
	f.desk = desk.New(v, ".", glfw.PostEmptyEvent)
	defer f.desk.Close()
	return f.loop(ctx, v)
}

// start initialises GLFW.
func start() (err error) {
	if !mayOpenWindows() {
		return unavailable("on macOS only the goroutine of main can open one")
	}
	if runtime.GOOS != "darwin" && runtime.GOOS != "windows" && os.Getenv("DISPLAY") == "" {
		return unavailable("DISPLAY is not set")
	}
	// The binding only logs a failure to reach the display, and panics at the next call.
	defer func() {
		if recover() != nil {
			err = unavailable("the display does not answer")
		}
	}()
	if err := glfw.Init(); err != nil {
		return unavailable("GLFW cannot start: " + err.Error())
	}
	glfw.GetTime()
	return nil
}

// open makes a window of a size in points, or as much of that as the screen has.
func open(width, height int) (*front, error) {
	if monitor := glfw.GetPrimaryMonitor(); monitor != nil {
		_, _, wide, tall := monitor.GetWorkarea()
		if density, _ := monitor.GetContentScale(); runtime.GOOS != "darwin" && density > 0 { // elsewhere the area is in pixels
			wide, tall = int(float32(wide)/density), int(float32(tall)/density)
		}
		width, height = max(desk.LeastWidth, min(width, wide)), max(desk.LeastHeight, min(height, tall))
	}
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
	glfw.WindowHint(glfw.ContextVersionMinor, 4)
	glfw.WindowHintString(glfw.X11ClassName, "avid")
	glfw.WindowHintString(glfw.X11InstanceName, "avid")
	w, err := create(width, height)
	if err != nil {
		return nil, unavailable("the display has no OpenGL: " + err.Error())
	}
	w.MakeContextCurrent()
	calls, ok := loadGL()
	if !ok {
		return nil, unavailable("the display's OpenGL is older than 1.4")
	}
	return &front{Window: w, gl: calls, unit: 1}, nil
}

// create turns each way in which the binding reports a failure into an error.
func create(width, height int) (w *glfw.Window, err error) {
	defer func() {
		if cause := recover(); w == nil && err == nil {
			err = fmt.Errorf("%v", cmp.Or(cause, any("it refused the window")))
		}
	}()
	return glfw.CreateWindow(width, height, "avid", nil, nil)
}

// loop draws whatever has changed, then sleeps until there is input or an update.
func (f *front) loop(ctx context.Context, v *viewer.Viewer) error {
	ctx, stop := context.WithCancel(ctx)
	var latest atomic.Pointer[viewer.Update]
	var listening sync.WaitGroup
	defer listening.Wait()
	defer stop()
	listening.Go(func() {
		defer glfw.PostEmptyEvent()
		defer stop()
		for u, err := v.Next(ctx, 0); err == nil; u, err = v.Next(ctx, u.Serial) {
			latest.Store(u)
			glfw.PostEmptyEvent()
		}
	})

	var err error
	// Some systems stay inside WaitEvents while a window is resized, and ask for pictures from there.
	f.SetRefreshCallback(func(*glfw.Window) { err = cmp.Or(err, f.paint(ctx, latest.Swap(nil), true)) })
	f.listen()
	for err = f.paint(ctx, nil, true); err == nil && ctx.Err() == nil && !f.ShouldClose() && !f.desk.Closing(); {
		glfw.WaitEvents()
		err = cmp.Or(err, f.paint(ctx, latest.Swap(nil), false))
	}
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// paint shows the desk, with an update unless that is nil, if it has changed or the screen has lost it.
func (f *front) paint(ctx context.Context, u *viewer.Update, lost bool) error {
	if u != nil {
		f.desk.Show(*u)
	}
	if !f.measure() {
		return nil
	}
	picture, changed, err := f.desk.Draw(ctx)
	if err != nil || !changed && !lost {
		return err
	}
	f.gl.blit(f.frame, picture)
	f.SwapBuffers()
	if title := f.desk.Title(); title != f.title {
		f.title = title
		f.SetTitle(title)
	}
	return nil
}

// measure tells the desk of a new size or density, and reports whether the window has any pixels.
func (f *front) measure() bool {
	frame := image.Pt(f.GetFramebufferSize())
	if frame.X <= 0 || frame.Y <= 0 {
		return false
	}
	density, _ := f.GetContentScale()
	scale := max(1, float64(density))
	if frame == f.frame && scale == f.scale {
		return true
	}
	f.desk.Resize(frame.X, frame.Y, scale)
	wide, _ := f.GetSize()
	f.unit = scale * float64(wide) / float64(frame.X)
	rescaled := scale != f.scale
	f.frame = frame
	f.scale = scale
	if rescaled {
		f.SetSizeLimits(int(desk.LeastWidth*f.unit), int(desk.LeastHeight*f.unit), glfw.DontCare, glfw.DontCare)
	}
	return true
}
