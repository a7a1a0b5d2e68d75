//go:build ignore

// This program writes the synthetic data of the example: a picture of three hills, cut into regions
// by which hill is the highest at each pixel, with the regions' boundaries and histograms.
package main

import (
	"encoding/json"
	"log"
	"math"
	"os"
)

const (
	side = 48
	bins = 16
	step = 10 // of brightness, in one bin
)

var hills = []struct{ x, y, height, width float64 }{{12, 16, 130, 4.6}, {14, 36, 70, 4.4}, {35, 33, 100, 4.8}}

// pixel gives the brightness at a place, and its region: 0 for the background, else a hill's number.
func pixel(x, y int) (brightness, region int) {
	sum, highest := 12+2*math.Sin(float64(x)/3)*math.Cos(float64(y)/4), 9.0
	for i, h := range hills {
		dx, dy := float64(x)-h.x, float64(y)-h.y
		own := h.height * math.Exp(-(dx*dx+dy*dy+0.5*dx*dy)/(2*h.width*h.width))
		sum += own
		if own > highest {
			highest, region = own, i+1
		}
	}
	return int(math.Round(sum)), region
}

type point = [2]float64

func main() {
	var image [side][side]int
	var partition [side][side]*int // null for the background
	boundaries, histograms := map[int][][2]point{}, map[int]map[int]int{}
	for y := range side {
		for x := range side {
			brightness, region := pixel(x, y)
			image[y][x] = brightness
			if region == 0 {
				continue
			}
			partition[y][x] = &region
			if histograms[region] == nil {
				histograms[region] = map[int]int{}
				for bin := 2; bin < bins; bin++ {
					histograms[region][bin*step] = 0
				}
			}
			histograms[region][max(2, (brightness+step/2)/step)*step]++
			for _, d := range [][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
				if _, other := pixel(x+d[0], y+d[1]); other != region {
					dx, dy := float64(d[0])/2, float64(d[1])/2
					cx, cy := float64(x)+dx, float64(y)+dy
					boundaries[region] = append(boundaries[region], [2]point{{cx - dy, cy + dx}, {cx + dy, cy - dx}})
				}
			}
		}
	}
	percent := map[int]map[int]float64{}
	for region, counts := range histograms {
		total := 0
		for _, n := range counts {
			total += n
		}
		percent[region] = map[int]float64{}
		for brightness, n := range counts {
			percent[region][brightness] = math.Round(100 * float64(n) / float64(total))
		}
	}
	for name, value := range map[string]any{"image": image, "partition": partition, "boundaries": boundaries, "histograms": percent} {
		text, err := json.Marshal(value)
		if err == nil {
			err = os.WriteFile(name+".json", append(text, '\n'), 0o644)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}
