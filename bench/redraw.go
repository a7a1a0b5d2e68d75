package main

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/render/raster3d"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/isosurface"
)

func init() { register("redraw/vtk", redrawAgainstVTK) }

// redrawAgainstVTK turns the engine's isosurface before the same camera on both sides.
func redrawAgainstVTK(b *bench) error {
	const (
		width, height = 800, 600
		distance      = 700 // with VTK's angle of view, the engine fills the picture
		halfView      = 15 * math.Pi / 180
		turn          = 37 // degrees
	)
	volumes, err := b.volumes()
	if err != nil {
		return err
	}
	engine := volumes[slices.IndexFunc(volumes, func(v volume) bool { return v.name == "engine" })]
	options := isosurface.Options{Levels: []float64{isoLevel}, Method: isosurface.Classic, Normals: true}
	found, err := isosurface.Extract(b.ctx, isosurface.Grid{Size: engine.size}, isosurface.Slice(engine.samples), options)
	if err != nil {
		return err
	}
	mesh := &scene.Mesh{Corners: found[0].Triangles, Colors: []color.NRGBA{{200, 200, 200, 255}}}
	for i := 0; i < len(found[0].Positions); i += 3 {
		mesh.Points, mesh.Normals = append(mesh.Points, [3]float32(found[0].Positions[i:])), append(mesh.Normals, [3]float32(found[0].Normals[i:]))
	}
	world := &scene.World{
		Rect: scene.Rect{Right: width, Bottom: height},
		Camera: scene.Camera{
			Target: geom.Vec{128, 128, 64}, Elevation: 25, Distance: distance,
			Centre: scene.Point{X: width / 2, Y: height / 2}, Scale: height / 2 / (distance * math.Tan(halfView)),
		},
		Objects: []scene.Object{{Solid: mesh, Model: geom.Identity()}},
	}
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	ours := timed(func() error {
		world.Camera.Azimuth += turn
		draw.Draw(picture, picture.Rect, image.Black, image.Point{}, draw.Src)
		return raster3d.Draw(b.ctx, picture, world, 1)
	})
	triangles := len(mesh.Corners) / 3
	work := fmt.Sprintf("Redraw engine's %d triangles", triangles)
	for _, c := range []struct {
		row     row
		quality scene.Quality
		samples int
	}{
		{row{work: work + ", no multisampling", peer: "VTK on llvmpipe", target: 3}, scene.Plain, 0},
		{row{work: work + ", 8 samples a pixel", peer: "VTK on llvmpipe, 4 samples"}, scene.Smooth, 4},
	} {
		world.Quality = c.quality
		world.Camera.Azimuth = 0
		theirs := b.peer("redraw.py", "orbit", engine.file(), engine.size, isoLevel, triangles, distance, turn, c.samples)
		if err := b.compare(c.row, ours, theirs); err != nil {
			return err
		}
		b.stopPeers()
	}
	return nil
}
