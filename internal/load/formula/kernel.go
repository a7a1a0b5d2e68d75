package formula

//go:generate go run -C ../../dev/avogen ./formula -pkg formula -out ../../load/formula/kernels_amd64.s -stubs ../../load/formula/kernels_amd64.go

// kernel applies an op to blocks. Its operands are at least as long as dst, or nil if it has no use for
// them. One of them may be dst itself.
type kernel func(dst, a, b, c []float64)

// kernels is indexed by op, and fill sets a block to one value. Both use vector instructions if they can.
var kernels, fill = vectorise(portableKernels(), portableFill)

// applyOnce runs a kernel on one sample, so that a folded constant is what the program would have computed.
func applyOnce(o op, args [3]float64) float64 {
	kernels[o](args[:1], args[:1], args[1:2], args[2:])
	return args[0]
}

func portableKernels() []kernel {
	all := make([]kernel, len(primitives))
	for i, p := range primitives {
		all[i] = func(dst, a, b, c []float64) {
			if p.arity < 2 {
				b = a
			}
			if p.arity < 3 {
				c = a
			}
			for j := range dst {
				dst[j] = p.apply(a[j], b[j], c[j])
			}
		}
	}
	all[opAdd], all[opSub], all[opMul], all[opDiv], all[opFinite] = addBlocks, subBlocks, mulBlocks, divBlocks, finiteBlock
	return all
}

// These ops are too cheap to pay for a call on each sample.

func addBlocks(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

func subBlocks(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

func mulBlocks(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func divBlocks(dst, a, b, _ []float64) {
	for i := range dst {
		dst[i] = a[i] / b[i]
	}
}

func finiteBlock(dst, a, _, _ []float64) {
	for i := range dst {
		dst[i] = choose(isFinite(a[i]), a[i], missing)
	}
}

func portableFill(dst []float64, value float64) {
	for i := range dst {
		dst[i] = value
	}
}
