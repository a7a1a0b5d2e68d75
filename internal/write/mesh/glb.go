package mesh

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// glb is binary glTF 2.0: one mesh, whose interleaved vertices are followed by its indices. Positions
// stay as they are; the mesh's node turns their z axis up, which for glTF is y, and moves them to any origin.
type glb struct {
	Options
	low, high [3]float32  // bounds of the positions, which the format requires
	linear    [256]uint16 // glTF's vertex colours are not sRGB
}

const (
	glbHeaderSize = 2048 // up to the first vertex; the JSON is padded to fit
	glbColorSize  = 8    // three 16-bit values, and padding to a multiple of four bytes
)

func newGLB(o Options) format {
	far := float32(math.Inf(1))
	f := &glb{Options: o, low: [3]float32{far, far, far}, high: [3]float32{-far, -far, -far}}
	for c := range f.linear {
		v := float64(c) / 255
		if v <= 0.04045 {
			v /= 12.92
		} else {
			v = math.Pow((v+0.055)/1.055, 2.4)
		}
		f.linear[c] = uint16(math.Round(v * math.MaxUint16))
	}
	return f
}

func (f *glb) stride() int64 {
	stride := int64(12)
	if f.Normals {
		stride += 12
	}
	if f.Colors {
		stride += glbColorSize
	}
	return stride
}

func (f *glb) binarySize(total counts) int64 { return total.vertices*f.stride() + 12*total.triangles }

func (f *glb) limit(total counts) error {
	if glbHeaderSize+f.binarySize(total) > math.MaxUint32 {
		return errors.New("the mesh is larger than the 4 GB that GLB can hold; write it as .ply")
	}
	return nil
}

func (f *glb) header(total counts) []byte {
	size := uint32(f.binarySize(total))
	text := glbHeaderSize - 28
	if size == 0 { // there is no binary chunk, so the text takes the room of its header
		text += 8
	}
	header := little.AppendUint32(little.AppendUint32([]byte("glTF"), 2), glbHeaderSize+size)
	header = fmt.Appendf(little.AppendUint32(header, uint32(text)), "JSON%-*s", text, f.describe(total))
	if size == 0 {
		return header
	}
	return append(little.AppendUint32(header, size), "BIN\x00"...)
}

// describe gives the JSON chunk. Component types are 5123 for uint16, 5125 for uint32 and 5126 for float32.
func (f *glb) describe(total counts) string {
	text := `{"asset":{"version":"2.0","generator":"avid"},"scene":0,`
	if size := f.binarySize(total); size > 0 {
		text += fmt.Sprintf(`"buffers":[{"byteLength":%d}],`, size)
	}
	if total.triangles == 0 {
		return text + `"scenes":[{}]}`
	}
	accessors := []string{fmt.Sprintf(`{"bufferView":1,"componentType":5125,"type":"SCALAR","count":%d}`, 3*total.triangles)}
	var attributes []string
	attribute := func(name, details string) {
		offset := 12 * len(attributes)
		attributes = append(attributes, fmt.Sprintf(`%q:%d`, name, len(accessors)))
		accessors = append(accessors, fmt.Sprintf(`{"bufferView":0,"byteOffset":%d,"type":"VEC3","count":%d,%s}`, offset, total.vertices, details))
	}
	attribute("POSITION", fmt.Sprintf(`"componentType":5126,"min":%s,"max":%s`, jsonVector(f.low), jsonVector(f.high)))
	if f.Normals {
		attribute("NORMAL", `"componentType":5126`)
	}
	if f.Colors {
		attribute("COLOR_0", `"componentType":5123,"normalized":true`)
	}
	vertexBytes := total.vertices * f.stride()
	text += `"scenes":[{"nodes":[0]}],"nodes":[{"mesh":0,"rotation":[-0.7071067811865476,0,0,0.7071067811865476]`
	if f.shifted() { // the move comes after the turn
		text += fmt.Sprintf(`,"translation":[%v,%v,%v]`, f.Origin[0], f.Origin[2], 0-f.Origin[1])
	}
	return text + fmt.Sprintf(`}],"materials":[{"pbrMetallicRoughness":{"metallicFactor":0,"roughnessFactor":0.6},"doubleSided":true}],`+
		`"meshes":[{"primitives":[{"attributes":{%s},"indices":0,"material":0}]}],"accessors":[%s],`+
		`"bufferViews":[{"buffer":0,"byteLength":%d,"byteStride":%d,"target":34962},{"buffer":0,"byteOffset":%[3]d,"byteLength":%[5]d,"target":34963}]}`,
		strings.Join(attributes, ","), strings.Join(accessors, ","), vertexBytes, f.stride(), 12*total.triangles)
}

func jsonVector(v [3]float32) string {
	return fmt.Sprintf("[%v,%v,%v]", float64(v[0]), float64(v[1]), float64(v[2]))
}

func (f *glb) add(out *output, p *Piece, number numbering) error {
	for position := range slices.Chunk(p.Positions, 3) {
		for axis, v := range position {
			f.low[axis], f.high[axis] = min(f.low[axis], v), max(f.high[axis], v)
		}
	}
	err := out.body.vertexRecords(p, [3]float64{}, glbColorSize, func(dst []byte, rgb *[3]uint8) {
		little.PutUint64(dst, uint64(f.linear[rgb[0]])|uint64(f.linear[rgb[1]])<<16|uint64(f.linear[rgb[2]])<<32)
	})
	if err != nil {
		return err
	}
	return out.tail.records(len(p.Triangles)/3, 12, func(dst []byte, first int) {
		putTriangles(dst, 12, p.Triangles[3*first:], number)
	})
}
