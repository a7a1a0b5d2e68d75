package join

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// member is what is kept of a file once it is closed.
type member struct {
	path    string
	lengths map[string]int
	states  map[string][]float64 // of the dimensions and the scalar coordinates
	bounds  map[string][][2]float64
	skip    int // steps at its start that the files before it hold too
}

// series is grids that are being joined. The first file stays open, and its grid is the model.
type series struct {
	first    *source.File
	files    *pool
	members  []member
	labels   map[string]*labels          // of each variable of text
	meanings map[string][]source.Meaning // of each variable of flags
	notes    []string
}

// variables lists those on a grid's points and on its cells.
func variables(g *source.Grid) []*source.Var {
	if g.Cells != nil {
		return slices.Concat(g.Vars, g.Cells.Vars)
	}
	return g.Vars
}

func variable(g *source.Grid, name string) *source.Var {
	for _, v := range variables(g) {
		if v.Name == name {
			return v
		}
	}
	return nil
}

// grids makes the first file's grid that of the joined file.
func grids(joined, first *source.File, each func(func(*source.File) error) error, files *pool) error {
	s := &series{first: first, files: files, labels: map[string]*labels{}, meanings: map[string][]source.Meaning{}}
	joined.Grid = first.Grid
	if err := each(s.survey); err != nil || len(s.members) == 1 {
		return err
	}
	along, fresh, err := s.dimension()
	if err != nil {
		return err
	}
	offsets, err := s.order(along, fresh)
	if err != nil {
		return err
	}
	joined.Notes = append(joined.Notes, s.notes...)
	return s.extend(along, fresh, offsets)
}

// survey checks a file against the first, and records its coordinates.
func (s *series) survey(f *source.File) error {
	m := member{path: f.Path, lengths: map[string]int{}, states: map[string][]float64{}, bounds: map[string][][2]float64{}}
	model := s.first.Grid
	record := func(own, want *source.Var) error {
		if own == nil || want == nil || own.Err != nil {
			return nil
		}
		converted, err := s.conform(own, want, f.Path)
		if err != nil {
			return err
		}
		states, err := data.Load(converted, cf.Shape(own.Dims))
		m.states[want.Name] = states.Floats()
		m.bounds[want.Name] = boundsIn(want.Unit, own)
		if s.members != nil && near(m.states[want.Name], s.members[0].states[want.Name]) {
			m.states[want.Name] = s.members[0].states[want.Name] // to hold one copy
		}
		return err
	}
	for _, want := range variables(model) {
		own := variable(f.Grid, want.Name)
		if own == nil || !slices.EqualFunc(own.Dims, want.Dims, func(a, b *source.Dim) bool { return a.Name == b.Name }) {
			return mismatch(f.Path, s.first.Path, "it lacks the variable %s, or has it over other dimensions", want.Name)
		}
		s.learn(own)
		s.learnMeanings(own)
		if len(want.Dims) == 0 && (want.Auxiliary || want.Calendar != "") || len(want.Dims) == 1 && want == datesOf(want.Dims[0]) {
			if err := record(own, want); err != nil {
				return err
			}
		}
	}
	for _, want := range model.Dims {
		i := slices.IndexFunc(f.Grid.Dims, func(d *source.Dim) bool { return d.Name == want.Name })
		if i < 0 || want.Owner != nil {
			return mismatch(f.Path, s.first.Path, "its dimension %s is missing or ragged", want.Name)
		}
		m.lengths[want.Name] = f.Grid.Dims[i].Len
		if err := record(f.Grid.Dims[i].Coord, want.Coord); err != nil {
			return err
		}
	}
	s.members = append(s.members, m)
	return nil
}

// boundsIn gives a coordinate's bounds in a unit that it is known to convert to.
func boundsIn(unit string, v *source.Var) (bounds [][2]float64) {
	scale, offset, _ := units.Convert(v.Unit, unit)
	for _, ends := range v.Bounds {
		bounds = append(bounds, [2]float64{float64(ends[0]*scale) + offset, float64(ends[1]*scale) + offset})
	}
	return bounds
}

