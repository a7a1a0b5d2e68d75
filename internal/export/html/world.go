package html

import (
	"image/color"
	"math"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
)

// world is a scene.World for the page's WebGL viewer.
type world struct {
	Rect    [4]float64 `json:"rect"`
	Camera  camera     `json:"camera"`
	Sides   geom.Vec   `json:"sides"`
	Axes    [3]axis    `json:"axes"`
	Tags    []label    `json:"tags"`
	Objects []object   `json:"objects"`
}

type camera struct {
	Target       geom.Vec   `json:"target"`
	Azimuth      float64    `json:"azimuth"`
	Elevation    float64    `json:"elevation"`
	Distance     float64    `json:"distance"`
	Orthographic bool       `json:"orthographic"`
	Centre       [2]float32 `json:"centre"`
	Scale        float64    `json:"scale"`
}

type axis struct {
	Caption string    `json:"caption"`
	Ticks   []label   `json:"ticks"`
	Values  []float64 `json:"values"`
}

// label is a text at some fractions of the way along one axis, or three.
type label struct {
	At   []float64 `json:"at"`
	Text string    `json:"text"`
}

type object struct {
	Solid name        `json:"solid"`
	Model geom.Matrix `json:"model"`
	Lift  float64     `json:"lift"`
}

// solid is a mesh, lines, balls or a volume, with the fields of each that scene gives it.
type solid struct {
	Kind string `json:"kind"`
	// Points count steps from Low. The greatest word stands for a coordinate that is not finite.
	Points  *words     `json:"points"`
	Low     [3]float64 `json:"low"`
	Step    [3]float64 `json:"step"`
	Colors  *words     `json:"colors"`
	Indices *words     `json:"indices,omitempty"`
	Normals *words     `json:"normals,omitempty"` // signed bytes
	Radii   *words     `json:"radii,omitempty"`   // the bits of float32
	Texels  *words     `json:"texels,omitempty"`  // likewise
	Texture *words     `json:"texture,omitempty"`
	Columns int        `json:"columns,omitempty"` // of the texture
	Lit     bool       `json:"lit"`
	Film    bool       `json:"film"`
	Volume  *volume    `json:"volume,omitempty"` // its samples are Step apart, from Low on
}

// turnable lists the worlds of a scene, if the page can draw them all with so many volumes in each.
func turnable(s *scene.Scene, mostVolumes int) (worlds []*scene.World) {
	for _, item := range s.Items {
		if w, ok := item.(*scene.World); ok {
			if w.Box == nil || volumesIn(w) > mostVolumes {
				return nil
			}
			worlds = append(worlds, w)
		}
	}
	return worlds
}

func volumesIn(worlds ...*scene.World) (n int) {
	for _, w := range worlds {
		for _, o := range w.Objects {
			if _, is := o.Solid.(*scene.Volume); is {
				n++
			}
		}
	}
	return n
}

func corners(r scene.Rect) [4]float64 { return [4]float64{r.Left, r.Top, r.Right, r.Bottom} }

func (p *parcel) world(w *scene.World) world {
	c := w.Camera
	described := world{
		Rect: corners(w.Rect), Sides: w.Box.Sides, Tags: []label{}, Objects: []object{},
		Camera: camera{c.Target, c.Azimuth, c.Elevation, c.Distance, c.Orthographic, [2]float32{c.Centre.X, c.Centre.Y}, c.Scale},
	}
	for i, a := range w.Box.Axes {
		described.Axes[i] = axis{a.Caption, []label{}, a.Values}
		for _, tick := range a.Ticks {
			described.Axes[i].Ticks = append(described.Axes[i].Ticks, label{[]float64{tick.At}, tick.Text})
		}
	}
	for _, tag := range w.Box.Tags {
		if length := tag.At.Len(); length-length == 0 {
			described.Tags = append(described.Tags, label{tag.At[:], tag.Text})
		}
	}
	stored := map[scene.Solid]name{} // copies share a solid
	for _, o := range w.Objects {
		if stored[o.Solid] == "" {
			stored[o.Solid] = p.json(p.solid(o.Solid))
		}
		described.Objects = append(described.Objects, object{stored[o.Solid], o.Model, o.Lift})
	}
	return described
}

func (p *parcel) solid(s scene.Solid) (described solid) {
	switch s := s.(type) {
	case *scene.Mesh:
		described = p.points("mesh", s.Points, s.Colors)
		described.Indices, described.Normals = pack(p, s.Corners, 3), pack(p, directions(s.Normals), 3)
		described.Lit, described.Film = !s.Unlit, s.Film
		if t := s.Texture; t != nil {
			var texels []float32
			for _, texel := range s.Texels {
				texels = append(texels, texel[:]...)
			}
			described.Texels = pack(p, bits(texels), 2)
			described.Texture = pack(p, t.Pix, 4)
			described.Columns = t.Stride / 4
		}
	case *scene.Lines:
		described = p.points("lines", s.Points, s.Colors)
		described.Indices = pack(p, s.Ends, 2)
		described.Radii = pack(p, bits([]float32{float32(s.Width / 2)}), 1)
		described.Lit = s.Lit
	case *scene.Balls:
		described = p.points("balls", s.Centres, s.Colors)
		described.Radii = pack(p, bits(s.Radii), 1)
		described.Lit = true
	case *scene.Volume:
		described = p.volume(s)
	}
	return described
}

// points rounds positions to 16 bits across their bounds, which is finer than a pixel at any zoom that the page allows.
func (p *parcel) points(kind string, points [][3]float32, colors []color.NRGBA) solid {
	const absent = math.MaxUint16
	s := solid{Kind: kind}
	steps := make([]uint16, 3*len(points))
	for k := range 3 {
		low, high := math.Inf(1), math.Inf(-1)
		for _, point := range points {
			if v := float64(point[k]); v-v == 0 {
				low, high = min(low, v), max(high, v)
			}
		}
		s.Step[k] = 1
		if low <= high {
			s.Low[k] = low
		}
		if low < high {
			s.Step[k] = (high - low) / (absent - 1)
		}
		for i, point := range points {
			steps[3*i+k] = absent
			if v := float64(point[k]); v-v == 0 {
				steps[3*i+k] = uint16(math.Round((v - low) / s.Step[k]))
			}
		}
	}
	s.Points, s.Colors = pack(p, steps, 3), pack(p, channels(colors), 4)
	return s
}

func channels(colors []color.NRGBA) []uint8 {
	all := make([]uint8, 0, 4*len(colors))
	for _, c := range colors {
		all = append(all, c.R, c.G, c.B, c.A)
	}
	return all
}

// directions gives normals as signed bytes; zeros for one that has no direction.
func directions(normals [][3]float32) []uint8 {
	packed := make([]uint8, 3*len(normals))
	for i, n := range normals {
		length := geom.Wide(n).Len()
		if !(length > 0 && length < math.Inf(1)) {
			continue
		}
		for k, v := range n {
			packed[3*i+k] = uint8(int8(math.Round(127 * float64(v) / length)))
		}
	}
	return packed
}

func bits(values []float32) []uint32 {
	raw := make([]uint32, len(values))
	for i, v := range values {
		raw[i] = math.Float32bits(v)
	}
	return raw
}
