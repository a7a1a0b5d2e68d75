package html

import (
	"bytes"
	"context"
	"fmt"
	"hash/crc32"
	"image/color"
	"image/jpeg"
	"slices"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/write/png"
	"github.com/avid/avid/internal/write/svg"
)

// frame describes one state. If it has worlds, a browser with WebGL draws them between Under and Over,
// and any other shows Picture.
type frame struct {
	Picture *picture `json:"picture"`
	Under   *picture `json:"under"`
	Over    *picture `json:"over"`
	Worlds  []world  `json:"worlds"`
	Panels  []panel  `json:"panels"`
	Regions name     `json:"regions,omitempty"`
}

// picture is a file in pieces.
type picture struct {
	Type   string `json:"type"`
	Pieces []name `json:"pieces"`
}

func (f *file) frame(ctx context.Context, i int, s *store) (*parcel, error) {
	state := f.state(i)
	p := &parcel{store: s}
	drawn, err := f.display.Draw(ctx, state)
	if err != nil {
		return nil, err
	}
	whole := sealed.Open(drawn)
	described := frame{Regions: p.regions(whole)}
	worlds := turnable(whole, 1)
	store := p.picture // the page cannot mix volumes
	p.voxels = mostVoxels / f.count / max(volumesIn(worlds...), 1)
	if p.voxels < fewestVoxels {
		worlds = turnable(whole, 0)
	}
	if worlds != nil {
		store = p.standIn
	}
	described.Picture, err = store(ctx, whole, state.Scale)
	if err != nil {
		return nil, err
	}
	if worlds != nil {
		under, over := around(whole, worlds)
		described.Under, err = p.picture(ctx, under, state.Scale)
		if err != nil {
			return nil, err
		}
		described.Over, err = p.picture(ctx, over, state.Scale)
		if err != nil {
			return nil, err
		}
		for _, w := range worlds {
			described.Worlds = append(described.Worlds, p.world(w))
		}
	}
	described.Panels, err = p.panels(ctx, f.display, state, worlds)
	if err != nil {
		return nil, err
	}
	p.root = p.json(described)
	return p, p.err
}

// around splits a scene at its last world, and leaves out all that moves with the camera.
func around(s *scene.Scene, worlds []*scene.World) (under, over *scene.Scene) {
	moving := map[scene.Item]bool{}
	for _, w := range worlds {
		moving[w] = true
		for _, item := range w.Box.Items {
			moving[item] = true
		}
	}
	still := func(items []scene.Item) []scene.Item {
		return slices.DeleteFunc(slices.Clone(items), func(item scene.Item) bool { return moving[item] })
	}
	last := slices.Index(s.Items, scene.Item(worlds[len(worlds)-1]))
	return &scene.Scene{Width: s.Width, Height: s.Height, Background: s.Background, Items: still(s.Items[:last])},
		&scene.Scene{Width: s.Width, Height: s.Height, Items: still(s.Items[last:])}
}

// picture stores a scene as SVG, which is sharp at any size; or as PNG, if a browser would be slow to draw it.
func (p *parcel) picture(ctx context.Context, s *scene.Scene, scale float64) (*picture, error) {
	const longestSVG = 1 << 20
	var text bytes.Buffer
	if err := svg.Write(ctx, &text, s, scale); err != nil {
		return nil, err
	}
	if text.Len() <= longestSVG {
		drawing := &picture{Type: "image/svg+xml"}
		for _, piece := range pieces(text.Bytes()) {
			drawing.Pieces = append(drawing.Pieces, p.bytes(piece))
		}
		return drawing, nil
	}
	if _, err := raster.Size(s, 2); err == nil {
		scale = max(scale, 2)
	}
	pixels, err := raster.Draw(ctx, s, scale)
	if err != nil {
		return nil, err
	}
	text.Reset()
	if err := png.Write(ctx, &text, pixels, scale); err != nil {
		return nil, err
	}
	return &picture{"image/png", []name{p.bytes(text.Bytes())}}, nil
}

// standIn stores the picture that few browsers will need, as a JPEG: a shaded surface in PNG outweighs its geometry.
func (p *parcel) standIn(ctx context.Context, s *scene.Scene, scale float64) (*picture, error) {
	pixels, err := raster.Draw(ctx, s, scale)
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, pixels, &jpeg.Options{Quality: 94}); err != nil {
		return nil, err
	}
	return &picture{"image/jpeg", []name{p.bytes(file.Bytes())}}, nil
}

// pieces cuts a text between lines, at places that follow from the lines themselves: so two texts that
// differ in a few lines have most of their pieces in common. A long line is a piece of its own.
func pieces(text []byte) (cut [][]byte) {
	const long, usual = 1024, 2048 // bytes
	start, end := 0, 0
	for line := range bytes.Lines(text) {
		if len(line) >= long && start < end {
			cut = append(cut, text[start:end])
			start = end
		}
		end += len(line)
		if len(line) >= long || int(crc32.ChecksumIEEE(line)%usual) < len(line) || end == len(text) {
			cut = append(cut, text[start:end])
			start = end
		}
	}
	return cut
}

// theme has the colours that the page draws a box in.
type theme struct {
	Name       string `json:"name"`
	Background string `json:"background"`
	Ink        string `json:"ink"`
	Muted      string `json:"muted"`
	Grid       string `json:"grid"`
	Wall       string `json:"wall"`
}

func themeOf(s *scene.Scene) theme {
	t := palette.Light
	called := "light"
	if s.Background == palette.Dark.Background {
		t = palette.Dark
		called = "dark"
	}
	css := func(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
	return theme{called, css(t.Background), css(t.Ink), css(t.Muted), css(palette.Mix(t.Grid, t.Muted, 0.1)), css(t.Wall)}
}
