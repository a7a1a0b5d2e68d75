package design

// The rules for values on a grid, whose domains give them their places.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// The grounds that several rules share.
const (
	onPlane = "plane"
	inSpace = "space"
)

func hasRole(role data.Role) func(*item) bool {
	return func(it *item) bool { return len(it.fields) == 1 && it.role() == role }
}

// named matches the dimensions or columns that go by one of some names, if the file gives them no role.
func named(words ...string) func(*item) bool {
	return func(it *item) bool {
		own := columns.Words(it.Name)
		return it.part == 0 && it.isNumber() && len(own) > 0 && len(own) <= 2 && slices.Contains(words, own[0])
	}
}

// eastAndNorth finds longitude and latitude. Of several, those with the shortest names are the main ones.
func eastAndNorth(items []*item) (east, north *item) {
	items = slices.Clone(items)
	slices.SortStableFunc(items, func(a, b *item) int { return len(a.Name) - len(b.Name) })
	east, north = first(items, hasRole(data.Longitude)), first(items, hasRole(data.Latitude))
	if east != nil && north != nil {
		return east, north
	}
	east, north = first(items, named("lon", "long", "longitude")), first(items, named("lat", "latitude"))
	if east != nil && north != nil {
		return east, north
	}
	east, north = first(items, inRadians("lon")), first(items, inRadians("lat"))
	if east != nil && north != nil {
		return east, north
	}
	return nil, nil
}

// inRadians matches the coordinates of models on unstructured grids, such as clon and latCell.
func inRadians(part string) func(*item) bool {
	return func(it *item) bool {
		return it.isNumber() && strings.HasPrefix(it.unit(), "rad") && strings.Contains(strings.ToLower(it.Name), part)
	}
}

func geographicMap(p *plan) bool {
	east, north := eastAndNorth(p.open())
	if east == nil {
		return false
	}
	p.score = 90
	p.ground = onPlane
	p.because("%s and %s are longitude and latitude, so they make a map", east.spelling(), north.spelling())
	p.put(east, mapping.PX)
	p.put(north, mapping.PY)
	return p.paint()
}

// spatial lists the open dimensions along which neighbours are near in space, x first.
func (p *plan) spatial() []*item {
	dims := where(p.open(), func(d *item) bool { return !d.counts() && !d.isTime() && !d.isRagged() })
	if parts := where(dims, func(d *item) bool { return d.part > 0 }); len(parts) > 1 {
		dims = parts
	}
	slices.Reverse(dims)
	if len(dims) == 3 && dims[0].part == 0 && dims[0].len() <= 4 && min(dims[1].len(), dims[2].len()) > mostColours {
		dims = dims[1:] // the fastest holds the colours or components of each pixel
	}
	rank := func(d *item) int {
		if stated := slices.IndexFunc([]infer.Trait{infer.AlongX, infer.AlongY, infer.AlongZ}, d.has); stated >= 0 {
			return stated
		}
		return slices.IndexFunc([]func(*item) bool{named("x"), named("y"), named("z")}, func(is func(*item) bool) bool { return is(d) })
	}
	if lettered := where(dims, func(d *item) bool { return rank(d) >= 0 }); len(lettered) > 1 {
		slices.SortStableFunc(lettered, func(a, b *item) int { return rank(a) - rank(b) })
		dims = append(lettered, where(dims, func(d *item) bool { return rank(d) < 0 })...)
	}
	return dims
}

// layFlat puts two dimensions on the axes of the page, and scores the result.
func (p *plan) layFlat() bool {
	dims := p.spatial()
	p.score = 80
	p.ground = onPlane
	if len(dims) < 2 {
		dims = where(p.open(), func(d *item) bool { return len(d.fields) == 1 && d.Class != typelang.List })
		slices.Reverse(dims)
		if i := slices.IndexFunc(dims, (*item).isTime); i == 1 {
			dims[0], dims[1] = dims[1], dims[0]
		}
		p.score = 55
		p.ground = ""
		if len(dims) < 2 {
			return false
		}
		measured := dims[0].isDate() && dims[1].unit() != "" && !dims[1].counts()
		if measured || slices.ContainsFunc(dims[:2], hasRole(data.Downward)) || !dims[0].isNumber() && !dims[1].isNumber() {
			p.score = 75 // a section through time, or a matrix
		}
	}
	x, y := dims[0], dims[1]
	if x.role() == data.Downward && !y.has(infer.AlongZ) || x.has(infer.AlongZ) || y.has(infer.AlongX) && !x.isTime() || x.role() == data.Latitude && y.role() == data.Longitude || x.role() == data.Northing {
		x, y = y, x
	}
	if short, long := min(x.len(), y.len()), max(x.len(), y.len()); x.part == 0 && short <= mostColours && long >= 5*short {
		p.score = min(p.score, 60) // a few curves say more than a few stripes
	}
	p.put(x, mapping.PX)
	p.put(y, mapping.PY)
	for _, d := range p.open() {
		if d.part > 0 && !p.subject.Variable { // the end of a volume is mostly empty; start sees to those of files
			p.startMidway(d)
		}
	}
	return true
}

