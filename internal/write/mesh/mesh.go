// Package mesh writes triangles as PLY, STL, OBJ or GLB while they stream in. Its memory follows the
// size of a piece, not of the mesh: counts are filled in at the end, and what a format puts after all the
// vertices waits in a spool file.
package mesh

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"
)

// Piece is some triangles with their vertices. It is not used once the next has been asked for.
type Piece struct {
	Positions []float32 // x, y and z of each vertex; finite, if a triangle uses it
	Normals   []float32 // likewise, of length one; if nil, they follow from this piece's triangles
	Colors    []uint8   // sRGB red, green and blue of each vertex; if nil, light grey
	Triangles []uint32  // three of this piece's vertices each, anticlockwise from the front

	// The first Shared vertices repeat the last ones that the previous piece of the same Surface
	// added. They are written once.
	Surface, Shared int
}

// Options say what a file holds beside positions. STL has only a normal for each triangle, always.
type Options struct {
	Normals, Colors bool
	SpoolDir        string // best on the output's disk; if empty, the system's temporary folder
	// Origin is what the pieces' positions are counted from. The file has their true positions, unless it is STL.
	Origin [3]float64
}

func (o Options) shifted() bool { return o.Origin != [3]float64{} }

// Notes tells what a format cannot keep.
func (o Options) Notes(extension string) []string {
	if !o.shifted() || !strings.EqualFold(extension, ".stl") {
		return nil
	}
	return []string{fmt.Sprintf("STL has too few digits for these positions, so they are counted from %s; .ply, .obj and .glb keep them whole", o.spellOrigin())}
}

func (o Options) spellOrigin() string {
	return fmt.Sprintf("(%.12g, %.12g, %.12g)", o.Origin[0], o.Origin[1], o.Origin[2])
}

// format encodes one kind of file.
type format interface {
	// header has the same length whatever the counts.
	header(total counts) []byte
	// add writes a piece's own vertices and its triangles.
	add(out *output, p *Piece, number numbering) error
	// limit reports whether the format can hold so much.
	limit(total counts) error
}

type counts struct{ vertices, triangles int64 }

var formats = map[string]func(Options) format{
	".ply": func(o Options) format { return ply{o} },
	".stl": func(o Options) format { return stl{o} },
	".obj": func(o Options) format { return obj{o} },
	".glb": newGLB,
}

// Supports reports whether Write knows an extension, such as ".ply".
func Supports(extension string) bool { return formats[strings.ToLower(extension)] != nil }

// Write writes the pieces to w, which is empty, in the format that the extension names. After an error,
// what w holds is of no use.
func Write(w io.WriteSeeker, extension string, pieces iter.Seq2[Piece, error], o Options) (err error) {
	if !Supports(extension) {
		return fmt.Errorf("%q is not a mesh format; use .ply, .stl, .obj or .glb", extension)
	}
	f := formats[strings.ToLower(extension)](o)
	out := newOutput(w, o.SpoolDir)
	defer func() { err = errors.Join(err, out.close()) }()
	var total counts
	out.body.buffer = append(out.body.buffer, f.header(total)...)
	added := map[int]stretch{} // by the last piece of each surface
	for p, err := range pieces {
		if err == nil {
			err = p.check(added[p.Surface])
		}
		if err != nil {
			return err
		}
		number := newNumbering(p.Shared, added[p.Surface].end, total.vertices)
		own := len(p.Positions)/3 - p.Shared
		total = counts{total.vertices + int64(own), total.triangles + int64(len(p.Triangles)/3)}
		added[p.Surface] = stretch{own, total.vertices}
		if err := f.limit(total); err != nil {
			return err
		}
		if err := p.complete(o); err != nil {
			return err
		}
		if err := f.add(out, &p, number); err != nil {
			return err
		}
	}
	return out.finish(f.header(total))
}

// stretch is the vertices of the file that one piece added.
type stretch struct {
	length int
	end    int64
}

// numbering takes a piece's vertices to those of the file.
type numbering struct{ shared, sharedShift, ownShift uint32 }

func newNumbering(shared int, sharedEnd, ownStart int64) numbering {
	return numbering{uint32(shared), uint32(sharedEnd - int64(shared)), uint32(ownStart - int64(shared))}
}

func (n numbering) of(vertex uint32) uint32 {
	shift := n.ownShift
	if vertex < n.shared {
		shift = n.sharedShift
	}
	return vertex + shift
}

