// Package window shows a viewer in a window of the desktop. It only passes input to package desk and puts
// that package's image on the screen. It needs cgo and the build tag glfw; without them, the page stands in.
package window

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/avid/avid/internal/ui/browser"
	"github.com/avid/avid/internal/ui/server"
	"github.com/avid/avid/internal/ui/viewer"
)

// unavailable is the reason why no window can be opened.
type unavailable string

func (u unavailable) Error() string { return "there is no window, since " + string(u) }

// Show shows a source in a window, until that is closed or ctx ends. If there can be no window, it serves the
// page until ctx ends: it writes why to messages and the page's URL to address, and tries the user's browser.
func Show(ctx context.Context, source *viewer.Source, address, messages io.Writer) error {
	err := run(ctx, source)
	why, absent := errors.AsType[unavailable](err)
	if !absent {
		return err
	}
	var tab browser.Tab
	defer tab.Tidy()
	return server.Serve(ctx, source, server.Options{Ready: func(url string) {
		// The page is there even if these cannot be written.
		_, _ = fmt.Fprintf(messages, "avid: %v; serving the page instead, until Ctrl-C\n", why)
		_, _ = fmt.Fprintln(address, url)
		tab.Open(url, messages)
	}})
}
