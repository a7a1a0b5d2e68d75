package mesh

import "strconv"

// obj is Wavefront OBJ, with colours after the positions, as MeshLab and Blender read them. The faces
// come after all the vertices, which some readers need.
type obj struct{ Options }

// longestLine is more than the text of one vertex or triangle.
const longestLine = 256

func (obj) header(counts) []byte { return []byte("# made by avid\n") }

func (obj) limit(total counts) error { return limitVertices("OBJ", total) }

func (f obj) add(out *output, p *Piece, number numbering) error {
	for at := 3 * p.Shared; at < len(p.Positions); at += 3 {
		if err := out.body.reserve(longestLine); err != nil {
			return err
		}
		out.body.buffer = f.appendVertex(out.body.buffer, p, at)
	}
	for t := 0; t < len(p.Triangles); t += 3 {
		if err := out.tail.reserve(longestLine); err != nil {
			return err
		}
		out.tail.buffer = f.appendFace(out.tail.buffer, p.Triangles[t:t+3], number)
	}
	return nil
}

func (f obj) appendVertex(line []byte, p *Piece, at int) []byte {
	line = append(line, 'v')
	for axis, v := range p.Positions[at : at+3] {
		line = appendCoordinate(append(line, ' '), f.Origin[axis], v)
	}
	if f.Colors {
		for _, c := range p.Colors[at : at+3] {
			line = strconv.AppendFloat(append(line, ' '), float64(c)/255, 'g', 4, 64)
		}
	}
	if f.Normals {
		line = appendFloats(append(line, "\nvn"...), p.Normals[at:at+3])
	}
	return append(line, '\n')
}

func (f obj) appendFace(line []byte, corners []uint32, number numbering) []byte {
	line = append(line, 'f')
	for _, vertex := range corners {
		start := len(line) + 1
		line = strconv.AppendUint(append(line, ' '), uint64(number.of(vertex))+1, 10)
		if f.Normals {
			line = append(append(line, "//"...), line[start:]...)
		}
	}
	return append(line, '\n')
}

// appendCoordinate writes a sum, without the digits that are only the rounding of its float32 part.
func appendCoordinate(line []byte, origin float64, v float32) []byte {
	short := strconv.AppendFloat(line, float64(v), 'g', -1, 32)
	if origin == 0 {
		return short
	}
	meant, _ := strconv.ParseFloat(string(short[len(line):]), 64) // it was a number a moment ago
	return strconv.AppendFloat(line, origin+meant, 'g', 15, 64)
}

// appendFloats writes the fewest digits that read back exactly.
func appendFloats(line []byte, values []float32) []byte {
	for _, v := range values {
		line = strconv.AppendFloat(append(line, ' '), float64(v), 'g', -1, 32)
	}
	return line
}
