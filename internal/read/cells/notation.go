package cells

import (
	"cmp"
	"math"
	"strings"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/source"
)

// decimalMark gives the mark that WITH names or that the columns which can have only one agree on, else 0.
func decimalMark(columns []Cells, options source.Options) byte {
	if options.Decimal != "" {
		return options.Decimal[0]
	}
	var point, comma bool
	for _, c := range columns {
		c.Rows = min(c.Rows, sampleRows)
		r := reader{Cells: c, options: options}
		byPoint, byComma := r.numbers('.').ok(), r.numbers(',').ok()
		point, comma = point || byPoint && !byComma, comma || byComma && !byPoint
	}
	switch {
	case point == comma:
		return 0
	case point:
		return '.'
	}
	return ','
}

func (r *reader) numbers(mark byte) reading {
	var unit string
	role := roleNamed(r.Name)
	if first := r.first(); first >= 0 {
		if _, placed := bearing(r.At(first), mark, role); !placed {
			_, unit, _ = dressedNumber(r.At(first), mark)
		}
	}
	all := r.each(func(row int, s string, t *traits) (float64, bool) {
		own := mark
		if own != '.' && r.Typed != nil && r.Typed(row) {
			own = '.'
		}
		x, ok := plainNumber(s, own)
		if !ok {
			x, ok = programNumber(s, own)
		}
		if !ok {
			x, ok = bearing(s, own, role)
		}
		if !ok {
			var its string
			if IsAbsent(s) {
				return 0, false
			}
			x, its, ok = dressedNumber(s, own)
			if !ok || its != unit {
				return 0, false
			}
			t.dressed = true
		}
		if x != math.Trunc(x) || math.IsInf(x, 0) {
			t.fraction = true
		} else if isIdentifier(s, x) {
			t.identifier = true
		}
		return x, true
	})
	all.unit = unit
	return all
}

// bestNumbers reads with the file's decimal mark or else with the other. It doubts a column that fits both.
func (r *reader) bestNumbers() (reading, error) {
	mark, other := byte('.'), byte(',')
	if r.mark == ',' {
		mark, other = other, mark
	}
	best := r.numbers(mark)
	if r.options.Decimal != "" || best.ok() && !best.dressed && !r.mayBeGrouped() {
		return best, nil
	}
	second := r.numbers(other)
	if !best.ok() || !second.ok() {
		if second.ok() || !best.ok() && second.failed > best.failed {
			return second, nil
		}
		return best, nil
	}
	switch row := best.differs(second); {
	case row < 0:
	case r.mark == 0:
		return best, diag.Errorf(r.Pos(row), "%q in column %q may be %v or %v", r.At(row), r.Name, best.values[row], second.values[row]).
			Fix(`say which mark is the decimal one, with WITH (decimal = ".") or WITH (decimal = ",")`)
	default:
		r.note("%q was read as %v, since the other columns have %q as their decimal mark; WITH (decimal = …) overrides that", r.At(row), best.values[row], string(mark))
	}
	return best, nil
}

// mayBeGrouped reports whether a column's points, which nothing else explains, all stand before three digits,
// and the column is otherwise written as counts are: in 950 and 1.200, no decimal would keep its zeros. Between
// semicolons, where points mostly do group digits, it notes the other reading.
func (r *reader) mayBeGrouped() bool {
	var bare, padded bool
	var example string
	for row := 0; row < r.Rows && r.mark == 0 && !r.Literal; row++ {
		switch s := r.At(row); {
		case r.absent(s):
		case !strings.Contains(s, "."):
			bare = bare || s != "0"
		case len(s) < 5 || len(s) > 8 || s[len(s)-4] != '.' || strings.TrimPrefix(s, "-")[0] == '0' || r.Typed != nil && r.Typed(row):
			return false
		default:
			example = cmp.Or(example, s)
			padded = padded || s[len(s)-1] == '0'
		}
	}
	if r.Semicolons && example != "" && (!bare || !padded) {
		r.note(`%q was read with a decimal point; if the point groups thousands, write WITH (decimal = ",")`, example)
	}
	return bare && padded
}

func (r *reader) dates(order string) reading {
	return r.each(func(_ int, s string, _ *traits) (float64, bool) { return calendar.ParseSpelt(s, order) })
}

// bestDates reads in the one order of day and month that fits every row. It doubts a column that fits both.
func (r *reader) bestDates() (reading, error) {
	if r.options.Dates != "" && r.options.Dates != "serial" {
		return r.dates(r.options.Dates), nil
	}
	dmy := r.dates("dmy")
	if first := r.At(max(0, r.first())); dmy.ok() && (countDigits(first) == 4 || strings.Count(first, ".") == 2 && !strings.Contains(first, "/")) {
		return dmy, nil // nobody puts the month second after a year, or first before a dot
	}
	mdy := r.dates("mdy")
	if !dmy.ok() || !mdy.ok() {
		if mdy.ok() || !dmy.ok() && mdy.failed > dmy.failed {
			return mdy, nil
		}
		return dmy, nil
	}
	if row := dmy.differs(mdy); row >= 0 {
		return dmy, diag.Errorf(r.Pos(row), "%q in column %q may be %s or %s", r.At(row), r.Name,
			calendar.Format(calendar.Gregorian, dmy.values[row]), calendar.Format(calendar.Gregorian, mdy.values[row])).
			Fix(`say which comes first, with WITH (dates = "dmy") or WITH (dates = "mdy")`)
	}
	return dmy, nil
}
