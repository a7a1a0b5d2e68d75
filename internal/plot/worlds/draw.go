package worlds

import (
	"image/color"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// guideColor shows on either theme, and is in none of the default colour maps.
var guideColor = color.NRGBA{0xd1, 0x49, 0x2e, 0xff}

// DrawSolids draws the worlds with a geometry in each of the Leaves.
func (l *Layout) DrawSolids(geometries []*solid.Geometry) []scene.Item {
	world := l.scaffold()
	for i, w := range l.Leaves {
		world.Objects = append(world.Objects, l.Holding(w, geometries[i])...)
	}
	items, room := l.finish([]scene.Item{world})
	for _, w := range l.nearestFirst(l.Leaves) {
		items = append(items, l.cage(w.depth, w.Model).Tags(geometries[w.Leaf], l.Camera, room)...)
	}
	return items
}

// Holding places the solids of a geometry in a world. Volumes take the opacities of the typical one, since
// those that suit each best would make them impossible to compare.
func (l *Layout) Holding(w *World, g *solid.Geometry) []scene.Object {
	objects := slices.Clone(g.Objects)
	for i := range objects {
		objects[i].Model = w.Model.After(objects[i].Model)
		if volume, ok := objects[i].Solid.(*scene.Volume); ok && i < len(l.Solid.Objects) && l.Solid.Owners[i] == g.Owners[i] {
			if typical, ok := l.Solid.Objects[i].Solid.(*scene.Volume); ok && *typical.Ramp != *volume.Ramp {
				shared := *volume
				shared.Ramp, shared.Peaks, objects[i].Solid = typical.Ramp, nil, &shared
			}
		}
	}
	return objects
}

// DrawCards draws the worlds with a flat display, already drawn in its Card, in each of the Leaves.
func (l *Layout) DrawCards(displays [][]scene.Item) []scene.Item {
	var content []scene.Item
	if world := l.scaffold(); len(world.Objects) > 0 {
		content = append(content, world)
	}
	theme := l.Encoding.Theme
	for _, w := range slices.Backward(l.nearestFirst(l.Leaves)) {
		content = append(content,
			&scene.Path{Points: typeset.Corners(w.Card), Fill: theme.Background, Crisp: true},
			&scene.Group{Clip: w.Card, Items: displays[w.Leaf]},
			&scene.Path{Points: typeset.Corners(typeset.Inflate(w.Card, 0.5)), Closed: true, Stroke: l.wireColor(), Width: 1, Crisp: true})
	}
	items, _ := l.finish(content)
	return items
}

// finish puts the outermost world behind some content and the labels before it, and tells what room they leave.
func (l *Layout) finish(content []scene.Item) ([]scene.Item, *typeset.Room) {
	cage := l.cage(0, l.root.Model)
	room := typeset.NewRoom(l.Main)
	items := []scene.Item{&scene.Group{Clip: l.Main, Items: append(l.backdrop(cage, l.Camera), content...)}}
	texts, _ := cage.Labels(l.Camera, l.Main)
	// The outer world's captions have the first claim on the room, and its ticks' labels the last.
	var captions []scene.Rect
	for _, t := range texts {
		if t.Font == typeset.Caption {
			captions = append(captions, typeset.Bounds(t))
		}
	}
	inner := l.innerLabels(captions)
	taken := textBounds(inner)
	for _, t := range texts {
		if !touches(typeset.Bounds(t), taken) {
			items = append(items, t)
		}
	}
	items = append(items, &scene.Group{Clip: l.Main, Items: inner})
	for _, r := range textBounds(items[1:]) {
		room.Block(r)
	}
	for _, k := range l.keys {
		items = append(items, l.drawKey(k)...)
	}
	return items, room
}

func (l *Layout) backdrop(cage *solid.Cage, camera scene.Camera) []scene.Item {
	items := cage.Backdrop(camera)
	for _, item := range items {
		item.(*scene.Path).Crisp = l.FaceOn()
	}
	return items
}

func (l *Layout) wireColor() color.NRGBA {
	return palette.Mix(l.Encoding.Theme.Grid, l.Encoding.Theme.Muted, 0.5)
}

// scaffold gives the frames of the inner worlds and their guides, which are hidden by what stands before them.
func (l *Layout) scaffold() *scene.World {
	world := &scene.World{Rect: l.Main, Camera: l.Camera, Quality: l.View.Quality}
	for _, w := range l.inner {
		if w.Card == (scene.Rect{}) {
			world.Objects = append(world.Objects, l.base(w), l.cage(w.depth, w.Model).Wires(l.Camera, l.wireColor()))
		}
		if !l.onGrid(w) {
			world.Objects = append(world.Objects, l.guides(w)...)
		}
	}
	return world
}

// base is the floor of a world, or the back of a flat one. It veils what is behind it.
func (l *Layout) base(w *World) scene.Object {
	var corners [][3]float32
	for _, p := range l.shapes[w.depth].rim() {
		corners = append(corners, p.Narrow())
	}
	fill := palette.Fade(l.Encoding.Theme.Background, 0.7)
	pane := &scene.Mesh{Points: corners, Corners: []uint32{0, 1, 2, 0, 2, 3}, Colors: []color.NRGBA{fill}, Unlit: true}
	return scene.Object{Solid: pane, Model: w.Model, Lift: 0.2*float64(w.depth-len(l.arranged.levels)) - 0.3}
}

// onGrid reports whether the grid lines of its outer world tell where a world is.
func (l *Layout) onGrid(w *World) bool {
	level := l.arranged.levels[w.outer.depth]
	return level.gridded && !slices.ContainsFunc(level.axes, func(a *axis) bool {
		return a.grid != nil && !slices.Contains(a.grid, a.stateIn(w.Selection))
	})
}

// guidePaths leads from a place in a world to each of its rulers: straight down or back to a face first.
func (l *Layout) guidePaths(w *World, place geom.Vec) (paths [][]geom.Vec) {
	s := l.shapes[w.depth]
	cage := l.cage(w.depth, w.Model)
	feet := cage.Feet(l.Camera)
	for _, edge := range s.along {
		if feet[edge] == nil {
			continue
		}
		end, bend := *feet[edge], place
		end[edge] = place[edge]
		first := 2
		if edge == 2 {
			first = 1
			if cage.Behind(l.Camera)[0][int(end[0])] {
				first = 0
			}
		}
		bend[first] = end[first]
		paths = append(paths, []geom.Vec{place, bend, end})
	}
	return paths
}

// guides tie the origin of a world to its states on the axes of the outer one.
func (l *Layout) guides(w *World) []scene.Object {
	colors := []color.NRGBA{guideColor}
	lines := &scene.Lines{Width: 1.1, Colors: colors}
	balls := &scene.Balls{Centres: [][3]float32{w.place.Narrow()}, Radii: []float32{2.6}, Colors: colors}
	for _, path := range l.guidePaths(w.outer, w.place) {
		first := uint32(len(lines.Points))
		lines.Points = append(lines.Points, path[0].Narrow(), path[1].Narrow(), path[2].Narrow())
		lines.Ends = append(lines.Ends, first, first+1, first+1, first+2)
		balls.Centres = append(balls.Centres, path[2].Narrow())
	}
	return []scene.Object{{Solid: lines, Model: w.outer.Model, Lift: -1}, {Solid: balls, Model: w.outer.Model, Lift: -1}}
}
