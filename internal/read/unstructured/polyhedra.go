package unstructured

import (
	"errors"
	"slices"

	"github.com/avid/avid/internal/stream/topology"
)

// facesOf turns a polyhedron's list into its corners as package topology has them.
func facesOf(list []int32, nodes int) (corners []int32, err error) {
	if len(list) == 0 {
		return nil, nil
	}
	var faces [][]int32
	for rest := list[1:]; len(faces) < int(list[0]); rest = rest[1+rest[0]:] {
		if len(rest) == 0 || rest[0] < 0 || int(rest[0]) >= len(rest) {
			return nil, errors.New("is a polyhedron whose list of faces is cut short")
		}
		face := rest[1 : 1+rest[0]]
		if err := within(face, nodes); err != nil {
			return nil, err
		}
		faces = append(faces, face)
	}
	if !agree(faces) {
		turnToAgree(faces)
	}
	corners = make([]int32, 0, len(list))
	for _, face := range faces {
		corners = topology.AppendFace(corners, face)
	}
	return corners, nil
}

// agree reports whether each edge is run along as often in one direction as in the other, by a sum of hashes.
func agree(faces [][]int32) bool {
	var sum uint64
	for _, face := range faces {
		for i, a := range face {
			b := face[(i+1)%len(face)]
			sum += mix(uint64(a)<<32|uint64(b)) - mix(uint64(b)<<32|uint64(a))
		}
	}
	return sum == 0
}

func mix(x uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * odd
	x = (x ^ x>>29) * odd
	return x ^ x>>32
}

// turnToAgree reverses faces until all turn as the first does. No format requires that they should.
func turnToAgree(faces [][]int32) {
	type use struct {
		face   int
		rising bool
	}
	edge := func(face []int32, i int) (ends [2]int32, rising bool) {
		a, b := face[i], face[(i+1)%len(face)]
		return [2]int32{min(a, b), max(a, b)}, a < b
	}
	uses := map[[2]int32][]use{}
	for f, face := range faces {
		for i := range face {
			ends, rising := edge(face, i)
			uses[ends] = append(uses[ends], use{f, rising})
		}
	}
	settled := make([]bool, len(faces))
	settled[0] = true
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		face := faces[queue[0]]
		for i := range face {
			ends, rising := edge(face, i)
			for _, other := range uses[ends] {
				if settled[other.face] {
					continue
				}
				if other.rising == rising {
					slices.Reverse(faces[other.face])
				}
				settled[other.face] = true
				queue = append(queue, other.face)
			}
			delete(uses, ends)
		}
	}
}