// datesOf gives the dates that are implied for a dimension without a coordinate, or nil.
func datesOf(d *source.Dim) *source.Var {
	if d.Coord == nil && d.Implied != nil && d.Implied.Calendar != "" {
		return d.Implied
	}
	return nil
}

// near reports whether coordinates agree to within a thousandth of their mean step.
func near(a, b []float64) bool {
	slack := 0.0
	if len(a) > 1 {
		slack = 1e-3 * math.Abs(a[len(a)-1]-a[0]) / float64(len(a))
	}
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= slack || cmp.Compare(x, y) == 0 })
}

// differing finds a member whose dimension or scalar of some name is unlike the first's, or gives -1.
func (s *series) differing(name string) int {
	first := s.members[0]
	return slices.IndexFunc(s.members, func(m member) bool {
		return m.lengths[name] != first.lengths[name] || !near(m.states[name], first.states[name])
	})
}

// dimension picks what to join along: the dimension that differs between the files; else a time that
// is only counted; else a fresh one, whose states are a scalar coordinate that differs, if there is one.
func (s *series) dimension() (along *source.Dim, fresh bool, err error) {
	g := s.first.Grid
	for _, d := range g.Dims {
		if i := s.differing(d.Name); i >= 0 && (along != nil || slices.Contains(g.Space, d)) {
			return nil, false, mismatch(s.members[i].path, s.first.Path, "its %s has other states (%d of them, against %d), and files may differ along only the dimension that joins them",
				d.Name, s.members[i].lengths[d.Name], d.Len)
		} else if i >= 0 {
			along = d
		}
	}
	for _, d := range g.Dims {
		named := slices.Contains([]string{"t", "time", "record"}, strings.ToLower(d.Name))
		if along == nil && (named && (d.Coord == nil || g.Space != nil) || datesOf(d) != nil && s.differing(d.Implied.Name) >= 0) {
			along = d
		}
	}
	if along != nil {
		return along, false, nil
	}
	along = &source.Dim{Name: "file"}
	if g.Space != nil {
		along.Name = lattice.SeriesName
	}
	for _, v := range g.Vars {
		if len(v.Dims) == 0 && s.differing(v.Name) >= 0 && (along.Coord == nil || along.Coord.Calendar == "" && v.Calendar != "") {
			along.Name = v.Name
			along.Coord = v
		}
	}
	return along, true, nil
}

// order sorts the members by their coordinate, completes the dimension, and gives where each member starts.
func (s *series) order(along *source.Dim, fresh bool) (offsets []int, err error) {
	name := along.Name
	s.members = slices.DeleteFunc(s.members, func(m member) bool { return !fresh && m.lengths[name] == 0 })
	counted := s.first.Grid.Space != nil || along.Coord == nil || slices.ContainsFunc(s.members, func(m member) bool { return len(m.states[name]) == 0 })
	if dates := datesOf(along); dates != nil && s.sortBy(along, dates.Name, fresh) != nil {
		along.Implied = nil // such as forecasts that overlap, which only the count tells apart
	}
	if !counted {
		if err := s.sortBy(along, name, fresh); err != nil {
			return nil, err
		}
	}
	var states []float64
	var bounds [][2]float64
	offsets = []int{0}
	for i, m := range s.members {
		offsets = append(offsets, offsets[i]+max(1, m.lengths[name])-m.skip)
		states = append(states, m.states[name][min(m.skip, len(m.states[name])):]...)
		bounds = append(bounds, m.bounds[name][min(m.skip, len(m.bounds[name])):]...)
	}
	along.Len = offsets[len(s.members)]
	if counted {
		s.first.Grid.Vars = slices.DeleteFunc(s.first.Grid.Vars, func(v *source.Var) bool { return v == along.Coord })
		along.Coord = nil
		return offsets, nil
	}
	c := along.Coord
	c.Source, c.Dims, c.Bounds, c.Auxiliary, c.Whole = data.NewColumn(states), []*source.Dim{along}, nil, true, c.Whole && block.IsWhole(states...)
	if len(bounds) == len(states) {
		c.Bounds = bounds
	}
	return offsets, nil
}
