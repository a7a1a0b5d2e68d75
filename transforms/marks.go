package transforms

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
)

const (
	// mostMarks is about as many separate marks as a picture's pixels can tell apart.
	mostMarks = 100_000
	// mostCells bounds a grid of states that is made for scattered samples.
	mostCells = 1 << 24
	// sparsest is how many cells a grid on the data's own states may have for each that is filled.
	sparsest = 4
)

// marks lists samples that are not joined. Those at one place are composited.
func (p *part) marks(s *strand) (*draft, error) {
	dims := s.placeDims()
	few := size(shapeOf(dims)) <= mostMarks
	limit := mostMarks
	if p.isDiscrete() {
		limit = math.MaxInt
	}
	bare := len(s.values) == 1 && s.values[0].isPlainMember()
	if !s.hasShapes() && (p.isDiscrete() || !s.combined && (!bare || !few)) {
		if pooled, err := p.pooledDraft([]*strand{s}, limit); pooled != nil || err != nil {
			return pooled, err
		}
	}
	x, d := s.index.flatten(dims)
	list, err := s.withIndex(x).grid([]*dim{d})
	if err == nil {
		list.Crowded = !few && !s.hasShapes()
	}
	return list, err
}

// pooledDraft gives each different place of the strands one sample: on a grid where they lie on one,
// and else in a list. Past limit places, it gives nil.
func (p *part) pooledDraft(strands []*strand, limit int) (*draft, error) {
	s, err := p.pooledList(strands, limit)
	if s == nil || len(p.axes()) == 0 {
		return s, err
	}
	byDomains := !slices.ContainsFunc(strands, func(s *strand) bool { return !s.isPlacedByDomains() })
	areCells := slices.ContainsFunc(strands, func(s *strand) bool {
		return s.scanned || slices.ContainsFunc(s.values, func(v value) bool { return v.rule.name != either })
	})
	if byDomains || areCells && p.isDiscrete() {
		p.regrid(s)
	}
	return s, nil
}

func (p *part) pooledList(strands []*strand, limit int) (*draft, error) {
	placings, keys, n, err := groupStrands(strands, func(s *strand) []series { return seriesOf(s.coordinates()) }, limit)
	if placings == nil {
		return nil, err
	}
	l := &Layer{Shape: []int{n}, Joined: []bool{false}, pooled: true}
	for k, axis := range p.axes() {
		l.Space[axis] = []data.Column{data.NewColumn(keys[k], n)}
	}
	return &draft{Layer: l, placings: placings}, nil
}

// regrid moves a list's places onto the grid of the axes' states, or of the states that occur, unless
// that would be too empty.
func (p *part) regrid(s *draft) {
	var axes, shape []int
	var joined []bool
	var states [][]float64
	cells := 1.0
	for _, axis := range slices.Backward(p.axes()) {
		var coordinates []coordinate
		for _, placing := range s.placings {
			coordinates = append(coordinates, placing.space[axis][0])
		}
		if !slices.ContainsFunc(coordinates, func(c coordinate) bool { return c.slot != nil }) {
			continue
		}
		own := p.view.gauges[mapping.Axis(axis)].States
		if own == nil {
			own = slices.Compact(slices.Sorted(slices.Values(s.Space[axis][0].Floats())))
		}
		axes = append(axes, axis)
		shape = append(shape, len(own))
		states = append(states, own)
		cells *= float64(len(own))
		joined = append(joined, slices.ContainsFunc(coordinates, func(c coordinate) bool { return c.track != nil && c.track.joined }))
	}
	if n := s.Shape[0]; n == 0 || axes == nil || cells > float64(sparsest*n) && (!p.isDiscrete() || cells > mostCells) {
		return
	}
	moved := make([]int32, s.Shape[0])
	for k, axis := range axes {
		for i, v := range s.Space[axis][0].Floats() {
			at, _ := slices.BinarySearch(states[k], v)
			moved[i] = moved[i]*int32(shape[k]) + int32(at)
		}
	}
	for _, axis := range p.axes() {
		if k := slices.Index(axes, axis); k >= 0 {
			s.Space[axis][0] = along(states[k], k, shape)
		} else {
			s.Space[axis][0] = data.Constant(s.Space[axis][0].At(0), shape...)
		}
	}
	for i, old := range s.placings {
		s.placings[i] = old.moved(moved)
	}
	s.Shape = shape
	s.Joined = joined
	s.gapped = true
	if len(shape) == 1 && joined[0] {
		s.Runs = []int{0, shape[0]}
	}
}

// moved gives the placing whose place i is now to[i].
func (p placing) moved(to []int32) placing {
	return placing{strand: p.strand, places: func(x *index, b box) (places, error) {
		old, err := p.places(x, b)
		moved := make([]int32, 0, size(b.count))
		for _, at := range old.listed() {
			if at >= 0 {
				at = to[at]
			}
			moved = append(moved, at)
		}
		return places{each: moved}, err
	}}
}
