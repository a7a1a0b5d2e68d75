package geo

import "math"

// Direction is the unit vector to a place. Its axes lead to 0°E and to 90°E on the equator, and to the north pole.
func Direction(lon, lat float64) (x, y, z float64) { return direction(lon*Degree, lat*Degree) }

// Toward undoes Direction, for a vector of any length.
func Toward(x, y, z float64) (lon, lat float64) {
	lon, lat = angles(x, y, z)
	return lon / Degree, lat / Degree
}

// Offset gives how far east and north of one place another lies, in radii, as seen from above the first.
func Offset(fromLon, fromLat, lon, lat float64) (east, north float64) {
	east, north, _ = horizonAt(fromLat * Degree).local(Direction(lon-fromLon, lat))
	return east, north
}

// Apart is the degrees of arc between two places.
func Apart(fromLon, fromLat, lon, lat float64) float64 {
	east, north, up := horizonAt(fromLat * Degree).local(Direction(lon-fromLon, lat))
	return math.Atan2(math.Hypot(east, north), up) / Degree
}
