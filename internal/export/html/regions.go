package html

import (
	"math"

	"github.com/avid/avid/internal/scene"
)

// region is a node of a nested layout, for the pointer.
type region struct {
	Outline  []int       `json:"outline"`  // x and y in turn, in tenths of a point
	Readings [][2]string `json:"readings"` // names and texts
}

// regions stores those of a scene as one list, and gives no name if there are none.
func (p *parcel) regions(s *scene.Scene) name {
	var all []region
	for _, layout := range s.Regions {
		for r := range layout {
			var stored region
			for _, corner := range r.Outline {
				stored.Outline = append(stored.Outline, int(math.Round(10*float64(corner.X))), int(math.Round(10*float64(corner.Y))))
			}
			for _, line := range r.Readings {
				stored.Readings = append(stored.Readings, [2]string{line.Name, line.Text})
			}
			all = append(all, stored)
		}
	}
	if all == nil {
		return ""
	}
	return p.json(all)
}
