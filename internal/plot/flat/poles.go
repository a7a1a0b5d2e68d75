package flat

// Bands are traced in longitude and latitude, where a pole is no point. These close the holes that leaves.

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/isosurface/contour"
)

// capped gives a grid that goes round the globe a row at each pole that it nearly reaches, with the mean of
// the nearest row, so that bands leave no hole there.
func (f *Figure) capped(e *encode.Encoding) (*Figure, error) {
	lons, lats := f.centres[0], f.centres[1]
	if !e.Projected() || e.Side(0).Role != data.Longitude || len(lons) < 3 || len(lats) < 2 || lons[len(lons)-1]-lons[0] < geo.Turn-1e-3 {
		return f, nil
	}
	last := len(lats) - 1
	south := lats[0] > -90 && lats[0]+90 <= 1.01*(lats[1]-lats[0])
	north := lats[last] < 90 && 90-lats[last] <= 1.01*(lats[last]-lats[last-1])
	if !south && !north {
		return f, nil
	}
	l, err := encode.Rework(f.Layer, func(c data.Column) data.Column {
		mean := func(row int) data.Column {
			sum := 0.0
			for _, v := range c.Slice([]int{row, 1}, []int{1, len(lons) - 1}).Floats() {
				sum += v
			}
			return data.Constant(sum/float64(len(lons)-1), 1, len(lons))
		}
		rows := []data.Column{c}
		if south {
			rows = slices.Insert(rows, 0, mean(0))
		}
		if north {
			rows = append(rows, mean(last))
		}
		return data.Concat(0, rows...)
	})
	if south {
		lats = slices.Concat([]float64{-90}, lats)
	}
	if north {
		lats = slices.Concat(lats, []float64{90})
	}
	return &Figure{Layer: l, form: f.form, centres: [2][]float64{lons, lats}}, err
}

// coverPoles gives the cell of a curvilinear grid that holds a pole to the band of its mean value.
func (f *Figure) coverPoles(e *encode.Encoding, c *encode.Channel, bands []contour.Band) (err error) {
	if bands == nil {
		return nil
	}
	m := curved{width: f.Shape[1], points: f.positions(e)}
	m.values, err = encode.Scalars(f.Layer, c)
	for k := 0; err == nil && k+m.width+1 < len(m.values); k++ {
		corners := cell{k, k + 1, k + m.width, k + m.width + 1}
		if math.Abs(m.points[1][k]) < 60 || k%m.width == m.width-1 || m.liesFlat(corners, 0) {
			continue
		}
		var ring []float64
		mean, lon := 0.0, m.points[0][k]
		for _, i := range [4]int{corners[0], corners[1], corners[3], corners[2]} {
			lon = geo.Near(m.points[0][i], lon)
			ring = append(ring, lon, m.points[1][i])
			mean += m.values[i] / 4
		}
		end, pole := geo.Near(ring[0], lon), math.Copysign(90, ring[1])
		ring = append(ring, end, ring[1], end, pole, ring[0], pole, ring[0], ring[1])
		if i := slices.IndexFunc(bands, func(b contour.Band) bool { return mean <= b.Upper }); i >= 0 && !math.IsNaN(end) {
			if bands[i].Starts == nil {
				bands[i].Starts = []int{0}
			}
			appendPath(&bands[i].Paths, ring)
		}
	}
	return err
}
