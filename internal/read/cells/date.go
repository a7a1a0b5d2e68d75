package cells

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/columns"
)

// firstShortYear is the earliest year that two digits can mean, as in POSIX.
const firstShortYear = 1969

// date reads a date and perhaps a time. order, which is dmy, mdy or ymd, settles what the spelling leaves open.
func date(s, order string) (float64, bool) {
	const shortest, longest = 6, 48
	if len(s) < shortest || len(s) > longest {
		return 0, false
	}
	if s[4] == '-' {
		if seconds, ok := calendar.Parse(calendar.Gregorian, s); ok {
			return seconds, true
		}
	}
	s = respell(s)
	day, clock := cutClock(s)
	d, ok := dayOf(day, order)
	if !ok || !calendar.Exists(calendar.Gregorian, d) {
		return 0, false
	}
	since, ok := sinceMidnight(clock)
	return calendar.ToSeconds(calendar.Gregorian, d) + since, ok
}

// respellings restate the dates that only some programs write, in a form with the usual parts.
var respellings = []struct {
	pattern *regexp.Regexp
	usual   string
}{
	{regexp.MustCompile(`^(\d{4})[- ]?Q1$`), "$1/01/01"},
	{regexp.MustCompile(`^(\d{4})[- ]?Q2$`), "$1/04/01"},
	{regexp.MustCompile(`^(\d{4})[- ]?Q3$`), "$1/07/01"},
	{regexp.MustCompile(`^(\d{4})[- ]?Q4$`), "$1/10/01"},
	{regexp.MustCompile(`^(\d{4})M(\d\d)$`), "$1/$2/01"},
	{regexp.MustCompile(`^(\d\d)/((?:19|20)\d\d)$`), "$2/$1/01"},
	{regexp.MustCompile(`^(\d\d)([A-Za-z]{3})(\d{4})$`), "$1 $2 $3"},
	{regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(Z?)$`), "$1/$2/$3 $4:$5:$6$7"},
	{regexp.MustCompile(`^(\pL{3} \pL{3} +\d\d?) (\d\d:\d\d:\d\d) (\d{4})$`), "$1 $3 $2"},
}

func respell(s string) string {
	if len(s) > len("01/2020") && !strings.ContainsFunc(s, unicode.IsLetter) {
		return s // as most are
	}
	for _, r := range respellings {
		if r.pattern.MatchString(s) {
			return r.pattern.ReplaceAllString(s, r.usual)
		}
	}
	return s
}

func cutClock(s string) (day, clock string) {
	colon := strings.IndexByte(s, ':')
	if colon < 0 {
		return s, ""
	}
	start := strings.LastIndexAny(s[:colon], " T") + 1
	return s[:max(0, start-1)], s[start:]
}

// sinceMidnight reads a time on the 12- or 24-hour clock, with or without a zone.
func sinceMidnight(clock string) (float64, bool) {
	switch clock {
	case "":
		return 0, true
	case "24:00", "24:00:00":
		return secondsPerDay, true
	}
	clock = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(clock), " UTC"), " GMT")
	clock = strings.ReplaceAll(clock, " ", "")
	for _, layout := range []string{"15:04:05", "15:04", "3:04:05PM", "3:04PM", "15:04:05Z07:00", "15:04:05Z0700", "15:04:05Z07", "15:04Z07:00"} {
		if t, err := time.Parse(layout, clock); err == nil {
			return t.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)).Seconds(), true
		}
	}
	return 0, false
}

func dayOf(s, order string) (d calendar.Date, ok bool) {
	numbers, month := dateParts(s)
	switch {
	case month > 0 && len(numbers) == 1 && len(numbers[0]) == 4:
		return dayFrom(numbers[0], month, "1")
	case month > 0 && len(numbers) == 2 && (len(numbers[0]) == 4 || len(numbers[1]) == 2 && order == "ymd"):
		return dayFrom(numbers[0], month, numbers[1])
	case month > 0 && len(numbers) == 2:
		return dayFrom(numbers[1], month, numbers[0])
	case month != 0:
		return d, false
	case len(numbers) == 1 && len(s) == 8 && numbers[0] == s && order == "ymd":
		numbers = []string{s[:4], s[4:6], s[6:]}
	case len(numbers) != 3 || len(s) < 8 && !strings.Contains(s, "/") || strings.ContainsAny(s, ", ") && !strings.Contains(s, "."):
		return d, false // 1.2.10 is a version, and 1-2-10 a score
	}
	year, monthText, day := numbers[2], numbers[1], numbers[0]
	if len(day) == 4 || len(year) == 2 && order == "ymd" {
		year, day = day, year
	} else if order == "mdy" {
		monthText, day = day, monthText
	}
	month, _ = strconv.Atoi(monthText)
	return dayFrom(year, month, day)
}

func dayFrom(year string, month int, day string) (calendar.Date, bool) {
	d := calendar.Date{Month: month}
	d.Day, _ = strconv.Atoi(day)
	d.Year, _ = strconv.Atoi(year)
	if len(year) == 2 {
		d.Year = firstShortYear + (d.Year+100-firstShortYear%100)%100
	}
	return d, len(day) <= 2 && (len(year) == 2 || len(year) == 4) && month >= 1 && month <= 12 && d.Day >= 1
}

// dateParts gives a date's numbers, and its month if that is a word. The month is -1 if s has any other word.
func dateParts(s string) (numbers []string, month int) {
	for part := range strings.FieldsFuncSeq(s, func(r rune) bool { return strings.ContainsRune("/-., 年月日", r) }) {
		n := countDigits(part)
		switch suffix := part[n:]; {
		case n > 0 && (suffix == "" || suffix == "st" || suffix == "nd" || suffix == "rd" || suffix == "th"):
			numbers = append(numbers, part[:n])
		case month == 0 && monthNamed(part) > 0:
			month = monthNamed(part)
		case part == "de" && numbers != nil: // 3 de abril de 2020
		case numbers != nil || month != 0 || !isWeekday(part):
			return nil, -1
		}
	}
	return numbers, month
}

// monthNames has those of English, German, French, Spanish, Italian, Portuguese and Dutch.
var monthNames = [12][]string{
	{"january", "januar", "jänner", "janvier", "enero", "gennaio", "janeiro", "januari"},
	{"february", "februar", "février", "febrero", "febbraio", "fevereiro", "februari"},
	{"march", "märz", "mrz", "mars", "marzo", "março", "maart", "mrt"},
	{"april", "avril", "abril", "aprile"},
	{"may", "mai", "mayo", "maggio", "maio", "mei"},
	{"june", "juni", "juin", "junio", "giugno", "junho"},
	{"july", "juli", "juillet", "julio", "luglio", "julho"},
	{"august", "août", "agosto", "augustus"},
	{"september", "septembre", "septiembre", "settembre", "setembro"},
	{"october", "oktober", "octobre", "octubre", "ottobre", "outubro"},
	{"november", "novembre", "noviembre", "novembro"},
	{"december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"},
}

// monthNamed gives the one month that a word names or abbreviates, or 0.
func monthNamed(word string) (month int) {
	for m, names := range monthNames {
		if slices.ContainsFunc(names, func(name string) bool { return abbreviates(word, name) }) {
			if month > 0 {
				return 0
			}
			month = m + 1
		}
	}
	return month
}

func isWeekday(word string) bool {
	for d := time.Sunday; d <= time.Saturday; d++ {
		if abbreviates(word, d.String()) {
			return true
		}
	}
	return false
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)])
}

// hasShortYear reports whether a date leaves out its century.
func hasShortYear(s string) bool {
	day, _ := cutClock(s)
	for i := range day {
		if countDigits(day[i:]) >= 4 {
			return false
		}
	}
	return true
}

// FromSerial turns a spreadsheet's count of days from 1900 into seconds from 1970, to the millisecond.
func FromSerial(days float64) float64 {
	const day, epoch, leapDay = 86400, 25569, 60
	if days < leapDay { // spreadsheets count a 29 February 1900
		days++
	}
	return math.Round((days-epoch)*day*1000) / 1000
}

// looksCompact reports whether a column is named as dates are, and starts with one such as 20240131.
func (r *reader) looksCompact() bool {
	if r.options.Dates != "" || r.Rows == 0 || !columns.HasWord(r.Name, "date", "datum", "yyyymmdd") {
		return false
	}
	first := r.At(max(0, r.first()))
	return len(first) == 8 && countDigits(first) == 8 && first >= "1500" && first < "2200"
}

// looksSerial reports whether a column is named as dates are, and has the day numbers of 1927 to 2119.
func (r *reader) looksSerial(values []float64) bool {
	name := strings.ToLower(r.Name)
	named := strings.Contains(name, "date") || strings.Contains(name, "datum") || r.options.Dates == "serial" && (strings.Contains(name, "time") || name == "day")
	return named && r.first() >= 0 && !slices.ContainsFunc(values, func(x float64) bool { return x < 1e4 || x > 8e4 })
}
