package cf

import (
	"maps"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/source"
)

var (
	eastUnit     = regexp.MustCompile(`(?i)^deg(ree)?s?[_ ]?e(ast)?$`)
	northUnit    = regexp.MustCompile(`(?i)^deg(ree)?s?[_ ]?n(orth)?$`)
	angleUnit    = regexp.MustCompile(`(?i)^(|°|deg|(decimal[_ ])?degrees?)$`)
	compassUnit  = regexp.MustCompile(`(?i)^(°|(arc_|angular_)?deg(ree)?s?\.?)[_ ]?(t|true|m|magnetic|n|north|\(.*|(clockwise|from) .*)?$`)
	pressureUnit = regexp.MustCompile(`(?i)^([hk]?pa|(hecto)?pascals?|mb|[md]?bars?|(milli|deci)bars?|db|atm)$`)
	eastName     = regexp.MustCompile(`(?i)^(nav_|x)?(lon|long|longitude)s?$`)
	northName    = regexp.MustCompile(`(?i)^(nav_|x)?(lat|latitude)s?$`)
	deepStandard = regexp.MustCompile(`^(depth(_below_.*)?|atmosphere_(hybrid_sigma_pressure|sigma)_coordinate)$`)
	depthName    = regexp.MustCompile(`(?i)^depth[tuvw]?$`)
)

func setGeographicRole(v variable) {
	named := func(standard string, name *regexp.Regexp) bool {
		return angleUnit.MatchString(v.Unit) && (v.Standard == standard || v.Standard == "" && name.MatchString(path.Base(v.Name)))
	}
	switch {
	case v.Calendar != "" || strings.HasPrefix(v.Standard, "grid_"): // a rotated pole's are not places on the globe
	case isDirection(v):
		v.Role = data.Direction
	case eastUnit.MatchString(v.Unit) || named("longitude", eastName):
		v.Role = data.Longitude
		v.Unit = "degrees_east"
	case northUnit.MatchString(v.Unit) || named("latitude", northName):
		v.Role = data.Latitude
		v.Unit = "degrees_north"
	}
}

// isDirection reports whether a variable holds degrees round the compass. Only a standard name is trusted without a unit.
func isDirection(v variable) bool {
	if v.Standard != "" {
		return (v.Unit == "" || compassUnit.MatchString(v.Unit)) && (columns.NamesDirection(v.Standard) || v.Standard == "platform_course")
	}
	return compassUnit.MatchString(v.Unit) && columns.NamesDirection(v.Name+" "+strings.ReplaceAll(v.Caption, "/", " "))
}

// makeCoordinate marks a variable as one. Only then does "positive" tell which way its axis runs: fluxes have it too.
func makeCoordinate(v variable) {
	v.Auxiliary = true
	positive := strings.ToLower(v.array.Attributes.Text("positive"))
	deep := deepStandard.MatchString(v.Standard) || depthName.MatchString(path.Base(v.Name)) || pressureUnit.MatchString(v.Unit)
	if v.Role == data.Plain && (positive == "down" || positive != "up" && deep) {
		v.Role = data.Downward
	}
}

// findCoordinates gives dimensions their states, and variables their auxiliary coordinates.
func (d *decoder) findCoordinates() {
	for _, v := range d.vars {
		if len(v.Dims) == 1 && v.Dims[0].Name == v.Name {
			d.setStates(v)
		}
		for _, attribute := range []string{"bounds", "climatology", "grid_mapping", "cell_measures"} {
			for _, other := range d.referred(v.array, attribute) {
				other.Auxiliary = true
			}
		}
		if v.array.Attributes.Has("grid_mapping_name") {
			v.Auxiliary = true
		}
		for _, c := range d.referred(v.array, "coordinates") {
			makeCoordinate(c)
			attach(v, c)
		}
	}
	implied := d.impliedCoordinates()
	for _, v := range d.vars {
		for _, c := range implied {
			if !v.Auxiliary && !slices.Contains(implied, v) && !placed(v, c.Role) && attach(v, c) {
				makeCoordinate(c)
			}
		}
	}
	d.dropBlankCoordinates()
}

