package cf

// Times that are spelt out, as text or in the digits of a number.

import (
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/source"
)

var (
	dateUnit  = regexp.MustCompile(`(?i)^(|1|date|ns|nanoseconds?|.*(yy|%y).*)$`)
	clockUnit = regexp.MustCompile(`(?i)\bhh:?mm(:?ss)?\b`)
	clockText = regexp.MustCompile(`^(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)
)

// namesTime reports whether a name, such as Times, xtime or ocean_time, is one of time.
func namesTime(name string) bool {
	return columns.NamesTime(name) || columns.HasWord(path.Base(name), "time", "date", "dates", "xtime", "timestamps")
}

// readStamps gives each list of spelt-out times a twin that holds them as dates, or as hours of the day.
// The list itself stays as it is, for the types that read it.
func (d *decoder) readStamps() {
	for _, v := range d.vars {
		if len(v.Dims) != 1 || v.Calendar != "" || !namesTime(v.Name) && !strings.Contains(strings.ToLower(v.Unit), "yymm") {
			continue
		}
		if own, ok := d.byName[v.Dims[0].Name]; ok && own.Calendar != "" {
			continue
		}
		cal, _ := calendar.Canonical(v.array.Attributes.firstText("calendar", "calendar_type")) // Gregorian if there is none
		if seconds := d.parseAll(v, func(text string) (float64, bool) { return parseStamp(cal, text) }, dateUnit); seconds != nil {
			d.addTwin(v, "_as_date", seconds).Calendar = cal
		} else if hours := d.parseAll(v, clockParser(v.Unit), clockUnit); hours != nil {
			d.addTwin(v, "_as_hours", runOn(hours)).Unit = "hours"
		}
	}
}

// parseAll parses all of a list of text, or of numbers in a unit that matches. It gives nil if one does not parse.
func (d *decoder) parseAll(v variable, parse func(string) (float64, bool), unit *regexp.Regexp) []float64 {
	const most = 1 << 20
	if v.Labels == nil && !unit.MatchString(v.Unit) || v.Dims[0].Len > most {
		return nil
	}
	values, _ := d.load(v)
	var parsed []float64
	for _, x := range values {
		ok := true
		switch {
		case math.IsNaN(x):
		case v.Labels != nil:
			x, ok = parse(v.Labels[int(x)])
		default:
			x, ok = parse(strconv.FormatFloat(x, 'f', -1, 64))
		}
		if !ok {
			return nil
		}
		parsed = append(parsed, x)
	}
	if !slices.ContainsFunc(parsed, func(x float64) bool { return !math.IsNaN(x) }) {
		return nil
	}
	return parsed
}

// parseStamp reads an ISO date, WRF's 2021-07-01_06:00:00, digits from 202107 to 20210701060000, or nanoseconds from 1970.
func parseStamp(cal, text string) (float64, bool) {
	if strings.Contains(text, "-") {
		return calendar.Parse(cal, strings.Replace(text, "_", "T", 1))
	}
	digits, fraction, _ := strings.Cut(text, ".")
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || len(digits) < 6 {
		return 0, false
	}
	if number > 5e17 && number < 4e18 {
		return number / 1e9, true
	}
	if digits < "1600" || digits > "2400" || len(digits) > 14 || len(digits)%2 == 1 || fraction != "" && len(digits) != 8 {
		return 0, false
	}
	iso := digits[:4]
	for i := 4; i < len(digits); i += 2 {
		iso += "--T::"[i/2-2:][:1] + digits[i:i+2]
	}
	seconds, ok := calendar.Parse(cal, iso)
	return seconds + math.Round((number-math.Floor(number))*day), ok
}

// clockParser reads a time of day as hours: 06:30:00, or digits whose unit says that they are hhmm or hhmmss.
func clockParser(unit string) func(string) (float64, bool) {
	return func(text string) (float64, bool) {
		if digits, err := strconv.ParseFloat(text, 64); err == nil {
			if !strings.Contains(strings.ToLower(unit), "ss") {
				digits *= 100
			}
			minutes := math.Mod(math.Floor(digits/100), 100)
			seconds := math.Mod(digits, 100)
			return math.Floor(digits/1e4) + minutes/60 + seconds/3600, clockUnit.MatchString(unit) && digits >= 0 && max(minutes, seconds) < 60
		}
		parts := clockText.FindStringSubmatch(text)
		hours := 0.0
		for i := 1; i < len(parts); i++ {
			x, _ := strconv.ParseFloat(parts[i], 64) // seconds that are left out are 0
			hours += x / math.Pow(60, float64(i-1))
		}
		return hours, parts != nil
	}
}

// runOn lets hours count on past midnight.
func runOn(hours []float64) []float64 {
	for i := 1; i < len(hours); i++ {
		if back := hours[i-1] - hours[i]; back > 12 {
			hours[i] += 24 * math.Round(back/24)
		}
	}
	return hours
}

func (d *decoder) addTwin(of variable, suffix string, values []float64) variable {
	twin := d.derive(of.Name+suffix, of.Dims[0], data.NewColumn(values))
	twin.array.twinOf = &of
	if of.Labels == nil {
		of.caveat("spells times in its digits, so its steps are uneven; the variable %s has them at their true spacing", twin.Name)
	}
	return twin
}

// derive adds a coordinate that follows from the file, although no array holds it.
func (d *decoder) derive(name string, dim *source.Dim, states data.Source) variable {
	for d.byName[name].Var != nil {
		name += "_2"
	}
	v := variable{&source.Var{Dims: []*source.Dim{dim}, Source: states, Auxiliary: true}, &Array{Name: name, Attributes: Attributes{}}}
	v.Name = name
	d.vars = append(d.vars, v)
	d.byName[name] = v
	return v
}