func (p *Piece) check(previous stretch) error {
	n := len(p.Positions)
	if n%3 != 0 || len(p.Triangles)%3 != 0 || len(p.Normals) != 0 && len(p.Normals) != n || len(p.Colors) != 0 && len(p.Colors) != n {
		return fmt.Errorf("a piece of a mesh has %d coordinates, %d for normals, %d for colours, and %d corners",
			n, len(p.Normals), len(p.Colors), len(p.Triangles))
	}
	if p.Shared < 0 || p.Shared > min(n/3, previous.length) {
		return fmt.Errorf("a piece of a mesh shares %d of its %d vertices with one that added %d", p.Shared, n/3, previous.length)
	}
	for _, vertex := range p.Triangles {
		if uint64(vertex) >= uint64(n/3) {
			return fmt.Errorf("a piece of a mesh has %d vertices, but uses number %d", n/3, vertex)
		}
	}
	return nil
}

const grey = 200

// complete gives the piece finite positions, the attributes that the file has, and no others.
func (p *Piece) complete(o Options) error {
	if slices.ContainsFunc(p.Positions, notFinite) {
		if err := p.moveUnplaced(); err != nil {
			return err
		}
	}
	if !o.Normals {
		p.Normals = nil
	} else if len(p.Normals) == 0 {
		p.Normals = p.meanNormals()
	}
	if !o.Colors {
		p.Colors = nil
	} else if len(p.Colors) == 0 {
		p.Colors = make([]uint8, len(p.Positions))
		for i := range p.Colors {
			p.Colors[i] = grey
		}
	}
	return nil
}

func notFinite(v float32) bool { return v*0 != 0 }

// moveUnplaced puts the vertices that have no position, such as the gaps in a height surface, on one
// that has, where they disturb neither readers nor the bounds.
func (p *Piece) moveUnplaced() error {
	var home [3]float32
	for _, vertex := range p.Triangles {
		home = *p.position(vertex)
		if slices.ContainsFunc(home[:], notFinite) {
			return fmt.Errorf("a triangle has the corner %v; a mesh holds only finite 32-bit coordinates", home)
		}
	}
	p.Positions, p.Normals = slices.Clone(p.Positions), slices.Clone(p.Normals)
	for at := 0; at < len(p.Positions); at += 3 {
		if position := p.Positions[at : at+3]; slices.ContainsFunc(position, notFinite) {
			copy(position, home[:])
			copy(p.Normals[min(at, len(p.Normals)):], []float32{0, 0, 1})
		}
	}
	return nil
}

// meanNormals averages those of the triangles at each vertex, by area.
func (p *Piece) meanNormals() []float32 {
	sums := make([][3]float64, len(p.Positions)/3)
	for t := 0; t < len(p.Triangles); t += 3 {
		x, y, z := p.area(t)
		for _, vertex := range p.Triangles[t : t+3] {
			sum := &sums[vertex]
			sum[0], sum[1], sum[2] = sum[0]+x, sum[1]+y, sum[2]+z
		}
	}
	normals := make([]float32, len(p.Positions))
	for i, sum := range sums {
		normals[3*i], normals[3*i+1], normals[3*i+2] = unit(sum[0], sum[1], sum[2])
	}
	return normals
}

// area is normal to the triangle that starts at Triangles[t], and twice its area long.
func (p *Piece) area(t int) (x, y, z float64) {
	a, b, c := p.position(p.Triangles[t]), p.position(p.Triangles[t+1]), p.position(p.Triangles[t+2])
	ux, uy, uz := float64(b[0]-a[0]), float64(b[1]-a[1]), float64(b[2]-a[2])
	vx, vy, vz := float64(c[0]-a[0]), float64(c[1]-a[1]), float64(c[2]-a[2])
	return uy*vz - uz*vy, uz*vx - ux*vz, ux*vy - uy*vx
}

func (p *Piece) position(vertex uint32) *[3]float32 {
	return (*[3]float32)(p.Positions[3*int(vertex):])
}

// unit scales a vector to length one. One with no direction points up.
func unit(x, y, z float64) (float32, float32, float32) {
	length := math.Sqrt(x*x + y*y + z*z)
	if length > 0 && length <= math.MaxFloat64 {
		return float32(x / length), float32(y / length), float32(z / length)
	}
	return 0, 0, 1
}
