package formula

import (
	"context"
	"sync"

	"github.com/avid/avid/internal/stream"
)

const (
	cacheSamples = 4096    // all the registers of a stage together, to stay in the first-level cache
	minBlock     = 128     // samples in a register, below which calling kernels costs more than running them
	chunkWork    = 1 << 16 // instructions on one sample, in each piece of parallel work
)

// operand is a table that a stage reads.
type operand struct {
	values  []float64
	axes    axisSet
	strides []int // along each loop
	direct  bool  // its samples lie as a block wants them, so they are read in place
}

// nest is the loops of a stage over a box, outermost first. A block is some rows of the loop at split,
// with all the loops inside it, so that short rows still make long blocks.
type nest struct {
	lengths    []int
	split      int
	rows       int // in a full block
	rowSamples int
	pieces     int // blocks along the split loop
}

func newNest(lengths []int, blockSamples int) nest {
	n := nest{lengths: lengths, split: len(lengths) - 1, rowSamples: 1}
	for n.split > 0 && n.rowSamples*lengths[n.split] <= blockSamples {
		n.rowSamples *= lengths[n.split]
		n.split--
	}
	n.rows = min(lengths[n.split], blockSamples/n.rowSamples)
	n.pieces = (lengths[n.split] + n.rows - 1) / n.rows
	return n
}

// offset finds a block in a table that has the given strides.
func (n *nest) offset(block int, strides []int) int {
	outer := block / n.pieces
	at := block % n.pieces * n.rows * strides[n.split]
	for loop := n.split - 1; loop > 0; loop-- {
		at += outer % n.lengths[loop] * strides[loop]
		outer /= n.lengths[loop]
	}
	if n.split > 0 {
		at += outer * strides[0]
	}
	return at
}

// layOut gives the loops of a table over some axes of a box, and sets each input's strides along them.
func layOut(b box, axes axisSet, inputs []operand, blockSamples int) nest {
	var loops, lengths []int
	for axis, n := range b.count {
		if axes.has(axis) && n > 1 {
			loops, lengths = append(loops, axis), append(lengths, n)
		}
	}
	if loops == nil {
		loops, lengths = []int{0}, []int{1}
	}
	n := newNest(lengths, blockSamples)
	strides := make([]int, len(inputs)*len(loops))
	for i := range inputs {
		in := &inputs[i]
		in.strides = strides[i*len(loops):][:len(loops)]
		in.direct = true
		for loop, stride := len(loops)-1, 1; loop >= 0; loop-- {
			if in.axes.has(loops[loop]) {
				in.strides[loop] = stride
				stride *= lengths[loop]
			} else if loop > n.split || loop == n.split && n.rows > 1 {
				in.direct = false
			}
		}
	}
	return n
}

// run computes the outputs of a stage on a box. Each sample's value is the same however the work is cut up.
func (s *stage) run(b box, inputs []operand) [][]float64 {
	n := layOut(b, s.axes, inputs, max(minBlock, cacheSamples/s.registers))
	size := b.size(s.axes)
	outputs := make([][]float64, len(s.outputs))
	for i := range outputs {
		outputs[i] = stream.Allocate[float64](size)
	}
	blocks := size / (n.rowSamples * n.lengths[n.split]) * n.pieces
	grain := chunkWork / (n.rows * n.rowSamples * len(s.code))
	// Nothing here fails, and a Source is read without a context.
	_ = stream.For(context.Background(), blocks, grain, func(lo, hi int) error {
		m := machines.Get().(*machine)
		m.run(s, &n, inputs, outputs, lo, hi)
		machines.Put(m)
		return nil
	})
	return outputs
}

// machine is the registers of one worker.
type machine struct {
	memory    []float64
	registers [][]float64
	loaded    [][2]int // for each input, the offset and length of what its register holds
	shape     []int    // of the current block
}

var machines = sync.Pool{New: func() any { return new(machine) }}

func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

func (m *machine) run(s *stage, n *nest, inputs []operand, outputs [][]float64, lo, hi int) {
	room := (n.rows*n.rowSamples + 7) &^ 7 // whole cache lines
	m.memory, m.registers, m.loaded = resized(m.memory, room*s.registers), resized(m.registers, s.registers), resized(m.loaded, len(inputs))
	m.shape = append(m.shape[:0], n.lengths[n.split:]...)
	clear(m.loaded)
	for i := range m.registers {
		m.registers[i] = m.memory[i*room:][:room]
	}
	for block := lo; block < hi; block++ {
		first := block % n.pieces * n.rows
		m.shape[0] = min(n.rows, n.lengths[n.split]-first)
		at, length := (block/n.pieces*n.lengths[n.split]+first)*n.rowSamples, m.shape[0]*n.rowSamples
		for i := range inputs {
			m.load(i, &inputs[i], n, block, length)
		}
		for i, out := range outputs {
			m.registers[len(inputs)+i] = out[at:][:length]
		}
		r := m.registers
		for _, code := range s.code {
			code.kernel(r[code.dst][:length], r[code.args[0]], r[code.args[1]], r[code.args[2]])
		}
	}
	clear(m.registers) // so that the pool keeps no table alive
}

// load points a register at an input's block, or spreads the input out in it, unless it is there already.
func (m *machine) load(register int, in *operand, n *nest, block, length int) {
	at := n.offset(block, in.strides)
	switch held := &m.loaded[register]; {
	case in.direct:
		m.registers[register] = in.values[at:][:length]
	case held[0] != at || held[1] < length:
		spread(m.registers[register][:length], in.values[at:], m.shape, in.strides[n.split:])
		*held = [2]int{at, length}
	}
}

// spread copies a block of the given shape from a table whose strides are 0 where it repeats.
func spread(dst, src []float64, shape, strides []int) {
	switch {
	case len(src) == 1 || len(shape) == 1 && strides[0] == 0:
		fill(dst, src[0])
	case len(shape) == 1:
		copy(dst, src)
	case strides[0] == 0:
		done := len(dst) / shape[0]
		spread(dst[:done], src, shape[1:], strides[1:])
		for done < len(dst) {
			done += copy(dst[done:], dst[:done])
		}
	default:
		row := len(dst) / shape[0]
		for i := range shape[0] {
			spread(dst[i*row:][:row], src[i*strides[0]:], shape[1:], strides[1:])
		}
	}
}
