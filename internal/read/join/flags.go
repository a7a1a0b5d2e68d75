package join

// Flags that the files number in different ways.

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// learnMeanings adds a variable's meanings to those of the series. One whose number is taken gets the next that is free.
func (s *series) learnMeanings(v *source.Var) {
	if s.meanings[v.Name] == nil {
		s.meanings[v.Name] = slices.Clone(v.Meanings)
		return
	}
	for _, m := range v.Meanings {
		known := s.meanings[v.Name]
		if slices.ContainsFunc(known, func(k source.Meaning) bool { return k.Text == m.Text }) {
			continue
		}
		for range known {
			if slices.ContainsFunc(known, func(k source.Meaning) bool { return k.Value == m.Value }) {
				m.Value++
			}
		}
		s.meanings[v.Name] = append(known, m)
	}
}

// renumber gives a file's flags the numbers that the series has for their meanings.
func renumber(v *source.Var, all []source.Meaning) data.Source {
	moves := map[float64]float64{}
	for _, m := range v.Meanings {
		if i := slices.IndexFunc(all, func(k source.Meaning) bool { return k.Text == m.Text }); i >= 0 && !slices.Contains(all, m) {
			moves[m.Value] = all[i].Value
		}
	}
	if len(moves) == 0 {
		return v.Source
	}
	return renumbered{v.Source, moves}
}

type renumbered struct {
	flags data.Source
	moves map[float64]float64
}

func (r renumbered) Read(start, count []int) (data.Column, error) {
	box, err := r.flags.Read(start, count)
	if err != nil {
		return box, err
	}
	values := box.AppendFloats(nil)
	for i, x := range values {
		if moved, ok := r.moves[x]; ok {
			values[i] = moved
		}
	}
	return data.NewColumn(values, count...), nil
}
