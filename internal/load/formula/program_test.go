package formula

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/avid/avid/internal/dev/property"
)

// walk is the plain evaluator: one sample, straight from the tree, with nothing folded, shared or hoisted.
func walk(e *expr, states map[string]float64) float64 {
	switch {
	case e.input != nil:
		return states[e.input.atom.Name]
	case e.args == nil:
		return e.constant
	}
	var args [3]float64
	for i, arg := range e.args {
		args[i] = walk(arg, states)
	}
	if e.op.approximate() { // TestFunctionsAreAccurate holds these to their primitives
		return applyOnce(e.op, args)
	}
	return primitives[e.op].apply(args[0], args[1], args[2])
}

func identical(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func drawFormula(t *rapid.T, depth int) string {
	if depth == 0 {
		return rapid.SampledFrom([]string{"a", "b", "c", "d", "a", "b", "c", "d", "0", "1", "3", "0.5", "missing"}).Draw(t, "leaf")
	}
	forms := strings.Split("(# + #)|(# - #)|(# * #)|(# / #)|(# % #)|(# ^ #)|(#)^3|(#)^-2|(#)^0.5|log(#)|erfc(#)|(-#)|(# < #)|(# >= #)|(# == #)|(# != #)|(# or #)|where(#, #, #)|"+
		"min(#, #)|max(#, #)|abs(#)|sqrt(#)|floor(#)|ceil(#)|sin(#)|exp(#)|atan2(#, #)|ismissing(#)|(let s = # in s * (s + #))|#", "|")
	formula := rapid.SampledFrom(forms).Draw(t, "form")
	for strings.Contains(formula, "#") {
		formula = strings.Replace(formula, "#", drawFormula(t, rapid.IntRange(max(0, depth-2), depth-1).Draw(t, "depth")), 1)
	}
	return formula
}

func TestProgramsAgreeWithTheTree(t *testing.T) {
	property.Check(t, 300, func(t *rapid.T) {
		text, long := "REAL a, b, c, d, v\n", rapid.IntRange(0, 4).Draw(t, "long axis")
		for i, name := range "abcd" {
			count := rapid.IntRange(2, 6).Draw(t, "count")
			if i == long {
				count = 701
			}
			text += fmt.Sprintf("STATES %c = -2 .. 2 COUNT %d\n", name, count)
		}
		text += fmt.Sprintf("DATA f (a -> (b -> (c -> (d -> v)))) = %s + %s", drawFormula(t, 4), drawFormula(t, 2))
		c, field := check(declarations(t, text)), scalars(computed(t, text).Root)[0]
		s := field.Source.(*source)
		programs := []*program{s.program(0), s.program(axisSet(rapid.IntRange(0, 15).Draw(t, "fused")) & s.root.axes), unspecialised(s.root)}
		b := box{make([]int, len(field.Axes)), field.Shape()}
		for range 4 { // Each box differs from the last along one axis, so that some tables are reused.
			for _, p := range programs {
				for i, got := range must(p.read(b))(t).Floats() {
					if i%7 > 0 && i > 100 {
						continue
					}
					if want := walk(c.objects["f"].result.number, statesAt(c, s, b, i)); !identical(got, want) {
						t.Fatalf("%s\nsample %d of %v: got %v, want %v", text, i, b, got, want)
					}
				}
			}
			if len(field.Axes) > 0 {
				axis := rapid.IntRange(0, len(field.Axes)-1).Draw(t, "axis")
				b.count[axis] = rapid.IntRange(1, field.Axes[axis].Len).Draw(t, "count")
				b.start[axis] = rapid.IntRange(0, field.Axes[axis].Len-b.count[axis]).Draw(t, "start")
			}
		}
	})
}

func statesAt(c *checker, s *source, b box, sample int) map[string]float64 {
	states := map[string]float64{}
	for axis, name := range slices.Backward(s.atoms) {
		states[name.atom] = c.states[name.atom].Numbers[0][b.start[axis]+sample%b.count[axis]]
		sample /= b.count[axis]
	}
	return states
}

func TestKernelsAgreeWithPrimitives(t *testing.T) {
	awkward := []float64{0, math.Copysign(0, -1), 1, -1, 2.5, -2.5, 5e-324, math.MaxFloat64, math.Inf(1), math.Inf(-1), missing}
	var a, b, c []float64
	for i := range len(awkward) * len(awkward) {
		a, b, c = append(a, awkward[i%len(awkward)]), append(b, awkward[i/len(awkward)]), append(c, float64(i))
	}
	const guard = 12345
	for o, p := range primitives {
		for _, k := range []kernel{kernels[o], portableKernels()[o]} {
			for n := range len(a) + 1 {
				dst := make([]float64, n+1)
				fill(dst, guard)
				portableFill(dst[:n/2], 0)
				k(dst[:n], a, b, c)
				for i, got := range dst[:n] {
					if want := p.apply(a[i], b[i], c[i]); !agrees(op(o), got, want) || dst[n] != guard {
						t.Fatalf("%s(%v, %v, %v) in a block of %d: got %v, want %v", p.name, a[i], b[i], c[i], n, got, want)
					}
				}
			}
		}
	}
}
