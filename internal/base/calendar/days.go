package calendar

const (
	// reformDay is 1582-10-15, the first Gregorian day of the standard calendar.
	reformDay = -141427
	// julianLag is how many days the Julian 1970-01-01 falls after the Gregorian one.
	julianLag = 13
)

// Years here start in March, so that a leap day is the last of its year and moves no month.

// marchFirst counts the days from 1 March of the year 0 to that of another year.
func marchFirst(cal string, year int64) int64 {
	fourth, _ := floorDiv(year, 4)
	switch cal {
	case Day360:
		return 360 * year
	case NoLeap:
		return 365 * year
	case AllLeap:
		return 366 * year
	case Julian:
		return 365*year + fourth
	}
	hundredth, _ := floorDiv(year, 100)
	fourHundredth, _ := floorDiv(year, 400)
	return 365*year + fourth - hundredth + fourHundredth
}

// monthStart counts the days from 1 March to the start of a month, where March is 0.
func monthStart(cal string, month int64) int64 {
	if cal == Day360 {
		return 30 * month
	}
	return (153*month + 2) / 5 // the lengths 31, 30, 31, 30, 31 repeat
}

// epoch counts the days from 1 March of the year 0 to 1970-01-01.
func epoch(cal string) int64 { return marchFirst(cal, 1969) + monthStart(cal, 10) }

// dayOfDate counts the days from 1970-01-01. The calendar's name is canonical.
func dayOfDate(cal string, year, month, day int) int64 {
	if cal == Standard {
		if n := dayOfDate(Gregorian, year, month, day); n >= reformDay {
			return n
		}
		// The ten days that the reform left out all stand for the day that follows them.
		return min(dayOfDate(Julian, year, month, day)+julianLag, reformDay)
	}
	y, m := floorDiv(int64(year)*12+int64(month)-3, 12)
	return marchFirst(cal, y) + monthStart(cal, m) + int64(day) - 1 - epoch(cal)
}

// dateOfDay is the inverse of dayOfDate.
func dateOfDay(cal string, day int64) Date {
	if cal == Standard {
		if day >= reformDay {
			return dateOfDay(Gregorian, day)
		}
		return dateOfDay(Julian, day-julianLag)
	}
	day += epoch(cal)
	year, _ := floorDiv(day*400, marchFirst(cal, 400)) // at most one too low
	if marchFirst(cal, year+1) <= day {
		year++
	}
	day -= marchFirst(cal, year)
	month := day / 31 // likewise
	if month < 11 && monthStart(cal, month+1) <= day {
		month++
	}
	return Date{Year: int(year + (month+2)/12), Month: int(month+2)%12 + 1, Day: int(day-monthStart(cal, month)) + 1}
}

// floorDiv divides by a positive number, and leaves a remainder that is never negative.
func floorDiv(a, b int64) (quotient, remainder int64) {
	quotient, remainder = a/b, a%b
	if remainder < 0 {
		return quotient - 1, remainder + b
	}
	return quotient, remainder
}
