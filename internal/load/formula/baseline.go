package formula

import "github.com/avid/avid/data"

// Unspecialised gives the twin of a computed field's source that benchmarks compare it with. It has the same
// folded constants, shared terms, kernels and threads, but hoists nothing: every op runs on every sample.
func Unspecialised(computed data.Source) data.Source {
	return baseline{unspecialised(computed.(*source).root)}
}

func unspecialised(root *node) *program {
	return stageBy(root, func(*node) axisSet { return root.axes })
}

type baseline struct{ *program }

func (b baseline) Read(start, count []int) (data.Column, error) { return b.read(box{start, count}) }
