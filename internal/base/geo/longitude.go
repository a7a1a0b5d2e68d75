package geo

import (
	"math"
	"regexp"
	"slices"
)

// Turn is the degrees of longitude round the globe.
const Turn = 360.0

// Near adds whole turns to a longitude to bring it nearest to another. One that is half a turn away stays.
func Near(lon, other float64) float64 {
	if math.Abs(lon-other) <= Turn/2 {
		return lon
	}
	return lon + Turn*math.Round((other-lon)/Turn)
}

// Wrap adds whole turns to a longitude to bring it into [west, west+360).
func Wrap(lon, west float64) float64 { return lon - Turn*math.Floor((lon-west)/Turn) }

// East is how far east of one longitude another lies, the short way round.
func East(from, to float64) float64 { return math.Remainder(to-from, Turn) }

// Unwrap changes the longitudes along a path so that each is near the one before. It skips NaN.
func Unwrap(lons []float64) {
	last := math.NaN()
	for i, lon := range lons {
		if lon*0 != 0 {
			continue
		}
		if !math.IsNaN(last) {
			lons[i] = Near(lon, last)
		}
		last = lons[i]
	}
}

// Arc gives the shortest stretch that holds some longitudes, which is the globe less their widest gap.
// It keeps their own numbers unless it crosses their seam; then it runs through 0 or through 180. It is NaN if there are none.
func Arc(lons []float64) (west, east float64) {
	const bins = 720
	var lows, highs [bins]float64
	var used [bins]bool
	least, most := math.Inf(1), math.Inf(-1)
	for _, lon := range lons {
		if lon*0 != 0 {
			continue
		}
		least, most = min(least, lon), max(most, lon)
		lon = Wrap(lon, 0)
		i := min(max(int(lon*bins/Turn), 0), bins-1)
		if !used[i] {
			used[i] = true
			lows[i], highs[i] = lon, lon
		}
		lows[i], highs[i] = min(lows[i], lon), max(highs[i], lon)
	}
	first := slices.Index(used[:], true)
	if first < 0 {
		return math.NaN(), math.NaN()
	}
	widest, before := -1.0, highs[first]
	for k := first + 1; k <= first+bins; k++ {
		if !used[k%bins] {
			continue
		}
		turns := Turn * float64(k/bins)
		if gap := lows[k%bins] + turns - before; gap > widest {
			widest = gap
			west = lows[k%bins]
		}
		before = highs[k%bins] + turns
	}
	if width := Turn - widest; width < most-least-1e-3 {
		west = Wrap(west, -180)
		return west, west + width
	}
	return least, most
}

// Closes reports whether ascending longitudes go round the globe, so that one more step leads from the last to the first.
func Closes(lons []float64) bool {
	n := len(lons)
	if n < 3 {
		return false
	}
	gap := lons[0] + Turn - lons[n-1]
	return gap > 1e-6 && gap <= 1.01*max(lons[1]-lons[0], lons[n-1]-lons[n-2])
}

var placeName = regexp.MustCompile(`(?i)(?:^|[_/])[a-z]?(?:(lon)(?:g|gitude)?|lat(?:itude)?)s?(?:$|_|cell|edge|vertex)`)

// SideNamed is 0 for a name such as clon or lonCell, 1 for that of a latitude, and else -1.
func SideNamed(name string) int {
	switch match := placeName.FindStringSubmatch(name); {
	case match == nil:
		return -1
	case match[1] != "":
		return 0
	}
	return 1
}

// Rejoin mends the sorted longitudes of a region that lies across their seam, and so has a wide gap in the middle.
// It gives the indices that put them in one ascending run, without a meridian that is repeated at the seam, and
// that run. It gives nil for any others.
func Rejoin(lons []float64) (order []int, run []float64) {
	n := len(lons)
	if n < 3 {
		return nil, nil
	}
	index := func(k int) int { // of the kth from the west
		if lons[0] > lons[n-1] {
			return n - 1 - k%n
		}
		return k % n
	}
	at := func(k int) float64 { return lons[index(k)] + Turn*float64(k/n) }
	step := func(k int) float64 { return at(k+1) - at(k) }
	gap := 0
	for k := range n - 1 {
		if step(k) > step(gap) {
			gap = k
		}
	}
	if seam := step(n - 1); seam < -1e-3 || step(gap) < 2.5*max(seam, step(gap+1), step(gap+n-1)) {
		return nil, nil
	}
	shift := Wrap(at(gap+1), -180) - at(gap+1)
	for k := gap + 1; k <= gap+n; k++ {
		if k != n || step(n-1) > 1e-3 {
			order = append(order, index(k))
			run = append(run, at(k)+shift)
		}
	}
	return order, run
}
