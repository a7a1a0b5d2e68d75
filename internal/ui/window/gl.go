//go:build glfw && cgo

package window

/*
#ifdef _WIN32
#define GLCALL __stdcall
#else
#define GLCALL
#endif

#ifdef __APPLE__
#include <pthread.h>
static int may_open_windows(void) { return pthread_main_np(); }
#else
static int may_open_windows(void) { return 1; }
#endif

typedef struct { void *viewport, *window_pos, *pixel_zoom, *draw_pixels; } gl_calls;

// The rows run down from the top left corner of the framebuffer.
static void blit(gl_calls gl, int frame_width, int frame_height, int width, int height, const void *pixels) {
	enum { RGBA = 0x1908, UNSIGNED_BYTE = 0x1401 };
	((void (GLCALL *)(int, int, int, int))gl.viewport)(0, 0, frame_width, frame_height);
	((void (GLCALL *)(int, int))gl.window_pos)(0, frame_height);
	((void (GLCALL *)(float, float))gl.pixel_zoom)(1, -1);
	((void (GLCALL *)(int, int, unsigned, unsigned, const void *))gl.draw_pixels)(width, height, RGBA, UNSIGNED_BYTE, pixels);
}
*/
import "C"

import (
	"image"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// mayOpenWindows reports whether the system lets this thread do so.
func mayOpenWindows() bool { return C.may_open_windows() != 0 }

// gl has the four calls of OpenGL 1.4 that copy an image to the screen.
type gl struct{ calls C.gl_calls }

// loadGL finds them in the current context.
func loadGL() (g gl, ok bool) {
	ok = true
	find := func(name string) unsafe.Pointer {
		address := glfw.GetProcAddress(name)
		ok = ok && address != nil
		return address
	}
	g.calls = C.gl_calls{viewport: find("glViewport"), window_pos: find("glWindowPos2i"), pixel_zoom: find("glPixelZoom"), draw_pixels: find("glDrawPixels")}
	return g, ok
}

// blit copies an image whose rows have no padding.
func (g gl) blit(frame image.Point, p *image.RGBA) {
	C.blit(g.calls, C.int(frame.X), C.int(frame.Y), C.int(p.Rect.Dx()), C.int(p.Rect.Dy()), unsafe.Pointer(&p.Pix[0]))
}
