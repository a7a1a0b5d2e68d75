package join

// Files that hold some of the same steps, as those of a model that was restarted do.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

// step is one index of the joining dimension in one member.
type step struct {
	member member
	index  int
}

// sortBy puts the members in the order of a coordinate. A member may start with steps that those before it
// hold, with the same values; it then skips them. After an error, the members are as they were.
func (s *series) sortBy(along *source.Dim, coordinate string, fresh bool) error {
	sorted := slices.Clone(s.members)
	slices.SortStableFunc(sorted, func(a, b member) int { return cmp.Compare(a.first(coordinate), b.first(coordinate)) })
	owners := map[float64]step{}
	unlike := map[*source.Var]error{}
	var shared []string
	for i := range sorted {
		m := &sorted[i]
		for index, x := range m.states[coordinate] {
			owner, seen := owners[x]
			if !seen || owner.member.path == m.path {
				owners[x] = step{*m, index}
				continue
			}
			if fresh || index != m.skip || !s.compare(along, owner, step{*m, index}, unlike) {
				return overlap(along.Name, *m, owner.member)
			}
			m.skip++
		}
		if m.skip > 0 {
			shared = append(shared, m.path)
		}
	}
	for v, err := range unlike {
		v.Err = err
	}
	if shared != nil {
		s.notes = append(s.notes, fmt.Sprintf("steps of %s that an earlier file holds too are left out of %s", along.Name, diag.List(shared)))
	}
	s.members = slices.DeleteFunc(sorted, func(m member) bool { return m.skip > 0 && m.skip == m.lengths[along.Name] })
	return nil
}

func (m member) first(coordinate string) float64 {
	if states := m.states[coordinate]; len(states) > 0 {
		return states[0]
	}
	return 0
}

func overlap(what string, m, earlier member) error {
	return diag.Errorf(diag.Pos{File: m.path}, "its %s overlaps that of %s, with other values", what, earlier.path).
		Fix("narrow the pattern, so that each state is in one file")
}

// compare reports whether two steps are the same in some variable. It adds those that differ to unlike.
func (s *series) compare(along *source.Dim, earlier, later step, unlike map[*source.Var]error) (alike bool) {
	vars := slices.DeleteFunc(slices.Clone(variables(s.first.Grid)), func(v *source.Var) bool {
		return v.Auxiliary || v.Err != nil || !slices.Contains(v.Dims, along) || slices.Contains(cf.Shape(v.Dims), 0)
	})
	for _, v := range vars {
		a, errA := s.sample(v, along, earlier)
		b, errB := s.sample(v, along, later)
		switch {
		case errA != nil || errB != nil: // it is reported if that file's share is ever shown
		case slices.CompareFunc(a, b, cmp.Compare) == 0:
			alike = true
		case unlike[v] == nil:
			unlike[v] = overlap(v.Name, later.member, earlier.member)
		}
	}
	return alike
}

// sample reads the part of one step by which files are compared.
func (s *series) sample(v *source.Var, along *source.Dim, at step) (values []float64, err error) {
	axis := slices.Index(v.Dims, along)
	shape := cf.Shape(v.Dims)
	shape[axis] = 1
	start, count := probe(shape)
	start[axis] = at.index
	err = s.files.with(at.member.path, func(f *source.File) error {
		box, err := s.read(f, v, along, at.member.lengths[along.Name], start, count)
		values = box.Floats()
		return err
	})
	return values, err
}
