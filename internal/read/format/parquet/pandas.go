package parquet

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/source"
)

// frame is what pandas keeps in the footer, for the things that Parquet has no type for.
type frame struct {
	Indexes []json.RawMessage `json:"index_columns"`
	Columns []struct {
		Field string `json:"field_name"`
		Type  string `json:"numpy_type"`
	}
}

// restoreFrame gives durations and periods their meaning, and a table its index. A description that cannot
// be read changes nothing.
func restoreFrame(t *source.Table, description string) {
	var f frame
	if json.Unmarshal([]byte(description), &f) != nil {
		return
	}
	byName := map[string]*source.Column{}
	for _, c := range t.Columns {
		byName[c.Name] = c
	}
	for _, described := range f.Columns {
		if c := byName[described.Field]; c != nil {
			restoreCounts(c, described.Type)
		}
	}
	if c := byName["__index_level_0__"]; c != nil && byName["index"] == nil {
		c.Name = "index"
	}
	var steps struct { // an index that only counts is not stored
		Name              string
		Start, Stop, Step float64
	}
	if len(f.Indexes) == 1 && json.Unmarshal(f.Indexes[0], &steps) == nil && steps.Name != "" && byName[steps.Name] == nil &&
		math.Ceil((steps.Stop-steps.Start)/steps.Step) == float64(t.Rows) {
		values := make([]float64, t.Rows)
		for row := range values {
			values[row] = steps.Start + float64(float64(row)*steps.Step)
		}
		t.Columns = slices.Insert(t.Columns, 0, &source.Column{Quantity: data.Quantity{Name: steps.Name}, Values: data.NewColumn(values), Whole: true})
	}
}

var (
	ticksPerSecond   = map[string]float64{"timedelta64[s]": 1, "timedelta64[ms]": 1e3, "timedelta64[us]": 1e6, "timedelta64[ns]": 1e9}
	secondsPerPeriod = map[string]float64{"period[d]": secondsPerDay, "period[h]": 3600, "period[min]": 60, "period[s]": 1}
	monthsPerPeriod  = map[string]int{"period[m]": 1, "period[q-dec]": 3, "period[y-dec]": 12, "period[a-dec]": 12}
)

// restoreCounts turns a column of ticks into seconds, and one of periods since 1970 into their first days.
func restoreCounts(c *source.Column, kind string) {
	var seconds func(count float64) float64
	kind = strings.ToLower(kind)
	switch {
	case c.Labels != nil || c.Calendar != "" || c.Unit != "":
		return
	case ticksPerSecond[kind] > 0:
		c.Unit = "s"
		seconds = func(n float64) float64 { return n / ticksPerSecond[kind] }
	case secondsPerPeriod[kind] > 0:
		c.Calendar = calendar.Gregorian
		seconds = func(n float64) float64 { return n * secondsPerPeriod[kind] }
	case monthsPerPeriod[kind] > 0:
		c.Calendar = calendar.Gregorian
		seconds = func(n float64) float64 {
			return calendar.ToSeconds(calendar.Gregorian, calendar.Date{Year: 1970, Month: 1 + int(int32(n))*monthsPerPeriod[kind], Day: 1})
		}
	default:
		return
	}
	values := c.Values.AppendFloats(nil)
	for row, n := range values {
		if !math.IsNaN(n) {
			values[row] = seconds(n)
		}
	}
	c.Values = data.NewColumn(values)
	c.Whole = false
	c.Identifier = false
	c.Text = nil
	c.Caveat = ""
}