func image(p *plan) bool {
	if east, _ := eastAndNorth(p.open()); east != nil || !p.layFlat() {
		return false
	}
	p.because("%s span a grid, so they make an image", diag.List(names(p.placed)))
	return p.paint()
}

func surface(p *plan) bool {
	measures := p.measures()
	if len(measures) == 0 || len(p.spatial()) < 2 || !p.layFlat() {
		return false
	}
	p.score -= 35
	p.ground = ""
	p.put(measures[0], mapping.PZ)
	p.because("%s is a height over %s", measures[0].Name, diag.List(names(p.placed[:2])))
	return true
}

// paint shows the best of a flat grid's values: a flow as arrows, over a scalar or over its own speed.
func (p *plan) paint() bool {
	p.covers = true
	if picture := first(p.offered(), func(v *item) bool { return v.has(infer.Colour) }); picture != nil {
		p.score += 8 // over the same bytes as numbers
		p.because("%s holds the colours of a picture", picture.Name)
		p.show(picture)
		return true
	}
	flow := p.vector(2)
	if p.isSection() {
		flow = nil // its components run east and north, and so not along these axes
	}
	scalars := where(p.offered(), func(v *item) bool { return len(v.fields) == 1 && v.Class != typelang.Two && !slices.Contains(flow, v) })
	for i, v := range scalars {
		if i > 0 && (p.focus == nil || i > 1) {
			break
		}
		switch to := p.show(v); {
		case i > 0 || p.base != nil && p.base.covers:
			p.covers = p.covers && i > 0
			p.set(to, "as", mapping.Contour)
			p.because("%s is drawn as contours, since colour is taken", v.Name)
		case p.user.Task == mapping.FindExtremes && v.isNumber():
			p.set(to, "as", "[color, contour]")
			p.because("%s is the colour, and contours ring its highs and lows", v.Name)
		default:
			p.because("%s is the colour", v.Name)
		}
	}
	if flow != nil {
		p.score++
		switch to := p.show(flow...); {
		case scalars == nil && p.base == nil:
			p.set(to, "as", "[bands, vector]")
			p.yields = true
			p.because("the flow %s is drawn as arrows, over its speed", diag.List(names(flow)))
		default:
			p.covers = scalars != nil
			p.because("the flow %s is drawn as arrows", diag.List(names(flow)))
		}
	}
	if others := where(p.offered(), func(v *item) bool { return len(v.fields) > 1 }); scalars == nil && flow == nil && others != nil {
		p.show(others[0])
	}
	if p.rows() == nil {
		p.finish = func() error {
			p.suitLayers(scalars[:min(1, len(scalars))])
			p.suitLayers(flow)
			return nil
		}
	}
	return true
}

// isSection reports whether the page has time or the vertical on an axis.
func (p *plan) isSection() bool {
	return slices.ContainsFunc(p.placed, func(it *item) bool {
		to, _ := p.target(it)
		vertical := it.part == 0 && hasRole(data.Downward)(it) && it.unit() != "" || named("height", "altitude", "lev", "level", "plev", "depth")(it)
		return to.Kind == mapping.Space && (it.isTime() || vertical)
	})
}

// suitLayers keeps the layers of a field, such as the levels of the air, from hiding one another's detail.
func (p *plan) suitLayers(components []*item) {
	layers := first(p.placed, func(it *item) bool {
		to, _ := p.target(it)
		return to.Kind == mapping.Selector && it.isDomain() && it.part == 0 && it.len() > 1 && !it.counts() && !it.isTime()
	})
	if layers == nil || len(components) == 0 || components[0].isCategory() || p.user.Task == mapping.Compare {
		return
	}
	v := components[0]
	isotropic := layers.unit() == p.placed[0].unit() && !p.onGlobe()
	if to, _ := p.target(v); p.user.Settings(to.Whole()).Limits == nil && !isotropic {
		p.set(to.Whole(), "range", mapping.PerFrame)
		p.because("the scale of %s spans each frame, since it may differ more between states of %s than within one", v.Name, layers.Name)
	}
}

func (p *plan) startMidway(d *item) {
	p.choices = append(p.choices, mapping.Choice{Name: d.spelling(), State: "@" + strconv.Itoa(d.len()/2)})
}
