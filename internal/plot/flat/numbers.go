package flat

import (
	"math"
	"strings"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/transforms"
)

type reading struct{ caption, value string }

// readingHeight is the most that a reading takes, in points.
const readingHeight = 110

// NumbersHeight is the height that a frame without axes has use for.
func NumbersHeight(e *encode.Encoding) (height float64) {
	for _, s := range e.Series {
		height += readingHeight * float64(max(len(s.Atoms), 1))
	}
	return max(height, readingHeight)
}

// Numbers draws a frame that has no axes: each of its values in large type, under its caption.
func Numbers(frame *transforms.Frame, e *encode.Encoding, area scene.Rect) ([]scene.Item, error) {
	readings, err := read(frame, e)
	if err != nil {
		return nil, err
	}
	width, height := area.Right-area.Left, area.Bottom-area.Top
	columns := int(math.Ceil(float64(len(readings)) / max(1, math.Floor(height/(readingHeight-20)))))
	rows := (len(readings) + columns - 1) / columns
	cellWidth, cellHeight := width/float64(columns), min(height/float64(rows), readingHeight)
	large := scene.Font{Size: max(6, math.Floor(min(56, cellHeight*0.45, cellWidth/9))), Bold: true}
	top := (area.Top + area.Bottom - cellHeight*float64(rows)) / 2
	var all []scene.Item
	for i, r := range readings {
		x := area.Left + cellWidth*(float64(i%columns)+0.5)
		y := top + cellHeight*(float64(i/columns)+0.5) - font.CapHeight(large)/2 + 10
		all = append(all,
			&scene.Text{
				Text: typeset.ShortenCaption(r.caption, typeset.Caption, cellWidth-12), Font: typeset.Caption, Color: e.Theme.Muted,
				At: typeset.At(x, y-large.Size/4), AlignX: 0.5, AlignY: 1,
			},
			&scene.Text{Text: typeset.Shorten(r.value, large, cellWidth-12), Font: large, Color: e.Theme.Ink, At: typeset.At(x, y), AlignX: 0.5})
	}
	return all, nil
}

func read(frame *transforms.Frame, e *encode.Encoding) ([]reading, error) {
	var readings []reading
	for _, l := range frame.Layers {
		before := len(readings)
		for _, c := range e.Channels {
			var parts []string
			for _, v := range encode.Components(l, c) {
				column, err := l.Load(v)
				if err != nil {
					return nil, err
				}
				for _, value := range column.Floats() {
					parts = append(parts, written(c, value))
				}
			}
			r := reading{c.Caption, strings.Join(parts, ", ")}
			if len(frame.Layers) > 1 && !strings.HasPrefix(c.Caption, l.Object) {
				r.caption = l.Object + ": " + r.caption
			}
			if parts != nil {
				readings = append(readings, r)
			}
		}
		if len(readings) == before {
			readings = append(readings, reading{l.Object, "present"})
		}
	}
	if readings != nil {
		return readings, nil
	}
	for _, c := range e.Channels {
		readings = append(readings, reading{c.Caption, "missing"})
	}
	if readings == nil {
		readings = []reading{{value: "missing"}}
	}
	return readings, nil
}

func written(c *encode.Channel, v float64) string {
	switch {
	case c.Scale.Kind == scale.Date || c.Labels != nil:
		return c.Text(v)
	case v == math.Trunc(v):
		return scale.Digits(v, 12)
	}
	return scale.Digits(v, 6)
}
