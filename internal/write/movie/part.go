package movie

// A part of a GIF or an APNG is its stretch of the file, so joining is copying. H.264 cannot be cut like
// that: a part of an MP4 keeps its frames without loss, and ffmpeg sees them all when they are joined.

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"sync"

	"github.com/klauspost/compress/gzip"

	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/write/mp4"
)

// leader comes before the first frame of a reel.
type leader struct {
	Width, Height int32
	Rate          float64
	Background    color.NRGBA
}

// reel writes each frame as a gzip member. Members end to end read as one stream.
type reel struct {
	io.Writer
	leader leader
}

var compressors = sync.Pool{New: func() any { return gzip.NewWriter(nil) }}

func (r *reel) Encode(_ context.Context, buffer []byte, i int, frame, _ *image.RGBA) ([]byte, error) {
	out := bytes.NewBuffer(buffer)
	z := compressors.Get().(*gzip.Writer)
	defer compressors.Put(z)
	z.Reset(out)
	if i == 0 {
		if err := binary.Write(z, binary.LittleEndian, r.leader); err != nil {
			return nil, err
		}
	}
	_, err := z.Write(frame.Pix)
	err = errors.Join(err, z.Close())
	return out.Bytes(), err
}

func (*reel) Close() error { return nil }

// Join writes the whole animation, from all its parts read end to end.
func Join(ctx context.Context, w io.Writer, format Format, parts io.Reader) error {
	if format != MP4 {
		_, err := io.Copy(w, parts)
		return err
	}
	frames, l, err := openReel(parts)
	if err != nil {
		return fmt.Errorf("reading the first part of the video: %w", err)
	}
	video, err := mp4.Start(ctx, w, image.Pt(int(l.Width), int(l.Height)), l.Rate, l.Background)
	if err != nil {
		return err
	}
	defer video.Discard()
	if _, err := io.Copy(video, frames); err != nil {
		return err
	}
	return video.Close()
}

func openReel(parts io.Reader) (frames io.Reader, l leader, err error) {
	frames, err = gzip.NewReader(parts)
	if err == nil {
		err = binary.Read(frames, binary.LittleEndian, &l)
	}
	if err == nil {
		_, err = raster.Size(&scene.Scene{Width: int(l.Width), Height: int(l.Height)}, 1)
	}
	return frames, l, err
}
