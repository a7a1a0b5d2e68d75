package raster

import (
	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/scene"
)

// seams hides the hairline between shapes that abut. If two each cover half of a pixel, plain blending
// leaves a quarter of the background showing. Here a shape takes the part of a pixel that is still
// free before it covers any that is taken.
type seams struct {
	width   int
	taken   []uint8  // of each pixel, out of 255
	beneath []uint32 // what lay under the tiling, where part of a pixel is taken
	spans   []span
	rows    span
}

// tiling fills a run of paths with no seams between them.
func (c canvas) tiling(paths []scene.Item) error {
	if c.seams == nil {
		n := c.size.X * c.size.Y
		c.seams = &seams{width: c.size.X, taken: make([]uint8, n), beneath: make([]uint32, n), spans: make([]span, c.size.Y)}
	}
	for _, p := range paths {
		if err := c.fill(p.(*scene.Path), c.seams); err != nil {
			return err
		}
	}
	c.seams.reset()
	return nil
}

// paint covers a share of each pixel of row y from lo up to hi.
func (s *seams) paint(row []uint32, lo, hi, y int, ink, share uint32) {
	s.spans[y].include(lo, hi)
	s.rows.include(y, y+1)
	row = row[lo:hi]
	taken := s.taken[y*s.width:][lo:hi]
	beneath := s.beneath[y*s.width:][lo:hi]
	if share == 255 {
		pixel.Paint(row, ink)
		for i := range taken {
			taken[i] = 255
		}
		return
	}
	for i, now := range row {
		had := uint32(taken[i])
		if had == 0 {
			beneath[i] = now
		}
		// Of the share, free falls on the background and the rest on earlier shapes.
		free := min(share, 255-had)
		var earlier uint32
		if had > 0 {
			earlier = unmix(now, beneath[i], had)
		}
		if share > free {
			earlier = pixel.Over(pixel.Scale(ink, (share-free)*255/had), earlier)
		}
		rest := beneath[i]
		if free > 0 {
			rest = pixel.Over(pixel.Scale(ink, free*255/(255-had)), rest)
		}
		row[i] = pixel.Mix(rest, earlier, had)
		taken[i] = uint8(had + free)
	}
}

// unmix gives the q for which mixed is pixel.Mix(p, q, share).
func unmix(mixed, p, share uint32) (q uint32) {
	p = pixel.Scale(p, 255-share)
	limit := int32(255)
	for shift := 24; shift >= 0; shift -= 8 {
		part := int32(mixed>>shift&255) - int32(p>>shift&255)
		channel := min(max((part*255+int32(share/2))/int32(share), 0), limit)
		if shift == 24 {
			limit = channel // no colour exceeds its alpha
		}
		q |= uint32(channel) << shift
	}
	return q
}

func (s *seams) reset() {
	for y := s.rows.lo; y < s.rows.hi; y++ {
		clear(s.taken[y*s.width:][s.spans[y].lo:s.spans[y].hi])
		s.spans[y] = span{}
	}
	s.rows = span{}
}
