package viewer

import (
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/write/png"
	"github.com/avid/avid/internal/write/svg"
)

// withShown waits for the events so far to be drawn, and uses the last good picture's plan and state.
func (v *Viewer) withShown(ctx context.Context, use func(*shown) error) error {
	// Data that never stops changing never settles, so the wait is for what was sent before now.
	wait, cancel := context.WithTimeout(ctx, 4*patience)
	defer cancel()
	_, _ = v.Settled(wait) // a closed viewer and an ended context are reported below
	var last *shown
	u, err := v.await(ctx, func() bool {
		last = v.shown
		if last != nil {
			last.plan.edition.hold()
		}
		return last != nil || v.settled
	})
	switch {
	case err != nil:
		return err
	case last == nil:
		return errors.New("there is no picture to save: " + u.Mistake)
	}
	defer last.plan.edition.release()
	return use(last)
}

// WritePNG writes the picture in full quality, without any highlight.
func (v *Viewer) WritePNG(ctx context.Context, w io.Writer) error {
	return v.withShown(ctx, func(last *shown) error {
		drawing, err := last.plan.Draw(ctx, last.state)
		if err != nil {
			return err
		}
		picture, err := drawing.Image(ctx)
		if err != nil {
			return err
		}
		return png.Write(ctx, w, picture, last.state.Scale)
	})
}

// WriteSVG writes the picture as vectors.
func (v *Viewer) WriteSVG(ctx context.Context, w io.Writer) error {
	return v.withShown(ctx, func(last *shown) error {
		picture, err := last.plan.Draw(ctx, last.state)
		if err != nil {
			return err
		}
		return svg.Write(ctx, w, sealed.Open(picture), last.state.Scale)
	})
}

// YAML gives a mapping that renders as the picture. Its paths are absolute, so it may be saved anywhere.
func (v *Viewer) YAML(ctx context.Context) (text []byte, err error) {
	err = v.withShown(ctx, func(last *shown) (err error) {
		m := last.plan.mapping.Clone()
		last.plan.Record(last.state, m)
		for i := 0; i < len(m.Data) && err == nil; i++ {
			m.Data[i], err = filepath.Abs(m.Data[i])
		}
		text = m.YAML()
		return err
	})
	return text, err
}
