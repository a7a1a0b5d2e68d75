// Package natural orders text as people do: run 2 before run 10, and January before February.
package natural

import (
	"cmp"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/calendar"
)

// Sort orders months and weekdays by the calendar, if all the texts name one, and else by Compare.
func Sort(texts []string) {
	if slices.ContainsFunc(texts, func(text string) bool { return calendarRank(text) == 0 }) {
		slices.SortFunc(texts, Compare)
	} else {
		slices.SortStableFunc(texts, func(a, b string) int { return cmp.Compare(calendarRank(a), calendarRank(b)) })
	}
}

// calendarRank numbers the months from 1, and then the days of the week.
func calendarRank(text string) int {
	if day := calendar.WeekdayNamed(text); day > 0 {
		return 12 + day
	}
	return calendar.MonthNamed(text)
}

// Compare orders texts by their bytes, but runs of digits by their value.
func Compare(a, b string) int {
	x, y := a, b
	for x != "" && y != "" {
		m, n := leadingDigits(x), leadingDigits(y)
		order := cmp.Compare(x[0], y[0])
		if m > 0 && n > 0 {
			p, q := strings.TrimLeft(x[:m], "0"), strings.TrimLeft(y[:n], "0")
			order = cmp.Or(cmp.Compare(len(p), len(q)), strings.Compare(p, q))
		} else {
			m, n = 1, 1
		}
		if order != 0 {
			return order
		}
		x, y = x[m:], y[n:]
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(a, b))
}

func leadingDigits(text string) int { return len(text) - len(strings.TrimLeft(text, "0123456789")) }
