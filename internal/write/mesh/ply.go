package mesh

import (
	"fmt"
	"math"
	"strings"
)

// ply is the binary, little-endian form of the Stanford polygon format.
type ply struct{ Options }

func (f ply) header(total counts) []byte {
	vertices, faces := fmt.Sprint(total.vertices), fmt.Sprint(total.triangles)
	// The comment takes up the room that the counts leave.
	padding := strings.Repeat(" ", 2*len(fmt.Sprint(int64(math.MaxInt64)))-len(vertices)-len(faces))
	kind := "float"
	if f.shifted() {
		kind = "double"
	}
	text := "ply\nformat binary_little_endian 1.0\ncomment made by avid" + padding + "\n" +
		"element vertex " + vertices + fmt.Sprintf("\nproperty %s x\nproperty %[1]s y\nproperty %[1]s z\n", kind)
	if f.Normals {
		text += "property float nx\nproperty float ny\nproperty float nz\n"
	}
	if f.Colors {
		text += "property uchar red\nproperty uchar green\nproperty uchar blue\n"
	}
	return []byte(text + "element face " + faces + "\nproperty list uchar int vertex_indices\nend_header\n")
}

func (ply) limit(total counts) error { return limitVertices("PLY", total) }

// limitVertices keeps the numbers of vertices within the signed 32 bits that readers hold them in.
func limitVertices(name string, total counts) error {
	if total.vertices > math.MaxInt32 {
		return fmt.Errorf("the mesh has more than the %d vertices that %s can number; extract a part of the data", math.MaxInt32, name)
	}
	return nil
}

func (f ply) add(out *output, p *Piece, number numbering) error {
	if err := out.body.vertexRecords(p, f.Origin, 3, func(dst []byte, rgb *[3]uint8) { *(*[3]uint8)(dst) = *rgb }); err != nil {
		return err
	}
	return out.tail.records(len(p.Triangles)/3, 13, func(dst []byte, first int) {
		for at := 0; at < len(dst); at += 13 {
			dst[at] = 3
		}
		putTriangles(dst, 13, p.Triangles[3*first:], number)
	})
}
