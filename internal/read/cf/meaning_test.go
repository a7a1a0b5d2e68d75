package cf

import (
	"testing"

	"github.com/avid/avid/data"
)

func TestCompassDirections(t *testing.T) {
	for line, want := range map[string]bool{
		"v | 0 | standard_name=wind_from_direction; units=degree":                 true,
		"v | 0 | standard_name=direction_of_sea_water_velocity":                   true,
		"v | 0 | standard_name=solar_azimuth_angle; units=degrees":                true,
		"mwd | 0 | units=Degree true":                                             true,
		"wdir10 | 0 | units=degrees_north":                                        true,
		"v | 0 | long_name=Wind direction; units=deg":                             true,
		"wdir | 0 | long_name=Standard deviation of wind direction; units=deg":    false,
		"v | 0 | standard_name=wind_from_direction standard_error; units=degree":  false,
		"v | 0 | standard_name=sea_surface_wave_directional_spread; units=degree": false,
		"sw_dir | 0 | units=W m-2":                                                false,
	} {
		if got := decode(t, line).Grid.Vars[0].Role == data.Direction; got != want {
			t.Errorf("%s: a direction is %v", line, got)
		}
	}
}
