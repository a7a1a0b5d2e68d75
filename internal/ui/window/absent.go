//go:build !glfw || !cgo

package window

import (
	"context"

	"github.com/avid/avid/internal/ui/viewer"
)

// run has no window to open.
func run(context.Context, *viewer.Source) error {
	return unavailable("this program was not built with cgo and -tags glfw")
}
