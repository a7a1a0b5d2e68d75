package join

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

// extend makes the first file's variables read from all the members. Member i starts at offsets[i] of along.
func (s *series) extend(along *source.Dim, fresh bool, offsets []int) error {
	g := s.first.Grid
	g.Solid = nil
	if fresh {
		g.Dims = slices.Insert(g.Dims, 0, along)
		if g.Cells != nil {
			g.Cells.Dims = slices.Insert(g.Cells.Dims, 0, along)
		}
	}
	constant, err := s.constant(slices.DeleteFunc(slices.Clone(variables(g)), func(v *source.Var) bool {
		return slices.Contains(v.Dims, along) || fresh && !v.Auxiliary
	}), along)
	if err != nil {
		return err
	}
	for _, v := range variables(g) {
		if slices.Contains(constant, v) {
			continue
		}
		model := *v
		axis := slices.Index(v.Dims, along)
		if v.Labels != nil {
			v.Labels = s.labels[v.Name].texts
		}
		if v.Meanings != nil {
			v.Meanings = s.meanings[v.Name]
		}
		parts := func(i int, start, count []int) (box data.Column, err error) {
			if axis >= 0 {
				start = slices.Clone(start)
				start[axis] += s.members[i].skip
			}
			err = s.files.with(s.members[i].path, func(f *source.File) error {
				box, err = s.read(f, &model, along, s.members[i].lengths[along.Name], start, count)
				return err
			})
			return box, err
		}
		switch {
		case v == along.Coord:
		case axis >= 0:
			v.Source = block.Chain{Axis: axis, Offsets: offsets, Parts: parts}
			v.Bounds = nil
		default:
			v.Source = block.Chain{Offsets: offsets, Parts: repeated(parts)}
			v.Bounds = nil
			v.Dims = slices.Concat([]*source.Dim{along}, v.Dims)
		}
	}
	return nil
}

// repeated gives parts a new slowest axis, along which they do not vary.
func repeated(parts block.Parts) block.Parts {
	return func(i int, start, count []int) (data.Column, error) {
		box, err := parts(i, start[1:], count[1:])
		if err != nil {
			return box, err
		}
		from := make([]int, len(count))
		for axis := range from {
			from[axis] = axis - 1
		}
		return box.Arrange(from, count), nil
	}
}

// constant picks the variables that are the same in every member. The dimensions' own states are known to be.
func (s *series) constant(vars []*source.Var, along *source.Dim) ([]*source.Var, error) {
	known := func(v *source.Var) bool {
		return v.Err != nil || slices.Contains(cf.Shape(v.Dims), 0) || len(v.Dims) == 1 && v.Dims[0].Coord == v
	}
	first := map[*source.Var][]float64{}
	for _, m := range s.members {
		if !slices.ContainsFunc(vars, func(v *source.Var) bool { return !known(v) }) {
			break
		}
		err := s.files.with(m.path, func(f *source.File) error {
			vars = slices.DeleteFunc(vars, func(v *source.Var) bool {
				if known(v) {
					return false
				}
				start, count := probe(cf.Shape(v.Dims))
				box, err := s.read(f, v, along, 0, start, count)
				if err != nil { // it is reported if that file's share is ever shown
					return true
				}
				if first[v] == nil {
					first[v] = box.Floats()
				}
				return !near(first[v], box.Floats())
			})
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return vars, nil
}

// probe gives the box by which files are compared: all of a small variable, and the middle of a large one.
func probe(shape []int) (start, count []int) {
	room := 1 << 16
	start, count = make([]int, len(shape)), make([]int, len(shape))
	for axis, n := range slices.Backward(shape) {
		count[axis] = min(n, room)
		start[axis], room = (n-count[axis])/2, room/count[axis]
	}
	return start, count
}

// read reads a box of a variable from one file, in which along should have the given length.
func (s *series) read(f *source.File, want *source.Var, along *source.Dim, length int, start, count []int) (data.Column, error) {
	var own *source.Var
	if f.Grid != nil {
		own = variable(f.Grid, want.Name)
	}
	fits := func(d, model *source.Dim) bool {
		return model == along && d.Len == length || model != along && d.Len == model.Len
	}
	if own == nil || !slices.EqualFunc(own.Dims, want.Dims, fits) {
		return data.Column{}, diag.Errorf(diag.Pos{File: f.Path}, "the file has changed since it was opened")
	}
	if own.Err != nil {
		return data.Column{}, own.Err
	}
	converted, err := s.conform(own, want, f.Path)
	if err != nil {
		return data.Column{}, err
	}
	return converted.Read(start, count)
}

// conform gives a variable the numbers that the series has for the same measures or the same text.
func (s *series) conform(own, want *source.Var, path string) (data.Source, error) {
	if (own.Labels == nil) != (want.Labels == nil) {
		return nil, mismatch(path, s.first.Path, "%s is text in only one of them", own.Name)
	}
	if own.Labels != nil {
		return recoded{own.Source, own.Labels, s.labels[want.Name]}, nil
	}
	if own.Meanings != nil && want.Meanings != nil {
		return renumber(own, s.meanings[want.Name]), nil
	}
	return conform(own.Source, own.Quantity, want.Quantity, path, s.first.Path)
}

// labels are the texts that one variable has in any file.
type labels struct {
	texts []string
	codes map[string]float64
}

// learn adds a variable's texts to those of the series.
func (s *series) learn(v *source.Var) {
	if v.Labels == nil {
		return
	}
	if s.labels[v.Name] == nil {
		s.labels[v.Name] = &labels{[]string{}, map[string]float64{}}
	}
	all := s.labels[v.Name]
	for _, text := range v.Labels {
		if _, seen := all.codes[text]; !seen {
			all.codes[text] = float64(len(all.texts))
			all.texts = append(all.texts, text)
		}
	}
}

// recoded turns indices into one file's labels into indices into those of the series.
type recoded struct {
	indices data.Source
	own     []string
	all     *labels
}

func (r recoded) Read(start, count []int) (data.Column, error) {
	box, err := r.indices.Read(start, count)
	if err != nil {
		return box, err
	}
	codes := box.AppendFloats(nil)
	for i, own := range codes {
		if math.IsNaN(own) {
			continue
		}
		var known bool
		codes[i], known = r.all.codes[r.own[int(own)]]
		if !known { // the file has changed
			codes[i] = math.NaN()
		}
	}
	return data.NewColumn(codes, count...), nil
}
