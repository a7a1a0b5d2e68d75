package cube

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func sidesOf(t *Tiling) (sides [][2]uint8) {
	for c := range slices.Chunk(t.Corners, 3) {
		sides = append(sides, [2]uint8{c[0], c[1]}, [2]uint8{c[1], c[2]}, [2]uint8{c[2], c[0]})
	}
	return sides
}

// Rounding could lead to answers that no real cell has, so every combination must give a sound tiling.
func TestEveryTilingIsBoundedByItsLoopsAndKeepsOffTheFaces(t *testing.T) {
	for index := range 256 {
		c := Case(index)
		if classic := c.Classic(); len(classic.Corners) > 15 || classic.Inner != nil {
			t.Errorf("case %08b has the classic tiling %v", c, classic)
		}
		for joined := range uint8(64) {
			for through := passage(0); through < passages && joined&^c.ambiguousFaces() == 0; through++ {
				tiling := *c.derive(joined, through)
				if tiling.Corners == nil {
					tiling = c.Classic()
				}
				checkSides(t, c, sidesOf(&tiling), c.loops(joined))
			}
		}
	}
}

func checkSides(t *testing.T, c Case, sides [][2]uint8, loops []loop) {
	var rim [][2]uint8
	for _, l := range loops {
		for i, edge := range l {
			rim = append(rim, [2]uint8{edge, l[(i+1)%len(l)]})
		}
	}
	for i, side := range sides {
		inFace := max(side[0], side[1]) < Edges && shareFace(side[0], side[1])
		onRim, paired := slices.Contains(rim, side), slices.Contains(sides, [2]uint8{side[1], side[0]})
		if onRim != inFace || onRim == paired || slices.Contains(sides[:i], side) {
			t.Fatalf("case %08b: side %v of %v is on the rim: %v, in a face: %v, paired: %v", c, side, sides, onRim, inFace, paired)
		}
	}
	for _, side := range rim {
		if !slices.Contains(sides, side) {
			t.Fatalf("case %08b lacks the side %v", c, side)
		}
	}
}

// volume is six times that of a tetrahedron, with a sign.
func volume(a, b, c, d [3]float64) (sum float64) {
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		sum += (b[i] - a[i]) * ((c[j]-a[j])*(d[k]-a[k]) - (c[k]-a[k])*(d[j]-a[j]))
	}
	return sum
}

func crossesItself(t *Tiling) bool {
	var points [][3]float64
	for edge := range uint8(Edges) {
		points = append(points, midpoint(edge))
	}
	for _, weights := range t.Inner {
		var sum [3]float64
		var total float64
		for edge, w := range weights {
			total += float64(w)
			for axis := range sum {
				sum[axis] += float64(w) * points[edge][axis]
			}
		}
		points = append(points, [3]float64{sum[0] / total, sum[1] / total, sum[2] / total})
	}
	for _, side := range sidesOf(t) {
		for triangle := range slices.Chunk(t.Corners, 3) {
			p, q, a, b, c := points[side[0]], points[side[1]], points[triangle[0]], points[triangle[1]], points[triangle[2]]
			// Each side is also tried the other way, unless it is on the rim, where nothing can cross it.
			if volume(a, b, c, p)*volume(a, b, c, q) < -1e-12 && min(volume(p, q, a, b), volume(p, q, b, c), volume(p, q, c, a)) > 1e-9 {
				return true
			}
		}
	}
	return false
}

func TestTilingsDoNotCrossThemselves(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 2)), map[*Tiling]bool{}
	for range 300_000 {
		var values [8]float64
		c, weak := Case(random.IntN(256)), random.Float64()
		for corner := range values {
			values[corner] = 0.01 + random.Float64()
			if !c.inside(corner) {
				values[corner] *= -weak
			}
		}
		if tiling := c.Trilinear(&values); tiling != nil && !seen[tiling] {
			seen[tiling] = true
			if crossesItself(tiling) {
				t.Fatalf("the tiling of %v crosses itself: %v", values, tiling)
			}
		}
	}
	if len(seen) < 400 {
		t.Errorf("only %d tilings were tried", len(seen))
	}
}
