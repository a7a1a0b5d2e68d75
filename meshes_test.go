package avid_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/isosurface"
	"github.com/avid/avid/mapping"
)

// shownArea gives that of the triangles that a figure writes.
func shownArea(t *testing.T, figure *avid.Figure) (area float64) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "m.stl")
	if err := figure.Render(t.Context(), path); err != nil {
		t.Fatal(err)
	}
	file, _ := os.ReadFile(path)
	for record := range slices.Chunk(file[84:], 50) {
		var corners [3][3]float32
		if err := binary.Read(bytes.NewReader(record[12:]), binary.LittleEndian, &corners); err != nil {
			t.Fatal(err)
		}
		a := geom.Wide(corners[0])
		area += geom.Wide(corners[1]).Sub(a).Cross(geom.Wide(corners[2]).Sub(a)).Len() / 2
	}
	return area
}

func TestShowAMesh(t *testing.T) {
	figure, _ := avid.Open()
	corner := isosurface.Mesh{Positions: []float32{0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2}, Triangles: []uint32{0, 1, 2, 0, 2, 3}, Values: []float32{0, 0, 4, 0}}
	if err := figure.Show("shell", corner); err != nil {
		t.Fatal(err)
	}
	if area := shownArea(t, figure); area != 4 {
		t.Errorf("the area is %v, want 4", area)
	}
	flat, _ := avid.Open()
	if err := errors.Join(flat.Show("shell", corner), flat.Mapping.Map("position.x=PX,position.y=PY,shell=R1")); err != nil {
		t.Fatal(err)
	}
	if d, err := flat.Display(t.Context()); err != nil || len(d.Views()[0].Reductions) > 0 {
		t.Errorf("a surface on the page is said to be reduced, or fails: %v", err)
	}
	figure.Record()
	corner.Triangles = corner.Triangles[:3]
	if err := figure.Show("shell", &corner); err == nil {
		t.Error("a pointer was taken for the recorded type")
	}
	if err := figure.Show("shell", corner); err != nil {
		t.Fatal(err)
	}
	figure.Record()
	figure.Mapping, _ = mapping.Parse("m.yaml", []byte("map: {position: P3, shell: R1}\nat: {step: 1}\nwhere: shell > 2"))
	if area := shownArea(t, figure); math.Abs(area-0.5) > 1e-6 {
		t.Errorf("the area of the second step's tip is %v, want 0.5", area)
	}
	corner.Triangles = []uint32{0, 1, 9}
	if err := figure.Show("broken", corner); err == nil || !strings.Contains(err.Error(), "cell 0 uses node 9") {
		t.Errorf("a bad triangle gave %v", err)
	}
}
