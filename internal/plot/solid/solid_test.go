package solid

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

func TestLabelsFitAndNeverTouch(t *testing.T) {
	s := newStage()
	s.dims[0].Limits, s.dims[0].Calendar = [2]float64{0, 6e7}, "standard"
	s.dims[1].Limits, s.dims[1].Labels = [2]float64{math.NaN(), math.NaN()}, strings.Fields("Africa Americas Antarctica Asia Europe Oceania")
	s.dims[2].Limits, s.dims[2].Settings.Scale, s.dims[2].Caption = [2]float64{1e-3, 1e5}, mapping.Log, "a rather long caption"
	g, e, area := s.geometry(t), s.encoding(t), scene.Rect{Right: 500, Bottom: 400}
	b := &box{axes: e.Axes, sides: g.sides}
	for azimuth := 0.0; azimuth < 360; azimuth += 15 {
		for i, elevation := range []float64{-90, -30, 0, 10, 45, 90} {
			camera := mapping.Camera{Azimuth: &azimuth, Elevation: &elevation, Orthographic: (int(azimuth/90)+i)%2 == 0}
			labels, _ := b.seenBy(b.frame(g, View{Camera: camera}, area)).annotate()
			if len(labels) < 6 {
				t.Errorf("from %g, %g there are only %d labels", azimuth, elevation, len(labels))
			}
			for i, l := range labels {
				if l.touches(labels[:i]) || !l.within(area) {
					t.Errorf("from %g, %g the label %q touches another or is outside", azimuth, elevation, l.text.Text)
				}
			}
		}
	}
}

func worldOf(items []scene.Item) *scene.World { return items[1].(*scene.World) }

func TestTurntableSharesSolidsAndKeepsItsSize(t *testing.T) {
	s := newStage(raised(gridLayer(5, 1, 0), hill))
	g, e, camera := s.geometry(t), s.encoding(t), mapping.Camera{Turntable: 8}
	first, later := worldOf(Draw(g, e, View{Camera: camera}, testArea)), worldOf(Draw(g, e, View{Camera: camera, Turn: 0.25}, testArea))
	later.Camera.Azimuth -= 90
	if later.Camera != first.Camera || later.Objects[0] != first.Objects[0] {
		t.Errorf("a quarter turn changed %+v to %+v", first, later)
	}
}

func TestEqualAspectWhereUnitsAgree(t *testing.T) {
	s := newStage()
	s.dims[0].Limits, s.dims[2].Limits = [2]float64{0, 8}, [2]float64{0, 4}
	if got := s.geometry(t).sides; got != (geom.Vec{1, 0.25, 0.5}) {
		t.Errorf("the sides are %v", got)
	}
}

func TestStorageOrderDoesNotShow(t *testing.T) {
	for _, settings := range []mapping.Settings{{}, contoured(0.3), as(mapping.Slices)} {
		turned := gridLayer(21, 0, 2, 1)
		turned.Space[2][0] = turned.Space[2][0].Reverse(1)
		a, b := newStage(valued(gridLayer(21, 2, 1, 0), twins)).with(1, settings), newStage(valued(turned, twins)).with(1, settings)
		if n, _ := golden.Difference(a.picture(t), b.picture(t), 40); n > 30 {
			t.Errorf("as %v: %d pixels differ", settings.As, n)
		}
	}
}

func TestEverySizeOfGridShows(t *testing.T) {
	empty := newStage().picture(t)
	for _, settings := range []mapping.Settings{{}, as(mapping.Slices), as(mapping.Size), as(mapping.Color, mapping.Contour)} {
		for n := range 8 {
			l := &transforms.Layer{Shape: []int{1 + n&1, 1 + n>>1&1, 1 + n>>2}, Joined: []bool{true, true, true}}
			for i, length := range l.Shape {
				runAlong(l, i, 2-i, []float64{0.5, -0.5}[:length])
			}
			s := newStage(valued(l, func(geom.Vec) float64 { return 3 })).with(1, settings)
			if changed, _ := golden.Difference(s.picture(t), empty, 20); changed < 10 {
				t.Errorf("a constant grid of shape %v as %v is blank", l.Shape, settings.As)
			}
		}
	}
}

func TestPathsBreakAtRunsAndGaps(t *testing.T) {
	l := helix(7, true)
	l.Runs, l.Space[2][0] = []int{0, 2, 2, 7}, data.NewColumn([]float64{0, 0, 0, 0, 0, math.NaN(), 0})
	objects := newStage(l).geometry(t).Objects
	if got := objects[0].Solid.(*scene.Lines).Ends; !slices.Equal(got, []uint32{0, 1, 2, 3, 3, 4}) {
		t.Errorf("the segments are %v", got)
	}
	if got := objects[1].Solid.(*scene.Balls).Centres; len(got) != 1 {
		t.Errorf("%d samples stand alone, want 1", len(got))
	}
}

