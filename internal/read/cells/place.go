package cells

import (
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/columns"
)

// placeWords may stand beside the word for a longitude or a latitude in a column's name.
var placeWords = []string{"decimal", "deg", "degree", "degrees", "dd", "e", "n", "east", "north", "wgs84", "gps", "location", "position", "site", "station"}

func roleNamed(name string) data.Role {
	words := slices.DeleteFunc(columns.Words(name), func(word string) bool { return slices.Contains(placeWords, word) })
	switch strings.Join(words, " ") {
	case "lon", "long", "lng", "longitude", "decimallongitude":
		return data.Longitude
	case "lat", "latitude", "decimallatitude":
		return data.Latitude
	}
	return data.Plain
}

// isDirection reports whether a column holds degrees round the compass. Small numbers may be radians or codes.
func isDirection(name string, values data.Column) bool {
	beyond := func(limit float64) bool {
		return slices.ContainsFunc(values.Floats(), func(x float64) bool { return math.Abs(x) > limit })
	}
	return columns.NamesDirection(name) && beyond(36) && !beyond(360)
}

// isDepth reports whether a column is called depth, perhaps with a unit, and mostly counts down from the surface.
func isDepth(name string, values data.Column) bool {
	words := columns.Words(name)
	if len(words) == 0 || len(words) > 2 || words[0] != "depth" || len(words) == 2 && !units.Known(words[1]) {
		return false
	}
	total := 0.0
	for _, x := range values.Floats() {
		if !math.IsNaN(x) {
			total += x
		}
	}
	return total >= 0
}

// RoleOf knows longitudes, latitudes, depths and compass directions by their column's name and their range.
func RoleOf(name string, values data.Column) data.Role {
	if isDepth(name, values) {
		return data.Downward
	}
	if isDirection(name, values) {
		return data.Direction
	}
	role := roleNamed(name)
	limit := 360.0
	if role == data.Latitude {
		limit = 90
	}
	if role == data.Plain || slices.ContainsFunc(values.Floats(), func(x float64) bool { return math.Abs(x) > limit }) {
		return data.Plain
	}
	return role
}

// bearing reads degrees that end in their hemisphere, such as 94.8W or 28°30'15"N.
func bearing(s string, mark byte, role data.Role) (degrees float64, ok bool) {
	letters := "EW"
	if role == data.Latitude {
		letters = "NS"
	}
	if role == data.Plain || s == "" || !isDigit(s[0]) || !strings.Contains(letters, s[len(s)-1:]) {
		return 0, false
	}
	parts := strings.FieldsFunc(s[:len(s)-1], func(r rune) bool { return strings.ContainsRune(`°º'′"″ `, r) })
	for i, part := range parts {
		x, ok := plainNumber(part, mark)
		if !ok || i > 2 || x < 0 || i > 0 && x >= 60 {
			return 0, false
		}
		degrees += x / []float64{1, 60, 3600}[i]
	}
	if s[len(s)-1] == letters[1] {
		degrees = -degrees
	}
	return degrees, true
}
