package transforms

// The bins that a slot's states are pooled in.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
)

// binning is an endless row of bins, numbered by whole numbers.
type binning struct {
	words string                  // such as "in each month"; empty if each whole number has its own
	index func(v float64) float64 // of the bin that holds v
	edge  func(k float64) float64 // the low one
	state func(k float64) float64
	// perUnit, unless it is zero, tells that index is the floor of v·perUnit + shift.
	perUnit, shift float64
}

// binned is a slot's part in its bins.
type binned struct {
	*binning
	raw series // the slot's numbers before they go to their bins
}

const inBinsOf = "in bins of "

// onEdge is the share of a bin by which a number may fall short of it, so that 0.3 begins a bin of 0.1.
const onEdge = 1e-9

// evenBins are [k·width, (k+1)·width), and stand for their centres.
func evenBins(width float64, unit string) *binning {
	b := &binning{words: strings.TrimSpace(inBinsOf + numberText(width, "") + " " + units.Pretty(unit)), perUnit: 1 / width, shift: onEdge}
	b.index = func(v float64) float64 { return math.Floor(float64(v*b.perUnit) + b.shift) }
	b.edge = func(k float64) float64 { return k * width }
	if perUnit := math.Round(b.perUnit); perUnit > 1 && math.Abs(b.perUnit/perUnit-1) < 1e-12 {
		b.edge = func(k float64) float64 { return k / perUnit } // 3 / 10 is nearer to 0.3 than 3 · 0.1 is
	}
	b.state = func(k float64) float64 { return b.edge(k + 0.5) }
	return b
}

// wholeBins are one around each whole number.
var wholeBins = &binning{
	index: func(v float64) float64 { return math.Floor(v + 0.5) }, perUnit: 1, shift: 0.5,
	edge:  func(k float64) float64 { return k - 0.5 },
	state: func(k float64) float64 { return k },
}

// logBins are even in the logarithm.
func logBins(perDecade float64) *binning {
	return &binning{
		words: "in " + numberText(perDecade, "") + " bins to each power of ten",
		index: func(v float64) float64 { return math.Floor(float64(math.Log10(v)*perDecade) + onEdge) },
		edge:  func(k float64) float64 { return math.Pow(10, k/perDecade) },
		state: func(k float64) float64 { return math.Pow(10, (k+0.5)/perDecade) },
	}
}

// periodBins stand for their starts.
func periodBins(p calendar.Periods, dates string) *binning {
	start := func(k float64) float64 { return p.Start(dates, k) }
	words := "in each " + p.String()
	if strings.Contains(p.String(), " ") {
		words = "in periods of " + p.String()
	}
	return &binning{words: words, index: func(v float64) float64 { return p.Index(dates, v) }, edge: start, state: start}
}

// settleBins has the slots that pool give the states of their bins. Those that were given no width share round ones.
func (g *gauge) settleBins(ctx context.Context, slots []*slot) error {
	var unset []*slot
	for _, c := range slots {
		switch {
		case !c.pools || c.isText():
		case c.entry.Every != "":
			b, err := g.givenBins(c)
			if err != nil {
				return err
			}
			c.bin(b)
		case g.categorical || g.Settings.States != nil || g.Settings.StateCount > 0:
		case c.datePart != 0:
			c.bin(wholeBins)
		default:
			unset = append(unset, c)
		}
	}
	if unset == nil {
		return nil
	}
	b, err := g.roundBins(ctx, unset)
	for _, c := range unset {
		if err == nil {
			c.bin(b)
		}
	}
	return err
}

func (g *gauge) givenBins(c *slot) (*binning, error) {
	periods, isPeriod := calendar.ParsePeriods(c.entry.Every)
	width, _ := strconv.ParseFloat(c.entry.Every, 64)
	switch {
	case c.Calendar != "" && isPeriod:
		return periodBins(periods, g.Calendar), nil
	case c.Calendar != "":
		return nil, diag.Errorf(c.entry.Pos, "%s holds dates, so every needs a period, not %s", c.name, c.entry.Every).
			Fix("give hour, day, week, month, season or year, or a multiple such as %s days", c.entry.Every)
	case isPeriod:
		return nil, diag.Errorf(c.entry.Pos, "%s holds numbers, not dates, so it has no %s", c.name, c.entry.Every).
			Fix("give a width, as in --set %s.every=10", c.name)
	}
	return evenBins(width, c.Unit), nil
}

func (c *slot) bin(b *binning) {
	if c.Calendar != "" {
		c.series = c.middles()
	}
	c.bins = &binned{binning: b, raw: c.series}
	c.series = c.then(func(v float64) float64 {
		if k := b.index(v); isFinite(k) {
			return b.state(k)
		}
		return math.NaN()
	})
	c.discrete = true
	c.Bounds = nil
	c.gauge.Bounds = nil
	c.gauge.Whole = c.gauge.Whole && b == wholeBins
}

