package transforms

// The parts of dates.

import (
	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// partsOf makes a site for each mapped part of a date.
func (p *plan) partsOf(date *site) (parts []*site, err error) {
	from := date.slots[0]
	for _, e := range p.mapping.Entries {
		if source, _ := e.Source(); source != date.atom.Name || e.To.Kind == mapping.Unmapped {
			continue
		}
		if from.source != nil && from.Calendar == "" {
			return nil, diag.Errorf(e.Pos, "%s does not hold dates, so there is no %s", from.name, e.Name).
				Fix("a date needs a unit such as \"days since 2001-01-01\" in its file, or text such as 2001-03-15 in a table")
		}
		part, _ := calendar.PartNamed(e.Name[len(date.atom.Name)+1:])
		class := typelang.Integer
		if part.Labels() != nil {
			class = typelang.String
		}
		s := p.derivedSite(e.Name, class, date)
		s.slots[0].takePart(part, from)
		parts = append(parts, s)
	}
	return parts, nil
}

func (c *slot) takePart(part calendar.Part, date *slot) {
	c.slotOrigin = slotOrigin{pools: true, datePart: part}
	if date.site.array {
		c.grouped = date
	}
	dates := date.Calendar
	c.Quantity = data.Quantity{Name: c.name, Caption: partWords(part), Labels: part.Labels(), Ordered: true}
	c.series = date.middles().then(func(seconds float64) float64 { return part.Of(dates, seconds) })
	c.discrete = true
}

func partWords(part calendar.Part) string {
	switch part {
	case calendar.Day:
		return "day of the month"
	case calendar.DayOfYear:
		return "day of the year"
	case calendar.Hour:
		return "hour of the day"
	}
	return part.String()
}

// middles gives the instants that decide which period each of a slot's dates belongs to.
func (c *slot) middles() series {
	s := c.series
	if len(c.axes) == 1 && len(c.Bounds) == c.axes[0].Len {
		s.source = cellMiddles{s.source, c.Bounds}
	}
	return s
}

// cellMiddles is a Source of the middles of the cells of some dates.
type cellMiddles struct {
	dates  data.Source
	bounds [][2]float64
}

func (b cellMiddles) Read(start, count []int) (data.Column, error) {
	c, err := b.dates.Read(start, count)
	if err != nil {
		return c, err
	}
	return data.NewColumn(calendar.Middles(c.Floats(), b.bounds[start[0]:][:count[0]])), nil
}

// cycles gives what a part of a date starts again with, such as the year for a month. It is constant for a year.
func (c *slot) cycles() series {
	name := map[calendar.Part]string{calendar.Month: "year", calendar.DayOfYear: "year", calendar.Day: "month", calendar.Hour: "day", calendar.Weekday: "week"}[c.datePart]
	periods, ok := calendar.ParsePeriods(name)
	if !ok {
		return constant(0)
	}
	return c.grouped.middles().then(func(seconds float64) float64 { return periods.Index(c.grouped.Calendar, seconds) })
}

// isOnceACycle reports whether no two dates in a row have the same part in the same cycle, as for the
// months of monthly data. Each cycle is then a curve along that part.
func (c *slot) isOnceACycle() (bool, error) {
	if c.datePart == 0 {
		return false, nil
	}
	columns, err := fullIndex(c.axes).loadAll([]series{c.series, c.cycles()})
	if err != nil {
		return false, err
	}
	parts, cycles := columns[0], columns[1]
	for i := 1; i < len(parts); i++ {
		if parts[i] == parts[i-1] && cycles[i] == cycles[i-1] {
			return false, nil
		}
	}
	return true, nil
}