// dropBlankCoordinates forgets small auxiliary coordinates that were never written, which would hide every sample.
func (d *decoder) dropBlankCoordinates() {
	const small = 1 << 16
	blank := map[*source.Var]bool{}
	for _, v := range d.vars {
		v.Coordinates = slices.DeleteFunc(v.Coordinates, func(c *source.Var) bool {
			if _, known := blank[c]; !known {
				blank[c] = false
				if n, ok := elements(c.Dims); ok && n > 0 && n <= small {
					values, ok := d.load(variable{Var: c})
					blank[c] = ok && !slices.ContainsFunc(values, func(x float64) bool { return !math.IsNaN(x) })
				}
			}
			return blank[c]
		})
	}
}

// impliedCoordinates lists what describes other variables although they do not name it: the file's own
// list, the names of stations or trajectories, a plainly named longitude, latitude or time, and displaced states.
func (d *decoder) impliedCoordinates() []variable {
	const most = 64 // each is tried on every variable
	implied := d.referred(&Array{Attributes: d.Attributes}, "coordinates")
	for _, v := range d.vars {
		name := path.Base(v.Name)
		geographic := v.Role == data.Longitude && eastName.MatchString(name) || v.Role == data.Latitude && northName.MatchString(name)
		clock := len(v.Dims) == 1 && v.Dims[0].Phony && strings.EqualFold(name, "time")
		if !isStates(v) && (geographic || clock || v.Name != v.array.Name || strings.HasSuffix(v.array.Attributes.Text("cf_role"), "_id")) {
			implied = append(implied, v)
		}
	}
	return implied[:min(len(implied), most)]
}

func isStates(v variable) bool { return len(v.Dims) == 1 && v.Dims[0].Coord == v.Var }

// placed reports whether a variable has a longitude or latitude already.
func placed(v variable, role data.Role) bool {
	has := func(c *source.Var) bool { return c != nil && c.Role == role }
	return (role == data.Longitude || role == data.Latitude) &&
		(slices.ContainsFunc(v.Coordinates, has) || slices.ContainsFunc(v.Dims, func(dim *source.Dim) bool { return has(dim.Coord) }))
}

// attach adds an auxiliary coordinate, if it has a value wherever the variable has.
func attach(v, c variable) bool {
	ownStates := len(c.Dims) == 1 && c.Dims[0].Name == c.array.Name && c.Name == c.array.Name
	if c.Err != nil || ownStates || slices.Contains(v.Coordinates, c.Var) {
		return false
	}
	for _, dim := range c.Dims {
		if !slices.ContainsFunc(v.Dims, func(own *source.Dim) bool { return within(own, dim) }) {
			return false
		}
	}
	v.Coordinates = append(v.Coordinates, c.Var)
	return true
}

// within reports whether a dimension is another, or is owned by it.
func within(dim, outer *source.Dim) bool {
	for dim != nil && dim != outer {
		dim = dim.Owner
	}
	return dim != nil
}

// setStates makes a variable the states of its dimension. They may come in any order, but must all differ.
// Otherwise the dimension counts from 0, and the variable takes another name.
func (d *decoder) setStates(v variable) {
	dim := v.Dims[0]
	makeCoordinate(v)
	values, loaded := d.load(v)
	fault := ""
	switch {
	case v.Err != nil:
		fault = "cannot be read"
	case loaded && slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }):
		fault = "are missing in places"
	case loaded && repeats(values, dim.Offsets):
		fault = "repeat"
	default:
		dim.Coord = v.Var
		if loaded && v.Role == data.Longitude && !v.array.Attributes.Has("bounds") {
			d.unwrap(v, slices.Clone(values))
		}
		return
	}
	for taken := true; taken; _, taken = d.byName[v.Name] {
		v.Name += "_value"
	}
	d.note("the coordinates of %s %s, so it counts from 0 and they are the variable %s", dim.Name, fault, v.Name)
}

