package formula

import (
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
)

// meshOf gives an array over the nodes of a mesh.
func meshOf(cells *topology.Cells, role data.Role, values []float64, positions ...[]float64) *data.Node {
	axis := &data.Axis{Len: cells.Nodes}
	mesh := &topology.Mesh{Cells: cells}
	copy(mesh.Positions[:], positions)
	attached := &meshaxis.Mesh{Read: meshaxis.Fixed(mesh), Coordinates: make([]data.Quantity, len(positions))}
	attached.Coordinates[0].Role = role
	meshaxis.Attach(axis, attached)
	n := &data.Node{Axes: []*data.Axis{axis}, Range: scalar(over(values, axis))}
	for _, coordinate := range positions {
		n.Fields = append(n.Fields, over(coordinate, axis))
	}
	return n
}

func TestSolidMeshesAreCalled(t *testing.T) {
	var x, y, z, v []float64
	for i := range 6 * 6 * 6 {
		a, b, c := float64(i%6), float64(i/6%6), float64(i/36)
		x, y, z = append(x, a+b/4), append(y, b*b), append(z, c-a/8)
		v = append(v, x[i]+10*y[i]+100*z[i])
	}
	mesh := meshOf(topology.Grid([]int{6, 6, 6}), data.Plain, v, x, y, z)
	f := computed(t, "REAL3D p\nREAL v, d\nSTATES d = [0, 0.3, 0.7, 1, 3]\nDATA a (p -> v) FROM 'a'\nDATA f = a([0, 0, 0] + d * [4, 20, 3]) - 504 * d", mesh)
	wantValues(t, "a line through a linear field", f, 0, 0, 0, 0, missing)
}

func TestFlatMeshesAreCalledAndWeighed(t *testing.T) {
	const source = "REAL2D p\nREAL v\nDATA a (p -> v) FROM 'a'\nDATA f = "
	strip := func(role data.Role, x ...float64) *data.Node {
		return meshOf(topology.Grid([]int{2, 3}), role, []float64{0, 2, 10, 0, 2, 10}, append(x, x...), []float64{0, 0, 0, 1, 1, 1})
	}
	wantValues(t, "weighted", computed(t, source+"mean(a over p weighted)", strip(data.Plain, 0, 1, 4)), (1+3*6)/4.0)
	_, err := library(t, source+"gradient(a, p)", strip(data.Plain, 0, 1, 4)).Object("f")
	wantError(t, err, "no neighbours along an axis")
	wantValues(t, "across the seam", computed(t, source+"[a([-5, 0.5]), a([380, 0.5]), a([180, 0.5])]", strip(data.Longitude, 350, 10, 30)), 0.5, 6, missing)
}
