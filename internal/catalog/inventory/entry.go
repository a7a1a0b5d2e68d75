package inventory

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/typelang"
)

// mostRead bounds the samples of one coordinate that are looked at.
const mostRead = 1 << 22

// Entry is a dimension, a variable or a column.
type Entry struct {
	Name     string   `json:"name"`
	Class    string   `json:"class"`
	Over     []string `json:"dimensions,omitempty"`
	Shape    []int    `json:"shape,omitempty"`
	Within   string   `json:"within,omitempty"` // the dimension whose states share out those of a ragged one
	Unit     string   `json:"unit,omitempty"`
	Caption  string   `json:"caption,omitempty"`
	Calendar string   `json:"calendar,omitempty"`
	*Values           // nil unless they were read

	atom string
}

// Values is what a look at all the values of an entry shows. Dates are ISO 8601 text, and infinities are left out.
type Values struct {
	Min      any      `json:"min,omitempty"`
	Max      any      `json:"max,omitempty"`
	Step     float64  `json:"step,omitempty"`   // if they are evenly spaced; in seconds for dates
	Months   int      `json:"months,omitempty"` // the step of dates that keep to the calendar
	Falling  bool     `json:"falling,omitempty"`
	Missing  int      `json:"missing"`
	Distinct int      `json:"distinct,omitempty"` // of text
	Examples []string `json:"examples,omitempty"`
}

func describe(name string, class typelang.Class, q data.Quantity, shape []int) Entry {
	e := Entry{Name: name, Class: class.String(), Shape: shape, Unit: q.Unit, Calendar: q.Calendar}
	if q.Caption != name {
		e.Caption = q.Caption
	}
	return e
}

func (e Entry) same(other Entry) bool {
	return e.Name == other.Name && slices.Equal(e.Shape, other.Shape) && slices.Equal(e.Over, other.Over) &&
		(e.Values == nil || other.Values == nil || e.Min == other.Min && e.Max == other.Max)
}

func (e Entry) samples() float64 {
	n := 1.0
	for _, length := range e.Shape {
		n *= float64(length)
	}
	return n
}

// read summarises the values, unless they are very many. A failure is left for whatever draws them to report.
func (e *Entry) read(source data.Source, q data.Quantity) {
	if _, held := source.(data.Column); e.samples() == 0 || e.samples() > mostRead && !held {
		return
	}
	if values, err := data.Load(source, e.Shape); err == nil {
		e.summarise(values.Floats(), q)
	}
}

func (e *Entry) summarise(values []float64, q data.Quantity) {
	const mostExamples = 5
	v := &Values{}
	e.Values = v
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range values {
		if math.IsNaN(x) {
			v.Missing++
		} else if !math.IsInf(x, 0) {
			low, high = min(low, x), max(high, x)
		}
	}
	switch {
	case q.Labels != nil:
		v.Distinct = len(q.Labels)
		v.Examples = q.Labels[:min(len(q.Labels), mostExamples)]
		return
	case low > high:
		return
	case q.Calendar != "":
		v.Min, v.Max = calendar.Format(q.Calendar, low), calendar.Format(q.Calendar, high)
	default:
		v.Min, v.Max = shortest(low), shortest(high)
	}
	if len(e.Shape) != 1 || len(values) < 2 || v.Missing > 0 {
		return
	}
	v.Falling = low < high && slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
	if q.Calendar != "" {
		v.Months = monthsApart(values, q.Calendar)
	}
	if v.Months == 0 && len(values) > 2 {
		v.Step = stepOf(values)
	}
}

// shortest gives a number that was stored in 32 bits the digits that were meant.
func shortest(x float64) float64 {
	if float64(float32(x)) == x && x != math.Trunc(x) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', -1, 32), 64) // it has just been written
	}
	return x + 0 // which is not -0
}

// stepOf gives the size of the steps between some values, if all are within a thousandth of it, and else 0.
func stepOf(values []float64) float64 {
	step := (values[len(values)-1] - values[0]) / float64(len(values)-1)
	for i, x := range values[1:] {
		if !(math.Abs(x-values[i]-step) <= math.Abs(step)/1000) || math.IsInf(step, 0) {
			return 0
		}
	}
	return math.Abs(step)
}

// monthsApart gives the number of months from each date to the next, give or take a few days, or 0 if there is none.
func monthsApart(dates []float64, cal string) int {
	const month, slack = 30.4 * 86400, 4 * 86400
	months := math.Round((dates[1] - dates[0]) / month)
	for i, x := range dates[1:] {
		from, to := calendar.ToDate(cal, dates[i]), calendar.ToDate(cal, x)
		if float64(12*(to.Year-from.Year)+to.Month-from.Month) != months || math.Abs(x-dates[i]-months*month) > slack*(1+months/6) {
			return 0
		}
	}
	return int(max(months, 0))
}