func TestArrowsFollowAReversedAxis(t *testing.T) {
	for _, direction := range []float64{1, -1} {
		s := newStage(valued(listLayer(false, []geom.Vec{{}}), func(geom.Vec) float64 { return 1 }, coordinate(1)))
		s.dims[0].Limits = [2]float64{-direction, direction}
		points := s.geometry(t).Objects[0].Solid.(*scene.Mesh).Points
		if tip := points[len(points)-1]; float64(tip[0]-0.5)*direction <= 0 {
			t.Errorf("with direction %g the tip is at %v", direction, tip)
		}
	}
}

func TestClippingKeepsWhatIsInside(t *testing.T) {
	m := &scene.Mesh{Points: [][3]float32{{-5, -5, 0.5}, {9, -5, 0.5}, {0.5, 9, 0.5}}, Corners: []uint32{0, 1, 2}}
	clipMesh(m)
	area := 0.0
	for c := range slices.Chunk(m.Corners, 3) {
		a := geom.Wide(m.Points[c[0]])
		area += geom.Wide(m.Points[c[1]]).Sub(a).Cross(geom.Wide(m.Points[c[2]]).Sub(a))[2] / 2
	}
	if math.Abs(area-1) > 1e-3 {
		t.Errorf("the area left is %g, want 1", area)
	}
}

// watched is a source that records its largest read.
type watched struct {
	data.Source
	largest *int
}

func (w watched) Read(start, count []int) (data.Column, error) {
	*w.largest = max(*w.largest, count[0]*count[1]*count[2])
	return w.Source.Read(start, count)
}

func TestLargeVolumesAreReducedAsTheyStream(t *testing.T) {
	defer func(bytes, triangles int) { mostHeld, mostTriangles = bytes, triangles }(mostHeld, mostTriangles)
	for _, settings := range []mapping.Settings{{}, contoured(0.3)} {
		l := valued(gridLayer(48, 2, 1, 0), twins)
		s := newStage(l).with(1, settings)
		mostHeld, mostTriangles = 1<<30, 1<<30
		whole, e, largest := s.picture(t), s.encoding(t), 0
		mostHeld, mostTriangles = 200_000, 4000
		if n, _ := golden.Difference(s.picture(t), whole, 40); n > 150 {
			t.Errorf("as %v: %d pixels differ", settings.As, n)
		}
		l.Values[0].Source = watched{l.Values[0].Source, &largest}
		notes := must(Extract(t.Context(), &s.frame, e, nil)).Notes
		if len(notes) != 1 || !strings.Contains(notes[0], "to bound memory") || settings.As == nil && largest > 48*48 {
			t.Errorf("as %v: read %d samples at once, and noted %q", settings.As, largest, notes)
		}
	}
}

// enclosed returns the signed volume inside the triangles of a stage.
func enclosed(t *testing.T, s *stage) (volume float64, err error) {
	triangles, err := NewTriangles(t.Context(), &s.frame, s.encoding(t))
	for again := err == nil; again; again = triangles.Retry(err) {
		volume = 0
		var p Piece
		for p, err = range triangles.Pieces(t.Context(), false) {
			corner := func(i uint32) geom.Vec { return geom.Wide([3]float32(p.Positions[3*i:])) }
			for c := range slices.Chunk(p.Triangles, 3) {
				volume += corner(c[0]).Dot(corner(c[1]).Cross(corner(c[2]))) / 6
			}
		}
	}
	return volume, err
}

func TestMeshesFaceOutwardsInDataCoordinates(t *testing.T) {
	curved := gridLayer(30, 2, 1, 0)
	curved.Space[2] = []data.Column{computed(curved, func(p geom.Vec) float64 { return p[2] + p[0]*p[0]/5 })}
	const sphere = 4 * math.Pi / 3 / 8
	for name, c := range map[string]struct {
		stage *stage
		want  float64
	}{
		"plain":       {newStage(valued(gridLayer(30, 2, 1, 0), ball)).with(1, contoured(0.5)), sphere},
		"mirrored":    {newStage(valued(gridLayer(30, 1, 2, 0), ball)).with(1, contoured(0.5)), sphere},
		"oblique":     {newStage(valued(oblique(gridLayer(30, 2, 1, 0)), ball)).with(1, contoured(0.5)), sphere},
		"curved":      {newStage(valued(curved, ball)).with(1, contoured(0.5)), sphere},
		"voxels":      {newStage(gridLayer(3, 1, 2, 0)), 27},
		"tetrahedron": {newStage(listLayer(false, []geom.Vec{{}, {3, 0, 0}, {0, 2, 0}, {0, 0, 1}})), 1},
	} {
		c.stage.dims[0].Limits = [2]float64{0.2, -7} // neither cuts nor mirrors a mesh
		if got, err := enclosed(t, c.stage); err != nil || math.Abs(got/c.want-1) > 0.02 {
			t.Errorf("%s: volume %g and error %v, want %g", name, got, err, c.want)
		}
	}
}

