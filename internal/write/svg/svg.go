// Package svg writes a scene as SVG, with real text and vector lines and marks. Dense grids and meshes,
// and 3-D views, are embedded as pictures.
package svg

import (
	"bufio"
	"context"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

// Write encodes a scene. Embedded pictures have scale pixels to a point, or two if that is more.
func Write(ctx context.Context, w io.Writer, s *scene.Scene, scale float64) error {
	if _, err := raster.Size(s, scale); err != nil {
		return err
	}
	if _, err := raster.Size(s, 2); err == nil {
		scale = max(scale, 2)
	}
	d := &document{ctx: ctx, out: bufio.NewWriter(w), scene: s, density: scale, clips: map[string]bool{}}
	d.printf(`<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="%s" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round">`+"\n", s.Width, s.Height, font.Family)
	if s.Title != "" {
		d.printf("<title>%s</title>\n", escape(s.Title))
	}
	if s.Background.A > 0 {
		d.printf(`<rect width="%d" height="%d"%s/>`+"\n", s.Width, s.Height, paint("fill", s.Background))
	}
	if err := d.items(s.Items, scene.Rect{Right: float64(s.Width), Bottom: float64(s.Height)}); err != nil {
		return err
	}
	d.printf("</svg>\n")
	return d.out.Flush()
}

// document is an SVG file being written.
type document struct {
	ctx     context.Context
	out     *bufio.Writer // keeps its first error for Flush
	scene   *scene.Scene
	density float64
	clips   map[string]bool // those defined so far
	spare   *image.RGBA
}

func (d *document) printf(format string, args ...any) { _, _ = fmt.Fprintf(d.out, format, args...) }

// items writes items that show only within view.
func (d *document) items(items []scene.Item, view scene.Rect) error {
	for len(items) > 0 {
		n := max(scene.Tiling(items), 1)
		for _, item := range items[:n] {
			if err := d.item(item, view, n > 1); err != nil {
				return err
			}
		}
		items = items[n:]
	}
	return nil
}

func (d *document) item(item scene.Item, view scene.Rect, tiled bool) error {
	if err := d.ctx.Err(); err != nil {
		return err
	}
	if !suitsVectors(item) {
		return d.embed(item, view)
	}
	switch item := item.(type) {
	case *scene.Group:
		return d.group(item, view)
	case *scene.Path:
		d.path(item, view, tiled)
	case *scene.Marks:
		d.marks(item, view)
	case *scene.Text:
		d.text(item)
	case *scene.Cells:
		d.cells(item, view)
	case *scene.Triangles:
		d.triangles(item, view)
	}
	return nil
}

func (d *document) group(g *scene.Group, view scene.Rect) error {
	view, visible := intersect(g.Clip, view)
	if !visible {
		return nil
	}
	// A clip is named for its place, so that names cannot clash when several pictures share a page.
	id := "clip-" + strings.Join([]string{number(view.Left), number(view.Top), number(view.Right), number(view.Bottom)}, "-")
	if !d.clips[id] {
		d.clips[id] = true
		d.printf(`<clipPath id="%s"><rect%s/></clipPath>`+"\n", id, place(view))
	}
	d.printf(`<g clip-path="url(#%s)">`+"\n", id)
	err := d.items(g.Items, view)
	d.printf("</g>\n")
	return err
}

func (d *document) text(t *scene.Text) {
	width := font.Width(t.Text, t.Font)
	dx, dy := font.Origin(t, width)
	if sum := dx + dy + t.Angle; !t.At.Finite() || t.Font.Size <= 0 || sum-sum != 0 {
		return
	}
	// Anchoring keeps it aligned in a viewer that has none of the typefaces.
	anchor := ""
	switch t.AlignX {
	case 0.5:
		dx = 0
		anchor = ` text-anchor="middle"`
	case 1:
		dx = 0
		anchor = ` text-anchor="end"`
	}
	x, y := float64(t.At.X), float64(t.At.Y)
	attributes := fmt.Sprintf(` x="%s" y="%s" font-size="%s"%s`, number(x+dx), number(y+dy), number(t.Font.Size), anchor)
	if t.Font.Bold {
		attributes += ` font-weight="bold"`
	}
	if t.Angle != 0 {
		attributes += fmt.Sprintf(` transform="rotate(%s %s %s)"`, number(-t.Angle), number(x), number(y))
	}
	content := escape(t.Text)
	if strings.Contains(" "+content+" ", "  ") {
		attributes += ` xml:space="preserve"`
	}
	if t.Halo.A > 0 { // an element of its own, since not every editor can paint a stroke first
		d.printf(`<text%s fill="none"%s aria-hidden="true">%s</text>`+"\n", attributes, stroke(t.Halo, 2*font.HaloWidth(t.Font)), content)
	}
	d.printf("<text%s%s>%s</text>\n", attributes, paint("fill", t.Color), content)
}

// escape makes any string legal as the content of an element. Control codes become spaces, as when drawn.
func escape(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder cannot fail
	return b.String()
}

// intersect gives the part of r that is in view, if there is any. The sides of r may be in either order.
func intersect(r, view scene.Rect) (scene.Rect, bool) {
	r = scene.Rect{
		Left: max(min(r.Left, r.Right), view.Left), Right: min(max(r.Left, r.Right), view.Right),
		Top: max(min(r.Top, r.Bottom), view.Top), Bottom: min(max(r.Top, r.Bottom), view.Bottom),
	}
	return r, r.Left < r.Right && r.Top < r.Bottom
}

func grow(r scene.Rect, margin float64) scene.Rect {
	return scene.Rect{Left: r.Left - margin, Top: r.Top - margin, Right: r.Right + margin, Bottom: r.Bottom + margin}
}

// hundredths rounds a length to what the file keeps of it. Adding zero drops the sign of a negative zero.
func hundredths(v float64) float64 { return math.Round(v*100)/100 + 0 }

func number(v float64) string { return strconv.FormatFloat(hundredths(v), 'f', -1, 64) }

// The functions below give attributes, each after a space.

func place(r scene.Rect) string {
	return fmt.Sprintf(` x="%s" y="%s" width="%s" height="%s"`, number(r.Left), number(r.Top),
		number(hundredths(r.Right)-hundredths(r.Left)), number(hundredths(r.Bottom)-hundredths(r.Top)))
}

func paint(property string, c color.NRGBA) string {
	if c.A == 0 {
		return fmt.Sprintf(` %s="none"`, property)
	}
	attributes := fmt.Sprintf(` %s="#%02x%02x%02x"`, property, c.R, c.G, c.B)
	if c.A < 255 {
		attributes += fmt.Sprintf(` %s-opacity="%.3g"`, property, float64(c.A)/255)
	}
	return attributes
}

func stroke(c color.NRGBA, width float64) string {
	return fmt.Sprintf(`%s stroke-width="%s"`, paint("stroke", c), number(width))
}
