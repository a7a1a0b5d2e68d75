package cells

import (
	"testing"

	"github.com/avid/avid/data"
)

func TestDirectionsAreDegrees(t *testing.T) {
	for _, c := range []struct {
		name    string
		largest float64
		want    data.Role
	}{
		{"wind_direction", 350, data.Direction}, {"WDIR", 90, data.Direction}, {"WindDir_D1_WVT", 360, data.Direction},
		{"direction", 1, data.Plain}, {"heading", 6.2, data.Plain}, {"wind_dir_std", 80, data.Plain}, {"bearing", 4010, data.Plain},
	} {
		if got := RoleOf(c.name, data.NewColumn([]float64{0, c.largest})); got != c.want {
			t.Errorf("%s up to %g has role %d", c.name, c.largest, got)
		}
	}
}
