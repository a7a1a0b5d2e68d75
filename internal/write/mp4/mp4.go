// Package mp4 writes H.264 video through the program ffmpeg.
//
// No shell is involved, and ffmpeg's arguments hold only numbers and a temporary name of our own.
package mp4

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/avid/avid/internal/base/diag"
)

// Video is a running ffmpeg.
type Video struct {
	ctx     context.Context
	out     io.Writer
	folder  string // ffmpeg must seek in its output, so that goes here first
	command *exec.Cmd
	input   io.WriteCloser
	log     bytes.Buffer
}

// Start begins a video of opaque frames, which Close copies to out. H.264 needs even sides, so an odd
// one gains a line of the background. Call Discard when done, whatever happened.
func Start(ctx context.Context, out io.Writer, size image.Point, rate float64, background color.NRGBA) (*Video, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return nil, diag.Errorf(diag.Pos{}, "MP4 needs the program ffmpeg, which is not on PATH").
			Fix("install ffmpeg, or write a .gif or .apng instead")
	}
	v := &Video{ctx: ctx, out: out}
	v.folder, err = os.MkdirTemp("", "avid-")
	if err != nil {
		return nil, fmt.Errorf("making room for ffmpeg's output: %w", err)
	}
	v.command = exec.CommandContext(ctx, program, arguments(size, rate, background, v.path())...)
	v.command.Stderr = &v.log
	v.input, err = v.command.StdinPipe()
	if err == nil {
		err = v.command.Start()
	}
	if err != nil {
		v.Discard()
		return nil, fmt.Errorf("starting ffmpeg: %w", err)
	}
	return v, nil
}

func (v *Video) path() string { return filepath.Join(v.folder, "video.mp4") }

func arguments(size image.Point, rate float64, background color.NRGBA, path string) []string {
	pad := fmt.Sprintf("pad=%d:%d:color=0x%02x%02x%02x", size.X+size.X%2, size.Y+size.Y%2, background.R, background.G, background.B)
	return []string{
		"-hide_banner", "-loglevel", "error",
		"-f", "rawvideo", "-pixel_format", "rgb0", "-video_size", fmt.Sprintf("%dx%d", size.X, size.Y),
		"-framerate", fmt.Sprint(rate), "-i", "pipe:0",
		// Players guess at colours that are not labelled, and shift them.
		"-vf", pad + ",scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p",
		"-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1", "-color_range", "tv",
		// The encoder's output depends on its number of threads, so that is fixed.
		"-c:v", "libx264", "-preset", "veryfast", "-crf", "16", "-threads", "4",
		"-movflags", "+faststart", "-f", "mp4", "file:" + path,
	}
}

// Encode gives a frame as ffmpeg takes it, which is the image's own memory.
func (v *Video) Encode(_ context.Context, _ []byte, _ int, frame, _ *image.RGBA) ([]byte, error) {
	return frame.Pix, nil
}

// Write takes the encoded frames, in order.
func (v *Video) Write(frame []byte) (int, error) {
	n, err := v.input.Write(frame)
	if err != nil {
		if cause := v.wait(); cause != nil {
			return n, cause
		}
		return n, fmt.Errorf("ffmpeg stopped before the last frame: %w", err)
	}
	return n, nil
}

// Close finishes the video and writes it out.
func (v *Video) Close() error {
	if err := v.wait(); err != nil {
		return err
	}
	file, err := os.Open(v.path())
	if err != nil {
		return fmt.Errorf("ffmpeg wrote no video: %w", err)
	}
	_, err = io.Copy(v.out, file)
	return errors.Join(err, file.Close())
}

// wait lets ffmpeg end, and reports a failure in its own last words.
func (v *Video) wait() error {
	_ = v.input.Close() // the exit status tells more
	err := v.command.Wait()
	if err == nil || v.ctx.Err() != nil {
		return v.ctx.Err()
	}
	lines := strings.Split(strings.TrimSpace(v.log.String()), "\n")
	return diag.Errorf(diag.Pos{}, "ffmpeg failed (%v): %s", err, strings.Join(lines[max(len(lines)-5, 0):], "\n    ")).
		Fix("MP4 needs an ffmpeg with the libx264 encoder; .gif and .apng need no other program")
}

// Discard stops ffmpeg if it is still running, and removes its files.
func (v *Video) Discard() {
	if v.command.Process != nil && v.command.ProcessState == nil {
		_ = v.command.Process.Kill()
		_ = v.wait()
	}
	_ = os.RemoveAll(v.folder) // nothing more could be done about it
}
