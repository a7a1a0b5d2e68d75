package budget

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Bytes is an amount of memory. Its units are powers of two, as Slurm's are.
type Bytes int64

// The units.
const (
	MB Bytes = 1 << 20
	GB Bytes = 1 << 30
	TB Bytes = 1 << 40
)

var amount = regexp.MustCompile(`^(\d{1,6}(?:\.\d+)?) ?([MGT])(?:I?B)?$`)

// UnmarshalText reads a budget, such as 500MB, 2G or 1.5GiB.
func (b *Bytes) UnmarshalText(text []byte) error {
	found := amount.FindStringSubmatch(strings.ToUpper(string(text)))
	if found == nil {
		return fmt.Errorf("%q is not an amount such as 500MB or 2GB", text)
	}
	number, _ := strconv.ParseFloat(found[1], 64) // the pattern has vouched for it
	*b = Bytes(number * float64(map[string]Bytes{"M": MB, "G": GB, "T": TB}[found[2]]))
	if *b < Least {
		return fmt.Errorf("%s is too little; the least is %v", text, Least)
	}
	return nil
}

// unit gives the one that suits the amount, and the step in which it is told.
func (b Bytes) unit() (name string, size, step float64) {
	switch {
	case b >= TB:
		return "TB", float64(TB), float64(TB) / 10
	case b >= GB:
		return "GB", float64(GB), float64(GB) / 10
	}
	return "MB", float64(MB), float64(MB)
}

func (b Bytes) roundedUp() Bytes {
	_, _, step := b.unit()
	return Bytes(math.Ceil(float64(b)/step) * step)
}

func (b Bytes) String() string {
	name, size, step := b.unit()
	return strings.TrimSuffix(fmt.Sprintf("%.1f", math.Round(float64(b)/step)*step/size), ".0") + " " + name
}
