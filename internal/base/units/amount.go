package units

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var amountForm = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *(\S.*)?$`)

// Amount reads a number with or without a unit, such as 500hPa or 105W, and gives it in another unit.
// The error says why the unit does not convert.
func Amount(text, in string) (v float64, isNumber bool, err error) {
	parts := amountForm.FindStringSubmatch(strings.Replace(strings.TrimSpace(text), "−", "-", 1))
	if parts == nil {
		return 0, false, nil
	}
	v, err = strconv.ParseFloat(parts[1], 64)
	unit := parts[2]
	switch side := strings.TrimLeft(unit, "° "); {
	case err != nil || unit != "" && strings.ContainsAny(unit[:1], "-+.,:/0123456789"):
		return 0, false, nil
	case unit == "":
		return v, true, nil
	case Pretty(in) == "°E" && side == "W", Pretty(in) == "°N" && side == "S":
		return -v, true, nil
	case Pretty(in) == "°"+side:
		return v, true, nil
	case in == "":
		return 0, true, errors.New("the data gives it no unit")
	}
	scale, offset, ok := Convert(unit, in)
	if !ok {
		return 0, true, fmt.Errorf("%s does not convert to %s", unit, in)
	}
	return tidy(v*scale + offset), true, nil
}
