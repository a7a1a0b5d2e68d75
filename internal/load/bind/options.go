package bind

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// option is one key of WITH.
type option struct {
	wants, example string
	set            func(value any) bool
}

// Options reads a declaration's WITH, and reports all its mistakes together.
func Options(d *typelang.Data) (source.Options, error) {
	var (
		o    source.Options
		errs []error
	)
	known := optionsOf(&o)
	for _, s := range d.With {
		switch opt, ok := known[strings.ToLower(s.Name)]; {
		case !ok:
			errs = append(errs, diag.Errorf(s.Pos, "WITH has no option named %q", s.Name).Suggest(s.Name, slices.Sorted(maps.Keys(known))))
		case !opt.set(s.Value):
			errs = append(errs, diag.Errorf(s.Pos, "%s must be %s", s.Name, opt.wants).Fix("for example, %s = %s", s.Name, opt.example))
		}
	}
	return o, errors.Join(errs...)
}

func optionsOf(o *source.Options) map[string]option {
	return map[string]option{
		"format":   {"the name of a format, in quotes", `"csv"`, setText(&o.Format)},
		"sample":   {"a type of sample, in quotes", `"uint8"`, setText(&o.Sample)},
		"mesh":     {"the path of the mesh's file, in quotes", `"grid.nc"`, setText(&o.Mesh)},
		"encoding": {"the name of an encoding, in quotes", `"windows-1250"`, setText(&o.Encoding)},
		"endian":   {`"little" or "big"`, `"big"`, setChoice(&o.Endian, "little", "big")},
		"decimal":  {`"." or ","`, `","`, setChoice(&o.Decimal, ".", ",")},
		"dates":    {`"dmy", "mdy", "ymd" or "serial"`, `"dmy"`, setChoice(&o.Dates, "dmy", "mdy", "ymd", "serial")},
		"spacing":  {"a list of numbers, x first", "[0.5, 0.5, 2]", setNumbers(&o.Spacing)},
		"origin":   {"a list of numbers, x first", "[0, 0, -10]", setNumbers(&o.Origin)},
		"shape": {"a list of whole numbers from 1 up, x first", "[64, 64, 32]", func(value any) bool {
			lengths, ok := listOf[float64](value)
			o.Shape = nil
			for _, n := range lengths {
				o.Shape = append(o.Shape, int(n))
				ok = ok && isCount(n) && n >= 1
			}
			return ok
		}},
		"offset": {"a whole number of bytes", "512", func(value any) bool {
			n, ok := value.(float64)
			o.Offset = int64(n)
			return ok && isCount(n)
		}},
		"header": {"the number of the line that names the columns, or false if none does", "3", func(value any) bool {
			if present, ok := value.(bool); ok {
				o.Header = map[bool]int{true: 1, false: -1}[present]
				return true
			}
			n, ok := value.(float64)
			o.Header = int(n)
			if n == 0 {
				o.Header = -1
			}
			return ok && isCount(n)
		}},
		"delimiter": {`one character in quotes, or "tab" or "space"`, `";"`, func(value any) bool {
			o.Delimiter, _ = value.(string)
			if named, ok := map[string]string{"tab": "\t", `\t`: "\t", "space": " "}[o.Delimiter]; ok {
				o.Delimiter = named
			}
			return len(o.Delimiter) == 1 && o.Delimiter[0] < utf8.RuneSelf && !strings.Contains("\"\r\n", o.Delimiter)
		}},
		"layer": {"a layer's name in quotes", `"states"`, func(value any) (ok bool) {
			o.Layer, ok = spelling(value)
			return ok
		}},
		"sheet": {"a sheet's name in quotes, or its number", `"Results"`, func(value any) (ok bool) {
			o.Sheet, ok = spelling(value)
			return ok
		}},
		"missing": {"a number, a text in quotes, or a list of them", `[-999, "n.d."]`, func(value any) bool {
			values, ok := listOf[any](value)
			for _, v := range values {
				text, spelt := spelling(v)
				o.Missing = append(o.Missing, text)
				ok = ok && spelt
			}
			return ok
		}},
	}
}

func setText(to *string) func(any) bool {
	return func(value any) bool {
		*to, _ = value.(string)
		return *to != ""
	}
}

func setChoice(to *string, choices ...string) func(any) bool {
	return func(value any) bool {
		text, _ := value.(string)
		*to = strings.ToLower(text)
		return slices.Contains(choices, *to)
	}
}

func setNumbers(to *[]float64) func(any) bool {
	return func(value any) (ok bool) {
		*to, ok = listOf[float64](value)
		return ok
	}
}

// listOf reads a list of T that is not empty, or a single T.
func listOf[T any](value any) ([]T, bool) {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	list := make([]T, len(items))
	for i, item := range items {
		var ok bool
		list[i], ok = item.(T)
		if !ok {
			return nil, false
		}
	}
	return list, len(list) > 0
}

func spelling(value any) (string, bool) {
	if x, ok := value.(float64); ok {
		return strconv.FormatFloat(x, 'f', -1, 64), true
	}
	text, ok := value.(string)
	return text, ok
}

func isCount(x float64) bool { return x >= 0 && x <= 1<<53 && x == math.Trunc(x) }
