package desk

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/avid/avid/internal/base/atomicfile"
)

// message tells how something that the user asked for has gone.
type message struct {
	text   string
	failed bool
}

// saver writes files in the background.
type saver struct {
	folder string
	wake   func()
	work   sync.WaitGroup
	naming sync.Mutex
	news   atomic.Pointer[message]
}

// save writes the present state as "png", "svg" or "yaml".
func (d *Desk) save(format string) {
	d.message = message{text: "Saving…"}
	d.saver.work.Go(func() {
		var path string
		content, err := contentOf(context.Background(), d.viewer, format)
		if err == nil {
			path, err = d.saver.writeNew(format, content)
		}
		if err != nil {
			d.saver.news.Store(&message{"Nothing was saved: " + err.Error(), true})
		} else {
			d.saver.news.Store(&message{text: "Saved " + path})
		}
		d.saver.wake()
	})
}

func contentOf(ctx context.Context, v Viewer, format string) ([]byte, error) {
	write := v.WritePNG
	switch format {
	case "yaml":
		return v.YAML(ctx)
	case "svg":
		write = v.WriteSVG
	}
	var content bytes.Buffer
	err := write(ctx, &content)
	return content.Bytes(), err
}

// writeNew writes avid-1.png or the like, under the first number that is free, and gives its full path.
func (s *saver) writeNew(extension string, content []byte) (string, error) {
	s.naming.Lock()
	defer s.naming.Unlock()
	for n := 1; ; n++ {
		path, err := filepath.Abs(filepath.Join(s.folder, fmt.Sprintf("avid-%d.%s", n, extension)))
		if err != nil {
			return "", err
		}
		if _, err := os.Lstat(path); err != nil {
			return path, atomicfile.Write(context.Background(), path, func(w io.Writer) error { _, err := w.Write(content); return err })
		}
	}
}