func TestAFrameWithoutSurfacesIsAnError(t *testing.T) {
	if _, err := enclosed(t, newStage(valued(gridLayer(4, 2, 1, 0), ball), helix(5, true))); err == nil || !strings.Contains(err.Error(), "as: contour") {
		t.Errorf("got %v, want an error that names as: contour", err)
	}
}

// widening is a source whose first plane alone is of integers, as where a file has gaps in later ones.
type widening struct{ data.Column }

func (w widening) Read(start, count []int) (data.Column, error) {
	if start[0]+count[0] == 1 {
		return data.NewColumn(make([]int16, count[1]*count[2]), count...), nil
	}
	return w.Slice(start, count), nil
}

func TestSampleTypesMayChangeAlongAVolume(t *testing.T) {
	l := valued(gridLayer(12, 2, 1, 0), ball)
	s := newStage(l).with(1, contoured(0.5))
	want := must(enclosed(t, s))
	l.Values[0].Source = widening{l.Values[0].Source.(data.Column)}
	if got, err := enclosed(t, s); got != want || err != nil || len(s.geometry(t).Objects) != 1 {
		t.Errorf("volume %g and error %v, want %g", got, err, want)
	}
}

func TestACurvedGlobeClosesButDoesNotSmear(t *testing.T) {
	const width = 12
	l := raised(gridLayer(width, 1, 0), hill)
	longitudes := make([]float64, width*width)
	for i := range longitudes {
		longitudes[i] = math.Remainder(75+30*float64(i%width)+float64(i/width), 360)
	}
	l.Space[0] = []data.Column{data.NewColumn(longitudes, width, width)}
	s := newStage(l)
	s.dims[0].Role, s.dims[0].Limits = data.Longitude, [2]float64{-180, 180}
	// Each row has a cell for every sample, but for the one that spans 180°.
	if got, want := len(s.geometry(t).Objects[0].Solid.(*scene.Mesh).Corners)/6, (width-1)*(width-1); got != want {
		t.Errorf("there are %d cells, want %d", got, want)
	}
}

func TestAWallWithDataIsAtTheBack(t *testing.T) {
	for _, limits := range [][2]float64{{-1, 1}, {1, -1}} {
		s := overlayStage()
		s.dims[1].Limits = limits
		g, e := s.geometry(t), s.encoding(t)
		b := &box{axes: e.Axes, sides: g.sides}
		view := b.seenBy(b.frame(g, View{}, testArea))
		if side := int(e.Axes[1].Fraction(-1)); !view.back[1][side] || !slices.Equal(g.Owners, []string{"object0", "object1", "object2"}) {
			t.Errorf("with Y from %g, the wall is in front, or the objects are %v", limits[0], g.Owners)
		}
	}
}

func TestASheetBetweenMissingSamplesShows(t *testing.T) {
	sheet := valued(gridLayer(9, 2, 1, 0), func(p geom.Vec) float64 {
		if p[2] != 0 {
			return math.NaN()
		}
		return p[0]
	})
	objects := newStage(sheet).geometry(t).Objects
	if m, ok := objects[len(objects)-1].Solid.(*scene.Mesh); !ok || len(m.Corners) != 6*(2*81+4*9) {
		t.Errorf("the sheet is not the outside of 81 boxes: %v", objects)
	}
}

func TestOnlySamplesOutsideEveryWholeCellAreLoose(t *testing.T) {
	gap := math.NaN()
	loose, n, present := looseSamples([]float64{1, 1, 1, 1, 1, gap, 1, 1, gap, 1, 1, 1}, []int{2, 2, 3})
	if n != 2 || present != 10 || !loose[2] || !loose[11] {
		t.Errorf("%d of %d are loose: %v", n, present, loose)
	}
}

func TestAPlateKeepsItsProportions(t *testing.T) {
	s := newStage(helix(9, false))
	for axis, length := range []float64{0.4, 0.1, 0.01} {
		s.dims[axis].Limits = [2]float64{0, length}
		s.dims[axis].Measured = true
	}
	if g := s.geometry(t); math.Abs(g.sides[2]-0.025) > 1e-12 || g.Notes != nil {
		t.Errorf("sides %v, notes %q", g.sides, g.Notes)
	}
}
