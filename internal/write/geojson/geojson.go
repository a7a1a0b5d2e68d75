// Package geojson streams contour lines and bands as one FeatureCollection (RFC 7946).
//
// Coordinates are the data's own, with as many digits as it takes to read back the same float64.
// Each feature is on a line of its own, and has the property "object".
package geojson

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"sort"
	"strconv"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface/contour"
)

// Writer writes features as they come. After an error, its output is not valid.
type Writer struct {
	out     *bufio.Writer
	started bool
	buffers [8][]byte // of the chunks being formatted
}

// NewWriter starts a collection. Close ends it.
func NewWriter(w io.Writer) *Writer {
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(`{"type":"FeatureCollection","features":[`) // it only fills the buffer
	return &Writer{out: out}
}

// Close ends the collection. It does not close the underlying writer.
func (w *Writer) Close() error {
	if _, err := w.out.WriteString("\n]}\n"); err != nil {
		return err
	}
	return w.out.Flush()
}

// Lines writes each line as a LineString with the property "level".
func (w *Writer) Lines(ctx context.Context, object string, lines contour.Lines) error {
	head := featureHead(object, `"level":`+limit(lines.Level), "LineString")
	return w.write(ctx, object, lines.Paths, func(text []byte, p int) []byte {
		return append(appendPath(append(text, head...), lines.Path(p), false), "}}"...)
	})
}

// Band writes a band, unless it is empty, as a MultiPolygon with the properties "lower" and "upper",
// which are null at an open end. Outer rings run anticlockwise and holes clockwise, even where a
// curvilinear grid folds over.
func (w *Writer) Band(ctx context.Context, object string, band contour.Band) error {
	head := featureHead(object, `"lower":`+limit(band.Lower)+`,"upper":`+limit(band.Upper), "MultiPolygon")
	return w.write(ctx, object, band.Paths, func(text []byte, r int) []byte {
		outer := band.Polygons[sort.SearchInts(band.Polygons, r)] == r
		switch {
		case r == 0:
			text = append(append(text, head...), "[["...)
		case outer:
			text = append(text, "],["...)
		default:
			text = append(text, ',')
		}
		area := signedArea(band.Path(r))
		text = appendPath(text, band.Path(r), area != 0 && (area > 0) != outer)
		if r == band.Len()-1 {
			text = append(text, "]]}}"...)
		}
		return text
	})
}

// featureHead is the text of a feature up to its coordinates, after a comma.
func featureHead(object, properties, geometry string) string {
	name, _ := json.Marshal(object) // no string fails
	return fmt.Sprintf(",\n"+`{"type":"Feature","properties":{"object":%s,%s},"geometry":{"type":%q,"coordinates":`, name, properties, geometry)
}

func limit(v float64) string {
	if !finite(v) {
		return "null"
	}
	return string(appendNumber(nil, v))
}

func finite(v float64) bool { return v-v == 0 }

// write formats chunks of paths in parallel, as finding the digits is nearly all of the work.
func (w *Writer) write(ctx context.Context, object string, paths contour.Paths, format func(text []byte, p int) []byte) error {
	const chunkPoints = 4096
	for _, v := range paths.XY {
		if !finite(v) {
			return fmt.Errorf("a contour of %q has the coordinate %g, which GeoJSON cannot hold", object, v)
		}
	}
	chunks := (len(paths.XY)/2 + chunkPoints - 1) / chunkPoints
	firstPath := func(chunk int) int { return min(sort.SearchInts(paths.Starts, chunk*chunkPoints), paths.Len()) }
	produce := func(chunk int) ([]byte, error) {
		buffer := &w.buffers[chunk%len(w.buffers)]
		text := (*buffer)[:0]
		for p, end := firstPath(chunk), firstPath(chunk+1); p < end; p++ {
			text = format(text, p)
		}
		*buffer = text
		return text, nil
	}
	return stream.Ordered(ctx, chunks, len(w.buffers), produce, func(_ int, text []byte) error {
		if !w.started {
			text = text[1:]
			w.started = true // no comma goes before the first feature
		}
		_, err := w.out.Write(text)
		return err
	})
}

func appendPath(text []byte, xy []float64, backward bool) []byte {
	k, step := 0, 2
	if backward {
		k, step = len(xy)-2, -2
	}
	for separator := byte('['); 0 <= k && k < len(xy); k, separator = k+step, ',' {
		text = appendNumber(append(text, separator, '['), xy[k])
		text = append(appendNumber(append(text, ','), xy[k+1]), ']')
	}
	return append(text, ']')
}

func appendNumber(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case size < 1<<53 && v == math.Trunc(v): // on a grid of indices, half of all numbers
		return strconv.AppendInt(text, int64(v), 10)
	case size < 1e-6 || size >= 1<<53:
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}

// signedArea is twice a ring's area, and positive if it runs anticlockwise. Measuring from the first
// point keeps the digits of a small ring that lies far from the origin.
func signedArea(xy []float64) (sum float64) {
	for k := 2; k+2 < len(xy); k += 2 {
		sum += (xy[k]-xy[0])*(xy[k+3]-xy[1]) - (xy[k+2]-xy[0])*(xy[k+1]-xy[1])
	}
	return sum
}
