package calendar

import (
	"slices"
	"strings"
	"time"
)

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

// MonthNamed gives the one month that a word names or abbreviates, or 0.
func MonthNamed(word string) (month int) {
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

// WeekdayNamed gives the day that an English word names or abbreviates, from 1 for Monday, or 0.
func WeekdayNamed(word string) int {
	for day := 1; day <= 7; day++ {
		if abbreviates(word, time.Weekday(day%7).String()) {
			return day
		}
	}
	return 0
}

// MonthName gives the three English letters of a month from 1 to 12.
func MonthName(month int) string {
	name := monthNames[month-1][0]
	return strings.ToUpper(name[:1]) + name[1:3]
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)])
}