// unwrap keeps together a region whose longitudes jump back within it, as from 180 to -180. Put in order
// as they are, its halves would lie at opposite ends of the map.
func (d *decoder) unwrap(v variable, degrees []float64) {
	const widest = 340 // beyond which it is the globe, and may start anywhere
	seam := 1
	for seam < len(degrees) && degrees[seam] > degrees[seam-1] {
		seam++
	}
	if seam >= len(degrees) || degrees[seam-1]-degrees[seam] < widest || degrees[len(degrees)-1]+360-degrees[0] > widest {
		return
	}
	moved := degrees[seam:]
	turn := 360.0
	if degrees[seam-1] > 270 {
		moved = degrees[:seam]
		turn = -360
	}
	for i := range moved {
		moved[i] += turn
	}
	if slices.IsSorted(degrees) && !repeats(degrees, nil) {
		v.Source = data.NewColumn(degrees)
		d.note("%s wraps around within the grid, so it is read as running from %g to %g", v.Name, degrees[0], degrees[len(degrees)-1])
	}
}

// separateTwins gives a dimension of its own to each later use of one within a variable, as in a
// covariance over (level, level). It gives the states of the new dimensions.
func (d *decoder) separateTwins() (coordinates []*source.Var) {
	twins := map[*source.Dim]*source.Dim{}
	for _, v := range d.vars {
		v.Dims = slices.Clone(v.Dims)
		for i := range v.Dims {
			for dim := v.Dims[i]; dim.Owner == nil && slices.Contains(v.Dims[:i], dim); dim = twins[dim] {
				if twins[dim] == nil {
					twins[dim] = d.twin(dim)
					if c := twins[dim].Coord; c != nil {
						coordinates = append(coordinates, c)
					}
				}
				v.Dims[i] = twins[dim]
			}
		}
	}
	return coordinates
}

func (d *decoder) twin(dim *source.Dim) *source.Dim {
	twin := *dim
	for taken := true; taken; {
		twin.Name += "_2"
		_, taken = d.byName[twin.Name]
		taken = taken || slices.ContainsFunc(d.Dims, func(other *source.Dim) bool { return other.Name == twin.Name })
	}
	d.Dims = append(d.Dims, &twin)
	if dim.Coord != nil {
		states := *dim.Coord
		states.Name, states.Dims, twin.Coord = twin.Name, []*source.Dim{&twin}, &states
	}
	d.note("some variables run along %s twice, so its second use is the dimension %s", dim.Name, twin.Name)
	return &twin
}

// repeats reports whether any value occurs twice, within one array if they are ragged.
func repeats(values []float64, offsets []int) bool {
	if offsets == nil {
		offsets = []int{0, len(values)}
	}
	values = slices.Clone(values)
	for i := range len(offsets) - 1 {
		part := values[offsets[i]:offsets[i+1]]
		slices.Sort(part)
		if len(slices.Compact(part)) < len(part) {
			return true
		}
	}
	return false
}

// inheritByBounds gives the bounds of a coordinate its unit and calendar, which they need not repeat.
func (d *decoder) inheritByBounds() {
	for _, a := range d.Arrays {
		for _, bounds := range slices.Concat(d.referred(a, "bounds"), d.referred(a, "climatology")) {
			inherited := Attributes{}
			for _, name := range []string{"units", "calendar", "calendar_type"} {
				if a.Attributes.Has(name) {
					inherited[name] = a.Attributes[name]
				}
			}
			maps.Copy(inherited, bounds.array.Attributes)
			bounds.array.Attributes = inherited
		}
	}
}

// readBounds reads the ends of a coordinate's cells, if the file has them all. Those of a climatology
// span many years and overlap, so they are not cells.
func (d *decoder) readBounds(v variable) {
	named := d.referred(v.array, "bounds")
	if len(named) != 1 || len(v.Dims) != 1 {
		return
	}
	bounds := named[0]
	if len(bounds.Dims) != 2 || bounds.Dims[0] != v.Dims[0] || bounds.Dims[1].Len != 2 || bounds.Calendar != v.Calendar {
		return
	}
	ends, ok := d.load(bounds)
	if !ok || slices.ContainsFunc(ends, math.IsNaN) {
		return
	}
	for pair := range slices.Chunk(ends, 2) {
		v.Bounds = append(v.Bounds, [2]float64(pair))
	}
}
