package calendar

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// FirstShortYear is the earliest year that two digits can mean, as in POSIX.
const FirstShortYear = 1969

// ParseSpelt reads a Gregorian date, and perhaps a time, as people and programs spell them in tables.
// order, which is dmy, mdy or ymd, settles what the spelling leaves open.
func ParseSpelt(s, order string) (float64, bool) {
	const shortest, longest = 6, 48
	if len(s) < shortest || len(s) > longest {
		return 0, false
	}
	if s[4] == '-' {
		if seconds, ok := Parse(Gregorian, s); ok {
			return seconds, true
		}
	}
	s = respell(s)
	day, clock := cutClock(s)
	d, ok := dayOf(day, order)
	if !ok || !Exists(Gregorian, d) {
		return 0, false
	}
	if clock == "" {
		return ToSeconds(Gregorian, d), true
	}
	since, ok := ParseClock(clock)
	return ToSeconds(Gregorian, d) + since, ok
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
	return strings.TrimSpace(s[:max(0, start-1)]), s[start:]
}

func dayOf(s, order string) (d Date, ok bool) {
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

func dayFrom(year string, month int, day string) (Date, bool) {
	d := Date{Month: month}
	d.Day, _ = strconv.Atoi(day)
	d.Year, _ = strconv.Atoi(year)
	if len(year) == 2 {
		d.Year = FirstShortYear + (d.Year+100-FirstShortYear%100)%100
	}
	return d, len(day) <= 2 && (len(year) == 2 || len(year) == 4) && month >= 1 && month <= 12 && d.Day >= 1
}

// dateParts gives a date's numbers, and its month if that is a word. The month is -1 if s has any other word.
func dateParts(s string) (numbers []string, month int) {
	for part := range strings.FieldsFuncSeq(s, func(r rune) bool { return strings.ContainsRune("/-., 年月日", r) }) {
		n := leadingDigits(part)
		switch suffix := part[n:]; {
		case n > 0 && (suffix == "" || suffix == "st" || suffix == "nd" || suffix == "rd" || suffix == "th"):
			numbers = append(numbers, part[:n])
		case month == 0 && MonthNamed(part) > 0:
			month = MonthNamed(part)
		case part == "de" && numbers != nil: // 3 de abril de 2020
		case numbers != nil || month != 0 || WeekdayNamed(part) == 0:
			return nil, -1
		}
	}
	return numbers, month
}

// HasShortYear reports whether a date leaves out its century.
func HasShortYear(s string) bool {
	day, _ := cutClock(s)
	for i := range day {
		if leadingDigits(day[i:]) >= 4 {
			return false
		}
	}
	return true
}
