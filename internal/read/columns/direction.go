package columns

import (
	"regexp"
	"slices"
	"strings"
)

var (
	directionWord = regexp.MustCompile(`^((w|wnd|wind|wave|swell|cur|curr|current|gust|m|mean|peak)?dir(ection)?|wd|mwd|drct|azimuth|bearing|heading|cog)\d*m?$`)
	// ofDirection are words that make a name one of a measure of directions, which does not wrap.
	ofDirection = []string{
		"std", "stdev", "stddev", "sd", "sigma", "deviation", "variance", "spread", "error", "err", "rmse", "bias", "uncertainty", "accuracy",
		"diff", "difference", "change", "rate", "shear", "count", "observations", "id", "code", "flag", "qc", "quality",
		"speed", "temp", "temperature", "radiation", "irradiance", "rad", "radians", "zenith",
	}
)

// NamesDirection reports whether a name, or a CF standard name, is one that people give to a compass
// direction. The caller must still find that the values are degrees.
func NamesDirection(name string) bool {
	words := Words(name[strings.LastIndexByte(name, '/')+1:])
	if slices.ContainsFunc(words, func(word string) bool { return slices.Contains(ofDirection, word) }) {
		return false
	}
	return slices.ContainsFunc(words, directionWord.MatchString)
}
