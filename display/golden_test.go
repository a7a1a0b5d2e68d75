package display

import (
	"testing"

	"github.com/avid/avid/internal/dev/golden"
)

const (
	onHills    = "show: hills\nmap: {x: PX, y: PY, height: R1}\n"
	onFlow     = "show: flow\nmap: {x: PX, y: PY, wind: R1}\n"
	onStations = "show: stations\n"
)

// mappings has a mapping of the synthetic data for each golden picture.
var mappings = map[string]string{
	"color":      onHills + "title: Two hills",
	"opacity":    onHills + "display: {R1: {as: opacity}}",
	"contour":    onHills + "display: {R1: {as: contour}}",
	"bands":      onHills + "display: {R1: {as: bands}}",
	"contoured":  onHills + "display: {R1: {as: [color, contour], range: [100, 800], levels: [200, 500]}}",
	"pens":       "show: [hills, air]\nmap: {x: PX, y: PY, height: R1, pressure: R2}\ndisplay: {R1: {as: contour}, R2: {as: contour}}\nsize: 480x360",
	"labelled":   onHills + "display: {R1: {as: [color, label], states: 7, range: [0, 900]}}\nsize: 480x360",
	"signed":     "show: waves\nmap: {x: PX, y: PY, phase: S1, signal: R1}\ndisplay: {R1: {as: [size, color]}}\nsize: 480x360",
	"rgb":        "show: photo\nmap: {x: PX, y: PY, red: R1.x, green: R1.y, blue: R1.z}\ndisplay: {R1: {as: rgb}}",
	"vector":     onFlow,
	"streamline": onFlow + "display: {R1: {as: [streamline, color]}}",
	"size":       onStations + "map: {x: PX, y: PY, kind: R1, mass: R2}\ndisplay: {R2: {as: size}}",
	"label":      onStations + "map: {x: PX, y: PY, name: R1}\ndisplay: {R1: {as: label}}",
	"jitter":     onStations + "map: {kind: PX, mass: PY, score: R1}\ndisplay: {PY: {scale: log}}",
	"histograms": onStations + "map: {score: PX, count: PY, kind: R1}",
	"boxplot":    onStations + "map: {kind: PX, mass: {to: PY, spread: [[p25, p75], [min, max]]}}",
	"errorbars":  onStations + "map: {kind: PX, mass: {to: PY, spread: sem}}",
	"spread":     "show: hills\nmap: {x: PX, height: {to: PY, spread: [[p25, p75], [min, max]]}}",
	"density":    "show: cloud\nmap: {east: PX, north: PY}\ndisplay: {TWO: {composite: count}}",
	"curves":     "show: tones\nmap: {t: PX, signal: PY, phase: R1}\ndisplay: {R1: {scale: category}}",
	"trajectory": "show: orbit\nmap: {east: PX, north: PY, score: R1}\ntheme: dark",
	"ribbon":     "show: [bound, trend]\nmap: {t: PX, low: PY, high: PY, signal: PY}",
	"bars":       "show: totals\nmap: {kind: PX, amount: PY, group: R1}",
	"table":      "show: totals\nmap: {kind: PX, group: PY, amount: R1}\ndisplay: {R1: {as: [color, label]}}",
	"mesh":       "show: fan\nmap: {east: PX, north: PY, score: R1, radius: {join: true}, angle: {join: true}}\ndisplay: {R1: {as: [color, contour]}}",
	"polygons":   "show: lakes\nmap: {place: PXY, score: R1, name: R2, corner: {join: true}}\ndisplay: {R2: {as: label}}",
	"segments":   "show: links\nmap: {place: PXY, mass: R1}\ndisplay: {R1: {as: size}}",
	"hulls":      "show: plots\nmap: {place: PXY, kind: R1}",
	"strip":      "show: hills\nmap: {x: PX, height: R1}",
	"numbers":    "show: [hills, air]\nmap: {height: R1, pressure: R2}",
	"panels":     "show: waves\nmap: {x: PX, y: PY, phase: S1, signal: R1}\ndisplay: {S1: {as: panels}}",
	"boxes":      "show: waves\nmap: {x: PX, y: PY, phase: S1, signal: PZ}\ndisplay: {S1: {as: panels}}\nsize: 560x400",
	"overlay":    "show: [hills, air, flow, stations]\nmap: {x: PX, y: PY, height: R1, pressure: R2, wind: R3}\nsize: 560x360",
	"inset":      onHills + "views: [{}, {inset: [0.55, 0.45, 0.44, 0.54], display: {PX: {range: [-1.5, -0.5]}, PY: {range: [0, 0.8]}}}]",
	"views": `size: 640x300
title: Two views
map: {signal: R1, x: PX}
at: {phase: 2}
show: waves
views:
  - {map: {y: PY, phase: T}}
  - {title: All phases, map: {phase: PY}, display: {R1: {composite: max}}}`,
}

func TestGoldenPictures(t *testing.T) {
	set := synthetic(t)
	for name, yaml := range mappings {
		t.Run(name, func(t *testing.T) {
			d := set.display(t, yaml)
			s := d.Start()
			if s.Width == defaultWidth {
				s.Width, s.Height = 400, 280
			}
			golden.Check(t, name, draw(t, d, s).RGBA)
		})
	}
}
