package payload

import (
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/source"
)

// Fields holds the settings of a text header by name. Its methods keep the first fault in Err, and
// then give zeros, so that a reader may ask for everything before it checks.
type Fields struct {
	Path string
	Text map[string]string
	Err  error
}

// Fail records a fault of the header, unless there is one already.
func (f *Fields) Fail(format string, args ...any) {
	if f.Err == nil {
		f.Err = source.Damaged(f.Path, format, args...)
	}
}

// Need checks that fields are there.
func (f *Fields) Need(names ...string) {
	for _, name := range names {
		if f.Text[name] == "" {
			f.Fail("its header is cut short, or lacks the field %q", name)
		}
	}
}

// Floats gives the n numbers of the first of the named fields that is there, or else nil.
func (f *Fields) Floats(n int, names ...string) []float64 {
	for _, name := range names {
		if text := f.Text[name]; text != "" {
			return f.Parse(name, strings.Fields(text), n)
		}
	}
	return nil
}

// Parse reads n words of a field as numbers.
func (f *Fields) Parse(name string, words []string, n int) []float64 {
	numbers := make([]float64, n)
	if len(words) != n {
		f.Fail("%q has %d numbers in place of %d", name, len(words), n)
		return numbers
	}
	for i, word := range words {
		var err error
		numbers[i], err = strconv.ParseFloat(word, 64)
		if err != nil {
			f.Fail("%q holds %.40q, which is not a number", name, word)
		}
	}
	return numbers
}

// Ints gives a field of n whole numbers within limits. Each is 0 if the field is not there.
func (f *Fields) Ints(n int, name string, least, most int) []int {
	ints := make([]int, n)
	for i, x := range f.Floats(n, name) {
		if !(float64(least) <= x && x <= float64(most)) || x != float64(int(x)) {
			f.Fail("%q holds %v, which is not a whole number from %d to %d", name, x, least, most)
			continue
		}
		ints[i] = int(x)
	}
	return ints
}

// Int is Ints for one number.
func (f *Fields) Int(name string, least, most int) int { return f.Ints(1, name, least, most)[0] }
