package raster3d

// triangle covers the samples inside a triangle, and those on its top and left edges.
func (t *tile) triangle(a, b, c *point, id uint32, translucent bool) {
	area := int64(b.x-a.x)*int64(c.y-a.y) - int64(b.y-a.y)*int64(c.x-a.x)
	if area == 0 {
		return
	}
	turn := area>>63 | 1
	x0, y0 := t.left*unit, t.top*unit
	left, right := min(a.x, b.x, c.x)-x0, max(a.x, b.x, c.x)-x0
	firstRow, lastRow := t.rows(min(a.y, b.y, c.y), max(a.y, b.y, c.y))
	// Each edge is named for the corner that it faces, and measures that corner's weight.
	ea, eb, ec := newEdge(b, c, turn, x0, y0), newEdge(c, a, turn, x0, y0), newEdge(a, b, turn, x0, y0)
	perArea := 1 / float32(area*turn)
	nearness, towardB, towardC := a.nearness, (b.nearness-a.nearness)*perArea, (c.nearness-a.nearness)*perArea

	// Every row visits as many samples, and keeps or drops each without a branch: with triangles of a
	// few pixels, wrong guesses cost more than the arithmetic.
	first := max((left-t.pattern.rightmost+unit-1)>>fraction, 0)
	last := min((right-t.pattern.leftmost)>>fraction, t.width-1)
	if first > last {
		return
	}
	for row := firstRow; row <= lastRow; row++ {
		x, y := int64(first*unit+t.pattern.offset(row)), int64(t.pattern.y(row))
		wa, wb, wc := ea.at(x, y), eb.at(x, y), ec.at(x, y)
		samples := t.opaque[row*tileSize+first : row*tileSize+last+1]
		if translucent {
			for i := range samples {
				if wa|wb|wc >= 0 {
					t.put(row*tileSize+first+int32(i), fragmentOf(nearness+float32(wb)*towardB+float32(wc)*towardC, id), true)
				}
				wa, wb, wc = wa+ea.perX*unit, wb+eb.perX*unit, wc+ec.perX*unit
			}
			continue
		}
		for i, old := range samples {
			outside := fragment((wa | wb | wc) >> 63)
			f := fragmentOf(nearness+float32(wb)*towardB+float32(wc)*towardC, id)
			samples[i] = max(old, f^(f^old)&outside)
			wa, wb, wc = wa+ea.perX*unit, wb+eb.perX*unit, wc+ec.perX*unit
		}
	}
}

// edge is a linear function that is not negative on the inner side of a triangle's edge.
type edge struct{ perX, perY, origin int64 }

// newEdge measures from the point x0, y0. Turn is 1 or −1, as the triangle is wound.
func newEdge(from, to *point, turn int64, x0, y0 int32) edge {
	perX, perY := int64(from.y-to.y)*turn, int64(to.x-from.x)*turn
	// This is −1 unless perX > 0, or perX = 0 and perY > 0: the edge is a left or a top one.
	excluded := (perX<<32 + perY) >> 63
	return edge{perX, perY, perX*int64(x0-from.x) + perY*int64(y0-from.y) + excluded}
}

func (e edge) at(x, y int64) int64 { return e.origin + e.perX*x + e.perY*y }