// roundBins chooses bins for the slots' values, or for the range if one is given. Their number grows as the
// cube root of the samples', by Rice's rule, and more slowly if another axis has bins too.
func (g *gauge) roundBins(ctx context.Context, slots []*slot) (*binning, error) {
	var span *reduce.Interval
	samples := 0.0
	for _, c := range slots {
		e, err := c.glance(ctx, c.series)
		if err != nil {
			return nil, err
		}
		if e.Count == 0 {
			continue
		}
		if span == nil {
			span = &reduce.Interval{Low: e.Max, High: e.Max}
		}
		*span = span.With(e.lowest(g.Settings.Scale)).With(e.Max)
		samples = max(samples, float64(e.Count))
	}
	if span == nil {
		return wholeBins, nil
	}
	if !math.IsNaN(g.Limits[0]) {
		span.Low = g.Limits[0]
	}
	if !math.IsNaN(g.Limits[1]) {
		span.High = g.Limits[1]
	}
	const fewest, most = 8, 80
	n := min(max(2*math.Cbrt(samples), fewest), most)
	axes := len(slices.DeleteFunc(slots[0].site.siblings(), func(c *slot) bool { return !c.pools || c.to.Kind != mapping.Space }))
	if axes > 1 {
		n = min(max(math.Pow(samples, 0.8/float64(axes)), fewest), most)
	}
	switch width := math.Abs(span.Width()); {
	case g.Calendar != "":
		return periodBins(roundPeriods(width/n), g.Calendar), nil
	case g.Settings.Scale == mapping.Log && span.Low > 0 && width > 0:
		return logBins(max(1, roundNumber(n/math.Abs(math.Log10(span.High/span.Low))))), nil
	case g.Whole && width <= max(1.5*n, 25):
		return wholeBins, nil
	case width == 0 || !isFinite(width):
		return evenBins(roundNumber(cmp.Or(math.Abs(span.High), n)/n), g.Unit), nil
	default:
		return evenBins(roundNumber(width/n), g.Unit), nil
	}
}

// roundNumber gives the nearest of 1, 2 and 5 times a power of ten.
func roundNumber(v float64) float64 {
	exponent := math.Floor(math.Log10(v))
	digit := 10
	switch leading := v / math.Pow(10, exponent); {
	case leading < math.Sqrt(1*2):
		digit = 1
	case leading < math.Sqrt(2*5):
		digit = 2
	case leading < math.Sqrt(5*10):
		digit = 5
	}
	round, _ := strconv.ParseFloat(fmt.Sprintf("%de%.0f", digit, exponent), 64)
	return round
}

// roundPeriods gives the usual period that is nearest to some seconds.
func roundPeriods(seconds float64) calendar.Periods {
	const year = 365 * 86400
	best, _ := calendar.ParsePeriods(numberText(roundNumber(max(seconds/year, 1)), "") + " years")
	misfit := func(p calendar.Periods) float64 {
		return math.Abs(math.Log((p.Start(calendar.NoLeap, 1) - p.Start(calendar.NoLeap, 0)) / max(seconds, 1)))
	}
	for text := range strings.SplitSeq("3 months,month,week,day,6 hours,hour,10 minutes,minute,10 seconds,second", ",") {
		if p, _ := calendar.ParsePeriods(text); misfit(p) < misfit(best) {
			best = p
		}
	}
	return best
}

func (c *slot) glance(ctx context.Context, raw series) (Extent, error) {
	return c.glanced.get(func() (Extent, error) { return glanceAt(ctx, raw) })
}

// glanceAt gives the extent of a series or, if that would take a long read, of a few blocks spread through it.
func glanceAt(ctx context.Context, s series) (Extent, error) {
	const glances = 8
	x := fullIndex(s.axes)
	var all summary
	if countSamples(x.dims) > 2*glances*fileBlock && !isInMemory(s.source) {
		n, block := blocks(x.shape(), fileBlock)
		for i := range glances {
			c, err := x.read(s, block((n-1)/(glances-1)*i))
			if err != nil {
				return Extent{}, err
			}
			all.add(c)
		}
		all.Sampled = all.Count > 0
	}
	if all.Sampled {
		return all.Extent, ctx.Err()
	}
	err := all.addSeries(ctx, x, s)
	return all.Extent, err
}

// edges lists those of the bins from first to last.
func (b *binning) edges(first, last float64) []float64 {
	edges := make([]float64, int(last-first)+2)
	for i := range edges {
		edges[i] = b.edge(first + float64(i))
	}
	return edges
}
